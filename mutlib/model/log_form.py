"""Formulas in log-densities, for rates that still depend on densities too small for a float.

Most rates no longer feel a density of 1e-300, which may simply underflow. A ratio of two
densities, a logarithm or a root does feel it.
"""

from collections.abc import Collection, Mapping

import sympy


def is_singular(formula: sympy.Basic, zeros: Collection[sympy.Symbol]) -> bool:
    """Return whether a divisor, radicand or logarithm's argument vanishes with `zeros`."""
    origin = dict.fromkeys(zeros, sympy.S.Zero)
    powers = (p.base for p in formula.atoms(sympy.Pow) if not (p.exp.is_Integer and p.exp > 0))
    arguments = (call.args[0] for call in formula.atoms(sympy.log))
    return any(part.xreplace(origin) == 0 for part in (*powers, *arguments))


def in_logs(
    formula: sympy.Expr, logs: Mapping[sympy.Symbol, sympy.Symbol], capped: bool = False
) -> sympy.Expr:
    """Return a formula in the `logs` of its densities. No part underflows unless the whole does.

    If `capped`, none overflows either, so an inflow whose coefficient is 0 is never 0 times ∞.

    Examples
    --------
    >>> x, y, u, v = sympy.symbols("x y u v", real=True)
    >>> in_logs(x / (x + y), {x: u, y: v}).subs({u: -5000, v: -5000})
    1/2
    """

    def value(part: sympy.Expr) -> sympy.Expr:
        factor, exponent = split(part)
        if capped and exponent != 0:
            exponent = sympy.Min(exponent, 690, evaluate=False)
        return factor * sympy.exp(exponent)

    def split(part: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
        """Return a factor of moderate size and an exponent: part = factor * exp(exponent)."""
        if part in logs:
            return sympy.S.One, logs[part]
        if not part.free_symbols & logs.keys():
            return part, sympy.S.Zero
        if part.is_Mul:
            factors, exponents = zip(*map(split, part.args), strict=True)
            return sympy.Mul(*factors), sympy.Add(*exponents)
        if part.is_Add:
            terms = list(map(split, part.args))
            # Unevaluated, as SymPy takes very long to compare symbols.
            top = sympy.Max(*{exponent for _, exponent in terms}, evaluate=False)
            return sympy.Add(*(factor * sympy.exp(own - top) for factor, own in terms)), top
        if part.is_Pow:
            (factor, exponent), power = split(part.base), value(part.exp)
            return factor**power, exponent * power
        if isinstance(part, sympy.log):
            factor, exponent = split(part.args[0])
            return sympy.log(factor) + exponent, sympy.S.Zero
        return part.func(*map(value, part.args)), sympy.S.Zero

    return sympy.Add(*map(value, sympy.Add.make_args(formula)))
