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
#: SymPy works out 0.37^n in full, which for a larger n takes it too long.
_LARGEST_EXPONENT = 1e5
_LARGEST_FLOAT = 1e308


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
        model._check_inner_constants()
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

    def _check_inner_constants(self) -> None:
        """Refuse values with which only floats give a rate: to them, 0.37^exp(1e200) is 0."""
        if not (limits := _inner_constants(self.formulas, self.n)):
            return
        with np.errstate(all="ignore"):
            sizes = _function(tuple(limits), self.n, len(self.names))(np.ones(self.n), self.values)
        for (part, limit), size in zip(limits.items(), sizes, strict=True):
            if abs(size) > limit:
                given = ", ".join(
                    f"{name} = {value:g}"
                    for i, (name, value) in enumerate(self.parameters.items())
                    if part.has(sympy.Symbol(f"p{i}"))
                )
                raise UndefinedError(
                    f"with {given} a number in an exponent or a function is above {limit:.0e} in "
                    "size; rescale the model"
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


@lru_cache(maxsize=64)
def _inner_constants(formulas: tuple[sympy.Expr, ...], n: int) -> dict[sympy.Expr, float]:
    """Return what the parameters alone make inside exponents and functions, and its limit."""
    densities = sympy.symbols(f"x:{n}")
    exponents = [power.exp for formula in formulas for power in formula.atoms(sympy.Pow)]
    arguments = [call.args[0] for formula in formulas for call in formula.atoms(sympy.Function)]
    limits = {
        part: _LARGEST_FLOAT
        for inner in exponents + arguments
        for part in inner.atoms(sympy.Function, sympy.Pow)
    }
    limits |= dict.fromkeys(exponents, _LARGEST_EXPONENT)
    return {
        part: limit
        for part, limit in limits.items()
        if part.free_symbols and part.free_symbols.isdisjoint(densities)
    }


def from_equations(text: str | None = None, /, **parameters: Any) -> TypedModel:
    """Return the model that some typed equations describe, one equation per line.

    Write ``x' =``, ``dx/dt =`` or ``ẋ =``; ``^`` or ``**`` for powers; and ``*``, a space or a
    bracket for products, as in ``2x y(1 - x)``. A ``#`` starts a comment. The functions are exp,
    log or ln, log10, log2, sqrt, sin, cos, tan, sinh, cosh and tanh; every other name is a species
    or a parameter. A term need not contain its species, but none may depend on time.

    Lines pasted from R, Julia, Sage or Mathematica are read too: ``dN <-``, ``dNdt =``,
    ``du[1] =``, ``D(N) ~``, ``diff(N, t) ==`` and ``N'[t] ==``. A line such as ``room = 1 - N``
    names a part of a formula. One such as ``r = 2`` gives a parameter a value, unless a keyword
    gives another. In Mathematica's lines, ``E^`` is the exponential if E has no value, with a
    warning unless the exponent holds a species or is like ``-m tau``.

    ``r[2]`` and ``r(2)`` are the parameter r2 if that is passed. Otherwise a name before a round
    bracket is a factor, as in ``r(1 - x)``, ``r(x/K)`` and ``b(n + 1)``. So ``f(x/K)`` is f times
    x/K if f is passed: a function of your own must be written out. These are refused, as they
    look like an index or a call:

    - one name or number in the bracket, as in ``g(x)``, though ``x(r)`` is a product for a
      species x;
    - a list, a time, or a place in a vector: ``a(1, 2)``, ``x(t - 1)``, ``p(2 + 1)``, ``r(i + 1)``,
      and ``r(n + 1)`` or ``r(k + 1)`` if n or k has no value;
    - a named formula before densities, as in ``room(2x)``, unless the bracket holds a sum and the
      text is not pasted code;
    - the same in square or curly brackets, and in pasted code any such bracket after a name.

    The limits are 12 species, 10,000 characters, 1,500 names and numbers, 200 powers, divisions
    and roots, nesting 12 deep, exponents up to 64 and a total degree of 256, with
    helpers written out. An exponent that is computed from parameters may reach 100,000.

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
