"""A search over the guild's regimes."""

from mutlib.claims.searching import Generator, Search, survey
from mutlib.papers.guild.limits import crossings
from mutlib.papers.guild.model import GuildSurface
from mutlib.papers.guild.regimes import regime, surface_in


def survey_crossings(*, pollinators: int = 2) -> tuple[Search, Search]:
    """Try on random surfaces that E⁻, and then E⁺, is positive in just the regimes foretold."""

    def draw(rng: Generator) -> GuildSurface:
        return surface_in(rng, "invades", "poor", "bistable", "past fold", pollinators=pollinators)

    def exists(which: int, *names: str) -> Search:
        return survey(draw, lambda plane: crossings(plane)[which] == (regime(plane.pair) in names))

    return exists(0, "bistable"), exists(1, "bistable", "invades")
