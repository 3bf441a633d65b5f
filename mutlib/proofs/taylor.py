"""One Taylor step for all the orbits that start in a box, with its remainder bounded."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_mat, arb_poly

from mutlib.errors import ConvergenceError
from mutlib.proofs.balls import NoEnclosureError, size
from mutlib.proofs.field import Field

ORDER = 16
MOST_STEPS = 10_000


class Step(NamedTuple):
    """Polynomials in time, with the remainder as their last term. They hold from 0 to `length`."""

    length: float
    centre: list[arb_poly]  #: the orbit of the centre
    box: list[arb_poly]  #: every orbit from the box
    variations: list[arb_mat]  #: the derivative of those orbits by their start

    def advance(self, time: arb) -> tuple[list[arb], arb_mat]:
        """Return the image of the centre, and the derivative of the flow all over the box."""
        assert time >= 0 and time <= self.length
        jacobian = self.variations[-1]
        for term in reversed(self.variations[:-1]):
            jacobian = jacobian * time + term
        return [polynomial(time) for polynomial in self.centre], jacobian


def take_step(
    field: Field, centre: Sequence[arb], offsets: Sequence[arb], longest: float, tolerance: float
) -> Step:
    """Return a step from the box `centre` + `offsets`, with a remainder below `tolerance`."""
    box = [(c + offset).union(c) for c, offset in zip(centre, offsets, strict=True)]
    thin, thick = field.series(centre, ORDER - 1), field.series(box, ORDER - 1)
    last = max(size(own[-1] for own in thin), 1e-300)
    length = min(longest, 0.7 * (tolerance / last) ** (1 / (ORDER - 1)))
    reason = "the rates change too fast"
    for _ in range(40):
        try:
            around, excess = _remainder(field, thick, length, tolerance)
            if excess < 1:
                break
        except NoEnclosureError as error:
            reason, excess = str(error), math.inf
        length *= max(0.4, 0.9 * excess ** (-1 / (1.5 * ORDER)))
    else:
        raise ConvergenceError(f"not proved: no step along the orbit can be enclosed, as {reason}")
    # By Grönwall's inequality, this bounds each entry of the derivative during the step.
    slopes = field.jacobian([own[0] for own in around]).tolist()
    growth = (arb(size(sum(map(abs, row)) for row in slopes)) * length).exp()
    during = arb_mat(field.n, field.n, [growth * arb(0, 1)] * field.n**2)
    remainder = field.variations(around, ORDER)[-1] * during
    return Step(
        length,
        [arb_poly([*own, far[-1]]) for own, far in zip(thin, around, strict=True)],
        [arb_poly([*own, far[-1]]) for own, far in zip(thick, around, strict=True)],
        [*field.variations(thick, ORDER - 1), remainder],
    )


def _remainder(
    field: Field, series: list[list[arb]], length: float, tolerance: float
) -> tuple[list[list[arb]], float]:
    """Return the series from a box around a step, and its last term as a share of `tolerance`.

    The box has a margin of `tolerance` around the polynomial. While an orbit is in the box, that
    term bounds Lagrange's remainder. So if the share is below 1, no orbit can reach the edge.
    """
    half = arb(length) / 2
    box = [spread(arb_poly(own), half, half) + arb(0, tolerance) for own in series]
    field.velocity(box)
    around = field.series(box, ORDER)
    return around, size(own[-1] * arb(length) ** ORDER / tolerance for own in around)


def spread(polynomial: arb_poly, middle: arb, radius: arb) -> arb:
    """Enclose a polynomial's values within `radius` of `middle`."""
    return polynomial(arb_poly([middle, 1]))(radius * arb(0, 1))
