import dataclasses
import math

import flint
import numpy as np
import pytest
import sympy

import mutlib
from mutlib import ConvergenceError, InputError, certify, from_equations
from mutlib.claims import steps
from mutlib.papers.robber import PlantPollinatorRobber

# Hopf's normal form in the logarithms: a circle of radius √mu and period 2π/w, stable if s > 0.
HOPF = from_equations(
    "x' = x(s log(x) (mu - log(x)^2 - log(y)^2) - w log(y))\n"
    "y' = y(s log(y) (mu - log(x)^2 - log(y)^2) + w log(x))",
    mu=1,
    w=1,
    s=1,
)
# Rosenzweig–MacArthur, with its Hopf point at K = 3.
PREY = from_equations("x' = x(1 - x/K) - x y/(1 + x)\ny' = y(x/(1 + x) - 1/2)", K=4)
FOLD = from_equations("x' = x(a - (x - 1)^2)", a=1)


def circle(radius, w=1.0, laps=1, points=101):
    t = np.linspace(0, laps * 2 * math.pi / w, points)
    logs = radius * np.column_stack([np.cos(w * t), np.sin(w * t)])
    return mutlib.Cycle(t[-1], t, logs, np.zeros(1), np.zeros(2), ("x", "y"))


def point(*x):
    return mutlib.Equilibrium(np.array(x, float), np.zeros(len(x)), np.array([x], float))


def holds(ends, value):
    return sympy.Rational(ends[0]) < value < sympy.Rational(ends[1])


@pytest.fixture(scope="module")
def prey_cycle():
    return mutlib.limit_cycle(PREY, [1, 1])


@pytest.mark.parametrize("seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in (1, 2, 3))])
def test_cycles_stable_or_not_agree_with_a_closed_form(seed):
    radius, w = (sympy.Rational(k, 100) for k in np.random.default_rng(seed).integers(50, 130, 2))
    model = HOPF.replace(mu=float(radius**2), w=float(w), s=(-1) ** seed)
    proof = certify(model, circle(float(radius), float(w), points=1001))
    assert holds(proof.period, 2 * sympy.pi / w)
    assert proof.period[1] - proof.period[0] < 1e-6
    for ends in proof.bounds:
        assert holds(ends, sympy.exp(-radius))
        assert holds(ends, sympy.exp(radius))
        assert ends == pytest.approx(np.exp([-float(radius), float(radius)]), rel=1e-6)


def test_a_certificate_is_a_fact_with_digits_rounded_outwards():
    proof = certify(HOPF, circle(1, points=2))
    assert steps({"cycle": proof}).evidence == "interval"
    assert repr(proof).splitlines()[1:3] == [
        "period  [6.283185, 6.283186]",
        "x       [0.367879, 2.71829]",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "period"),
    [
        ((1, 1, 1, 5, 2, 3), 30.318208),
        ((0.2, 2, 0.2, 2, 0.4, 3.2), 14.911424),
        ((0.2, 2, 0.5, 8, 0.2, 3.2), 10.063583),
        ((0.5, 5, 0.5, 10, 0.4, 7), 7.282252),
    ],
)
def test_three_species_coexist_on_the_robbers_cycles(values, period):
    named = dict(zip(["r2", "r3", "c", "a12", "a21", "a31"], values, strict=True))
    model = PlantPollinatorRobber(r1=1, d1=1, beta=1, a13=1, alpha=0.1, **named)
    cycle = mutlib.limit_cycle(model, [1, 1, 1])
    proof = certify(model, cycle)
    assert proof.period == pytest.approx((period, period), abs=6e-7)
    assert (proof.bounds[:, 0] > 0).all()
    assert proof.bounds[:, 1] == pytest.approx(cycle.x.max(axis=0), rel=1e-2)


