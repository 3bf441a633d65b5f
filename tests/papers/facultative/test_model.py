import numpy as np
import pytest
from numpy.testing import assert_allclose

import mutlib
from mutlib.papers.facultative import Graves, WolinLawlor, Wright

ALPHA = [[0, 0.1, 0.3], [0.2, 0, 0.2], [0.3, 0.1, 0]]
SIZES = [2, 3, 5, 20]


def plain(b, A=None):
    ones = np.ones(len(b))
    return WolinLawlor(r=ones, A=ones if A is None else A, K=ones, b=b)


def links(rng, n):
    return rng.uniform(0.1, 1, (n, n)) * (1 - np.eye(n))


def with_loop_gain(rng, n, gain, p=1):
    """A random community whose matrix C + I has the spectral radius `gain`."""
    (r, A, K), b = rng.uniform(0.5, 2, (3, n)), links(rng, n)
    radius = np.abs(np.linalg.eigvals(A[:, None] * b)).max()
    return WolinLawlor(r=r, A=A, K=K, b=b * gain / radius, p=p)


def star(plants):
    b = np.zeros((plants + 1, plants + 1))
    b[-1, :-1] = b[:-1, -1] = 0.3
    return plain(b)


def test_equilibrium_of_fig_3():
    beta = [[0, 0.1, 0.3], [0.1, 0, 0.3], [0.1, 0.3, 0]]
    model = Wright(r=[0.3, 0.2, 0.1], K=[100] * 3, alpha=ALPHA, beta=beta)
    assert_allclose(model.coexistence(), [233.262231, 299.897163, 499.771554], atol=1e-6, rtol=0)


def test_equilibrium_of_fig_4():
    model = Graves(r=[1] * 3, K=[100] * 3, c=[0.3, 0.1, 0.2], alpha=ALPHA)
    assert_allclose(model.coexistence(), [130, 110, 120], rtol=1e-10)


@pytest.mark.parametrize("A3", [0.2, 0.6, 1.5])
@pytest.mark.parametrize("A1", [0.1, 1.5, 10, 70])
def test_borders_of_figs_1_and_2(A1, A3):
    web = plain([[0, 0.1, 0.4], [0.3, 0, 0.6], [0.2, 0.2, 0]], [A1, 1, A3])
    hub = plain([[0, 0, 0.5], [0, 0, 0.6], [0.8, 0.1, 0]], [A1, 1, A3])
    curve = (1 - 0.08 * A3 * A1) / (0.12 * A3 + (0.03 + 0.036 * A3) * A1)
    assert web.critical_A("x2") == pytest.approx(max(0, curve))
    assert hub.critical_A("x2") == pytest.approx(max(0, (1 / A3 - 0.4 * A1) / 0.06))


@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize("gain", [0.3, 0.99, 1.01, 4])
def test_minors_eigenvalues_and_equilibrium_agree(n, gain):
    model = with_loop_gain(np.random.default_rng(n), n, gain)
    alternate = (model.leading_minors * (-1) ** np.arange(1, n + 1) > 0).all()
    assert model.spectral_abscissa == pytest.approx(gain - 1)
    assert model.is_bounded == alternate == (model.coexistence() is not None) == (gain < 1)


@pytest.mark.parametrize("n", SIZES)
def test_the_critical_A_puts_an_eigenvalue_at_zero(n):
    model = with_loop_gain(np.random.default_rng(n), n, 0.8)
    for i, name in enumerate(model.species):
        A = np.where(np.arange(n) == i, model.critical_A(name), model.A)
        assert model.replace(A=A).spectral_abscissa == pytest.approx(0, abs=1e-10)


def test_help_that_never_returns_sets_no_limit():
    assert plain([[0, 9], [0, 0]]).critical_A("x1") == np.inf
    assert plain([[0]]).critical_A("x1") == np.inf


def test_an_unknown_species_is_named():
    with pytest.raises(mutlib.InputError, match="x9"):
        star(2).critical_A("x9")


@pytest.mark.parametrize("n", SIZES)
def test_orbits_reach_the_coexistence_equilibrium(n):
    rng = np.random.default_rng(n)
    r, K, c = rng.uniform(0.5, 2, (3, n))
    for model in (
        with_loop_gain(rng, n, 0.8),
        with_loop_gain(rng, n, 0.8, p=2.5),
        Wright(r=r, K=K, alpha=5 * links(rng, n), beta=links(rng, n)),
        Graves(r=r, K=K, c=c, alpha=links(rng, n) / n),
    ):
        end = mutlib.simulate(model, 10 ** rng.uniform(-2, 2, n), 1000, tol=1e-9).x[-1]
        assert_allclose(end, model.coexistence(), rtol=1e-6)


@pytest.mark.parametrize("n", SIZES)
def test_unbounded_growth_is_exponential(n):
    # Each species' partners add up to twice its density, so it grows at 1 - 1/2.
    model = plain(2 * (1 - np.eye(n)) / (n - 1))
    orbit = mutlib.simulate(model, np.arange(1, n + 1), 100, [90, 100])
    assert_allclose(np.diff(orbit.log_x, axis=0) / 10, 0.5, rtol=1e-6)


def test_a_hub_can_serve_eleven_plants_and_not_twelve():
    assert [star(m).is_bounded for m in (10, 11, 12)] == [True, True, False]
    assert_allclose([star(m).coexistence()[-1] for m in (10, 11)], [40, 430])
    assert_allclose(star(3).leading_minors, [-1, 1, -1, 1 - 3 * 0.09])
