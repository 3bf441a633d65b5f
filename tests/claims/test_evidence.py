"""What a check may call its evidence, and what happens when that falls short of the record."""

import dataclasses

import pytest
import sympy

from mutlib import ClaimError, InputError
from mutlib.claims import (
    Claim,
    Fact,
    check,
    formula,
    ledger,
    observed,
    positive,
    proof,
    refutation,
    report,
    survey,
)
from mutlib.errors import ClaimWarning

x = sympy.Symbol("x", positive=True)
FACT, ENCLOSED = positive(x), Fact("a cycle", "interval")
SEARCH = survey(lambda rng: rng.random(), lambda u: u < 1)


@pytest.fixture
def record(monkeypatch):
    def claim(key, verdict, **more):
        return Claim("made_up", key, "Theorem 1", key, "so", verdict, **more)

    claims = {
        "proved": claim("proved", "supported", evidence="proof"),
        "searched": claim("searched", "supported"),
        "withdrawn": claim("withdrawn", "reproduced", released="erratum", note="Read <so>."),
    }
    for module in report, ledger:
        monkeypatch.setattr(module, "published", lambda _: claims)


def gathered(shown):
    outputs = [{"metadata": shown._repr_mimebundle_()[1]}]
    return ledger.gather({"made_up/index": {"cells": [{"outputs": outputs}]}}, ["made_up"])


def findings(**changes):
    proved = proof(FACT, by="a sign", search=SEARCH)
    return {"proved": proved, "searched": SEARCH, "withdrawn": observed(True, "so")} | changes


def test_the_check_supplies_the_evidence(record):
    shown = check("made_up", **findings())
    assert [row[-1] for row in shown.rows] == ["proved", "supported", "reproduced"]
    assert "Read &lt;so&gt;." in shown._repr_html_()
    rows = [entry.row() for entry in gathered(shown)]
    assert [row["evidence"] for row in rows] == ["proof", "search", "numerical"]
    assert rows[0]["verdict"] == "supported"


@pytest.mark.parametrize("older", [{"proved": SEARCH}, {"withdrawn": observed(False, "not so")}])
def test_an_older_page_gets_a_warning_and_the_book_an_error(record, older):
    with pytest.warns(ClaimWarning, match="is on record"):
        shown = check("made_up", **findings(**older))
    with pytest.raises(ClaimError, match="is on record"):
        gathered(shown)


def test_a_record_without_evidence_is_read_as_the_weakest_for_its_verdict(record, monkeypatch):
    claim = report.published("made_up")["searched"]
    monkeypatch.setattr(ledger, "published", lambda _: {"searched": claim})
    row = {"paper": "made_up", "key": "searched", "computed": "9 tried", "verdict": "supported"}
    cells = [{"outputs": [{"metadata": {"mutlib": {"claims": [row]}}}]}]
    assert ledger.gather({"made_up/index": {"cells": cells}}, ["made_up"])[0].evidence == "search"


@pytest.mark.parametrize("used", ["searched", "proved", "unknown"])
def test_a_proof_may_cite_only_other_proved_claims(record, used):
    with pytest.raises(ClaimError, match=f"uses {used}"):
        check("made_up", proved=proof(FACT, by="a sign", search=SEARCH, uses=[used]))


def test_proofs_may_not_cite_each_other_in_a_circle(record):
    claims = report.published("made_up")
    claims["searched"] = dataclasses.replace(claims["searched"], evidence="proof")
    pairs = ("proved", "searched"), ("searched", "proved")
    circle = {key: proof(FACT, by="the other", search=SEARCH, uses=[used]) for key, used in pairs}
    with pytest.raises(ClaimError, match="in a circle"):
        gathered(check("made_up", **findings(**circle)))


def test_a_proof_takes_no_bare_truth_value_and_no_failed_search():
    with pytest.raises(InputError, match="a step must"):
        proof(True, by="a sign", search=SEARCH)
    with pytest.raises(ClaimError, match="proof or the search is wrong"):
        proof(FACT, by="a sign", search=survey(lambda rng: rng.random(), lambda u: u < 0.5))


@pytest.mark.parametrize(
    ("hypotheses", "methods", "evidence"),
    [
        ([FACT], [FACT], "exact"),
        ([FACT], [ENCLOSED, True], "interval"),
        ([FACT, True], [ENCLOSED], "numerical"),
        ([FACT], [True, True], "numerical"),
    ],
)
def test_a_refutation_is_as_strong_as_its_weakest_part(hypotheses, methods, evidence):
    named = {"hypotheses": dict(enumerate(hypotheses)), "methods": dict(enumerate(methods))}
    assert refutation("no", **named).evidence == evidence


def test_a_formula_with_a_float_is_not_exact():
    assert [formula(k * x, x / 3).evidence for k in (2, 0.5)] == ["exact", "numerical"]


def test_a_search_says_how_many_cases_could_have_failed():
    numbers = iter(range(1000))
    found = survey(lambda _: next(numbers), lambda k: True, could_fail=lambda k: k % 4 == 0)
    assert found.computed.endswith("; only 50 could have failed")
    assert (found + SEARCH).computed.endswith("; only 250 could have failed")
    with pytest.raises(ClaimError, match="no case"):
        survey(lambda _: 0, lambda k: True, could_fail=lambda k: False)
