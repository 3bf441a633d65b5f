"""Writing a derivative as x * g, without multiplying anything out unless that is needed."""

import sympy

from mutlib.symbolic import degrees


def per_capita(derivative: sympy.Expr, x: sympy.Symbol) -> sympy.Expr | None:
    """Return g, or None if `x` is no factor of `derivative`."""
    rate = _divide(derivative, x)
    symbols = derivative.free_symbols
    if rate is None and len(symbols) <= 6 and sympy.count_ops(derivative) < 40:
        size = degrees(derivative, symbols)  # terms may cancel, as in (1 + x)^2 - 1
        if size is not None and sum(size) <= 6:
            rate = _divide(sympy.cancel(derivative), x)
    return rate


def _divide(expression: sympy.Expr, x: sympy.Symbol) -> sympy.Expr | None:
    if expression == x or expression == 0:
        return expression / x
    if expression.is_Add:
        terms = [_divide(term, x) for term in expression.args]
        return None if None in terms else sympy.Add(*terms)
    if expression.is_Mul:
        for k, factor in enumerate(expression.args):
            if (rest := _divide(factor, x)) is not None:
                return sympy.Mul(*expression.args[:k], rest, *expression.args[k + 1 :])
    if expression.is_Pow:
        base, power = expression.args
        if (not power.is_number or power >= 1) and (rest := _divide(base, x)) is not None:
            return rest * base ** (power - 1)
    return None
