"""An empty or short list never passes for a complete one."""

import numpy as np
import pytest

import mutlib
from mutlib import IncompleteWarning, from_equations

PREDATION = "x' = x(1 - x/K) - x y/(1 + x); y' = y(x/(1 + x) - 0.5)"  # a Hopf point at K = 3
EPIDEMIC = "S' = mu N - beta S I/N - mu S + gamma I; I' = beta S I/N - (gamma + mu) I; N = S + I"


def with_more(text, rate, count):
    return text + "".join(f"; z{i}' = z{i}({rate.format(i=i)})" for i in range(count))


@pytest.mark.parametrize("count", [7, 10])
def test_a_hopf_point_is_found_among_many_species_and_the_list_says_that_it_may_be_short(count):
    model = from_equations(with_more(PREDATION, "0.1 x - 1", count), K=3)
    with pytest.warns(IncompleteWarning, match=r"not every set of species.*restrict"):
        found = mutlib.bifurcations(model, "K", (2, 5), seeds=3)
    assert [(point.kind, point.value) for point in found] == [("hopf", pytest.approx(3))]
    assert not found.complete
    assert "there may be more" in repr(found)
    assert "there may be more" in found._repr_html_()


def test_cycles_are_followed_among_many_species_and_keep_the_caveat():
    model = from_equations(with_more(PREDATION, "0.1 x - 1", 7), K=3)
    with pytest.warns(IncompleteWarning, match="not every set of species"):
        found = mutlib.cycle_bifurcations(model, "K", (2, 5))
    assert [branch.start.value for branch in found.branches] == [pytest.approx(3)]
    assert not found.complete


def test_species_that_always_decline_leave_the_list_complete():
    model = from_equations(with_more(PREDATION, "-1 - x", 9), K=2)
    found = mutlib.equilibria(model)
    assert found.complete
    assert [point.x[:2].tolist() for point in found] == [[0, 0], [2, 0], [1, 1]]


@pytest.mark.parametrize("seed", range(3))
def test_invasions_lead_to_the_stable_community_of_eleven_competitors(seed):
    """Symmetric, weak competition has one stable equilibrium, to which every orbit goes."""
    rng, n = np.random.default_rng(seed), 11
    overlap, rates = rng.integers(5, 20, (n, n)) / 100, rng.integers(2, 11, n) / 10
    matrix = np.triu(overlap, 1) + np.triu(overlap, 1).T + np.eye(n)
    losses = ["".join(f" - {a:g} x{j}" for j, a in enumerate(row)) for row in matrix]
    model = from_equations("; ".join(f"x{i}' = x{i}({rates[i]}{losses[i]})" for i in range(n)))
    end = mutlib.simulate(model, np.ones(n), 1e5).x[-1]
    assert 2 < (end > 1e-9).sum() < n
    (stable,) = (point for point in mutlib.equilibria(model) if point.stability == "stable")
    assert stable.x == pytest.approx(end, abs=1e-8)


def test_a_conserved_total_is_named_and_the_advice_gives_the_threshold():
    values = {"mu": 0.02, "gamma": 0.18, "beta": 0.5}
    with pytest.warns(IncompleteWarning, match="total of S, I is conserved.*Eliminate S"):
        found = mutlib.bifurcations(from_equations(EPIDEMIC, **values), "beta", (0.05, 1))
    assert not found.complete
    reduced = from_equations("I' = beta S I/N - (gamma + mu) I; S = N - I", N=100, **values)
    found = mutlib.bifurcations(reduced, "beta", (0.05, 1))
    assert [point.value for point in found] == [pytest.approx(0.2)]
    assert found.complete


def test_a_continuum_of_alike_species_is_named():
    model = from_equations("x' = x(r - x - y); y' = y(r - x - y)", r=1)
    with pytest.warns(IncompleteWarning, match="continuum"):
        assert not mutlib.bifurcations(model, "r", (-1, 1), seeds=5).complete


def test_a_numerical_search_says_so_in_the_table():
    model = from_equations("x' = x(a x exp(-x) - 1)", a=3)
    found = mutlib.bifurcations(model, "a", (2, 4))
    assert [point.value for point in found] == [pytest.approx(np.e)]
    assert not found.complete
    assert "sought from guesses" in repr(found)


def test_a_branch_that_is_lost_is_named():
    model = from_equations("x' = x(1 + sqrt(2 - a) - x)", a=1)
    with pytest.warns(IncompleteWarning, match="could not be followed past a = 2"):
        mutlib.bifurcations(model, "a", (1, 3))


def test_cycles_that_are_born_outside_the_interval_are_not_denied():
    found = mutlib.cycle_bifurcations(from_equations(PREDATION, K=4), "K", (4, 5))
    assert not found.complete
    assert "widen the interval" in repr(found)


def test_a_range_is_not_taken_for_the_two_values_of_a_map_in_silence():
    model = from_equations("x' = x(r - c x)", r=1, c=1)
    with pytest.warns(IncompleteWarning, match="r takes just the two values"):
        mutlib.outcome_map(model, {"r": (1, 2), "c": [1, 2]}, [1])


@pytest.mark.parametrize("h", [1e-10, 3e-10, 1e-9])
def test_a_change_of_stability_is_listed_where_two_branches_all_but_cross(h):
    model = from_equations("x' = x(a(x - 1) - (x - 1)^3 + h)", a=0.1, h=h)
    values = [point.value for point in mutlib.bifurcations(model, "a", (-0.5, 0.6))]
    assert values
    assert values == pytest.approx([0] * len(values), abs=1e-5)


def test_a_curve_of_equilibria_at_one_value_is_no_pitchfork():
    model = from_equations("x' = x(1 - x - a y); y' = y(1 - y - a x)", a=0.5)
    assert {point.kind for point in mutlib.bifurcations(model, "a", (0.3, 2))} == {"transcritical"}
