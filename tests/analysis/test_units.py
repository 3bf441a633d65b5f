"""Nothing may depend on whether densities are counted in millionths or in billions."""

import numpy as np
import pytest

import mutlib
from mutlib import from_equations

OBLIGATE = "x' = x(-1 + a(1-exp(-y/J)) - 0.5x/H); y' = y(-1 + a(1-exp(-x/H)) - 0.5y/J)"
UNITS = [(1, 1), (1e6, 1e6), (1e-5, 1e-5), (1e12, 1e-9), (1e-20, 1e20)]


@pytest.fixture(params=UNITS, ids=str)
def obligate(request):
    H, J = request.param
    return from_equations(OBLIGATE, a=4, H=H, J=J), np.array([H, J])


def test_equilibria_and_their_stability(obligate):
    model, unit = obligate
    found = mutlib.equilibria(model)
    expected = np.array([[0, 0], [0.347310] * 2, [5.979765] * 2])
    assert np.array([point.x / unit for point in found]) == pytest.approx(expected, abs=1e-6)
    assert [point.stability for point in found] == ["stable", "saddle", "stable"]


def test_the_ends_of_orbits(obligate):
    model, unit = obligate
    starts = np.array([[0.34, 0.34], [0.35, 0.35], [9, 0]]) * unit
    ends = np.array([mutlib.settle(model, start).x / unit for start in starts])
    assert ends == pytest.approx(np.array([[0, 0], [5.979765] * 2, [0, 0]]), rel=1e-6, abs=0)
    assert mutlib.basins(model, starts).labels.tolist() == [0, 1, 0]


@pytest.mark.slow
def test_a_fold(obligate):
    model, _ = obligate
    (fold,) = mutlib.bifurcations(model, "a", (1, 4))
    # At the fold, a exp(-x) = 1/2 and a = 3/2 + x/2.
    assert (fold.kind, fold.value) == ("fold", pytest.approx(1.5 + np.log(2 * fold.value) / 2))


@pytest.mark.parametrize("K", [2e9, 3e-14])
@pytest.mark.parametrize("text", ["N' = 0.1N log(K/N)", "N' = 0.1N(log(K) - log(N))"])
def test_gompertz_growth_ends_at_its_capacity(text, K):
    model = from_equations(text, K=K)
    empty, full = mutlib.equilibria(model)
    assert (empty.stability, full.stability) == ("unstable", "stable")
    assert full.x == pytest.approx([K], rel=1e-12, abs=0)
    assert mutlib.settle(model, [1]).x.tolist() == full.x.tolist()
