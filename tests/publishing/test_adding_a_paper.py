"""The guide's made-up paper, added to a copy of the project just as the guide says."""

import csv
import os
import re
import shutil
import subprocess
import sys

import pytest

from mutlib.publishing.sources import ROOT


@pytest.mark.slow
def test_two_folders_and_a_line_add_a_paper(tmp_path):
    for folder in "mutlib", "book":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    guide = (ROOT / "book/guide/adding_a_paper.md").read_text(encoding="utf-8")
    files = re.findall(r"`((?:mutlib|notebooks)/[\w/]+\.\w+)`.*?```\w+\n(.*?)```", guide, re.DOTALL)
    assert {name.rpartition("/")[0] for name, _ in files} == {
        "mutlib/papers/logistic",
        "notebooks/logistic",
    }
    for name, content in files:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")

    def python(*arguments):
        # The copy comes first on the path, for the notebooks' kernels too.
        options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path)}}
        return subprocess.check_output([sys.executable, *arguments], text=True, **options)

    python("-m", "mutlib", "reproduce", "logistic", "--out", "out")
    assert (tmp_path / "out/figures/logistic_fig1.png").stat().st_size > 1000
    with (tmp_path / "out/ledger.csv").open(encoding="utf-8") as file:
        (row,) = csv.DictReader(file)
    assert (row["paper"], row["published"], row["verdict"]) == ("logistic", "9.43", "reproduced")

    sources = python(
        "-c",
        "from mutlib.publishing.extension.per_paper import repeat_blocks as repeat;"
        "page = [open('book/sources.md').read()]; repeat(None, '', page); print(page[0])",
    )
    assert "[Logistic growth](../notebooks/logistic/index.ipynb) | {cite}`logistic`" in sources
