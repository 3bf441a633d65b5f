"""Orbits on which a density falls very low. The right values are from DOP853 on logarithms."""

import numpy as np
import pytest

import mutlib
from mutlib import ConvergenceError, from_equations
from mutlib.analysis.attractors.fate import fates

RING = "x' = x(1-x-a y-b z); y' = y(1-b x-y-a z); z' = z(1-a x-b y-z)"
ENRICHED = "N' = 0.8N(1-N/K) - 2.5N P/(N+1); P' = 1.25N P/(N+1) - 0.4P"
OVEREXPLOITED = "R' = R(1-R/10) - 1.3R C/(C+0.13R); C' = 0.13R C/(C+0.13R) - 0.1C"


@pytest.mark.parametrize("t_eval", [None, [250, 500]])
def test_a_rival_returns_to_the_ring(t_eval):
    orbit = mutlib.simulate(from_equations(RING, a=0.5, b=2), [1, 0.8, 0.2], 500, t_eval)
    assert orbit.log_x[-1] == pytest.approx([-146.4515, 0, -87.2849], abs=1e-4)
    assert orbit.x.max() < 1 + 1e-9


def test_a_ring_never_settles():
    ring = from_equations(RING, a=0.5, b=2)
    with pytest.raises(ConvergenceError, match="reached no equilibrium"):
        mutlib.settle(ring, [1, 0.8, 0.2], max_steps=10_000)
    with pytest.raises(ConvergenceError, match="heteroclinic"):
        mutlib.limit_cycle(ring, [1, 0.8, 0.2], max_steps=10_000)
    endless, damped = fates([ring, ring.replace(b=1.4)], [[1, 0.8, 0.2]] * 2)
    assert endless.kind != "equilibrium"
    # That one may stay undecided, but with a + b < 2 the rivals come to rest together.
    assert damped.is_at([1 / (1 + 0.5 + 1.4)] * 3)


@pytest.mark.slow
def test_the_period_of_an_enriched_predator_and_prey():
    cycle = mutlib.limit_cycle(from_equations(ENRICHED, K=100), [1, 1])
    assert cycle.period == pytest.approx(552.082025, abs=2e-6)


@pytest.mark.slow
@pytest.mark.parametrize("K", [80, 120])
def test_an_enriched_predator_and_prey_close_their_cycle(K):
    model = from_equations(ENRICHED, K=K)
    cycle = mutlib.limit_cycle(model, [1, 1])
    lap = mutlib.final_states(model, cycle.x[:1], cycle.period, tol=1e-12)[0]
    assert np.log(lap) == pytest.approx(cycle.log_x[0], abs=1e-5)
    assert cycle.x[:, 0].max() == pytest.approx(K, rel=0.01)


def test_an_overexploited_resource_takes_its_consumer_with_it():
    model = from_equations(OVEREXPLOITED)
    assert mutlib.settle(model, [1, 1]).x.tolist() == [0, 0]
    assert fates(model, [[1, 1]])[0].is_at([0, 0])
    # The consumer comes to outnumber its food, and the rates become 1 - 1.3 and -0.1.
    late = mutlib.simulate(model, [1, 1], 20_000, [10_000, 20_000]).log_x
    assert np.diff(late, axis=0)[0] == pytest.approx([-3000, -1000])


def test_a_logarithm_is_felt_below_the_smallest_float():
    # log y = -10 t, and then (log x)' = log y - log x has a closed form.
    model = from_equations("x' = x log(y/x); y' = -10y")
    assert mutlib.simulate(model, [1, 1], 500).log_x[-1] == pytest.approx([-4990, -5000])
    ratio = from_equations("x' = x log(y/x); y' = -10y; z' = z(x/y - z)")
    assert mutlib.final_states(ratio, [[1, 1, 1]], 500)[0, 2] == pytest.approx(np.exp(10))


@pytest.mark.parametrize(
    "text", ["N' = N(N/2 - 1)(1 - N/10)", "N' = N(N/9 - 1)(1 - N/10)", "N' = N^2(1 - N/10)"]
)
def test_a_fall_from_far_above_is_no_extinction(text):
    model = from_equations(text)
    assert mutlib.settle(model, [1e9]).x == pytest.approx([10])
    higher, high = fates(model, [[1e9], [1e7]])
    assert higher.survivors == (1,)  # from so high, `fates` may give up before the orbit rests
    assert high.is_at([10])


def test_a_double_root_holds_only_from_its_own_side():
    model = from_equations("N' = -N(N - 1)^2")
    assert mutlib.settle(model, [2]).x.tolist() == [1]
    assert mutlib.settle(model, [0.999]).x.tolist() == [0]


def test_a_pole_is_no_blow_up():
    with pytest.raises(ConvergenceError, match="singular"):
        mutlib.simulate(from_equations("N' = N/(1 - N)"), [1e-4], 100)
