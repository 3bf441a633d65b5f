"""Finding a model's equations by running its `growth` on symbols."""

import operator
from collections.abc import Callable, Hashable
from typing import Any, Protocol

import numpy as np
import sympy

from mutlib.model import factoring
from mutlib.model.equations import Equations, fraction
from mutlib.names import ByName


class Traceable(Protocol):
    """What tracing needs of a model."""

    @property
    def species(self) -> tuple[str, ...]: ...
    def active_parameters(self) -> dict[str, float]: ...
    def structure(self) -> Hashable: ...
    def with_values(self, convert: Callable[[str, float], Any]) -> Any: ...


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    return base ** _tame(exponent)


def _tame(exponent: sympy.Expr) -> sympy.Expr:
    """SymPy can take very long over an exact root of high order, so such a power is a float."""
    return sympy.Float(exponent, 17) if exponent.is_Rational and exponent.q > 12 else exponent


_traces: dict[Hashable, Equations] = {}


def trace(model: Traceable, *, exact: bool = False) -> Equations:
    """Return the equations of a model, with symbols for parameters or their `exact` values."""
    values = model.active_parameters()
    key = model.structure(), tuple(value < 0 for value in values.values())
    if key not in _traces:
        _traces[key] = _run_on_symbols(model, values)
    general = _traces[key]
    if not exact:
        return general
    fractions = {general.parameters[name]: fraction(value) for name, value in values.items()}
    for power in general.growth.atoms(sympy.Pow):
        fractions |= {s: _tame(fractions[s]) for s in power.exp.free_symbols if s in fractions}
    return Equations(general.x, {}, general.growth.xreplace(fractions))


def _run_on_symbols(model: Traceable, values: dict[str, float]) -> Equations:
    x = tuple(sympy.Symbol(name, positive=True) for name in model.species)
    parameters = {
        name: sympy.Symbol(name, real=True) if value < 0 else sympy.Symbol(name, positive=True)
        for name, value in values.items()
    }
    twin = model.with_values(lambda name, _: _Traced(parameters[name]))
    rates = twin.growth(np.array([_Traced(symbol) for symbol in x]))
    # A rate that divides by its own density is recast, so that it is right near 0.
    written = list(map(fraction, rates))
    pairs = zip(written, x, strict=True)
    growth = [factoring.joined(*factoring.split_rate(rate, own, x), own) for rate, own in pairs]
    return Equations(x, ByName(parameters), sympy.ImmutableMatrix(growth))


def _binary(operation: Callable[[Any, Any], Any]) -> tuple[Callable[..., Any], ...]:
    def forward(self: "_Traced", other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return _Traced(operation(self.expression, fraction(other)))

    def reflected(self: "_Traced", other: Any) -> Any:
        return _Traced(operation(fraction(other), self.expression))

    return forward, reflected


class _Traced:
    """A SymPy expression that NumPy's functions accept, so `growth` can simply call `np.exp`."""

    _FUNCTIONS = frozenset({"exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh"})

    def __init__(self, expression: sympy.Expr) -> None:
        self.expression = expression

    def _sympy_(self) -> sympy.Expr:
        return self.expression

    __add__, __radd__ = _binary(operator.add)
    __sub__, __rsub__ = _binary(operator.sub)
    __mul__, __rmul__ = _binary(operator.mul)
    __truediv__, __rtruediv__ = _binary(operator.truediv)
    __pow__, __rpow__ = _binary(_power)

    def __neg__(self) -> "_Traced":
        return _Traced(-self.expression)

    def __getattr__(self, name: str) -> Callable[[], "_Traced"]:
        # NumPy applies a function to an object by calling the method of the same name.
        if name not in self._FUNCTIONS:
            raise AttributeError(name)
        return lambda: _Traced(getattr(sympy, name)(self.expression))
