"""The book's named figures: their captions, controls and scripts, and the data that they give."""

import ast
import csv
import importlib
import itertools
import subprocess
import sys
from collections import defaultdict

import ipywidgets
import matplotlib
import numpy as np
import pytest
from PIL import Image
from scipy.integrate import solve_ivp

from mutlib import plots
from mutlib.claims import PAPERS, ledger
from mutlib.plots.data import as_csv
from mutlib.plots.fingerprint import differences
from mutlib.publishing import sources
from mutlib.publishing.figure_scripts import figure_script
from mutlib.publishing.statements import needed_for, statements

PAGES = {
    page: sources.read_notebook(sources.ROOT / f"notebooks/{page}.ipynb")
    for page in (*(f"{paper}/index" for paper in PAPERS), "robber/full_diagram")
}
FIGURES = {
    note["figure"]: (page, note)
    for page, notebook in PAGES.items()
    for note in ledger.notes(notebook)
    if note.get("figure")
}


def script(name):
    page, note = FIGURES[name]
    return figure_script(PAGES[page], page, name, note["alt"])


def test_every_figure_is_followed_by_its_caption():
    captions = {}
    for notebook in PAGES.values():
        for cell, following in itertools.pairwise(notebook.cells):
            for note in ledger.notes({"cells": [cell]}):
                if note.get("figure") and following.metadata.get("tags") == ["caption"]:
                    captions[note["figure"]] = " ".join(following.source.split())
    assert {"robber_branches", "robber_attractors"} < set(FIGURES)
    assert list(captions) == list(FIGURES)
    assert all("*From the" in text and "*Ours:*" in text for text in captions.values())


