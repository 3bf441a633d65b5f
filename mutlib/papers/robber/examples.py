"""The example systems that several robber pages share, and their time series."""

from typing import Any

from matplotlib.axes import Axes

from mutlib import plots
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


def named_series(ax: Axes, orbit: Orbit, **style: Any) -> None:
    """Draw densities against time, with the legend saying which species is which."""
    for name in orbit.species:
        plots.time_series(ax, orbit, species=[name], note=_NAMES[name], **style)
