import pytest

from mutlib.claims import Search, check, proof
from mutlib.claims.records import published
from mutlib.claims.report import Report
from mutlib.claims.search_tolerance import differ_in_close_calls

CLAIM = published("guild")["fig1_fold"]
FORMS = {
    "alone": lambda search: search,
    "as a claim": lambda search: Report([(CLAIM, search)]),
    "beside another": lambda search: Report([(CLAIM, Search.of(1904, 96, [])), (CLAIM, search)]),
}


def output(shown):
    data, metadata = shown._repr_mimebundle_()
    return {"data": data, "metadata": metadata}


def proved(agreed, undecided, by="Lemma 1", idle=0):
    search = Search.of(agreed, undecided, [], idle)
    return output(Report([(CLAIM, proof(by=by, search=search))]))


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
@pytest.mark.parametrize(
    ("agreed", "undecided", "against", "forgiven"),
    [
        (1896, 104, [], True),
        (1933, 67, [], True),
        (1934, 66, [], False),
        (1870, 130, [], False),
        (1905, 96, [], False),
        (1903, 96, ["a counterexample"], False),
        (1904, 95, ["a counterexample"], False),
    ],
)
def test_only_a_small_shift_to_or_from_undecided_is_forgiven(
    form, agreed, undecided, against, forgiven
):
    stored, fresh = Search.of(1904, 96, []), Search.of(agreed, undecided, against)
    assert differ_in_close_calls(output(form(stored)), output(form(fresh))) == forgiven


def test_the_search_of_a_proof_may_shift_and_its_words_may_not():
    assert differ_in_close_calls(proved(190, 10, idle=50), proved(189, 11, idle=50))
    assert not differ_in_close_calls(proved(190, 10), proved(189, 11, by="Lemma 2"))


def test_an_edited_digit_is_not_forgiven():
    stored = proved(190, 10)
    stored["data"]["text/plain"] = stored["data"]["text/plain"].replace("190", "189")
    assert not differ_in_close_calls(stored, proved(189, 11))


def test_an_output_without_counts_gets_no_tolerance():
    stored = proved(190, 10)
    del stored["metadata"]["mutlib"]["searches"]
    assert not differ_in_close_calls(stored, proved(189, 11))
    assert not differ_in_close_calls({"text": "1"}, output(check("guild", fig1_fold=2.4)))
