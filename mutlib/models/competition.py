"""Two competitors, in the dimensionless form of the lecture notes."""

from typing import Any

from mutlib.model import Model
from mutlib.parameters import scalar


class Competition(Model):
    r"""Lotka–Volterra competition: eq. (1) of the lecture notes.

    .. math:: \dot x = x (1 - y - \alpha x), \qquad \dot y = y (\gamma - x - \beta y)

    Parameters
    ----------
    alpha, beta : float
        How much each species limits itself, relative to how much it limits the other.
    gamma : float
        The second species' growth rate, relative to that of the first.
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
