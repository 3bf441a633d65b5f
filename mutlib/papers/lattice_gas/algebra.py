"""The lattice gas in symbols, for the proofs. Everything is derived from the model's `growth`."""

from functools import cache

import sympy

from mutlib.model.equations import Equations
from mutlib.papers.lattice_gas import LatticeGas


@cache
def general() -> Equations:
    """Return the equations of every lattice gas with m, e > 0 and r, c, d ≥ 0."""
    traced = LatticeGas(m1=1, m2=1, e1=1, e2=1, c1=1, c2=1, d1=1, d2=1).equations()
    parameters = {
        name: sympy.Symbol(name, nonnegative=True) if name[0] in "rcd" else symbol
        for name, symbol in traced.parameters.items()
    }
    widened = {traced.parameters[name]: symbol for name, symbol in parameters.items()}
    return Equations(traced.x, parameters, traced.growth.xreplace(widened))


def zero_of(rate: sympy.Expr, unknown: sympy.Symbol) -> sympy.Expr:
    """Return the value of `unknown` at which a rate that is linear in it vanishes.

    Examples
    --------
    >>> equations = general()
    >>> x1, x2 = equations.x
    >>> zero_of(equations.growth[0].subs(x2, 0), x1).factor()
    (-m1 + r1)/(d1 + r1)
    """
    top, _ = sympy.fraction(sympy.together(rate))
    slope, constant = sympy.Poly(top, unknown).all_coeffs()
    return -constant / slope
