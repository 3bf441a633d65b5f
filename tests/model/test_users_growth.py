"""However a user writes `growth`, each answer is right or is a named error."""

import math
import pickle
from functools import cached_property

import numpy as np
import pytest
from scipy.special import erf

import mutlib
from mutlib import InputError, Model
from mutlib.model import numbered

A = np.array([[-1, 0.25, 0], [0.5, -1, 0.25], [0, 0.25, -1]])
R = -A @ [1, 1.5, 2]


def model_of(growth, n=1, s=1):
    members = {"__annotations__": {"s": float}, "species": numbered("x", n), "growth": growth}
    return type("Mine", (Model,), members)(s)


@pytest.mark.parametrize(
    "growth",
    [
        lambda self, x: self.s * np.array([1, 1.5, 2]) - np.asarray(x),
        lambda self, x: R + A @ x,
        lambda self, x: R + np.dot(x, A.T),
        lambda self, x: (R + x.T @ A.T).T,
        lambda self, x: [k + 4.5 - x[i] - np.sum(x) for i, k in enumerate([1, 1.5, 2])],
    ],
)
def test_a_growth_for_one_state_is_right_for_many(growth):
    model = model_of(growth, 3)
    assert mutlib.settle(model, [1, 1, 1]).x == pytest.approx([1, 1.5, 2])
    (rest,) = mutlib.equilibria(model).positive
    assert (rest.x, rest.stability) == (pytest.approx([1, 1.5, 2]), "stable")
    for shape in (3, 1), (3, 3), (3, 3, 3):
        x = np.random.default_rng(0).random(shape)
        expected = np.apply_along_axis(model.growth, 0, x)
        assert model.rates(x) == pytest.approx(expected)


@pytest.mark.parametrize("growth", [lambda self, x: 1 - x[0], lambda self, x: [1 - x[0]]])
def test_too_few_rates_are_named(growth):
    for ask in mutlib.equilibria, lambda model: mutlib.simulate(model, [1, 1], 1):
        with pytest.raises(InputError, match="one rate for each of its 2 species"):
            ask(model_of(growth, 2))


KINKS = {
    "np.abs": lambda self, x: [0.5 - np.abs(x[0] - 1)],
    "abs": lambda self, x: 0.5 - abs(x - 1),
    "max": lambda self, x: [0.5 - max(x[0] - 1, 1 - x[0])],
    "np.minimum": lambda self, x: [np.minimum(1.5 - x[0], x[0] - 0.5)],
    "np.where": lambda self, x: [np.where(x[0] > 1, 1.5 - x[0], x[0] - 0.5)],
    "np.sign": lambda self, x: [0.5 - np.sign(x[0] - 1) * (x[0] - 1)],
    "np.clip": lambda self, x: [0.5 + np.clip(x[0], 0, 1) - np.clip(x[0], 1, 9)],
    "if": lambda self, x: [1.5 - x[0] if x[0] > self.s else x[0] - 0.5],
}


@pytest.mark.parametrize("kink", KINKS)
def test_a_kink_has_the_slope_of_each_side_and_no_formulas(kink):
    model = model_of(KINKS[kink])
    assert model.jacobian([1.5]) == pytest.approx(np.array([[-1.5]]))
    assert model.growth_jacobian([0.5]) == pytest.approx(np.array([[1]]))
    assert mutlib.settle(model, [0.7]).x == pytest.approx([1.5])
    assert model._repr_latex_() is None
    for ask in (
        mutlib.equilibria,
        mutlib.describe,
        lambda model: mutlib.fates(model, [[1]]),
        lambda model: mutlib.bifurcations(model, "s", (1, 2)),
        lambda model: model.variant("x1' -= x1"),
    ):
        with pytest.raises(InputError, match=r"kinks .* are not supported"):
            ask(model)


def test_a_kink_that_shows_only_in_a_narrow_range():
    tent = model_of(lambda self, x: [np.maximum(0, 1 - abs(x[0] - 7))])
    assert tent.growth_jacobian([7.5]) == pytest.approx(np.array([[-1]]))


def test_slopes_through_functions_that_treat_complex_numbers_their_own_way():
    norm = model_of(lambda self, x: [1 - np.linalg.norm(x), 1], 2)
    assert norm.growth_jacobian([3, 4])[0] == pytest.approx([-0.6, -0.8])
    smooth = model_of(lambda self, x: [erf(x[0])])
    assert smooth.growth_jacobian([0])[0] == pytest.approx([2 / math.sqrt(math.pi)])


def filled(self, x):
    rates = np.zeros(1)
    rates[0] = 1 - x[0]
    return rates


@pytest.mark.parametrize(
    "growth",
    [
        filled,
        lambda self, x: [math.e - math.exp(x[0])],
        lambda self, x: 1 - np.asarray(x, dtype=float),
        lambda self, x: [np.interp(x[0], [0, 2], [1, -1])],
    ],
)
def test_a_growth_that_takes_only_floats_has_orbits_and_no_slopes(growth):
    model = model_of(growth)
    assert mutlib.simulate(model, [0.5], 50).x[-1] == pytest.approx([1])
    with pytest.raises(InputError, match="turns densities into floats"):
        model.jacobian([1])
    with pytest.raises(InputError, match="cannot be read as formulas"):
        mutlib.equilibria(model)


class Branching(Model):
    h: float
    species = ("x",)

    def growth(self, x):
        return [2 - x[0]] if self.h == 1 else [1 - x[0]]


def test_a_branch_on_a_parameter_is_never_taken_for_the_other():
    (other,) = mutlib.equilibria(Branching(2)).positive
    assert other.x == pytest.approx([1])
    for ask in (
        mutlib.equilibria,
        lambda model: mutlib.certify(model, other),
        lambda model: mutlib.fates(model, [[0.5]]),
        lambda model: mutlib.fates([Branching(2), model], [[0.5]] * 2),
        lambda _: mutlib.fates(Branching(2), [[0.5]] * 3, parameters={"h": [0.5, 1, 2]}),
        lambda model: model.restrict("x").equations(),
    ):
        with pytest.raises(InputError, match="Branching do not match its growth"):
            ask(Branching(1))
    assert mutlib.settle(Branching(1), [0.5]).x == pytest.approx([2])


@pytest.mark.parametrize("later", [2, 1 + 1e-8])
def test_a_variable_that_changes_after_the_trace_is_noticed(later):
    capacity = 1
    model = model_of(lambda self, x: [capacity - x[0]])
    (rest,) = mutlib.equilibria(model).positive
    capacity = later
    for ask in mutlib.equilibria, lambda model: mutlib.certify(model, rest):
        with pytest.raises(InputError, match="has changed, such as a global"):
            ask(model)


def test_terms_that_cancel_are_not_taken_for_a_mismatch():
    model = model_of(lambda self, x: [(1 - np.exp(-1e-9 * self.s * x[0])) * 1e9 + 1e12 - 1e12], s=3)
    assert model.equations().growth[0].has(*model.equations().x)


def test_a_cached_property_is_traced_with_its_parameters():
    class Cached(Model):
        r: float
        species = ("x",)

        @cached_property
        def capacity(self):
            return 2 * self.r

        def growth(self, x):
            return [self.capacity - x[0]]

    assert [mutlib.equilibria(Cached(r))[1].x[0] for r in (1, 2)] == [2, 4]


def test_a_model_that_has_been_used_survives_pickle():
    model = Branching(2)
    model.jacobian([1])
    assert pickle.loads(pickle.dumps(model)).jacobian([1]) == pytest.approx(np.array([[-1]]))
