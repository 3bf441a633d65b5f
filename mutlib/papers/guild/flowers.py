"""The model with flowers, from which the guild's equations are derived."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model import Model, numbered
from mutlib.model.parameters import per_species, scalar
from mutlib.papers.guild.model import PollinatorGuild
from mutlib.validation import Array


class FlowerGuild(Model):
    r"""A plant, its pollinators and its flowers: eqs. (2.1) and (2.2) of the guild paper.

    .. math::

        \dot N_1 &= N_1 (r_1 - d_1 N_1) + \sigma_1 F \Big(\beta_0 N_0 + \sum_j \beta_j N_j\Big) \\
        \dot N_i &= N_i (-r_i + \sigma_i \beta_i F) \\
        \dot F &= k \Big(\alpha N_1 - \Big(\omega + \beta_0 N_0 + \sum_j \beta_j N_j\Big) F\Big)

    The factor `k` is ours. The paper's (2.1) has ``k = 1`` and one pollinator; with more, each
    uses up flowers as the first does. As `k` grows, the model tends to `reduced`.

    Species
    -------
    N1
        The plant.
    Ni
        Pollinator i.
    F
        The open flowers.

    Parameters
    ----------
    r1 : float
        The plant's growth rate without flowers. It is the paper's r1 with no bar.
    d1 : float
        The plant's self-limitation.
    alpha : float
        The rate at which a plant opens flowers.
    omega : float
        The rate at which a flower withers.
    beta0 : float
        The rate of pollination per unit of wind.
    N0 : float
        The amount of wind.
    sigma1 : float
        New plants per pollinated flower.
    r : array_like
        A pollinator's death rate. Entries are named r2, r3, ...
    beta : array_like
        The rate at which a pollinator visits a flower. Entries are beta2, beta3, ...
    sigma : array_like
        A pollinator's births per visit. Entries are sigma2, sigma3, ...
    k : float
        The speed at which flowers turn over.

    Examples
    --------
    >>> meadow = FlowerGuild(
    ...     r1=0.5, d1=1, alpha=1, omega=1, beta0=1, N0=1, sigma1=1, r=[1], beta=[4], sigma=[2]
    ... )
    >>> meadow.reduced()
    PollinatorGuild(r1=1.5, d1=1, b12=0.5, r=[1], a=[4])
    >>> meadow.lift([3, 2]).tolist()
    [3.0, 1.0, 0.5]
    """

    r1: float = scalar()
    d1: float = scalar()
    alpha: float = scalar()
    omega: float = scalar()
    beta0: float = scalar("non-negative")
    N0: float = scalar("non-negative")
    sigma1: float = scalar()
    r: Array = per_species(entry=lambda i: f"r{i + 2}")
    beta: Array = per_species(entry=lambda i: f"beta{i + 2}")
    sigma: Array = per_species(entry=lambda i: f"sigma{i + 2}")
    k: float = scalar(default=1)

    @property
    def species(self) -> tuple[str, ...]:
        return *numbered("N", len(self.r) + 1), "F"

    def rhs(self, x: Any) -> Any:
        plants, *animals, flowers = x
        visits = [beta * N for beta, N in zip(self.beta, animals, strict=True)]
        pollination = self.beta0 * self.N0 + sum(visits)
        each = zip(animals, self.r, self.sigma, self.beta, strict=True)
        return [
            plants * (self.r1 - self.d1 * plants) + self.sigma1 * pollination * flowers,
            *(N * (-r + sigma * beta * flowers) for N, r, sigma, beta in each),
            self.k * (self.alpha * plants - (self.omega + pollination) * flowers),
        ]

    def reduced(self) -> PollinatorGuild:
        """Return eq. (5.1), in which flowers are always at their balance and animals rescaled."""
        return PollinatorGuild(
            r1=self.r1 + self.sigma1 * self.alpha,
            d1=self.d1,
            b12=self.sigma1 * self.alpha * self.omega / self._loss,
            r=self.r,
            a=self.alpha * self.sigma * self.beta / self._loss,
        )

    def lift(self, x: ArrayLike) -> Array:
        """Return points of `reduced` as points of this model, with flowers at their balance.

        Species run along the last axis.
        """
        points = validation.floats("x", x, "non-negative")
        if points.shape[-1:] != (self.n - 1,):
            raise InputError(
                f"x must have {self.n - 1} entries along its last axis; got shape {points.shape}"
            )
        plants, animals = points[..., :1], points[..., 1:]
        flowers = self.alpha * plants / (self._loss * (1 + animals.sum(axis=-1, keepdims=True)))
        return np.concatenate([plants, animals * self._loss / self.beta, flowers], axis=-1)

    def solve_equilibria(self) -> Iterator[Array]:
        return map(self.lift, self.reduced().solve_equilibria())

    @property
    def _loss(self) -> float:
        """The rate at which a flower is lost where there are no animals, for ``k = 1``."""
        return self.omega + self.beta0 * self.N0
