"""A model made from typed equations."""

import copy
import keyword
from collections.abc import Callable, Collection, Hashable, Mapping
from functools import lru_cache
from typing import Any, Self

import numpy as np
import sympy
from sympy.printing.numpy import NumPyPrinter

from mutlib import validation
from mutlib.errors import InputError, UndefinedError
from mutlib.model.base import Model
from mutlib.model.constants import as_given, in_decimals, without_long_integers
from mutlib.model.factoring import has_pole
from mutlib.model.parameters import setting
from mutlib.model.quotients import NUMPY
from mutlib.model.tracing import Traced
from mutlib.model.typed.indices import with_indices_joined
from mutlib.model.typed.left_sides import system
from mutlib.model.typed.names import Names
from mutlib.model.typed.parser import LARGEST_POWER
from mutlib.model.typed.reading import (
    Helpers,
    given_values,
    helpers_of,
    parsed,
    rate_of,
    refuse_unused_helpers,
    refuse_unused_values,
    require_text,
)
from mutlib.model.typed.tokens import Token, statements
from mutlib.names import ByName, known, respelled

_UNDEFINED = (
    "is not a finite, real number; look for a division by zero, an overflow, or a root or "
    "logarithm of a negative number"
)


@lru_cache(maxsize=64)
def _function(formulas: tuple[sympy.Expr, ...], n: int, count: int) -> Callable[..., Any]:
    arguments = [sympy.symbols(f"x:{n}"), sympy.symbols(f"p:{count}")]
    # Sorting the terms, as the usual printer does, takes seconds if they are deeply nested.
    printer = NumPyPrinter(
        {"order": "none", "fully_qualified_modules": False, "allow_unknown_functions": True}
    )
    rates = [without_long_integers(in_decimals(formula)) for formula in formulas]
    return sympy.lambdify(arguments, rates, NUMPY, printer, use_imps=False, docstring_limit=0)


class TypedModel(Model):
    """What `from_equations` returns. Its formulas use numbered symbols for all names."""

    text: str = setting()
    densities: tuple[str, ...] = setting()
    formulas: tuple[sympy.Expr, ...] = setting()
    names: tuple[str, ...] = setting()
    values: tuple[Any, ...] = setting()
    helpers: Helpers = setting(default=())  #: a variant's text may use them

    @property
    def species(self) -> tuple[str, ...]:
        return self.densities

    def growth(self, x: Any) -> Any:
        if isinstance(x[0], Traced):  # NumPy's code would round the constants
            symbols = *sympy.symbols(f"x:{self.n}"), *sympy.symbols(f"p:{len(self.names)}")
            values = [
                as_given(v) if isinstance(v, float) else sympy.S(v) for v in (*x, *self.values)
            ]
            exact = dict(zip(symbols, values, strict=True))
            return [Traced(formula.xreplace(exact)) for formula in self.formulas]
        return _function(self.formulas, self.n, len(self.names))(x, self.values)

    def _can_check_trace(self) -> bool:
        return False  # `growth` is made from formulas

    def _divides(self) -> bool:
        return any(map(has_pole, self.formulas, sympy.symbols(f"x:{self.n}")))

    @property
    def parameters(self) -> dict[str, float]:
        return ByName(zip(self.names, map(float, self.values), strict=True))

    def active_parameters(self) -> dict[str, float]:
        return self.parameters

    def replace(self, /, **changes: Any) -> Self:
        model = self._with_changes(changes)
        if (name := model._undefined_species()) is not None:
            given = ", ".join(f"{name} = {value}" for name, value in changes.items())
            raise UndefinedError(f"with {given} the rate of {name} {_UNDEFINED}")
        return model

    def _filled(self, values: dict[str, float], places: Mapping[str, Token]) -> Self:
        """Return the model with its first values. An error points at the species' place."""
        model = self._with_changes(values)
        if (undefined := model._undefined_species()) is not None:
            raise places[undefined].error(f"with these values the rate {_UNDEFINED}")
        return model

    def _with_changes(self, changes: dict[str, Any]) -> Self:
        values = self.parameters
        for name, value in respelled(changes, self.names).items():
            values[known("parameter", name, self.names)] = validation.number(name, value, "any")
        # NumPy's floats give inf or NaN where Python's would raise or turn complex.
        model = self.with_values(lambda name, _: np.float64(values[name]))
        model._check_powers()
        return model

    def _undefined_species(self) -> str | None:
        """Values such as K = 0 in x/K leave a rate undefined at every density."""
        scales = np.geomspace(1e-12, 1e12, 97)
        x = scales * np.random.default_rng(0).lognormal(size=(self.n, len(scales)))
        with np.errstate(all="ignore"):
            rates = np.array(np.broadcast_arrays(x[0], *self.growth(x))[1:])
        wrong = np.iscomplex(rates).any(axis=1) | ~np.isfinite(rates).any(axis=1)
        return self.species[wrong.argmax()] if wrong.any() else None

    def with_values(self, convert: Callable[[str, float], Any]) -> Self:
        twin = copy.copy(self)
        object.__setattr__(
            twin, "values", tuple(convert(*item) for item in self.parameters.items())
        )
        return twin

    def structure(self) -> Hashable:
        return self.densities, self.formulas, self.names

    def _check_powers(self) -> None:
        for i, value in enumerate(self.values):
            if abs(value) > LARGEST_POWER and sympy.Symbol(f"p{i}") in _in_powers(self.formulas):
                raise InputError(
                    f"{self.names[i]} is in a power, so it may be at most {LARGEST_POWER} in size; "
                    f"got {value:g}. If it is a rate, write exp({self.names[i]} ...)"
                )

    def __repr__(self) -> str:
        return f"mutlib.from_equations({self._arguments(self.names)})"

    def _arguments(self, names: Collection[str]) -> str:
        """Return the text, and the values of these parameters, as the arguments of a call."""
        arguments = [repr(self.text)]
        for name, value in zip(self.names, self.values, strict=True):
            if name in names:
                shown = repr(float(value) if isinstance(value, float) else value).removesuffix(".0")
                plain = name.isidentifier() and not keyword.iskeyword(name)
                arguments.append(f"{name}={shown}" if plain else f"**{{{name!r}: {shown}}}")
        return ", ".join(arguments)


