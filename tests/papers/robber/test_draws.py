import numpy as np
import pytest
from pytest import approx

import mutlib
from mutlib.papers.robber import draws as robber


def test_animals_break_even_at_their_needs():
    model = robber.random_system(np.random.default_rng(0), 0.3, 2, c=0.5, alpha_c=4)
    assert model.rates(0.3 * model.P1)[1] == approx(0, abs=1e-12)
    assert model.rates(2 * model.P1)[2] == approx(0, abs=1e-12)
    assert (model.c / model.P1[0], model.alpha * model.c) == approx((0.5, 4))


@pytest.mark.parametrize("levels", [(1.5, 4), (2.7, 2.7)])
def test_bistable_systems_have_the_levels_asked_for(levels):
    rng = np.random.default_rng(0)
    for _ in range(200):
        model = robber.bistable_system(rng, *levels, 1)
        assert (model.P12_minus[0], model.P12[0]) == approx(model.P1[0] * np.array(levels))


def test_levels_below_the_carrying_capacity_are_refused():
    with pytest.raises(mutlib.InputError, match="1 < lower"):
        robber.bistable_system(np.random.default_rng(0), 0.5, 2, 1)


def test_pairs_of_starts_lie_in_different_basins():
    draw = robber.across_separatrices(lambda rng: robber.bistable_system(rng, 2, 4, 1), models=1)
    model, (below, above) = draw(np.random.default_rng(0))
    assert mutlib.settle(model, below).x == approx(model.P1)
    assert mutlib.settle(model, above).x == approx(model.P12)
