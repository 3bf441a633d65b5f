"""What nbval cannot see: cells never run, pages left out, claims left unchecked."""

import json
import re

import pytest
import yaml

from mutlib.claims import PAPERS, ledger
from mutlib.publishing import sources
from mutlib.texts import TEXTS

ROOT = sources.ROOT
NAMES = sorted(
    set(sources.scripts())
    | {f"{path.parent.name}/{path.stem}" for path in ROOT.glob("notebooks/[!.]*/*.ipynb")}
)


def stored(name):
    return json.loads((ROOT / "notebooks" / f"{name}.ipynb").read_text(encoding="utf-8"))


def code_cells(name):
    return [cell for cell in stored(name)["cells"] if cell["cell_type"] == "code"]


def pages(entry):
    if isinstance(entry, dict):
        return [*filter(None, [entry.get("file")]), *pages(list(entry.values()))]
    return [page for item in entry for page in pages(item)] if isinstance(entry, list) else []


@pytest.mark.parametrize("name", NAMES)
class TestEachNotebook:
    def test_was_run_from_top_to_bottom(self, name):
        counts = [cell["execution_count"] for cell in code_cells(name)]
        assert counts == list(range(1, len(counts) + 1)), f"{name} has cells that were not run"

    def test_is_in_the_table_of_contents(self, name):
        contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
        assert f"notebooks/{name}" in pages(contents)

    def test_does_not_opt_out_of_nbval(self, name):
        assert not re.search(r"nbval[-_]|raises-exception", json.dumps(code_cells(name)), re.I)

    def test_stores_no_warning_error_or_dead_widget(self, name):
        for output in (output for cell in code_cells(name) for output in cell["outputs"]):
            assert output["output_type"] != "error"
            assert output.get("name") != "stderr"
            assert "application/vnd.jupyter.widget-view+json" not in output.get("data", {})

    def test_has_pictures_with_alt_text_curves_and_words(self, name):
        outputs = [output for cell in code_cells(name) for output in cell["outputs"]]
        pictures = [
            o["metadata"].get("mutlib") for o in outputs if "image/png" in o.get("data", {})
        ]
        assert pictures, f"{name} has no picture"
        assert all(note and note["alt"] and note["curves"] for note in pictures)
        assert all(any(" labels " in line for line in note["curves"]) for note in pictures)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_claim_is_checked_once_and_every_figure_has_claims(paper):
    notebooks = {name: stored(name) for name in NAMES}
    items = {entry.claim.item for entry in ledger.gather(notebooks, [paper])}
    figures = [note.get("figure") for note in ledger.notes(notebooks[f"{paper}/index"])]
    numbers = range(1, TEXTS[paper].figures + 1)
    assert list(filter(None, figures)) == [f"{paper}_fig{number}" for number in numbers]
    for number in numbers:
        assert any(item.startswith(f"Fig {number}") for item in items)


@pytest.mark.parametrize("name", NAMES)
def test_every_slider_and_species_has_words(name):
    for note in ledger.notes(stored(name)):
        if config := json.loads(note.get("explorer", "{}")):
            names = {*config["species"], *(slider["name"] for slider in config["sliders"])}
            assert set(config["meanings"]) == names
