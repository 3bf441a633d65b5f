"""A Greek name answers to its spelled form wherever a name is asked for."""

import numpy as np
import pytest

import mutlib
from mutlib import InputError
from mutlib.papers.competition import Competition

MODEL = mutlib.from_equations("x' = x(x(1-x) - ψ); ψ' = (x - 1/μ) λ ψ", mu=2.1, lambda_=1)


@pytest.mark.parametrize("name", ["mu", "μ", "µ"])  # the last is the micro sign
def test_in_the_analysis(name):
    found = mutlib.bifurcations(MODEL, name, (0.5, 3))
    assert [b.value for b in found] == pytest.approx([1, 2])
    ends = mutlib.final_states(MODEL, [(0.6, 0.2)], 2000, parameters={name: [1.25]})
    assert ends[0] == pytest.approx([0.8, 0.16])
    assert MODEL.parameters[name] == 2.1
    assert MODEL.equations().symbols(name)[0].name == "μ"


def test_in_an_explorer():
    axes = {"mu": [1, 3], "lambda": [1, 2]}
    diagram = mutlib.ParameterPlane(axes, [["a"] * 2] * 2, {"a": "red"})
    widget = mutlib.explore(MODEL, sliders={"mu": (1, 3)}, marks={"mu": {"H": 2}}, diagram=diagram)
    widget.mu, widget.lambda_ = 1.5, 2
    assert (widget.μ, widget.values["mu"], widget.model.parameters["λ"]) == (1.5, 1.5, 2)
    widget.values = {"mu": 2.5}
    assert widget.mu == 2.5
    assert widget._config["diagrams"][0]["axes"] == ["μ", "λ"]
    linked = mutlib.explore(MODEL, link={"both": ["mu", "lambda"]})
    linked.both = 4.2
    assert linked.values == {"μ": 4.2, "λ": 2}


def test_for_a_species():
    assert MODEL.restrict("psi").species == ("ψ",)
    _, ax = mutlib.plots.panels()
    orbit = mutlib.simulate(MODEL, [0.6, 0.2], 1)
    mutlib.plots.time_series(ax, orbit, species=["psi"])
    assert np.array_equal(ax.lines[0].get_ydata(), orbit.x[:, 1])


def test_a_spelled_name_answers_to_its_letter():
    assert Competition(2, 2, 1).replace(α=3).alpha == 3


def test_two_spellings_of_one_name_are_refused():
    with pytest.raises(InputError, match="given twice"):
        MODEL.replace(mu=1, μ=2)
