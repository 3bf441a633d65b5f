import io
import re
import sys

import pytest

from mutlib.progress import meter
from mutlib.publishing.execution import execute


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


def shown(monkeypatch, stream, *arguments, **options):
    monkeypatch.setattr(sys, "stderr", stream)
    with meter(*arguments, **options) as bar:
        bar.mininterval = 0  # as if every step took long
        for _ in range(500):
            bar.update(1)
    return stream.getvalue()


def test_a_log_gets_one_plain_line_for_each_tenth(monkeypatch):
    log = shown(monkeypatch, io.StringIO(), "Counting", 500)
    assert "\r" not in log
    assert [line.split("%")[0].strip() for line in log.splitlines()] == [
        str(percent) for percent in range(0, 101, 10)
    ]


def test_a_log_gets_one_line_for_work_of_unknown_length(monkeypatch):
    assert re.fullmatch(r"Waiting \[[\d:]+\]\n", shown(monkeypatch, io.StringIO(), "Waiting"))


@pytest.mark.parametrize("kind", [Terminal, Notebook])
def test_a_person_gets_one_line_that_is_redrawn(monkeypatch, kind):
    text = shown(monkeypatch, kind(), "Counting", 500)
    assert text.count("\r") > 100
    assert text.count("\n") == 1


@pytest.mark.parametrize("kind", [Terminal, io.StringIO])
@pytest.mark.parametrize("options", [{"show": False}, {"delay": 1e6}])
def test_quick_or_silenced_work_shows_nothing(monkeypatch, kind, options):
    assert shown(monkeypatch, kind(), "Counting", 500, **options) == ""


@pytest.mark.slow
def test_the_build_moves_on_before_any_notebook_is_done(monkeypatch, tmp_path):
    seen = tmp_path / "seen"

    class Watcher(Terminal):
        def write(self, text):
            if "50%" in text:
                seen.touch()
            return super().write(text)

    script = tmp_path / "waiting.py"
    script.write_text(
        f"# %%\nimport os, time\n# %%\nwhile not os.path.exists({str(seen)!r}): time.sleep(0.05)\n"
    )
    monkeypatch.setattr("mutlib.publishing.kernels._CELL_SECONDS", 120)
    monkeypatch.setattr(sys, "stderr", terminal := Watcher())
    assert list(dict(execute({"waiting": script}))) == ["waiting"]
    assert re.search(r"Loading and compiling \[.*50%.*100%", terminal.getvalue(), re.DOTALL)
