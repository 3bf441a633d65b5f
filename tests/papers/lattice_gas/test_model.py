import numpy as np
import pytest

import mutlib
from mutlib.papers.lattice_gas import LatticeGas


def gas(m1, m2, e1, e2, **changes):
    usual = {"c1": 0.001, "c2": 0.001, "d1": 0.8, "d2": 0.8}
    return LatticeGas(m1=m1, m2=m2, e1=e1, e2=e2, **usual | changes)


def random_models(count, *, facultative=False):
    rng = np.random.default_rng(2015)
    for _ in range(count):
        r = rng.uniform(0.3, 2, 2)
        m = r * rng.uniform(0.05, 0.95 if facultative else 2, 2)
        yield LatticeGas(*m, *rng.uniform(0.5, 20, 2), *rng.uniform(0, 3, 4), *r)


def positive(model):
    return np.reshape([point.x for point in mutlib.equilibria(model).positive], (-1, 2))


def test_figure_1_has_a_crossing_in_each_quadrant():
    expected = [
        (-19.837307, 20.856678),
        (-0.024970, -0.024999),
        (0.482392, 0.498203),
        (53.105374, -52.086027),
    ]
    crossings = mutlib.nullcline_crossings(gas(0.02, 0.02, 40, 40, d2=0.75))
    np.testing.assert_allclose(crossings, expected, rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (gas(1, 1, 10, 10), [(0.359950, 0.359950)]),
        (gas(1.2, 1.2, 10, 10), [(0.030335, 0.030335), (0.329604, 0.329604)]),
        (gas(1.2, 1.2, 4.75, 4.75), []),
        (gas(0.5, 1.5, 8, 8), [(0.463850, 0.186015)]),
        (gas(0.95, 1.15, 2, 5), []),
        (gas(0.95, 1.15, 3.5, 5), [(0.049257, 0.017048), (0.135581, 0.121209)]),
        (gas(0.95, 1.15, 6.5, 5), [(0.042258, 0.005020), (0.279450, 0.180508)]),
        (gas(0.95, 1.15, 4.5, 5, c2=5.5, d2=0.02), []),
        (gas(0.95, 1.15, 4.5, 5, c2=2.5, d2=0.02), [(0.052526, 0.013917), (0.163846, 0.107486)]),
        (gas(0.95, 1.15, 4.5, 5, c2=0.02, d2=0.02), [(0.042212, 0.007935), (0.217263, 0.228090)]),
        (gas(0.95, 1.15, 4.5, 5, d2=5.8), []),
        (gas(0.95, 1.15, 4.5, 5, d2=0.9), [(0.045164, 0.009619), (0.192274, 0.151721)]),
        (gas(0.95, 1.15, 4.5, 5, d2=0.02), [(0.042155, 0.007903), (0.217466, 0.229331)]),
        (gas(0.2, 0.8, 5, 5), [(0.495062, 0.223252)]),
        (gas(0.2, 0.8, 5, 500), [(0.063662, 0.890275)]),
        (gas(0.5, 0.5, 0.01, 0.01, c1=1, c2=1, d1=1, d2=1), [(0.166984, 0.166984)]),
    ],
)
def test_positive_equilibria_match_independent_values(model, expected):
    np.testing.assert_allclose(positive(model), np.reshape(expected, (-1, 2)), rtol=0, atol=1e-6)


@pytest.mark.parametrize(("m", "fold"), [(1.2, 5.863507), (1.1, 4.749681)])
def test_fold_of_figure_2(m, fold):
    assert gas(m, m, 1, 1).symmetric_fold() == pytest.approx(fold, abs=1e-6)


def test_thresholds_of_figure_4():
    model = gas(0.2, 0.8, 5, 5)
    assert model.invasion_threshold(2) == pytest.approx(0.99044, abs=1e-5)
    assert model.invasion_threshold(1) < 0
    assert model.help_needed(2, model.vertex(1)) == pytest.approx(3.251913, abs=1e-6)
    break_even = model.isocline(1, model.alone(2)), model.alone(2)
    assert model.help_needed(2, break_even) == pytest.approx(2.586596, abs=1e-6)


@pytest.mark.parametrize("i", [1, 2])
def test_growth_vanishes_on_the_isocline(i):
    partner = np.linspace(0, 1, 7)
    for model in random_models(50):
        x = [model.isocline(i, partner), partner][:: 1 if i == 1 else -1]
        np.testing.assert_allclose(model.rates(x)[i - 1], 0, atol=1e-12)


@pytest.mark.parametrize("i", [1, 2])
def test_the_vertex_is_the_peak_of_the_isocline(i):
    for model in random_models(50):
        vertex = model.vertex(i)
        beside = model.isocline(i, vertex[2 - i] + np.array([-1e-5, 1e-5]))
        assert (beside < vertex[i - 1]).all()


@pytest.mark.parametrize("i", [1, 2])
def test_invasion_changes_sign_at_the_threshold(i):
    signs = set()
    for model in random_models(200, facultative=True):
        resident = np.zeros(2)
        resident[2 - i] = model.alone(3 - i)
        rates, threshold = model.rates(resident), model.invasion_threshold(i)
        assert rates[2 - i] == pytest.approx(0, abs=1e-12)
        assert (rates[i - 1] > 0) == (model.parameters[f"e{i}"] > threshold)
        if threshold > 0:
            marginal = model.replace(**{f"e{i}": threshold})
            assert marginal.rates(resident)[i - 1] == pytest.approx(0, abs=1e-12)
        signs.add(threshold > 0)
    assert signs == {True, False}


def test_two_equilibria_are_born_at_the_symmetric_fold():
    rng = np.random.default_rng(2)
    for r, excess, c, d in rng.uniform(0.1, 2, (5, 4)):
        model = LatticeGas(r + excess, r + excess, 1, 1, c, c, d, d, r, r)
        below, above = model.symmetric_fold() * np.array([0.9999, 1.0001])
        assert len(positive(model.replace(e1=below, e2=below))) == 0
        assert len(positive(model.replace(e1=above, e2=above))) == 2


def test_degenerate_cases():
    assert gas(1.2, 1, 5, 5).alone(1) == gas(1.2, 1, 5, 5).alone(2) == 0
    assert gas(0, 1, 5, 5, d1=0).invasion_threshold(2) == np.inf
    assert np.isnan(gas(1, 1, 5, 5).help_needed(1, [0.3, 0]))
    assert np.isnan(gas(1, 1, 2, 2, c1=0, d1=1).isocline(1, -1))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gas(1, 1, 5, 5).alone(0), "i must"),
        (lambda: gas(1, 1, 5, 5).invasion_threshold(3), "1 or 2"),
        (lambda: gas(1, 1, 5, 5).invasion_threshold(2), "species 1 dies out alone"),
        (lambda: gas(1, 1, 5, 5).isocline(1, np.nan), "partner"),
        (lambda: gas(1, 1, 5, 5).help_needed(1, [0.1]), "2 entries"),
        (lambda: gas(1, 1, 0, 5).vertex(1), "e1 must be positive"),
        (lambda: gas(1, 2, 5, 5).symmetric_fold(), "same r, m, c and d"),
        (lambda: gas(0.5, 0.5, 5, 5).symmetric_fold(), "obligate"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(mutlib.InputError, match=cause):
        call()
