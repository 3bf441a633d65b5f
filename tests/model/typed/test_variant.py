"""A variant is its parent with a few typed changes."""

import pickle

import numpy as np
import pytest

import mutlib
from mutlib import InputError, from_equations
from mutlib.model.meanings import meanings
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import WolinLawlor
from mutlib.papers.facultative.cooperative import Patches
from mutlib.papers.robber.examples import PAPER
from mutlib.widgets.translation import python_pieces

PAIR = Competition(alpha=2, beta=2, gamma=1)
CHEMOSTAT = from_equations("u = R/(1 + R); R' = D(10 - R) - 2u N; N' = u N - D N", D=0.2)
CROWDED = PAPER.variant("x3' -= d3 x3^2", d3=1e-4)


def community(n):
    return WolinLawlor(np.ones(n), np.ones(n), np.ones(n), 0.1 * np.eye(n, k=1))


def test_a_term_is_added_to_any_model_and_all_else_is_kept(example):
    model, start = example
    name = model.species[-1]
    variant = model.variant(f"{name}' -= harvest {name}^2", harvest=0.1)
    expected = model.rhs(start)
    expected[-1] -= 0.1 * start[-1] ** 2
    assert variant.rhs(start) == pytest.approx(expected, rel=1e-12)
    assert variant.parameters == model.active_parameters() | {"harvest": 0.1}
    assert meanings(variant) == meanings(model)
    assert variant.solve_equilibria() is None


@pytest.mark.parametrize(
    ("text", "values", "expected"),
    [
        ("y' -= y + x y", {}, [-3, -12]),
        ("y' += 1; y' += 2\ny' -= x", {}, [-3, -6]),
        ("y' = -y; y' += x", {}, [-3, -1]),
        ("dy/dt += α", {"gamma": 2}, [-3, -4]),
        ("dy -= y", {}, [-3, -10]),
        ("y' -= dx y; dx = 0.5", {}, [-3, -9]),
        ("h = k y; x' -= h x; gamma = 2", {"k": 3}, [-9, -6]),
        ("z' = z(x - m); x' -= x z", {"m": 0.5}, [-6, -8, 1.5]),
    ],
)
def test_each_kind_of_line(text, values, expected):
    assert PAIR.variant(text, **values).rhs([1, 2, 3][: len(expected)]) == pytest.approx(expected)


def test_a_replaced_equation_takes_its_own_parameters_with_it():
    assert PAIR.variant("y' = y(x - 1)").parameters == {"alpha": 2}


def test_faces_users_classes_and_fed_species_have_variants():
    class Gompertz(mutlib.Model):
        r: float
        species = ("N",)

        def growth(self, x):
            return [-self.r * np.log(x[0])]

    (rest,) = mutlib.equilibria(Gompertz(2).variant("N' -= N")).positive
    assert rest.x == pytest.approx([np.exp(-0.5)])
    fed = PAIR.restrict("x").variant("x' += 1")
    assert [e.x[0] for e in mutlib.equilibria(fed)] == pytest.approx([1])
    assert meanings(fed) == {name: meanings(PAIR)[name] for name in ("x", "alpha")}
    patches = Patches([1, 1], [[0, 0.5], [0.5, 0]], [1, 1], [0, 0])
    assert patches.variant("x1' -= x1").rhs([0, 2]) == pytest.approx([1, -3])


def test_the_parents_helpers_and_absent_links_may_be_used():
    twice = CHEMOSTAT.variant("M' = u M - D M").variant("R' -= u M")
    assert twice.rhs([1, 1, 2]) == pytest.approx([-0.2, 0.3, 0.6])
    linked = community(2).variant("x2' += b21 x1 x2")
    assert linked.replace(b21=3).rhs([1, 1])[1] == pytest.approx(3)


def test_robbers_that_limit_themselves():
    (rest,) = mutlib.equilibria(CROWDED).positive
    assert rest.x == pytest.approx([241.7, 1559.4, 720.2], abs=0.05)
    assert mutlib.fates(CROWDED, [rest.x * 1.1])[0].is_at(rest.x)
    hopf = [b.value for b in mutlib.bifurcations(CROWDED, "a31", (0.8, 0.9), seeds=2)]
    assert pytest.approx(0.8426941, abs=1e-7) in hopf
    assert not hasattr(CROWDED, "interior")
    assert "x3: robbers" in repr(mutlib.describe(CROWDED))


