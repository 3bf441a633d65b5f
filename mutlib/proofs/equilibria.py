"""The proof that an equilibrium lies beside a given state."""

import numpy as np
from flint import arb

from mutlib.errors import ConvergenceError
from mutlib.proofs.balls import size
from mutlib.proofs.field import Field
from mutlib.proofs.krawczyk import krawczyk
from mutlib.validation import Array

#: How far the logarithm of a density may be from the one given.
CLOSE = 1e-8


def prove_equilibrium(field: Field, x: Array) -> list[arb]:
    """Enclose the log-densities of an equilibrium within `CLOSE` of the positive densities `x`."""
    if not field.n:
        return field.velocity([])  # the origin is at rest if the rates have values there
    given = [arb(density).log() for density in x.tolist()]
    centre = [u.mid() for u in given]
    for radius in (1e-10, 1e-10, 1e-12, 1e-14, 1e-18):
        box = [u + arb(0, radius) for u in centre]
        field.velocity(box)
        zero = krawczyk(field.velocity(centre), field.jacobian(box), radius)
        found = [u + offset for u, offset in zip(centre, zero.offsets, strict=True)]
        if zero.proved and size(u - v for u, v in zip(found, given, strict=True)) < CLOSE:
            return found
        if not np.abs(zero.correction).max() < CLOSE:
            break
        centre = [u.mid() for u in found]
    raise ConvergenceError(
        f"not proved: no simple equilibrium lies within a relative {CLOSE:g} of this state, where "
        f"the growth rates are up to {size(field.velocity(given)):.1g}. It may belong to other "
        "parameter values, or be degenerate, as at a fold or on a continuum"
    )
