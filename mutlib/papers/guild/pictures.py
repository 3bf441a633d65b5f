"""The colours, curves and slider marks that the guild's pages have in common."""

from collections.abc import Sequence
from typing import Any

from mutlib import plots
from mutlib.analysis.orbits.simulation import Orbit
from mutlib.papers.guild.model import GuildSurface, PollinatorGuild

#: The colour of each outcome on a map of starts, in the order of the legend.
OUTCOME_COLOURS = {
    "mutualism": plots.GREEN,
    "competition": plots.PURPLE,
    "parasitism": plots.SKY,
    "neutralism": plots.GREY,
    "amensalism": plots.RED,
    "commensalism": plots.YELLOW,
    "undecided": plots.INK,
}


def colours_of(outcomes: Any) -> dict[str, str]:
    """Return the colours of just those outcomes that occur in a grid of names.

    Examples
    --------
    >>> list(colours_of([["neutralism", "mutualism"], ["mutualism", "mutualism"]]))
    ['mutualism', 'neutralism']
    """
    found = {name for row in outcomes for name in row}
    return {name: colour for name, colour in OUTCOME_COLOURS.items() if name in found}


def orbit_look(persists: bool) -> dict[str, Any]:
    """Return the style of an orbit by its fate, in colours that neither pollinator has."""
    colour, fate = (plots.SKY, "persist") if persists else ("#6B6B6B", "die out")
    return {"color": colour, "linewidth": 1.3, "label": f"pollinators {fate}"}


def draw_removals(ax: Any, orbits: Sequence[Orbit]) -> None:
    """Draw the orbits from ``REMOVALS * start``: dashed for a pollinator alone, else solid."""
    *alone, together = orbits
    for name, orbit in zip(("N2", "N3"), alone, strict=True):
        plots.time_series(ax, orbit, species=[name], note="alone", ls="--")
        plots.time_series(ax, together, species=[name], note="together")


def reward_marks(model: PollinatorGuild | GuildSurface) -> dict[str, dict[str, float]]:
    """Return the critical rewards, as the `marks` of an explorer.

    Several pollinators have them on a linked slider, "rewards"; a plane has them on "a21".

    Examples
    --------
    >>> reward_marks(PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1], a=[3]))
    {'a21': {'Δ = 0 at': 2.4, 'a¹ =': 2.0, 'λ = 0 at': 2.5}}
    """
    guild = model.pair if isinstance(model, GuildSurface) else model
    fold, positive, invasion = guild.thresholds()
    slider = "a21" if model.n == 2 else "rewards"
    return {slider: {"Δ = 0 at": fold, "a¹ =": positive, "λ = 0 at": invasion}}
