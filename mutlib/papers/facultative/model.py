"""Three models of any number of mutualists, each of which can live alone.

They work on the transpose of `x`, so that the parameter vectors broadcast along its last axis.
"""

import reprlib
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model.parameters import per_link, per_species, scalar
from mutlib.papers.facultative.community import FEW, BoundedBenefit, Community, Presence
from mutlib.validation import Array

if TYPE_CHECKING:
    from mutlib.networks.network import Network


class WolinLawlor(Community):
    r"""Partners raise the carrying capacity: eq. (8) of Georgescu and Zhang (2024).

    .. math:: \dot x_i = r_i x_i \Big(A_i - \frac{x_i^p}{K_i + \sum_k b_{ik} x_k^p}\Big)

    Parameters
    ----------
    r : array_like
        The scale of the growth rate. A rare species grows at the rate ``r A``.
    A : array_like
        The factor on the capacity of species i.
    K : array_like
        The capacity without partners. Alone, a species rests where ``x^p = A K``.
    b : array_like
        The capacity that species k adds for i.
        It stands at ``[i, k]``, and the diagonal is zero.
    p : float
        The exponent of density dependence. The paper has ``p >= 1``.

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
        capacity = self.K + self._weighted_sum(self.b, crowding)
        return (self.r * (self.A - crowding / capacity)).T

    @classmethod
    def from_network(
        cls,
        network: "Network",
        strength: ArrayLike,
        *,
        r: ArrayLike = 1,
        A: ArrayLike = 1,
        K: ArrayLike = 1,
        p: float = 1,
        weighted: bool = False,
    ) -> Self:
        """Return the model of a network, with x1, x2, ... in the order of ``network.species``.

        With one `strength` for all links, the community is bounded exactly when it is below
        ``network.critical_strength(A=A, weighted=weighted)``, whatever r, K and p are.

        Parameters
        ----------
        strength : float or array_like
            The `b` of every link, both ways; or for each species, of the links that help it.
        r, A, K : float or array_like
            One value for all species, or one for each, plants first.
        weighted : bool
            Whether to multiply each link's strength by its weight.

        Examples
        --------
        >>> from mutlib import Network
        >>> ivy = Network(["ivy"], ["bee", "fly"], [[9, 4]])
        >>> WolinLawlor.from_network(ivy, 0.5).coexistence()
        array([4., 3., 3.])
        """
        b = _link_strengths(network, strength, weighted)
        each = network.per_species
        return cls(r=each("r", r), A=each("A", A), K=each("K", K), b=b, p=p)

    @property
    def C(self) -> Array:
        """The matrix of eq. (3). The community is bounded when it is Hurwitz stable."""
        C = self.A[:, None] * self.b
        np.fill_diagonal(C, -1)
        return C

    @property
    def leading_minors(self) -> Array:
        """The determinants of the top left corners of `C`, from 1-by-1 to n-by-n.

        They are for display. `is_bounded` tests their signs without computing them.
        """
        C = self.C
        return np.array([np.linalg.det(C[:k, :k]) for k in range(1, self.n + 1)])

    @property
    def spectral_abscissa(self) -> float:
        """The largest real part of an eigenvalue of `C`."""
        return float(np.linalg.eigvals(self.C).real.max())

    @property
    def is_bounded(self) -> bool:
        """Whether the leading minors alternate in sign, from negative, as in condition (S).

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

    def _strengths(self) -> Array:
        return self.b

    def _equilibrium(self, present: Presence) -> Array | None:
        supply = (self.A * self.K)[present]
        try:
            powers = np.linalg.solve(self.C[np.ix_(present, present)], -supply)
        except np.linalg.LinAlgError:
            return None
        # An amplification near 1/rounding means that C is singular, and the answer is noise.
        if (powers <= 0).any() or (powers > 1e14 * supply.max(initial=0)).any():
            return None
        point = np.zeros(self.n)
        point[present] = powers ** (1 / self.p)
        return point


