"""One plant and a guild of pollinators."""

from mutlib.papers.guild.flowers import FlowerGuild
from mutlib.papers.guild.model import GuildSurface, PollinatorGuild

__all__ = ["FlowerGuild", "GuildSurface", "PollinatorGuild"]
