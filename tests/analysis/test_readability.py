"""The rules that keep the numerical code readable."""

import ast
from pathlib import Path

import pytest

import mutlib.analysis

FOLDER = Path(mutlib.analysis.__file__).parent
TREES = {
    path.relative_to(FOLDER).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
    for path in FOLDER.rglob("*.py")
}
MOST_LINES = 40  # of a function, with its signature and comments but without its docstring
#: The ways in which a model and its equations tell of inflows.
ABOUT_INFLOWS = {"fed", "fed_species", "inflow", "arrivals", "arriving", "exhaustible"}


def nodes(kind):
    for name, tree in TREES.items():
        yield from ((name, node) for node in ast.walk(tree) if isinstance(node, kind))


def length(function):
    docstring = function.body[0] if ast.get_docstring(function) else None
    lines = function.end_lineno - function.lineno + 1
    return lines - (docstring.end_lineno - docstring.lineno + 1 if docstring else 0)


def is_tolerance(node):
    """Zero, a half and whole numbers up to 10 belong to formulas. Other numbers are choices."""
    is_number = isinstance(node, ast.Constant) and type(node.value) in (int, float)
    return is_number and node.value not in (0.5, *range(11))


def test_no_function_is_long():
    assert [(name, f.name) for name, f in nodes(ast.FunctionDef) if length(f) > MOST_LINES] == []


def test_no_tolerance_is_without_a_name():
    unnamed = {
        (name, node.lineno, node.value)
        for name, function in nodes(ast.FunctionDef)
        for statement in function.body
        for node in ast.walk(statement)
        if is_tolerance(node) and not name.endswith("outcome_legend.py")  # its numbers are colours
    }
    assert sorted(unnamed) == []


def test_only_the_core_knows_about_inflows():
    knowing = {name for name, node in nodes(ast.Attribute) if node.attr in ABOUT_INFLOWS}
    assert knowing
    assert [name for name in knowing if not name.startswith("core/")] == []


def test_no_private_member_of_a_model_is_used():
    private = {name for name in vars(mutlib.Model) if name[0] == "_" and name[1] != "_"}
    used = [
        (name, node.attr)
        for name, node in nodes(ast.Attribute)
        if node.attr in private and ast.unparse(node.value) != "self"
    ]
    assert used == []


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (mutlib.FateKind.EQUILIBRIUM, "equilibrium"),
        (mutlib.BifurcationKind.PERIOD_DOUBLING, "period-doubling"),
        (mutlib.BranchEnd.HOPF_POINT, "shrinks to a Hopf point"),
    ],
)
def test_a_kind_serves_wherever_its_words_did(value, words):
    assert (value == words, {words: 1}[value]) == (True, 1)
    assert (f"{value}", repr([value])) == (words, repr([words]))
