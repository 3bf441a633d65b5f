"""Models with a term that lacks its species: resources, stages, harvests and hidden factors."""

import math
import pickle

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import lambertw

import mutlib
from mutlib import DepletionError, InputError, from_equations

CHEMOSTAT = from_equations("R' = D(10 - R) - 2R N/(1 + R); N' = N(R/(1 + R) - D)", D=0.2)
IVLEV = from_equations("N' = N(1 - N/K) - P(1 - exp(-N)); P' = P(0.5 - exp(-N))", K=4)
HARVESTED = from_equations("u' = 3u(1 - u) - u v - q(1 - exp(-5u)); v' = v(3u - 1)", q=0.7)
FISHERY = from_equations("N' = N(1 - N/10) - h", h=1)
STAGES = from_equations("J' = b A - 0.6J; A' = 0.5J - 0.2A - 0.1A^2", b=2)
EPIDEMIC = from_equations("S' = -0.0003S I; I' = 0.0003S I - 0.1I; R' = 0.1I")


def listed(model):
    return [(pytest.approx(e.x.tolist()), e.stability) for e in mutlib.equilibria(model)]


def met(model, parameter, interval):
    found = mutlib.bifurcations(model, parameter, interval)
    return [(point.kind, pytest.approx(point.value, abs=1e-7)) for point in found]


class Whole(mutlib.Model):
    D: float
    species = ("R", "N")

    def rhs(self, x):
        R, N = x
        return [self.D * (10 - R) - 2 * R * N / (1 + R), N * (R / (1 + R) - self.D)]


class Divided(mutlib.Model):
    D: float
    species = ("R", "N")

    def growth(self, x):
        R, N = x
        return [(self.D * (10 - R) - 2 * R * N / (1 + R)) / R, R / (1 + R) - self.D]


class DividedHarvest(mutlib.Model):
    q: float
    species = ("u", "v")

    def growth(self, x):
        u, v = x
        return [3 * (1 - u) - v - self.q * (1 - np.exp(-5 * u)) / u, 3 * u - 1]


BY_HAND = from_equations("R' = R(D(10/R - 1) - 2N/(1 + R)); N' = N(R/(1 + R) - D)", D=0.2)


@pytest.mark.parametrize("model", [CHEMOSTAT, BY_HAND, Whole(0.2), Divided(0.2)], ids=range(4))
def test_the_chemostat_however_it_is_written(model):
    assert model.fed_species == ("R",)
    assert model.rhs([0, 1]) == pytest.approx([2, -0.2])
    assert model.jacobian([0, 1]) == pytest.approx(np.array([[-2.2, 0], [1, -0.2]]))
    assert listed(model) == [([10, 0], "saddle"), ([0.25, 4.875], "stable")]
    assert mutlib.equilibria(model).complete
    t = np.array([0, 1e-9, 0.01, 1, 30])
    orbit = mutlib.simulate(model, (0, 1), 30, t)
    assert orbit.x[:2, 0] == pytest.approx([0, 2e-9], rel=1e-7, abs=0)
    assert orbit.x @ (1, 2) == pytest.approx(10 - 8 * np.exp(-0.2 * t), rel=1e-9)
    ends = mutlib.final_states(model, [(0, 1), (0, 0)], 30)
    assert ends == pytest.approx(np.array([orbit.x[-1], [10 - 10 * math.exp(-6), 0]]), rel=1e-6)
    assert mutlib.settle(model, (0, 1)).x == pytest.approx([0.25, 4.875])
    assert mutlib.basins(model, [(0, 0), (0, 1), (5, 5)]).labels.tolist() == [0, 1, 1]
    assert met(model, "D", (0.1, 1.2)) == [("transcritical", 10 / 11)]
    assert pickle.loads(pickle.dumps(model)).rhs([0, 0]) == pytest.approx([2, 0])


def test_what_needs_a_face_says_so():
    for call in (
        lambda: CHEMOSTAT.restrict("N"),
        lambda: mutlib.interaction(CHEMOSTAT, (1, 1)),
        lambda: mutlib.explore(CHEMOSTAT, compare=True),
    ):
        with pytest.raises(InputError, match="R is fed or drained even while it is absent"):
            call()
    assert listed(CHEMOSTAT.restrict("R")) == [([10], "stable")]
    assert listed(CHEMOSTAT.replace(D=0).restrict("N"))[0] == ([0], "nonhyperbolic")


