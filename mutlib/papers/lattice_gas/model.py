"""Two mutualists that compete for the empty sites of one lattice."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.model.parameters import scalar
from mutlib.validation import Array

_TRACE = 1e-9  # a root this close to an axis is taken to lie on it


class LatticeGas(Model):
    r"""The mean field of the lattice gas: eq. (2.4) of Wang and Wu (2015).

    .. math::

        \dot x_i = x_i \Big(-m_i + \Big(r_i + \frac{e_i x_j}{1 + c_i x_j}\Big)(1 - x_1 - x_2)
                   - d_i x_i\Big)

    Species
    -------
    xi
        The share of sites held by species i.

    Parameters
    ----------
    m1, m2 : float
        The death rate of species i.
    e1, e2 : float
        The help that species i gets. It is how strongly the partner raises its birth rate.
    c1, c2 : float
        The saturation of help to species i.
    d1, d2 : float
        The self-limitation of species i. It is the rate of exclusion by its own kind.
    r1, r2 : float
        The unaided birth rate of species i. With 1 this is eq. (2.6); 0 gives the appendices.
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

        The paper calls it :math:`e_i^{(3)}`. If it is negative, the species invades without help.

        Examples
        --------
        >>> LatticeGas(m1=0.5, m2=1.5, e1=8, e2=8, c1=0, c2=0, d1=1, d2=1).invasion_threshold(2)
        4.0
        """
        r, m, _, c, _ = self._own(i)
        resident = self.alone(3 - i)
        if resident == 0:
            raise InputError(f"species {i} has nothing to invade: species {3 - i} dies out alone")
        if resident == 1:
            return math.inf
        return (c + 1 / resident) * (m / (1 - resident) - r)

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

    def entry_threshold(self, i: int) -> float:
        r"""Return the e_i above which some density of partners lets a rare species `i` grow.

        Above it, L_i enters the first quadrant. With r = 1 this is the paper's :math:`e_i^{(1)}`,
        eq. (2.10). A facultative species needs no help, so its threshold is 0.

        .. math::

            e = c(m - r) + 2m - r + 2\sqrt{m(m - r)(1 + c)}

        Examples
        --------
        >>> LatticeGas(m1=2, m2=2, e1=8, e2=8, c1=1, c2=1, d1=1, d2=1).entry_threshold(1)
        8.0
        """
        r, m, _, c, _ = self._own(i)
        return 0.0 if m < r else c * (m - r) + 2 * m - r + 2 * math.sqrt(m * (m - r) * (1 + c))

    def least_help(self, i: int) -> float:
        """Return the e_i above which an obligate species `i` has a positive equilibrium.

        This is the least `help_needed` along the partner's isocline, and our reading of the
        paper's implicit thresholds :math:`e_i^{(2)}` and :math:`e_i^{(4)}`. It is infinite if
        that isocline misses the first quadrant, and does not depend on the model's own e_i.

        Examples
        --------
        >>> model = LatticeGas(m1=1.1, m2=1.1, e1=5, e2=9, c1=0, c2=0, d1=1, d2=1)
        >>> round(model.least_help(2), 9)
        5.0
        """
        return self._cheapest(i)[0]

    def fold_point(self, i: int) -> Array | None:
        """Return the positive state at which the isoclines touch when e_i is `least_help`.

        It is None if they never touch there: they do not meet, or first meet on an axis.
        """
        point = self._cheapest(i)[1]
        return None if point is None else np.array(point if i == 1 else point[::-1])

    def generosity_threshold(self) -> float:
        """Return the e1 above which species 2 can spread when a rare one exactly breaks even.

        At e2 = `invasion_threshold` both isoclines pass through P1, and at this e1 they touch
        there: our reading of :math:`e_1^{(2)}` in Theorems 4.2(iv) and 7.2(iv). It is infinite
        if more of species 1 would not raise the growth of species 2.

        Examples
        --------
        >>> model = LatticeGas(m1=0.5, m2=1.5, e1=8, e2=4, c1=0, c2=0, d1=1, d2=1)
        >>> round(model.generosity_threshold(), 6)
        9.333333
        """
        e2, host = self.invasion_threshold(2), self.alone(1)
        empty, saturation = 1 - host, 1 + self.c2 * host
        birth = self.r2 + e2 * host / saturation
        gain = e2 * empty / saturation**2 - birth
        if not gain > 0:
            return math.inf
        return (self.r1 + (self.r1 + self.d1) * (birth + self.d2) / gain) / empty

    def positive_crossings(self) -> Array:
        """Return the positive equilibria as rows, by rising x2: P- comes before P+.

        They come from the roots of a quartic, quickly and in floating point, so densities below
        1e-9 count as 0. At a fold, rounding decides between two and none; use `fold_point`.

        Examples
        --------
        >>> model = LatticeGas(m1=1.5, m2=1.5, e1=10, e2=10, c1=0, c2=0, d1=1, d2=1)
        >>> model.positive_crossings().round(6).tolist()
        [[0.1, 0.1], [0.25, 0.25]]
        """
        (a, b, c), (s, p) = self._isocline_terms(2)
        (u, v, w), (f, g) = self._isocline_terms(1)
        # Put x1 = (u x2² + v x2 + w) / (f x2 + g) into L2, and clear the fractions.
        n3, n2, n1, n0 = u * f, u * g + v * f, v * g + w * f, w * g
        quartic = [
            a * u * u - s * n3,
            2 * a * u * v + b * n3 - s * n2 - p * f * f,
            a * (v * v + 2 * u * w) + b * n2 - s * n1 + c * f * f - 2 * p * f * g,
            2 * a * v * w + b * n1 - s * n0 + 2 * c * f * g - p * g * g,
            a * w * w + b * n0 + c * g * g,
        ]
        heights = sorted(
            y.real for y in np.roots(quartic).tolist() if not y.imag and y.real > _TRACE
        )
        points = [(((u * y + v) * y + w) / (f * y + g), y) for y in heights]
        return np.array([point for point in points if point[0] > _TRACE]).reshape(-1, 2)

    def _isocline_terms(self, i: int) -> tuple[tuple[float, float, float], tuple[float, float]]:
        """Return L_i as a quadratic over a linear polynomial in the partner's density."""
        r, m, e, c, d = self._own(i)
        rise = r * c + e
        return (-rise, rise - r - m * c, r - m), (rise + c * d, r + d)

    def _cheapest(self, i: int) -> tuple[float, tuple[float, float] | None]:
        """Return `least_help`, and the densities (own, partner) at which it is enough."""
        r, m, _, c, d = self._own(i)
        if m < r:
            raise InputError(f"species {i} must be obligate, with m{i} = {r:g} or more; got {m:g}")
        (a, b, k), (s, p) = self._isocline_terms(3 - i)
        if k <= 0 and (b <= 0 or b * b <= 4 * a * k):
            return math.inf, None
        root = math.sqrt(b * b - 4 * a * k)
        high = (b + root) / (-2 * a) if b > 0 else 2 * k / (root - b)
        low = 0 if k >= 0 else k / (a * high)

        def partner_at(own: float) -> float:
            return ((a * own + b) * own + k) / (s * own + p)

        def needed(own: float) -> float:  # help_needed on plain floats, for speed
            partner = partner_at(own)
            empty = 1 - own - partner
            if partner <= 0 or empty <= 0:
                return math.inf
            return (m + d * own - r * empty) * (1 + c * partner) / (partner * empty)

        # No level is met more than twice (Lemma 2.1), so there is only one valley.
        own = _valley(needed, low, high)
        if k > 0 and needed(0) <= needed(own) * (1 + 1e-12):
            return needed(0), None
        at_origin = k == 0 and m == r
        return needed(own), None if at_origin else (own, partner_at(own))

    def _own(self, i: int) -> tuple[float, ...]:
        """Return r, m, e, c and d of one species."""
        if validation.count("i", i) > 2:
            raise InputError(f"i must be 1 or 2, the number of a species; got {i!r}")
        if i == 1:
            return self.r1, self.m1, self.e1, self.c1, self.d1
        return self.r2, self.m2, self.e2, self.c2, self.d2


def _ratio(top: Array, bottom: Array) -> Array:
    return top / np.where(bottom == 0, np.nan, bottom)


def _valley(f: Callable[[float], float], low: float, high: float) -> float:
    """Return where `f` is least, by golden sections. SciPy's overhead would rule the searches."""
    shrink = (math.sqrt(5) - 1) / 2
    left, right = high - shrink * (high - low), low + shrink * (high - low)
    f_left, f_right = f(left), f(right)
    for _ in range(44):
        if f_left <= f_right:
            high, right, f_right = right, left, f_left
            left = high - shrink * (high - low)
            f_left = f(left)
        else:
            low, left, f_left = left, right, f_right
            right = low + shrink * (high - low)
            f_right = f(right)
    return (low + high) / 2
