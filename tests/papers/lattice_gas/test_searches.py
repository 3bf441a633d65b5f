import numpy as np
import pytest

import mutlib
from mutlib.errors import ClaimError
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas import searches as lattice_gas
from mutlib.papers.lattice_gas.planes import guest_marks, planes
from mutlib.papers.lattice_gas.searches import all_end_at, gases, past_fold, two_basins, with_help

OBLIGATES = gases("obligate", "obligate", e1=(1.1, 10))
HOSTED = gases("facultative", "obligate", e1=(1, 100))


def sample(draw, count):
    rng = np.random.default_rng(3)
    return [draw(rng) for _ in range(count)]


def test_help_is_drawn_in_units_of_the_entry_threshold():
    for model in sample(gases("obligate", "sterile", e1=(2, 2), e2=(1, 1)), 20):
        assert model.e1 == pytest.approx(2 * model.entry_threshold(1))
        assert model.e2 == pytest.approx(model.entry_threshold(2))


def test_help_can_be_put_exactly_on_a_threshold():
    for model in sample(with_help(HOSTED, 2, lambda m: m.invasion_threshold(2)), 20):
        assert model.e2 == model.invasion_threshold(2)


def test_impossible_requests_are_named():
    with pytest.raises(mutlib.InputError, match="kind of species"):
        gases("obligate", "parasite")
    with pytest.raises(mutlib.InputError, match="end"):
        all_end_at("P3", OBLIGATES)
    with pytest.raises(ClaimError, match="threshold for e2"):
        sample(with_help(OBLIGATES, 2, lambda model: -1), 1)


@pytest.mark.parametrize("end", ["O", "P+"])
def test_a_single_end_is_refuted_where_there_are_two_basins(end):
    assert all_end_at(end, past_fold(OBLIGATES), cases=30).verdict == "refuted"


@pytest.mark.parametrize("draw", [OBLIGATES, HOSTED])
def test_two_basins_are_found_and_swapped_sides_are_noticed(draw, monkeypatch):
    found = two_basins(past_fold(draw), lambda model: True, models=2, cases=40)
    assert (found.agreed, found.tried) == (40, 40)
    true = lattice_gas.separatrix
    monkeypatch.setattr(lattice_gas, "separatrix", lambda *given: true(*given)[::-1])
    wrong = two_basins(past_fold(draw), lambda model: True, models=1, cases=20)
    assert wrong.verdict == "refuted"


def test_a_rounded_fold_is_drawn_as_one_point():
    model = LatticeGas(m1=1.2, m2=1.3, e1=9, e2=1, c1=0.1, c2=0.2, d1=1, d2=1)
    model = model.replace(e2=model.least_help(2) * (1 + 1e-13))
    labels = planes({"fold": model}, top=0.5, starts=[]).axes[0].get_legend_handles_labels()[1]
    assert labels.count("zero eigenvalue") == 1
    assert "unstable" not in labels


def test_only_a_generous_guest_has_a_fold_to_mark():
    mean = LatticeGas(m1=0.8, m2=1.35, e1=2, e2=4, c1=0, c2=0, d1=1, d2=1)
    assert guest_marks(mean) == pytest.approx({"invasion": 5})
    marks = guest_marks(mean.replace(e1=10))
    assert marks == pytest.approx({"fold": 3.9451, "invasion": 5}, abs=1e-4)
