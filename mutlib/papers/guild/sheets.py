"""The surface that parts two basins of a pollinator guild, swept out by planar separatrices."""

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.equilibria.equilibrium import equilibria
from mutlib.analysis.planes.manifolds import has_separatrix, separatrix
from mutlib.errors import InputError
from mutlib.papers.guild import PollinatorGuild
from mutlib.validation import Array


def separatrix_surface(
    guild: PollinatorGuild, bounds: ArrayLike, *, curves: int = 13, points: int = 40
) -> Array:
    """Return the stable manifold S⁻ of the lower segment of equilibria, shape (curves, points, 3).

    With equal ratios every orbit stays on one invariant surface, so S⁻ is the union of the
    separatrices on those surfaces. A guild that has no such segment gives an empty array.
    """
    if not isinstance(guild, PollinatorGuild) or guild.n != 3:
        raise InputError(f"guild must be a PollinatorGuild with two pollinators; got {guild!r}")
    frame = validation.box("bounds", bounds, 3, "non-negative")
    s = guild.surface(1).s[0]
    if not any(has_separatrix(e) for e in equilibria(guild.surface(1)).positive):
        return np.empty((0, points, 3))
    crowd = guild.levels()[0][1]
    sheet = []
    for share in np.linspace(1e-6, 1 - 1e-6, validation.count("curves", curves, 2)):
        c = share * crowd / ((1 - share) * crowd) ** s  # N3 has this share of the saddle
        plane = guild.surface(c)
        highest = min(frame[1, 1], (frame[2, 1] / c) ** (1 / s))
        line = separatrix(plane, equilibria(plane).positive[0], (frame[0], (0, highest)))
        evenly = np.linspace(line[:, 0].min(), line[:, 0].max(), points)
        sheet.append(plane.lift(np.column_stack([evenly, np.interp(evenly, *line.T)])))
    return np.array(sheet)
