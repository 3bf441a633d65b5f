import io
import sys
from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgb

import mutlib
from mutlib import Fate, InputError, outcome_map
from mutlib import from_equations as F
from mutlib.analysis.attractors.outcome_legend import colours, region_name
from mutlib.papers.competition import Competition
from mutlib.papers.robber.examples import PAPER
from mutlib.progress import meter

RIVALS = Competition(1, 1, 1)
AXES = {"alpha": np.geomspace(0.3, 3, 8), "beta": np.linspace(0.25, 2.05, 7)}
STARTS = [(1, 1e-3), (1e-3, 1)]


@pytest.fixture(scope="module")
def domains():
    return outcome_map(RIVALS, AXES, STARTS)


def test_the_four_domains_of_competition(domains):
    names = {
        1: "y alone at equilibrium",
        2: "x alone at equilibrium",
        3: "x and y at equilibrium",
        4: "x alone at equilibrium, or y alone at equilibrium",
    }
    expected = [
        [names[Competition(alpha, beta, 1).portrait_number] for alpha in AXES["alpha"]]
        for beta in AXES["beta"]
    ]
    assert domains.regions.tolist() == expected
    assert set(domains.colours) == set(names.values())
    assert domains.log == [True, False]


def test_the_robbers_lines_L1_and_L2():
    axes = {"r3": np.geomspace(0.3, 1, 5), "a31": np.geomspace(0.2, 80, 24)}
    regions = outcome_map(PAPER, axes, (50, 50, 50)).regions
    slope = axes["a31"][:, None] / axes["r3"]
    L1, L2 = PAPER.slopes()
    assert np.array_equal(regions == "x1 and x2 at equilibrium", slope < L1)
    assert set(regions[slope > L2]) == {"x1 and x3 oscillating"}
    assert "x1, x2 and x3 oscillating" in regions[(slope > L1) & (slope < L2)]


def test_a_narrow_strip_around_L1():
    axes = {"r3": [0.45, 0.4501], "a31": 0.45 * PAPER.slopes().L1 * np.array([0.999, 1.001])}
    assert outcome_map(PAPER, axes, (50, 50, 50)).regions.tolist() == [
        ["x1 and x2 at equilibrium"] * 2,
        ["x1, x2 and x3 at equilibrium"] * 2,
    ]


def test_it_is_drawn_and_explored(domains):
    _, ax = mutlib.plots.panels()
    mutlib.plots.parameter_plane(ax, domains)
    assert ax.get_legend_handles_labels()[1] == list(domains.colours)
    explorer = mutlib.explore(RIVALS, diagram=domains)
    (diagram,) = explorer._config["diagrams"]
    assert (diagram["axes"], diagram["names"]) == (["alpha", "beta"], list(domains.colours))


def test_two_equilibria_of_the_same_species_are_told_apart():
    model = F("x' = x(a - (x-2)^3 + b(x-2))", a=0, b=1)
    plane = outcome_map(model, {"a": [0, 1], "b": [-1, 1]}, [[0.5], [4]])
    one = "x at equilibrium"
    assert plane.regions.tolist() == [[one, one], ["x at different equilibria", one]]


def test_outcomes_without_an_attractor():
    plane = outcome_map(F("x' = r x - h", r=1, h=1), {"r": [-1, 1], "h": [0, 2]}, [1])
    assert plane.regions.tolist() == [
        ["all die out", "unbounded growth"],
        ["a species runs out"] * 2,
    ]


def test_values_without_rates_are_undecided():
    plane = outcome_map(F("x' = r x(1 - x/K)", r=1, K=1), {"r": [1, 2], "K": [0, 1]}, [0.5])
    assert plane.regions.tolist() == [["undecided"] * 2, ["x at equilibrium"] * 2]
    assert list(plane.colours)[-1] == "undecided"


def test_one_undecided_start_is_not_hidden_by_the_others():
    rest, unknown = Fate("equilibrium", np.ones(2)), Fate("undecided", np.ones(2))
    assert region_name([rest, unknown, rest], "xy") == "undecided for some starts"
    assert region_name([unknown, unknown], "xy") == "undecided"


def test_many_survivors_are_named_by_those_that_are_missing():
    fate = Fate("oscillation", np.array([1, 1, 0, 1, 1, 1.0]))
    assert region_name([fate], "abcdef") == "all but c oscillating"


def test_names_and_colours_do_not_depend_on_the_rest_of_the_map(domains):
    corner = {name: values[:2] for name, values in AXES.items()}
    part = outcome_map(RIVALS, corner, STARTS[::-1])
    assert part.colours.items() < domains.colours.items()
    assert part.colours == {"x alone at equilibrium, or y alone at equilibrium": "#690E24"}


def test_colours_are_distinct_and_only_the_undecided_are_grey():
    single = [
        Fate(kind, np.array(x) * 1.0)
        for kind in ("equilibrium", "oscillation", "unbounded", "depleted", "undecided")
        for x in np.ndindex(2, 2, 2)
    ]
    pairs = list(combinations(single, 2))
    for groups, apart in ([[fate] for fate in single] + pairs[50:55], 0.2), (pairs, 0.05):
        chosen = colours({region_name(group, "xyz") for group in groups}, "xyz")
        rgb = {name: np.array(to_rgb(colour)) for name, colour in chosen.items()}
        assert min(np.linalg.norm(a - b) for a, b in combinations(rgb.values(), 2)) > apart
        assert all((np.ptp(rgb[name]) < 0.2) == ("undecided" in name) for name in rgb)


@pytest.mark.parametrize("progress", [True, False])
def test_long_work_shows_progress(monkeypatch, progress):
    def at_once(**options):
        return meter(**options | {"delay": 0})

    monkeypatch.setattr("mutlib.analysis.core.chunks.meter", at_once)
    monkeypatch.setattr(sys, "stderr", log := io.StringIO())
    outcome_map(RIVALS, AXES, STARTS, progress=progress)
    assert ("0/112" in log.getvalue()) == progress


@pytest.mark.parametrize(
    ("axes", "starts", "message"),
    [
        ({"alpha": [1, 2]}, STARTS, "two parameters"),
        (["alpha", "beta"], STARTS, "two parameters"),
        ({"alfa": [1, 2], "beta": [1, 2]}, STARTS, "Did you mean 'alpha'"),
        ({"alpha": [1, 2], "α": [1, 2]}, STARTS, "given twice"),
        ({"alpha": 1, "beta": [1, 2]}, STARTS, "alpha must have two or more"),
        ({"alpha": [1, 2, 7], "beta": [1, 2]}, STARTS, "alpha must rise evenly"),
        ({"alpha": [2, 1], "beta": [1, 2]}, STARTS, "alpha must rise evenly"),
        ({"alpha": [1, np.nan], "beta": [1, 2]}, STARTS, "finite"),
        ({"alpha": [-1, 2], "beta": [1, 2]}, STARTS, "alpha must be a finite, positive"),
        (dict.fromkeys(AXES, np.arange(1, 3000)), STARTS, "give fewer values"),
        (AXES, (1, 1, 1), "one start of 2 densities"),
        (AXES, np.empty((0, 2)), "one start of 2 densities"),
        (AXES, (1, -1), "non-negative"),
    ],
)
def test_wrong_input_is_named_before_any_orbit(monkeypatch, axes, starts, message):
    monkeypatch.setattr("mutlib.analysis.attractors.fate.follow", None)
    with pytest.raises(InputError, match=message):
        outcome_map(RIVALS, axes, starts)
