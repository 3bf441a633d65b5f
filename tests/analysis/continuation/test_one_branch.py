import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import fsolve

import mutlib
from mutlib import BranchEnd, ConvergenceError, InputError, bifurcations
from mutlib import from_equations as F
from mutlib.model import numbered
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import WolinLawlor
from mutlib.papers.robber.examples import PAPER


def summary(found):
    return [b.kind for b in found], [b.value for b in found]


class Mutualists(mutlib.Model):
    """Obligate mutualists. With rows that sum to 1, all rest where mu + x = 4x/(1 + x)."""

    mu: float
    links: np.ndarray

    @property
    def species(self):
        return numbered("x", len(self.links))

    def growth(self, x):
        benefit = self.links @ x
        return -self.mu - x + 4 * benefit / (1 + benefit)


def symmetric(n):
    return Mutualists(0.5, (1 - np.eye(n)) / (n - 1))


@pytest.mark.parametrize("n", [2, 30, pytest.param(300, marks=pytest.mark.slow)])
def test_the_collapse_of_a_symmetric_community(n):
    found = bifurcations(symmetric(n), "mu", (0.1, 2), start=np.full(n, 2.5))
    (fold,) = found
    assert (fold.kind, fold.value) == ("fold", pytest.approx(1, abs=1e-9))
    assert fold.x == pytest.approx(np.ones(n), abs=1e-7)
    (branch,) = found.branches
    x = branch.x[:, 0]
    assert branch.values == pytest.approx(4 * x / (1 + x) - x)
    assert np.array_equal(branch.stable, x > 1)
    assert found.ends == (BranchEnd.EDGE,) * 2


def test_the_collapse_of_an_uneven_community():
    n, rng = 30, np.random.default_rng(3)
    model = Mutualists(0.5, rng.uniform(0, 2, (n, n)) * (1 - np.eye(n)) / (n - 1))
    (fold,) = bifurcations(model, "mu", (0.3, 2), start=np.full(n, 2.5))

    def at_fold(unknowns):
        x, null, mu = unknowns[:n], unknowns[n:-1], unknowns[-1]
        slope = 4 * (model.links @ null) / (1 + model.links @ x) ** 2 - null
        return [*model.replace(mu=mu).growth(x), *slope, null.mean() - 1]

    exact = fsolve(at_fold, np.ones(2 * n + 1), xtol=1e-12)
    assert (fold.kind, fold.value) == ("fold", pytest.approx(exact[-1], abs=1e-9))
    assert fold.x == pytest.approx(exact[:n], abs=1e-7)


def test_a_branch_on_which_all_die_out_together():
    found = bifurcations(symmetric(20), "mu", (-1, 2), start=np.full(20, 2.5))
    assert summary(found) == (["transcritical", "fold"], pytest.approx([0, 1], abs=1e-9))
    assert not found[0].x.any()
    assert (found.ends[1], len(found.species_at_ends[1])) == (BranchEnd.EXTINCTION, 20)
    assert "extinction of 20 species" in repr(found)
    assert "20 of 20 species, at 1" in repr(found)


def test_the_robbers_hopf_points_and_both_ends():
    found = bifurcations(PAPER, "a31", (0.46, 40), start=1.3 * PAPER.interior)
    first, second = 0.45 * np.array(PAPER.slopes())
    assert summary(found) == (
        ["transcritical", "hopf", "hopf", "hopf", "transcritical"],
        pytest.approx([first, 0.64835391, 2.86869915, 29.05019964, second], abs=1e-7),
    )
    assert found[0].x == pytest.approx(PAPER.P12)
    assert found.ends == (BranchEnd.EXTINCTION,) * 2
    assert found.species_at_ends == (("x3",), ("x2",))


