import mutlib.papers.robber.diagram as rm
import numpy as np
import pytest

import mutlib
from mutlib.papers.robber import PlantPollinatorRobber

PAPER = PlantPollinatorRobber(1, 0.45, 0.45, 0.01, 0.55, 0.3, 0.74, 0.63, 0.35, 0.2, 50)


def test_the_hopf_curve_crosses_the_papers_death_rate_three_times():
    r3, a31 = np.log(rm.hopf_curve(PAPER, (0.04, 2)) / [0.45, 1]).T
    i = np.flatnonzero(r3[:-1] * r3[1:] < 0)
    crossings = np.exp(a31[i] - r3[i] * (a31[i + 1] - a31[i]) / (r3[i + 1] - r3[i]))
    assert crossings == pytest.approx([0.64835391, 2.86869915, 29.05019964], rel=1e-4)


def test_eigenvalues_are_imaginary_all_along_the_hopf_curve():
    curve = rm.hopf_curve(PAPER, (0.04, 2))
    for r3, a31 in curve[np.isfinite(curve[:, 0])][::20]:
        model = PAPER.replace(r3=r3, a31=a31)
        leading = max(np.linalg.eigvals(model.jacobian(model.interior)), key=np.real)
        assert abs(leading.real) < 1e-8 * abs(leading.imag)


def test_invasion_rates_match_the_equilibrium_and_the_cycle():
    steady = PAPER.replace(a31=1).invasion_rates().lambda2_13
    rates = rm.pollinator_invasion(PAPER, [0.45, 0.45], [1, 12.4])
    assert rates == pytest.approx([steady, -0.220082], abs=2e-3)


@pytest.mark.slow
def test_the_invasion_curve_is_where_the_exact_cycle_is_neutral():
    curve = rm.invasion_curve(PAPER, [0.45, 0.1, 2])
    assert curve[0, 1] == pytest.approx(6.22024606, rel=2e-3)
    for r3, a31 in curve[1:]:
        cycle = mutlib.limit_cycle(PAPER.replace(r3=r3, a31=a31), (10, 0, 10))
        assert abs(cycle.invasion_rates[1]) < 2e-3


BY_ORBITS = {
    (0.45, 0.52): rm.NO_ROBBERS,
    (0.45, 0.65): rm.CYCLES,
    (0.45, 2.8): rm.CYCLES,
    (0.45, 12.4): rm.EITHER,
    (0.45, 30): rm.NO_POLLINATORS,
    (0.1, 0.98): rm.IRREGULAR,
    (0.06, 2): rm.NO_POLLINATORS,
}
BY_BRANCHES = {(0.45, 0.63): rm.STEADY, (0.45, 6): rm.STEADY, (0.22, 2.4): rm.STEADY_OR_NOT}


@pytest.mark.parametrize(
    "known",
    [BY_ORBITS, pytest.param(BY_ORBITS | BY_BRANCHES, marks=pytest.mark.slow)],
    ids=["by orbits", "by branches too"],
)
def test_outcomes_at_known_points(known):
    r3, a31 = np.transpose(list(known))
    invades = rm.pollinator_invasion(PAPER, r3, a31) > 0
    assert list(rm.outcomes(PAPER, r3, a31, invades)) == list(known.values())


@pytest.mark.slow
def test_a_cycle_of_all_three_attracts_beside_the_stable_equilibrium():
    model = PAPER.replace(r3=0.22, a31=2.4)
    assert mutlib.equilibria(model).positive[0].stability == "stable"
    cycle = mutlib.limit_cycle(model, (10, 10, 10))
    assert cycle.x.all()
    assert (cycle.floquet_exponents < 0).all()


@pytest.mark.slow
def test_the_refined_grid_agrees_with_computing_every_point(monkeypatch):
    # A search for cycles beside the equilibrium would cost two branches for each column, and
    # finds none on this grid. Other tests cover it.
    monkeypatch.setattr(rm, "_has_cycle", lambda *_: False)
    r3, a31 = np.geomspace(0.5, 1, 5), np.geomspace(0.3, 100, 161)
    curve = rm.invasion_curve(PAPER, r3)
    across, up = np.meshgrid(r3, a31)
    every = rm.outcomes(PAPER, across.ravel(), up.ravel(), (up < curve[:, 1]).ravel())
    assert rm.outcome_grid(PAPER, r3, a31, curve).ravel().tolist() == every.tolist()


def test_late_range_gives_the_extremes_of_fig_3c():
    low, high = rm.late_range(PAPER, [0.65], [(10, 10, 10)])[:, 0, 0]
    assert (low, high) == pytest.approx((36.644, 199.858), rel=1e-3)


@pytest.mark.slow
def test_the_cycle_outlives_the_second_hopf_point_until_its_fold():
    on_cycle = mutlib.limit_cycle(PAPER.replace(a31=2.86), (10, 10, 10)).x[0]
    a31 = [2.882, 2.886]
    # Just past a fold, an orbit lingers where the cycle was.
    later = mutlib.final_states(PAPER, [on_cycle] * 2, 8000, parameters={"a31": a31})
    low, high = rm.late_range(PAPER, a31, later)[:, :, 0]
    assert high[0] / low[0] > 10
    assert high[1] / low[1] < 1.1


def test_bad_input_is_named():
    with pytest.raises(mutlib.InputError, match="alpha"):
        rm.outcomes(PAPER.replace(c=1), [1], [2], [True])
    with pytest.raises(mutlib.InputError, match="4k"):
        rm.outcome_grid(PAPER, [1, 2], [1, 2], np.ones((2, 2)))


def test_the_basins_edge_parts_the_two_fates():
    model = PAPER.replace(a31=12.4)
    rest = model.interior
    edge = rm.basin_edge(model, [(1e-7, 300), (4, 4000)], rays=2)
    assert (edge[0] == edge[-1]).all()
    for x1, x3 in edge[:-1]:
        for share, kept in (0.97, True), (1.03, False):
            start = rest * (np.array([x1, rest[1], x3]) / rest) ** share
            assert (mutlib.simulate(model, start, 400, tol=1e-6).x[-1, 1] > 1e-6) == kept


def test_a_basins_edge_needs_an_equilibrium():
    with pytest.raises(mutlib.InputError, match="all three species"):
        rm.basin_edge(PAPER.replace(a31=0.44), [(1, 10), (1, 10)])


def test_a_third_fate_is_not_put_on_either_side_of_the_edge():
    with pytest.raises(mutlib.ConvergenceError, match="neither"):
        rm.basin_edge(PAPER.replace(a31=0.66), [(1, 300), (4, 4000)], rays=1)


@pytest.mark.slow
@pytest.mark.parametrize(("r3", "hopf", "fold"), [(0.3, 2.1362, 3.5426), (0.35, 2.37, 3.3)])
def test_a_cycle_is_seen_beside_the_equilibrium_up_to_its_fold(r3, hopf, fold):
    a31 = np.linspace(1.02 * hopf, 0.98 * fold, 12)
    assert set(rm.outcomes(PAPER, [r3] * 12, a31, True)) == {rm.STEADY_OR_NOT}
