import numpy as np
import pytest

import mutlib
from mutlib import InputError, bifurcations
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.lattice_gas import LatticeGas


def summary(found):
    return [b.kind for b in found], [b.value for b in found]


def test_the_robbers_along_a31(examples):
    kinds, values = summary(bifurcations(examples["robber"], "a31", (0.46, 40)))
    assert kinds == [{"t": "transcritical", "h": "hopf"}[letter] for letter in "ththhht"]
    expected = [0.52121599, 0.64835391, 0.675, 1.35, 2.86869915, 29.05019964, 29.575]
    assert values == pytest.approx(expected, abs=1e-7)


HOSTED = LatticeGas(0.95, 1.15, 4.5, 5, 0.001, 0.001, 0.8, 0.8)


@pytest.mark.parametrize(
    ("model", "name", "interval", "value"),
    [
        (HOSTED.replace(m1=1.2, m2=1.2), ["e1", "e2"], (4, 10), 5.863507),
        pytest.param(
            HOSTED.replace(m1=1.1, m2=1.1), ["e1", "e2"], (4, 10), 4.749681, marks=pytest.mark.slow
        ),
        pytest.param(HOSTED, "e1", (2, 6.5), 2.892781, marks=pytest.mark.slow),
        pytest.param(HOSTED.replace(d2=0.02), "c2", (0, 5.5), 4.510979, marks=pytest.mark.slow),
        pytest.param(HOSTED, "d2", (0.02, 5.8), 3.002928, marks=pytest.mark.slow),
    ],
)
def test_the_lattice_folds(model, name, interval, value):
    (fold,) = bifurcations(model, name, interval)
    assert (fold.kind, fold.value) == ("fold", pytest.approx(value, abs=5e-7))


class Window(mutlib.Model):
    """The predator and prey cycle only while mu is within `half` of 3."""

    mu: float
    half: float
    species = ("x", "y")

    def growth(self, x):
        capacity = 3 + (self.half**2 - (self.mu - 3) ** 2) / (1 + self.mu**2)
        return [1 - x[0] / capacity - x[1] / (1 + x[0]), -1 + 2 * x[0] / (1 + x[0])]


class Cusp(mutlib.Model):
    mu: float
    width: float
    species = ("x",)

    def growth(self, x):
        return [self.mu - (x[0] - 2) ** 3 + 3 * self.width**2 * (x[0] - 2)]


class Island(mutlib.Model):
    mu: float
    species = ("x",)

    def growth(self, x):
        return [1 - (x[0] - 3) ** 2 - (self.mu - 5) ** 2]


@pytest.mark.slow
@pytest.mark.parametrize("half", [0.3, 1e-2, 1e-4])
def test_two_hopf_points_close_together(half):
    kinds, values = summary(bifurcations(Window(3, half), "mu", (1, 7)))
    assert (kinds, values) == (["hopf"] * 2, pytest.approx([3 - half, 3 + half], abs=1e-8))


@pytest.mark.parametrize("width", [0.5, 0.02])
def test_two_folds_close_together(width):
    kinds, values = summary(bifurcations(Cusp(0, width), "mu", (-1, 1.3)))
    assert (kinds, values) == (["fold"] * 2, pytest.approx([-2 * width**3, 2 * width**3], abs=1e-9))


def test_a_fold_next_to_an_invasion():
    guild = PollinatorGuild(1, 1, 0.501, r=[1], a=[2])
    kinds, values = summary(bifurcations(guild, "a21", (1, 5)))
    assert (kinds, values) == (
        ["fold", "transcritical"],
        pytest.approx([2.004, 1 / 0.499], abs=1e-9),
    )


def test_a_closed_branch_and_its_stability():
    found = bifurcations(Island(5), "mu", (0, 9))
    assert summary(found) == (["fold"] * 2, pytest.approx([4, 6], abs=1e-9))
    _, ring = found.branches
    assert np.array_equal(ring.stable, ring.x[:, 0] > 3)


@pytest.mark.slow
def test_a_segment_of_equilibria_makes_no_false_folds(examples):
    kinds, values = summary(bifurcations(examples["guild"], "a31", (2.42, 2.48)))
    assert (set(kinds), values) == ({"transcritical"}, pytest.approx([2.45] * 4))


