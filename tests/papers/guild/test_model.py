import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutlib
from mutlib.analysis.equilibria.faces import solve_faces
from mutlib.papers.guild import PollinatorGuild


def guild(*a, b12=0.6):
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=[1] * len(a), a=a)


@pytest.mark.parametrize(
    ("a21", "points", "kinds"),
    [
        (3, [(0.723607, 0.585410)], ["stable"]),
        (2.45, [(0.428571, 0.025), (0.571429, 0.2)], ["saddle", "stable"]),
        (2.4, [(0.5, 0.1)], ["nonhyperbolic"]),
        (2.3, [], []),
    ],
)
def test_equilibria_on_the_invariant_surface(a21, points, kinds):
    found = mutlib.equilibria(guild(a21, a21).surface(1)).positive
    assert [e.stability for e in found] == kinds
    assert np.array([e.x for e in found]) == pytest.approx(np.array(points), abs=1e-6)


@given(a21=st.integers(200, 300), gap=st.integers(1, 50), b12=st.integers(10, 120))
def test_closed_forms_agree_with_elimination(a21, gap, b12):
    model = guild(a21 / 100, (a21 + gap) / 100, b12=b12 / 100)
    closed, eliminated = (
        np.array(sorted(map(tuple, np.round(points, 9))))
        for points in (list(model.solve_equilibria()), solve_faces(model)[0])
    )
    assert closed == pytest.approx(eliminated)


def test_each_continuum_is_reported_once():
    continua = [e for e in mutlib.equilibria(guild(2.45, 2.45, 2.45, 3)) if e.is_continuum]
    assert [e.x[1:].sum() for e in continua] == pytest.approx([0.05, 0.4])
    assert [len(e.points) for e in continua] == [3, 3]


def test_the_surface_is_invariant():
    model = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1.5], a=[3, 4.5])
    plane, times = model.surface(0.7), np.linspace(0, 20, 9)
    whole = mutlib.simulate(model, plane.lift([0.2, 0.3]), 20, times)
    assert whole.x == pytest.approx(plane.lift(mutlib.simulate(plane, [0.2, 0.3], 20, times).x))


def test_unequal_ratios_have_no_surface():
    with pytest.raises(mutlib.InputError, match="equal ratios"):
        guild(2.45, 2.46).surface(1)


@pytest.mark.parametrize(
    ("a31", "start", "limit", "outcome"),
    [
        (2.45, (0.45, 0.023, 0.023), (0.2, 0.2), "mutualism"),
        (2.45, (0.45, 0.2, 0.2), (0.2, 0.2), "competition"),
        (2.45, (0.45, 0.2, 0.04), (1 / 3, 1 / 15), "parasitism"),
        (2.45, (0.45, 0.01, 0.01), (0, 0), "neutralism"),
        (2.46, (0.45, 0.2, 0.02), (0, 0.422094), "parasitism"),
    ],
)
def test_interactions(a31, start, limit, outcome):
    result = mutlib.interaction(guild(2.45, a31), start)
    assert result.together == pytest.approx(limit, abs=1e-6)
    assert result.outcome == outcome


@pytest.mark.parametrize(("count", "share"), [(4, 0), (5, 0.08)])
def test_rare_pollinators_survive_in_company(count, share):
    limit = mutlib.settle(guild(*[2.45] * count), [0.45] + [0.01] * count)
    assert limit.x[1:] == pytest.approx([share] * count)


def test_the_separatrix_surface_parts_the_basins_when_rewards_differ():
    model = PollinatorGuild(r1=1, d1=1, b12=0.84, r=[1, 2], a=[4, 8])
    point = mutlib.separatrix_surface(model, [(0, 1), (0, 2), (0, 2)], curves=3)[1, 20]
    below, above = (mutlib.settle(model, point * [k, 1, 1]).x for k in (0.99, 1.01))
    assert (below[0], above[0]) == pytest.approx((0.16, 0.7))


def test_a_slow_newcomer_can_bring_down_both():
    model = PollinatorGuild(r1=1, d1=1, b12=0.96, r=[1, 0.01], a=[4, 0.04])
    result = mutlib.interaction(model, (10, 2e-5, 0.3))
    assert (result.outcome, *result.alone) == ("amensalism", pytest.approx(1.4), 0)
