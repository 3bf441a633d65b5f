"""The divided difference (f(x) - f(0))/x of a formula, as a formula that subtracts nothing."""

from itertools import islice

import sympy

from mutlib.errors import InputError
from mutlib.model.quotients import quotient

_MOST_PARTS = 4_000  # each function in a nest doubles the result


class NotSmooth(Exception):
    """The formula has no slope at 0, as a root has none."""


def divided_difference(formula: sympy.Expr, x: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr]:
    """Return f(0) and the divided difference.

    Examples
    --------
    >>> x = sympy.Symbol("x")
    >>> divided_difference(1 / (1 + x), x)
    (1, -1/(x + 1))
    """
    if formula == x:
        return sympy.S.Zero, sympy.S.One
    if not formula.has(x):
        return formula, sympy.S.Zero
    parts = [divided_difference(argument, x) for argument in formula.args]
    if formula.is_Add:
        start, slope = (sympy.Add(*column) for column in zip(*parts, strict=True))
    elif formula.is_Mul:
        start, slope = sympy.S.One, sympy.S.Zero
        for factor, (own_start, own_slope) in zip(formula.args, parts, strict=True):
            start, slope = start * own_start, slope * factor + start * own_slope
    elif formula.is_Pow:
        start, slope = _of_power(formula, x, *parts[0])
    else:
        start, slope = _of_function(formula, x, *parts[0])
    if next(islice(sympy.preorder_traversal(slope), _MOST_PARTS, None), None) is not None:
        raise InputError("a term that lacks its species as a factor is too intricate; simplify it")
    return start, slope


def _of_power(
    power: sympy.Pow, x: sympy.Symbol, start: sympy.Expr, slope: sympy.Expr
) -> tuple[sympy.Expr, sympy.Expr]:
    base, k = power.args
    if start == 0:
        if k.has(x) or (k.is_number and float(k) < 1):
            raise NotSmooth
        return start, slope * base ** (k - 1)
    if k.is_Integer:
        total = sympy.Add(*(base**j * start ** (abs(k) - 1 - j) for j in range(abs(k))))
        return start**k, slope * total * (1 if k > 0 else -power * start**k)
    k0, k_slope = divided_difference(k, x)
    # The power is exp(k log base), and this is the divided difference of that exponent.
    inner = k_slope * sympy.log(base) + k0 * slope / start * quotient.of("log", x * slope / start)
    return start**k0, start**k0 * inner * quotient.of("exp", x * inner)


def _of_function(
    call: sympy.Function, x: sympy.Symbol, start: sympy.Expr, slope: sympy.Expr
) -> tuple[sympy.Expr, sympy.Expr]:
    name, rise = type(call).__name__, x * slope
    # Abs is SymPy's name for the root of a square.
    if name in ("quotient", "Abs") or (name == "log" and start == 0):
        raise NotSmooth
    value, middle = call.func(start), start + rise / 2
    factors = {
        "exp": lambda: value * quotient.of("exp", rise),
        "log": lambda: quotient.of("log", rise / start) / start,
        "sin": lambda: sympy.cos(middle) * quotient.of("sin", rise / 2),
        "cos": lambda: -sympy.sin(middle) * quotient.of("sin", rise / 2),
        "tan": lambda: (1 + call * value) * quotient.of("tan", rise),
        "sinh": lambda: sympy.cosh(middle) * quotient.of("sinh", rise / 2),
        "cosh": lambda: sympy.sinh(middle) * quotient.of("sinh", rise / 2),
        "tanh": lambda: (1 - call * value) * quotient.of("tanh", rise),
    }
    return value, slope * factors[name]()
