"""Everything that a phase plane shows, gathered for drawing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.equilibria.equilibrium import Equilibria, equilibria
from mutlib.analysis.orbits.simulation import Orbit, simulate
from mutlib.analysis.planes.isoclines import nullclines
from mutlib.analysis.planes.manifolds import default_bounds, has_separatrix, separatrix
from mutlib.errors import DepletionError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

_ARROWS_PER_SIDE = 15


@dataclass(frozen=True, repr=False, eq=False)
class Portrait(ShownAsTable):
    """A planar model inside a box. `field` is its velocity at `grid`, both of shape (2, k, k)."""

    species: tuple[str, ...]
    bounds: Array
    grid: Array
    field: Array
    nullclines: list[list[Array]]
    equilibria: Equilibria
    separatrices: list[Array]
    orbits: list[Orbit]
    model: Model | None = None  #: from which the field is computed anew for logarithmic axes

    def table(self) -> Table:
        return self.equilibria.table()


def portrait(
    model: Model,
    bounds: ArrayLike | None = None,
    *,
    starts: Sequence[ArrayLike] = (),
    t_end: float = 200,
) -> Portrait:
    """Compute the field, nullclines, equilibria, separatrices and some orbits of a planar model.

    `mutlib.plots.phase_plane` draws the result.
    """
    require_model(model, 2)
    frame = default_bounds(model) if bounds is None else validation.box("bounds", bounds, 2)
    grid = arrow_grid(frame, [False, False])
    everywhere = equilibria(model)
    inside = [e for e in everywhere if ((frame[:, 0] <= e.x) & (e.x <= frame[:, 1])).all()]
    saddles = [e for e in inside if e.is_positive and has_separatrix(e) and not e.is_continuum]
    return Portrait(
        model.species,
        frame,
        grid,
        model.rhs(grid),
        nullclines(model, frame),
        Equilibria(inside, caveats=everywhere.caveats),
        [separatrix(model, saddle, frame) for saddle in saddles],
        [_orbit(model, start, t_end) for start in starts],
        model,
    )


def _orbit(model: Model, start: ArrayLike, t_end: float) -> Orbit:
    """Return an orbit; one on which a stock runs out ends at the axis."""
    try:
        return simulate(model, start, t_end, tol=1e-9)
    except DepletionError as error:
        if error.time:
            return simulate(model, start, error.time * (1 - 1e-5), tol=1e-9)
        with np.errstate(divide="ignore"):
            return Orbit(np.zeros(1), np.log(model.state(start))[None], model.species)


def arrow_grid(frame: Array, log: Sequence[bool]) -> Array:
    """Return points evenly sensitivity over the positive part of a box, on linear or `log` axes."""
    centres = (np.arange(_ARROWS_PER_SIDE) + 0.5) / _ARROWS_PER_SIDE
    sides = [
        low * (high / low) ** centres if geometric else low + centres * (high - low)
        for (low, high), geometric in zip(np.maximum(frame, 0), log, strict=True)
    ]
    return np.array(np.meshgrid(*sides))
