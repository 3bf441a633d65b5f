"""A formula's value in floats, with the size of the terms that its rounding error comes from."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy

from mutlib.model import quotients

#: The relative change in an argument by which a function's sensitivity to it is measured.
_NUDGE = 1e-12


@np.errstate(all="ignore")
def value_and_size(formula: sympy.Expr, values: Mapping[sympy.Symbol, Any]) -> tuple[Any, Any]:
    """Return the value, and what it would be if no terms cancelled.

    Examples
    --------
    >>> x = sympy.Symbol("x")
    >>> [float(number) for number in value_and_size(3 - x, {x: 2.5})]
    [0.5, 5.5]
    """
    if formula.is_Atom:
        value = values[formula] if formula.is_Symbol else _real(formula)
        return np.float64(value), np.abs(value)
    arguments, sizes = zip(*(value_and_size(part, values) for part in formula.args), strict=True)
    if formula.is_Add:
        return sum(arguments), sum(sizes)
    if formula.is_Mul:
        return math.prod(arguments), math.prod(sizes)
    value = _apply(formula, arguments)
    moving = isinstance(formula, quotients.quotient) * 2  # its first two arguments are labels
    nudged = list(arguments)
    nudged[moving] = nudged[moving] + _NUDGE * sizes[moving]
    return value, np.abs(value) + np.abs(_apply(formula, nudged) - value) / _NUDGE


def _real(number: sympy.Expr) -> float:
    return float(number) if number.is_extended_real else math.nan


def _apply(call: sympy.Expr, arguments: Any) -> Any:
    if call.is_Pow:
        return np.power(*arguments)
    if isinstance(call, quotients.quotient):
        kind, order, z = arguments
        return quotients.evaluate(int(kind), int(order), z)
    # SymPy may bring in a function of its own, as Abs for the root of a square.
    return getattr(np, type(call).__name__.lower(), lambda *_: math.nan)(*arguments)