@pytest.mark.parametrize("parent", [PAIR, PAIR.restrict("x"), from_equations("x' = a x", a=1)])
def test_a_variant_of_a_variant_survives_replace_pickle_and_repr(parent):
    first = next(iter(parent.parameters))
    model = parent.variant("x' -= h x", h=0.1).variant("z' = z(x - m)", m=1)
    model = model.replace(h=0.2, **{first: 3})
    assert (model.parameters["h"], model.parameters[first]) == (0.2, 3)
    for twin in pickle.loads(pickle.dumps(model)), eval(repr(model), {"mutlib": mutlib}):
        assert (twin, hash(twin), meanings(twin)) == (model, hash(model), meanings(model))


def test_an_explorer_shows_the_meanings_and_a_line_that_runs():
    model = PAIR.variant("y' -= h y", h=0.25)
    explorer = mutlib.explore(model)
    explorer.h = 0.5
    assert explorer.model == model.replace(h=0.5)
    assert explorer._config["meanings"]["alpha"] == meanings(PAIR)["alpha"]
    line = "".join(str(model.parameters.get(piece, piece)) for piece in python_pieces(model))
    orbit = eval(line + ", [1, 1], 200)", {"mutlib": mutlib})
    assert orbit.x[-1] == pytest.approx([5 / 12, 1 / 6])


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        ("x' += 1\n  yy' -= y", {}, "line 2, column 3: Unknown species 'yy'. Did you mean 'y'"),
        ("Y' = -y", {}, "column 1: Y would be a new species. Did you mean y"),
        ("y' -= h Y", {"h": 1}, "column 9: Y has no value. Did you mean y"),
        ("y' -= y", {"h": 1}, "h is given a value, but is unused"),
        ("y' = -y", {"beta": 1}, "beta is given a value, but is unused"),
        ("y' -= y; h = 2", {}, "column 10: h is never used"),
        ("y' -= y", {"x": 1}, "x is a species"),
        ("x = 2; y' -= x", {}, "column 1: x is a species"),
        ("y -= 2", {}, "add terms to a derivative"),
        ("beta' = -beta", {}, "beta is a parameter"),
        ("beta = 2x; y' -= beta", {}, "beta has a formula here and a value too"),
        ("y' -= y; y' = x", {}, "column 10: this would drop the terms"),
        ("y' *= 2", {}, "the left side must be"),
        ("y' -=", {}, "expected a name"),
        ("y' -= abs(x)", {}, "column 7: abs is not smooth"),
        ("y' -= y^65", {}, "at most 64"),
        ("x' += 1\ny' -= y/k", {"k": 0}, "line 2, column 1: with these values"),
        ("y' -= __import__('os')", {}, "__import__ has no value"),
        ("y' -= " + "y + " * 1500 + "y", {}, "the limit is 1,500"),
        ("h = " + "x + " * 99 + "x; y' -= " + "h + " * 20 + "h", {}, "helpers written out"),
        ("# nothing", {}, "holds no equation"),
        (3, {}, "text must be one string"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_slip_is_named_at_its_place(text, values, message):
    with pytest.raises(InputError, match=message):
        PAIR.variant(text, **values)


def test_the_parents_helper_cannot_be_given_a_second_meaning():
    with pytest.raises(InputError, match="u is a helper of the model"):
        CHEMOSTAT.variant("u = R/(2 + R); N' = u N - D N")
    with pytest.raises(InputError, match="u is given a value, but is unused"):
        CHEMOSTAT.variant("N' -= u N", u=1)


def test_a_variant_has_at_most_12_species():
    with pytest.raises(InputError, match="13 species, and a variant may have at most 12"):
        community(13).variant("x1' -= x1")
    with pytest.raises(InputError, match="column 10: the limit is 12 species"):
        community(11).variant("y' = -y; z' = -z")


@pytest.mark.parametrize("text", ["x' += x", "x' = x; x' -= x^2", "dx -= x", "x' = h; h += x"])
def test_from_equations_adds_no_terms(text):
    with pytest.raises(InputError, match=r"use model\.variant"):
        from_equations(text)


def test_a_slip_for_minus_equals_does_not_replace_the_equation():
    logistic = mutlib.from_equations("x' = x(1 - x)")
    with pytest.raises(InputError, match="write -= or"):
        logistic.variant("x' =- h x", h=0.1)
    assert logistic.variant("x' = -h x", h=0.1).rhs([2]) == pytest.approx([-0.2])
