"""Branches of cycles, against AUTO-07p and against models whose cycles are known."""

import math

import numpy as np
import pytest
from matplotlib.figure import Figure

import mutlib
from mutlib import cycle_bifurcations, from_equations, plots
from mutlib.papers.robber.examples import PAPER

#: Circles in the logarithms, of period 2π, whose squared radius q solves m + b q - q² = 0.
CIRCLES = """
u = log(x); v = log(y); q = u^2 + v^2
x' = x(u(m + b q - q^2) - v); y' = y(v(m + b q - q^2) + u)
"""
#: The same with q = m, to which more species can be added.
CIRCLE = "u = log(x); v = log(y); q = u^2 + v^2; x' = x(u(m - q) - v); y' = y(v(m - q) + u); "


def listed(found):
    return [(point.kind, pytest.approx((point.value, point.period), rel=2e-7)) for point in found]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("r3", "top", "auto"),
    [
        (0.45, 5, [("fold", (2.88282815, 8.442709))]),
        (0.22, 5, [("fold", (0.30932333, 31.470810)), ("fold", (4.35803004, 17.295491))]),
        (
            0.1,
            6.2,
            [
                ("fold", (0.13874792, 61.945700)),
                ("period-doubling", (0.73976607, 76.093869)),
                ("period-doubling", (4.91364217, 28.806251)),
            ],
        ),
    ],
)
def test_the_robbers_agree_with_auto(r3, top, auto):
    found = cycle_bifurcations(PAPER.replace(r3=r3), "a31", (r3, top))
    assert listed(point for point in found if point.x.all()) == auto
    assert [branch.end for branch in found.branches] == [
        "shrinks to a Hopf point",
        "leaves the interval",
    ]
    assert found.branches[0].stable[0] == (r3 == 0.45)  # else its Hopf point is subcritical
    assert found.branches[1].values[-1] == pytest.approx(top, rel=1e-12)


@pytest.mark.slow
def test_an_invasion_is_met_from_both_sides_and_listed_once():
    found = cycle_bifurcations(PAPER, "a31", (0.6, 40))
    assert [(p.kind, p.value) for p in found][1:] == [("transcritical", pytest.approx(6.22024606))]
    assert not found[1].x[:, 1].any()
    assert found.branches[2].end == "a species dies out"
    assert not found.branches[2].stable.any()
    assert "two folds, too close to tell apart" in repr(found)
    (alone,) = cycle_bifurcations(PAPER, "a31", (5, 40))
    assert alone.value == pytest.approx(6.22024606)

    ax = Figure().add_subplot()
    plots.bifurcation_diagram(ax, found)
    assert {"unstable cycle", "fold of cycles"} <= set(ax.get_legend_handles_labels()[1])


