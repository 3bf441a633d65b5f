"""Densities against time."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from mutlib import validation
from mutlib.analysis.simulation import Orbit
from mutlib.plots.style import label, species_colour


def time_series(
    ax: Axes, orbit: Orbit, *, species: Sequence[str] | None = None, note: str = "", **style: Any
) -> None:
    """Draw the densities of an orbit, or of the named `species`, each in its own colour.

    `note` follows each name in the legend. Other keywords style the lines.
    """
    x = orbit.x
    for name in species or orbit.species:
        if name not in orbit.species:
            raise validation.unknown("species", name, orbit.species)
        i = orbit.species.index(name)
        look: Any = {"color": species_colour(name, i), "label": f"{label(name)} {note}".strip()}
        ax.plot(orbit.t, x[:, i], **look | style)
    ax.set(xlabel=ax.get_xlabel() or "time", ylabel=ax.get_ylabel() or "density")
    ax.margins(x=0)