def test_a_certificate_is_right_or_refused():
    low, high = mutlib.certify(CHEMOSTAT, mutlib.equilibria(CHEMOSTAT)[1]).bounds.T
    assert (low <= [0.25, 4.875]).all() and (high >= [0.25, 4.875]).all()
    unfed = mutlib.equilibria(from_equations("R' = -R; N' = -N"))[0]
    with pytest.raises(mutlib.ConvergenceError):
        mutlib.certify(CHEMOSTAT, unfed)


def test_ivlevs_predator():
    assert mutlib.equilibria(IVLEV).positive[0].x[0] == pytest.approx(math.log(2))
    assert IVLEV.fed_species == ()
    assert mutlib.limit_cycle(IVLEV.replace(K=20), (1, 1)).period == pytest.approx(72.471315)


@pytest.mark.slow
@pytest.mark.parametrize("model", [HARVESTED, DividedHarvest(0.7)], ids=range(2))
def test_a_harvest_that_fades(model):
    assert met(model, "q", (0.3, 1.2)) == [
        ("transcritical", 0.6),
        ("hopf", 0.67159385),
        ("transcritical", 0.82190435),
        ("fold", 0.83292932),
    ]
    assert listed(model)[0] == ([0, 0], "stable")
    model, end = model.replace(q=0.9), pytest.approx([1.272975e-65, 1.013288e-43], rel=1e-5, abs=0)
    assert mutlib.simulate(model, (0.5, 0.5), 100).x[-1] == end
    assert mutlib.final_states(model, [(0.5, 0.5)], 100)[0] == end


def test_immigration():
    model = from_equations("N' = N(1 - N/10) + m", m=0.1)
    assert listed(model) == [([5 + math.sqrt(26)], "stable")]
    assert listed(model.replace(m=0)) == [([0], "unstable"), ([10], "stable")]
    assert met(model, "m", (0, 1)) == []
    assert mutlib.final_states(model, [[0], [0]], 99, parameters={"m": [0, 0.1]})[:, 0] == (
        pytest.approx([0, 5 + math.sqrt(26)])
    )
    kinds = [f.kind for f in mutlib.fates([model, model.replace(m=-1)], [[1], [1]])]
    assert kinds == ["equilibrium", "depleted"]
    closed = from_equations("N' = m - N", m=0)
    assert mutlib.simulate(closed, [1], 5000).log_x[-1] == pytest.approx([-5000])


def test_a_constant_harvest_runs_a_stock_out():
    low, high = 5 - math.sqrt(15), 5 + math.sqrt(15)
    assert listed(FISHERY) == [([low], "unstable"), ([high], "stable")]
    assert met(FISHERY, "h", (0, 3)) == [("fold", 2.5)]
    time = 10 / (high - low) * math.log((high - 1) * low / ((low - 1) * high))
    for call in (
        lambda: mutlib.simulate(FISHERY, [1], 100),
        lambda: mutlib.settle(FISHERY, [1]),
        lambda: mutlib.limit_cycle(FISHERY, [1]),
    ):
        with pytest.raises(DepletionError, match=f"N runs out at t = {time:.6g}") as caught:
            call()
        assert pickle.loads(pickle.dumps(caught.value)).time == pytest.approx(time, rel=1e-6)
    assert 0 < mutlib.simulate(FISHERY, [1], time - 1e-6).x[-1, 0] < 2e-6
    with pytest.raises(DepletionError, match="t = 0,"):
        mutlib.simulate(FISHERY, [0], 1)

    starts = [[2], [1], [0], [20]]
    ends = mutlib.final_states(FISHERY, starts, 100)[:, 0]
    assert ends == pytest.approx([high, np.nan, np.nan, high], nan_ok=True)
    assert [fate.kind for fate in mutlib.fates(FISHERY, starts)][1:3] == ["depleted"] * 2
    assert mutlib.basins(FISHERY, starts).labels.tolist() == [0, -1, -1, 0]
    assert np.isnan(mutlib.lyapunov_exponent(FISHERY, starts, 100)).tolist() == [0, 1, 1, 0]


