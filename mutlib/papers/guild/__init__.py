"""One plant and a guild of pollinators."""

from mutlib.papers.guild.model import GuildSurface, PollinatorGuild

__all__ = ["GuildSurface", "PollinatorGuild"]
