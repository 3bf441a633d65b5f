import pytest

from mutlib.claims import Search
from mutlib.claims.search_tolerance import differ_in_close_calls
from mutlib.notation import typeset

FORMS = [lambda s: s.computed, lambda s: typeset(s.computed), repr, lambda s: s._repr_html_()]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("agreed", "undecided", "against", "forgiven"),
    [
        (1896, 104, [], True),
        (1933, 67, [], True),
        (1934, 66, [], False),
        (1870, 130, [], False),
        (1905, 96, [], False),
        (1903, 96, ["a counterexample"], False),
    ],
)
def test_only_a_small_shift_to_or_from_undecided_is_forgiven(
    form, agreed, undecided, against, forgiven
):
    stored, fresh = Search.of(1904, 96, []), Search.of(agreed, undecided, against)
    assert differ_in_close_calls(form(stored), form(fresh)) == forgiven


@pytest.mark.parametrize(
    "stored",
    ["at 0.6: 200 tried, 190 agreed, 10 undecided", "at 0.5: 200 tried, 189 agreed, 10 undecided"],
)
def test_an_edited_digit_is_not_forgiven(stored):
    assert not differ_in_close_calls(stored, "at 0.5: 200 tried, 189 agreed, 11 undecided")
