"""The standing assumptions of the facultative paper, proved by SymPy for rational rates."""

from collections.abc import Sequence
from itertools import permutations

import sympy

from mutlib.proofs.facts import Fact, negative, positive, steps

Terms = Sequence[sympy.Expr]

_SIZE = sympy.Symbol("t", positive=True)


def assumptions(a: Terms, f: Terms, x: Terms, K: Sequence[int]) -> dict[str, bool]:
    """Return which assumptions can be proved for ``x_i' = x_i (a_i - f_i)``.

    Each test is sufficient, so False means only that it found no proof.

    Parameters
    ----------
    a, f : sequence of Expr
        Growth and removal rates, rational in `x`.
    x : sequence of Symbol
        The densities, as positive symbols.
    K : sequence of int
        Where each species rests alone.
    """
    species = range(len(x))
    origin = dict.fromkeys(x, sympy.S.Zero)
    alone = [(a[i] - f[i]).xreplace(origin | {x[i]: x[i]}) for i in species]
    helps = [-f[i].diff(x[k]) for i, k in permutations(species, 2)]
    least = [removal.xreplace(origin) for removal in f]
    mix = sympy.symbols(f"s1:{len(x) + 1}", positive=True)
    slopes = [_slope_far_out(ratio) for ratio in _ratios(a, f, x, mix)]
    return {
        "(L)": _positive([alone[i] / (K[i] - x[i]) for i in species]),
        "(M)": _non_negative(helps),
        "(NV)": _positive(least) and _non_negative([f[i] - least[i] for i in species]),
        "(C1)": _non_negative([f[i].diff(x[i]) for i in species]),
        "(C2)": _positive([-slope for slope in slopes]),
        "irreducible": _positive(helps),
        "s(D(0)) > 0": any(_positive([rate.xreplace(origin)]) for rate in alone),
    }


def hypotheses_of_2_3(a: Terms, f: Terms, x: Terms, K: Sequence[int]) -> dict[str, Fact]:
    """Prove the standing assumptions and the hypotheses of Theorem 2.3, or raise `ClaimError`.

    The arguments are those of `assumptions`. Densities may be zero wherever the paper allows it.
    """
    species = range(len(x))
    origin = dict.fromkeys(x, sympy.S.Zero)
    closed = {density: sympy.Dummy(nonnegative=True) for density in x}

    def everywhere(terms: Terms) -> list[sympy.Expr]:
        return [term.xreplace(closed) for term in terms]

    alone = [(a[i] - f[i]).xreplace(origin | {x[i]: x[i]}) for i in species]
    helps = [-f[i].diff(x[k]) for i, k in permutations(species, 2)]
    least = [removal.xreplace(origin) for removal in f]
    mix = sympy.symbols(f"s1:{len(x) + 1}", positive=True)
    return {
        "(L): alone, a species grows below K and declines above it": positive(
            everywhere([sympy.cancel(alone[i] / (K[i] - x[i])) for i in species])
        ),
        "(M): partners never raise losses": positive(everywhere(helps), strict=False),
        "(NV): losses are at least f(0), which is positive": steps(
            {
                "f(0)": positive(least),
                "f - f(0)": positive(everywhere([f[i] - least[i] for i in species]), strict=False),
            }
        ),
        "(C1): crowding never lowers losses": positive(
            everywhere([f[i].diff(x[i]) for i in species]), strict=False
        ),
        "(C2): far out on each ray, a/f falls": negative(
            [_slope_far_out(ratio) for ratio in _ratios(a, f, x, mix)]
        ),
        "irreducible: with all present, each helps every other": positive(helps),
        "s(D(0)) > 0: all grow when rare": positive([rate.xreplace(origin) for rate in alone]),
    }


def reproductive_numbers(a: Terms, f: Terms, x: Terms, mix: Terms) -> list[sympy.Expr]:
    """Return the limit of each ``a_i / f_i`` along the ray on which densities are as in `mix`.

    Examples
    --------
    >>> x, y = sympy.symbols("x y", positive=True)
    >>> reproductive_numbers([1, 1], [x / (1 + 2 * y), y / (1 + 3 * x)], [x, y], [1, 1])
    [2, 3]
    """
    return [sympy.limit(ratio, _SIZE, sympy.oo) for ratio in _ratios(a, f, x, mix)]


def _ratios(a: Terms, f: Terms, x: Terms, mix: Terms) -> list[sympy.Expr]:
    ray = {density: share * _SIZE for density, share in zip(x, mix, strict=True)}
    return [(gain / loss).xreplace(ray) for gain, loss in zip(a, f, strict=True)]


def _slope_far_out(ratio: sympy.Expr) -> sympy.Expr:
    """Return a quantity with the sign that the derivative has at all large sizes."""
    top, bottom = (sympy.Poly(part, _SIZE) for part in ratio.as_numer_denom())
    return (top.diff() * bottom - top * bottom.diff()).LC()


def _positive(terms: Terms) -> bool:
    return all(sympy.cancel(term).is_positive for term in terms)


def _non_negative(terms: Terms) -> bool:
    return all(sympy.cancel(term).is_nonnegative for term in terms)
