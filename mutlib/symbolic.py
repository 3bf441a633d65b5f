"""A model's equations in SymPy, found by running its `growth` on symbols."""

import itertools
import operator
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy

from mutlib import log_form
from mutlib.errors import InputError
from mutlib.model import MOST_TRACED_SPECIES, Model
from mutlib.names import ByName


class Program(NamedTuple):
    """Formulas ready to print as code. All names are numbered, so none is the user's text."""

    x: tuple[sympy.Symbol, ...]
    parameters: tuple[sympy.Symbol, ...]
    steps: list[tuple[sympy.Symbol, sympy.Expr]]  #: shared parts, to be computed first
    results: list[sympy.Expr]


@dataclass(frozen=True, repr=False, eq=False)
class Equations:
    """A traced model. All symbols are positive, unless the model's value is negative.

    Attributes
    ----------
    x : tuple of Symbol
        The densities.
    parameters : dict
        The symbol of each parameter, by name.
    growth : Matrix
        The per-capita rates g, as a column.
    """

    x: tuple[sympy.Symbol, ...]
    parameters: dict[str, sympy.Symbol]
    growth: sympy.ImmutableMatrix

    @property
    def rhs(self) -> sympy.Matrix:
        """The column of time derivatives."""
        return sympy.Matrix([x * g for x, g in zip(self.x, self.growth, strict=True)])

    @property
    def jacobian(self) -> sympy.Matrix:
        """The Jacobian matrix of `rhs`."""
        return self.rhs.jacobian(self.x)

    @property
    def slopes(self) -> list[sympy.Expr]:
        """The derivatives of `growth` by the log-densities, row by row."""
        return [sympy.diff(rate, density) * density for rate in self.growth for density in self.x]

    def symbols(self, names: str) -> tuple[sympy.Symbol, ...]:
        """Return the symbols of densities and parameters named in a string such as "N1 r2"."""
        known = ByName({x.name: x for x in self.x} | self.parameters)
        return tuple(known[name] for name in names.split())

    def derivative(self, function: sympy.Expr) -> sympy.Expr:
        """Return the time derivative of a function of the densities along orbits."""
        return sum(sympy.diff(function, x) * f for x, f in zip(self.x, self.rhs, strict=True))

    def divergence(self, weight: sympy.Expr = sympy.S.One) -> sympy.Expr:
        """Return the divergence of the vector field times a Dulac function."""
        terms = zip(self.x, self.rhs, strict=True)
        return sum(sympy.diff(weight * f, x) for x, f in terms)

    def is_singular(self, zero: tuple[bool, ...]) -> bool:
        """Return whether the rates need `log_form`, given which parameters may be `zero`."""
        return _is_singular(self, zero)

    def program(self, *, slopes: bool = False, rates: bool = False, logs: bool = False) -> Program:
        """Return the growth rates, or row by row their `slopes` by the log-densities.

        With `rates` too, the slopes follow the rates. With `logs`, the inputs are log-densities.
        """
        x = sympy.symbols(f"x:{len(self.x)}", positive=True)
        p = sympy.symbols(f"p:{len(self.parameters)}", real=True)
        names = zip((*self.x, *self.parameters.values()), (*x, *p), strict=True)
        numbered = Equations(x, {}, self.growth.xreplace(dict(names)))
        results = list(numbered.growth) if rates or not slopes else []
        results += numbered.slopes if slopes else []
        if logs:
            u = sympy.symbols(f"u:{len(x)}", real=True)
            x, results = u, [log_form.in_logs(f, dict(zip(x, u, strict=True))) for f in results]
        return Program(x, p, *sympy.cse(results, sympy.numbered_symbols("c")))

    def __repr__(self) -> str:
        return "\n".join(f"{x}' = {x}*({g})" for x, g in zip(self.x, self.growth, strict=True))

    def _repr_latex_(self) -> str:
        lines = [
            rf"\frac{{d{sympy.latex(x)}}}{{dt}} &= {sympy.latex(x)} \left({sympy.latex(g)}\right)"
            for x, g in zip(self.x, self.growth, strict=True)
        ]
        return r"$$\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}$$"


@lru_cache(maxsize=256)
def _is_singular(equations: Equations, zero: tuple[bool, ...]) -> bool:
    zeros = itertools.compress(equations.parameters.values(), zero)
    return log_form.is_singular(equations.growth, [*equations.x, *zeros])


def fraction(value: Any) -> sympy.Expr:
    """Return the fraction that a float was typed as: 0.1 gives 1/10, and 1/3 gives 1/3."""
    if not isinstance(value, float):
        return sympy.sympify(value, strict=True)
    simple = Fraction(value).limit_denominator(10_000)
    return sympy.Rational(simple if float(simple) == value else Fraction(repr(float(value))))


def degrees(expression: sympy.Expr, unknowns: Collection[sympy.Symbol]) -> tuple[int, int] | None:
    """Bound the degrees of a rational function's numerator and denominator, without expanding it.

    The result is None unless it is a ratio of polynomials with fractions for coefficients.
    """
    if expression.is_Rational or expression in unknowns:
        return int(expression in unknowns), 0
    if expression.is_Pow and expression.exp.is_Integer:
        base, power = degrees(expression.base, unknowns), int(expression.exp)
        return base and (abs(power) * base[power < 0], abs(power) * base[power > 0])
    if not (expression.is_Add or expression.is_Mul):
        return None
    parts = [part for term in expression.args if (part := degrees(term, unknowns))]
    if len(parts) < len(expression.args):
        return None
    bottom = sum(below for _, below in parts)
    if expression.is_Mul:
        return sum(above for above, _ in parts), bottom
    return bottom + max(above - below for above, below in parts), bottom


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    return base ** _tame(exponent)


def _tame(exponent: sympy.Expr) -> sympy.Expr:
    """SymPy can take very long over an exact root of high order, so such a power is a float."""
    return sympy.Float(exponent, 17) if exponent.is_Rational and exponent.q > 12 else exponent


_traces: dict[Hashable, Equations] = {}


def trace(model: Model, *, exact: bool = False) -> Equations:
    """Return the equations of a model, with symbols for parameters or their `exact` values."""
    if model.n > MOST_TRACED_SPECIES:
        raise InputError(
            f"model has {model.n} species; symbolic work is limited to {MOST_TRACED_SPECIES}"
        )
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


def _run_on_symbols(model: Model, values: dict[str, float]) -> Equations:
    x = tuple(sympy.Symbol(name, positive=True) for name in model.species)
    parameters = {
        name: sympy.Symbol(name, real=True) if value < 0 else sympy.Symbol(name, positive=True)
        for name, value in values.items()
    }
    twin = model.with_values(lambda name, _: _Traced(parameters[name]))
    rates = twin.growth(np.array([_Traced(symbol) for symbol in x]))
    return Equations(x, ByName(parameters), sympy.ImmutableMatrix(list(map(fraction, rates))))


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
