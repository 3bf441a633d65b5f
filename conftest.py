"""Fits nbval to the book: pictures must not change, and a search's close calls may."""

import json
from functools import partial

import pytest
from hypothesis import settings

from mutlib.claims.close_calls import differ_in_close_calls
from mutlib.claims.ledger import notes
from mutlib.plots.fingerprint import differences

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    about = "how many hard models tests/analysis/test_differential.py draws"
    parser.addoption("--hard-models", type=int, default=10, help=about)


def _noted(outputs, key):
    return [note[key] for note in notes({"cells": [{"outputs": outputs}]}) if key in note]


def _flat(value):
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple):
        return [leaf for part in value for leaf in _flat(part)]
    return [value]


def _explorers(outputs):
    """The settings of a cell's explorers. Their maps are covered by the still's fingerprint."""
    return _flat([json.loads(text) | {"diagrams": None} for text in _noted(outputs, "explorer")])


def _forgiving_close_calls(compare, fresh, stored):
    for new, old in zip(fresh, stored, strict=False):
        shared = set(new.get("data", ())) & set(old.get("data", ()))
        for kind in shared & {"text/plain", "text/html"}:
            if differ_in_close_calls(old.data[kind], new.data[kind]):
                new.data[kind] = old.data[kind]
    return compare(fresh, stored)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    if not hasattr(item, "cell"):  # not a notebook's
        return (yield)
    item.compare_outputs = partial(_forgiving_close_calls, item.compare_outputs)
    stored, ignored = item.cell.outputs, item.parent.skip_compare
    if _noted(stored, "explorer"):  # its HTML holds the script, and is not stored
        item.parent.skip_compare += ("text/html",)
    try:
        result = yield
    finally:
        item.parent.skip_compare = ignored

    fresh = item.test_outputs
    changes = differences(_flat(_noted(stored, "curves")), _flat(_noted(fresh, "curves")))
    if _explorers(fresh) != pytest.approx(_explorers(stored)):
        changes.append("the explorer has other equations or settings")
    if changes:
        advice = "The figure's curves changed. If that is meant, run `make refresh`."
        pytest.fail("\n".join([advice, *changes[:10]]), pytrace=False)
    return result
