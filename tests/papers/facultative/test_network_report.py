import csv
import errno
import io
import sys
from pathlib import Path

import pytest

from mutlib.cli import main

IVY = ",bee,fly,moth,wasp\nivy,9,4,1,7\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(*options, text=IVY):
        Path("in.csv").write_text(text, encoding="utf-8")
        return main(["network", "in.csv", *options]), "".join(capsys.readouterr())

    return command


def written():
    return sorted(path.name for path in Path().iterdir() if path.name != "in.csv")


def exported():
    return list(csv.reader(Path("out.csv").read_text(encoding="utf-8").splitlines()))[1:]


def test_it_prints_the_sides_and_the_critical_strength(run):
    code, said = run("--rows", "pollinators")
    assert code == 0 and "Critical strength: 0.5 " in said
    assert ["pollinators", "1", "ivy"] in [line.split() for line in said.splitlines()]
    assert f"Critical strength: {147**-0.5:.6g} " in run("--weighted")[1]
    assert written() == []


def test_the_csv_holds_the_equilibrium_at_half_the_critical_strength(run):
    assert run("--csv", "out.csv")[0] == 0
    assert exported()[0][:3] == ["ivy", "plant", "4"]
    assert [float(row[3]) for row in exported()] == pytest.approx([8 / 3] + [5 / 3] * 4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--csv in.csv --force", "the network being read"),
        ("--csv out.png --plot out.png", "also the file"),
        ("--csv missing/out.csv", "folder does not exist"),
        ("--csv . --force", "is a folder"),
        ("--plot out.txt", "must end in"),
        ("--strength nan", "--strength must be"),
        ("--strength 0.5 --csv out.csv --plot out.png", "--strength below 0.5"),
    ],
)
def test_a_refusal_writes_nothing(run, options, message):
    code, said = run(*options.split())
    assert code == 2 and message in said
    assert written() == [] and Path("in.csv").read_text() == IVY


def test_only_force_replaces_a_file_and_never_the_input(run):
    Path("out.csv").write_text("mine")
    assert "--force" in run("--csv", "out.csv")[1] and Path("out.csv").read_text() == "mine"
    assert run("--csv", "out.csv", "--force")[0] == 0 and len(exported()) == 5
    Path("link.csv").symlink_to("in.csv")
    assert run("--csv", "link.csv", "--force")[0] == 2


def test_a_full_disk_leaves_the_old_file(run, monkeypatch):
    def fill(path, content):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("out.csv").write_text("mine")
    monkeypatch.setattr(Path, "write_bytes", fill)
    code, said = run("--csv", "out.csv", "--force")
    assert code == 1 and "cannot write out.csv" in said
    assert written() == ["out.csv"] and Path("out.csv").read_text() == "mine"


def test_names_stay_text(run):
    text = ",=a,+b,-c,@d\n$\\nonsense$,1,2,3,4\n"
    assert run("--csv", "out.csv", "--plot", "out.svg", text=text)[0] == 0
    assert [row[0] for row in exported()] == ["$\\nonsense$", "'=a", "'+b", "'-c", "'@d"]
    assert "$\\nonsense$" in Path("out.svg").read_text()


def test_an_ascii_terminal_gets_escapes(run, monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", terminal)
    assert run(text=IVY.replace("ivy", "Hélianthe"))[0] == 0
    assert rb"H\xe9lianthe" in terminal.buffer.getvalue()


def test_an_unbounded_community_still_gets_its_plot(run):
    code, said = run("--strength", "2", "--plot", "out.png", "--weighted")
    assert code == 0 and "no equilibrium" in said
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


def test_the_readers_advice_names_an_option_that_works(run):
    text = "\tbee\tfly\nivy\t1,234\t2\n"
    code, said = run(text=text)
    assert code == 2 and "--decimal" in said
    assert "3.234" in run("--decimal", ",", text=text)[1]


def test_flags_name_the_columns_and_the_report_says_which_were_used(run):
    text = "ruutu,suku,laji,vieras,määrä\nA,Rosa,canina,Apis,3\nB,Rosa,rugosa,Apis,NA\n"
    code, said = run(text=text)
    assert code == 2 and "--plant and --pollinator" in said
    flags = ["--plant", "suku", "--plant", "laji", "--pollinator", "vieras"]
    assert "--missing zero" in run(*flags, "--weight", "määrä", text=text)[1]
    code, said = run(*flags, "--weight", "määrä", "--missing", "zero", text=text)
    assert code == 0 and "Rosa canina; Rosa rugosa" in said
    assert "weights from 'määrä'" in said and "Ignored the column 'ruutu'" in said
    assert "Ignored the columns 'ruutu', 'määrä'" in run(*flags, "--no-weight", text=text)[1]


def test_flags_say_whether_numbers_are_names(run):
    text = "5,2,7\n1,0,3\n4,6,1\n"
    assert "--no-names" in run(text=text)[1]
    assert "plant 1; plant 2; plant 3" in run("--no-names", text=text)[1]
    assert "1; 4" in run("--names", text=text)[1]
