"""Formulas in LaTeX, with the terms of a sum in the order in which an ecologist writes them."""

from collections.abc import Sequence
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter


class _Printer(LatexPrinter):
    densities: Sequence[sympy.Symbol] = ()

    def _as_ordered_terms(self, expr: sympy.Expr, order: Any = None) -> list[sympy.Expr]:
        def place(term: sympy.Expr) -> tuple[Any, ...]:
            held = [i for i, x in enumerate(self.densities) if term.has(x)]
            is_simple = not sympy.denom(term).has(*self.densities)
            loss = term.could_extract_minus_sign()
            return bool(held), not is_simple, loss and not held, not term.is_Number, held[-1:], loss

        terms = sorted(expr.as_ordered_terms(), key=place)
        # A sum opens with a gain if it has one.
        first = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
        return [first, *(term for term in terms if term is not first)]


def latex(expression: Any, densities: Sequence[sympy.Symbol] = ()) -> str:
    """Return LaTeX in which constants come first, then polynomials in `densities`, then fractions.

    Examples
    --------
    >>> r, d, x = sympy.symbols("r d x")
    >>> latex(r - d * x, [x])
    'r - d x'
    """
    printer = _Printer()
    printer.densities = densities
    return printer.doprint(expression)