def test_a_start_on_a_face_stays_there_and_lists_invasions():
    model = PAPER.replace(a31=1)
    found = bifurcations(model, "a31", (0.46, 40), start=model.P13)
    assert summary(found) == (
        ["transcritical", "hopf", "transcritical"],
        pytest.approx([0.675, 1.35, 29.575], abs=1e-7),
    )
    assert not found.branches[0].x[:, 1].any()


@pytest.mark.parametrize("start", [(0.5, 0), (0.5, 1e-12)])
def test_the_remnant_of_a_loser_counts_as_absent(start):
    found = bifurcations(Competition(2, 2, 0.3), "gamma", (0.1, 1), start=start)
    assert summary(found) == (["transcritical"], pytest.approx([0.5]))
    (branch,) = found.branches
    assert np.array_equal(branch.stable, branch.values < 0.5)


def test_a_start_just_past_an_invasion():
    model = F("x' = x(1-x); y' = y(a x - 1 - y)", a=1 + 1e-12)
    found = bifurcations(model, "a", (0.5, 3), start=(1, 1e-12))
    assert summary(found) == (["transcritical"], pytest.approx([1], abs=1e-9))
    assert found.ends == (BranchEnd.EXTINCTION, BranchEnd.EDGE)
    assert found.species_at_ends == (("y",), ())


def test_an_extinction_is_the_start_of_the_next_branch():
    (loss,) = bifurcations(Competition(2, 2, 1), "gamma", (0.1, 1.5), start=(0.3, 0.3))
    found = bifurcations(Competition(2, 2, loss.value), "gamma", (0.1, 1.5), start=loss.x)
    assert summary(found) == (["transcritical"], pytest.approx([0.5]))


def test_a_hopf_point_in_an_uneven_community():
    class Ring(mutlib.Model):
        """Each species is held back by the next. All rest at 1, with the Jacobian -1 - c A."""

        c: float
        A: np.ndarray
        species = numbered("x", 31)

        def growth(self, x):
            return 1 - x + self.c * self.A @ (1 - x)

    A = np.roll(np.diag(np.random.default_rng(0).uniform(0.5, 1.5, 31)), 1, axis=1)
    real = np.sort(np.linalg.eigvals(A).real)
    found = bifurcations(Ring(0.5, A), "c", (0.1, -1.001 / real[2]), start=np.ones(31))
    assert summary(found) == (["hopf"] * 2, pytest.approx(-1 / real[[0, 2]], abs=1e-9))


def test_the_origin_is_a_start_too():
    found = bifurcations(symmetric(15), "mu", (-1, 1), start=np.zeros(15))
    assert summary(found) == (["transcritical"], pytest.approx([0], abs=1e-9))


@pytest.mark.parametrize("interval", [(-1, 1), (-0.7, 0.4), (-0.013, 0.9)])
@pytest.mark.parametrize(
    ("rate", "start", "kind"),
    [
        ("m(x-2) - (x-2)^3", 2, "pitchfork"),
        ("m(x-2) - (x-2)^3", 2.32, "pitchfork"),
        ("(x-2-m)(m - (x-2-m)^2)", 2.1, "pitchfork"),
        ("m(x-2) - (x-2)^2", 2, "transcritical"),
        ("m(x-2) - (x-2)^2", 2.1, "transcritical"),
        ("(x-2-m-m^2)(2-m-x)", 2.11, "transcritical"),
        ("m - (x-2)^2", 2.3, "fold"),
    ],
)
def test_normal_forms(rate, start, kind, interval):
    found = bifurcations(F(f"x' = x({rate})", m=0.1), "m", interval, start=[start])
    at_two = [(b.kind, b.value) for b in found if abs(b.x[0] - 2) < 0.1]
    assert at_two == [(kind, pytest.approx(0, abs=1e-8))]