@pytest.mark.parametrize(
    ("name", "interval", "message"),
    [("alfa", (1, 2), "'alfa'"), ("alpha", (2, 1), "low < high"), ("alpha", (-1, 1), "alpha must")],
)
def test_wrong_input_is_named(examples, name, interval, message):
    with pytest.raises(InputError, match=message):
        bifurcations(examples["competition"], name, interval)


def test_a_diagram_shows_just_the_interval_that_was_searched():
    _, ax = mutlib.plots.panels()
    guild = PollinatorGuild(1, 1, 0.6, r=[1], a=[3])
    mutlib.plots.bifurcation_diagram(ax, bifurcations(guild, "a21", (2, 3)))
    assert ax.get_xlim() == (2, 3)


def test_a_pitchfork_is_reported_once_and_as_no_fold():
    model = mutlib.from_equations("x' = x(1-x-c y^2); y' = y(1-y-c x^2)", c=1)
    kinds, values = summary(bifurcations(model, "c", (0.5, 1.5)))
    assert kinds == ["pitchfork", "transcritical", "transcritical"]
    assert values == pytest.approx([0.75, 1, 1], abs=1e-9)


@pytest.mark.parametrize(
    "interval",
    [
        pytest.param((-1, 1), marks=pytest.mark.slow),
        (-0.7, 0.4),
        pytest.param((-0.013, 0.9), marks=pytest.mark.slow),
    ],
)
@pytest.mark.parametrize(
    ("rate", "kind"),
    [
        ("m(x-2) - (x-2)^3", "pitchfork"),
        ("m(x-2) + (x-2)^3", "pitchfork"),
        ("(x-2-m)(m - (x-2-m)^2)", "pitchfork"),
        ("m(x-2) - (x-2)^2", "transcritical"),
        ("(x-2-m-m^2)(2-m-x)", "transcritical"),
        ("m - (x-2)^2", "fold"),
    ],
)
def test_normal_forms(rate, kind, interval):
    found = bifurcations(mutlib.from_equations(f"x' = x({rate})", m=0.1), "m", interval)
    at_two = [(b.kind, b.value) for b in found if abs(b.x[0] - 2) < 0.1]
    assert at_two == [(kind, pytest.approx(0, abs=1e-8))]


def test_a_slight_asymmetry_leaves_a_true_fold():
    model = mutlib.from_equations("x' = x(m(x-2) - (x-2)^3 + 0.000002)", m=0.1)
    assert summary(bifurcations(model, "m", (-1, 1))) == (["fold"], pytest.approx([3e-4]))


@pytest.mark.slow
def test_two_eigenvalues_that_cross_together_are_seen():
    text = "x' = x(1-x-c(y^2+z^2)); y' = y(1-y-c(x^2+z^2)); z' = z(1-z-c(x^2+y^2))"
    found = bifurcations(mutlib.from_equations(text, c=1), "c", (0.5, 1.5))
    # With all three equal, the slopes across the diagonal vanish where 2 c x = 1: x = 1/2, c = 1.
    (crossing,) = (b for b in found if np.allclose(b.x, 0.5, atol=0.01))
    assert (crossing.kind, crossing.value) == ("transcritical", pytest.approx(1, abs=1e-8))


@pytest.mark.slow
def test_two_hopf_points_in_a_very_wide_interval():
    text = "u = x - 3; v = y - 3; g = 1 - p^2 - u^2 - v^2; x' = g u - v; y' = g v + u"
    for interval in (-100, 200), (-1000, 2000):
        found = mutlib.bifurcations(mutlib.from_equations(text, p=0), "p", interval)
        assert [point.value for point in found] == pytest.approx([-1, 1])


@pytest.mark.slow
def test_degenerate_points_are_not_misnamed():
    chemostat = mutlib.from_equations("R' = D(5 - R) - R N/(1 + R); N' = R N/(1 + R) - D N", D=1)
    assert {point.kind for point in mutlib.bifurcations(chemostat, "D", (0, 1))} == {
        "transcritical"
    }
    text = "f = x/(x^2 - x + 1); x' = x(1 - x/2) - f y; y' = y(f - d)"
    last = mutlib.bifurcations(mutlib.from_equations(text, d=1), "d", (0.05, 1.1))[-1]
    assert (last.kind, last.value) == ("fold", pytest.approx(1))
