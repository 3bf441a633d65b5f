import csv
import io

import pytest

from mutlib import InputError
from mutlib.claims import PAPERS, ledger, published
from mutlib.publishing import ledger_update, outputs

RELEASED = ["paper", "item", "quantity", "published", "computed", "verdict", "notebook"]


def claims(*papers, computed="1"):
    return [
        ledger.Entry(c, computed, c.evidence).row() for p in papers for c in published(p).values()
    ]


def table(rows, columns=ledger.COLUMNS):
    return [list(columns), *([row[column] for column in columns] for row in rows)]


def saved(cells, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | dialect).writerows(cells)
    return text.getvalue().encode(encoding, "replace")


def parsed(data, encoding="utf-8"):
    return list(csv.reader(io.StringIO(data.decode(encoding), newline="")))


@pytest.fixture
def update(tmp_path_factory):
    """Update a ledger with these bytes, and return the files that result."""

    def update(data, rows, **others):
        out, staged = tmp_path_factory.mktemp("out"), tmp_path_factory.mktemp("work") / "staged"
        staged.mkdir()
        for name, content in {"ledger.csv": data, **others}.items():
            (out / name).write_bytes(content)
        outputs.check_destination(out, book=False)
        ledger_update.stage(rows, out / "ledger.csv", staged)
        outputs.install(staged, out)
        return {path.name: path.read_bytes() for path in out.iterdir()}

    return update


def annotated(rows):
    """Sorted another way, with the user's columns on both sides and their rows in between."""
    header, *body = table(rows, ledger.COLUMNS[::-1])
    body = [[f"é{i}", *cells, 'a "b"; c,\nd', "", "no heading"] for i, cells in enumerate(body)]
    about_a_claim = ["", *table([rows[0] | {"verdict": "ask"}], ledger.COLUMNS[::-1])[1]]
    own = [["a remark"], [], about_a_claim]
    return [["My title"], ["note", *map(str.title, header), "note", "note"], *own, *body[::-1]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "delimiter",
    [";", pytest.param(",", marks=pytest.mark.slow), pytest.param("\t", marks=pytest.mark.slow)],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_only_mutlibs_cells_change(update, encoding, delimiter, newline):
    def ledger_with(computed):
        cells = annotated(claims(*PAPERS, computed=computed))
        cells[4] = annotated(claims(*PAPERS))[4]
        return saved(cells, encoding, delimiter=delimiter, lineterminator=newline)

    files = update(ledger_with("1"), claims(*PAPERS, computed="2"))
    assert files == {"ledger.csv": ledger_with("2"), "ledger.1.csv": ledger_with("1")}


def test_the_same_results_change_nothing(update, capsys):
    data = saved(annotated(claims(*PAPERS)))
    assert update(data, claims("guild")) == {"ledger.csv": data}
    assert capsys.readouterr().err == ""


def test_notes_stay_with_their_claims_in_an_encoding_without_greek(update):
    rows = claims(*PAPERS)
    cells = [[*cells, f"é{i}"] for i, cells in enumerate(table(rows))]
    data = saved(cells, "cp1252")
    assert parsed(data, "cp1252") != cells
    files = update(data, rows)
    assert files["ledger.1.csv"] == data
    assert parsed(files["ledger.csv"], "utf-8-sig") == cells


def test_a_released_ledger_gains_new_papers_in_order_and_the_evidence(update):
    data = saved(table(claims("competition", "robber"), RELEASED))
    rows = claims("guild", "robber")
    expected = table(claims("competition"), RELEASED)[1:] + table(rows)[1:]
    files = update(data, rows)
    assert list(files) == ["ledger.csv"]
    assert parsed(files["ledger.csv"]) == [[*RELEASED, "evidence"], *expected]


def test_a_missing_column_does_not_take_the_place_of_notes_without_a_heading(update):
    header, first, *_ = table(claims("guild"), [c for c in ledger.COLUMNS if c != "computed"])
    files = update(saved([header, [*first, "mine"]]), claims("guild"))
    assert parsed(files["ledger.csv"])[:2] == [[*header, "", "computed"], [*first, "mine", "1"]]


def test_a_verdict_that_was_not_checked_is_kept_and_named(update, capsys):
    rows = claims("guild")
    data = saved(table([*rows, rows[0] | {"item": "Fig 99"}]))
    assert update(data, rows) == {"ledger.csv": data}
    assert "not checked by this run: guild, Fig 99" in capsys.readouterr().err


def test_an_earlier_copy_is_not_replaced(update):
    data = saved(table(claims("guild", computed="my edit")))
    files = update(data, claims("guild"), **{"ledger.1.csv": b"older"})
    assert (files["ledger.1.csv"], files["ledger.2.csv"]) == (b"older", data)


def test_an_unclosed_quote_is_named_before_the_run(tmp_path):
    header, *lines = saved(table(claims("guild"))).splitlines(keepends=True)
    (tmp_path / "ledger.csv").write_bytes(b"".join([header, b'"my note\n', *lines]))
    with pytest.raises(InputError, match=r"line 2 .* quotation mark"):
        outputs.check_destination(tmp_path, book=False)