def test_many_eigenvalues_that_cross_together_are_one_entry():
    class Rivals(mutlib.Model):
        c: float
        species = numbered("x", 20)

        def growth(self, x):
            return 1 - x - self.c * ((x**2).sum(axis=0) - x**2)

    # Differences between species grow once 2 c x = 1, where x = 2/21.
    found = bifurcations(Rivals(1), "c", (0.5, 9), start=np.full(20, 0.2))
    assert summary(found) == (["transcritical"], pytest.approx([21 / 4], abs=1e-7))


@pytest.mark.parametrize("width", [0.5, 0.02])
def test_two_folds_close_together(width):
    model = F("x' = x(m - (x-2)^3 + 3 w^2 (x-2))", m=1, w=width)
    found = bifurcations(model, "m", (-1, 1.3), start=[3])
    assert summary(found) == (["fold"] * 2, pytest.approx([-2 * width**3, 2 * width**3], abs=1e-9))


@pytest.mark.parametrize(("m", "start"), [(5, 4), (4, 3)])
def test_a_closed_branch_even_from_its_fold(m, start):
    found = bifurcations(F("x' = x(1 - (x-3)^2 - (m-5)^2)", m=m), "m", (0, 9), start=[start])
    assert summary(found) == (["fold"] * 2, pytest.approx([4, 6], abs=1e-9))
    assert found.ends == (BranchEnd.CLOSED,) * 2


@pytest.mark.parametrize("rate", [1e-11, 1e9])
def test_the_unit_of_time_does_not_matter(rate):
    model = F("x' = r x(1-x); y' = r y(a x - 1 - y)", r=rate, a=2)
    for start in (1, 0), (1, 1):
        found = bifurcations(model, "a", (0.5, 3), start=start)
        assert summary(found) == (["transcritical"], pytest.approx([1], abs=1e-9))


def test_rates_that_change_by_many_decades_along_the_branch():
    model = F("x' = r x(1-x); y' = y(r x - 1 - y)", r=0.5)
    found = bifurcations(model, "r", (1e-3, 1e15), start=(1, 0))
    assert summary(found) == (["transcritical"], pytest.approx([1], abs=1e-9))


def test_stages_invade_together():
    model = F("J' = b A - 2J; A' = J - A - A^2", b=1)
    found = bifurcations(model, "b", (0.5, 4), start=(0, 0))
    assert summary(found) == (["transcritical"], pytest.approx([2], abs=1e-9))
    found = bifurcations(model.replace(b=3), "b", (0.5, 4), start=(1, 1))
    assert summary(found) == (["transcritical"], pytest.approx([2], abs=1e-9))


def test_more_fed_species_than_can_be_traced():
    class Harvested(mutlib.Model):
        h: float
        species = numbered("x", 101)

        def rhs(self, x):
            return x * (1 - x) - self.h + x.mean(axis=0) - x

    found = bifurcations(Harvested(0.2), "h", (0.15, 1), start=np.ones(101))
    assert summary(found) == (["fold"], pytest.approx([0.25], abs=1e-9))
    with pytest.raises(InputError, match="x1 is fed or drained"):
        bifurcations(Harvested(0.2), "h", (0.15, 1), start=np.zeros(101))


def test_growth_that_takes_one_state_at_a_time():
    class LotkaVolterra(mutlib.Model):
        r: np.ndarray
        A: np.ndarray
        species = numbered("x", 14)

        def growth(self, x):
            return self.r + self.A @ x  # with 14 states at once, r would be added along the rows

    rng = np.random.default_rng(0)
    A = rng.uniform(0, 0.02, (14, 14)) - np.eye(14)
    model = LotkaVolterra(rng.uniform(1, 2, 14), A)
    (loss,) = bifurcations(model, "r1", (-2, 2), start=np.linalg.solve(-A, model.r))
    assert loss.value == pytest.approx(A[0, 1:] @ np.linalg.solve(A[1:, 1:], model.r[1:]), abs=1e-9)


