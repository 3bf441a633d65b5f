"""Bifurcations followed in two parameters."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import mutlib
from mutlib import InputError, bifurcation_curve, bifurcations, from_equations, plots
from mutlib.papers.robber.examples import PAPER

EDGE = "leaves the interval"
PREY = from_equations("N' = N(1 - N/K) - N P/(1 + N); P' = P(N/(1 + N) - d)", K=2, d=0.5)
BOX = {"K": (0.2, 20), "d": (0.1, 0.8)}


def test_an_invasion_and_a_hopf_point_in_closed_form():
    invasion, hopf = (bifurcation_curve(PREY, p, BOX) for p in bifurcations(PREY, "K", BOX["K"]))
    K, d = invasion.T
    assert pytest.approx(d / (1 - d), rel=1e-9) == K
    K, d = hopf.T
    assert pytest.approx((1 + d) / (1 - d), rel=1e-9) == K
    assert (hopf.ends, d[[0, -1]].tolist()) == ((EDGE, EDGE), pytest.approx([0.1, 0.8]))
    ax = Figure().add_subplot()
    plots.bifurcation_curve(ax, hopf)
    assert (ax.get_xlabel(), ax.lines[0].get_label()) == ("$K$", "Hopf")


@pytest.mark.slow
def test_a_fold_through_its_cusp():
    model = from_equations("u = log(x); x' = x(a + b u - u^3)", a=0, b=1)
    curve = bifurcation_curve(
        model, bifurcations(model, "a", (-2, 2))[0], {"a": (-2, 2), "b": (-1, 2)}
    )
    a, b = curve.T
    assert 27 * a**2 == pytest.approx(4 * b**3, abs=1e-9)
    assert (a[0] * a[-1] < 0, b.min()) == (True, pytest.approx(0, abs=1e-3))


@pytest.mark.slow
def test_a_closed_curve():
    model = from_equations("N' = N(a^2 + b^2 - 1 - N)", a=0, b=0)
    curve = bifurcation_curve(
        model, bifurcations(model, "a", (0, 2))[0], {"a": (-2, 2), "b": (-2, 2)}
    )
    assert curve.ends == ("closes", "closes")
    assert np.hypot(*curve.T) == pytest.approx(np.ones(len(curve)))
    assert np.abs(np.ptp(np.unwrap(np.arctan2(*curve.T)))) == pytest.approx(2 * np.pi)


@pytest.mark.slow
def test_a_hopf_curve_ends_where_its_frequency_does():
    model = from_equations(
        "u = log(x); v = log(y); x' = x v; y' = y(u^2 - a + m v - u v)", a=1, m=0
    )
    (hopf,) = bifurcations(model, "m", (-2, 0.5))
    curve = bifurcation_curve(model, hopf, {"m": (-2, 2), "a": (-1, 2)})
    assert curve.ends == ("the frequency falls to 0", EDGE)
    assert curve[0] == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.slow
def test_the_lattices_fold_is_its_least_help(examples):
    gas = examples["lattice_gas"]
    curve = bifurcation_curve(
        gas, bifurcations(gas, "e2", (1, 40))[0], {"e2": (1, 40), "e1": (1, 40)}
    )
    e2, e1 = curve[::20].T
    assert e2 == pytest.approx([gas.replace(e1=e).least_help(2) for e in e1], rel=1e-8)


@pytest.mark.slow
def test_a_fold_of_circles_ends_at_its_bautin_point():
    model = from_equations(
        "u = log(x); v = log(y); q = u^2 + v^2; g = m + b q - q^2;x' = x(u g - v); y' = y(v g + u)",
        m=0,
        b=2,
    )
    (fold,) = mutlib.cycle_bifurcations(model, "m", (-2, 1))
    curve = bifurcation_curve(model, fold, {"m": (-3, 1), "b": (-1, 3)})
    assert curve[:, 0] == pytest.approx(-(curve[:, 1] ** 2) / 4, abs=1e-8)
    assert curve.ends == ("shrinks to a Hopf point", EDGE)
    assert curve[0] == pytest.approx([0, 0], abs=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "r3", "to", "value"),
    [
        ("fold", 0.45, 0.22, 4.35803004),
        ("period-doubling", 0.12, 0.1, 0.73976607),
        ("transcritical", 0.3, 0.45, 6.22024606),
    ],
)
def test_a_robber_curve_arrives_at_autos_value(kind, r3, to, value):
    model = PAPER.replace(r3=r3)
    point = next(p for p in mutlib.cycle_bifurcations(model, "a31", (r3, 5)) if p.kind == kind)
    curve = bifurcation_curve(model, point, {"a31": (0.1, 10), "r3": sorted([r3, to])})
    assert curve[0 if to < r3 else -1] == pytest.approx([value, to], rel=1e-7)


def test_bad_input_is_named():
    hopf = bifurcations(PREY, "K", BOX["K"])[1]
    for model, point, ranges, message in [
        (PREY, bifurcations(PREY, "K", BOX["K"]), BOX, "one entry"),
        (PREY, hopf, {"K": (1, 9)}, "ranges must be like"),
        (PREY, hopf, {"K": (1, 9), "e": (0, 1)}, "parameter"),
        (PREY, hopf, {"K": (1, 9), "d": (0.6, 0.9)}, "must hold its value"),
        (PREY, hopf, {"d": (0.1, 9), "K": (1, 9)}, "no hopf of this model"),
        (PREY.replace(d=0.4), hopf, BOX, "no hopf of this model"),
        (PAPER, hopf, {"a31": (1, 9), "r3": (0.1, 1)}, "no hopf of this model"),
    ]:
        with pytest.raises(InputError, match=message):
            bifurcation_curve(model, point, ranges)
