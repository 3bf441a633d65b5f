import numpy as np
import pytest
import sympy

import mutlib
from mutlib.analysis.attractors.fate import Fate
from mutlib.errors import ClaimError
from mutlib.papers.facultative import WolinLawlor, cooperative, trials
from mutlib.papers.facultative.assumptions import (
    assumptions,
    hypotheses_of_2_3,
    reproductive_numbers,
)

FAMILIES = [getattr(trials, name) for name in dir(trials) if name.startswith("random_")]
SWAP = np.array([[0, 1], [1, 0]])


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_is_cooperative(family):
    rng = np.random.default_rng(0)
    for _ in range(5):
        slopes = family(rng).jacobian(trials.three_starts(rng)[1])
        assert (slopes[~np.eye(3, dtype=bool)] >= 0).all()


@pytest.mark.parametrize(
    "family", [trials.random_roomy_patches, trials.random_budworm, trials.random_life_cycle]
)
def test_at_origin_is_the_limit_of_the_jacobian(family):
    model = family(np.random.default_rng(1))
    assert model.jacobian([1e-9, 2e-9, 3e-9]) == pytest.approx(model.at_origin, abs=1e-6)


def test_dispersal_loses_nobody():
    model = cooperative.Patches(r=[0, 0], d=[[0, 3], [0.5, 0]], q=[0, 0], c=[0, 0])
    assert model.rhs([2, 1]) == pytest.approx([2, -2])


def test_conclusions_tell_a_floor_from_a_single_limit():
    starts = np.array([[0.1, 0.1], [9, 9]])
    low, high = (Fate("equilibrium", np.array([x, x])) for x in (2.0, 6.0))
    assert trials.has_floor(None, starts, [low, high])
    assert not trials.has_floor(None, starts, [high, low])
    assert not trials.has_floor(None, starts / 10, [low, high])
    assert trials.one_limit(None, starts, [low, low])
    assert not trials.one_limit(None, starts, [low, high])


@pytest.mark.parametrize(
    ("ends", "floor", "one_limit"),
    [
        ([np.inf, np.inf], True, True),
        ([2, 2], True, True),
        ([2, 6], True, False),
        ([2, np.inf], True, False),
        ([np.inf, 2], False, False),
    ],
)
def test_runaway_is_an_alternative_only_if_every_orbit_shares_it(ends, floor, one_limit):
    starts = np.array([[0.1, 0.1], [9, 9]])
    fates = [Fate("equilibrium" if x < np.inf else "unbounded", np.full(2, x)) for x in ends]
    assert trials.floor_or_runaway(None, starts, fates) == floor
    assert trials.one_limit_or_runaway(None, starts, fates) == one_limit


def test_a_search_finds_that_sigmoid_help_can_have_two_limits():
    assert trials.across([trials.random_sigmoid], trials.one_limit).verdict == "refuted"


def test_an_orbit_that_blows_up_is_drawn_until_just_before():
    model = cooperative.LinearHelp(r=[1, 1], q=[1, 1], b=2 * SWAP)
    assert 0.99 * np.log(2) < trials.while_finite(model, [1, 1], 10).t[-1] < np.log(2)


def test_haste_moves_no_equilibrium():
    model = cooperative.HastyLateHelp(r=[1, 1], K=[1, 1], b=2 * SWAP, T=12)
    found = [point.x[0] for point in mutlib.equilibria(model).positive]
    assert found == pytest.approx([(np.sqrt(33) - 3) / 2, 2])


def test_wolin_lawlor_misses_only_the_non_vanishing_assumption():
    model = WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=2 * SWAP)
    equations = model.equations(exact=True)
    a, f = [sympy.S.One] * 2, [1 - g for g in equations.growth]
    proved = assumptions(a, f, equations.x, [1, 1])
    assert [name for name, holds in proved.items() if not holds] == ["(NV)"]
    assert reproductive_numbers(a, f, equations.x, [1, 2]) == [4, 1]


def test_competitors_miss_the_mutualistic_assumption():
    x, y = sympy.symbols("x y", positive=True)
    proved = assumptions([sympy.S(2)] * 2, [1 + x + y] * 2, [x, y], [1, 1])
    assert proved["(L)"] and proved["(NV)"] and not proved["(M)"]


def hasty_pair():
    equations = cooperative.HastyLateHelp([1, 1], [1, 1], 2 * SWAP, 12).equations(exact=True)
    a = [2 + density**2 for density in equations.x]
    return a, [gain - g for gain, g in zip(a, equations.growth, strict=True)], equations.x


def test_the_counterexample_meets_every_hypothesis_exactly():
    facts = hypotheses_of_2_3(*hasty_pair(), K=[1, 1])
    assert [fact.evidence for fact in facts.values()] == ["exact"] * 7


def test_a_wrong_capacity_is_refused():
    with pytest.raises(ClaimError):
        hypotheses_of_2_3(*hasty_pair(), K=[2, 1])


def test_losses_that_vanish_are_refused():
    a, f, x = hasty_pair()
    with pytest.raises(ClaimError):
        hypotheses_of_2_3([gain - 1 for gain in a], [loss - 1 for loss in f], x, K=[1, 1])


def test_only_orbits_that_end_apart_test_a_floor():
    low, high = (Fate("equilibrium", np.full(3, level)) for level in (1.0, 5.0))
    away = Fate("unbounded", np.full(3, 1e30))
    cases = [[low, high], [low, away], [low, low], [away, away]]
    assert [trials.ends_apart(None, None, ends) for ends in cases] == [True, True, False, False]
