"""Bifurcations of a cycle that is known exactly: a circle of radius √p, with the period 2π."""

import numpy as np
import pytest

import mutlib

pytestmark = pytest.mark.slow

CIRCLE = "u = x - 3; v = y - 3; q = u^2 + v^2; x' = (p - q) u - v; y' = (p - q) v + u; "
FORK = "z' = (q - c)(z - 1) - (z - 1)^3"


def along_p(text, **values):
    model = mutlib.from_equations(CIRCLE + text, p=0.1, **values)
    return model, mutlib.cycle_bifurcations(model, "p", (-0.1, 0.7))


def listed(found):
    return [(point.kind, pytest.approx(point.value, abs=1e-6)) for point in found]


def changes_of_stability(branch):
    return branch.values[np.flatnonzero(np.diff(branch.stable))]


@pytest.mark.parametrize("c", [0.3, 0.45, 0.5, 0.51, 0.6])
def test_a_pitchfork(c):
    assert listed(along_p(FORK, c=c)[1]) == [("pitchfork", c)]


@pytest.mark.parametrize("c", [0.2, 0.3, 0.51])
def test_a_crossing_is_listed_once_though_both_branches_are_followed(c):
    model, found = along_p("z' = (q - c)(z - 1) - (z - 1)^2", c=c)
    assert listed(found) == [("transcritical", c)]
    assert len(found.branches) == 2
    with pytest.raises(mutlib.InputError, match="no invasion"):
        mutlib.bifurcation_curve(model, found[0], {"p": (-0.1, 0.7), "c": (0.1, 0.6)})


def test_two_multipliers_that_cross_together_have_an_entry():
    _, found = along_p(f"{FORK}; {FORK.replace('z', 'w')}", c=0.5)
    assert listed(found) == [("branch point", 0.5)]
    assert changes_of_stability(found.branches[0]) == pytest.approx([0.5], abs=1e-3)


def test_two_multipliers_that_cross_within_one_step_have_an_entry_each():
    _, found = along_p(f"{FORK}; w' = (q - 0.503)(w - 1) - (w - 1)^3", c=0.5)
    assert listed(found) == [("pitchfork", 0.5), ("pitchfork", 0.503)]


def test_two_pairs_that_leave_the_unit_circle_together_have_an_entry():
    pair = "A' = (q - 0.4)(A - 1) - 0.3(B - 1); B' = (q - 0.4)(B - 1) + 0.3(A - 1)"
    _, found = along_p(f"{pair}; {pair.replace('A', 'C').replace('B', 'D')}")
    assert listed(found) == [("torus", 0.4)]


def test_slow_bystanders_do_not_hide_a_crossing():
    """The product of all (multiplier - 1) is below 1e-9 here, and so is no test function."""
    slow = "".join(f"; w{i}' = {i + 1}e-4 (1 - w{i})" for i in range(4))
    assert listed(along_p(FORK + slow, c=0.3)[1]) == [("pitchfork", 0.3)]


def test_a_multiplier_that_cannot_be_judged_is_named():
    with pytest.warns(mutlib.IncompleteWarning, match="too near the unit circle"):
        along_p("z' = 1e-10 ((q - c)(z - 1) - (z - 1)^3)", c=0.3)


@pytest.mark.parametrize("r", [1e-14, 1e6])
def test_an_invasion_in_any_unit_of_time(r):
    text = "u = x - 3; v = y - 3; q = u^2 + v^2; x' = r((p - q) u - v); y' = r((p - q) v + u)"
    model = mutlib.from_equations(text + "; z' = r z(q - 0.3 - z)", p=0.1, r=r)
    assert listed(mutlib.cycle_bifurcations(model, "p", (-0.1, 0.7))) == [("transcritical", 0.3)]


def test_an_immigrant_does_not_end_a_branch():
    _, found = along_p("z' = 1e-12 + z(0.3 - q - z)")
    assert list(found) == []
    assert [branch.end for branch in found.branches] == ["leaves the interval"]


def test_a_pitchfork_in_a_very_wide_interval_is_no_fold():
    """The circle hardly grows beyond p = 10, so its branch has few points."""
    text = "m = p/(1 + p); " + CIRCLE.replace("(p - q)", "(m - q)") + FORK
    found = mutlib.cycle_bifurcations(mutlib.from_equations(text, p=1, c=0.5), "p", (-0.5, 1e5))
    assert [point.value for point in found] == [pytest.approx(1)]
    assert found[0].kind in ("pitchfork", "branch point")


def test_the_tip_of_a_pitchfork_is_no_pair_of_folds():
    _, found = along_p("z' = (0.5 - q)(z - 1) - (z - 1)^3")
    assert listed(found) == [("pitchfork", 0.5)]
    assert "two folds" not in repr(found)


def test_four_branches_that_cross_give_no_point_beside_the_crossing():
    _, found = along_p("z' = (z - 2)(q - 0.5 - (z - 2)); w' = (w - 2)(0.5 - q - (w - 2))")
    assert [point.value for point in found] == pytest.approx([0.5] * len(found), abs=1e-6)
    assert len(found)


def test_a_slow_rotation_is_a_torus():
    pair = "A' = (q - 0.4)(A - 1) - 1e-6(B - 1); B' = (q - 0.4)(B - 1) + 1e-6(A - 1)"
    assert listed(along_p(pair)[1]) == [("torus", 0.4)]


def test_stages_that_invade_fast_make_the_cycle_unstable():
    _, found = along_p("J' = 200A - 100J; A' = 100J - 100A - A^2")
    (without_them,) = (branch for branch in found.branches if not branch.start.x.all())
    assert not without_them.stable.any()
    assert list(found) == []
