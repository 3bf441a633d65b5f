"""Lecture notes on two competitors."""

from mutlib.papers.competition.model import Competition

__all__ = ["Competition"]
