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


def test_no_notebook_is_written_through_a_link_that_leads_outside(tmp_path, capsys):
    folder, outside = tmp_path / "mine", tmp_path / "outside"
    folder.mkdir()
    outside.mkdir()
    (folder / "comparison").symlink_to(outside)
    assert cli.main(["notebooks", str(folder)]) == 2
    assert "leads out of DIR" in capsys.readouterr().err
    assert not list(outside.iterdir())
