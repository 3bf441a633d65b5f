import numpy as np
import pytest

import mutlib
from mutlib.papers.competition.pairs import SigmoidPair, random_pair, search_pairs


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("family", ["linear", "sigmoid", "Allee"])
def test_each_species_affects_the_other_with_the_given_sign(family, sign):
    rng = np.random.default_rng(0)
    for _ in range(20):
        jacobian = random_pair(rng, family, sign).jacobian(rng.uniform(0.01, 10, 2))
        assert np.sign([jacobian[0, 1], jacobian[1, 0]]).tolist() == [sign, sign]


def test_an_unknown_family_is_named():
    with pytest.raises(mutlib.InputError, match="cubic"):
        random_pair(np.random.default_rng(0), "cubic", 1)


def test_the_sigmoid_pair_rests_at_the_roots_of_its_cubic():
    model = SigmoidPair(r=[1, 1], h=[6, 6], b=[10, 10])
    np.testing.assert_allclose(model.rates([[2, 3, 6], [2, 3, 6]]), 0, atol=1e-14)


def test_a_false_prediction_is_refuted():
    found = search_pairs("sigmoid", -1, lambda fate: fate.survivors == (1, 2), cases=30)
    assert found.verdict == "refuted"
