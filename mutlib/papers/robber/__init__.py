"""Plants, pollinators and nectar robbers."""

from mutlib.papers.robber.model import PlantPollinatorRobber

__all__ = ["PlantPollinatorRobber"]
