"""A reader finds a page's values, can follow its visible code, and can run it anywhere."""

import ast
import builtins
import importlib
import re

import nbformat
import pytest

from mutlib.publishing import sources
from mutlib.publishing.statements import statements

PAGES = {name: sources.read_script(path) for name, path in sources.scripts().items()}
PUBLIC = {"mutlib", "mutlib.plots", "mutlib.claims", "mutlib.model", "mutlib.page"}


def tags(cell):
    return cell.metadata.get("tags", [])


def statements_of(code):
    return statements(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]))


def code_in_solutions(text):
    """Yield the blocks of code in a cell's solutions, and the calls within their sentences."""
    for solution in re.findall(r"<details>.*?</details>", text, re.DOTALL):
        yield from re.findall(r"```python\n(.*?)```", solution, re.DOTALL)
        prose = re.sub(r"```.*?```", "", solution, flags=re.DOTALL)
        yield from (code for code in re.findall(r"`([^`]+)`", prose) if re.match(r"\w+[.(]", code))


@pytest.mark.parametrize("name", PAGES)
class TestEachPage:
    def test_says_first_how_to_install_what_it_needs(self, name):
        first = PAGES[name].cells[0]
        assert "pip install" in first.source
        assert (first.source, tags(first)) == (
            PAGES["guild/index"].cells[0].source,
            ["remove-cell"],
        )

    def test_has_its_values_in_view_near_the_top_or_says_that_they_are_fixed(self, name):
        code = [cell for cell in PAGES[name].cells if cell.cell_type == "code"]
        places = [place for place, cell in enumerate(code) if "parameters" in tags(cell)]
        if places or re.search("index|theorem|proposition", name):
            (place,) = places
            assert (place <= 2, tags(code[place])) == (True, ["parameters"])
        elif not name.startswith("guide/"):
            assert "one set of values" in " ".join(PAGES[name].cells[1].source.split())

    def test_shows_no_code_with_a_name_that_the_reader_has_not_seen(self, name):
        seen, unseen = set(dir(builtins)), set()
        for cell in PAGES[name].cells:
            is_code = cell.cell_type == "code"
            for code in [cell.source] if is_code else code_in_solutions(cell.source):
                parts = statements_of(code)
                bound = {name for part in parts for name in part.binds}
                if "hide-input" in tags(cell):
                    seen -= bound  # what the reader saw under such a name is gone
                else:
                    seen |= bound
                    unseen |= {name for part in parts for name in part.reads} - seen
        assert {name for name in unseen if not name.startswith("__")} == set()

    def test_imports_only_public_names(self, name):
        for node in (statement.node for statement in statements(PAGES[name])):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("mutlib"):
                names = {alias.name for alias in node.names} - {"cli"}  # which is the command
                assert not any(name.startswith("_") for name in names)
                if not node.module.startswith("mutlib.papers."):
                    assert node.module in PUBLIC
                    assert names <= set(importlib.import_module(node.module).__all__)
