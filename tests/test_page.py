import numpy as np
import pytest

import mutlib
from mutlib import ClaimError, InputError, page, plots
from mutlib.claims import ledger
from mutlib.errors import BuildError
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import WolinLawlor
from mutlib.publishing.refresh import refresh
from mutlib.publishing.reproduction import reproduce

NOT_CHECKED = "not checked at the published values"


def no_saddle():
    return page.needs(None, "a <saddle>")


@pytest.mark.parametrize(
    ("compute", "row"),
    [
        (lambda: 2.4, ["2.4", "reproduced"]),
        (lambda: 2.7, ["2.7", NOT_CHECKED]),
        (lambda: 2.41 + 0.1, ["2.51", NOT_CHECKED]),
        (no_saddle, ["this needs a <saddle>, and there is none", NOT_CHECKED]),
        (lambda: [][0], ["IndexError: list index out of range", NOT_CHECKED]),
    ],
)
def test_a_claim_that_follows_the_values_never_raises(compute, row):
    report = page.check("guild", fig1_fold=compute)
    assert report.rows[0][-2:] == row
    assert "<saddle>" not in report._repr_html_()


def test_any_other_claim_is_as_strict_as_ever():
    for check in page.check, mutlib.claims.check:
        with pytest.raises(ClaimError):
            check("guild", fig1_fold=2.7)
    with pytest.raises(InputError):
        mutlib.claims.check("guild", fig1_fold=lambda: 2.4)


def test_a_readers_values_are_no_evidence_against_a_text():
    with pytest.raises(InputError, match="at the printed values"):
        page.check("guild", fig5c_together=lambda: (1, 2))


def test_the_ledger_refuses_a_claim_that_was_not_checked():
    _, metadata = page.check("guild", fig1_fold=lambda: 2.7)._repr_mimebundle_()
    notebook = {"cells": [{"outputs": [{"metadata": metadata}]}]}
    with pytest.raises(ClaimError, match=rf"fig1_fold.*{NOT_CHECKED}.*2\.7"):
        ledger.gather({"guild/index": notebook}, ["guild"])


def test_the_build_and_the_stored_outputs_refuse_what_is_missing(tmp_path):
    script = tmp_path / "notebooks/guild/index.py"
    script.parent.mkdir(parents=True)
    script.write_text("# %%\nfrom mutlib import page\npage.attempt(page.needs, None, 'a saddle')\n")
    with pytest.raises(BuildError, match=r"guild/index.*needs a saddle"):
        reproduce(["guild"], tmp_path / "out", root=tmp_path)
    with pytest.raises(BuildError, match="needs a saddle"):
        refresh([], root=tmp_path)
    assert not script.with_suffix(".ipynb").exists()


@pytest.mark.parametrize("use", [lambda m: m.x, lambda m: m[0], list, float, np.asarray])
def test_what_stands_on_a_missing_result_is_missing_for_the_same_reason(use):
    missing = page.attempt(no_saddle)
    assert not missing
    assert page.attempt(lambda: use(missing)).reason == missing.reason
    assert "<saddle>" not in missing._repr_mimebundle_()[0]["text/html"]


def test_a_slip_in_the_code_is_not_passed_off_as_a_matter_of_values():
    with pytest.raises(NameError):
        page.attempt(eval, "misspelt")


def test_a_figures_controls_stretch_to_hold_its_values():
    def draw(a, b, c):
        return plots.panels(height=1, width=1)[0]

    controls = {"a": (1, 2), "b": (1, 10, "log"), "c": [1, 2]}
    live = page.show(draw, alt="", values={"a": 5, "b": 0, "c": 3}, controls=controls)
    assert [control.value for control in live.controls.values()] == [5, 0, 3]
    assert "a <saddle>" in page.show(no_saddle, alt="").reason


def test_an_explorer_stretches_its_sliders_and_leaves_out_what_is_missing():
    model, missing = Competition(5, 2, 1), page.attempt(no_saddle)
    widget = page.explore(
        model,
        sliders={"both": (1, 3)},
        link={"both": ["alpha", "beta"]},
        marks={"both": {"gone": missing, "nowhere": np.nan, "here": 2}},
        presets={"gone": missing, "weak": model.replace(alpha=0.1)},
        diagram=missing,
    )
    (slider,), (opening, weak) = widget._config["sliders"], widget._config["presets"]
    assert (slider["low"], slider["high"]) == (1, 5)
    assert (opening["marks"], weak["name"]) == ([[["here", 2]]], "weak")


def test_an_explorer_goes_on_without_a_link_that_was_set_to_zero():
    both_ways = WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, 0.5], [0.5, 0]])
    widget = page.explore(
        both_ways.replace(b12=0),
        sliders={"b12": (0.1, 1), "b": (0.1, 1)},
        link={"b": ["b12", "b21"]},
        marks={"b12": {"border": 2}},
        presets={"both ways": both_ways},
    )
    assert [slider["sets"] for slider in widget._config["sliders"]] == [["b21"]]
    assert len(widget._config["presets"]) == 1
