"""Fits nbval to the book: pictures must not change, and a search's close calls may."""

import json
import os
import shutil
from functools import partial
from pathlib import Path

import pytest
from hypothesis import settings

from mutlib.claims.ledger import notes_of
from mutlib.claims.search_tolerance import differ_in_close_calls
from mutlib.plots.fingerprint import differences
from mutlib.publishing import figure_check
from mutlib.widgets.display import without_widgets

#: Where a picture that changed is written, as it was and as it is.
CHANGED = Path(__file__).parent / "_build" / "changed"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    about = "how many hard models tests/analysis/test_differential.py draws"
    parser.addoption("--hard-models", type=int, default=10, help=about)
    about = "how many models tests/analysis/test_invariance.py draws"
    parser.addoption("--rewritten-models", type=int, default=11, help=about)
    about = "in how many ways tests/book/test_changed_values.py changes every page"
    parser.addoption("--changes", type=int, default=0, help=about)
    about = "end with a table of the texts' figures and their verdicts"
    parser.addoption("--figure-table", action="store_true", help=about)


def pytest_sessionstart(session):
    if session.config.getoption("figure_table") and not hasattr(session.config, "workerinput"):
        shutil.rmtree(CHANGED, ignore_errors=True)  # those of an earlier run would mislead


def _noted(outputs, key):
    return [note[key] for note in notes_of(outputs) if key in note]


def _flat(value):
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple):
        return [leaf for part in value for leaf in _flat(part)]
    return [value]


def _explorers(outputs):
    """The settings of a cell's explorers. Their maps are covered by the still's fingerprint."""
    return _flat([json.loads(text) | {"diagrams": None} for text in _noted(outputs, "explorer")])


def _compare_text(compare, fresh, stored):
    fresh, stored = without_widgets(fresh), without_widgets(stored)
    for new, old in zip(fresh, stored, strict=False):
        if differ_in_close_calls(old, new):
            new.data = old.data
    return compare(fresh, stored)


def _changes(stored, fresh):
    changes = differences(_flat(_noted(stored, "curves")), _flat(_noted(fresh, "curves")))
    if _explorers(fresh) != pytest.approx(_explorers(stored)):
        changes.append("the explorer has other equations or settings")
    return changes


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    if not hasattr(item, "cell"):  # not a notebook's
        return (yield)
    item.compare_outputs = partial(_compare_text, item.compare_outputs)
    passed = False
    try:
        result = yield
        passed = True
    finally:
        stored, fresh = item.cell.outputs, item.test_outputs or []
        changes = _changes(stored, fresh)
        if changes:
            place = f"{item.path.parent.name}_{item.path.stem}_cell{item.cell_num}"
            figure_check.write_before_and_after(stored, fresh, CHANGED, place)
        found = figure_check.result_of_cell(
            stored, fresh, passed=passed, is_redrawn_alike=not changes
        )
        item.user_properties.append(("mutlib", found))
    if changes:
        advice = f"The figure changed: see {CHANGED}. If that is meant, run `make refresh`."
        pytest.fail("\n".join([advice, *changes[:10]]), pytrace=False)
    return result


@pytest.hookimpl(wrapper=True, tryfirst=True)  # so that the table follows all other summaries
def pytest_terminal_summary(terminalreporter, config):
    result = yield
    if config.getoption("figure_table"):
        reports = [*terminalreporter.getreports("passed"), *terminalreporter.getreports("failed")]
        cells = (dict(getattr(report, "user_properties", ())).get("mutlib") for report in reports)
        table = figure_check.figure_table(filter(None, cells))
        terminalreporter.write_line(f"\n{table!r}\n")
        if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
            with Path(summary).open("a", encoding="utf-8") as file:
                file.write(figure_check.as_markdown(table))
    return result
