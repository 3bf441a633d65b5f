"""Krawczyk's test, that a system of equations has exactly one zero in a box."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from mutlib.proofs.balls import column, identity
from mutlib.validation import Array


class Zero(NamedTuple):
    """Any zero in the box lies at `offsets` from its centre. If `proved`, there is just one."""

    proved: bool
    offsets: list[arb]

    @property
    def correction(self) -> Array:
        """Newton's step from the centre."""
        return np.array([float(offset) for offset in self.offsets])


def krawczyk(residual: Sequence[arb], jacobian: arb_mat, radius: float) -> Zero:
    """Test a cube, given the equations' values at its centre and their Jacobian all over it."""
    n = len(residual)
    try:  # any matrix will do, so this one needs no enclosure
        rough = np.linalg.inv(np.array([float(e) for e in jacobian.entries()]).reshape(n, n))
    except np.linalg.LinAlgError:
        return Zero(False, [arb.nan()] * n)
    inverse, cube = arb_mat(rough.tolist()), column([arb(0, radius)] * n)
    offsets = ((identity(n) - inverse * jacobian) * cube - inverse * column(residual)).entries()
    return Zero(all(abs(offset) < radius for offset in offsets), offsets)
