"""Arb's balls: formulas evaluated on them, and the way back to floats."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import flint
import sympy
from flint import arb, arb_mat, arb_series

from mutlib.model.constants import Constant, Rounded


class NoEnclosureError(ArithmeticError):
    """A formula is not shown to have a real value all over a box."""


class UnknownFunctionError(NoEnclosureError):
    """A formula holds something that is not evaluated on balls."""


class Formulas:
    """Formulas as one function of their `variables`, which may be balls or power series of balls.

    Each result encloses the true one for all values in the balls. The call raises
    `NoEnclosureError` unless every part of every formula is defined for all of those values.
    """

    def __init__(
        self,
        formulas: Iterable[sympy.Expr],
        variables: Sequence[sympy.Symbol],
        constants: Mapping[sympy.Symbol, arb],
    ) -> None:
        self._values: list[Any] = [None] * len(variables) + list(constants.values())
        self._places = {symbol: i for i, symbol in enumerate([*variables, *constants])}
        self._operations: list[tuple[int, Callable[..., Any], tuple[int, ...]]] = []
        self._results = [self._place(formula) for formula in formulas]

    def __call__(self, variables: Sequence[Any]) -> list[Any]:
        values = [*variables, *self._values[len(variables) :]]
        for place, function, arguments in self._operations:
            values[place] = function(*[values[i] for i in arguments])
        return [values[i] for i in self._results]

    def _place(self, part: sympy.Expr) -> int:
        if part not in self._places:
            self._places[part] = self._translate(part)
        return self._places[part]

    def _translate(self, part: sympy.Expr) -> int:
        if part.is_Rational:
            return self._apply(partial(arb, flint.fmpq(part.p, part.q)))
        if isinstance(part, Constant) and not isinstance(part, Rounded):
            return self._place(part.exact)
        if part.is_Add or part.is_Mul:
            # Constants come first, so that they are combined once and for all.
            total, *rest = sorted(map(self._place, part.args), key=self._varies)
            for place in rest:
                total = self._apply(operator.add if part.is_Add else operator.mul, total, place)
            return total
        if part.is_Pow and part.exp.is_Integer:
            return self._apply(partial(_whole_power, int(part.exp)), self._place(part.base))
        if part.func not in _FUNCTIONS:
            raise UnknownFunctionError(f"there is no interval arithmetic for {part.func.__name__}")
        return self._apply(_FUNCTIONS[part.func], *map(self._place, part.args))

    def _varies(self, place: int) -> bool:
        return self._values[place] is None

    def _apply(self, function: Callable[..., Any], *arguments: int) -> int:
        if any(map(self._varies, arguments)):
            self._operations.append((len(self._values), function, arguments))
            self._values.append(None)
        else:
            self._values.append(function(*[self._values[i] for i in arguments]))
        return len(self._values) - 1


def enclose(number: sympy.Expr) -> arb:
    """Return a ball around an exact number."""
    return Formulas([number], [], {})([])[0]


# Domains are checked before each operation. Arb's NaN would not do: a zero series swallows it.
def _leading(value: Any) -> arb:
    return value[0] if isinstance(value, arb_series) else value


def _side(value: Any, role: str = "the argument of an absolute value") -> arb:
    ball = _leading(value)
    if not (ball > 0 or ball < 0):  # each is true only of the whole ball
        raise NoEnclosureError(f"{role} may be zero")
    return arb(1 if ball > 0 else -1)


def _inverse(value: Any) -> Any:
    _side(value, "a divisor")
    return 1 / value


def _whole_power(exponent: int, base: Any) -> Any:
    if exponent < 0:
        return _whole_power(-exponent, _inverse(base))
    if exponent < 2:
        return base if exponent else arb(1)
    half = _whole_power(exponent // 2, base)
    return half * half * base if exponent % 2 else half * half


def _log(value: Any) -> Any:
    if not _leading(value) > 0:
        raise NoEnclosureError("the argument of a logarithm, root or power may not be positive")
    return value.log()


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(base, arb) and base.is_zero() and _leading(exponent) > 0:
        return base
    return (exponent * _log(base)).exp()


_FUNCTIONS: dict[type, Callable[..., Any]] = {
    type(sympy.pi): arb.pi,
    type(sympy.E): arb.const_e,
    sympy.Pow: _power,
    sympy.log: _log,
    sympy.exp: lambda z: z.exp(),
    sympy.sin: lambda z: z.sin(),
    sympy.cos: lambda z: z.cos(),
    sympy.tan: lambda z: z.sin() * _inverse(z.cos()),
    sympy.sinh: lambda z: (z.exp() - (-z).exp()) / 2,
    sympy.cosh: lambda z: (z.exp() + (-z).exp()) / 2,
    sympy.tanh: lambda z: 1 - 2 * _inverse((2 * z).exp() + 1),
    sympy.Abs: lambda z: z * _side(z),  # SymPy's name for the root of a square
    sympy.sign: _side,
}


def outwards(ball: arb) -> tuple[float, float]:
    """Return a float below a ball and one above it."""
    if not ball.is_finite():
        return -math.inf, math.inf
    low, high = float(ball.lower()), float(ball.upper())
    return math.nextafter(low, -math.inf), math.nextafter(high, math.inf)


def size(balls: Iterable[arb]) -> float:
    """Return an upper bound on the absolute values in some balls."""
    return max(abs(end) for ball in balls for end in outwards(ball))


def column(entries: Iterable[Any]) -> arb_mat:
    """Return balls or floats as a matrix of one column."""
    return arb_mat([[entry] for entry in entries])


def identity(n: int) -> arb_mat:
    """Return the identity matrix."""
    return arb_mat(n, n, [int(i == j) for i in range(n) for j in range(n)])
