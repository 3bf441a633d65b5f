"""A real JupyterLab: widgets, with a round trip to Python, and links."""

import json
import os
import re
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat.sign import NotebookNotary
from playwright.sync_api import expect

from mutlib.publishing.working_copy import copy_notebooks

CELLS = [
    """
import ipywidgets, mutlib
from mutlib.papers.competition import Competition
widget = mutlib.explore(Competition(2, 2, 1), sliders={"alpha": (0.2, 4)})
widget""",
    """
echo = ipywidgets.Label()
widget.observe(lambda _: setattr(echo, "value", f"Python has {widget.model!r}"), "alpha")
button = ipywidgets.Button(description="Set from Python")
button.on_click(lambda _: setattr(widget, "alpha", 3))
ipywidgets.HBox([button, echo])""",
    """
def draw(slope=1):
    figure, ax = mutlib.plots.panels(height=1.5)
    ax.plot([0, 1], [0, slope])
    return figure
mutlib.show(draw, alt="A line.", controls={"slope": (0, 2)})""",
]


@pytest.fixture
def lab(browser, tmp_path):
    """The address of a notebook in a JupyterLab of its own, on loopback."""
    cells = [nbformat.v4.new_code_cell(source) for source in CELLS]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "test.ipynb")
    token = secrets.token_hex()
    folders = {
        f"JUPYTER{name}_DIR": str(tmp_path / name)
        for name in ("_CONFIG", "_DATA", "_RUNTIME", "LAB_SETTINGS", "LAB_WORKSPACES")
    }
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"),
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",  # these three keep the server off the network
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options],
        cwd=tmp_path,
        env=os.environ | folders | {"JUPYTER_TOKEN": token},
        stderr=subprocess.DEVNULL,
    )
    try:
        for _ in range(600):
            files = list(tmp_path.glob("_RUNTIME/jpserver-*.json"))
            if files and files[0].stat().st_size:
                break
            time.sleep(0.1)
        port = json.loads(files[0].read_text(encoding="utf-8"))["port"]
        yield f"http://127.0.0.1:{port}/lab/tree/test.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(30)


def open_notebook(page, address):
    page.set_default_timeout(120_000)
    page.set_viewport_size({"width": 1300, "height": 1800})
    page.goto(address)
    page.wait_for_function(
        "globalThis.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
        " === 'idle'"
    )


def command(page, name):
    page.evaluate(f"jupyterapp.commands.execute('{name}').then(() => {{}})")


@pytest.mark.slow
def test_round_trip(lab, page, reader):
    open_notebook(page, lab)
    command(page, "notebook:run-all-cells")

    explorer = reader()
    explorer.slide("alpha", 0.5)
    assert explorer.end == pytest.approx([2, 0], abs=1e-6)
    expect(
        page.locator(".widget-label", has_text="Python has Competition(alpha=0.5,")
    ).to_be_visible(timeout=60_000)
    page.get_by_role("button", name="Set from Python").click()
    expect(explorer.node.locator("output").first).to_have_text("3", timeout=60_000)
    assert explorer.end == pytest.approx([0.2, 0.4], abs=1e-6)
    explorer.click("plane", (0.5, 0.2))
    assert explorer.get("state.start") == pytest.approx([0.5, 0.2], abs=0.01)

    image = page.locator("img.widget-image").element_handle()
    before = image.get_attribute("src")
    page.locator(".noUi-handle").press("ArrowRight")
    # The same element shows the new picture, so nothing flickers or jumps.
    page.wait_for_function("([e, old]) => e.isConnected && e.src !== old", arg=[image, before])
    page.problems[:] = [p for p in page.problems if "blob:" in p or p.startswith("outside")]


@pytest.mark.slow
@pytest.mark.parametrize("is_trusted", [True, False])
def test_a_saved_notebook_shows_its_pictures_when_reopened(lab, page, reader, tmp_path, is_trusted):
    pictures = page.locator(".jp-OutputArea img:visible")
    open_notebook(page, lab)
    command(page, "notebook:run-all-cells")
    reader()
    page.locator("img.widget-image").wait_for()
    expect(pictures).to_have_count(1)  # the live one; no still shows beside a widget
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")

    saved = nbformat.read(tmp_path / "test.ipynb", as_version=4)
    del saved.cells[1]  # its widgets are ipywidgets' own
    nbformat.write(saved, tmp_path / "saved.ipynb")
    if is_trusted:  # as when its author opens it, and not a colleague
        (tmp_path / "_DATA").mkdir(exist_ok=True)
        with NotebookNotary(data_dir=str(tmp_path / "_DATA")) as notary:
            notary.sign(nbformat.read(tmp_path / "saved.ipynb", as_version=4))
    open_notebook(page, lab.replace("test.ipynb", "saved.ipynb") + "&reset")
    dead = page.get_by_text("Error displaying widget")
    expect(dead).to_have_count(2 if is_trusted else 0, timeout=60_000)
    expect(pictures).to_have_count(2, timeout=60_000)
    assert all(pictures.evaluate_all("all => all.map(img => img.naturalWidth > 100)"))
    assert "Error displaying widget" not in page.locator("body").inner_text()
    page.problems[:] = [p for p in page.problems if p.startswith("outside")]


@pytest.mark.slow
def test_links_lead_from_a_copy_to_its_pages_and_back(lab, page, tmp_path):
    copy_notebooks(tmp_path)
    # These climb above the served folder, as in `make lab` and in a copy of an earlier release.
    entries = {"saddle": "Saddle", "poincarébendixson-theorem": "Poincaré–Bendixson theorem"}
    links = [f"[{name}](../../book/guide/glossary.md#{name})" for name in entries]
    links += ["[search](../../book/guide/checking.md#searches)", "[texts](../../book/sources.md)"]
    notebook = nbformat.read(tmp_path / "test.ipynb", as_version=4)
    notebook.cells = [nbformat.v4.new_markdown_cell(", ".join(links))]
    nbformat.write(notebook, tmp_path / "guild/old.ipynb")
    open_notebook(page, lab.replace("test.ipynb", "guild/old.ipynb"))
    page.set_viewport_size({"width": 1300, "height": 700})
    shown = page.locator(".jp-MarkdownViewer:visible")

    def follow(link, heading):
        link.first.click()
        target = shown.get_by_role("heading", name=re.compile(f"^{heading}¶?$"))
        expect(target).to_be_in_viewport(timeout=60_000)
        page.wait_for_timeout(1500)  # formulas are typeset later, and must not push it away
        expect(target).to_be_in_viewport()

    for name, heading in (entries | {"search": "Searches", "texts": "The five texts"}).items():
        page.get_by_role("tab", name="old.ipynb").click()
        follow(page.get_by_role("link", name=name, exact=True), heading)
    expect(shown).to_contain_text("Georgescu")

    shown.get_by_role("link", name="Competition", exact=True).click()
    page.wait_for_function(
        "jupyterapp.shell.currentWidget.context?.path === 'competition/index.ipynb'"
    )
    chapter = page.locator(".jp-NotebookPanel:visible")
    follow(chapter.locator("a[href*='#carrying-capacity']"), "Carrying capacity")
    follow(shown.locator("a[href='#limit-set']"), "Limit set")
    page.problems[:] = [p for p in page.problems if p.startswith("outside")]