@lru_cache(maxsize=64)
def _in_powers(formulas: tuple[sympy.Expr, ...]) -> set[sympy.Symbol]:
    powers = (power.exp for formula in formulas for power in formula.atoms(sympy.Pow))
    return {symbol for power in powers for symbol in power.free_symbols}


def from_equations(text: str | None = None, /, **parameters: Any) -> TypedModel:
    """Return the model that some typed equations describe, one equation per line.

    Write ``x' =``, ``dx/dt =`` or ``ẋ =``; ``^`` or ``**`` for powers; and ``*``, a space or a
    bracket for products, as in ``2x y(1 - x)``. A ``#`` starts a comment. The functions are exp,
    log or ln, log10, log2, sqrt, sin, cos, tan, sinh, cosh and tanh; every other name is a species
    or a parameter. A term need not contain its species, but none may depend on time.

    Lines pasted from R, Julia, Sage or Mathematica are read too: ``dN <-``, ``dNdt =``,
    ``du[1] =``, ``D(N) ~``, ``diff(N, t) ==`` and ``N'[t] ==``. A line such as ``room = 1 - N``
    names a part of a formula. One such as ``r = 2`` gives a parameter a value, unless a keyword
    gives another. An index or a call is never a product: ``r[2]`` and ``r(2)`` are the parameter
    r2 if that is passed, and are otherwise refused, as ``r[i]`` and ``g(x)`` are.

    The limits are 12 species, 10,000 characters, 1,500 names and numbers, 200 powers, divisions
    and roots, nesting 12 deep, exponents up to 64 and a total degree of 256, with
    helpers written out.

    Parameters
    ----------
    **parameters
        A value for each parameter. A Greek letter may be spelled out: ``alpha=1`` sets α, and
        ``lambda_=1`` sets λ or lambda.

    Raises
    ------
    InputError
        With the line and column, the cause and a remedy.

    Examples
    --------
    >>> model = from_equations("N' = r N - r N^2/K", r=2, K=10)
    >>> model.rhs([5])
    array([5.])
    """
    text = require_text(text, parameters)
    found = system(with_indices_joined(statements(text), parameters), set(parameters))
    refuse_unused_helpers(found)
    values = given_values(found, parameters, found.species)
    names = Names(found.species, values)
    derivatives = [parsed(definition, found, names) for definition in found.derivatives]
    refuse_unused_values(values, names.used)
    rates = tuple(
        rate_of(name, derivative, first, names)
        for (name, (first, _)), derivative in zip(found.species.items(), derivatives, strict=True)
    )
    blank = (0.0,) * len(values)
    model = TypedModel(text, tuple(found.species), rates, tuple(values), blank, helpers_of(found))
    return model._filled(values, {name: first for name, (first, _) in found.species.items()})
