import numpy as np
import pytest
from pytest import approx

import mutlib
from mutlib.papers.robber import PlantPollinatorRobber, cycles

FIG_3D = PlantPollinatorRobber(1, 0.45, 0.45, 0.01, 0.55, 0.3, 0.74, 12.4, 0.35, 0.2, 50)


def test_invasion_rate_on_the_cycle_of_fig_3d():
    assert cycles.cycle_invasion(FIG_3D) == approx(-0.220082, abs=1e-5)
    assert np.log(cycles.lap_multipliers([FIG_3D])) == approx([-0.220082 * 45.065611], rel=1e-4)


def test_there_is_no_cycle_under_condition_3_7():
    with pytest.raises(mutlib.InputError, match=r"condition \(3.8\)"):
        cycles.robber_cycle(FIG_3D.replace(a31=1))


@pytest.mark.parametrize(("alpha_c", "sign"), [(0.2, 1), (5, -1)])
def test_swings_help_pollinators_only_if_they_are_sated_last(alpha_c, sign):
    rng, (system,) = np.random.default_rng(0), cycles.cycling_systems(1)
    model = cycles.add_pollinators(rng, system, alpha_c, rng.uniform)
    assert sign * model.invasion_rates().lambda2_13 < 0 < sign * cycles.cycle_invasion(model)


@pytest.mark.slow
def test_coexistence_is_denied_for_a_start_that_loses_the_pollinators():
    model = PlantPollinatorRobber(1, 0.2, 2, 1, 8, 1, 0.2, 3.2, 0.1, 1, 0.5)
    cycle = mutlib.limit_cycle(model, (1, 1, 1))
    assert list(cycles.coexistence_on(cycle, model, (1, 1, 1)).values()) == [True, True]
    assert list(cycles.coexistence_on(cycle, model, (1, 1e-3, 1)).values()) == [True, False]
