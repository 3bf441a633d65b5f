import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import mutlib
from mutlib.papers.competition import Competition

# Which species are present at each stable equilibrium of a portrait.
SURVIVORS = {1: {(0, 1)}, 2: {(1, 0)}, 3: {(1, 1)}, 4: {(1, 0), (0, 1)}}


@pytest.mark.parametrize(
    ("alpha", "beta", "number"), [(2, 0.5, 1), (0.5, 2, 2), (2, 2, 3), (0.5, 0.5, 4)]
)
def test_portraits_are_numbered_as_in_the_notes(alpha, beta, number):
    assert Competition(alpha, beta, 1).portrait_number == number


@pytest.mark.parametrize("values", [(1, 2, 1), (2, 1, 1), (1, 1, 1), (1 / 49, 60, 49)])
def test_a_border_has_no_number_and_no_isolated_coexistence(values):
    model = Competition(*values)
    assert model.portrait_number is None
    assert model.coexistence() is None


@pytest.mark.parametrize("seed", range(24))
def test_closed_forms_agree_with_elimination_and_eigenvalues(seed):
    model = Competition(*np.exp(np.random.default_rng(seed).uniform(-1.5, 1.5, 3)))
    points = mutlib.equilibria(model)
    stable = {tuple(np.sign(e.x)) for e in points if e.stability == "stable"}
    assert stable == SURVIVORS[model.portrait_number]
    assert_allclose(
        model.invasion_rates, [model.rates(points[2].x)[0], model.rates(points[1].x)[1]]
    )
    if points.positive:
        assert_allclose(model.coexistence(), points.positive[0].x)
    else:
        assert model.coexistence() is None


@pytest.mark.parametrize("seed", range(3))
def test_scaled_orbits_are_those_of_the_unscaled_equations(seed):
    r1, r2, K1, K2, b, c = np.random.default_rng(seed).uniform(0.3, 2, 6)

    def unscaled(_, N):
        return N * [r1 * (1 - N[0] / K1) - b * N[1], r2 * (1 - N[1] / K2) - c * N[0]]

    start, units = np.array([0.2, 0.7]), np.array([c, b]) / r1
    end = solve_ivp(unscaled, (0, 3), start, rtol=1e-10, atol=1e-12).y[:, -1]
    model = Competition.from_rates(r1=r1, r2=r2, K1=K1, K2=K2, b=b, c=c)
    assert_allclose(mutlib.simulate(model, units * start, 3 * r1).x[-1], units * end, rtol=1e-7)


def test_a_bad_rate_is_named():
    with pytest.raises(mutlib.InputError, match="K2"):
        Competition.from_rates(r1=1, r2=1, K1=1, K2=0, b=1, c=1)


@pytest.mark.parametrize(
    ("limitation", "gamma", "start", "end"),
    [
        (2, 0.45, (0.5, 0.001), (0.5, 0)),
        (2, 1.7, (0.5, 0.001), (0.1, 0.8)),
        (0.5, 1.9, (2, 0.001), (2, 0)),
        (0.5, 2.1, (2, 0.001), (0, 4.2)),
        (0.5, 0.55, (0.001, 1.1), (0, 1.1)),
        (0.5, 0.45, (0.001, 0.9), (2, 0)),
    ],
)
def test_replacement_is_gradual_or_has_hysteresis(limitation, gamma, start, end):
    assert_allclose(mutlib.settle(Competition(limitation, limitation, gamma), start).x, end)
