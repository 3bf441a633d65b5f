"""A complex number that carries a slope through `abs`, `max` and `if`, as NumPy's own do not.

The complex step needs an analytic function: ``abs`` of a complex number loses the slope.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

#: Those that NumPy applies to an object by calling its method of the same name.
_ANALYTIC = frozenset(
    {"exp", "exp2", "expm1", "log", "log2", "log10", "sqrt", "sin", "cos", "tan"}
    | {"sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "arcsinh"}
)


def _arithmetic(operation: Callable[[Any, Any], Any]) -> tuple[Callable[..., Any], ...]:
    def forward(self: "Stepped", other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return Stepped(operation(self.value, value_of(other)), self.kinks)

    def reflected(self: "Stepped", other: Any) -> Any:
        return Stepped(operation(other, self.value), self.kinks)

    return forward, reflected


def _comparison(operation: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def compare(self: "Stepped", other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        self.kinks.add(operation.__name__)
        return bool(operation(self.value.real, value_of(other).real))

    return compare


class Stepped:
    """A value plus i times a tiny slope. It notes in the shared set `kinks` each that it meets."""

    def __init__(self, value: Any, kinks: set[str]) -> None:
        self.value, self.kinks = value, kinks

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __pow__, __rpow__ = _arithmetic(operator.pow)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __bool__(self) -> bool:
        return self != 0

    def __pos__(self) -> "Stepped":
        return self

    def __neg__(self) -> "Stepped":
        return Stepped(-self.value, self.kinks)

    def __abs__(self) -> "Stepped":
        return -self if self < 0 else self

    fabs = __abs__

    def __getattr__(self, name: str) -> Callable[[], "Stepped"]:
        if name not in _ANALYTIC:
            raise AttributeError(name)
        return lambda: Stepped(getattr(np, name)(self.value), self.kinks)


def value_of(number: Any) -> Any:
    """Return the plain number in a `Stepped`, or in the array of no axes that `np.where` gives."""
    if isinstance(number, np.ndarray):
        number = number.item()
    return number.value if isinstance(number, Stepped) else number


def stepped(x: Any, kinks: set[str]) -> Any:
    """Return one state as an array of `Stepped`."""
    return np.array([Stepped(np.complex128(density), kinks) for density in x])
