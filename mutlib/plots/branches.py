"""Bifurcation diagrams along one parameter."""

import numpy as np
from matplotlib.axes import Axes

from mutlib.analysis.branches.bifurcation import Bifurcations
from mutlib.plots.style import BLUE, INK

_MARKERS = {
    "fold": ("s", "fold"),
    "transcritical": ("D", "transcritical"),
    "pitchfork": ("P", "pitchfork"),
    "hopf": ("^", "Hopf"),
}


def bifurcation_diagram(
    ax: Axes, found: Bifurcations, species: int = 0, *, colour: str = BLUE
) -> None:
    """Draw one species, chosen by position, on every branch: solid if stable, dashed if not."""
    for branch in found.branches:
        for stable, style, width in (True, "-", 2.2), (False, "--", 1.1):
            x = np.where(branch.stable == stable, branch.x[:, species], np.nan)
            name = "stable equilibrium" if stable else "unstable equilibrium"
            ax.plot(branch.values, x, style, color=colour, linewidth=width, label=name)
    for point in found:
        marker, name = _MARKERS[point.kind]
        ax.plot(
            point.value, point.x[species], marker, color=INK, markersize=5, label=name, zorder=5
        )
    ax.margins(x=0)
    if found.interval:
        ax.set_xlim(found.interval)
