"""A species that is fed from outside never dies out, however rare it gets."""

import pytest

import mutlib
from mutlib import from_equations

RIVALS = (
    "x' = x(1 - x/K) - x (y + z)/(1 + x); y' = y(x/(1 + x) - 0.5); z' = m + z(x/(1 + x) - 0.52)"
)


@pytest.mark.parametrize("K", [2, 4])
@pytest.mark.parametrize("m", [1e-9, 1e-30, 1e-120])
def test_an_immigrant_persists_at_rest_and_on_a_cycle(K, m):
    (fate,) = mutlib.fates(from_equations(RIVALS, K=K, m=m), [(1, 1, 1)])
    assert (fate.kind, fate.survivors) == ("equilibrium" if K == 2 else "oscillation", (1, 2, 3))


def test_without_immigration_it_dies_out():
    (fate,) = mutlib.fates(from_equations(RIVALS, K=4, m=0), [(1, 1, 1)])
    assert (fate.kind, fate.survivors) == ("oscillation", (1, 2))


def test_what_an_immigrant_feeds_persists_too():
    model = from_equations(RIVALS + "; w' = z - 0.1 w", K=4, m=1e-9)
    assert mutlib.fates(model, [(1, 1, 1, 1)])[0].survivors == (1, 2, 3, 4)
    assert mutlib.fates(model.replace(m=0), [(1, 1, 1, 1)])[0].survivors == (1, 2)


def test_a_species_that_crowding_holds_at_a_low_level_persists():
    model = from_equations(RIVALS.replace("m +", "m z/(m + z) +"), K=4, m=1e-10)
    assert mutlib.fates(model, [(1, 1, 1)])[0].survivors == (1, 2, 3)


@pytest.mark.parametrize("m", [1e-9, 1e-30])
def test_its_basin_is_that_of_a_cycle_with_all_species(m):
    found = mutlib.basins(from_equations(RIVALS, K=4, m=m), [(1, 1, 1)])
    assert found.labels.tolist() == [0]
    assert found.attractors[0].x.all()


@pytest.mark.parametrize("m", [1e-9, 1e-14])
def test_an_immigrant_does_not_end_a_branch_of_equilibria(m):
    model = from_equations("x' = m + x(r - x)", m=m, r=1)
    found = mutlib.bifurcations(model, "r", (-1, 2), start=[1])
    assert (list(found), found.ends) == ([], (mutlib.BranchEnd.EDGE,) * 2)


def test_a_rare_immigrant_rests_while_another_species_dies_out():
    model = from_equations("x' = 1e-9 - x; y' = y(1 - y); z' = z(y/2 - 1)")
    assert mutlib.fates(model, [(1, 2, 1)])[0].is_at((1e-9, 1, 0))
    assert mutlib.settle(model, (1, 2, 1)).x == pytest.approx([1e-9, 1, 0], rel=1e-6, abs=0)
