"""Bifurcation diagrams along one parameter, and curves of bifurcations in two."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

from mutlib.analysis.continuation.bifurcation import Bifurcations
from mutlib.errors import InputError
from mutlib.names import known
from mutlib.plots.style import BLUE, INK, label

if TYPE_CHECKING:
    from mutlib.analysis.continuation.cycle_results import CycleBifurcations

_MARKERS = {
    "fold": ("s", "fold"),
    "transcritical": ("D", "transcritical"),
    "pitchfork": ("P", "pitchfork"),
    "branch point": ("X", "branch point"),
    "hopf": ("^", "Hopf"),
    "period-doubling": ("v", "period doubling"),
    "torus": ("o", "torus bifurcation"),
}


def bifurcation_diagram(
    ax: Axes,
    found: "Bifurcations | CycleBifurcations",
    species: int | str = 0,
    *,
    colour: str = BLUE,
) -> None:
    """Draw one species on every branch: solid if stable, dashed if not.

    `species` is its name, or its position counted from 0.
    A branch of cycles is drawn as their peaks and troughs, and their bifurcations as open markers.
    An axis that has no label yet gets the name of the parameter, or of the species.
    """
    n = len(found.species)
    if isinstance(species, str):
        species = found.species.index(known("species", species, found.species))
    elif n and not -n <= species < n:
        raise InputError(f"species must be a name, or a position from 0 to {n - 1}; got {species}")
    are_cycles = not isinstance(found, Bifurcations)
    noun = "cycle" if are_cycles else "equilibrium"
    branch: Any
    for branch in found.branches:
        for densities in (branch.low, branch.high) if are_cycles else (branch.x,):
            for stable, style, width in (True, "-", 2.2), (False, "--", 1.1):
                x = np.where(branch.stable == stable, densities[:, species], np.nan)
                name = f"{'stable' if stable else 'unstable'} {noun}"
                ax.plot(branch.values, x, style, color=colour, linewidth=width, label=name)
    for point in found:
        marker, name = _MARKERS[point.kind]
        x = point.x[..., species]
        heights = [x.min(), x.max()] if are_cycles else [x]
        ax.plot(
            [point.value] * len(heights),
            heights,
            marker,
            color=INK,
            markerfacecolor="white" if are_cycles else INK,
            markersize=5,
            label=name + " of cycles" * (are_cycles and point.kind in ("fold", "transcritical")),
            zorder=5,
        )
    if not ax.get_xlabel():
        ax.set_xlabel(" = ".join(map(label, found.parameters)))
    if found.species and not ax.get_ylabel():
        ax.set_ylabel(label(found.species[species]))
    ax.margins(x=0)
    if found.interval:
        ax.set_xlim(found.interval)


def bifurcation_curve(ax: Axes, curve: Any, **style: Any) -> None:
    """Draw what `mutlib.bifurcation_curve` returns, with its first parameter across."""
    kind = getattr(curve, "kind", "bifurcation").replace("hopf", "Hopf")
    look: dict[str, Any] = {"color": INK, "linewidth": 1.3, "label": kind} | normalize_kwargs(
        style, Line2D
    )
    ax.plot(*np.asarray(curve).T, **look)
    if names := getattr(curve, "names", None):
        ax.set(xlabel=label(names[0]), ylabel=label(names[1]))
