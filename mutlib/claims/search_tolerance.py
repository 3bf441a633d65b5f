"""Comparing two outputs that show searches, when rounding may have tipped a few cases.

Whether a chaotic or crawling orbit is seen to arrive in time can differ between processors.
"""

from collections.abc import Mapping
from typing import Any

from mutlib.claims.ledger import note_of
from mutlib.claims.searching import Search
from mutlib.notation import typeset

# So many cases may move between agreed and undecided, and this share of the undecided besides.
_CASES = 5
_SHARE = 1 / 4


def is_within_tolerance(stored: Search, fresh: Search) -> bool:
    """Return whether two searches differ at most in that a few cases are agreed or else undecided.

    Examples
    --------
    >>> is_within_tolerance(Search.of(180, 20, []), Search.of(178, 22, []))
    True
    """
    return (
        fresh.tried == stored.tried
        and len(fresh.counterexamples) == len(stored.counterexamples)
        and abs(fresh.undecided - stored.undecided) <= _CASES + _SHARE * stored.undecided
    )


def differ_in_close_calls(stored: Mapping[str, Any], fresh: Mapping[str, Any]) -> bool:
    """Return whether two outputs of a cell differ in a few cases of their searches, and no more.

    Outputs stored by earlier releases have no counts in their notes, and so get no tolerance.
    """
    before, now = _searches(stored), _searches(fresh)
    if len(before) != len(now):
        return False
    pairs = list(zip(before, now, strict=True))
    return (
        any(old.undecided != new.undecided for old, new in pairs)
        and all(is_within_tolerance(old, new) for old, new in pairs)
        and _other_words(stored, before) == _other_words(fresh, now)
    )


def _searches(output: Mapping[str, Any]) -> list[Search]:
    return [
        Search.of(counts["agreed"], counts["undecided"], [None] * counts["against"], counts["idle"])
        for counts in note_of(output).get("searches", ())
    ]


def _other_words(output: Mapping[str, Any], searches: list[Search]) -> dict[str, list[str]]:
    """Return the words of each form of an output, with a mark wherever it shows a search."""
    printed = [
        text
        for search in searches
        for text in (repr(search), search._repr_html_(), search.computed, typeset(search.computed))
    ]
    words = {}
    for kind, text in output["data"].items():
        for shown in sorted(printed, key=len, reverse=True):  # one may be part of a longer one
            text = text.replace(shown, "#")
        words[kind] = text.split()  # the widths of a table's columns follow the counts
    return words