def test_circles_through_their_fold():
    found = cycle_bifurcations(from_equations(CIRCLES, m=0, b=2), "m", (-2, 1))
    assert listed(found) == [("fold", (-1, 2 * math.pi))]
    (branch,) = found.branches
    q = np.log(branch.high[:, 0]) ** 2
    assert branch.values == pytest.approx(q**2 - 2 * q, abs=5e-3)
    assert (branch.stable == (q > 1))[np.abs(q - 1) > 0.01].all()
    assert np.log(found[0].x).T[0] ** 2 + np.log(found[0].x).T[1] ** 2 == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize(
    ("more", "kind", "value"),
    [
        ("z' = z(u^2 - 0.3 - z)", "transcritical", 0.6),
        pytest.param(
            "a = log(z); b = log(w); z' = z(a(q - 1.2) - 1.37b); w' = w(b(q - 1.2) + 1.37a)",
            "torus",
            1.2,
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "a = log(z); z' = z(a(q - 0.8) - a^3)", "pitchfork", 0.8, marks=pytest.mark.slow
        ),
        # A Möbius band: the frame of (a, b) turns by half in one lap, and one axis grows at √m - 1.
        pytest.param(
            "a = log(z); b = log(w); z' = z((u - 1)a + (v - 0.5)b); w' = w((v + 0.5)a - (u + 1)b)",
            "period-doubling",
            1,
            marks=pytest.mark.slow,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 16 else "",
)
def test_each_kind_in_closed_form(more, kind, value):
    found = cycle_bifurcations(from_equations(CIRCLE + more, m=0), "m", (-0.5, 1.5))
    assert (kind, (value, 2 * math.pi)) in listed(found)
    assert {point.kind for point in found} == {kind}


@pytest.mark.slow
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_a_cycle_of_a_fed_model_in_any_units(unit):
    text = "x' = H - (b + 1)x + x^2 y/H^2; y' = b x - x^2 y/H^2"
    model = from_equations(text, H=unit, b=3)
    (branch,) = cycle_bifurcations(model, "b", (1, 3)).branches
    assert branch.periods[-1] == pytest.approx(mutlib.limit_cycle(model, (unit, unit)).period)


@pytest.mark.slow
def test_stages_invade_a_cycle_together():
    text = (
        "N' = N(1 - N/K) - N P/(1 + N); P' = N P/(1 + N) - 0.5P; J' = A N/2 - J; A' = J - A - A^2"
    )
    model = from_equations(text, K=3)
    (point,) = cycle_bifurcations(model, "K", (2.5, 9))
    cycle = mutlib.limit_cycle(model.replace(K=point.value), (1, 1, 0, 0))
    assert cycle.invasion_rates == pytest.approx([0] * 4, abs=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "interval"),
    [
        ("x' = x((x - 0.2)(1 - x) - y); y' = y(x - m)", (0.3, 0.9)),  # heteroclinic, on an axis
        ("u = log(x); v = log(y); x' = x v; y' = y(u^2 - 1 + m v - u v)", (-1.5, 0)),  # homoclinic
    ],
    ids=range(2),
)
def test_a_period_that_grows_without_bound_ends_the_branch(text, interval):
    found = cycle_bifurcations(from_equations(text, m=0.5), "m", interval)
    assert [branch.end for branch in found.branches] == ["the period grows without bound"]
    assert list(found) == []


def test_no_hopf_point_is_said_to_be_none():
    found = cycle_bifurcations(from_equations("N' = r N(1 - N)", r=1), "r", (1, 2))
    assert (list(found), found.branches) == ([], [])
    assert "no Hopf point" in repr(found)


@pytest.mark.slow
@pytest.mark.parametrize("third", ["", "; z' = I - 3z"], ids=["plane", "space"])
def test_nothing_is_made_up_beside_a_homoclinic_orbit(third):
    model = from_equations("S' = 0.1 - 0.1S - b S I^2; I' = b S I^2 - I" + third, b=100)
    found = cycle_bifurcations(model, "b", (10, 300))
    (branch,) = found.branches
    assert (list(found), branch.end) == ([], "the period grows without bound")
    assert branch.values[-1] == pytest.approx(100.643957, abs=1e-6)
    assert len(set(branch.stable)) == 1


@pytest.mark.slow
def test_a_canard_is_not_taken_for_a_homoclinic_orbit():
    model = from_equations("u = x - 5; x' = 200(y - 5 + u - u^3/3); y' = a - u", a=0)
    (branch,) = cycle_bifurcations(model, "a", (0.5, 1.5)).branches
    assert (branch.end, branch.stable.all()) == ("leaves the interval", True)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::mutlib.IncompleteWarning")
def test_neutral_cycles_form_an_upright_branch():
    found = cycle_bifurcations(
        from_equations("x' = x(1 - y - c x); y' = y(x - 1)", c=0), "c", (-0.5, 0.5)
    )
    assert list(found) == []
    assert np.abs(found.branches[0].values).max() < 1e-7


@pytest.mark.slow
def test_a_cycle_that_grows_until_a_stock_runs_out():
    text = "u = x - 3; v = y - 4; g = p - u^2 - v^2; x' = g u - v; y' = g v + u"
    (branch,) = cycle_bifurcations(from_equations(text, p=0), "p", (-1, 12)).branches
    assert branch.end == "a species all but runs out on the cycle"
    assert branch.values[-1] == pytest.approx(9, abs=1e-3)
