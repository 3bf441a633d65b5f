"""Two mutualists that compete for the empty sites of one lattice."""

from typing import Any

from mutlib.model import Model
from mutlib.parameters import scalar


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