@pytest.mark.parametrize("name", FIGURES)
def test_a_script_imports_only_public_names(name):
    public = {"mutlib", "mutlib.plots", *(f"mutlib.papers.{paper}" for paper in PAPERS)}
    for node in ast.walk(ast.parse(script(name))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("mutlib"):
            assert node.module in public
            assert {a.name for a in node.names} <= set(importlib.import_module(node.module).__all__)
        elif isinstance(node, ast.Import):
            assert not any(alias.name.startswith("mutlib.") for alias in node.names)


@pytest.mark.parametrize("name", [name for name in FIGURES if "_fig" in name])
def test_no_later_cell_rebinds_a_name_that_a_control_needs(name):
    """A control redraws after the whole notebook has run."""
    every = statements(PAGES[FIGURES[name][0]])
    shown = next(i for i, statement in enumerate(every) if f'"{name}"' in statement.text)
    needed = {
        node.id
        for statement in ast.parse(script(name)).body
        for node in ast.walk(statement)
        if isinstance(statement, ast.Assign) and isinstance(node, ast.Name)
    } | {node.name for node in ast.parse(script(name)).body if isinstance(node, ast.FunctionDef)}
    assert not needed & {later for statement in every[shown:] for later in statement.sets}


def redrawn(name):
    """Run a script, all but its saving, and return its figure."""
    names = {"__name__": "__main__"}
    with pytest.MonkeyPatch.context() as patch, matplotlib.rc_context():
        patch.setattr(plots, "save_figure", lambda *_, **__: None)
        exec(script(name), names)
    return names["figure"]


@pytest.mark.slow
@pytest.mark.parametrize("name", FIGURES)
def test_a_script_redraws_its_figure_in_an_empty_folder(name, tmp_path):
    (tmp_path / "figure.py").write_text(script(name), encoding="utf-8")
    # The script runs as a user's would. Then its figure is compared with the notebook's.
    driver = (
        "import runpy, sys; from mutlib.plots.fingerprint import fingerprint;"
        "figure = runpy.run_path('figure.py', run_name='__main__')['figure'];"
        "sys.stdout.buffer.write('\\n'.join(fingerprint(figure)).encode())"
    )
    run = subprocess.run([sys.executable, "-c", driver], cwd=tmp_path, capture_output=True)
    assert (run.returncode, run.stderr.decode()) == (0, "")
    assert differences(FIGURES[name][1]["curves"], run.stdout.decode().splitlines()) == []
    written = {path.name for path in tmp_path.iterdir()}
    assert written == {"figure.py", *(f"{name}.{s}" for s in ("png", "pdf", "svg", "csv"))}
    assert round(Image.open(tmp_path / f"{name}.png").info["dpi"][0]) == 300


def curves(name):
    """Return the lines of a figure's CSV, by panel and series."""
    found = defaultdict(list)
    rows = csv.DictReader(as_csv(redrawn(name)).decode().splitlines())
    for (panel, series, _), line in itertools.groupby(rows, lambda row: list(row.values())[:3]):
        points = [[float(row[axis]) for axis in "xyz" if row[axis]] for row in line]
        found[panel, series].append(np.array(points))
    return found


def solved(rates, start, times):
    def field(_, x):
        return x * np.array(rates(*x))

    return solve_ivp(field, (0, times[-1]), start, "DOP853", times, rtol=1e-11, atol=1e-30).y


def test_the_data_of_guild_fig5_solve_equation_2_3():
    def rates(N1, N2, N3):
        crowd = 1 + N2 + N3
        return 1 - N1 - 0.6 / crowd, -1 + 2.45 * N1 / crowd, -1 + 2.46 * N1 / crowd

    found = curves("guild_fig5")
    for note, start in ("together", (0.45, 0.2, 0.02)), ("alone", (0.45, 0, 0.02)):
        ((t, N3),) = (line.T for line in found["d", f"$N_{{3}}$ {note}"])
        assert pytest.approx(solved(rates, start, t)[2], rel=1e-5, abs=1e-9) == N3


def test_the_data_of_robber_fig3_solve_equation_2_3():
    def rates(x1, x2, x3):
        visits, thefts = 1 / (1 + 0.35 * x1 + 0.2 * x2), 1 / (50 + x1)
        plants = 1 - 0.01 * x1 + 0.55 * x2 * visits - 0.3 * x3 * thefts
        return plants, -0.45 + 0.74 * x1 * visits, -0.45 + 0.65 * x1 * thefts

    found = curves("robber_fig3")
    for i, who in enumerate(["plants", "pollinators", "robbers"]):
        ((t, x),) = (line.T for line in found["c", f"$x_{{{i + 1}}}$ {who}"])
        assert x == pytest.approx(solved(rates, (10, 10, 10), t)[i], rel=1e-4)


def test_the_isoclines_and_the_saddle_of_lattice_fig2b_are_at_rest():
    def rate(own, other):
        return -1.2 + (1 + 10 * other / (1 + 0.001 * other)) * (1 - own - other) - 0.8 * own

    found = curves("lattice_gas_fig2")
    for panel in "b", "b inset":
        x1, x2 = np.vstack(found[panel, "$L_1$: species 1 at rest"]).T
        assert len(x1) > 20
        assert rate(x1, x2) == pytest.approx(0, abs=1e-3)
        (((x1, x2),),) = found[panel, "saddle"]
        assert (rate(x1, x2), rate(x2, x1)) == pytest.approx((0, 0), abs=1e-9)


def test_the_orbits_of_facultative_fig4_end_where_equation_12_leads():
    def rates(*x):
        need = np.array([[0, 0.1, 0.3], [0.2, 0, 0.2], [0.3, 0.1, 0]]) @ x
        return 1 - np.array(x) / 100 + np.array([0.3, 0.1, 0.2]) * (1 - np.exp(-need))

    orbits = curves("facultative_fig4")["1", "orbit"]
    assert len(orbits) == 14
    for orbit in orbits:
        assert orbit[-1] == pytest.approx(solved(rates, orbit[0], [200])[:, 0], rel=1e-6)


def positions(control):
    if isinstance(control, ipywidgets.Dropdown):
        return control.options[0], control.options[-1]
    is_log = isinstance(control, ipywidgets.FloatLogSlider)
    return [10**end if is_log else end for end in (control.min, control.max)]


def live_figure(name):
    """Return what the notebook's own call of `mutlib.show` gives."""
    every = statements(PAGES[FIGURES[name][0]])
    shown = next(i for i, statement in enumerate(every) if f'"{name}"' in statement.text)
    names = {}
    for statement in needed_for(every[shown].reads, every[:shown]):
        exec(statement.text, names)
    return eval(every[shown].text, names)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in FIGURES if "_fig" in name])
def test_every_control_draws_at_both_ends_and_changes_the_picture(name):
    live = live_figure(name)
    assert live.controls
    published = live.image.value
    for key, control in live.controls.items():
        pictures = set()
        for position in positions(control):
            control.value = position
            assert live.message.value == "", (key, position)
            pictures.add(live.image.value)
        assert len(pictures) == 2, key
        live.reset.click()
        assert live.image.value == published
