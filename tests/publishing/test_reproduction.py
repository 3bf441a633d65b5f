import os
from pathlib import Path

import pytest

from mutlib import InputError, cli
from mutlib.claims import ledger, published
from mutlib.errors import BuildError
from mutlib.publishing import outputs, refresh, sources
from mutlib.publishing.execution import execute
from mutlib.publishing.reproduction import reproduce


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def book_with(root, code):
    script = root / "notebooks" / "guild" / "index.py"
    script.parent.mkdir(parents=True, exist_ok=True)
    script.write_text(f"# %%\n{code}\n", encoding="utf-8")
    return script


@pytest.mark.slow
def test_reproduce_writes_figures_and_ledger_and_keeps_the_rest(tmp_path, capsys):
    out = tmp_path / "my results"
    (out / "figures").mkdir(parents=True)
    (out / "figures" / "mine.png").write_text("mine")
    other = dict.fromkeys(ledger.COLUMNS, "x") | {"paper": "robber"}
    ledger.write_csv([other], out / "ledger.csv")

    assert cli.main(["reproduce", "competition", "--out", str(out)]) == 0

    kinds = "png", "pdf", "svg", "csv", "py"
    figures = {f"competition_fig{n}.{kind}" for n in (1, 2) for kind in kinds}
    assert {p.name for p in contents(out)} == figures | {"mine.png", "ledger.csv"}
    *rows, last = ledger.read_csv(out / "ledger.csv")
    assert [r["published"] for r in rows] == [
        c.published for c in published("competition").values()
    ]
    assert last == other
    assert "ledger.csv" in capsys.readouterr().out


def test_a_changed_verdict_names_notebook_and_claim_and_leaves_the_outputs(tmp_path):
    book_with(tmp_path, "from mutlib.claims import check\ncheck('guild', fig1_fold=9)")
    out = tmp_path / "out"
    (out / "figures").mkdir(parents=True)
    (out / "figures" / "guild_fig1.png").write_text("earlier")
    before = contents(out)
    with pytest.raises(BuildError, match=r"guild/index.*fig1_fold"):
        reproduce(["guild"], out, root=tmp_path)
    assert contents(out) == before
    assert [p.name for p in out.iterdir()] == ["figures"]


@pytest.mark.parametrize("name", ["ledger.csv", "html/index.html", "figures"])
def test_a_users_own_file_is_never_replaced(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=name.split("/")[0]):
        reproduce([], tmp_path, book=True)
    assert contents(tmp_path) == {Path(name): b"mine"}


def test_an_install_that_fails_midway_is_undone(tmp_path):
    staged, out = tmp_path / "staged", tmp_path / "out"
    staged.mkdir()
    (out / "c").mkdir(parents=True)
    for name in "abc":
        (staged / name).write_text("new")
    (out / "a").write_text("old")
    with pytest.raises(InputError, match="is a folder"):
        outputs.install(staged, out)
    assert contents(out) == {Path("a"): b"old"}


def test_a_mistyped_paper_lists_the_right_ones(tmp_path, capsys):
    assert cli.main(["reproduce", "gild", "--out", str(tmp_path / "out")]) == 2
    assert "lattice_gas" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


def test_refresh_runs_what_changed_and_spares_edits_made_in_the_notebook(tmp_path):
    script = book_with(tmp_path, "6 * 7")
    path = script.with_suffix(".ipynb")
    assert refresh.refresh([], root=tmp_path) == ["guild/index"]
    notebook = sources.read_notebook(path)
    assert notebook.cells[0].outputs[0].data["text/plain"] == "42"
    assert refresh.refresh([], root=tmp_path) == []

    notebook.cells[0].source = "my work"
    sources.write_notebook(notebook, path)
    os.utime(script, (0, 0))
    with pytest.raises(InputError, match="has edits"):
        refresh.refresh([], root=tmp_path)
    assert sources.read_notebook(path).cells[0].source == "my work"


def test_the_books_cells_stay_out_of_the_users_ipython_history(tmp_path):
    script = book_with(tmp_path, "print(get_ipython().history_manager.hist_file)")
    [(_, notebook)] = execute({"guild/index": script})
    assert notebook.cells[0].outputs[0].text.strip() == ":memory:"
