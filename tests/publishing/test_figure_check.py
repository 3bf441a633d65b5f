"""`make check`, on copies of a chapter with a mistake planted in each."""

import os
import shutil
import subprocess
import sys

import pytest

from mutlib.claims import published
from mutlib.publishing import figure_check, sources


def stored_results(paper, passed=True):
    notebook = sources.read_notebook(sources.ROOT / f"notebooks/{paper}/index.ipynb")
    cells = (cell.outputs for cell in notebook.cells if cell.cell_type == "code")
    return [
        figure_check.result_of_cell(outputs, outputs, passed=passed, is_redrawn_alike=True)
        for outputs in cells
    ]


def test_the_table_counts_the_values_of_each_figure_and_names_what_did_not_run():
    rows = {name: row for name, *row in figure_check.figure_table(stored_results("guild")).rows}
    fifth = [claim for claim in published("guild").values() if claim.item.startswith("Fig 5")]
    picture, compared, verdicts = rows["guild_fig5"]
    assert (len(rows), picture, compared) == (18, "unchanged", str(len(fifth)))
    assert f"{sum(claim.verdict == 'erratum' for claim in fifth)} erratum" in verdicts
    assert rows["robber_fig1"] == ["not drawn", "0", "2 NOT CONFIRMED"]


def test_the_claims_of_a_cell_that_failed_are_not_counted():
    table = figure_check.figure_table(stored_results("guild", passed=False))
    assert {compared for _, _, compared, _ in table.rows} == {"0"}


PLANTED = {
    "swapped axis labels": (
        r'xlabel=r"$\alpha$", ylabel=r"$\beta$"',
        r'xlabel=r"$\beta$", ylabel=r"$\alpha$"',
        "competition_fig2",
    ),
    "species 1 wins in the wrong region": (
        "ax.text(*centre,",
        "ax.text(*centre[::-1],",
        "competition_fig2",
    ),
    "stable for unstable": (
        "starts=STARTS))\n",
        "starts=STARTS))\n"
        "        for line in ax.lines:\n"
        "            line.set_label(line.get_label().replace('unstable', 'stable'))\n",
        "competition_fig1",
    ),
    "a nullcline with the other's name": (
        "starts=STARTS))",
        "starts=STARTS), names=['$y$ nullcline', '$x$ nullcline'])",
        "competition_fig1",
    ),
    "a title with other values": (
        r"{m.alpha:g},\ \beta = {m.beta:g}",
        r"{m.beta:g},\ \beta = {m.alpha:g}",
        "competition_fig1",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("mistake", PLANTED)
def test_a_planted_mistake_fails_the_check_and_is_shown(mistake, tmp_path):
    right, wrong, figure = PLANTED[mistake]
    notebook = sources.read_notebook(sources.ROOT / "notebooks/competition/index.ipynb")
    (cell,) = [c for c in notebook.cells if right in c.source]
    cell.source = cell.source.replace(right, wrong)
    notebook.cells = notebook.cells[: notebook.cells.index(cell) + 1]
    sources.write_notebook(notebook, tmp_path / "index.ipynb")
    shutil.copy(sources.ROOT / "conftest.py", tmp_path)
    summary = tmp_path / "summary.md"
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "--figure-table"],
        cwd=tmp_path,
        env=os.environ | {"GITHUB_STEP_SUMMARY": str(summary)},
        capture_output=True,
        text=True,
    )
    assert (run.returncode, run.stdout.count("The figure changed") > 0) == (1, True), run.stdout
    assert f"| {figure} | CHANGED |" in summary.read_text(encoding="utf-8")
    before, after = (tmp_path / f"_build/changed/{figure}-{w}.png" for w in ("before", "after"))
    assert before.read_bytes() != after.read_bytes()
