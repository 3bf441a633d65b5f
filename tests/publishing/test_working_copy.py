from mutlib import cli
from mutlib.publishing import sources


def test_a_second_copy_keeps_edits_and_restores_what_is_missing(tmp_path):
    folder = tmp_path / "my notebooks"
    assert cli.main(["notebooks", str(folder)]) == 0
    assert len(list(folder.glob("*/*.ipynb"))) == len(sources.scripts())

    (folder / "guild/index.ipynb").write_text("my work")
    for name in ("guild/index.py", "robber/index.py", "robber/index.ipynb"):
        (folder / name).unlink()
    assert cli.main(["notebooks", str(folder)]) == 0
    assert (folder / "guild/index.ipynb").read_text() == "my work"
    assert not (folder / "guild/index.py").exists()
    assert (folder / "robber/index.ipynb").exists()


def test_a_file_in_the_way_is_named(tmp_path, capsys):
    (tmp_path / "guild").write_text("mine")
    assert cli.main(["notebooks", str(tmp_path)]) == 2
    assert "guild is a file" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["guild"]
