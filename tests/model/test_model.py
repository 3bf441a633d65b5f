import dataclasses
import inspect
import pickle

import numpy as np
import pytest
import sympy

from mutlib import InputError, Model, Table
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import Graves, WolinLawlor
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.lattice_gas import LatticeGas


def test_traced_equations_agree_with_growth_and_its_derivatives(example):
    model, start = example
    equations = model.equations(exact=True)
    point = dict(zip(equations.x, start, strict=True))
    assert np.array(equations.rhs.subs(point), float).ravel() == pytest.approx(model.rhs(start))
    assert np.array(equations.jacobian.subs(point), float) == pytest.approx(model.jacobian(start))


def test_growth_takes_a_grid_of_points(example):
    model, start = example
    grid = np.multiply.outer(start, np.arange(1.0, 7).reshape(2, 3))
    assert model.rates(grid)[:, 1, 2] == pytest.approx(model.rates(np.multiply(start, 6)))


def test_a_model_survives_pickle_and_shows_its_values(example):
    model, _ = example
    assert pickle.loads(pickle.dumps(model)) == model
    assert repr(model).startswith(type(model).__name__ + "(")
    assert r"\frac{d" in model._repr_latex_()


@pytest.mark.parametrize("wrong", [-1, float("nan"), float("inf"), "1", None, 1j, True])
def test_every_wrong_parameter_is_named(example, wrong):
    model, _ = example
    for name in model.parameters:
        with pytest.raises(InputError, match=f"^{name} "):
            model.replace(**{name: wrong})


def test_replace_changes_one_entry_and_leaves_the_original(example):
    model, _ = example
    before = model.parameters
    for name in before:
        assert model.replace(**{name: 7}).parameters == before | {name: 7}
    assert model.parameters == before


def test_a_model_is_frozen_and_keeps_its_own_arrays():
    rewards = np.array([2.0, 3.0])
    guild = PollinatorGuild(r1=1, d1=1, b12=0.6, r=(1, 1), a=rewards)
    rewards[0] = 9
    assert guild.a[0] == 2
    with pytest.raises(dataclasses.FrozenInstanceError, match="replace"):
        guild.r1 = 2
    with pytest.raises(ValueError, match="read-only"):
        guild.a[0] = 2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Competition(alpha=1, beta=1, gama=1), "'gama'. Did you mean 'gamma'"),
        (lambda: Competition(alpha=1, beta=1), "value for gamma"),
        (lambda: Competition(1, 1, 1).replace(delta=1), "'delta'"),
        (lambda: Competition(1, 1, 1).restrict("z"), "'z'"),
        (lambda: PollinatorGuild(1, 1, 0.6, r=[1, 1], a=[2]), "a must be a list of 2"),
        (lambda: PollinatorGuild(1, 1, 0.6, r=[], a=[]), "r must be a list"),
        (lambda: PollinatorGuild(1, 1, 0.6, r=[1, -1], a=[2, 2]), r"r\[1\]"),
        (lambda: WolinLawlor([1, 1], [1, 1], [1, 1], [[1, 1], [1, 0]]), "zero diagonal"),
        (lambda: WolinLawlor([1, 1], [1, 1], [1, 1], [[0, 1], [1]]), "b must hold"),
        (lambda: Graves([1, 1], [1, 1], [1, 1], 0.5), "alpha must be a 2-by-2"),
    ],
)
def test_errors_name_the_cause(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_restricted_model_is_the_model_with_the_others_at_zero(example):
    model, start = example
    face = model.restrict(*model.species[:-1])
    assert face.rates(start[:-1]) == pytest.approx(model.rates([*start[:-1], 0])[:-1])
    whole = model.equations()
    assert face.equations().growth[0] == whole.growth[0].subs(whole.x[-1], 0)


def test_a_reader_may_decorate_a_subclass_and_use_numpy_in_it():
    @dataclasses.dataclass(frozen=True)
    class Gompertz(Model):
        r: float
        species = ("N",)

        def growth(self, x):
            return [-self.r * np.log(x[0])]

    equations = Gompertz(r=2).equations()
    N, r = equations.symbols("N r")
    assert equations.growth[0] == -r * sympy.log(N)


def test_tables_keep_text_as_text_and_hide_the_sign_of_zero():
    table = Table(["<b>"], [["<script>"], [-0.0]])
    assert "<script>" not in table._repr_html_()
    assert repr(table).splitlines() == ["<b>", "<script>", "0"]


def test_help_shows_a_models_own_parameters():
    shown = inspect.signature(LatticeGas).parameters
    assert list(shown)[:3] == ["m1", "m2", "e1"]
    assert shown["r2"].default == 1
