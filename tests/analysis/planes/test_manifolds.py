import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mutlib
from mutlib import InputError, equilibria, nullclines, separatrix
from mutlib.papers.competition import Competition
from mutlib.papers.guild import PollinatorGuild


def test_the_guilds_threshold():
    model = PollinatorGuild(1, 1, 0.6, r=[1], a=[2.45])
    curve = separatrix(model, equilibria(model).positive[0])
    assert (np.diff(curve[:, 0]) >= 0).all()
    assert np.interp(0.45, *curve.T) == pytest.approx(0.044763, abs=1e-6)


@settings(max_examples=8)
@given(alpha=st.floats(0.1, 0.9), beta=st.floats(0.1, 0.9))
def test_with_equal_growth_rates_the_separatrix_is_a_ray(alpha, beta):
    model = Competition(alpha, beta, 1)
    curve = separatrix(model, equilibria(model).positive[0], ((0, 3), (0, 3)))
    assert curve[:, 1] == pytest.approx(curve[:, 0] * (1 - alpha) / (1 - beta), abs=1e-7)
    assert (curve.min(), curve.max()) == pytest.approx((0, 3), abs=1e-6)


def test_the_sides_of_a_separatrix_have_different_fates(examples):
    model = examples["lattice_gas"]
    for point in separatrix(model, equilibria(model)[1], ((0, 0.5), (0, 0.5)))[300::600]:
        assert not mutlib.settle(model, 0.999 * point).x.any()
        assert mutlib.settle(model, 1.001 * point).x.all()


def test_a_saddle_on_an_axis_has_that_axis_for_separatrix():
    model = Competition(2, 2, 1)
    curve = separatrix(model, equilibria(model)[1], ((0, 1), (0, 1)))
    assert curve[[0, -1]] == pytest.approx(np.array([[0, 0], [1, 0]]), abs=1e-6)


def test_wrong_input_is_named(examples):
    model = examples["competition"]
    origin, *_, saddle = equilibria(model)
    for arguments, message in [
        ((model, origin), "unstable"),
        ((model, saddle.x), "one of equilibria"),
        ((model.replace(alpha=0.1), saddle), "not an equilibrium"),
        ((model, saddle, ((0, 0.1), (0, 0.1))), "must hold the saddle"),
        ((model, saddle, (0, 1)), "bounds"),
        ((examples["robber"], saddle), "2 species"),
    ]:
        with pytest.raises(InputError, match=message):
            separatrix(*arguments)


def test_nullclines_hold_zeros_and_no_poles(examples):
    model = examples["lattice_gas"].replace(c1=2, c2=2)  # poles at x = -1/2
    for species, pieces in enumerate(nullclines(model, ((-2, 2), (-2, 2)))):
        points = np.vstack(pieces)
        assert len(points) > 400
        assert np.quantile(np.abs(model.rates(points.T)[species]), 0.95) < 0.05
