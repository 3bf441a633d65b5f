import numpy as np
import pytest

from mutlib import InputError
from mutlib.analysis.attractors.fate import Fate
from mutlib.papers.guild import PollinatorGuild, limits
from mutlib.papers.guild.regimes import (
    REGIMES,
    guild_in,
    near_surfaces,
    regime,
    surface_in,
    survey_crossings,
)


def twins(a21):
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[a21, a21])


def at(*x):
    return Fate("equilibrium", np.array(x, dtype=float))


@pytest.mark.parametrize("name", REGIMES)
def test_draws_land_in_their_regime(name):
    rng = np.random.default_rng(0)
    assert {regime(guild_in(rng, name)) for _ in range(50)} == {name}
    assert {regime(surface_in(rng, name).pair) for _ in range(50)} == {name}


def test_only_the_losers_have_higher_ratios():
    model = guild_in(np.random.default_rng(0), "invades", pollinators=5, losers=2)
    ratios = model.r / model.a
    assert ratios[:3] == pytest.approx(ratios[0])
    assert (ratios[3:] > 1.002 * ratios[0]).all()


def test_an_unknown_regime_is_named():
    with pytest.raises(InputError, match="bistabel"):
        guild_in(np.random.default_rng(0), "bistabel")


def test_no_level_is_left_by_rounding_where_a_pollinator_fades():
    rng = np.random.default_rng(0)
    assert not any(guild_in(rng, "fades").levels() for _ in range(2000))


def test_starts_near_a_surface_differ_in_pollinators_alone():
    _, (below, above) = near_surfaces("bistable", models=1)(np.random.default_rng(0))
    assert below[0] == above[0]
    assert (below[1:] < above[1:]).all()


def test_predictions_tell_the_limits_apart():
    model, start = twins(2.45), np.ones(3)
    lone, saddle, upper = at(0.4, 0, 0), at(3 / 7, 0.02, 0.03), at(4 / 7, 0.1, 0.3)
    ends = lone, saddle, upper
    assert [limits.plant_only(model, start, end) for end in ends] == [True, False, False]
    assert [limits.upper_level(model, start, end) for end in ends] == [False, False, True]
    assert not limits.parted(model, np.ones((2, 3)), [upper, lone])


def test_outcome_names_only_what_it_can_measure():
    alone = [at(0.6, 0.4, 0), at(0.4, 0, 0)]
    assert limits.outcome([*alone, at(0.6, 0.3, 0.1)]) == "parasitism"
    assert limits.outcome([*alone, at(0.4, 0, 0)]) == "amensalism"
    assert limits.outcome([*alone, at(0.6, 0.4, 1e-9)]) is None


def test_crossings_and_flats_follow_figure_1():
    found = [limits.crossings(twins(a21).surface(1)) for a21 in (3, 2.45, 2.3)]
    assert found == [(False, True), (True, True), (False, False)]
    assert limits.is_flat_of_equilibria(twins(3), 1)
    assert not limits.is_flat_of_equilibria(twins(3), -1)


def test_a_limit_above_a_ceiling_is_noticed():
    ends = at(4 / 7, 0.1, 0.3), at(1.01, 0, 0), at(0.5, 0, 1.5)
    found = [limits.within_ceilings(twins(2.45), np.ones(3), end) for end in ends]
    assert found == [True, False, False]


def test_both_crossings_lie_in_the_regimes_foretold():
    assert [found.agreed for found in survey_crossings(pollinators=3)] == [200, 200]
