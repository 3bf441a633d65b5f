"""A model's equations in SymPy, and the code that is printed from them."""

import itertools
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import sympy

from mutlib.model import log_form
from mutlib.model.latex import latex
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

    @lru_cache(maxsize=256)  # noqa: B019 (traces are kept in any case)
    def is_singular(self, zero: tuple[bool, ...]) -> bool:
        """Return whether the rates need `log_form`, given which parameters may be `zero`."""
        zeros = itertools.compress(self.parameters.values(), zero)
        return log_form.is_singular(self.growth, [*self.x, *zeros])

    def program(self, *, slopes: bool = False, logs: bool = False) -> Program:
        """Return the growth rates, or row by row their `slopes` by the log-densities.

        With `logs`, the inputs are log-densities.
        """
        return self._program(lambda own: own.slopes if slopes else list(own.growth), logs)

    @lru_cache(maxsize=64)  # noqa: B019 (traces are kept in any case)
    def linearisation(self, logs: bool, by: tuple[str, ...] = ()) -> Callable[[Any, Any], Any]:
        """Return a NumPy function of the densities, or their `logs`, and the parameters.

        It gives the rates, then their slopes, then their derivatives `by` each parameter named.
        """

        def formulas(own: Equations) -> list[sympy.Expr]:
            pushes = (rate.diff(own.parameters[name]) for name in by for rate in own.growth)
            return [*own.growth, *own.slopes, *pushes]

        x, parameters, steps, results = self._program(formulas, logs)
        return sympy.lambdify([x, parameters], results, "numpy", cse=lambda _: (steps, results))

    def _program(self, formulas: Callable[["Equations"], list[sympy.Expr]], logs: bool) -> Program:
        x = sympy.symbols(f"x:{len(self.x)}", positive=True)
        p = sympy.symbols(f"p:{len(self.parameters)}", real=True)
        names = zip((*self.x, *self.parameters.values()), (*x, *p), strict=True)
        parameters = dict(zip(self.parameters, p, strict=True))
        results = formulas(Equations(x, parameters, self.growth.xreplace(dict(names))))
        if logs:
            u = sympy.symbols(f"u:{len(x)}", real=True)
            x, results = u, [log_form.in_logs(f, dict(zip(x, u, strict=True))) for f in results]
        return Program(x, p, *sympy.cse(results, sympy.numbered_symbols("c")))

    def __repr__(self) -> str:
        return "\n".join(f"{x}' = {x}*({g})" for x, g in zip(self.x, self.growth, strict=True))

    def _repr_latex_(self) -> str:
        lines = [
            rf"\frac{{d{latex(x)}}}{{dt}} &= {latex(x)} \left({latex(g, self.x)}\right)"
            for x, g in zip(self.x, self.growth, strict=True)
        ]
        return r"$$\begin{aligned}" + r" \\[0.5em] ".join(lines) + r"\end{aligned}$$"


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
