"""All 60 numbered statements of the five texts have a verdict, and each theorem a page."""

import re

import pytest

from mutlib.claims import published

WITH_A_PAGE = {
    "guild": "Theorem 3.3 4.4 4.6 4.7 4.8 4.9 4.10 5.2 5.6 5.8",
    "lattice_gas": "Theorem 3.1 3.2 4.1 4.2 5.1 7.1 7.2 8.1",
    "robber": "Theorem 3.3 3.6 4.1 4.2 4.3 4.4",
    "facultative": "Theorem 1.1 2.1 2.2 2.3 2.4 2.5 2.6 2.7 3.1 3.2 3.3 3.4",
    "competition": "Proposition 1 3 5",
}
SUPPORTING = {
    "guild": "Proposition 2.1 3.1 3.2 3.4 4.1 4.2 4.3 4.5 5.1 5.3 5.4 5.5 5.7",
    "lattice_gas": "Lemma 2.1 2.2 3.3",
    "robber": "Proposition 2.1 3.1 3.2 3.4 3.5",
}


def statements(listing):
    for paper, text in listing.items():
        word, *numbers = text.split()
        yield from ((paper, f"{word} {number}") for number in numbers)


def claims_about(paper, statement):
    pattern = re.compile(re.escape(statement) + r"(?![\d.])")
    return [claim for claim in published(paper).values() if pattern.match(claim.item)]


@pytest.mark.parametrize(("paper", "statement"), list(statements(WITH_A_PAGE)))
def test_a_theorem_is_judged_on_its_own_page(paper, statement):
    page = re.sub(r"[ .]", "_", statement.lower())
    verdicts = {c.verdict for c in claims_about(paper, statement) if c.notebook == page}
    assert verdicts & {"supported", "refuted"}


@pytest.mark.parametrize(("paper", "statement"), list(statements(SUPPORTING)))
def test_a_supporting_statement_has_a_verdict(paper, statement):
    assert claims_about(paper, statement)
