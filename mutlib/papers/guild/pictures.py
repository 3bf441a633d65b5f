"""The colours, curves, names and slider marks that the guild's pages have in common."""

from collections.abc import Sequence
from typing import Any

from mutlib import plots
from mutlib.analysis.attractors.settling import settle
from mutlib.analysis.orbits.simulation import Orbit
from mutlib.errors import ConvergenceError
from mutlib.papers.guild.model import GuildSurface, PollinatorGuild
from mutlib.papers.guild.regimes import regime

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

_RICHNESS = {"invades": "rich", "bistable": "middling", "poor": "poor", "past fold": "poor"}
_CLAUSES = {"invades": "i", "creeps up": "i", "bistable": "ii", "fold": "ii"}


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


def plane_frame(
    plane: PollinatorGuild | GuildSurface, start: Sequence[float], top: float, right: float = 1.1
) -> list[tuple[float, float]]:
    """Return bounds for a phase plane, widened if need be to hold its equilibria and a start.

    `right` is in units of r1/d1, the most plants that can be at rest.

    Examples
    --------
    >>> plane_frame(PollinatorGuild(r1=1, d1=1, b12=0.8, r=[1], a=[3]), (2, 0.5), top=1)
    [(0, 2), (0, 1)]
    """
    heights = [1.2 * float(x[1]) for x in plane.solve_equilibria()]
    return [(0, max(right * plane.r1 / plane.d1, start[0])), (0, max(top, start[1], *heights))]


def plant_kind(model: PollinatorGuild | GuildSurface) -> str:
    """Name a plant by whether more than half of its growth depends on visits.

    Examples
    --------
    >>> plant_kind(PollinatorGuild(r1=1, d1=1, b12=0.8, r=[1], a=[3]))
    'dependent plant'
    """
    return "dependent plant" if 2 * model.b12 > model.r1 else "self-reliant plant"


def richness(model: PollinatorGuild) -> str:
    """Call the first pollinator's reward "rich", "middling", "poor" or "borderline"."""
    return _RICHNESS.get(regime(model), "borderline")


def reward_title(model: PollinatorGuild) -> str:
    """Return a title for the first pollinator's reward, which names the border that it is on.

    Examples
    --------
    >>> reward_title(PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1], a=[2.45]))
    'a middling reward'
    """
    if richness(model) != "borderline":
        return f"a {richness(model)} reward"
    return r"the border $\Delta = 0$" if regime(model) == "fold" else r"the border $\lambda = 0$"


def guild_clause(model: PollinatorGuild) -> str:
    """Return the clause of Theorems 4.6 and 5.8 for a guild of equal R*.

    It is "none" if the plant cannot live alone, as the theorems assume that it can.
    """
    return _CLAUSES.get(regime(model), "iii") if model.plant_alone else "none"


def persists(model: PollinatorGuild, start: Sequence[float]) -> bool:
    """Return whether a guild of equal R* lasts. The orbit is followed only if that is in doubt.

    Examples
    --------
    >>> guild = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1], a=[2.45])
    >>> [persists(guild, (0.45, N2)) for N2 in (0, 0.04, 0.048, 0.2)]
    [False, False, True, True]
    """
    plants, crowd, levels = start[0], sum(start[1:]), model.levels()
    if not (plants and crowd and levels):
        return False
    if guild_clause(model) == "i":
        return True
    # No orbit leaves the quadrant above the saddle, nor the one below it.
    if (plants > levels[0][0]) == (crowd > levels[0][1]):
        return bool(crowd > levels[0][1])
    return bool(settle(model, start).x[1:].any())


def case_name(model: PollinatorGuild, start: Sequence[float]) -> str:
    """Name an explorer's button by its clause and, where that matters, by its side of S⁻.

    Examples
    --------
    >>> case_name(PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1], a=[2.45]), (0.45, 0.2))
    '(ii) above the surface'
    """
    clause = guild_clause(model)
    if clause != "ii":
        return f"({clause}) {richness(model)}"
    try:
        return "(ii) above the surface" if persists(model, start) else "(ii) below it"
    except ConvergenceError:
        return "(ii) undecided"
