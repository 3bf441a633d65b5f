"""Nothing may depend on the unit of time, nor on one species being far slower than another."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mutlib
from mutlib import from_equations
from mutlib.papers.competition.pairs import LinearPair

RATES = [1e-20, 1e-11, 1e-3, 365, 1e15]
PREDATION = "x' = r(x(1 - x/K) - x y/(1 + x)); y' = r y(x/(1 + x) - d)"


@pytest.mark.parametrize("start", [None, (1, 0)])
@pytest.mark.parametrize(("r", "s"), [*((r, r) for r in RATES), (1, 1e-13), (1e-13, 1)])
def test_an_invasion(r, s, start):
    model = from_equations("x' = r x(1 - x); y' = s y(a x - 1 - y)", r=r, s=s, a=0.8)
    (point,) = mutlib.bifurcations(model, "a", (0.5, 2), start=start)
    assert (point.kind, point.value) == ("transcritical", pytest.approx(1))


@pytest.mark.parametrize("start", [None, (1.9, 0.9)])
@pytest.mark.parametrize("s", [1e-6, 1e-13])
def test_the_fold_of_a_slow_species(s, start):
    model = from_equations("x' = x(1 + y - x); y' = s(y(2 - x) - h)", s=s, h=0.1)
    (point,) = mutlib.bifurcations(model, "h", (0.05, 1), start=start)
    assert (point.kind, point.value) == ("fold", pytest.approx(0.25))


@pytest.mark.parametrize("s", [1e-7, 1e-10, 1e-13])
@pytest.mark.parametrize("coupling", [0, 0.5])
def test_a_slow_species_leaves_a_saddle(s, coupling):
    model = from_equations("x' = x(1 + c y - x); y' = s y(x - c y)(y - 1)(2 - y)", s=s, c=coupling)
    start, end = (1 + coupling, 1.00001), (1 + 2 * coupling, 2)
    assert mutlib.fates(model, [start])[0].is_at(end)
    assert mutlib.settle(model, start).x == pytest.approx(end)
    stabilities = [point.stability for point in mutlib.equilibria(model).positive]
    assert stabilities == ["saddle", "stable"]


@pytest.mark.parametrize("r", RATES)
def test_stability_fates_and_cycles(r):
    model = from_equations(PREDATION, r=r, K=2, d=0.5)
    assert [point.stability for point in mutlib.equilibria(model)] == ["saddle", "saddle", "stable"]
    assert mutlib.settle(model, (1, 2)).x == pytest.approx([1, 1])
    assert mutlib.settle(model.replace(K=0.5), (1, 2)).x.tolist() == [0.5, 0]
    at_rest, alone, cycling = mutlib.fates(model, [(1, 2)] * 3, parameters={"K": [2, 0.5, 4]})
    assert at_rest.is_at((1, 1))
    assert alone.is_at((0.5, 0))
    assert cycling.kind == "oscillation"
    assert mutlib.limit_cycle(model.replace(K=4), (1, 2)).period * r == pytest.approx(18.4363, 1e-5)


@pytest.mark.parametrize("r", [1e-20, 1, 1e15])
def test_a_double_root_and_a_decline_that_slows_down(r):
    (_, double) = mutlib.equilibria(from_equations("x' = r x(0.2 x - x^2 - 0.01)", r=r))
    assert double.stability == "nonhyperbolic"
    model = from_equations("x' = r x(b - m - h - x)", r=r, b=0.3, m=0.1, h=0.2)
    assert mutlib.fates(model, [(1,)])[0].is_at([0])


@pytest.mark.parametrize("start", [1e9, 1e12])
def test_a_start_far_above_the_equilibria(start):
    assert mutlib.fates(from_equations("N' = N(N/2 - 1)(1 - N/10)"), [(start,)])[0].is_at([10])


@pytest.mark.parametrize("r", [1e-3, 365])
def test_a_curve_of_hopf_points_among_twelve_species(r):
    others = "".join(f"; z{i}' = r z{i}(1 + 0.1 x - z{i})" for i in range(10))
    model = from_equations(PREDATION + others, r=r, K=2.5, d=0.5)
    (hopf,) = mutlib.bifurcations(model, "K", (2, 5), start=[1, 1.2] + [1.1] * 10)
    K, d = mutlib.bifurcation_curve(model, hopf, {"K": (2, 5), "d": (0.3, 0.7)}).T
    assert K[[0, -1]] == pytest.approx([2, 5])
    assert d == pytest.approx((K - 1) / (K + 1))


def test_growth_that_only_rounding_stops_is_no_equilibrium():
    """At 1e16, 1 - x + y is 0 in floats, though both species go on growing."""
    model = LinearPair([1, 1], [1, 1], [1, 1])
    assert mutlib.fates(model, [(0.2, 1.5)])[0].kind in ("unbounded", "undecided")
    with pytest.raises(mutlib.ConvergenceError, match="grow for ever"):
        mutlib.settle(model, (0.2, 1.5))


def test_orbits_in_threads_are_those_of_one_thread():
    model = from_equations(PREDATION, r=1, K=4, d=0.5)

    def end(y):
        return mutlib.simulate(model, (1, y), 100).x[-1]

    with ThreadPoolExecutor(2) as pool:
        assert np.array_equal(list(pool.map(end, range(1, 5))), list(map(end, range(1, 5))))


@pytest.mark.parametrize("s", [1e-9, 1e-12])
def test_a_slow_drift_is_no_cycle(s):
    model = from_equations(PREDATION + "; z' = s z(0.1 - z)", r=1, K=4, d=0.5, s=s)
    with pytest.raises(mutlib.ConvergenceError, match="z changes far more slowly"):
        mutlib.limit_cycle(model, (1, 1, 1))
    assert mutlib.limit_cycle(model, (1, 1, 0.1)).x[:, 2] == pytest.approx(0.1)
