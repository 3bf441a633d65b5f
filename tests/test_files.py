"""The one check of a path, through each of the three ways of saving."""

import os
from pathlib import Path

import pytest

from mutlib import InputError, explore, plots
from mutlib.files import free_name
from mutlib.networks.saving import check_targets
from mutlib.papers.competition import Competition

SAVERS = {
    "csv": lambda name: plots.save_figure(plots.panels(height=1, width=1)[0], name),
    "html": lambda name: explore(Competition(2, 2, 1)).save(f"{name}.html"),
    "txt": lambda name: check_targets({"--csv": Path(f"{name}.txt")}, Path("in"), force=False),
}


@pytest.mark.parametrize("suffix", SAVERS)
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("mine", "exists"),
        ("dangling", "exists"),
        ("folder", "is a folder"),
        ("missing/a", "does not exist"),
        ("loop", "cannot be written"),
        ("a\0", "cannot be written"),
        pytest.param("a" * 300, "cannot be written", id="long"),
        ("free", "read-only"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused(tmp_path, monkeypatch, suffix, name, cause):
    monkeypatch.chdir(tmp_path)
    Path(f"mine.{suffix}").write_text("mine")
    Path(f"folder.{suffix}").mkdir()
    Path(f"dangling.{suffix}").symlink_to("elsewhere")
    Path(f"loop.{suffix}").symlink_to(f"loop.{suffix}")
    if cause == "read-only":
        monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anywhere
    with pytest.raises(InputError, match=cause):
        SAVERS[suffix](name)
    assert len(list(tmp_path.iterdir())) == 4


def test_a_link_that_leads_nowhere_is_no_free_name(tmp_path):
    (tmp_path / "a.1.csv").symlink_to("elsewhere")
    assert free_name(tmp_path / "a.csv").name == "a.2.csv"
