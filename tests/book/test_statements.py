"""All numbered statements of the texts have a verdict, and each theorem a page."""

import re

import pytest

from mutlib.claims import published
from mutlib.publishing.sources import ROOT, read_notebook
from mutlib.texts import TEXTS


def statements(kind):
    return [(key, name) for key, text in TEXTS.items() for name in getattr(text, kind)]


def claims_about(paper, statement):
    pattern = re.compile(re.escape(statement) + r"(?![\d.])")
    return [claim for claim in published(paper).values() if pattern.match(claim.item)]


@pytest.mark.parametrize(("paper", "statement"), statements("theorems"))
def test_a_theorem_is_judged_on_its_own_page(paper, statement):
    page = re.sub(r"[ .]", "_", statement.lower())
    verdicts = {c.verdict for c in claims_about(paper, statement) if c.notebook == page}
    assert verdicts & {"supported", "refuted"}


@pytest.mark.parametrize(("paper", "statement"), statements("supporting"))
def test_a_supporting_statement_has_a_verdict(paper, statement):
    assert claims_about(paper, statement)


CLAIMS = [claim for paper in TEXTS for claim in published(paper).values()]


def test_no_refutation_rests_on_floating_point():
    refuted = [claim for claim in CLAIMS if claim.verdict == "refuted"]
    assert refuted
    assert [c.key for c in refuted if c.evidence not in ("exact", "interval", "proof")] == []


def test_each_refuted_theorem_has_a_repair():
    repaired = {(claim.paper, claim.repairs) for claim in CLAIMS}
    faults = [c for c in CLAIMS if c.verdict == "refuted" and c.is_fault and c.kind == "result"]
    assert [c.key for c in faults if (c.paper, c.key) not in repaired] == []


@pytest.mark.parametrize(("paper", "statement"), statements("theorems"))
def test_a_theorems_page_opens_with_every_clause_and_the_model(paper, statement):
    page = re.sub(r"[ .]", "_", statement.lower())
    cells = read_notebook(ROOT / "notebooks" / paper / f"{page}.ipynb").cells
    box, model, *_ = (output.data for cell in cells for output in cell.get("outputs", ()))
    assert cells[2].outputs  # after the note on installing, and the title
    for claim in claims_about(paper, statement):
        if claim.notebook == page and claim.verdict in ("supported", "refuted"):
            assert f'"#{claim.anchor}"' in box["text/html"]
    assert r"\frac{d" in model["text/markdown"]
