"""All real solutions of rational equations, by exact elimination.

With the fractions cleared, the equations generate an ideal I. If it has finitely many roots, the
polynomials modulo I form a space of finite dimension, and the eigenvalues of multiplication by x_i
in that space are the values of x_i at the roots (Cox, Little and O'Shea, Using Algebraic Geometry,
chapter 2).
"""

import math
from collections.abc import Sequence
from itertools import product

import flint
import numpy as np
import sympy
from flint import arb, fmpz_mpoly, fmpz_mpoly_vec

from mutlib.analysis.equilibria.groebner import Budget, groebner, remainder
from mutlib.model.precision import precision
from mutlib.validation import Array

#: The precision of the roots: 60 digits, so that a false combination of them is seen to be false.
_BITS = 200
#: So many steps of a characteristic polynomial, each on one bit, count as one operation.
_CHARPOLY_STEPS = 200_000


class NotIsolated(Exception):
    """The solutions, complex ones included, form a curve or a surface."""


def real_solutions(
    equations: Sequence[sympy.Expr],
    unknowns: Sequence[sympy.Symbol],
    *,
    positive: bool,
    budget: Budget | None = None,
) -> list[Array]:
    """Return every real solution, or every positive one, each once however near the others.

    The coefficients are fractions, so a double root is told from two close ones exactly. Each
    coordinate is a root of a polynomial in one unknown; the roots are isolated in exact
    arithmetic, and their combinations are tried in intervals of 60 digits. `TooHard` is raised
    if the `budget` runs out.
    """
    budget, n = budget or Budget(), len(unknowns)
    # Two more variables: the inverse below, and the marker in `_eliminant`.
    ring = flint.fmpz_mpoly_ctx.get(("x", n + 2), "degrevlex")
    ratios = list(map(sympy.ZZ.frac_field(*unknowns).from_sympy, equations))

    def convert(polynomial: sympy.polys.rings.PolyElement) -> fmpz_mpoly:
        return ring.from_dict({(*powers, 0, 0): int(c) for powers, c in polynomial.items()})

    tops = [convert(ratio.numer) for ratio in ratios if ratio]
    bottoms = [convert(bottom) for bottom in dict.fromkeys(ratio.denom for ratio in ratios)]
    basis = groebner(tops, ring, budget)
    if not _is_finite(basis, n):
        # Drop the solutions at which a factor is zero, by asking that the product have an inverse.
        unit = ring.gen(n)
        for factor in (*bottoms, *(ring.gens()[:n] if positive else ())):
            budget.spend(len(unit) * len(factor))
            unit *= factor
        basis = groebner([*tops, unit - 1], ring, budget)
        if not _is_finite(basis, n + 1):
            raise NotIsolated
    if any(p.is_constant() for p in basis):
        return []
    with precision(_BITS):
        roots = [_real_roots(_eliminant(basis, x, budget), positive) for x in ring.gens()[:n]]
        budget.spend(math.prod(map(len, roots)) * len(tops[0]))
        return [
            np.array(point, dtype=float)
            for point in product(*roots)
            if all(_may_vanish(top, point) for top in tops)
            and not any(_may_vanish(bottom, point) for bottom in bottoms)
        ]


def _is_finite(basis: fmpz_mpoly_vec, n: int) -> bool:
    return all(any(p.total_degree() == p.monomial(0)[i] for p in basis) for i in range(n))


def _eliminant(basis: fmpz_mpoly_vec, unknown: fmpz_mpoly, budget: Budget) -> flint.fmpq_poly:
    """Return a polynomial whose roots are one unknown's values: that of multiplication by it."""
    ring = unknown.context()
    marker = ring.gens()[-1]  # division leaves it alone, so it shows how a remainder was scaled
    monomials, rows = [(0,) * ring.nvars()], []
    for monomial in monomials:
        row = remainder(unknown * ring.term(exp_vec=monomial) + marker, basis, budget).to_dict()
        scale = row.pop(marker.monomial(0))
        rows.append({term: flint.fmpq(c, scale) for term, c in row.items()})
        monomials += [term for term in row if term not in monomials]
    matrix = flint.fmpq_mat([[row.get(term, 0) for term in monomials] for row in rows])
    budget.spend(len(rows) ** 4 * matrix.numer_denom()[1].bit_length() / _CHARPOLY_STEPS)
    return matrix.charpoly()


def _real_roots(polynomial: flint.fmpq_poly, positive: bool) -> list[arb]:
    """Enclose each real root once. FLINT's `complex_roots` is very slow if two are close."""
    simple = (polynomial // polynomial.gcd(polynomial.derivative())).numer()
    isolator = sympy.Poly([int(c) for c in reversed(simple.coeffs())], sympy.Dummy())
    roots = []
    for ends in isolator.intervals(inf=0 if positive else None, fast=True, sqf=True):
        low, high = (flint.fmpq(end.p, end.q) for end in ends)
        # An end of the interval may be another root; the slope then gives the sign just inside.
        falls = (simple(low) or simple.derivative()(low)) > 0
        while (high - low) * 2**_BITS > abs(low):
            middle = (low + high) / 2
            low, high = (middle, high) if (simple(middle) > 0) == falls else (low, middle)
        if high > 0 or not positive:
            roots.append(arb(low).union(arb(high)))
    return roots


def _may_vanish(polynomial: fmpz_mpoly, point: Sequence[arb]) -> bool:
    terms = (c * math.prod(map(pow, point, powers)) for powers, c in polynomial.terms())
    return arb(sum(terms)).contains(0)
