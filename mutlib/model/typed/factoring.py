"""Writing a derivative as x * g, without multiplying anything out unless that is needed."""

from collections.abc import Iterable

import sympy

from mutlib.model.equations import degrees


def without_ratios(expression: sympy.Expr, densities: Iterable[sympy.Symbol]) -> sympy.Expr:
    """Return an expression with no division by a density inside a divisor.

    That brings a hidden factor to light, and gives the rate a value where the density is 0.

    Examples
    --------
    >>> R, C = sympy.symbols("R C")
    >>> without_ratios(R / (1 + R / C), [R, C])
    C*R/(C + R)
    """
    origin = dict.fromkeys(densities, sympy.S.Zero)

    def is_division(part: sympy.Expr) -> bool:
        return bool(part.is_Pow and part.exp.is_Integer and part.exp < 0)

    def cleared(division: sympy.Expr) -> sympy.Expr:
        terms, powers = sympy.Add.make_args(division.base), dict[sympy.Expr, int]()
        for factor in (factor for term in terms for factor in sympy.Mul.make_args(term)):
            if is_division(factor) and factor.base.xreplace(origin) == 0:
                powers[factor.base] = max(powers.get(factor.base, 0), -factor.exp)
        common = sympy.Mul(*(base**power for base, power in powers.items()))
        return sympy.Add(*(term * common for term in terms)) ** division.exp / common**division.exp

    # Each clearing copies a divisor into every term, so a long nest of them is left as it is.
    return expression.replace(lambda e: is_division(e) and sympy.count_ops(e) < 40, cleared)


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
