import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import mutlib
from mutlib import ConvergenceError, InputError, limit_cycle
from mutlib.papers.robber import PlantPollinatorRobber

PAPER = PlantPollinatorRobber(
    r1=1, r2=0.45, r3=0.45, d1=0.01, a12=0.55, a13=0.3, a21=0.74, a31=0.65, alpha=0.35, beta=0.2,
    c=50,
)  # fmt: skip
START = 10, 10, 10


class LotkaVolterra(mutlib.Model):
    r: float = 1
    a: float = 1
    m: float = 1
    crowding: float = 0
    species = ("x", "y")

    def growth(self, x):
        return [self.r - self.a * x[1] - self.crowding * x[0], self.a * x[0] - self.m]


class Circle(mutlib.Model):
    """The logarithms of x and y circle at radius √mu, with period 2π and exponent -2 mu."""

    mu: float
    species = ("x", "y", "z")

    def growth(self, x):
        u, v = np.log(x[0]), np.log(x[1])
        pull = self.mu - u**2 - v**2
        return [pull * u - v, pull * v + u, -0.25]


def test_three_species_cycle():
    cycle = limit_cycle(PAPER, START)
    assert cycle.period == approx(18.776359, abs=1e-6)
    assert cycle.floquet_exponents == approx([-0.017625, -0.944827], abs=1e-6)
    assert [cycle.x[:, 0].min(), cycle.x[:, 0].max()] == approx([36.644, 199.858], abs=1e-3)
    assert not cycle.invasion_rates.any()
    assert cycle.x[-1] == approx(cycle.x[0], rel=1e-7)
    assert cycle.x == approx(mutlib.simulate(PAPER, cycle.x[0], cycle.period, cycle.t).x)


@pytest.mark.parametrize("start", [START, pytest.param((10, 0, 10), marks=pytest.mark.slow)])
def test_cycle_on_a_face(start):
    cycle = limit_cycle(PAPER.replace(a31=12.4), start)
    assert cycle.period == approx(45.065611, abs=1e-6)
    assert cycle.invasion_rates == approx([0, -0.220082, 0], abs=1e-6)
    assert cycle.x[:, 0].min() == approx(6.57e-14, rel=1e-3, abs=0)
    assert not cycle.x[:, 1].any()
    assert "absent, invasion rate -0.2201" in repr(cycle)


@pytest.mark.slow
def test_exponent_is_the_rate_at_which_a_neighbour_closes_in():
    model = PAPER.replace(a31=12.4).restrict("x1", "x3")
    cycle = limit_cycle(model, (10, 10))
    laps = mutlib.simulate(model, cycle.x[0] * 1.001, 3 * cycle.period, np.arange(4) * cycle.period)
    moves = np.linalg.norm(np.diff(laps.log_x, axis=0), axis=1)
    assert np.log(moves[2] / moves[1]) / cycle.period == approx(
        cycle.floquet_exponents[0], rel=0.02
    )


@pytest.mark.slow
def test_invasion_rate_changes_sign():
    def rate(a31):
        return limit_cycle(PAPER.replace(a31=a31), (10, 0, 10)).invasion_rates[1]

    assert brentq(rate, 6, 6.5, xtol=1e-7) == approx(6.22024606, abs=1e-6)


def test_a_rare_species_that_can_invade_is_not_dropped():
    with pytest.raises(ConvergenceError, match="goes to the equilibrium"):
        limit_cycle(PAPER.replace(a31=5), (10, 1e-30, 10))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("r2", "r3", "c", "a12", "a21", "a31", "period"),
    [
        (1, 1, 1, 5, 2, 3, 30.318208),
        (0.2, 2, 0.2, 2, 0.4, 3.2, 14.911424),
        (0.2, 2, 0.5, 8, 0.2, 3.2, 10.063583),
        (0.5, 5, 0.5, 10, 0.4, 7, 7.282252),
    ],
)
def test_coexistence_without_an_equilibrium(r2, r3, c, a12, a21, a31, period):
    model = PlantPollinatorRobber(
        r1=1, r2=r2, r3=r3, d1=1, a12=a12, a13=1, a21=a21, a31=a31, alpha=0.1, beta=1, c=c
    )
    cycle = limit_cycle(model, (1, 1, 1))
    assert cycle.period == approx(period, abs=1e-6)
    assert cycle.x.all()
    assert (cycle.floquet_exponents < 0).all()


@pytest.mark.parametrize(
    "mu",
    [pytest.param(1e-4, marks=pytest.mark.slow), 0.5, pytest.param(20, marks=pytest.mark.slow)],
)
def test_against_a_closed_form(mu):
    cycle = limit_cycle(Circle(mu), (2, 1, 1), points=11)
    assert cycle.period == approx(2 * np.pi)
    assert np.hypot(*cycle.log_x.T[:2]) == approx(np.full(11, np.sqrt(mu)), rel=1e-5)
    assert cycle.floquet_exponents == approx(sorted([-2 * mu, -0.25], reverse=True), rel=1e-4)


@pytest.mark.parametrize(
    ("model", "start", "period", "least"),
    [
        (LotkaVolterra(0.1, 0.02, 0.4), (100, 50), 83.240, 1.597e-7),
        pytest.param(LotkaVolterra(), (40, 1), 44.923, 1.699e-16, marks=pytest.mark.slow),
        (LotkaVolterra(), (1.001, 1), 2 * np.pi, 0.999),
    ],
)
def test_neutral_orbit_passes_through_the_start(model, start, period, least):
    cycle = limit_cycle(model, start)
    assert cycle.x[0] == approx(start)
    assert cycle.period == approx(period, abs=1e-3)
    assert cycle.x[:, 1].min() == approx(least, rel=1e-3, abs=0)
    assert cycle.floquet_exponents.tolist() == [0]


@pytest.mark.parametrize(
    ("model", "start"),
    [
        (PAPER.replace(a31=0.44), START),
        (PAPER.replace(a31=0.63), START),
        pytest.param(PAPER.replace(a31=0.6483), START, marks=pytest.mark.slow),
        (PAPER.replace(a31=12.4), (10, 10, 300)),
        (PAPER, (0, 0, 0)),
        (PAPER, (0, 1, 1)),
        (PAPER, (1, 0, 0)),
        pytest.param(LotkaVolterra(crowding=1e-5), (3, 1), marks=pytest.mark.slow),
        pytest.param(Circle(0), (2, 1, 0), marks=pytest.mark.slow),
    ],
)
def test_an_equilibrium_is_named(model, start):
    with pytest.raises(ConvergenceError, match=r"(the|an) equilibrium"):
        limit_cycle(model, start)


@pytest.mark.slow
def test_chaos_is_named():
    with pytest.raises(ConvergenceError, match="looks chaotic"):
        limit_cycle(PAPER.replace(r3=0.1, a31=0.98), START)


def test_too_few_steps():
    with pytest.raises(ConvergenceError, match="raise max_steps"):
        limit_cycle(PAPER, START, max_steps=5)


def test_blow_up():
    with pytest.raises(mutlib.BlowUpError):
        limit_cycle(LotkaVolterra(), (1, 0))


@pytest.mark.parametrize("bad", [{"x0": (1, 1)}, {"points": 1}, {"max_steps": 0}, {"model": "a"}])
def test_bad_input(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        limit_cycle(**{"model": PAPER, "x0": START} | bad)
