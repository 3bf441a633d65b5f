"""Counts of positive equilibria in exact fractions, so that a case can lie on a border."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import sympy

from mutlib.claims.searching import Generator, Search, survey
from mutlib.papers.guild.model import PollinatorGuild

Values = tuple[sympy.Rational, ...]


def rational_case(rng: Generator) -> Values:
    """Draw r1, d1, b12, r2, a21 and a weight c. Half of the rewards are exactly at a threshold."""
    r1, d1, r2, c = (sympy.Rational(int(k), 4) for k in rng.integers(1, 20, 4))
    b12 = r1 * sympy.Rational(int(rng.integers(1, 8)), 8)  # at 1/2 the three thresholds meet
    thresholds = 4 * d1 * r2 * b12 / r1**2, 2 * r2 * d1 / r1, r2 * d1 / (r1 - b12)
    shift = sympy.Rational(int(rng.choice([0, 0, 0, 0, -10, -1, 1, 10])), 40)
    return r1, d1, b12, r2, thresholds[rng.integers(3)] * (1 + shift), c


def foretold(case: Values) -> tuple[bool, bool]:
    """Return whether E⁻ and E⁺ are positive by the conditions of Proposition 3.2, as printed."""
    r1, d1, b12, r2, a21, _ = case
    rare, rich = a21 * (r1 - b12) / d1 - r2, a21 - 2 * r2 * d1 / r1
    delta = r1**2 * a21**2 - 4 * d1 * r2 * b12 * a21
    lower = rare < 0 and delta >= 0 and rich > 0
    upper = rare > 0 or (delta > 0 and rich >= 0) or (delta == 0 and rich > 0)
    return bool(lower), bool(upper)


def survey_borders(paces: Sequence[int] = ()) -> tuple[Search, Search]:
    """Try the conditions for E⁻, and then for E⁺, against the roots that Sturm's theorem counts.

    `paces` are the exponents s of the other pollinators on the invariant surface, if there are any.
    """
    ones = np.ones(1 + len(paces))  # only the shape matters: the equations are in symbols
    guild = PollinatorGuild(2, 1, 1, ones, ones)
    plane = guild.surface(ones[1:]) if paces else guild
    equations, c = plane.equations(), sympy.Symbol("c")
    N1, N2, *rates = equations.symbols("N1 N2 r1 d1 b12 r2 a21")
    growth = equations.growth
    for i, pace in enumerate(paces, 3):
        growth = growth.xreplace(dict(zip(equations.symbols(f"c{i} s{i}"), (c, pace), strict=True)))
    nullcline = -growth[1].subs(N1, 0) / growth[1].diff(N1)
    at_rest = sympy.Poly(sympy.numer(sympy.together(growth[0].subs(N1, nullcline))), N2, *rates, c)

    @cache
    def count(case: Values) -> int:
        """Count the positive roots; a double root counts twice."""
        line = at_rest.eval(dict(zip((*rates, c), case, strict=True))).terms_gcd()[1]
        return sum(k * int(factor.count_roots(0)) for factor, k in line.sqf_list()[1])

    return (
        survey(rational_case, lambda case: foretold(case)[0] == (count(case) == 2), cases=100),
        survey(rational_case, lambda case: foretold(case)[1] == (count(case) >= 1), cases=100),
    )
