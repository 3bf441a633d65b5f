import numpy as np

from mutlib.papers.competition.pairs import SigmoidPair
from mutlib.papers.facultative import WolinLawlor
from mutlib.papers.facultative.draws import one_limit, random_links


def pair(b):
    return WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, b], [b, 0]])


def test_links_join_every_two_species_and_none_to_itself():
    links = random_links(np.random.default_rng(0), 5, 0.1, 10)
    between = links[~np.eye(5, dtype=bool)]
    assert not links.diagonal().any()
    assert ((between >= 0.1) & (between <= 10)).all()


def test_bounded_pairs_share_one_limit():
    found = one_limit(
        lambda rng, n: pair(rng.uniform(0.1, 2)), [2], where=lambda m: m.is_bounded, cases=20
    )
    assert (found.verdict, found.agreed) == ("supported", 20)


def test_runaway_growth_is_a_counterexample():
    assert one_limit(lambda rng, n: pair(2), [2], cases=5).verdict == "refuted"


def test_a_second_attractor_is_a_counterexample():
    bistable = SigmoidPair(r=[1, 1], h=[6, 6], b=[10, 10])
    assert one_limit(lambda rng, n: bistable, [2], cases=30).verdict == "refuted"
