"""A model's motion in log-densities on one face, in ball arithmetic."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import sympy
from flint import arb, arb_mat, arb_series

from mutlib.errors import ConvergenceError, NoFormulasError
from mutlib.model import Model
from mutlib.model.constants import Rounded, as_given, why_rounded
from mutlib.model.quotients import plainly
from mutlib.proofs.balls import Formulas, enclose, identity, outwards

#: A float that a class computes stands for all values within this share of it. That covers a few
#: roundings, but not a difference in which digits cancel, so the user is warned.
_ROUNDING = 1e-14


class Field:
    """The equations u' = g(exp u) of the species that are `present`. The others are exactly 0."""

    def __init__(self, model: Model, present: Sequence[int]) -> None:
        try:
            equations = model.equations()
        except NoFormulasError as error:
            raise ConvergenceError(f"not proved: {error}") from None
        for i in set(range(model.n)) - set(present):
            if equations.fed[i]:
                raise ConvergenceError(
                    f"not proved: {model.species[i]} is absent, and it is fed or drained by others"
                )
        self.present, self.n, self._count = list(present), len(present), model.n
        values = {s: as_given(model.parameters[name]) for name, s in equations.parameters.items()}
        constants = {symbol: enclose(value) for symbol, value in values.items()}
        # A whole power has a value whatever the sign of its base.
        in_powers = {s for p in equations.growth.atoms(sympy.Pow) for s in p.exp.free_symbols}
        changes = {s: value for s, value in values.items() if s in in_powers and value.is_Integer}
        if rounded := equations.growth.atoms(Rounded):
            claim = f"the proof holds only for values within a relative {_ROUNDING:g} of a float"
            warnings.warn(f"{claim}: {why_rounded(rounded)}", stacklevel=2)
        for number in rounded:
            changes[number] = symbol = sympy.Dummy(real=True)
            constants[symbol] = enclose(number.exact) * arb(1, _ROUNDING)
        growth = plainly(equations.growth).xreplace(changes)
        x = [equations.x[i] for i in present]
        constants |= {absent: arb(0) for absent in equations.x if absent not in x}
        slopes = [growth[i].diff(density) * density for i in present for density in x]
        self._all_rates = Formulas(growth, x, constants)
        self._rates = Formulas([growth[i] for i in present], x, constants)
        self._slopes = Formulas(slopes, x, constants)

    def velocity(self, u: Sequence[arb]) -> list[arb]:
        """Return u'. Absent species must have rates too, or they are not shown to stay absent."""
        rates = self._all_rates([entry.exp() for entry in u])
        return [rates[i] for i in self.present]

    def jacobian(self, u: Sequence[arb]) -> arb_mat:
        """Return the derivative of `velocity`."""
        return arb_mat(self.n, self.n, self._slopes([entry.exp() for entry in u]))

    def series(self, u: Sequence[arb], order: int) -> list[list[arb]]:
        """Return each species' Taylor coefficients 0 to `order`, on the orbits through u."""
        terms = [[entry] for entry in u]
        for k in range(1, order + 1):
            rates = self._rates([arb_series(own, prec=k).exp() for own in terms])
            for own, rate in zip(terms, rates, strict=True):
                own.append(_coefficient(rate, k - 1) / k)
        return terms

    def variations(self, series: list[list[arb]], order: int) -> list[arb_mat]:
        """Return the derivatives of the coefficients 0 to `order` of a `series` by its start."""
        slopes = self._slopes([arb_series(own[:order], prec=order).exp() for own in series])
        a = [arb_mat(self.n, self.n, [_coefficient(s, k) for s in slopes]) for k in range(order)]
        v = [identity(self.n)]
        for k in range(order):  # V' = A V, term by term
            v.append(sum((a[j] * v[k - j] for j in range(k)), a[k]) / (k + 1))
        return v

    def densities(self, lows: Sequence[arb], highs: Sequence[arb]) -> list[tuple[float, float]]:
        """Return (low, high) for every species, given bounds on the logarithms of those present."""
        bounds = [(0.0, 0.0)] * self._count
        for i, low, high in zip(self.present, lows, highs, strict=True):
            bounds[i] = max(0.0, outwards(low.lower().exp())[0]), outwards(high.upper().exp())[1]
            if bounds[i][1] == math.inf:
                raise ConvergenceError("not proved: a density may be too large for a float")
        return bounds


def _coefficient(value: Any, k: int) -> arb:
    if isinstance(value, arb):
        return arb(0) if k else value
    assert k < value.prec  # FLINT would give 0 for a term that it has dropped
    return value[k]
