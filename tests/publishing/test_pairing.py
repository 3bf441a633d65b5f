"""JupyterLab opens a pair through Jupytext, which compares the two if the .ipynb is the newer."""

import os
import shutil

import jupytext
import pytest
from tornado.web import HTTPError

from mutlib.publishing import refresh, sources
from mutlib.publishing.working_copy import copy_notebooks


def open_with_an_older_twin(folder, name):
    os.utime(folder / f"{name}.py", (1e9, 1e9))
    manager = jupytext.TextFileContentsManager(root_dir=str(folder))
    return manager.get(f"{name}.ipynb")["content"]


@pytest.fixture(autouse=True)
def own_signatures(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))


@pytest.mark.parametrize("name", sources.scripts())
def test_a_stored_notebook_opens_with_its_outputs(tmp_path, name):
    script = sources.scripts()[name]
    for path in (script, script.with_suffix(".ipynb")):
        shutil.copy(path, tmp_path)
    stored = sources.read_notebook(script.with_suffix(".ipynb"))
    opened = open_with_an_older_twin(tmp_path, script.stem)
    assert [c.get("outputs") for c in opened.cells] == [c.get("outputs") for c in stored.cells]


@pytest.mark.slow
def test_the_copies_that_a_wheel_gives_open(tmp_path):
    wheel, folder = tmp_path / "wheel", tmp_path / "mine"
    ignored = shutil.ignore_patterns("*.ipynb")
    shutil.copytree(sources.ROOT / "notebooks", wheel / "notebooks", ignore=ignored)
    copied, _ = copy_notebooks(folder, root=wheel)
    assert copied == list(sources.scripts())
    for name in copied:
        assert open_with_an_older_twin(folder, name).cells


@pytest.mark.slow
def test_refresh_follows_a_change_of_blank_lines_and_keeps_the_outputs(tmp_path):
    folder = tmp_path / "notebooks" / "guild"
    folder.mkdir(parents=True)
    header = sources.scripts()["guild/index"].read_text(encoding="utf-8").partition("# %%")[0]
    cells = "# %%\nimport os\nos.urandom(8)\n", "# %%\n2\n"
    (folder / "index.py").write_text(header + "\n\n".join(cells), encoding="utf-8")
    refresh.refresh([], root=tmp_path)
    outputs = open_with_an_older_twin(folder, "index").cells[0].outputs

    (folder / "index.py").write_text(header + "\n".join(cells), encoding="utf-8")
    with pytest.raises(HTTPError, match="more recent"):
        open_with_an_older_twin(folder, "index")
    assert refresh.refresh([], root=tmp_path) == ["guild/index"]
    assert open_with_an_older_twin(folder, "index").cells[0].outputs == outputs != []
