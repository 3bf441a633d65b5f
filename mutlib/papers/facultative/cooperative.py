"""Families of cooperative systems on which the abstract facultative theorems are tried.

They are the book's own. Each is built to meet some of the hypotheses and to miss others.
"""

from typing import Any

import numpy as np

from mutlib.model import Model, numbered
from mutlib.model.parameters import per_link, per_species, scalar
from mutlib.validation import Array


class _Numbered(Model):
    """What the families share: any number of species, each with a rate of its own.

    Species
    -------
    xi
        The density of species i.

    Parameters
    ----------
    r : array_like
        The intrinsic growth rate.
    """

    r: Array = per_species("any")

    @property
    def species(self) -> tuple[str, ...]:
        return numbered("x", len(self.r))


class LinearHelp(_Numbered):
    """Lotka-Volterra mutualists: ``g_i = r_i - q_i x_i + sum_k b_ik x_k``.

    Parameters
    ----------
    q : array_like
        The strength of self-limitation.
    b : array_like
        The benefit per head of species k to i.
    """

    q: Array = per_species()
    b: Array = per_link()

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        return (self.r - self.q * own + own @ self.b.T).T


class PooledHelp(_Numbered):
    """Steep crowding and one saturating benefit: ``g_i = r_i - q_i x_i^2 + c_i u / (1 + u)``.

    Here ``u = sum_k b_ik x_k``. A species with a negative `r` cannot live alone.

    Parameters
    ----------
    q : array_like
        The strength of self-limitation.
    c : array_like
        The largest total benefit to species i.
    b : array_like
        The value of species k to species i. It weights k in the pooled sum.
    """

    q: Array = per_species()
    c: Array = per_species()
    b: Array = per_link()

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        pooled = own @ self.b.T
        return (self.r - self.q * own**2 + self.c * pooled / (1 + pooled)).T


class SigmoidHelp(_Numbered):
    """Wright's model with an S-shaped benefit, ``beta_ik x_k^2 / (alpha_k^2 + x_k^2)``.

    Parameters
    ----------
    K : array_like
        The carrying capacity when alone.
    alpha : array_like
        The half-saturation density of species i.
    beta : array_like
        The largest benefit of species k to i.

    Examples
    --------
    >>> pair = SigmoidHelp(r=[1, 1], K=[1, 1], alpha=[6, 6], beta=[[0, 10], [10, 0]])
    >>> [float(pair.rates([x, x])[0]) for x in (2, 3, 6)]
    [0.0, 0.0, 0.0]
    """

    K: Array = per_species()
    alpha: Array = per_species()
    beta: Array = per_link()

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        offered = own**2 / (self.alpha**2 + own**2)
        return (self.r * (1 - own / self.K) + offered @ self.beta.T).T


class LateHelp(_Numbered):
    """Partners add capacity, but little while rare: ``K_i + sum_k b_ik x_k^3 / (T + x_k^2)``.

    At high densities this is Wolin and Lawlor's model with ``A = p = 1``, and has its matrix `C`.

    Parameters
    ----------
    K : array_like
        The carrying capacity when alone.
    b : array_like
        The capacity that species k adds for i. This is per head, when k is abundant.
    T : float
        How late the benefit sets in. A partner is half as useful per head at ``x^2 = T``.
    """

    K: Array = per_species()
    b: Array = per_link()
    T: float = scalar()

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        room = self.K + (own**3 / (self.T + own**2)) @ self.b.T
        return (self.r * (1 - own / room)).T

    @property
    def C(self) -> Array:
        """The matrix of eq. (3)."""
        return self.b - np.eye(self.n)


class HastyLateHelp(LateHelp):
    """`LateHelp` with each rate multiplied by ``1 + x_i^2``, which moves no nullcline.

    Births then rise with density, so a constant can be added to both births and deaths without
    changing the reproductive numbers. That makes assumption (NV) hold to the letter.
    """

    C = LateHelp.C  # it depends on the nullclines alone

    def growth(self, x: Any) -> Any:
        return (1 + np.asarray(x) ** 2) * super().growth(x)


class _Dispersing(_Numbered):
    """One species in patches. ``d[i, k]`` is the rate of moving from patch k to patch i.

    Immigrants arrive in empty patches too, so this is no Kolmogorov system: `growth` is the
    velocity divided by the density.

    Species
    -------
    xi
        The density in patch i.

    Parameters
    ----------
    r : array_like
        The local growth rate when rare.
    d : array_like
        The dispersal rate from patch k to i.
    """

    d: Array = per_link()

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        return (self._local(own) + (own @ self.d.T) / own - self.d.sum(axis=0)).T

    def _local(self, own: Any) -> Any:
        raise NotImplementedError

    @property
    def at_origin(self) -> Array:
        """The Jacobian matrix Dh(0)."""
        return np.diag(self.r - self.d.sum(axis=0)) + self.d


class Patches(_Dispersing):
    """Patches with local growth ``r_i - q_i x_i - c_i x_i / (1 + x_i)``, joined by dispersal `d`.

    A negative `c` is an Allee effect, and destroys sublinearity.

    Parameters
    ----------
    q : array_like
        The strength of logistic self-limitation.
    c : array_like
        The maximum of saturating self-limitation.
    """

    q: Array = per_species("non-negative")
    c: Array = per_species("any")

    def _local(self, own: Any) -> Any:
        return self.r - self.q * own - self.c * own / (1 + own)


class BudwormPatches(_Dispersing):
    """Patches with local growth ``r_i (1 - x_i / K_i) - x_i / (1 + x_i^2)``, and dispersal `d`.

    Predators can hold a patch low or be swamped, so it may have two stable states.

    Parameters
    ----------
    K : array_like
        The carrying capacity without predators.
    """

    K: Array = per_species()

    def _local(self, own: Any) -> Any:
        return self.r * (1 - own / self.K) - own / (1 + own**2)


class LifeCycle(_Numbered):
    """Stages in a ring: ``x_i' = r_i y / (1 + y / K_i) - m_i x_i``, with y the stage before.

    Species
    -------
    xi
        The density of stage i.

    Parameters
    ----------
    r : array_like
        The rate of recruitment into stage i.
    K : array_like
        Where recruitment into i is half-saturated.
    m : array_like
        The rate of loss from stage i.
    """

    K: Array = per_species()
    m: Array = per_species()

    def growth(self, x: Any) -> Any:
        own = np.asarray(x).T
        before = np.roll(own, 1, axis=-1)
        return (self.r * before / (1 + before / self.K) / own - self.m).T

    @property
    def at_origin(self) -> Array:
        """The Jacobian matrix Dh(0)."""
        return self.r[:, None] * np.roll(np.eye(self.n), 1, axis=0) - np.diag(self.m)
