"""The browser computes what Python computes."""

import numpy as np
import pytest

import mutlib
from mutlib import explore
from mutlib.papers.guild import PollinatorGuild

# Among the quick tests, test_explorer.py compares two of the browser's orbits with Python's.
pytestmark = pytest.mark.slow


def orbit_of(explorer):
    orbit = explorer.get("scene.orbit")
    assert orbit["status"] == "finished"
    return np.array(orbit["t"]), np.exp(orbit["logs"]).T


def assert_same_equilibria(explorer, model):
    drawn, exact = explorer.get("scene.equilibria"), mutlib.equilibria(model)
    assert len(drawn) == len(exact)
    for point in exact:
        (twin,) = [d for d in drawn if np.allclose(d["x"], point.x, rtol=1e-5, atol=0)]
        assert (twin["stability"] == "stable") == (point.stability == "stable")


def test_orbits_and_equilibria(opened, example):
    model, start = example
    explorer = opened(explore(model, start=start, t_end=200))
    t, x = orbit_of(explorer)
    assert x == pytest.approx(mutlib.simulate(model, start, 200, t).x, rel=1e-5, abs=0)
    assert_same_equilibria(explorer, model)


def test_equilibria_across_the_sliders(opened, example):
    model, start = example
    widget = explore(model, start=start, t_end=10)
    explorer, rng = opened(widget), np.random.default_rng(1)
    for slider in widget._config["sliders"]:
        explorer.slide(slider["name"], model.parameters[slider["name"]] * rng.uniform(0.7, 1.4))
        assert_same_equilibria(explorer, model.replace(**explorer.get("state.values")))


def test_the_deep_troughs_of_robber_fig_3d(opened, examples):
    model = examples["robber"].replace(a31=12.4)
    t, x = orbit_of(opened(explore(model, start=(10, 10, 10), t_end=200)))
    assert x == pytest.approx(mutlib.simulate(model, (10, 10, 10), 200, t).x, rel=1e-5, abs=0)


def test_the_period_of_robber_fig_3d(opened, examples):
    model = examples["robber"].replace(a31=12.4)
    start = (10, 10, 10)
    for _ in range(2):  # the cycle attracts slowly, and one run has too few steps to reach it
        t, x = orbit_of(opened(explore(model, start=start, t_end=1000, log=True)))
        start = x[-1]
    level = np.log(x[:, 0])
    rises = np.flatnonzero((level[:-1] < 0) & (level[1:] >= 0))
    times = [np.interp(0, level[k : k + 2], t[k : k + 2]) for k in rises]
    assert times[-1] - times[-2] == pytest.approx(45.07, abs=0.005)


def test_nullclines_and_separatrix(opened):
    model = PollinatorGuild(1, 1, 0.6, r=[1], a=[2.45])
    explorer = opened(explore(model, bounds=[(0, 1), (0, 0.6)]))
    for species, (curve,) in enumerate(explorer.get("scene.nullclines")):
        assert model.rates(np.transpose(curve))[species] == pytest.approx(0, abs=1e-4)
    halves = explorer.get("scene.separatrices")
    points = np.array(sorted(tuple(p) for half in halves for p in np.exp(half["logs"]).T))
    assert np.interp(0.45, *points.T) == pytest.approx(0.044763, abs=1e-5)
