"""Everything that a phase plane shows, gathered for drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.equilibria.equilibrium import Equilibria, equilibria
from mutlib.analysis.orbits.simulation import Orbit, simulate_until_failure
from mutlib.analysis.planes.isoclines import nullclines
from mutlib.analysis.planes.manifolds import default_bounds, has_separatrix, separatrix
from mutlib.errors import DepletionError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

_ARROWS_PER_SIDE = 15
#: The error of a step, and the share of the time to a depletion that is drawn: both below a pixel.
_STEP_ERROR, _UNTIL_DEPLETION = 1e-9, 1 - 1e-5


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
    # An orbit on which a stock runs out ends at the axis.
    orbit = partial(
        simulate_until_failure,
        model,
        t_end=t_end,
        failures=(DepletionError,),
        tol=_STEP_ERROR,
        share=_UNTIL_DEPLETION,
    )
    return Portrait(
        model.species,
        frame,
        grid,
        model.rhs(grid),
        nullclines(model, frame),
        Equilibria(inside, caveats=everywhere.caveats),
        [separatrix(model, saddle, frame) for saddle in saddles],
        [orbit(start) for start in starts],
        model,
    )


def arrow_grid(frame: Array, log: Sequence[bool]) -> Array:
    """Return points evenly sensitivity over the positive part of a box, on linear or `log` axes."""
    centres = (np.arange(_ARROWS_PER_SIDE) + 0.5) / _ARROWS_PER_SIDE
    sides = [
        low * (high / low) ** centres if geometric else low + centres * (high - low)
        for (low, high), geometric in zip(np.maximum(frame, 0), log, strict=True)
    ]
    return np.array(np.meshgrid(*sides))