@pytest.mark.slow
def test_a_cycle_on_a_face_of_a_model_with_many_functions():
    model = from_equations(
        "x' = x(1 - (x/4)^0.87 - y (1 + 0.1 sin(x))/(1 + x) - sqrt(z))\n"
        "z' = z(cos(x) - 2)\n"
        "y' = y(tanh(x/2) - 0.3 - 0.01 sqrt(y) + 0.01 log(1 + x) exp(-y))"
    )
    cycle = mutlib.limit_cycle(model, [1, 0, 1])
    proof = certify(model, cycle)
    assert proof.bounds[1].tolist() == [0, 0]
    assert proof.period == pytest.approx((cycle.period,) * 2, abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_a_cycle_of_another_parameter_value_is_refused(prey_cycle, seed):
    change = (-1) ** seed * 10 ** np.random.default_rng(seed).uniform(-5.5, -1)
    with pytest.raises(ConvergenceError, match="no cycle of the model"):
        certify(PREY.replace(K=4 + change), prey_cycle)


@pytest.mark.slow
def test_altered_data_are_refused(prey_cycle):
    assert certify(PREY, prey_cycle).period == pytest.approx((prey_cycle.period,) * 2, abs=1e-7)
    longer, dented = prey_cycle.period + 1e-5, prey_cycle.log_x.copy()
    dented[777, 1] += 1e-5
    for changes in (
        {"period": longer},
        {"period": longer, "t": np.linspace(0, longer, len(prey_cycle.t))},
        {"period": math.nan},
        {"log_x": dented},
        {"log_x": prey_cycle.log_x + 1e-5},
        {"log_x": prey_cycle.log_x[::-1]},
        {"log_x": prey_cycle.log_x * math.nan},
    ):
        with pytest.raises(ConvergenceError, match="not proved"):
            certify(PREY, dataclasses.replace(prey_cycle, **changes))


@pytest.mark.parametrize("mu", [-1e-6, -1e-12, 0])
@pytest.mark.parametrize("radius", [0, 1e-10, 1e-7, 1e-3])
def test_there_is_no_cycle_just_short_of_a_hopf_point(mu, radius):
    with pytest.raises(ConvergenceError, match="not proved"):
        certify(HOPF.replace(mu=mu), circle(radius))


@pytest.mark.slow
@pytest.mark.parametrize("laps", [2, 3])
def test_only_the_least_period_is_certified(laps):
    with pytest.raises(ConvergenceError, match="several times"):
        certify(HOPF, circle(1, laps=laps))


def test_a_neutral_orbit_is_refused():
    model = from_equations("x' = x(1 - y)\ny' = y(x - 1)")
    with pytest.raises(ConvergenceError, match="neutral"):
        certify(model, mutlib.limit_cycle(model, [2, 1]))


@pytest.mark.parametrize("k", range(1, 8))
def test_equilibria_are_proved_before_a_fold_and_ghosts_are_refused(k):
    proof = certify(FOLD.replace(a=float(f"1e-{2 * k}")), point(1 + 10.0**-k))
    assert proof.period is None
    assert holds(proof.bounds[0], 1 + sympy.Rational(1, 10**k))
    for a in (0, -(10.0 ** (-5 * k))):
        for x in (1, 1 + 10.0 ** (-2 * k)):
            with pytest.raises(ConvergenceError, match="degenerate"):
                certify(FOLD.replace(a=a), point(x))


@pytest.mark.parametrize(
    ("rate", "values", "root"),
    [
        ("10 - x^(1/3)", {}, 1000),
        ("10 - x^p", {"p": 0.05}, 10**20),
        ("10 - x^0.05", {}, 10**20),
        ("(x - 3)^p + 1", {"p": 3}, 2),
        ("a - 0.3 + 1e-12 (1 - x)", {"a": 0.3}, 1),
        ("tan(x) - 1", {}, sympy.pi / 4),
        ("sinh(x) + cosh(x) - 2", {}, sympy.log(2)),
        ("1 - log10(x)", {}, 10),
    ],
)
def test_equilibria_agree_with_closed_forms(rate, values, root):
    proof = certify(from_equations(f"x' = x({rate})", **values), point(float(root)))
    assert holds(proof.bounds[0], root)
    assert proof.bounds[0] == pytest.approx(float(root), rel=1e-11)


def test_an_equilibrium_is_not_moved_to_the_true_one():
    assert [certify(PREY, e).bounds[1, 1] > 0 for e in mutlib.equilibria(PREY)] == [0, 0, 1]
    with pytest.raises(ConvergenceError, match="other parameter values"):
        certify(PREY.replace(K=4 + 1e-6), point(4, 0))


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("x' = x(1 - x - 2y/(x + y))\ny' = y(x/(x + y) - 0.6)", (0, 0)),
        ("x' = x(1 - x)\ny' = -y log(y)", (1, 0)),
        ("x' = x(1 - x)\ny' = y/(1 - x)", (1, 0)),
        ("x' = x(1 - x + y sqrt(x - 2))\ny' = -y", (1, 0)),
    ],
)
def test_a_state_without_rates_is_refused(text, x):
    with pytest.raises(ConvergenceError, match="no value"):
        certify(from_equations(text), point(*x))


def test_wrong_arguments(prey_cycle):
    line = from_equations("x' = x(1 - x - y)\ny' = y(1 - x - y)")
    (continuum,) = [e for e in mutlib.equilibria(line) if e.is_continuum]
    for model, found, message in [
        (line, continuum, "continuum"),
        (FOLD, prey_cycle, "1 species"),
        (FOLD, point(1, 1), "found.x"),
        (PREY, mutlib.equilibria(PREY), "one Equilibrium"),
        ("x' = x", point(1), "model must be"),
    ]:
        with pytest.raises(InputError, match=message):
            certify(model, found)


def test_flints_settings_are_left_alone():
    before = flint.ctx.prec, flint.ctx.cap
    with pytest.raises(ConvergenceError):
        certify(FOLD, point(5))
    assert (flint.ctx.prec, flint.ctx.cap) == before
