"""All real solutions of rational equations, by exact elimination."""

import math
from collections.abc import Sequence
from itertools import product

import mpmath
import numpy as np
import sympy
from sympy.polys.orderings import grevlex
from sympy.polys.rings import PolyElement

from mutlib.analysis.equilibria.groebner import Budget, groebner, remainder
from mutlib.validation import Array

_DIGITS = 60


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
    arithmetic, and their combinations are tried to 60 digits. `TooHard` is raised if the
    `budget` runs out.
    """
    budget = budget or Budget()
    field = sympy.QQ.frac_field(*unknowns)
    ring = sympy.ring(unknowns, sympy.QQ, grevlex)[0]
    ratios = [field.from_sympy(equation) for equation in equations]
    tops = [ratio.numer.set_ring(ring) for ratio in ratios if ratio]
    bottoms = [ratio.denom.set_ring(ring) for ratio in ratios]

    basis = groebner(tops, budget)
    if not _is_finite(basis, len(unknowns)):
        basis = _without_zeros_of([*bottoms, *(ring.gens if positive else ())], tops, ring, budget)
    if basis == [1]:
        return []
    if not _is_finite(basis, basis[0].ring.ngens if basis else 1):
        raise NotIsolated
    with mpmath.workdps(_DIGITS):
        roots = [_coordinates(basis, i, positive, budget) for i in range(len(unknowns))]
        budget.spend(10 * math.prod(map(len, roots)) * len(tops[0]))
        return [
            np.array(point, dtype=float)
            for point in product(*roots)
            if all(_vanishes(top, point) for top in tops)
            and not any(_vanishes(bottom, point) for bottom in bottoms)
        ]


def _is_finite(basis: list[PolyElement], n: int) -> bool:
    return all(any(sum(p.LM) == p.LM[i] for p in basis) for i in range(n))


def _without_zeros_of(
    factors: list[PolyElement],
    tops: list[PolyElement],
    ring: sympy.polys.rings.PolyRing,
    budget: Budget,
) -> list[PolyElement]:
    """Drop solutions at which a factor is zero, by asking that their product have an inverse."""
    wider = sympy.ring([*ring.symbols, sympy.Dummy()], sympy.QQ, grevlex)[0]
    unit = wider.gens[-1]
    for factor in dict.fromkeys(factors):
        budget.spend(len(unit) * len(factor))
        unit *= factor.set_ring(wider)
    return groebner([*(top.set_ring(wider) for top in tops), unit - 1], budget)


def _minimal_polynomial(basis: list[PolyElement], index: int, budget: Budget) -> sympy.Poly:
    """Return the first linear relation among the powers of one unknown."""
    ring = basis[0].ring
    recipes, t = sympy.ring("t", sympy.QQ)
    # Each row is a combination of the powers, in echelon form, with the recipe that makes it.
    rows: list[tuple[tuple[int, ...], PolyElement, PolyElement]] = []
    power, recipe = ring.one, recipes.one
    while power:
        rows.append((power.LM, power.monic(), recipe.quo_ground(power.LC)))
        power, recipe = remainder(rows[-1][1] * ring.gens[index], basis, budget), rows[-1][2] * t
        for leader, row, its_recipe in rows:
            if share := power.get(leader):
                budget.spend(len(row) + len(its_recipe), share)
                power -= row.mul_ground(share)
                recipe -= its_recipe.mul_ground(share)
    return sympy.Poly(recipe.monic().to_dense(), sympy.Dummy(), domain=sympy.QQ)


def _coordinates(
    basis: list[PolyElement], index: int, positive: bool, budget: Budget
) -> list[mpmath.mpf]:
    """Return the real values that one unknown takes over all solutions."""
    polynomial = _minimal_polynomial(basis, index, budget).sqf_part()
    roots = [] if positive or polynomial.TC() else [mpmath.mpf(0)]
    polynomial = polynomial.terms_gcd()[1]
    for (low, high), _ in polynomial.intervals(inf=0 if positive else None, fast=True):
        roots.append(_refine(polynomial, low, high))
    return roots


def _refine(polynomial: sympy.Poly, low: sympy.Rational, high: sympy.Rational) -> mpmath.mpf:
    """Narrow an interval that holds one simple root: Newton's method, guarded by bisection."""
    left, right = mpmath.mpf(low.p) / low.q, mpmath.mpf(high.p) / high.q
    if low == high:
        return left
    coefficients = [mpmath.mpf(c.p) / c.q for c in polynomial.all_coeffs()]
    # An end of the interval may be another root; the slope then gives the sign just inside.
    sign_at_left = sympy.sign(polynomial.eval(low) or polynomial.diff().eval(low))
    x = (left + right) / 2
    for _ in range(1000):
        value, slope = mpmath.polyval(coefficients, x, derivative=True)
        left, right = (x, right) if int(sign_at_left) * value > 0 else (left, x)
        step = value / slope if slope else right - left
        if min(abs(step), right - left) <= abs(x) * mpmath.mpf(10) ** (10 - _DIGITS):
            break
        x = x - step if left < x - step < right else (left + right) / 2
    return x


def _vanishes(polynomial: PolyElement, point: Sequence[mpmath.mpf]) -> bool:
    terms = [
        mpmath.fprod(x**k for x, k in zip(point, monomial, strict=True))
        * int(c.numerator)
        / int(c.denominator)
        for monomial, c in polynomial.items()
    ]
    return abs(mpmath.fsum(terms)) <= mpmath.fsum(terms, absolute=True) * 1e-35
