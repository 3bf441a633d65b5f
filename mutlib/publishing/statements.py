"""The top-level statements of a notebook, and which of them a piece of code needs."""

import ast
import dis
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from types import CodeType

from nbformat import NotebookNode


@dataclass(frozen=True, eq=False)
class Statement:
    """One statement of a cell.

    Attributes
    ----------
    text : str
        Its lines, with the comments that stand directly above it.
    binds, changes, reads : frozenset of str
        The global names that it assigns, that it changes in place, and that it or its functions
        look up.
    """

    node: ast.stmt
    text: str
    binds: frozenset[str]
    changes: frozenset[str]
    reads: frozenset[str]

    @property
    def sets(self) -> frozenset[str]:
        return self.binds | self.changes

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)


def statements(notebook: NotebookNode) -> list[Statement]:
    """Return the statements of all code cells, in order. Nothing is run."""
    found: list[Statement] = []
    modules: set[str] = set()
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        lines = cell.source.split("\n")
        for node in ast.parse(cell.source).body:
            first = min(part.lineno for part in (node, *getattr(node, "decorator_list", ()))) - 1
            while first and lines[first - 1].startswith("#"):
                first -= 1
            code = compile(ast.Module([node], []), "<cell>", "exec")
            bound = {i.argval for i in dis.get_instructions(code) if i.opname == "STORE_NAME"}
            if isinstance(node, ast.Import | ast.ImportFrom):
                modules |= bound
            # A call such as `mutlib.show(...)` looks like `rows.append(...)`, but changes nothing.
            changed = frozenset(_changed(node)) - modules
            text = "\n".join(lines[first : node.end_lineno])
            found.append(
                Statement(node, text, frozenset(bound), changed, frozenset(_looked_up(code)))
            )
    return found


def reads(expression: ast.expr) -> set[str]:
    """Return the global names that an expression looks up."""
    return set(_looked_up(compile(ast.unparse(expression), "<cell>", "eval")))


def needed_for(names: Iterable[str], earlier: Sequence[Statement]) -> list[Statement]:
    """Return, in order, the statements that give these names their values, directly or not."""
    needed = set(names)
    while True:
        chosen = [statement for statement in earlier if statement.sets & needed]
        more = {name for statement in chosen for name in statement.reads} - needed
        if not more:
            return chosen
        needed |= more


def _looked_up(code: CodeType) -> Iterator[str]:
    """The compiler has already told local names from global ones, so its output is asked."""
    for instruction in dis.get_instructions(code):
        if instruction.opname in ("LOAD_NAME", "LOAD_GLOBAL"):
            yield instruction.argval
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _looked_up(inner)


def _changed(node: ast.AST) -> Iterator[str]:
    """Yield each name that is changed in place, as by ``x[0] = 1`` or ``x.append(1)``."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Lambda):
        return
    target: ast.AST | None = None
    if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
        target = node
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        target = node.value.func if isinstance(node.value.func, ast.Attribute) else None
    while isinstance(target, ast.Subscript | ast.Attribute | ast.Call):
        target = target.func if isinstance(target, ast.Call) else target.value
    if isinstance(target, ast.Name):
        yield target.id
    for child in ast.iter_child_nodes(node):
        yield from _changed(child)
