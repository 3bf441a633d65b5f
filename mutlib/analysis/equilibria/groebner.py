"""Gröbner bases within a budget, by FLINT. SymPy's own cannot be stopped, and may take hours."""

import math
from dataclasses import dataclass
from typing import Any

from flint import fmpz_mpoly, fmpz_mpoly_ctx, fmpz_mpoly_vec

_LIMITS = (100, 1000, 10_000)  # polynomials in a basis, terms in each, bits in a coefficient

# A rough model of the cost. It decides only when exact algebra gives way to a search.
#: Arithmetic on integers longer than this grows with this power of their length.
_SHORT_BITS, _BITS_POWER = 500, 1.5
#: A call of FLINT costs so many operations, and so many steps of each kind make one more.
_PER_CALL, _DIVISION_STEPS, _BASIS_STEPS = 5, 1000, 10


class TooHard(Exception):
    """The budget is spent."""


@dataclass
class Budget:
    """An amount of arithmetic. Unlike a time, it is the same on any machine."""

    left: float = math.inf

    def spend(self, operations: float, bits: int = 0) -> None:
        """Pay for some operations on integers of the given length, or raise `TooHard`."""
        self.left -= operations * (1 + (bits / _SHORT_BITS) ** _BITS_POWER)
        if self.left < 0:
            raise TooHard


def remainder(polynomial: Any, basis: Any, budget: Budget) -> fmpz_mpoly:
    """Return what is left of a polynomial after division by a basis, up to a constant factor."""
    rest = polynomial.reduction_primitive_part(basis)
    operations = _PER_CALL + len(rest) ** 2 * len(basis) / _DIVISION_STEPS
    budget.spend(operations, rest.leading_coefficient().bit_length())
    return rest


def groebner(polynomials: list[fmpz_mpoly], ring: fmpz_mpoly_ctx, budget: Budget) -> fmpz_mpoly_vec:
    """Return a reduced Gröbner basis. One that outgrows the limits spends the whole budget."""
    system: Any = fmpz_mpoly_vec(polynomials, ring)  # python-flint's type hints are incomplete
    if budget.left == math.inf:
        return system.buchberger_naive().autoreduction()
    basis, finished = system.buchberger_naive(limits=_LIMITS)
    # FLINT does not count its work, so that is judged by the size of the result.
    bits = max((p.leading_coefficient().bit_length() for p in basis), default=0)
    budget.spend(len(basis) * sum(map(len, basis)) / _BASIS_STEPS if finished else math.inf, bits)
    return basis.autoreduction()
