"""One plant and a guild of pollinators that compete for it and all serve it."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model import Model, for_any_equations, numbered
from mutlib.model.parameters import per_species, scalar
from mutlib.validation import Array

#: Values that differ by rounding alone, such as 1/2.45 and 3/7.35, count as equal.
ROUNDING = 1e-14


class GuildThresholds(NamedTuple):
    """The three values of a pollinator's reward that order its fates, eq. (3.6)."""

    fold: float  #: a⁰: the two positive equilibria appear
    positive: float  #: a¹: above it, they appear at positive densities
    invasion: float  #: a*: a rare pollinator grows


def _rates(model: Any, plants: Any, crowd: Any, death: Any, reward: Any) -> list[Any]:
    """Eq. (5.1), for pollinators of total density `crowd`."""
    plant = model.r1 - model.d1 * plants - model.b12 / (1 + crowd)
    return [plant, *(-r + a * plants / (1 + crowd) for r, a in zip(death, reward, strict=True))]


class PollinatorGuild(Model):
    r"""A plant and any number of pollinators: eq. (5.1) of the guild paper.

    .. math::

        \dot N_1 = N_1 \Big(\bar r_1 - d_1 N_1 - \frac{b_{12}}{1 + \sum_j N_j}\Big), \qquad
        \dot N_i = N_i \Big(-r_i + \frac{a_{i1} N_1}{1 + \sum_j N_j}\Big)

    Species
    -------
    N1
        The plant.
    Ni
        Pollinator i.

    Parameters
    ----------
    r1 : float
        The fully pollinated plant's growth rate. It is the paper's barred r1.
    d1 : float
        The plant's self-limitation.
    b12 : float
        The growth that the plant loses unpollinated. The paper has ``b12 < r1``.
    r : array_like
        The death rate of pollinator i. Entries are named r2, r3, ...
    a : array_like
        The reward of pollinator i. It is its births per unit of food; entries are a21, a31, ...

    Examples
    --------
    >>> guild = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[2.45, 2.45])
    >>> guild.thresholds()
    GuildThresholds(fold=2.4, positive=2.0, invasion=2.5)
    """

    r1: float = scalar()
    d1: float = scalar()
    b12: float = scalar("non-negative")
    r: Array = per_species(entry=lambda i: f"r{i + 2}")
    a: Array = per_species(entry=lambda i: f"a{i + 2}1")

    @property
    def species(self) -> tuple[str, ...]:
        return numbered("N", len(self.r) + 1)

    def growth(self, x: Any) -> Any:
        return _rates(self, x[0], sum(x[1:]), self.r, self.a)

    @property
    def plant_alone(self) -> float:
        """The plant's density without pollinators, eq. (3.3)."""
        return max(self.r1 - self.b12, 0) / self.d1

    def thresholds(self, pollinator: int = 2) -> GuildThresholds:
        """Return eq. (3.6) for a pollinator, numbered from 2 as in the paper."""
        r = float(self.r[self._index(pollinator)])
        return GuildThresholds(
            fold=4 * self.d1 * r * self.b12 / self.r1**2,
            positive=2 * r * self.d1 / self.r1,
            invasion=r / self.plant_alone if self.plant_alone else math.inf,
        )

    def invasion_rate(self, pollinator: int = 2) -> float:
        """Return the growth rate of a rare pollinator beside the lone plant, eq. (3.4)."""
        i = self._index(pollinator)
        return _difference(self.a[i] * self.plant_alone, self.r[i])

    def discriminant(self, pollinator: int = 2) -> float:
        """Return Δ of eq. (3.5): where it is negative, the pollinator has no equilibrium."""
        i = self._index(pollinator)
        r, a = self.r[i], self.a[i]
        return _difference((self.r1 * a) ** 2, 4 * self.d1 * r * self.b12 * a)

    def levels(self, pollinator: int = 2) -> list[tuple[float, float]]:
        """Return (plants, all pollinators together) at each positive equilibrium, eq. (3.5)."""
        i, delta = self._index(pollinator), self.discriminant(pollinator)
        if delta < 0:
            return []
        r, a = self.r[i], self.a[i]
        if self.invasion_rate(pollinator) == 0:  # one root is E1, which rounding would lift
            crowd = _difference(self.b12 / (self.r1 - self.b12), 1)
            return [(self.b12 / self.d1, crowd)] if crowd > 0 else []
        upper = (self.r1 + math.sqrt(delta) / a) / (2 * self.d1)
        lower = r * self.b12 / (a * self.d1 * upper)  # from the product, which does not cancel
        plants = [lower, upper] if delta else [upper]
        return [(float(n1), crowd) for n1 in plants if (crowd := _difference(a * n1 / r, 1)) > 0]

    def surface(self, c: Any) -> "GuildSurface":
        """Return the planar system on the invariant surface ``N_i = c_i * N2**s_i``.

        `c` has an entry for each pollinator after the first. All ratios r/a must be equal.
        """
        if len(self.r) < 2 or len(self._teams()) > 1:
            raise InputError(
                "an invariant surface needs two or more pollinators with equal ratios r/a; "
                f"got r/a = {(self.r / self.a).tolist()}"
            )
        c = validation.vector("c", c, len(self.r) - 1, "non-negative")
        s = self.a[1:] / self.a[0]
        return GuildSurface(self.r1, self.d1, self.b12, self.r[0], self.a[0], c, s)

    def solve_equilibria(self) -> Iterator[Array]:
        axes = np.eye(self.n)
        yield np.zeros(self.n)
        if self.plant_alone:
            yield self.plant_alone * axes[0]
        for team in self._teams():
            for plants, crowd in self.levels(team[0] + 2):
                corners = plants * axes[0] + crowd * axes[np.array(team) + 1]
                yield from corners
                if len(team) > 1:
                    yield corners

    def _teams(self) -> list[list[int]]:
        """Group the pollinators by their ratio r/a. Only a group can share an equilibrium."""
        ratios = self.r / self.a
        teams: list[list[int]] = []
        for i in np.argsort(ratios):
            if not teams or _difference(ratios[i], ratios[teams[-1][0]]):
                teams.append([])
            teams[-1].append(int(i))
        return [sorted(team) for team in teams]

    def _index(self, pollinator: int) -> int:
        if pollinator not in range(2, self.n + 1):
            raise InputError(f"pollinator must be a number from 2 to {self.n}; got {pollinator!r}")
        return int(pollinator) - 2


