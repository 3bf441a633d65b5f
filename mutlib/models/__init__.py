"""The seven models of the five texts, each with the closed forms that its text derives."""

from mutlib.models.competition import Competition
from mutlib.models.facultative import Graves, WolinLawlor, Wright
from mutlib.models.guild import GuildSurface, PollinatorGuild
from mutlib.models.lattice_gas import LatticeGas
from mutlib.models.robber import PlantPollinatorRobber

__all__ = [
    "Competition",
    "Graves",
    "GuildSurface",
    "LatticeGas",
    "PlantPollinatorRobber",
    "PollinatorGuild",
    "WolinLawlor",
    "Wright",
]
