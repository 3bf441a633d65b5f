import os
from pathlib import Path

import pytest
import traitlets

from mutlib import InputError, explore, from_equations
from mutlib.papers.competition import Competition


@pytest.fixture(scope="module")
def widget():
    return explore(Competition(2, 2, 1))


def test_a_file_is_replaced_only_on_request(widget, tmp_path):
    file = tmp_path / "class 3.html"
    file.write_text("mine")
    with pytest.raises(InputError, match="overwrite=True"):
        widget.save(file)
    assert file.read_text() == "mine"
    assert widget.save(str(file), overwrite=True) == file
    assert "<title>class 3</title>" in file.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("path", "message"),
    [
        (None, "name of a file"),
        (b"a.html", "name of a file"),
        ("", "end in .html"),
        ("notes.ipynb", "end in .html"),
        ("missing/a.html", "does not exist"),
        ("folder.html", "is a folder"),
        ("a\0.html", "cannot be written"),
        pytest.param("a" * 300 + ".html", "cannot be written", id="long"),
    ],
)
def test_a_bad_path_is_refused(widget, tmp_path, monkeypatch, path, message):
    monkeypatch.chdir(tmp_path)
    Path("folder.html").mkdir()
    with pytest.raises(InputError, match=message):
        widget.save(path, overwrite=True)
    assert [file.name for file in tmp_path.iterdir()] == ["folder.html"]


def test_a_read_only_folder_is_refused(widget, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anywhere
    with pytest.raises(InputError, match="read-only"):
        widget.save(tmp_path / "a.html")


def test_a_full_disk_leaves_the_old_file(widget, tmp_path, monkeypatch):
    def write_a_little(path, _):
        path.write_text("<!doct")
        raise OSError(28, "No space left on device")

    (tmp_path / "a.html").write_text("mine")
    monkeypatch.setattr(Path, "write_bytes", write_a_little)
    with pytest.raises(OSError, match="No space"):
        widget.save(tmp_path / "a.html", overwrite=True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_a_parameter_named_save_is_a_trait_and_the_explorer_still_saves(tmp_path):
    model = from_equations("dx/dt = x*(save - x - y/2)\ndy/dt = y*(1 - y)", save=1)
    widget, other = explore(model), explore(Competition(2, 2, 1))
    assert widget.save(tmp_path / "first.html").is_file()
    traitlets.link((widget, "save"), (other, "alpha"))
    widget.save = 1.5
    assert widget.save == widget.values["save"] == other.alpha == 1.5
    assert type(widget.values["save"]) is type(other.alpha) is float
    assert "save&quot;:1.5" in widget.save(tmp_path / "second.html").read_text(encoding="utf-8")
