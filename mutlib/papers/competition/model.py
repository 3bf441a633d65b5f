"""Two competitors, in the dimensionless form of the lecture notes."""

import math
from typing import Any, Self

import numpy as np

from mutlib import validation
from mutlib.model import Model
from mutlib.model.parameters import scalar
from mutlib.validation import Array

# By whether x and y can each invade the other.
_PORTRAITS = {(False, True): 1, (True, False): 2, (True, True): 3, (False, False): 4}


class Competition(Model):
    r"""Lotka–Volterra competition: eq. (1) of the lecture notes.

    .. math:: \dot x = x (1 - y - \alpha x), \qquad \dot y = y (\gamma - x - \beta y)

    Species
    -------
    x
        The density of the first species.
    y
        The density of the second species.

    Parameters
    ----------
    alpha : float
        The first species' self-limitation. It is relative to how much it limits the other.
    beta : float
        The second species' self-limitation. It is relative in the same way.
    gamma : float
        The second species' growth rate. That of the first is 1.
    """

    alpha: float = scalar()
    beta: float = scalar()
    gamma: float = scalar()

    @property
    def species(self) -> tuple[str, ...]:
        return "x", "y"

    def growth(self, x: Any) -> Any:
        x, y = x
        return [1 - y - self.alpha * x, self.gamma - x - self.beta * y]

    @classmethod
    def from_rates(cls, *, r1: float, r2: float, K1: float, K2: float, b: float, c: float) -> Self:
        """Return the scaled form of two logistic species that lose ``b N1 N2`` and ``c N1 N2``.

        Its densities are ``x = c N1 / r1`` and ``y = b N2 / r1``, and its time is ``r1 t``.

        Examples
        --------
        >>> Competition.from_rates(r1=1, r2=2, K1=50, K2=40, b=0.01, c=0.01)
        Competition(alpha=2, beta=5, gamma=2)
        """
        given = {"r1": r1, "r2": r2, "K1": K1, "K2": K2, "b": b, "c": c}
        r1, r2, K1, K2, b, c = (validation.number(name, value) for name, value in given.items())
        return cls(alpha=r1 / c / K1, beta=r2 / b / K2, gamma=r2 / r1)

    @property
    def invasion_rates(self) -> Array:
        """The growth rates of x and of y, each when rare and with the other at its capacity."""
        return np.array([1 - self.gamma / self.beta, self.gamma - 1 / self.alpha])

    @property
    def portrait_number(self) -> int | None:
        """The number of the phase portrait in the notes, or None on a border between two.

        In 1, y wins; in 2, x wins; in 3 they coexist; in 4 the start decides.

        Examples
        --------
        >>> Competition(alpha=2, beta=2, gamma=1).portrait_number
        3
        """
        ratios = self.beta / self.gamma, self.alpha * self.gamma
        if any(math.isclose(ratio, 1, rel_tol=1e-12) for ratio in ratios):
            return None
        x_invades, y_invades = self.invasion_rates > 0
        return _PORTRAITS[x_invades, y_invades]

    def coexistence(self) -> Array | None:
        """Return the isolated equilibrium with both species, stable or not, or None."""
        if self.portrait_number not in (3, 4):
            return None
        margins = np.array([self.beta - self.gamma, self.alpha * self.gamma - 1])
        return margins / (self.alpha * self.beta - 1)
