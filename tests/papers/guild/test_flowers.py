"""The flower model, against eq. (2.1) and against the guild to which it reduces."""

import numpy as np
import pytest

import mutlib
from mutlib.papers.guild import FlowerGuild

# No value is 1 and no two are alike, so that a misplaced parameter shows.
PAIR = FlowerGuild(0.2, 0.9, 1.3, 2, 0.1, 3, 0.7, r=[0.8], beta=[1.5], sigma=[4])
RIVALS = PAIR.replace(r=[0.8, 1.1], beta=[1.5, 0.6], sigma=[4, 11])


def test_the_rates_are_those_of_eq_2_1():
    N1, N2, F = 2, 5, 7
    assert PAIR.rhs([N1, N2, F]) == pytest.approx(
        [
            (0.2 - 0.9 * N1) * N1 + 0.7 * 0.1 * F * 3 + 0.7 * 1.5 * F * N2,
            -0.8 * N2 + 4 * 1.5 * F * N2,
            1.3 * N1 - (2 + 0.1 * 3 + 1.5 * N2) * F,
        ]
    )
    assert PAIR.fed_species == ("N1", "F")


def test_at_the_balance_the_rates_per_head_are_those_of_the_reduced_model():
    x = [0.4, 0.7, 1.9]
    assert RIVALS.rates(RIVALS.lift(x)) == pytest.approx([*RIVALS.reduced().rates(x), 0])


def test_orbits_differ_from_the_reduced_ones_by_one_over_the_speed():
    x, t = [0.4, 0.7, 1.9], np.linspace(0, 10, 21)
    limit = RIVALS.lift(mutlib.simulate(RIVALS.reduced(), x, 10, t).x)
    slow, fast = (
        abs(mutlib.simulate(RIVALS.replace(k=k), limit[0], 10, t).x - limit).max()
        for k in (100, 1000)
    )
    assert slow / fast == pytest.approx(10, rel=0.02)


@pytest.mark.parametrize("k", [0.01, 1, 100])
@pytest.mark.parametrize("model", [PAIR, RIVALS], ids=["pair", "rivals"])
def test_equilibria_keep_their_stability_at_every_speed(model, k):
    full, reduced = mutlib.equilibria(model.replace(k=k)), mutlib.equilibria(model.reduced())
    assert len(full) > 2
    assert [e.stability for e in full] == [e.stability for e in reduced]
    for point in full:
        assert model.rhs(point.x) == pytest.approx(0, abs=1e-12)


def test_tied_pollinators_have_both_segments_of_equilibria():
    tied = PAIR.replace(r=[0.8, 1.6], beta=[1.5, 0.6], sigma=[2.4, 12])
    segments = mutlib.equilibria(tied).positive
    assert len(segments) == 2
    for segment in segments:
        assert tied.rhs(segment.points.mean(axis=0)) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("x", [1, [1, 2, 3], [1, -2]])
def test_lift_refuses_what_is_no_point_of_the_reduced_model(x):
    with pytest.raises(mutlib.InputError, match="x"):
        PAIR.lift(x)