class Wright(BoundedBenefit):
    r"""Each partner's help saturates on its own: eq. (10) of Georgescu and Zhang (2024).

    .. math::

        \dot x_i = r_i x_i \Big(1 - \frac{x_i}{K_i}\Big)
                   + x_i \sum_k \frac{\beta_{ik} x_k}{\alpha_{ik} + x_k}

    Parameters
    ----------
    r : array_like
        The intrinsic growth rate.
    K : array_like
        The carrying capacity when alone.
    alpha : array_like
        The half-saturation density of k for i.
        It stands at ``[i, k]``, and the diagonal is zero.
    beta : array_like
        The largest benefit of species k to i.
        It stands at ``[i, k]``, and the diagonal is zero.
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
        def help_from(partner: Any, alpha: Any, beta: Any) -> Any:
            half = np.where(alpha == 0, 1, alpha)  # no link: avoid 0/0
            return beta * partner / (half + partner)

        own = np.asarray(x).T
        benefit = self._over_partners(help_from, own, self.alpha, self.beta)
        return (self.r * (1 - own / self.K) + benefit).T

    @classmethod
    def from_network(
        cls,
        network: "Network",
        strength: ArrayLike,
        *,
        r: ArrayLike = 1,
        K: ArrayLike = 1,
        alpha: ArrayLike = 1,
        weighted: bool = False,
    ) -> Self:
        """Return the model of a network, as `WolinLawlor.from_network` does.

        Here `strength` sets `beta`. `alpha` is one half-saturation density for all links, or for
        each species, that of the links that help it.
        """
        beta = _link_strengths(network, strength, weighted)
        each = network.per_species
        half = each("alpha", alpha)[:, None] * network.adjacency()
        return cls(r=each("r", r), K=each("K", K), alpha=half, beta=beta)

    def _strengths(self) -> Array:
        return self.beta

    def _largest_benefit(self) -> Array:
        return self.beta.sum(axis=1)


class Graves(BoundedBenefit):
    r"""All partners' help saturates together: eq. (12) of Georgescu and Zhang (2024).

    .. math::

        \dot x_i = r_i x_i \Big(1 - \frac{x_i}{K_i}\Big)
                   + c_i x_i \big(1 - e^{-\sum_k \alpha_{ik} x_k}\big)

    Parameters
    ----------
    r : array_like
        The intrinsic growth rate.
    K : array_like
        The carrying capacity when alone.
    c : array_like
        The largest total benefit to species i.
    alpha : array_like
        How fast species k meets the need of i.
        It stands at ``[i, k]``, and the diagonal is zero.
    """

    c: Array = per_species("non-negative")
    alpha: Array = per_link()

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        need = np.exp(-self._weighted_sum(self.alpha, own))
        return (self.r * (1 - own / self.K) + self.c * (1 - need)).T

    @classmethod
    def from_network(
        cls,
        network: "Network",
        strength: ArrayLike,
        *,
        r: ArrayLike = 1,
        K: ArrayLike = 1,
        c: ArrayLike = 1,
        weighted: bool = False,
    ) -> Self:
        """Return the model of a network, as `WolinLawlor.from_network` does.

        Here `strength` sets `alpha`.
        """
        alpha = _link_strengths(network, strength, weighted)
        each = network.per_species
        return cls(r=each("r", r), K=each("K", K), c=each("c", c, "non-negative"), alpha=alpha)

    def _strengths(self) -> Array:
        return self.alpha

    def _largest_benefit(self) -> Array:
        return self.c


def _link_strengths(network: "Network", strength: ArrayLike, weighted: bool) -> Array:
    if not hasattr(network, "pollinators"):
        raise InputError(
            "network must come from mutlib.read_network(path) or "
            f"mutlib.Network(plants, pollinators, weights); got {reprlib.repr(network)}"
        )
    received = network.per_species("strength", strength, "non-negative")
    return received[:, None] * network.adjacency(weighted=weighted)


def _minors_alternate(C: Array) -> bool:
    if len(C) > FEW:
        # The same elimination, half of the species at a time.
        k = len(C) // 2
        return _minors_alternate(C[:k, :k]) and _minors_alternate(
            C[k:, k:] - C[k:, :k] @ np.linalg.solve(C[:k, :k], C[:k, k:])
        )
    # Each pivot is the ratio of two successive minors, which themselves can underflow.
    rest = C
    while len(rest):
        if rest[0, 0] >= 0:
            return False
        rest = rest[1:, 1:] - np.outer(rest[1:, 0], rest[0, 1:]) / rest[0, 0]
    return True
