from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import arb
from sympy import Rational, exp

from mutlib import ConvergenceError, InputError, from_equations
from mutlib.model.precision import precision
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.proofs.field import Field
from mutlib.proofs.orbits import enclose_orbit
from mutlib.proofs.taylor import take_step

LOGISTIC = from_equations("N' = r N(1 - N)", r=1)


@pytest.mark.parametrize("seed", range(5))
def test_logistic_orbits_agree_with_the_closed_form(seed):
    r, x0, t = (Rational(k, 10) for k in np.random.default_rng(seed).integers(1, 40, 3))
    orbit = enclose_orbit(LOGISTIC.replace(r=float(r)), [float(x0)], float(t))
    end = 1 / (1 + (1 / x0 - 1) * exp(-r * t))
    (low, high), (least, most) = orbit.end[0], orbit.bounds[0]
    assert orbit.evidence == "interval"
    assert low.is_Rational
    assert low < end < high < low + 1e-10
    assert min(x0, end) - 1e-9 < least < min(x0, end)
    assert max(x0, end) < most < max(x0, end) + 1e-9


@pytest.mark.parametrize("tolerance", [1e-2, 1e-6, 1e-12])
def test_a_coarse_step_still_encloses_each_orbit_and_its_derivative(tolerance):
    with precision():
        field = Field(from_equations("x' = x^2"), [0])  # u = -log(exp(-u0) - t)
        step = take_step(field, [arb(0)], [arb(0, 1e-14)], 5, tolerance)
        time = arb(step.length)
        (image,), jacobian = step.advance(time)
        assert image.contains(-(1 - time).log())
        for start in map(arb, (-1e-14, 1e-14)):
            assert step.box[0](time).contains(-((-start).exp() - time).log())
            assert jacobian[0, 0].contains(1 / (1 - time * start.exp()))


@pytest.mark.slow
def test_ten_turns_do_not_wrap_the_enclosure():
    model = from_equations("x' = -x log(y)\ny' = y log(x)")
    low, high = enclose_orbit(model, [2, 1], Fraction(190, 3)).end[0]
    assert low < 2 ** sympy.cos(Rational(190, 3)) < high < low + 1e-10


@pytest.mark.slow
def test_a_few_robbers_drive_the_pollinators_out():
    model = PlantPollinatorRobber(
        r1=1, d1=1, r2=1, beta=1, a21=1, alpha=0.5, a12=15, r3=1, a13=1, c=2, a31=1.7
    )
    low, high = enclose_orbit(model, [6, 2, 1e-6], 90).end[1]
    assert 0.999999 * high < low < high < Rational(1, 1000)


def test_an_absent_species_stays_at_zero():
    orbit = enclose_orbit(LOGISTIC, [0], 1)
    assert orbit.end == orbit.bounds == [(0, 0)]


@pytest.mark.parametrize("text", ["x' = x^2", "x' = -x(1 + sqrt(x - 1))", "x' = x/(1 - x)"])
def test_an_orbit_is_not_followed_past_its_end(text):
    with pytest.raises(ConvergenceError, match="not proved"):
        enclose_orbit(from_equations(text), [2], 2)


@pytest.mark.parametrize(
    ("x0", "t_end"), [([1, 1], 1), ([-1], 1), ([np.nan], 1), ([sympy.pi], 1), ([1], 0), (1, 1)]
)
def test_wrong_arguments(x0, t_end):
    with pytest.raises(InputError, match=r"x0|t_end"):
        enclose_orbit(LOGISTIC, x0, t_end)
