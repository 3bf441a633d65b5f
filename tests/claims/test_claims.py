import re

import pytest
import sympy

from mutlib import ClaimError, InputError
from mutlib.claims import Claim, check, formula, ledger, observed, published
from mutlib.claims.comparison import judge
from mutlib.notation import typeset


def claim(text, **more):
    return Claim("guild", "key", "Fig 1", "x", text, "reproduced", **more)


@pytest.mark.parametrize(
    ("text", "computed", "verdict"),
    [
        ("0.723", 0.7236, "reproduced"),
        ("0.724", 0.7236, "reproduced"),
        ("-0.723", -0.7236, "reproduced"),
        ("0.722", 0.7236, "approximate"),
        ("0.725", 0.7236, "approximate"),
        ("0.7230", 0.7236, "approximate"),
        ("0.710", 0.7236, "erratum"),
        ("0.1", 0.2 - 1e-15, "erratum"),
        ("0", 0.42, "erratum"),
        ("(1.0, 2.00)", (1, 2.015), "approximate"),
        ("(1.0, 2.0)", (3, 2), "erratum"),
        ("mutualism", "mutualism", "reproduced"),
        ("mutualism", "parasitism", "erratum"),
    ],
)
def test_verdicts(text, computed, verdict):
    assert judge(claim(text), computed).verdict == verdict


def test_an_exact_number_is_not_cut_off():
    assert judge(claim("2", exact=True), 2.4).verdict == "erratum"


@pytest.mark.parametrize("computed", [float("nan"), (1, 2), None])
def test_a_value_that_cannot_be_compared_gets_no_verdict(computed):
    with pytest.raises(InputError):
        judge(claim("1"), computed)


def test_formulas():
    x, y = sympy.symbols("x y", positive=True)
    assert formula((x**2 - y**2) / (x + y), x - y).verdict == "reproduced"
    assert formula([x, y], [x, y**2]).verdict == "erratum"


def test_an_outcome_must_be_a_truth_value():
    with pytest.raises(InputError, match="holds"):
        observed([False], "")


def test_a_changed_verdict_raises_whether_better_or_worse():
    with pytest.raises(ClaimError, match=r"Fig 1.*fig1_fold"):
        check("guild", fig1_fold=2.6)
    with pytest.raises(ClaimError, match="erratum is on record"):
        check("guild", fig5c_together=(0.14, 0.028))


def test_the_ledger_wants_each_claim_exactly_once():
    notebooks = {}
    for c in published("guild").values():
        row = {"paper": "guild", "key": c.key, "computed": "1", "verdict": c.verdict}
        row["evidence"] = c.evidence
        cell = {"outputs": [{"metadata": {"mutlib": {"claims": [row]}}}]}
        notebooks.setdefault(f"guild/{c.notebook}", {"cells": []})["cells"].append(cell)
    assert len(ledger.gather(notebooks, ["guild"])) == len(published("guild"))
    cells = notebooks["guild/index"]["cells"]
    for wrong, message in (cells[1:], "no notebook"), (cells + cells[:1], "index, guild/index"):
        with pytest.raises(ClaimError, match=message):
            ledger.gather(notebooks | {"guild/index": {"cells": wrong}}, ["guild"])


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("N3^a21 / N2", "N<sub>3</sub><sup>a<sub>21</sub></sup> / N<sub>2</sub>"),
        ("x̂2 < 1, 9 agreed", "x̂<sub>2</sub>\xa0&lt;\xa01, 9\xa0agreed"),
        ("O or P+, 1 + L", "O or P<sup>+</sup>, 1 + L"),
        ("H3 holds for 2100, to 1e10", "H3 holds for 2100, to 1e10"),
        ("x^(<b>) isn't", "x<sup>(&lt;b&gt;)</sup> isn't"),
    ],
)
def test_symbols_are_typeset_and_markup_stays_text(text, html):
    assert typeset(text).replace("<var>", "").replace("</var>", "") == html


def test_symbols_are_told_from_words_and_labels():
    html = typeset("A rate a = √(1 + c), as in Fig 2b and (iii a), isn't D(x)")
    assert re.findall("<var>(.)</var>", html) == ["a", "c", "D", "x"]
    assert '√<span class="radicand">1\xa0+\xa0<var>c</var></span>' in html
