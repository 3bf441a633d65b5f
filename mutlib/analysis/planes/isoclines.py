"""The curves on which one species of a planar model neither grows nor falls."""

import numpy as np
from contourpy import contour_generator
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.faces import nullcline_formulas, nullcline_values
from mutlib.analysis.planes.manifolds import default_bounds
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.validation import Array


def nullclines(
    model: Model, bounds: ArrayLike | None = None, *, resolution: int = 400
) -> list[list[Array]]:
    """Return, for each of two species, the pieces of the curve ``g_i = 0``, each of shape (k, 2).

    The axes, on which a species is absent, are left out. `bounds` may reach negative values.
    """
    require_model(model, 2)
    frame = default_bounds(model) if bounds is None else validation.box("bounds", bounds, 2)
    size = validation.count("resolution", resolution, 2)
    ticks = [_ticks(low, high, size) for low, high in frame]
    grid = np.meshgrid(*ticks)
    with np.errstate(all="ignore"):
        rates = np.ma.masked_invalid(nullcline_values(model, grid))
        return [
            [
                piece
                for line in contour_generator(grid[0], grid[1], rates[i]).lines(0.0)
                for piece in _without_poles(model, i, np.asarray(line), ticks)
            ]
            for i in range(2)
        ]


def _ticks(low: float, high: float, size: int) -> Array:
    """Return grid lines that are as fine as `size` even ones, on a linear or a logarithmic axis."""
    even = np.linspace(low, high, size)
    if low <= 0:
        return even
    geometric = np.geomspace(low, high, size)
    finer = geometric[:-1][np.diff(geometric) < (even[1] - even[0]) / 2]
    return np.append(finer[:-1], np.linspace(finer[-1], high, size)) if len(finer) else even


def _without_poles(model: Model, species: int, line: Array, ticks: list[Array]) -> list[Array]:
    """A rate also changes sign across a pole; there it is larger on the line than beside it."""
    cell = np.transpose([np.interp(line[:, k], t[1:], np.diff(t)) for k, t in enumerate(ticks)])
    offsets = 2 * np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])[:, None] * cell
    beside = np.fmax.reduce(
        [np.abs(nullcline_values(model, (line + step).T)[species]) for step in offsets]
    )
    is_zero = np.abs(nullcline_values(model, line.T)[species]) <= 0.5 * beside
    runs = np.split(np.arange(len(line)), np.flatnonzero(np.diff(is_zero)) + 1)
    return [line[run] for run in runs if is_zero[run[0]] and len(run) > 1]


def nullcline_crossings(model: Model) -> Array:
    """Return every real point at which all growth rates vanish, negative ones included.

    The model's equations must be rational.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> nullcline_crossings(Competition(alpha=2, beta=0.25, gamma=1))
    array([[ 1.5, -2. ]])
    """
    from mutlib.analysis.equilibria.elimination import NotIsolated, real_solutions
    from mutlib.analysis.equilibria.faces import most_roots

    require_model(model)
    equations = model.equations().in_fractions_at(model.active_parameters())
    rates, unknowns = nullcline_formulas(equations), list(equations.x)
    if most_roots(rates, unknowns) is None:
        raise InputError("model must have rational growth rates; use equilibria(model) instead")
    try:
        points = real_solutions(rates, unknowns, positive=False)
    except NotIsolated:
        raise InputError("the nullclines of this model share a whole curve") from None
    return np.array(sorted(map(tuple, points))).reshape(-1, model.n)
