"""Closes the gap that nbval leaves by ignoring pictures: a figure's curves must not change."""

import pytest
from hypothesis import settings

from mutlib.claims.ledger import notes
from mutlib.plots.fingerprint import differences

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


def _curves(outputs):
    cells = {"cells": [{"outputs": outputs}]}
    return [line for note in notes(cells) for line in note.get("curves", ())]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield
    fresh = getattr(item, "test_outputs", None)  # set by nbval on a notebook's cell
    if fresh is not None and (changes := differences(_curves(item.cell.outputs), _curves(fresh))):
        advice = "The figure's curves changed. If that is meant, run `make refresh`."
        pytest.fail("\n".join([advice, *changes[:10]]), pytrace=False)
    return result