def test_a_stock_that_would_dip_below_0_and_return_has_run_out():
    model = from_equations("x' = y - 1; y' = 1")  # x = x0 - t + t²/2
    assert mutlib.simulate(model, (0.5001, 0), 2).x[-1] == pytest.approx([0.5001, 2], rel=1e-6)
    with pytest.raises(DepletionError):
        mutlib.simulate(model, (0.4999, 0), 2)
    ends = mutlib.final_states(model, [(0.5001, 0), (0.4999, 0)], 2)[:, 0]
    assert ends == pytest.approx([0.5001, np.nan], rel=1e-4, nan_ok=True)


def test_stages():
    assert listed(STAGES) == [([0, 0], "saddle"), ([440 / 9, 44 / 3], "stable")]
    assert mutlib.simulate(STAGES, (0, 1), 1, [1e-6]).x[0, 0] == pytest.approx(2e-6, rel=1e-5)
    assert not mutlib.simulate(STAGES, (0, 0), 1).x.any()
    assert not mutlib.final_states(STAGES, [(0, 0)], 1).any()
    assert met(STAGES, "b", (0.1, 3)) == [("transcritical", 0.24)]
    assert not mutlib.settle(STAGES.replace(b=0.1), (0, 1)).x.any()


def test_flowers():
    model = from_equations("P' = P(F A - P); F' = 2P - F - F A; A' = A(F - A)")
    assert [e.x.tolist() for e in mutlib.equilibria(model)] == [[0, 0, 0], [1, 1, 1]]


def test_an_epidemic_ends_with_its_final_size():
    start, final = (999, 1, 0), -lambertw(-0.003 * 999 * math.exp(-3)).real / 0.003
    assert final == pytest.approx(59.447768)
    assert mutlib.simulate(EPIDEMIC, start, 2000).x[-1, 0] == pytest.approx(final)
    assert mutlib.final_states(EPIDEMIC, [start], 2000)[0, 0] == pytest.approx(final)
    assert mutlib.settle(EPIDEMIC, start).x == pytest.approx([final, 0, 1000 - final], abs=1e-5)
    assert mutlib.fates(EPIDEMIC, [start])[0].is_at([final, 0, 1000 - final])


def test_the_few_who_escape_a_fierce_epidemic_are_not_taken_for_none():
    model = from_equations("S' = -2.5S I; E' = 2.5S I - 0.2E; I' = 0.2E - 0.1I; R' = 0.1I")
    end = mutlib.settle(model, (0.999, 0, 0.001, 0)).x
    assert end == pytest.approx([0.999 * math.exp(-25), 0, 0, 1], rel=1e-6, abs=0)


def test_a_disease_with_a_latent_stage_invades_where_r0_is_1():
    model = from_equations(
        "S' = m - m S - b S I; E' = b S I - (m + 0.2)E; I' = 0.2E - (m + 0.1)I; R' = 0.1I - m R",
        m=0.001,
        b=0.5,
    )
    threshold = 0.201 * 0.101 / 0.2
    assert met(model, "b", (0.01, 1)) == [("transcritical", threshold)]
    assert [listed(model.replace(b=k * threshold))[0][1] for k in (0.99, 1.01)] == [
        "stable",
        "saddle",
    ]
    # With no seed above the threshold, the endemic branch is found from the invasion alone.
    assert len(mutlib.bifurcations(model, "b", (0.01, 1), seeds=2).branches) == 2


@pytest.mark.slow
def test_a_long_chain_fills_from_one_end():
    links = "; ".join(f"x{i}' = x{i - 1} - x{i}" for i in range(1, 12))
    model, start = from_equations(f"x0' = -x0; {links}"), np.eye(12)[0]
    poisson = pytest.approx([3**k * math.exp(-3) / math.factorial(k) for k in range(12)], rel=1e-6)
    assert mutlib.simulate(model, start, 3).x[-1] == poisson
    assert mutlib.final_states(model, [start], 3)[0] == poisson


