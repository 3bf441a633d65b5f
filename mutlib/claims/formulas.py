"""Whether a printed formula is the derived one, for all values that its symbols allow."""

import reprlib
from collections.abc import Iterator
from typing import Any

import sympy
from sympy.core.assumptions import check_assumptions

from mutlib.errors import InputError
from mutlib.model.constants import Rounded, written_out
from mutlib.proofs.entries import pairs, refuse_namesakes

#: A gap that is computed to 50 digits, and is larger than this, is no rounding error.
_LEAST_GAP = 1e-30


def compare(printed: Any, derived: Any) -> tuple[bool, str]:
    """Return whether two formulas, or matrices of them, agree, and the kind of evidence."""
    sides = [tuple(map(_expression, pair)) for pair in pairs(printed, derived, broadcast=False)]
    is_rounded = any(side.has(sympy.Float, Rounded) for pair in sides for side in pair)
    evidence = "numerical" if is_rounded else "exact"
    gaps = [one - other for one, other in sides]
    gaps = [gap.xreplace({c: c.value for c in gap.atoms(Rounded)}) for gap in gaps]
    for point in _points(sorted(set().union(*(gap.free_symbols for gap in gaps)), key=str)):
        sizes = [abs(gap.xreplace(point).evalf(50, maxn=200, chop=1e-40)) for gap in gaps]
        if any(size.is_number and size.is_finite and size > _LEAST_GAP for size in sizes):
            for gap in gaps:
                refuse_namesakes(gap)
            return False, evidence
    if all(sympy.cancel(gap) == 0 or sympy.simplify(gap) == 0 for gap in gaps):
        return True, evidence
    raise InputError(f"SymPy cannot tell whether {gaps} is zero; simplify both sides first")


def _expression(value: Any) -> sympy.Expr:
    try:
        expression = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        expression = None
    if not isinstance(expression, sympy.Expr):
        raise InputError(f"a formula must be a SymPy expression; got {reprlib.repr(value)}")
    return written_out(expression)


def _points(symbols: list[sympy.Symbol]) -> Iterator[dict[sympy.Symbol, sympy.Expr]]:
    """Yield a few points that the symbols allow. A symbol that allows no sample stays a symbol."""
    for shift in range(3):
        point = {}
        for i, symbol in enumerate(symbols):
            prime = sympy.Integer(sympy.prime(i + 3 + shift))
            sizes = [prime / (7 + i), prime, 2 * prime, 3 * prime, sympy.S.Zero]
            # A real symbol is tried below zero too. One with no assumptions is taken as positive.
            signs = (-1, 1) if symbol.is_real and (shift + i) % 3 == 2 else (1, -1)
            samples = (side * size for size in sizes for side in signs)
            allowed = (value for value in samples if check_assumptions(value, against=symbol))
            point[symbol] = next(allowed, symbol)
        yield point
