import nbformat
import pytest

from mutlib.errors import BuildError
from mutlib.publishing import figure_files
from mutlib.publishing.figure_scripts import figure_script


def notebook(*cells):
    return nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))


PAGE = notebook(
    "import math, json\nimport mutlib\nfrom os import sep, linesep",
    "unused = json.dumps(1)\nx = 'a global that only shares its name with local ones'",
    "rows = []\nfor k in 1, 2:\n    rows.append(k)\ntable = {}\ntable['π'] = math.pi",
    "def draw(slope):\n    return [x * slope for x in rows], table, LATER, sep",
    "# Why it is 3.\nLATER = 3\nFIG = {'slope': 2}\nmutlib.show(draw, 'other', alt='')",
    "mutlib.show(draw, name='mine', alt='', values=FIG)\nLATER = 4",
)


def test_a_script_holds_what_its_figure_needs_and_nothing_else():
    script = figure_script(PAGE, "a/b", "mine", 'Say """\\')
    names = {"__name__": "imported"}
    exec(script, names)
    assert names["draw"](**names["FIG"]) == ([2, 4], {"π": pytest.approx(3.14159)}, 3, names["sep"])
    assert 'Say """\\' in names["__doc__"]
    assert not {"json", "unused", "x", "linesep"} & set(names)
    assert script.index("# Why it is 3.\nLATER = 3\nFIG =") < script.index("rows = []")
    assert "figure = draw(**FIG)" in script


def test_a_figure_whose_name_is_computed_is_an_error():
    with pytest.raises(BuildError, match="Write its name out"):
        figure_script(notebook("mutlib.show(draw, 'mi' + 'ne', alt='')"), "a/b", "mine", "")


@pytest.fixture
def rebuild(tmp_path):
    """Stage a figure's files twice, with edits between, and return the copies that are kept."""
    page = nbformat.from_dict(PAGE)
    note = {"mutlib": {"figure": "mine", "alt": ""}}
    page.cells[-1].outputs = [nbformat.v4.new_output("display_data", metadata=note)]
    for folder in (tmp_path / "old", tmp_path / "new"):
        folder.mkdir()
        for suffix in "png", "pdf", "svg", "csv":
            (folder / f"mine.{suffix}").write_text(f"{folder.name} {suffix}")
        figure_files.write_scripts({f"a/{folder.name}": page}, folder)

    def kept(edit):
        edit(tmp_path / "old")
        figure_files.keep_edited(tmp_path / "old", tmp_path / "new")
        return {p.name: p.read_text("utf-8") for p in (tmp_path / "new").glob("mine.?.*")}

    return kept


def test_files_of_an_earlier_build_are_replaced_without_a_copy(rebuild):
    assert rebuild(lambda old: None) == {}


@pytest.mark.parametrize(
    "edit", [lambda text: text.replace("2}", "5}"), lambda text: f"{text}x = 5\n", lambda _: "5"]
)
def test_an_edited_script_is_kept(rebuild, edit, capsys):
    def edited(old):
        script = old / "mine.py"
        script.write_text(edit(script.read_text("utf-8")), "utf-8")
        (old / "mine.1.py").write_text("an earlier copy")

    assert "5" in rebuild(edited)["mine.2.py"]
    assert "mine.2.py keeps it" in capsys.readouterr().err


def test_a_retouched_picture_is_kept(rebuild):
    assert rebuild(lambda old: (old / "mine.svg").write_text("mine")) == {"mine.1.svg": "mine"}


def test_beside_the_two_files_of_an_earlier_release_all_others_are_the_users(rebuild):
    assert set(rebuild(lambda old: (old / "mine.py").unlink())) == {"mine.1.svg", "mine.1.csv"}
