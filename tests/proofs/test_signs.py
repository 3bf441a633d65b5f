import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, exp, log, sqrt

from mutlib import ClaimError, InputError
from mutlib.claims import equal, negative, positive, sign, steps

x, y = sympy.symbols("x y", positive=True)
s, t = sympy.symbols("s t", nonnegative=True)
n, r = sympy.Symbol("n", negative=True), sympy.Symbol("r", real=True)
TINY = Rational(1, 10**40)


@pytest.mark.parametrize(
    ("expression", "side"),
    [
        (x / (1 + x) - 1, -1),
        (x + s, 1),
        (n * x - s, -1),
        (r**2 + 1, 1),
        (x**2 - x + Rational(1, 4) + TINY, 1),
        (1 / (x + y) - 1 / x, -1),
        (1 - exp(-x * y), 1),
        (exp(r) * x**r, 1),
        (log(1 + x) * sqrt(1 + s), 1),
        (sqrt(2) - Rational(14142135623730951, 10**16), -1),
        (sympy.pi - 3, 1),
        (-3, -1),
    ],
)
def test_strict_signs(expression, side):
    assert sign(expression) == side


@pytest.mark.parametrize(
    ("expression", "side"),
    [
        (s, 1),
        (s * x + t, 1),
        (x**2 - 2 * x * y + y**2, 1),
        (-(r**2), -1),
        (exp(-s) - 1, -1),
        (sqrt(s), 1),
        ((x + 1) ** 2 - x**2 - 2 * x - 1, 0),
        (sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2), 0),
    ],
)
def test_what_may_be_zero_has_only_a_weak_sign(expression, side):
    assert sign(expression, strict=False) == side
    with pytest.raises(ClaimError, match="may be zero"):
        sign(expression)


@pytest.mark.parametrize("strict", [True, False])
@pytest.mark.parametrize(
    "expression",
    [
        x - TINY,
        1 - TINY * x * y,
        (x - y) ** 2 - TINY,
        (x - 7) ** 2 - TINY,
        (x - y) ** 3,
        r**3 + 1,
        r * x + 1,
        1 / s,
        1 + 1 / (x - y) ** 2,
        (s**2 + s * x) / s,
        1 / (1 - exp(-s)),
        s**r,
        s**t - 2,
        sqrt(x - 1),
        log(x),
        log(s) ** 2,
        exp(r) - 1,
        x**y - 1,
        2 + sympy.sin(x),
        sympy.Symbol("z") ** 2,
        sympy.I * x,
        x + 0.5,
        0.5,
        np.float64(2),
        True,
        "x",
        sympy.oo,
        x > 0,
    ],
    ids=str,
)
def test_what_is_false_somewhere_or_inexact_is_refused(expression, strict):
    with pytest.raises(ClaimError):
        sign(expression, strict)


LEAVES = st.sampled_from([x, y, s, t, n, r, x - y, 1 + s, *map(Rational, (1, -1, 2)), TINY])
FORMULAS = st.recursive(
    LEAVES,
    lambda part: st.one_of(
        st.builds(sympy.Add, part, part),
        st.builds(sympy.Mul, part, part),
        st.builds(sympy.Pow, part, st.sampled_from([2, 3, -1, -2])),
    ),
    max_leaves=7,
)


@settings(max_examples=400)
@given(FORMULAS, st.booleans())
def test_a_proved_sign_holds_in_every_corner(expression, strict):
    try:
        side = sign(expression, strict)
    except ClaimError:
        return
    sizes, rng = [TINY**2, TINY, Rational(1, 2), sympy.S.One, 1 / TINY], np.random.default_rng(0)
    allowed = {x: sizes, y: sizes, s: [0, 0, *sizes], t: [0, 0, *sizes], n: [-v for v in sizes]}
    allowed[r] = [0, *sizes, *allowed[n]]
    for _ in range(25):
        point = {k: sympy.S(values[rng.integers(len(values))]) for k, values in allowed.items()}
        assert sympy.sign(expression.xreplace(point)) in ({side} if strict else {side, 0})


def test_facts_raise_unless_they_hold():
    shown = steps(
        {"a": positive([x, x + s]), "b": negative(-s, strict=False), "c": equal(x / x, 1)}
    )
    assert (shown.evidence, shown["a"].summary) == ("exact", "all 2 > 0")
    for false in (
        lambda: positive([x, -x]),
        lambda: negative(s, strict=False),
        lambda: equal(x + TINY, x),
        lambda: equal(sqrt(r**2), r),
        lambda: equal(0.5, Rational(1, 2)),
    ):
        with pytest.raises(ClaimError):
            false()
    for empty in lambda: steps({"a": True}), lambda: positive([]), lambda: equal([x, y], [x] * 3):
        with pytest.raises(InputError):
            empty()
