import numpy as np
import pytest

import mutlib
from mutlib import InputError, Model, Network
from mutlib.papers.facultative import Graves, WolinLawlor, Wright

KINDS = [WolinLawlor, Wright, Graves]
MEADOW = Network(["clover", "thyme"], ["bee", "fly", "moth"], [[12, 0, 0], [3, 5, 0]])


def made_up(plants, pollinators, connectance=0.04):
    rng = np.random.default_rng(1)
    shape = plants, pollinators
    weights = (rng.random(shape) < connectance) * rng.integers(1, 9, shape)
    return Network(map(str, range(plants)), map(str, range(pollinators)), weights)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("ivy", ["bee"], [[1]]), "plants must be a list"),
        ((["ivy"], [3], [[1]]), "pollinators must be a list"),
        (([], ["bee"], []), "at least one"),
        ((["ivy", "ivy"], ["bee"], [[1], [1]]), "'ivy' appears 2 times"),
        ((["ivy"], ["bee", "fly"], [[1], [1]]), "a row per plant"),
        ((["ivy"], ["bee"], [[-1]]), "non-negative"),
        ((["ivy"], ["bee"], [[np.nan]]), "finite"),
    ],
)
def test_a_bad_network_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Network(*arguments)


def test_a_network_cannot_be_changed():
    with pytest.raises(AttributeError):
        MEADOW.plants = ()
    with pytest.raises(ValueError, match="read-only"):
        MEADOW.weights[0, 0] = 1


def test_names_stay_text():
    network = Network(["<b>ivy"], ["bee\x1b[2J"], [[1]], ["A note."])
    assert "&lt;b&gt;ivy" in network._repr_html_()
    assert r"bee\x1b[2J" in repr(network) and "A note." in repr(network)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("shape", [(4, 7, 0.5), (120, 40)])
def test_the_critical_strength_is_where_boundedness_ends(shape, weighted):
    network = made_up(*shape)
    options = {"A": np.linspace(0.5, 2, len(network.species)), "weighted": weighted}
    critical = network.critical_strength(**options)
    for factor in (0.999999, 1.000001, 3):
        model = WolinLawlor.from_network(network, factor * critical, K=2, p=2, **options)
        assert model.is_bounded == (model.spectral_abscissa < 0) == (factor < 1)
        assert (model.coexistence() is not None) == (factor < 1)


@pytest.mark.parametrize("kind", KINDS)
def test_without_links_each_species_is_alone(kind):
    network = made_up(40, 40, 0)
    assert network.critical_strength() == np.inf
    assert kind.from_network(network, 5, K=3).coexistence() == pytest.approx(3)


def test_plants_come_first_and_a_strength_belongs_to_the_receiver():
    b = WolinLawlor.from_network(MEADOW, [1, 2, 3, 4, 5], weighted=True).b
    assert b[:2, 2:].tolist() == [[12, 0, 0], [6, 10, 0]]
    assert b[2:, :2].tolist() == [[36, 9], [0, 20], [0, 0]]
    assert not b[:2, :2].any() and not b[2:, 2:].any()


def test_large_models_follow_the_equations():
    network = made_up(40, 90)
    x, each = np.random.default_rng(2).uniform(0.5, 2, (2, 130))
    links = each[:, None] * network.adjacency(weighted=True)
    expected = [
        1 - x / (1 + links @ x),
        1 - x + (links * x / (2 + x)).sum(axis=1),
        2 - x - np.exp(-links @ x),
    ]
    for kind, options, rates in zip(KINDS, [{}, {"alpha": 2}, {}], expected, strict=True):
        model = kind.from_network(network, each, weighted=True, **options)
        assert model.rates(x) == pytest.approx(rates)
        assert np.allclose(model.growth_jacobian(x), Model.growth_jacobian(model, x))


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_community_settles_at_its_coexistence(kind):
    network = made_up(40, 90)
    K = np.geomspace(0.01, 100, 130)
    model = kind.from_network(network, 0.8 * network.critical_strength(), K=K)
    assert model.is_bounded
    end = mutlib.simulate(model, np.ones(130), 400).x[-1]
    assert end == pytest.approx(model.coexistence(), rel=1e-7)


@pytest.mark.parametrize("kind", KINDS)
def test_mistakes_in_building_a_model_are_named(kind):
    with pytest.raises(InputError, match="read_network"):
        kind.from_network("meadow.csv", 0.1)
    with pytest.raises(InputError, match="K must be one number, or 5"):
        kind.from_network(MEADOW, 0.1, K=[1, 2])
    with pytest.raises(InputError, match="strength"):
        kind.from_network(MEADOW, -0.1)
    with pytest.raises(InputError, match="True or False"):
        kind.from_network(MEADOW, 0.1, weighted="no")
    with pytest.raises(InputError, match="at most 8,000"):
        kind.from_network(made_up(1, 8000), 0.1)