class GuildSurface(Model):
    """The guild on an invariant surface ``N_i = c_i * N2**s_i``: eqs. (4.1) and (5.3).

    Made by `PollinatorGuild.surface`. The entries of `c` and `s` are named c3, s3, c4, ...

    Species
    -------
    N1
        The plant.
    N2
        Pollinator 2.

    Parameters
    ----------
    r1 : float
        The fully pollinated plant's growth rate. It is the paper's barred r1.
    d1 : float
        The plant's self-limitation.
    b12 : float
        The growth that the plant loses unpollinated.
    r2 : float
        The death rate of pollinator 2.
    a21 : float
        The reward of pollinator 2.
    c : array_like
        A further pollinator's weight in the total. It is set by the start.
    s : array_like
        A further pollinator's relative speed. It is its reward divided by a21.
    """

    r1: float = scalar()
    d1: float = scalar()
    b12: float = scalar("non-negative")
    r2: float = scalar()
    a21: float = scalar()
    c: Array = per_species("non-negative", entry=lambda i: f"c{i + 3}")
    s: Array = per_species(entry=lambda i: f"s{i + 3}")

    @property
    def species(self) -> tuple[str, ...]:
        return "N1", "N2"

    def growth(self, x: Any) -> Any:
        return _rates(self, x[0], self.crowd(x[1]), [self.r2], [self.a21])

    @cached_property
    def pair(self) -> PollinatorGuild:
        """The plant and the first pollinator alone, whose thresholds the surface shares."""
        return PollinatorGuild(
            self.r1, self.d1, self.b12, np.array([self.r2]), np.array([self.a21])
        )

    @for_any_equations
    def crowd(self, N2: Any) -> Any:
        """Return the density of all pollinators together, given that of the first."""
        return N2 + sum(c * N2**s for c, s in zip(self.c, self.s, strict=True))

    def lift(self, x: Any) -> Array:
        """Return points (N1, N2) as points of the whole guild. Species run along the last axis."""
        points = np.asarray(x, dtype=float)
        return np.concatenate([points, self.c * points[..., 1:] ** self.s], axis=-1)

    def solve_equilibria(self) -> Iterator[Array]:
        from scipy.optimize import brentq

        for plants, crowd in self.pair.solve_equilibria():
            if not crowd:
                yield np.array([plants, 0])
                continue
            N2 = brentq(lambda v, k=crowd: self.crowd(v) - k, 0, crowd, xtol=1e-300, maxiter=2000)
            yield np.array([plants, N2])


def _difference(left: float, right: float) -> float:
    return 0.0 if math.isclose(left, right, rel_tol=ROUNDING) else float(left - right)
