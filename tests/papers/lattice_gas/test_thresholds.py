import math

import numpy as np
import pytest

import mutlib
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.searches import gases

PAIRINGS = [
    (first, second)
    for first in ("facultative", "marginal", "obligate", "sterile")
    for second in ("obligate", "sterile")
]


def sample(first, second, count):
    rng, draw = np.random.default_rng(7), gases(first, second, e1=(1.1, 100))
    return [draw(rng) for _ in range(count)]


def exact_positive(model):
    points = [point.x for point in mutlib.equilibria(model).positive]
    return np.reshape(sorted(points, key=lambda x: x[1]), (-1, 2))


@pytest.mark.parametrize("kinds", PAIRINGS)
def test_equilibria_appear_at_the_least_help(kinds):
    for model in sample(*kinds, 100):
        least = model.least_help(2)
        below, above = (model.replace(e2=k * least) for k in (0.9999, 1.0001))
        assert len(below.positive_crossings()) == 0
        if model.fold_point(2) is None:
            assert least == pytest.approx(model.invasion_threshold(2))
        else:
            assert len(above.positive_crossings()) > 0


@pytest.mark.parametrize("kinds", PAIRINGS)
def test_exact_elimination_agrees_with_the_fast_methods(kinds):
    for model in sample(*kinds, 2):
        below, above = (model.replace(e2=k * model.least_help(2)) for k in (0.999, 1.001))
        assert len(exact_positive(below)) == 0 < len(exact_positive(above))
        np.testing.assert_allclose(above.positive_crossings(), exact_positive(above), rtol=1e-6)


@pytest.mark.parametrize("r", [0, 1, 2])
def test_identical_species_fold_where_the_closed_form_says(r):
    model = LatticeGas(2.5, 2.5, 1, 1, 0.3, 0.3, 0.7, 0.7, r, r)
    fold = model.symmetric_fold()
    assert model.replace(e1=fold).least_help(2) == pytest.approx(fold, rel=1e-12)


def test_the_fold_of_figure_3b_matches_the_reference():
    model = LatticeGas(0.95, 1.15, 2.892781, 5, 0.001, 0.001, 0.8, 0.8)
    assert model.least_help(2) == pytest.approx(5, rel=1e-6)


def test_both_species_see_the_same_fold():
    for model in sample("obligate", "sterile", 50):
        model = model.replace(e2=model.least_help(2))
        assert model.least_help(1) == pytest.approx(model.e1, rel=1e-7)
        np.testing.assert_allclose(model.fold_point(1), model.fold_point(2), rtol=1e-4)


@pytest.mark.parametrize("kind", ["marginal", "obligate", "sterile"])
def test_no_help_is_enough_until_the_partner_passes_its_entry_threshold(kind):
    for model in sample(kind, "obligate", 30):
        entry = model.entry_threshold(1)
        assert model.replace(e1=0.999 * entry).least_help(2) == math.inf
        assert model.replace(e1=1.001 * entry).least_help(2) < math.inf


@pytest.mark.parametrize("guest", ["obligate", "sterile"])
def test_a_fold_exists_just_when_the_guest_is_generous_enough(guest):
    generous = []
    for model in sample("facultative", guest, 500):
        model = model.replace(e2=model.invasion_threshold(2))
        generous.append(model.e1 > model.generosity_threshold())
        assert generous[-1] == (model.fold_point(2) is not None)
        assert generous[-1] == len(model.positive_crossings())
    assert 50 < sum(generous) < 450


def test_least_help_is_for_obligate_species():
    with pytest.raises(mutlib.InputError, match="species 1 must be obligate"):
        sample("facultative", "obligate", 1)[0].least_help(1)
