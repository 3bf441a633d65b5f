"""No step passes because of a container, a shape, a rounded constant or another thread."""

import math
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import numpy as np
import pytest
import sympy
from sympy import Matrix, Rational, exp, log, sqrt

import mutlib
from mutlib import ClaimError, InputError, certify, from_equations
from mutlib.claims import equal, formula, negative, positive, sign
from mutlib.proofs.orbits import enclose_orbit

x, y = sympy.symbols("x y", positive=True)


@pytest.mark.parametrize("step", [positive, negative, equal, lambda both: formula(both, both)])
@pytest.mark.parametrize(
    "container",
    [
        {x: -1},
        [{-x: 1}],
        sympy.Dict({x: -1}),
        sympy.S.Naturals,
        set(),
        iter([]),
        [x, []],
        Matrix(0, 2, []),
        np.empty((2, 0)),
    ],
    ids=lambda container: type(container).__name__,
)
def test_a_container_that_hides_its_entries_is_refused(step, container):
    with pytest.raises(InputError):
        step(container)


@pytest.mark.parametrize("compare", [equal, formula])
@pytest.mark.parametrize(
    ("left", "right"),
    [
        ({x: 1}, {x: 2}),
        ({x, y}, {x, y}),
        (sympy.ones(2, 3), sympy.ones(3, 2)),
        (sympy.ones(1, 2), sympy.ones(2, 1)),
        (sympy.ones(2, 2), [1] * 4),
        ([[1, 1], [1]], [[1], [1, 1]]),
        ([x, x], [x]),
        (x, [x, x]),
    ],
)
def test_two_sides_must_have_one_shape(compare, left, right):
    with pytest.raises(InputError):
        compare(left, right)


def test_what_has_one_shape_is_compared_in_full():
    for left, right in [
        (Matrix([x, y]), [x, y]),
        ((x, y), Matrix([[x, y]])),
        (Matrix([[1, x], [y, 2]]), np.array([[1, x], [y, 2]])),
        (Matrix([x]), x),
        ([x, y, 1, 2], [Matrix([x, y]), Matrix([1, 2])]),
    ]:
        assert equal(left, right).evidence == "exact"
        assert formula(left, right).verdict == "reproduced"
    assert equal(entry - entry for entry in (x, y)).summary == "2 identities"
    for false in (
        lambda: equal(Matrix([[1, x], [y, 2]]), [[1, y], [x, 2]]),
        lambda: positive(entry for entry in (x, -y)),
        lambda: positive({x, -y}),
        lambda: positive(b"x"),
    ):
        with pytest.raises(ClaimError):
            false()


def test_a_second_expression_is_not_taken_for_strict():
    with pytest.raises(InputError, match="strict must be"):
        positive(x, -y)


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("sqrt(2)", sqrt(2)),
        ("exp(-1e-9)", exp(Rational(-1, 10**9))),
        ("cos(1e-9)", sympy.cos(Rational(1, 10**9))),
        ("2^(1/3)", 2 ** Rational(1, 3)),
        ("3^0.37", 3 ** Rational(37, 100)),
        ("log10(sqrt(2) + 1)", log(sqrt(2) + 1) / log(10)),
        ("1 + 1e-20", 1 + Rational(1, 10**20)),
        ("1e23", Rational(10**23)),
        ("1/30001", Rational(1, 30001)),
    ],
)
def test_a_typed_constant_is_exact(typed, number):
    model = pickle.loads(pickle.dumps(from_equations(f"x' = x({typed} - x); y' = -y")))
    for form in model, model.restrict("x"), model.variant("y' -= y"):
        for exact in True, False:
            rate = form.equations(exact=exact).growth[0]
            equal(rate, number - x)
            with pytest.raises(ClaimError):
                positive(rate.subs(x, number))
            with pytest.raises(ClaimError):
                equal(rate.subs(x, Rational(repr(float(number))) + Rational(1, 10**60)))
    assert model.rates([0, 0])[0] == pytest.approx(float(number), rel=1e-15)
    rate = sympy.lambdify(x, model.equations().growth[0])
    assert rate(0) == pytest.approx(float(number), rel=1e-15)


