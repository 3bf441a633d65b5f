import numpy as np
import pytest

from mutlib.papers.guild import PollinatorGuild, borders
from mutlib.papers.guild.regimes import REGIMES, regime


def test_the_cases_of_a_survey_reach_every_regime():
    rng = np.random.default_rng(0)
    cases = [map(float, borders.rational_case(rng)[:5]) for _ in range(100)]
    assert {regime(PollinatorGuild(*case)) for case in cases} == set(REGIMES)


@pytest.mark.parametrize("paces", [(), (2,)])
def test_the_printed_conditions_agree_with_the_roots(paces):
    assert [found.agreed for found in borders.survey_borders(paces)] == [100, 100]


def test_a_condition_that_is_wrong_only_at_the_fold_is_noticed(monkeypatch):
    right = borders.foretold

    def wrong(case):
        r1, d1, b12, r2, a21, _ = case
        return (False, False) if r1**2 * a21 == 4 * d1 * r2 * b12 else right(case)

    monkeypatch.setattr(borders, "foretold", wrong)
    assert all(found.counterexamples for found in borders.survey_borders())
