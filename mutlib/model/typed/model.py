"""A model made from typed equations."""

import copy
import keyword
import reprlib
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, Self

import numpy as np
import sympy
from sympy.printing.numpy import NumPyPrinter

from mutlib import validation
from mutlib.errors import InputError, UndefinedError
from mutlib.model.base import Model
from mutlib.model.factoring import has_pole, per_capita, without_ratios
from mutlib.model.parameters import setting
from mutlib.model.quotients import NUMPY
from mutlib.model.typed.left_sides import System, system
from mutlib.model.typed.names import Names
from mutlib.model.typed.parser import LARGEST_POWER, Parser
from mutlib.model.typed.tokens import Token, statements
from mutlib.names import ByName, known, respelled

_UNDEFINED = (
    "is not a finite, real number; look for a division by zero, an overflow, or a root or "
    "logarithm of a negative number"
)


@lru_cache(maxsize=64)
def _function(formulas: tuple[sympy.Expr, ...], n: int, count: int) -> Callable[..., Any]:
    arguments = [sympy.symbols(f"x:{n}"), sympy.symbols(f"p:{count}")]
    # NumPy cannot hold a very large integer.
    large = {
        k: sympy.Float(k, 17) for f in formulas for k in f.atoms(sympy.Integer) if abs(k) > 2**53
    }
    # Sorting the terms, as the usual printer does, takes seconds if they are deeply nested.
    printer = NumPyPrinter(
        {"order": "none", "fully_qualified_modules": False, "allow_unknown_functions": True}
    )
    rates = [f.xreplace(large) for f in formulas]
    return sympy.lambdify(arguments, rates, NUMPY, printer, use_imps=False, docstring_limit=0)


class TypedModel(Model):
    """What `from_equations` returns. Its formulas use numbered symbols for all names."""

    text: str = setting()
    densities: tuple[str, ...] = setting()
    formulas: tuple[sympy.Expr, ...] = setting()
    names: tuple[str, ...] = setting()
    values: tuple[Any, ...] = setting()

    @property
    def species(self) -> tuple[str, ...]:
        return self.densities

    def growth(self, x: Any) -> Any:
        return _function(self.formulas, self.n, len(self.names))(x, self.values)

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
        arguments = [repr(self.text)]
        for name, value in zip(self.names, self.values, strict=True):
            shown = repr(float(value) if isinstance(value, float) else value).removesuffix(".0")
            plain = name.isidentifier() and not keyword.iskeyword(name)
            arguments.append(f"{name}={shown}" if plain else f"**{{{name!r}: {shown}}}")
        return f"mutlib.from_equations({', '.join(arguments)})"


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
    gives another.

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
    if text is None and isinstance(parameters.get("text"), str):
        text = parameters.pop("text")  # otherwise `text` is free to name a parameter
    if not isinstance(text, str):
        raise InputError(
            f"text must be one string, with an equation on each line; got {reprlib.repr(text)}"
        )
    found = system(statements(text), set(parameters))
    _refuse_unused_helpers(found)
    sides, helpers = found.species, {name: right for name, (_, right) in found.helpers.items()}
    rights = (*helpers.values(), *(right for _, right in sides.values()))
    written = {token.text for right in rights for token in right if token.kind == "name"}
    values = {
        name: validation.number(name, _number(right), "any")
        for name, (_, right) in found.numbers.items()
    }
    for name, value in respelled(parameters, written | set(sides)).items():
        if name in sides:
            raise InputError(f"{name} is a species; give its start to simulate, not its value here")
        values[name] = validation.number(name, value, "any")

    names = Names(sides, values)
    derivatives = [
        Parser(tokens, sides, values, names.symbol, helpers).parse() for _, tokens in sides.values()
    ]
    if unused := [name for name in values if name not in names.used]:
        raise InputError(
            f"{', '.join(unused)} is given a value, but is unused in the equations; "
            "remove it, or mend its spelling"
        )
    rates = []
    for (name, (first, _)), derivative in zip(sides.items(), derivatives, strict=True):
        if not _is_finite(derivative):
            raise first.error("a constant here is not a finite number; rescale the model")
        cleared = without_ratios(derivative, names.species.values())
        try:
            rates.append(per_capita(cleared, names.species[name], [*names.species.values()]))
        except InputError as error:
            raise first.error(str(error)) from None
    model = TypedModel(text, tuple(sides), tuple(rates), tuple(values), (0.0,) * len(values))
    model = model._with_changes(values)
    if (undefined := model._undefined_species()) is not None:
        raise sides[undefined][0].error(f"with these values the rate {_UNDEFINED}")
    return model


def _number(tokens: list[Token]) -> float:
    return float("".join(t.text if t.kind == "number" else t.kind for t in tokens[:-1]))


def _refuse_unused_helpers(found: System) -> None:
    definitions = (*found.species.values(), *found.helpers.values())
    used = {token.text for _, right in definitions for token in right}
    for name, (first, _) in (found.helpers | found.numbers).items():
        if name not in used:
            raise first.error(
                f"{name} is never used. Remove it or, if it is a derivative, write it like x'"
            )


def _is_finite(expression: sympy.Expr) -> bool:
    numbers = [atom for atom in expression.atoms() if atom.is_number]
    return all(
        number.is_real and abs(number) < 1e300 and getattr(number, "q", 1) < 1e300
        for number in numbers
    )