@pytest.mark.parametrize(
    ("typed", "values", "root"),
    [
        ("1 - exp(-1e-9) - x", {}, 1 - exp(Rational(-1, 10**9))),
        ("x(1e18 (1 - cos(1e-9)) - x)", {}, 10**18 * (1 - sympy.cos(Rational(1, 10**9)))),
        ("x(2 - x^(1/3))", {}, Rational(8)),
        ("x(10 - x^0.05)", {}, Rational(10**20)),
        ("x(10 - x^p)", {"p": 0.05}, Rational(10**20)),
        ("x(x^0.37 x^0.63 - 2)", {}, Rational(2)),
        ("x(pi - x)", {"pi": math.pi}, sympy.pi),
        ("x(K - x)", {"K": 1e23}, Rational(10**23)),
    ],
)
def test_the_true_root_is_proved_and_enclosed(typed, values, root):
    model = from_equations(f"x' = {typed}", **values)
    rate = model.equations(exact=True).growth[0]
    equal(rate.subs(x, root))
    with pytest.raises(ClaimError):
        equal(rate.subs(x, root * (1 + Rational(1, 10**25))))
    state = np.array([float(root.n(30))])
    found = mutlib.Equilibrium(state, np.zeros(1), state[None])
    low, high = map(Rational, certify(model, found).bounds[0])
    assert low < root < high


def logistic(capacity):
    class Logistic(mutlib.Model):
        species = ("x",)

        def growth(self, x):
            return [capacity() - x[0]]

    return Logistic()


@pytest.mark.parametrize(
    "capacity",
    [
        lambda: np.sqrt(2),
        lambda: math.exp(-1e-9),
        lambda: 1 - np.exp(-1e-9),
        lambda: 0.1 + 0.2,
        lambda: 1e12 * math.log(2),
    ],
)
def test_a_float_that_a_class_computes_is_never_taken_for_exact(capacity):
    model = logistic(capacity)
    (found,) = mutlib.equilibria(model).positive
    assert found.x == pytest.approx([capacity()], rel=1e-12)
    for form in model, model.variant("x' += 0"):
        for exact in True, False:
            gap = form.equations(exact=exact).growth[0].subs(x, Rational(repr(float(capacity()))))
            with pytest.raises(ClaimError, match="may have been rounded"):
                equal(gap)
        assert formula(gap, 0).evidence == "numerical"
        for prove in (
            lambda m: certify(m, found),
            lambda m: enclose_orbit(m, found.x, float(1 / (1 + found.x[0]))),
        ):
            with pytest.warns(UserWarning, match="within a relative 1e-14.*may have been rounded"):
                prove(form)


@pytest.mark.parametrize(
    ("value", "number"), [(0.35, Rational(7, 20)), (2 / 3, Rational(2, 3)), (np.pi, sympy.pi)]
)
def test_a_plain_float_in_a_class_is_exact(value, number):
    assert logistic(lambda: value).equations(exact=True).growth[0] == number - x


def test_formula_samples_only_what_the_symbols_allow():
    below, real = sympy.Symbol("b", negative=True), sympy.Symbol("r", real=True)
    whole, odd = sympy.Symbol("n", integer=True), sympy.Symbol("k", odd=True)
    for left, right in [
        (sqrt(below**2 - 2 * below + 1).factor(deep=True), 1 - below),
        (sympy.Abs(below - 1, evaluate=False), 1 - below),
        (sympy.sin(sympy.pi * whole, evaluate=False), 0),
        (sympy.Pow(-1, odd, evaluate=False), -1),
        (sympy.Symbol("z", zero=True) * x, 0),
    ]:
        assert formula(left, right).verdict == "reproduced"
    for left, right in [(sqrt(below**2), below), (sqrt(real**2), real), (whole**2, whole)]:
        assert formula(left, right).verdict == "erratum"


def test_proofs_in_threads_agree_and_leave_flint_as_it_was():
    model = from_equations("x' = x(1 - x)")
    found = mutlib.equilibria(model).positive[0]
    proofs = [
        lambda: enclose_orbit(model, [0.1], 3).end,
        lambda: certify(model, found).bounds.tolist(),
        lambda: sign(sympy.pi - Rational(str(sympy.pi.n(80))[:60])),
    ]
    alone, before = [prove() for prove in proofs], (flint.ctx.prec, flint.ctx.cap)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)  # so that the threads do meet
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(lambda prove: prove(), proofs * 8))
    finally:
        sys.setswitchinterval(interval)
    assert together == alone * 8
    assert (flint.ctx.prec, flint.ctx.cap) == before


@pytest.mark.parametrize("step", [equal, formula])
@pytest.mark.parametrize("namesake", [sympy.Symbol("x"), sympy.Symbol("x", real=True)])
def test_two_symbols_with_one_name_give_no_verdict(step, namesake):
    for sides in (x, namesake), ([y, exp(x)], [y, exp(namesake)]), (x - namesake, 0):
        with pytest.raises(InputError, match="two different symbols share the name x"):
            step(*sides)
    assert step([x, namesake], [x, namesake]).evidence == "exact"
