"""Plants, their pollinators, and robbers that take nectar and give nothing back."""

from typing import Any

from mutlib.model import Model
from mutlib.parameters import scalar


class PlantPollinatorRobber(Model):
    r"""Plants x1, pollinators x2 and nectar robbers x3: eq. (2.3) of Wang (2012).

    .. math::

        \dot x_1 &= x_1 \Big(r_1 - d_1 x_1 + \frac{a_{12} x_2}{1 + \alpha x_1 + \beta x_2}
                    - \frac{a_{13} x_3}{c + x_1}\Big) \\
        \dot x_2 &= x_2 \Big(-r_2 + \frac{a_{21} x_1}{1 + \alpha x_1 + \beta x_2}\Big) \\
        \dot x_3 &= x_3 \Big(-r_3 + \frac{a_{31} x_1}{c + x_1}\Big)

    ``restrict("x1", "x2")`` gives eq. (2.1), and ``restrict("x1", "x3")`` eq. (2.2).

    Parameters
    ----------
    r1, d1 : float
        The plants' growth rate and self-limitation.
    r2, r3 : float
        Death rates of pollinators and robbers.
    a12, a21 : float
        What plants and pollinators gain from a visit.
    a13, a31 : float
        What plants lose, and robbers gain, by robbing.
    alpha, beta : float
        Saturation of visits with plants, and competition among pollinators.
    c : float
        The density of plants at which robbing is half saturated.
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
