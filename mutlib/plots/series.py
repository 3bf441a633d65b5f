"""Densities against time."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from mutlib.analysis.orbits.simulation import Orbit
from mutlib.names import known
from mutlib.plots.style import label, species_colour


def time_series(
    ax: Axes, orbit: Orbit, *, species: Sequence[str] | None = None, note: str = "", **style: Any
) -> None:
    """Draw the densities of an orbit, or of the named `species`, each in its own colour.

    `note` follows each name in the legend. Other keywords style the lines.
    """
    x = orbit.x
    for given in species or orbit.species:
        name = known("species", given, orbit.species)
        i = orbit.species.index(name)
        look: Any = {"color": species_colour(name, i), "label": f"{label(name)} {note}".strip()}
        ax.plot(orbit.t, x[:, i], **look | style)
    ax.set(xlabel=ax.get_xlabel() or "time", ylabel=ax.get_ylabel() or "density")
    ax.margins(x=0)
