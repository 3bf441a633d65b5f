"""Writing a derivative as ``x * own + inflow``, where the inflow is what goes on without x.

A species with no inflow has a face: once absent, it stays so. Nothing is multiplied out unless
that is needed.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import sympy

from mutlib.model import log_form
from mutlib.model.constants import Constant
from mutlib.model.differences import NotSmooth, divided_difference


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


def per_capita(derivative: sympy.Expr, x: sympy.Symbol, densities: Sequence[Any]) -> sympy.Expr:
    """Return a derivative divided by x, in a form that is right however small x is.

    Examples
    --------
    >>> x = sympy.Symbol("x")
    >>> per_capita(2 - x / (1 + x), x, [x])
    -1/(x + 1) + 2/x
    """
    rate = _divide(derivative, x)
    if rate is not None and not has_pole(rate, x):
        return rate
    return joined(*_split(derivative if rate is None else _times(rate, x), x, densities), x)


def joined(own: sympy.Expr, inflow: sympy.Expr, x: sympy.Expr) -> sympy.Expr:
    """Return the per-capita rate that has these two parts."""
    return own + sympy.Add(*(term / x for term in sympy.Add.make_args(inflow)))


def split_rate(
    rate: sympy.Expr, x: sympy.Symbol, densities: Sequence[Any]
) -> tuple[sympy.Expr, sympy.Expr]:
    """Return the two parts of a per-capita rate: ``own + inflow / x``."""
    if not has_pole(rate, x):
        return rate, sympy.S.Zero
    return _split(_times(without_ratios(rate, densities), x), x, densities)


def has_pole(rate: sympy.Expr, x: sympy.Symbol) -> bool:
    """Return whether a formula divides by something that vanishes with x, or may do so."""
    if rate.is_Pow:
        base, power = rate.args
        if power.is_number and float(power) > 0:
            return has_pole(base, x)
        may_divide = power.is_number or _plain_part(power) < 0
        return bool(may_divide and base.has(x) and base.xreplace({x: sympy.S.Zero}) == 0)
    return (rate.is_Add or rate.is_Mul) and any(has_pole(part, x) for part in rate.args)


def _plain_part(power: sympy.Expr) -> float:
    """Return the number that is added to the symbols in an exponent such as p - 1."""
    return sum(float(term) for term in sympy.Add.make_args(power) if term.is_number)


def _times(rate: sympy.Expr, x: sympy.Symbol) -> sympy.Expr:
    """Return x times a rate, with the x taken to each pole."""
    if rate.is_Add and has_pole(rate, x):
        return sympy.Add(*(_times(term, x) for term in rate.args))
    factors = list(sympy.Mul.make_args(rate))
    for k, factor in enumerate(factors):
        if factor.is_Add and has_pole(factor, x):
            rest = sympy.Mul(*factors[:k], *factors[k + 1 :])
            return sympy.Add(*(rest * term for term in sympy.Add.make_args(_times(factor, x))))
        if factor.is_Pow and factor.exp == -1 and (rest := _divide(factor.base, x)) is not None:
            return sympy.Mul(*factors[:k], *factors[k + 1 :]) / rest
    return rate * x


def _split(
    derivative: sympy.Expr, x: sympy.Symbol, densities: Sequence[Any]
) -> tuple[sympy.Expr, sympy.Expr]:
    own, inflow = [], []
    for term in sympy.Add.make_args(derivative):
        if (rate := _divide(term, x)) is not None and not has_pole(rate, x):
            own.append(rate)
            continue
        try:
            start, slope = divided_difference(term, x)
            # A ratio of densities has no one value at 0 from which to measure.
            is_smooth = start == 0 or not log_form.is_singular(start, densities)
        except NotSmooth:
            start, is_smooth = term.xreplace({x: sympy.S.Zero}), False
        if is_smooth:
            own.append(slope)
            inflow.append(start)
        elif start == 0 or (rate is not None and start is sympy.nan and not has_pole(term, x)):
            own.append(term / x)
        else:
            inflow.append(term)
    total = sympy.Add(*inflow)
    return sympy.Add(*own), sympy.S.Zero if _cancels(total) else total


def _cancels(total: sympy.Expr) -> bool:
    symbols = total.free_symbols | total.atoms(Constant)
    if not total.is_Add or len(symbols) > 6 or sympy.count_ops(total) >= 40:
        return False
    size = degrees(total, symbols)
    return size is not None and sum(size) <= 6 and sympy.cancel(total) == 0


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
        if (not power.is_number or float(power) >= 1) and (rest := _divide(base, x)) is not None:
            return rest * base ** (power - 1)
    return None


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