@pytest.mark.parametrize(("unit", "pace"), [(1e-9, 1), (1e9, 1e-6), (1, 1e6)])
def test_units_do_not_matter(unit, pace):
    text = "R' = k(0.2(10H - R) - 2R N/(H + R)); N' = k N(R/(H + R) - 0.2)"
    model = from_equations(text, H=unit, k=pace)
    end = pytest.approx(mutlib.simulate(CHEMOSTAT, (0, 1), 3).x[-1] * unit, rel=1e-6, abs=0)
    assert mutlib.simulate(model, (0, unit), 3 / pace).x[-1] == end
    assert mutlib.final_states(model, [(0, unit)], 3 / pace)[0] == end
    assert [e.stability for e in mutlib.equilibria(model)] == ["saddle", "stable"]


@pytest.mark.slow
def test_stages_invade_a_cycle_together():
    model = from_equations(
        "N' = N(1 - N/6) - N P/(1 + N); P' = N P/(1 + N) - 0.5P; J' = 0.3A N - J; A' = J - A - A^2"
    )
    cycle = mutlib.limit_cycle(model, (1, 1, 0, 0.1))
    assert not cycle.x[:, 2:].any()
    lap = mutlib.simulate(
        model,
        cycle.x[0] + (0, 0, 1e-30, 1e-30),
        3 * cycle.period,
        [2 * cycle.period, 3 * cycle.period],
    )
    rate = np.diff(lap.log_x[:, 2])[0] / cycle.period
    assert cycle.invasion_rates == pytest.approx([0, 0, rate, rate])


def test_a_separatrix_and_a_nullcline_reach_the_axis_of_a_drained_species():
    model = from_equations("x' = x(1 - x) + 0.1y - 0.2; y' = x - y")
    view = mutlib.portrait(model, [(0, 1), (0, 9)])
    (curve,) = view.separatrices
    assert curve[[0, -1]].min(axis=1) == pytest.approx([0, 0], abs=1e-9)
    assert np.vstack(view.nullclines[0])[:, 0].min() == 0
    on_it = solve_ivp(lambda _, x: model.rhs(x), (0, 6), curve[0], rtol=1e-10, atol=1e-12).y[:, -1]
    assert on_it == pytest.approx(view.equilibria[0].x, abs=0.01)
    assert len(mutlib.nullcline_crossings(model)) == 2


def test_a_class_that_cannot_be_traced_is_refused_and_not_misread():
    class Odd(Whole):
        def rhs(self, x):
            return [1 - math.exp(x[0]), -x[1]]

    with pytest.raises(InputError, match="not plain arithmetic"):
        mutlib.simulate(Odd(1), (0, 1), 1)


@pytest.mark.parametrize("growth", ["N(1 - sqrt(N))", "-N log(N/10)"])
def test_a_root_or_a_logarithm_does_not_hide_that_nothing_is_left(growth):
    model = from_equations(f"N' = {growth} - 4")
    assert mutlib.fates(model, [[0]])[0].kind == "depleted"
    assert mutlib.basins(model, [[0]]).labels.tolist() == [-1]
    with pytest.raises(DepletionError):
        mutlib.simulate(model, [0], 1)


def test_a_root_of_a_fed_species_from_0():
    model = from_equations("x' = x(1 - x) - x^0.5 y + 0.1; y' = y(x^0.5 - 0.5)")
    assert mutlib.fates(model, [(0, 1)])[0].is_at((0.25, 0.575))


def test_a_portrait_with_a_harvest_and_with_none():
    model = from_equations("x' = x(1 - x) - x y; y' = 2x y - y - h", h=0)
    curve = mutlib.separatrix(model, mutlib.equilibria(model)[1], [(0, 2), (0, 2)])
    assert curve[[0, -1], 0] == pytest.approx([0, 2], abs=1e-6)
    orbits = mutlib.portrait(model.replace(h=0.05), starts=[(0, 1), (1, 0)]).orbits
    assert [orbit.x[-1, 1] for orbit in orbits] == pytest.approx([0, 0], abs=1e-5)