def test_entries_varied_together_up_to_a_blow_up():
    ones = np.ones(16)
    model = WolinLawlor(r=ones, A=ones, K=ones, b=(1 - np.eye(16)) / 30)
    found = bifurcations(model, numbered("A", 16), (0.5, 3), start=model.coexistence())
    assert found.ends == (BranchEnd.EDGE, BranchEnd.UNBOUNDED)
    assert "unbounded growth of 16 species" in repr(found)
    assert (len(found), found.branches[0].values[-1]) == (0, pytest.approx(2, rel=1e-5))


def test_an_interval_that_ends_where_the_models_values_do():
    found = bifurcations(PAPER.restrict("x1", "x2"), "a12", (0, 0.55), start=PAPER.P12[:2])
    assert found.ends == (BranchEnd.EDGE,) * 2
    assert found.branches[0].x[0, 0] == pytest.approx(PAPER.r1 / PAPER.d1)


def test_an_empty_list_says_that_it_covers_one_branch():
    model = Competition(2, 2, 1)
    found = bifurcations(model, "gamma", (0.9, 1.1), start=(0.3, 0.3))
    assert (len(found), found.one_branch) == (0, True)
    assert "none on this one branch" in repr(found)
    assert "others were not searched" in found._repr_html_()
    assert not bifurcations(model, "gamma", (0.9, 1.1), seeds=2).one_branch
    _, ax = mutlib.plots.panels()
    mutlib.plots.bifurcation_diagram(ax, found)
    assert ax.get_xlim() == (0.9, 1.1)


class Kinked(mutlib.Model):
    h: float
    species = ("x",)

    def growth(self, x):
        return [self.h - np.abs(x[0] - 1)]


@pytest.mark.parametrize(
    ("model", "name", "interval", "start", "error", "message"),
    [
        (symmetric(3).replace(mu=1.5), "mu", (0, 2), [1, 1, 1], ConvergenceError, "no equilibrium"),
        (symmetric(3), "mu", (0, 2), [1e3] * 3, ConvergenceError, "no equilibrium"),
        (symmetric(3), "mu", (1, 2), [2, 2, 2], InputError, "mu = 0.5, which is outside"),
        (symmetric(3), "mu", (0, 2), [2, 2], InputError, "start must be a list of 3"),
        (symmetric(3), "mu", (0, 2), [2, 2, -1], InputError, "non-negative"),
        (Competition(2, 3, 1), ["alpha", "beta"], (1, 4), [1, 1], InputError, "must be equal"),
        (Competition(2, 3, 1), "alpha", (-1, 4), [1, 1], InputError, "alpha must"),
        (Kinked(0.5), "h", (0.1, 1), [1.5], InputError, "kinks"),
    ],
)
def test_wrong_input_is_named(model, name, interval, start, error, message):
    with pytest.raises(error, match=message):
        bifurcations(model, name, interval, start=start)


def test_a_ratio_of_absent_species_gives_no_false_invasion():
    model = F("x' = x(1-x) - a x y/(x+y); y' = y(x/(x+y) - 0.5)", a=1)
    with pytest.raises(InputError, match="ratio of absent species"):
        bifurcations(model, "a", (0.1, 3), start=(0, 0))


def test_an_interval_that_ends_at_a_pole():
    (branch,) = bifurcations(F("x' = x(1 - x/K)", K=2), "K", (0, 9), start=[2]).branches
    assert branch.x[:, 0] == pytest.approx(branch.values)
    assert len(branch.values) < 200


def test_a_conserved_total_is_named():
    model = F("S' = I - b S I; I' = b S I - I", b=2)
    with pytest.raises(ConvergenceError, match="total is conserved"):
        bifurcations(model, "b", (1, 3), start=(0.5, 0.5))


def test_sympy_is_not_even_imported():
    code = (
        "import sys, mutlib; from mutlib.papers.competition import Competition; "
        "mutlib.bifurcations(Competition(2, 2, 1), 'gamma', (0.1, 3), start=(0.3, 0.3)); "
        "sys.exit('sympy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
