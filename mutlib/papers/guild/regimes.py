"""The seven regimes that the guild paper's theorems distinguish, and random cases in each."""

from collections.abc import Callable
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.claims.searching import Generator, log_uniform
from mutlib.moved import retired
from mutlib.papers.guild.draws import near_separatrices, random_start
from mutlib.papers.guild.model import GuildSurface, PollinatorGuild
from mutlib.validation import Array

Draw = Callable[[Generator], tuple[Any, Array]]

#: Each regime, and the range of b12/r1 from which its guilds are drawn.
REGIMES = {
    "invades": (0.05, 0.95),
    "creeps up": (0.55, 0.95),
    "fades": (0.05, 0.5),
    "poor": (0.05, 0.95),
    "bistable": (0.55, 0.95),
    "fold": (0.55, 0.95),
    "past fold": (0.55, 0.95),
}


def regime(model: PollinatorGuild, pollinator: int = 2) -> str:
    """Return the case of Theorem 3.3 that a pollinator would be in, alone with the plant.

    Examples
    --------
    >>> regime(PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1], a=[2.45]))
    'bistable'
    """
    rare = model.invasion_rate(pollinator)
    rich = model.a[pollinator - 2] > model.thresholds(pollinator).positive
    if rare > 0:
        return "invades"
    if rare == 0:
        return "creeps up" if rich else "fades"
    if not rich:
        return "poor"
    delta = model.discriminant(pollinator)
    return "bistable" if delta > 0 else "fold" if delta == 0 else "past fold"


def _rates(rng: Generator, names: tuple[str, ...]) -> tuple[float, float, float, float, float]:
    """Draw r1, d1, b12, r2 and a21 in one of the named regimes; borders are hit exactly."""
    pick, dependence, u, *sizes = rng.random(6).tolist()
    name = names[int(pick * len(names))]
    if name not in REGIMES:
        raise validation.unknown("regime", name, REGIMES)
    r1, d1, r2 = (0.1 * 100**size for size in sizes)
    low, high = REGIMES[name]
    b12 = r1 * (low + (high - low) * dependence)
    fold, positive, invasion = 4 * d1 * r2 * b12 / r1**2, 2 * r2 * d1 / r1, r2 * d1 / (r1 - b12)
    rewards = {
        "invades": invasion * 10**u,
        "creeps up": invasion,
        "fades": invasion,
        "poor": min(positive, invasion) / 10**u,
        "bistable": fold + u * (invasion - fold),
        "fold": fold,
        "past fold": positive + u * (fold - positive),
    }
    return r1, d1, b12, r2, rewards[name]


def guild_in(rng: Generator, *names: str, pollinators: int = 2, losers: int = 0) -> PollinatorGuild:
    """Draw a guild whose first pollinator is in one of the named regimes.

    The others live 1 to 4 times as fast, at the same ratio r/a. But the last `losers` of them
    may also live 4 times as slowly, and have ratios that are higher by 0.3% to 300%.
    """
    r1, d1, b12, r2, a21 = _rates(rng, names)
    tied = validation.count("pollinators - losers", pollinators - losers)
    u = rng.random(pollinators + losers).tolist()
    pace = [1, *(4**v for v in u[1:tied]), *(16**v / 4 for v in u[tied:pollinators])]
    handicap = [1] * tied + [1 + 0.003 * 1000**v for v in u[pollinators:]]
    return PollinatorGuild(r1, d1, b12, r2 * np.multiply(pace, handicap), a21 * np.array(pace))


def surface_in(rng: Generator, *names: str, pollinators: int = 2) -> GuildSurface:
    """Draw an invariant surface in one of the regimes, with 0.1 < c < 10 and 1 < s < 4."""
    c, s = rng.random((2, pollinators - 1))
    return GuildSurface(*_rates(rng, names), 0.1 * 100**c, 4**s)


def with_start(draw: Callable[..., Any], *names: str, **options: int) -> Draw:
    """Turn `guild_in` or `surface_in` into a draw of a model and a positive start."""

    def draw_case(rng: Generator) -> tuple[Any, Array]:
        model = draw(rng, *names, **options)
        return model, random_start(rng, model)

    return draw_case


def near_surfaces(*names: str, pollinators: int = 2, models: int = 12) -> Draw:
    """Return a draw of a bistable guild and two starts: below its surface S⁻, and above."""
    guilds = {}

    def draw_plane(rng: Generator) -> GuildSurface:
        guild = guild_in(rng, *names, pollinators=pollinators)
        plane = guild.surface(log_uniform(rng, 0.1, 10, pollinators - 1))
        guilds[plane] = guild
        return plane

    in_plane = near_separatrices(draw_plane, models=models)

    def draw_pair(rng: Generator) -> tuple[PollinatorGuild, Array]:
        plane: Any
        plane, starts = in_plane(rng)
        return guilds[plane], plane.lift(starts)

    return draw_pair


__getattr__ = retired(__name__, "guild_regimes", "survey_crossings")
