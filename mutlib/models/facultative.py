"""Three models of any number of mutualists, each of which can live alone.

They work on the transpose of `x`, so that the parameter vectors broadcast along its last axis.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mutlib import validation
from mutlib.errors import ConvergenceError, InputError
from mutlib.model import MOST_TRACED_SPECIES, Model, numbered
from mutlib.parameters import per_link, per_species, scalar
from mutlib.validation import Array

Presence = NDArray[np.bool_]


class Community(Model):
    """What the three models share: a set of species has at most one equilibrium together."""

    r: Array = per_species()

    @property
    def species(self) -> tuple[str, ...]:
        return numbered("x", len(self.r))

    def coexistence(self) -> Array | None:
        """Return the equilibrium with all species present, or None if there is none."""
        return self._equilibrium(np.ones(self.n, dtype=bool))

    def solve_equilibria(self) -> Iterator[Array]:
        if self.n > MOST_TRACED_SPECIES:
            raise InputError(
                f"model has {self.n} species, and so up to 2^{self.n} equilibria; they are listed "
                f"for at most {MOST_TRACED_SPECIES} species. Use model.coexistence()"
            )
        for present in product([False, True], repeat=self.n):
            if (point := self._equilibrium(np.array(present))) is not None:
                yield point

    def _equilibrium(self, present: Presence) -> Array | None:
        raise NotImplementedError


class WolinLawlor(Community):
    r"""Partners raise the carrying capacity: eq. (8) of Georgescu and Zhang (2024).

    .. math:: \dot x_i = r_i x_i \Big(A_i - \frac{x_i^p}{K_i + \sum_k b_{ik} x_k^p}\Big)

    Parameters
    ----------
    r, A, K : array_like
        For each species: its pace, its growth when rare, and its capacity without partners.
    b : array_like
        ``b[i, k]`` is the capacity that species k adds for species i. The diagonal is zero.
    p : float
        The power with which crowding acts. The paper has ``p >= 1``.

    Examples
    --------
    >>> WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, 0.5], [0.5, 0]]).coexistence()
    array([2., 2.])
    """

    A: Array = per_species()
    K: Array = per_species()
    b: Array = per_link()
    p: float = scalar(default=1)

    def growth(self, x: Any) -> Any:
        crowding = np.asarray(x).T ** self.p
        return (self.r * (self.A - crowding / (self.K + crowding @ self.b.T))).T

    @property
    def C(self) -> Array:
        """The matrix of eq. (3). The community is bounded when it is Hurwitz stable."""
        return self.A[:, None] * self.b - np.eye(self.n)

    @property
    def leading_minors(self) -> Array:
        """The determinants of the top left corners of `C`, from 1-by-1 to n-by-n."""
        C = self.C
        return np.array([np.linalg.det(C[:k, :k]) for k in range(1, self.n + 1)])

    @property
    def spectral_abscissa(self) -> float:
        """The largest real part of an eigenvalue of `C`."""
        return float(np.linalg.eigvals(self.C).real.max())

    @property
    def is_bounded(self) -> bool:
        """Whether the leading minors alternate in sign, from negative: the paper's condition (S).

        Examples
        --------
        >>> pair = WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, 0.5], [0.5, 0]])
        >>> pair.is_bounded, pair.replace(A2=5).is_bounded
        (True, False)
        """
        return _minors_alternate(self.C)

    def critical_A(self, species: str) -> float:
        """Return the A of one species below which the community is bounded, the rest being fixed.

        There the last minor, det C, changes sign. The result is 0 if the others are unbounded by
        themselves, and infinite if no help that this species gives comes back to it.

        Examples
        --------
        >>> WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, 0.5], [0.5, 0]]).critical_A("x2")
        4.0
        """
        if species not in self.species:
            raise validation.unknown("species", species, self.species)
        i = self.species.index(species)
        others = np.arange(self.n) != i
        C = self.C
        among_others = C[np.ix_(others, others)]
        if not _minors_alternate(among_others):
            return 0.0
        returned = float(self.b[i, others] @ np.linalg.solve(-among_others, C[others, i]))
        return 1 / returned if returned > 0 else np.inf

    def _equilibrium(self, present: Presence) -> Array | None:
        supply = (self.A * self.K)[present]
        try:
            powers = np.linalg.solve(-self.C[np.ix_(present, present)], supply)
        except np.linalg.LinAlgError:
            return None
        # An amplification near 1/rounding means that C is singular, and the answer is noise.
        if (powers <= 0).any() or (powers > 1e14 * supply.max(initial=0)).any():
            return None
        point = np.zeros(self.n)
        point[present] = powers ** (1 / self.p)
        return point


class _BoundedBenefit(Community):
    """Logistic growth plus a benefit that rises with the partners and saturates."""

    K: Array = per_species()

    def _equilibrium(self, present: Presence) -> Array:
        # The benefit is concave, so Newton's method descends to the equilibrium from above.
        scale = self.K / self.r
        x = present * (self.K + scale * self._largest_benefit())
        if not present.any():
            return x
        for _ in range(200):
            slopes = self.growth_jacobian(x)[np.ix_(present, present)]
            step = np.linalg.solve(slopes, self.rates(x)[present])
            x[present] -= step
            if (np.abs(step) <= 1e-11 * x[present]).all():
                return x
        raise ConvergenceError("Newton's method found no equilibrium; try mutlib.simulate")

    def _largest_benefit(self) -> Array:
        raise NotImplementedError


class Wright(_BoundedBenefit):
    r"""Each partner's help saturates on its own: eq. (10) of Georgescu and Zhang (2024).

    .. math::

        \dot x_i = r_i x_i \Big(1 - \frac{x_i}{K_i}\Big)
                   + x_i \sum_k \frac{\beta_{ik} x_k}{\alpha_{ik} + x_k}

    Parameters
    ----------
    r, K : array_like
        Growth rate and carrying capacity of each species alone.
    alpha, beta : array_like
        Half-saturation density and largest benefit of species k for species i, at ``[i, k]``.
        The diagonals are zero.
    """

    alpha: Array = per_link()
    beta: Array = per_link()

    def __post_init__(self) -> None:
        super().__post_init__()
        for i, k in np.argwhere((self.alpha == 0) & (self.beta > 0))[:1]:
            raise InputError(
                f"alpha[{i}, {k}] must be positive, because beta[{i}, {k}] links those species; "
                "got 0"
            )

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        partners = own[..., None, :]
        half = np.where(self.alpha == 0, 1, self.alpha)  # no link: avoid 0/0
        benefit = (self.beta * partners / (half + partners)).sum(axis=-1)
        return (self.r * (1 - own / self.K) + benefit).T

    def _largest_benefit(self) -> Array:
        return self.beta.sum(axis=1)


class Graves(_BoundedBenefit):
    r"""All partners' help saturates together: eq. (12) of Georgescu and Zhang (2024).

    .. math::

        \dot x_i = r_i x_i \Big(1 - \frac{x_i}{K_i}\Big)
                   + c_i x_i \big(1 - e^{-\sum_k \alpha_{ik} x_k}\big)

    Parameters
    ----------
    r, K : array_like
        Growth rate and carrying capacity of each species alone.
    c : array_like
        The largest benefit that each species can get.
    alpha : array_like
        ``alpha[i, k]`` is how fast species k fills the need of species i. The diagonal is zero.
    """

    c: Array = per_species("non-negative")
    alpha: Array = per_link()

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        need = np.exp(-(own @ self.alpha.T))
        return (self.r * (1 - own / self.K) + self.c * (1 - need)).T

    def _largest_benefit(self) -> Array:
        return self.c


def _minors_alternate(C: Array) -> bool:
    # Each pivot is the ratio of two successive minors, which themselves can underflow.
    rest = C
    while len(rest):
        if rest[0, 0] >= 0:
            return False
        rest = rest[1:, 1:] - np.outer(rest[1:, 0], rest[0, 1:]) / rest[0, 0]
    return True
