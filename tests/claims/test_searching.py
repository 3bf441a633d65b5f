import numpy as np
import pytest

from mutlib import ClaimError, InputError, Model
from mutlib.claims import log_uniform, refutation, search, survey
from mutlib.papers.competition import Competition


def competitors(rng):
    return Competition(*log_uniform(rng, 0.1, 10, 3)), log_uniform(rng, 0.01, 10, 2)


def coexist(model, start, fate):
    return fate.survivors == (1, 2)


def mutual_invasion(model, start):
    return model.alpha * model.gamma > 1 and model.beta > model.gamma


def test_a_true_statement_is_supported():
    result = search(competitors, coexist, where=mutual_invasion, cases=60)
    assert (result.verdict, result.agreed) == ("supported", 60)


def test_a_planted_false_statement_is_refuted_by_true_counterexamples():
    # A stable interior point needs αβ > 1, but that alone does not make it positive.
    result = search(competitors, coexist, where=lambda m, _: m.alpha * m.beta > 1, cases=60)
    assert result.verdict == "refuted"
    assert result.agreed > 0
    assert not any(mutual_invasion(*case) for case in result.counterexamples)


def test_a_search_is_seeded():
    runs = [survey(lambda rng: rng.random(), lambda x: x < 0.9, seed=seed) for seed in (1, 1, 2)]
    assert runs[0].counterexamples == runs[1].counterexamples != runs[2].counterexamples
    assert (runs[0] + runs[2]).tried == 400


def test_a_search_whose_hypotheses_are_never_met_fails():
    with pytest.raises(ClaimError, match="only 0 of"):
        search(competitors, coexist, where=lambda model, _: model.alpha < 0)


def test_a_search_that_stays_undecided_fails():
    class Crawl(Model):
        k: float
        species = ("x",)

        def growth(self, x):
            return [self.k / (1 + x[0] ** 2)]  # grows for ever, too slowly to be seen to

    with pytest.raises(ClaimError, match="5 undecided"):
        search(lambda rng: (Crawl(1), [rng.random()]), lambda *_: True, cases=5)


def test_a_prediction_must_give_a_truth_value():
    with pytest.raises(InputError, match="True, False or None"):
        survey(lambda rng: rng.random(2), lambda x: x > 0)


def test_a_refutation_needs_every_hypothesis_and_two_methods():
    both = {"exact": True, "orbit": np.True_}
    assert refutation("", hypotheses={"a > 0": True}, methods=both).verdict == "refuted"
    with pytest.raises(ClaimError, match="a > 0"):
        refutation("", hypotheses={"a > 0": False}, methods=both)
    with pytest.raises(InputError, match="two or more"):
        refutation("", hypotheses={"a > 0": True}, methods={"exact": True})
