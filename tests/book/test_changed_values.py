"""A reader changes values in a page's cell of parameters, and runs all cells.

For the longer form, on every page, pass `--changes N`: each is then changed in N ways.
"""

import ast
import random
import re

import jupytext
import pytest

from mutlib import InputError
from mutlib.claims import ledger
from mutlib.publishing import sources
from mutlib.publishing.execution import execute

FACTORS = 0.1, 0.3, 0.5, 0.8, 0.95, 1.05, 1.25, 2, 4, 10
PAGES = [
    name
    for name, path in sources.scripts().items()
    if 'tags=["parameters"]' in path.read_text(encoding="utf-8")
]


def parameters_cell(notebook):
    (cell,) = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", ())]
    return cell


def values_in(tree):
    """Return the numbers that a reader would take for values: no index, count or zero."""
    structural = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Subscript):
            structural += ast.walk(node.slice)
        elif isinstance(node, ast.BinOp) and isinstance(node.left, ast.List | ast.Tuple):
            structural += ast.walk(node.right)
    return [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant)
        and type(node.value) in (int, float)
        and node.value
        and node not in structural
    ]


def changed(notebook, seed):
    """Return the cell of parameters with one to three other values, which its models accept."""
    rng, cell = random.Random(seed), parameters_cell(notebook)
    before = notebook.cells[: notebook.cells.index(cell)]
    setup = "\n".join(c.source for c in before if c.cell_type == "code")
    for _ in range(100):
        tree = ast.parse(cell.source)
        numbers = values_in(tree)
        for node in rng.sample(numbers, min(len(numbers), rng.randint(1, 3))):
            value = float(f"{node.value * rng.choice(FACTORS):.4g}")
            node.value = int(value) if value.is_integer() else value
        try:
            exec(f"{setup}\n{ast.unparse(tree)}", {"__name__": "page"})
        except InputError:  # a model refuses them at once, in the very cell that was edited
            continue
        return ast.unparse(tree)
    raise AssertionError("the models refuse every change")


def faults_of(notebook):
    """Return the rows of a notebook that charge a text with a fault, or prove a statement."""
    rows = (row for note in ledger.notes(notebook) for row in note.get("claims", ()))
    return {
        row["key"]: row["computed"] if row["verdict"] in ("erratum", "refuted") else "proved"
        for row in rows
        if row["verdict"] in ("erratum", "refuted") or row["evidence"] == "proof"
    }


def pytest_generate_tests(metafunc):
    if count := metafunc.config.getoption("changes"):
        cases = [(name, seed) for name in PAGES for seed in range(count)]
    else:
        sample = random.Random(0).sample(PAGES, min(5, len(PAGES)))
        cases = [pytest.param(name, 0, marks=pytest.mark.slow) for name in sample]
        cases += [("competition/index", 1)]
    metafunc.parametrize(("name", "seed"), cases)


def test_a_page_runs_to_its_end_with_other_values(name, seed, tmp_path):
    script = sources.scripts()[name]
    notebook = sources.read_script(script)
    source = parameters_cell(notebook).source = changed(notebook, f"{name} {seed}")
    jupytext.write(notebook, tmp_path / "page.py", fmt="py:percent")
    print(source)  # shown if the test fails

    [(_, run)] = execute({name: tmp_path / "page.py"}, jobs=1)

    notes = list(ledger.notes(run))
    assert [note["missing"] for note in notes if note.get("foreseen") is False] == []
    computed = [row["computed"] for note in notes for row in note.get("claims", ())]
    assert [text for text in computed if re.match(r"\w+Error: ", text)] == []
    stored = sources.read_notebook(script.with_suffix(".ipynb"))
    assert faults_of(run) == faults_of(stored)
    assert notes != list(ledger.notes(stored)), "nothing follows the new values"
