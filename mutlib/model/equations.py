"""A model's equations in SymPy, and the code that is printed from them."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy

from mutlib.model import factoring, log_form, quotients
from mutlib.model.constants import (
    as_exponent,
    as_given,
    in_decimals,
    without_long_integers,
    written_out,
)
from mutlib.model.constants import fraction as fraction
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

    @cached_property
    def _parts(self) -> list[tuple[sympy.Expr, sympy.Expr]]:
        pairs = zip(self.growth, self.x, strict=True)
        return [factoring.split_rate(rate, x, self.x) for rate, x in pairs]

    @property
    def own(self) -> list[sympy.Expr]:
        """The per-capita rates without `inflow`: each derivative is ``x * own + inflow``."""
        return [own for own, _ in self._parts]

    @property
    def inflow(self) -> list[sympy.Expr]:
        """What feeds or drains each species even while it is absent. Mostly it is 0."""
        return [inflow for _, inflow in self._parts]

    @cached_property
    def fed(self) -> np.ndarray:
        """Which species have an `inflow`, and so no face of their own."""
        return np.array([inflow != 0 for inflow in self.inflow])

    @cached_property
    def exhaustible(self) -> np.ndarray:
        """Which species may reach 0 in a finite time, for all that their formulas show."""
        return np.array(
            [
                not inflow.is_nonnegative or factoring.has_pole(own, x)
                for (own, inflow), x in zip(self._parts, self.x, strict=True)
            ]
        )

    def arrivals(self, present: Iterable[int], idle: Iterable[str] = ()) -> dict[int, sympy.Expr]:
        """Return the inflow of each absent species that has one, if `idle` parameters are 0."""
        absent = sorted(set(range(len(self.x))) - set(present))
        symbols = [*(self.x[i] for i in absent), *(self.parameters[name] for name in idle)]
        zeros = dict.fromkeys(symbols, sympy.S.Zero)
        found = {i: self._parts[i][1].xreplace(zeros) for i in absent}
        return {i: inflow for i, inflow in found.items() if inflow not in (0, sympy.nan)}

    @property
    def rhs(self) -> sympy.Matrix:
        """The column of time derivatives."""
        pairs = zip(self.x, self._parts, strict=True)
        return quotients.plainly(sympy.Matrix([x * own + inflow for x, (own, inflow) in pairs]))

    @property
    def jacobian(self) -> sympy.Matrix:
        """The Jacobian matrix of `rhs`."""
        return self.rhs.jacobian(self.x)

    @property
    def slopes(self) -> list[sympy.Expr]:
        """The derivatives of `growth` by the log-densities, row by row."""
        return [sympy.diff(rate, density) * density for rate in self.growth for density in self.x]

    def exactly_at(self, values: Mapping[str, float]) -> "Equations":
        """Return the equations with exact numbers for the parameters. Nothing is rounded."""
        return Equations(self.x, {}, written_out(self._filled(self.growth, values)))

    def in_fractions_at(self, values: Mapping[str, float]) -> "Equations":
        """Like `exactly_at`, but with sqrt(2) as a long fraction: for algebra, not for proofs."""
        return Equations(self.x, {}, in_decimals(self._filled(in_decimals(self.growth), values)))

    def _filled(self, growth: Any, values: Mapping[str, float]) -> Any:
        numbers = {self.parameters[name]: as_given(value) for name, value in values.items()}
        in_exponents = {s for power in growth.atoms(sympy.Pow) for s in power.exp.free_symbols}
        numbers |= {s: as_exponent(numbers[s]) for s in in_exponents & numbers.keys()}
        return growth.xreplace(numbers)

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

    def terms_program(self, slopes: bool = True) -> Program:
        """Return `own`, then `inflow`, then row by row its `slopes` by the densities."""
        feeding = [inflow.diff(x) for inflow in self.inflow for x in self.x] if slopes else []
        parts = (*self.own, *self.inflow, *feeding)
        formulas = [in_decimals(part).xreplace(self._numbered) for part in parts]
        symbols = tuple(self._numbered.values())
        shared = sympy.cse(formulas, sympy.numbered_symbols("c"))
        return Program(symbols[: len(self.x)], symbols[len(self.x) :], *shared)

    @cached_property
    def parts_function(self) -> Callable[[Any, Any], Any]:
        """A NumPy function of the densities and the parameters, for `own` and then `inflow`."""
        return _lambdified(self.terms_program(slopes=False))

    @cached_property
    def _terms(self) -> Callable[[Any, Any], Any]:
        return _lambdified(self.terms_program())

    @np.errstate(all="ignore")
    def terms(self, x: Any, values: Any) -> tuple[Any, Any, Any]:
        """Return the three parts of `terms_program` at densities (n, ...), as arrays."""
        n = len(self.x)
        flat = np.array(np.broadcast_arrays(x[0], *self._terms(x, values))[1:])
        return flat[:n], flat[n : 2 * n], flat[2 * n :].reshape(n, *flat[:n].shape)

    @np.errstate(all="ignore")
    def velocity(self, x: Any, values: Any) -> Any:
        """Return the time derivatives at densities (n, ...), zeros included."""
        parts = np.array(np.broadcast_arrays(x[0], *self.parts_function(x, values))[1:])
        own, inflow = np.split(parts, 2)
        return np.where(x == 0, np.where(np.isnan(inflow), 0, inflow), inflow + x * own)

    @lru_cache(maxsize=64)  # noqa: B019 (traces are kept in any case)
    def linearisation(self, logs: bool, by: tuple[str, ...] = ()) -> Callable[[Any, Any], Any]:
        """Return a NumPy function of the densities, or their `logs`, and the parameters.

        It gives the rates, then their slopes, then their derivatives `by` each parameter named.
        """

        def formulas(own: Equations) -> list[sympy.Expr]:
            pushes = (rate.diff(own.parameters[name]) for name in by for rate in own.growth)
            return [*own.growth, *own.slopes, *pushes]

        return _lambdified(self._program(formulas, logs))

    @cached_property
    def _numbered(self) -> dict[sympy.Symbol, sympy.Symbol]:
        x = sympy.symbols(f"x:{len(self.x)}", positive=True)
        p = sympy.symbols(f"p:{len(self.parameters)}", real=True)
        return dict(zip((*self.x, *self.parameters.values()), (*x, *p), strict=True))

    def _program(self, formulas: Callable[["Equations"], list[sympy.Expr]], logs: bool) -> Program:
        symbols, growth = tuple(self._numbered.values()), self.growth
        x, p = symbols[: len(self.x)], symbols[len(self.x) :]
        if self.fed.any() and not logs:  # an absent species that nothing feeds just now is not 0/0
            pairs = zip(self._parts, self.x, strict=True)
            growth = sympy.ImmutableMatrix([factoring.joined(*f, y + 1e-300) for f, y in pairs])
        parameters = dict(zip(self.parameters, p, strict=True))
        results = formulas(Equations(x, parameters, in_decimals(growth).xreplace(self._numbered)))
        if logs:
            u = sympy.symbols(f"u:{len(x)}", real=True)
            names, capped = dict(zip(x, u, strict=True)), bool(self.fed.any())
            x, results = u, [log_form.in_logs(f, names, capped) for f in results]
        return Program(x, p, *sympy.cse(results, sympy.numbered_symbols("c")))

    def _shown(self, show: Callable[[Any], str], product: str) -> list[tuple[str, str]]:
        """Return each species and its derivative, as x times a rate where it has that form."""
        lines = []
        for x, rate, (own, inflow) in zip(self.x, self.growth, self._parts, strict=True):
            if inflow == 0 and not rate.has(quotients.quotient):
                lines.append((show(x), product.format(show(x), show(rate))))
            else:
                terms = (x * quotients.plainly(term) for term in sympy.Add.make_args(own))
                lines.append((show(x), show(sympy.Add(inflow, *terms))))
        return lines

    def __repr__(self) -> str:
        return "\n".join(f"{x}' = {f}" for x, f in self._shown(str, "{}*({})"))

    def _repr_latex_(self) -> str:
        sides = self._shown(lambda part: latex(part, self.x), r"{} \left({}\right)")
        lines = [rf"\frac{{d{x}}}{{dt}} &= {f}" for x, f in sides]
        return r"$$\begin{aligned}" + r" \\[0.5em] ".join(lines) + r"\end{aligned}$$"


def _lambdified(program: Program) -> Callable[[Any, Any], Any]:
    x, parameters = program.x, program.parameters
    steps = [(name, without_long_integers(step)) for name, step in program.steps]
    results = list(map(without_long_integers, program.results))
    return sympy.lambdify([x, parameters], results, quotients.NUMPY, cse=lambda _: (steps, results))
