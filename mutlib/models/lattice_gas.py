"""Two mutualists that compete for the empty sites of one lattice."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.parameters import scalar
from mutlib.validation import Array


class LatticeGas(Model):
    r"""The mean field of the lattice gas: eq. (2.4) of Wang and Wu (2015).

    .. math::

        \dot x_i = x_i \Big(-m_i + \Big(r_i + \frac{e_i x_j}{1 + c_i x_j}\Big)(1 - x_1 - x_2)
                   - d_i x_i\Big)

    Parameters
    ----------
    m1, m2 : float
        Death rates.
    e1, e2 : float
        How strongly the partner raises each birth rate.
    c1, c2 : float
        How soon that help saturates.
    d1, d2 : float
        Rates of exclusion by the same species.
    r1, r2 : float
        Birth rates without the partner. With 1 this is eq. (2.6); 0 gives the appendices.
    """

    m1: float = scalar("non-negative")
    m2: float = scalar("non-negative")
    e1: float = scalar("non-negative")
    e2: float = scalar("non-negative")
    c1: float = scalar("non-negative")
    c2: float = scalar("non-negative")
    d1: float = scalar("non-negative")
    d2: float = scalar("non-negative")
    r1: float = scalar("non-negative", default=1)
    r2: float = scalar("non-negative", default=1)

    @property
    def species(self) -> tuple[str, ...]:
        return "x1", "x2"

    def growth(self, x: Any) -> Any:
        x1, x2 = x
        empty = 1 - x1 - x2
        birth1 = self.r1 + self.e1 * x2 / (1 + self.c1 * x2)
        birth2 = self.r2 + self.e2 * x1 / (1 + self.c2 * x1)
        return [
            -self.m1 + birth1 * empty - self.d1 * x1,
            -self.m2 + birth2 * empty - self.d2 * x2,
        ]

    def alone(self, i: int) -> float:
        """Return the density at which species `i` (1 or 2) settles without its partner.

        This carrying capacity is ``(r - m) / (r + d)``, or 0 for an obligate species.

        Examples
        --------
        >>> LatticeGas(m1=0.5, m2=2, e1=8, e2=8, c1=0, c2=0, d1=1, d2=1).alone(1)
        0.25
        """
        r, m, _, _, d = self._own(i)
        return (r - m) / (r + d) if r > m else 0.0

    def isocline(self, i: int, partner: ArrayLike) -> Array:
        """Return the density at which species `i` is at rest, for each density of its partner.

        This is the curve L_i on the whole plane, so values may be negative. At a pole it is NaN.
        """
        r, m, e, c, d = self._own(i)
        y = validation.floats("partner", partner)
        birth = r + (r * c + e) * y  # times 1 + c y, like every term below
        return _ratio(birth * (1 - y) - m * (1 + c * y), birth + d * (1 + c * y))

    def vertex(self, i: int) -> Array:
        """Return the point (x1, x2) of L_i at which species `i` is most abundant.

        With weak help it lies outside the first quadrant.
        """
        r, m, e, c, d = self._own(i)
        if e == 0:
            raise InputError(f"e{i} must be positive: without help, L{i} is a straight line")
        slope, rise = e + c * (r + d), e + c * r
        bend = e * (m * slope + d * (slope + r + d))
        partner = (math.sqrt(bend / rise) - r - d) / slope
        point = np.array([self.isocline(i, partner), partner])
        return point if i == 1 else point[::-1]

    def help_needed(self, i: int, x: ArrayLike) -> Array:
        """Return the value of e_i at which species `i` is at rest in the state `x`.

        Species run along the first axis of `x`. The result is NaN where help has no effect,
        as the partner is absent or the lattice is full.
        """
        r, m, _, c, d = self._own(i)
        state = validation.floats("x", x, "non-negative")
        if state.shape[:1] != (2,):
            raise InputError(f"x must have 2 entries along its first axis; got shape {state.shape}")
        own, partner = state[i - 1], state[2 - i]
        empty = 1 - own - partner
        return _ratio((m + d * own - r * empty) * (1 + c * partner), partner * empty)

    def invasion_threshold(self, i: int) -> float:
        """Return the e_i above which a rare species `i` grows beside its established partner.

        The paper calls it e_i^(3). If it is negative, the species invades without any help.

        Examples
        --------
        >>> LatticeGas(m1=0.5, m2=1.5, e1=8, e2=8, c1=0, c2=0, d1=1, d2=1).invasion_threshold(2)
        4.0
        """
        self._own(i)
        resident = self.alone(3 - i)
        if resident == 0:
            raise InputError(f"species {i} has nothing to invade: species {3 - i} dies out alone")
        if resident == 1:
            return math.inf
        return float(self.help_needed(i, [0, resident] if i == 1 else [resident, 0]))

    def symmetric_fold(self) -> float:
        r"""Return the least e1 = e2 at which two identical obligate species can coexist.

        .. math::

            e = 2r + d + (c + 4)(m - r) + 2\sqrt{(m - r)(2m + d)(2 + c)}

        Examples
        --------
        >>> LatticeGas(m1=2, m2=2, e1=1, e2=1, c1=0, c2=0, d1=4, d2=4).symmetric_fold()
        18.0
        """
        r, m, _, c, d = self._own(1)
        if (r, m, c, d) != (self.r2, self.m2, self.c2, self.d2):
            raise InputError(f"the two species must have the same r, m, c and d; got {self!r}")
        if m < r:
            raise InputError(f"only obligate species have a fold, so m1 must be {r:g} or more")
        return 2 * r + d + (c + 4) * (m - r) + 2 * math.sqrt((m - r) * (2 * m + d) * (2 + c))

    def _own(self, i: int) -> tuple[float, ...]:
        """Return r, m, e, c and d of one species."""
        if validation.count("i", i) > 2:
            raise InputError(f"i must be 1 or 2, the number of a species; got {i!r}")
        return tuple(getattr(self, f"{letter}{i}") for letter in "rmecd")


def _ratio(top: Array, bottom: Array) -> Array:
    return top / np.where(bottom == 0, np.nan, bottom)
