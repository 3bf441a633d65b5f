"""Families of systems on which to try the general propositions of the lecture notes.

In a pair, `b` holds the effect on each species of the other: both entries are positive for
mutualists, and both negative for competitors.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.claims.searching import Generator, Search, log_uniform, search
from mutlib.model import Model
from mutlib.model.parameters import per_species
from mutlib.validation import Array


class _Pair(Model):
    """Two species.

    Species
    -------
    xi
        The density of species i.
    """

    @property
    def species(self) -> tuple[str, ...]:
        return "x1", "x2"


class LinearPair(_Pair):
    """Lotka–Volterra: the per-capita growth is ``r - d x + b y``, with y the other species.

    Parameters
    ----------
    r : array_like
        The intrinsic growth rate of species i.
    d : array_like
        The self-limitation of species i.
    b : array_like
        The effect on species i of the other.
    """

    r: Array = per_species("any")
    d: Array = per_species("non-negative")
    b: Array = per_species("any")

    def growth(self, x: Any) -> Any:
        return [self.r[i] - self.d[i] * x[i] + self.b[i] * x[1 - i] for i in (0, 1)]


class SigmoidPair(_Pair):
    """The other species matters only once it is common: ``r - x + b y² / (h² + y²)``.

    Parameters
    ----------
    r : array_like
        The intrinsic growth rate of species i.
    h : array_like
        The half-saturation constant of species i. At this density the other has half its effect.
    b : array_like
        The other's greatest effect on species i.
    """

    r: Array = per_species("any")
    h: Array = per_species()
    b: Array = per_species("any")

    def growth(self, x: Any) -> Any:
        effect = [x[1 - i] ** 2 / (self.h[i] ** 2 + x[1 - i] ** 2) for i in (0, 1)]
        return [self.r[i] - x[i] + self.b[i] * effect[i] for i in (0, 1)]


class AlleePair(_Pair):
    """Alone, each species needs a density `a` to grow: ``r (x - a)(1 - x) + b y``.

    Parameters
    ----------
    r : array_like
        The scale of growth of species i.
    a : array_like
        The Allee threshold of species i.
    b : array_like
        The effect on species i of the other.
    """

    r: Array = per_species()
    a: Array = per_species()
    b: Array = per_species("any")

    def growth(self, x: Any) -> Any:
        alone = [self.r[i] * (x[i] - self.a[i]) * (1 - x[i]) for i in (0, 1)]
        return [alone[i] + self.b[i] * x[1 - i] for i in (0, 1)]


def random_pair(rng: Generator, family: str, sign: int) -> Model:
    """Draw a "linear", "sigmoid" or "Allee" pair of mutualists (`sign` 1) or competitors (-1).

    In the first two families, one species in four cannot live alone.
    """
    rate, scale, strength = log_uniform(rng, 0.1, 10, (3, 2))
    if family == "Allee":
        return AlleePair(rate, rng.uniform(0.05, 0.9, 2), sign * strength / 10)
    rate *= np.where(rng.random(2) < 0.25, -1, 1)
    if family == "sigmoid":
        return SigmoidPair(rate, scale, sign * 3 * strength)
    if family == "linear":
        return LinearPair(rate, scale, sign * strength)
    raise validation.unknown("family", family, ("linear", "sigmoid", "Allee"))


def search_pairs(
    family: str, sign: int, prediction: Callable[[Any], Any], *, cases: int = 700
) -> Search:
    """Try ``prediction(fate)`` on random pairs, from starts between 0.01 and 10."""

    def draw(rng: Generator) -> tuple[Model, Array]:
        return random_pair(rng, family, sign), log_uniform(rng, 0.01, 10, 2)

    return search(draw, lambda model, start, fate: prediction(fate), cases=cases)
