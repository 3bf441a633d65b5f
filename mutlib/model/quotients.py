"""Quotients such as (exp(z) - 1)/z, computed so that they are right down to z = 0."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import sympy

_Z = sympy.Symbol("z")
#: The numerators. Each is z, to first order.
TOPS = {
    "exp": sympy.exp(_Z) - 1,
    "log": sympy.log(1 + _Z),
    **{name: getattr(sympy, name)(_Z) for name in ("sin", "tan", "sinh", "tanh")},
}
_RADIUS, _TERMS = 0.05, 14  # within it, the series is exact to rounding error


class quotient(sympy.Function):
    """``quotient(kind, order, z)``: a derivative of top(z)/z, with `TOPS` numbered by kind."""

    @classmethod
    def of(cls, name: str, z: sympy.Expr) -> sympy.Expr:
        return cls(list(TOPS).index(name), 0, z)

    @classmethod
    def eval(cls, kind: Any, order: Any, z: Any) -> sympy.Expr | None:
        return _forms(kind, order)[0].subs(_Z, 0) if z == 0 else None

    def fdiff(self, argindex: int = 3) -> sympy.Expr:
        kind, order, z = self.args
        return quotient(kind, order + 1, z)

    def plainly(self) -> sympy.Expr:
        """Return it as it is written, which loses digits near 0."""
        return _forms(*self.args[:2])[1].xreplace({_Z: self.args[2]})

    def piecewise(self) -> sympy.Expr:
        """Return it in a form that SymPy can print as code."""
        z = self.args[2]
        series = _forms(*self.args[:2])[0].xreplace({_Z: z})
        is_near = sympy.Lt(z * z, _RADIUS**2, evaluate=False)
        return sympy.Piecewise((series, is_near), (self.plainly(), True), evaluate=False)

    def _eval_evalf(self, prec: int) -> sympy.Expr:
        return self.plainly()._eval_evalf(prec)


@cache
def _forms(kind: Any, order: Any) -> tuple[sympy.Expr, sympy.Expr]:
    direct = list(TOPS.values())[kind] / _Z
    series = direct.series(_Z, 0, _TERMS).removeO()
    return sympy.horner(series.diff(_Z, order)), direct.diff(_Z, order)


@cache
def _functions(kind: int, order: int) -> list[Callable[[Any], Any]]:
    return [sympy.lambdify(_Z, form, "numpy") for form in _forms(kind, order)]


def evaluate(kind: int, order: int, z: Any) -> Any:
    """Return the value of a `quotient`."""
    if hasattr(z, "expression"):  # a model is being traced
        return type(z)(quotient(kind, order, z.expression))
    series, direct = _functions(kind, order)
    if np.ndim(z) == 0:
        return series(z) if abs(z) < _RADIUS else direct(z)
    is_near = np.abs(z) < _RADIUS
    return np.where(is_near, series(np.where(is_near, z, 0)), direct(np.where(is_near, 1, z)))


def _size(z: Any) -> Any:
    """Return |z| for a real z. Unlike `abs`, this keeps the slope that a complex step carries."""
    return z * np.sign(np.real(z))


#: What `sympy.lambdify` needs for formulas that hold a `quotient`, or the root of a square.
NUMPY = [{"quotient": evaluate, "abs": _size, "Abs": _size}, "numpy"]


def plainly(formula: Any) -> Any:
    """Return a formula with each `quotient` written out, for a reader or for exact arithmetic."""
    return formula.replace(lambda part: isinstance(part, quotient), quotient.plainly)
