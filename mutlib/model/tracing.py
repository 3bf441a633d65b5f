"""Finding a model's equations by running its `growth` on symbols."""

import operator
from collections.abc import Callable, Hashable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NoReturn, Protocol

import numpy as np
import sympy

from mutlib.errors import NoFormulasError, TracingError
from mutlib.model import factoring, probes
from mutlib.model.constants import as_computed, as_exponent, with_exponents_added
from mutlib.model.equations import Equations
from mutlib.model.rounding import value_and_size
from mutlib.names import ByName

#: A trace and `growth` may differ by this share of the terms of a rate, from rounding.
_SAME_RATES = 1e-11


class Traceable(Protocol):
    """What tracing needs of a model."""

    @property
    def species(self) -> tuple[str, ...]: ...
    def active_parameters(self) -> dict[str, float]: ...
    def structure(self) -> Hashable: ...
    def with_values(self, convert: Callable[[str, float], Any]) -> Any: ...
    def _is_users(self) -> bool: ...
    def _can_check_trace(self) -> bool: ...


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    return base ** as_exponent(exponent)


@dataclass(frozen=True, eq=False)
class _Trace:
    equations: Equations
    written: list[sympy.Expr]  #: the rates just as `growth` gave them, and so rounded alike
    branches: bool  #: `growth` asked whether a symbol equals something, and was told no


_traces: dict[Hashable, _Trace] = {}
#: The symbols that the `growth` now being traced has tested for equality.
_tested: ContextVar[list[sympy.Expr]] = ContextVar("tested")


def trace(model: Traceable, *, exact: bool = False) -> Equations:
    """Return the equations of a model, with symbols for parameters or their `exact` values.

    Raises
    ------
    TracingError
        If `growth` cannot run on symbols, or if on the model's own values it gives other rates.
    """
    values = model.active_parameters()
    key = _key(model, values)
    known = _traces.get(key)
    # A user's class may read a variable that changes. The package's own read none, so a search
    # through thousands of their values needs only the first checked, unless they branch.
    is_doubtful = not known or known.branches or model._is_users()
    rates = None
    if is_doubtful and model._can_check_trace():
        # Numbers come first, so that a plain mistake in `growth` is not blamed on the symbols.
        rates = probes.rates(model, probes.states(len(model.species)))
    found = known or _run_on_symbols(model, values)
    if rates is not None and (wrong := _mismatch(found, tuple(values.values()), rates.tobytes())):
        raise TracingError(
            f"the formulas read from {probes.author(model)} do not match its growth: {wrong}. "
            "It may branch on a parameter, as `if self.h == 1` does: write one formula for all "
            "values. Or it may read a value that is no parameter and has changed, such as a "
            "global: make that a parameter, or define the class again"
        )
    _traces[key] = found
    return found.equations.exactly_at(values) if exact else found.equations


def check_sharers(model: Traceable, others: Iterable[Traceable]) -> None:
    """Raise if the trace of `model` is wrong for one of the `others`, which are to share it.

    They are looked at only if a user's `growth` branches, so mostly this costs nothing.
    """
    known = _traces.get(_key(model, model.active_parameters()))
    if known and known.branches and model._is_users():
        for other in others:
            trace(other)


def _key(model: Traceable, values: dict[str, float]) -> Hashable:
    return model.structure(), tuple(value < 0 for value in values.values())


@lru_cache(maxsize=256)
def _mismatch(trace: _Trace, values: tuple[float, ...], rates: bytes) -> str | None:
    """Say where a trace at these values differs from the `rates` that `growth` gave, if it does."""
    equations, written = trace.equations, trace.written
    states = probes.states(len(written))
    symbols = (*equations.x, *equations.parameters.values())
    numbers = dict(zip(symbols, (*states, *values), strict=True))
    rows = np.frombuffer(rates).reshape(states.shape)
    for x, formula, found in zip(equations.x, written, rows, strict=True):
        traced, size, _ = np.broadcast_arrays(*value_and_size(formula, numbers), found)
        with np.errstate(all="ignore"):
            differs = (np.abs(traced - found) > _SAME_RATES * size) & np.isfinite(found)
        if differs.any():
            k = differs.argmax()
            return f"at one state the rate of {x} is {found[k]:.12g}, and not {traced[k]:.12g}"
        if np.isfinite(found).all() and not np.isfinite(traced).any():
            return f"they give the rate of {x} no value"
    return None


def _run_on_symbols(model: Traceable, values: dict[str, float]) -> _Trace:
    x = tuple(sympy.Symbol(name, positive=True) for name in model.species)
    parameters = {
        name: sympy.Symbol(name, real=True) if value < 0 else sympy.Symbol(name, positive=True)
        for name, value in values.items()
    }
    twin = model.with_values(lambda name, _: Traced(parameters[name]))
    tested: list[sympy.Expr] = []
    token = _tested.set(tested)
    try:
        rates = twin.growth(np.array([Traced(symbol) for symbol in x]))
        written = [
            as_computed(rate.item() if isinstance(rate, np.ndarray) else rate) for rate in rates
        ]
    except _Kink:
        raise NoFormulasError(
            f"{probes.author(model)} cannot be read as formulas: it compares values or takes their "
            "size, and kinks (abs, max, min, np.where, if) are not supported here. Use a smooth "
            "function, such as x/(k + x) for min(x/k, 1), or use mutlib.simulate and "
            "mutlib.settle, which need no formulas"
        ) from None
    except (TypeError, AttributeError, ValueError) as error:
        raise NoFormulasError(
            f"{probes.author(model)} cannot be read as formulas: it is not plain arithmetic "
            f"({error}). Use + - * / ** @ and NumPy's {', '.join(sorted(Traced._FUNCTIONS))}, "
            "with no kinks and no conversion to floats, or use mutlib.simulate, which needs no "
            "formulas"
        ) from error
    finally:
        _tested.reset(token)
    # A rate that divides by its own density is recast, so that it is right near 0.
    pairs = zip(map(with_exponents_added, written), x, strict=True)
    growth = [factoring.joined(*factoring.split_rate(rate, own, x), own) for rate, own in pairs]
    equations = Equations(x, ByName(parameters), sympy.ImmutableMatrix(growth))
    return _Trace(equations, written, bool(tested))


def _binary(operation: Callable[[Any, Any], Any]) -> tuple[Callable[..., Any], ...]:
    def forward(self: "Traced", other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return Traced(operation(self.expression, as_computed(other)))

    def reflected(self: "Traced", other: Any) -> Any:
        return Traced(operation(as_computed(other), self.expression))

    return forward, reflected


class _Kink(Exception):
    """A symbol was asked for its sign or its order, on which the formula would then depend."""


class Traced:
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

    def __eq__(self, other: object) -> bool:
        _tested.get([]).append(self.expression)
        return self is other

    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        return self != 0

    def _kink(self, *_: Any) -> NoReturn:
        raise _Kink

    __abs__ = __lt__ = __le__ = __gt__ = __ge__ = __floor__ = __ceil__ = __mod__ = fabs = _kink

    def __pos__(self) -> "Traced":
        return self

    def __neg__(self) -> "Traced":
        return Traced(-self.expression)

    def __getattr__(self, name: str) -> Callable[[], "Traced"]:
        # NumPy applies a function to an object by calling the method of the same name.
        if name not in self._FUNCTIONS:
            raise AttributeError(name)
        return lambda: Traced(getattr(sympy, name)(self.expression))
