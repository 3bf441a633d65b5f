"""Plants, their pollinators, and robbers that take nectar and give nothing back."""

import math
from typing import Any, NamedTuple

import numpy as np

from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.model.parameters import scalar
from mutlib.validation import Array


class Quadratic(NamedTuple):
    """A x2² + B x2 + C = 0 holds at the plant–pollinator equilibria: eq. (3.2)."""

    A: float
    B: float
    C: float

    @property
    def discriminant(self) -> float:
        """The paper's Δ."""
        return self.B**2 - 4 * self.A * self.C


class InvasionRates(NamedTuple):
    """The eigenvalues (4.2)–(4.4): the growth of a rare species at a boundary equilibrium.

    ``lambda3_12`` is that of species 3 at P12, and so on. It is None if there is no such point.
    """

    lambda2_1: float
    lambda3_1: float
    lambda3_12: float | None
    lambda3_12_minus: float | None
    lambda2_13: float | None


class Slopes(NamedTuple):
    """The values of a31/r3 on the lines of Fig 2, between which the interior equilibrium exists."""

    L1: float
    L2: float


class PlantPollinatorRobber(Model):
    r"""Plants x1, pollinators x2 and nectar robbers x3: eq. (2.3) of Wang (2012).

    .. math::

        \dot x_1 &= x_1 \Big(r_1 - d_1 x_1 + \frac{a_{12} x_2}{1 + \alpha x_1 + \beta x_2}
                    - \frac{a_{13} x_3}{c + x_1}\Big) \\
        \dot x_2 &= x_2 \Big(-r_2 + \frac{a_{21} x_1}{1 + \alpha x_1 + \beta x_2}\Big) \\
        \dot x_3 &= x_3 \Big(-r_3 + \frac{a_{31} x_1}{c + x_1}\Big)

    ``restrict("x1", "x2")`` gives eq. (2.1), and ``restrict("x1", "x3")`` eq. (2.2).

    Species
    -------
    x1
        Plants.
    x2
        Pollinators.
    x3
        Robbers.

    Parameters
    ----------
    r1 : float
        The plants' growth rate.
    d1 : float
        The plants' self-limitation.
    r2 : float
        The pollinators' death rate.
    r3 : float
        The robbers' death rate.
    a12 : float
        The plants' gain from pollination.
    a21 : float
        The pollinators' efficiency. It is what they gain from a visit.
    a13 : float
        The plants' loss to a saturated robber.
    a31 : float
        The robbers' efficiency. It is what they gain by robbing.
    alpha : float
        The saturation of visits with plants.
    beta : float
        Competition among pollinators.
    c : float
        The robbers' half-saturation density. It is a density of plants.
    """

    r1: float = scalar()
    r2: float = scalar()
    r3: float = scalar()
    d1: float = scalar()
    a12: float = scalar("non-negative")
    a13: float = scalar("non-negative")
    a21: float = scalar("non-negative")
    a31: float = scalar("non-negative")
    alpha: float = scalar("non-negative")
    beta: float = scalar("non-negative")
    c: float = scalar()

    @property
    def species(self) -> tuple[str, ...]:
        return "x1", "x2", "x3"

    def growth(self, x: Any) -> Any:
        x1, x2, x3 = x
        visits = 1 / (1 + self.alpha * x1 + self.beta * x2)
        robbing = 1 / (self.c + x1)
        return [
            self.r1 - self.d1 * x1 + self.a12 * x2 * visits - self.a13 * x3 * robbing,
            -self.r2 + self.a21 * x1 * visits,
            -self.r3 + self.a31 * x1 * robbing,
        ]

    def quadratic(self) -> Quadratic:
        """Return A, B and C of eq. (3.2). They need a21 > alpha * r2, as the paper assumes."""
        surplus = self._surplus
        if surplus <= 0:
            raise InputError(
                f"a21 must exceed alpha * r2 = {self.alpha * self.r2:g}, or no density of plants "
                f"can feed a pollinator; got {self.a21:g}"
            )
        loss, gain = self.d1 * self.r2 / surplus**2, self.r1 / surplus
        return Quadratic(
            self.beta**2 * loss, self.beta * (2 * loss - gain) - self.a12 / self.a21, loss - gain
        )

    @property
    def P1(self) -> Array:
        """The plants alone, at their carrying capacity."""
        return np.array([self.r1 / self.d1, 0, 0])

    @property
    def P12(self) -> Array | None:
        """The upper plant–pollinator equilibrium of eq. (3.2), or None if there is none."""
        return self._pollinated(upper=True)

    @property
    def P12_minus(self) -> Array | None:
        """The lower one, a saddle in its plane, or None. At a fold it equals `P12`."""
        return self._pollinated(upper=False)

    @property
    def P13(self) -> Array | None:
        """The plant–robber equilibrium of eq. (3.6), or None if there is none."""
        return self._robbed(0) if self.a31 > self.r3 else None

    @property
    def interior(self) -> Array | None:
        """The one equilibrium of all three species, P*, or None if there is none."""
        if self.a31 <= self.r3 or self.beta == 0:
            return None
        x2 = (self._surplus * self._break_even / self.r2 - 1) / self.beta
        return self._robbed(x2) if x2 > 0 else None

    @property
    def robbers_settle(self) -> bool:
        """Whether plants and robbers by themselves settle at `P13`, by condition (3.7)."""
        return self.r1 / self.d1 > self._break_even and not self.robbers_cycle

    @property
    def robbers_cycle(self) -> bool:
        """Whether plants and robbers by themselves approach a limit cycle, by condition (3.8)."""
        return self.r1 / self.d1 > self.c + 2 * self._break_even

    def invasion_rates(self) -> InvasionRates:
        """Return the eigenvalues (4.2)–(4.4). For (4.5), see `mutlib.limit_cycle`."""

        def rate(species: int, point: Array | None) -> float | None:
            return None if point is None else float(self.rates(point)[species - 1])

        _, pollinators, robbers = self.rates(self.P1).tolist()
        return InvasionRates(
            pollinators, robbers, rate(3, self.P12), rate(3, self.P12_minus), rate(2, self.P13)
        )

    def slopes(self) -> Slopes:
        """Return the slopes of the lines a31 = slope * r3 of Fig 2.

        The interior equilibrium enters through `P12` on L1. It leaves on L2: through `P13` or,
        if pollinators cannot invade plants alone, through `P12_minus`.
        """
        upper, lower = self.P12, self.P12_minus
        if upper is None:
            raise InputError(f"the slopes need a plant–pollinator equilibrium; {self!r} has none")
        fewest = self.r2 / self._surplus if lower is None else lower[0]
        return Slopes(float(1 + self.c / upper[0]), float(1 + self.c / fewest))

    @property
    def _surplus(self) -> float:
        return self.a21 - self.alpha * self.r2

    @property
    def _break_even(self) -> float:
        """The density of plants at which robbers just replace themselves."""
        return self.c * self.r3 / (self.a31 - self.r3) if self.a31 > self.r3 else math.inf

    def _robbed(self, x2: float) -> Array | None:
        """Return the equilibrium at which robbers take all of the plants' growth."""
        x1 = self._break_even
        growth = self.rates([x1, x2, 0])[0]
        if growth <= 0 or self.a13 == 0:
            return None
        return np.array([x1, x2, growth * (self.c + x1) / self.a13])

    def _pollinated(self, upper: bool) -> Array | None:
        if self._surplus <= 0:
            return None
        A, B, C = quadratic = self.quadratic()
        # Rounding must not split a fold in two, or lose it.
        delta = 0 if abs(quadratic.discriminant) < 1e-12 * B**2 else quadratic.discriminant
        if delta < 0:
            return None
        # This form of the roots has no cancellation, and allows beta = 0, where A = 0.
        q = (math.sqrt(delta) - B) / 2 if B <= 0 else -(math.sqrt(delta) + B) / 2
        top, bottom = (q, A) if upper == (B <= 0) else (C, q)
        if top * bottom <= 0:
            return None
        x2 = top / bottom
        return np.array([self.r2 * (1 + self.beta * x2) / self._surplus, x2, 0])
