"""The example systems that several robber pages share, and the means to show them."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from mutlib import plots
from mutlib.analysis.attractors.fate import fates
from mutlib.analysis.attractors.following import FateKind
from mutlib.analysis.orbits.simulation import Orbit
from mutlib.papers.robber import PlantPollinatorRobber

#: The values of the paper's Fig 3b. Its other panels differ only in a31.
PAPER = PlantPollinatorRobber(
    r1=1,
    r2=0.45,
    r3=0.45,
    d1=0.01,
    a12=0.55,
    a13=0.3,
    a21=0.74,
    a31=0.63,
    alpha=0.35,
    beta=0.2,
    c=50,
)

_NAMES = {"x1": "plants", "x2": "pollinators", "x3": "robbers"}


def system(**values: float) -> PlantPollinatorRobber:
    """Return a model in units that make r1, d1, beta and a13 all 1. `values` are the others."""
    return PlantPollinatorRobber(r1=1, d1=1, beta=1, a13=1, **values)


def without_robbers(**values: float) -> PlantPollinatorRobber:
    """Return a model for the plane of plants and pollinators. The robbers' values are all 1."""
    return PlantPollinatorRobber(r3=1, a13=1, a31=1, c=1, **values)


def without_pollinators(**values: float) -> PlantPollinatorRobber:
    """Return a model for the plane of plants and robbers. The pollinators' values are all 1."""
    return PlantPollinatorRobber(r2=1, a12=1, a21=1, alpha=1, beta=1, **values)


def survivors(model: PlantPollinatorRobber, start: ArrayLike) -> tuple[int, ...] | None:
    """Return the numbers of the species that last from `start`, or None if that is not known.

    Examples
    --------
    >>> survivors(PAPER.replace(a31=0.44), (10, 10, 10))
    (1, 2)
    """
    (fate,) = fates([model], [start])
    return None if fate.kind in (FateKind.UNDECIDED, FateKind.UNBOUNDED) else fate.survivors


def frame(tops: Sequence[float], *states: Any) -> list[tuple[float, float]]:
    """Return bounds from 0 to `tops`, widened for any state beyond them. A state may be None.

    Examples
    --------
    >>> frame((4, 3), (1, 5), None)
    [(0, 4), (0, 6.0)]
    """
    bounds: list[tuple[float, float]] = []
    for i, top in enumerate(tops):
        most = max((float(x[i]) for x in states if x is not None), default=0)
        bounds.append((0, top if most <= top else 1.2 * most))
    return bounds


def named_series(ax: Axes, orbit: Orbit, **style: Any) -> None:
    """Draw densities against time, with the legend saying which species is which."""
    for name in orbit.species:
        plots.time_series(ax, orbit, species=[name], note=_NAMES[name], **style)
