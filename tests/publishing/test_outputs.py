"""Putting a build in its place: links, failures and interruptions."""

import errno
import os
import tempfile
from pathlib import Path

import pytest

from mutlib import InputError, cli
from mutlib.publishing import outputs


@pytest.fixture
def staged(tmp_path):
    for name in "figures/a.png", "html/index.html", "ledger.csv":
        (tmp_path / "staged" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "staged" / name).write_text("new")
    return tmp_path / "staged"


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


@pytest.mark.parametrize("exists", [True, False])
@pytest.mark.parametrize("name", ["ledger.csv", "figures/a.png"])
def test_a_link_stays_and_its_file_is_renewed(staged, out, tmp_path, name, exists):
    real = tmp_path / "elsewhere"
    if exists:
        real.write_text("old")
        real.chmod(0o640)
    (out / name).parent.mkdir(exist_ok=True)
    (out / name).symlink_to(real)
    outputs.install(staged, out)
    assert ((out / name).readlink(), real.read_text()) == (real, "new")
    assert not exists or real.stat().st_mode & 0o777 == 0o640


def test_a_link_in_the_site_is_not_written_through(staged, out, tmp_path):
    (tmp_path / "mine.html").write_text("mine")
    (out / "html").mkdir()
    (out / "html/index.html").symlink_to(tmp_path / "mine.html")
    with pytest.raises(InputError, match="is a link"):
        outputs.install(staged, out)
    assert (tmp_path / "mine.html").read_text() == "mine"


@pytest.mark.parametrize("name", ["figures", "ledger.csv"])
@pytest.mark.parametrize("is_loop", [True, False])
def test_a_link_to_nowhere_stops_the_run_before_it_starts(tmp_path, name, is_loop, capsys):
    link = tmp_path / "out" / name
    link.parent.mkdir(exist_ok=True)
    link.symlink_to(link if is_loop else tmp_path / "no" / "such")
    assert cli.main(["reproduce", "competition", "--out", str(tmp_path / "out")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert str(link) in line


@pytest.mark.parametrize("number", [errno.EROFS, errno.ENOSPC])
def test_a_disk_that_takes_nothing_stops_the_run_before_it_starts(out, monkeypatch, number, capsys):
    def refuse(**_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)
    assert cli.main(["reproduce", "competition", "--out", str(out / "new")]) == 1
    expected = f"mutlib: error: cannot write in {out}: {os.strerror(number)}\n"
    assert capsys.readouterr().err == expected


@pytest.mark.parametrize("step", ["write_bytes", "replace"])
@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()])
def test_a_failure_at_the_last_file_undoes_the_others(staged, out, monkeypatch, step, failure):
    (out / "figures").mkdir()
    (out / "figures/a.png").write_text("old")
    calls, original = [], getattr(Path, step)

    def fail_at_the_third(*arguments):
        calls.append(arguments)
        if len(calls) == 3:
            raise failure
        return original(*arguments)

    monkeypatch.setattr(Path, step, fail_at_the_third)
    with pytest.raises(type(failure)):
        outputs.install(staged, out)
    assert sorted(out.rglob("*")) == [out / "figures", out / "figures/a.png"]
    assert (out / "figures/a.png").read_text() == "old"
