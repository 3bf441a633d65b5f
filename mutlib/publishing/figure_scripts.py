"""A script that redraws one figure by itself, cut out of the notebook that shows it."""

import ast
import copy
import textwrap
from collections.abc import Iterator, Sequence

from nbformat import NotebookNode

from mutlib.errors import BuildError
from mutlib.publishing.statements import Statement, needed_for, reads, statements

_LINE_LENGTH = 88
_SHOWING = "mutlib.show", "page.show", "show"

_HEADER = '''"""Draw the figure {name}, from mutlib's notebooks/{page}.ipynb.

{alt}

Change any value below, and run this file with a Python that has mutlib. It writes
{name}.png, .pdf, .svg and .csv to the current folder, and replaces them there.
"""'''

_ENDING = """if __name__ == "__main__":
    matplotlib.rcParams.update(plots.STYLE)
    figure = {call}
    plots.save_figure(figure, "{name}", overwrite=True)"""


def figure_script(notebook: NotebookNode, page: str, name: str, alt: str) -> str:
    """Return the script of the figure `name`: its values, then only the code that it needs."""
    drawing, earlier = find_figure(notebook, page, name)
    needed = needed_for(reads(drawing), earlier)
    values = _constants(needed)
    code = [
        statement for statement in needed if not statement.is_import and statement not in values
    ]
    used = reads(drawing).union(*(statement.reads for statement in needed))
    description = textwrap.fill(alt.replace("\\", "\\\\").replace('"', '\\"'), _LINE_LENGTH)
    opening = [
        _HEADER.format(name=name, page=page, alt=description),
        _imports(needed, used),
        "\n".join(statement.text for statement in values),
    ]
    ending = _ENDING.format(name=name, call=ast.unparse(drawing))
    return "\n\n\n".join(["\n\n".join(filter(None, opening)), *_blocks(code), ending]) + "\n"


def find_figure(notebook: NotebookNode, page: str, name: str) -> tuple[ast.expr, list[Statement]]:
    """Return the call that draws a figure, and the statements before the one that shows it."""
    every = statements(notebook)
    for place, statement in enumerate(every):
        for call in ast.walk(statement.node):
            if isinstance(call, ast.Call) and ast.unparse(call.func) in _SHOWING:
                given = dict(zip(("draw", "name"), call.args, strict=False))
                given |= {keyword.arg or "": keyword.value for keyword in call.keywords}
                if getattr(given.get("name"), "value", None) == name:
                    values = [ast.keyword(None, given["values"])] if "values" in given else []
                    drawing = ast.Call(given["draw"], [], values)
                    return ast.fix_missing_locations(drawing), every[:place]
    raise BuildError(
        f"notebooks/{page}.ipynb: no script can be made for {name}. "
        f'Write its name out in the call: mutlib.show(draw, "{name}", ...)'
    )


def _constants(needed: Sequence[Statement]) -> list[Statement]:
    """Return the assignments of plain values that nothing changes, which can move to the top."""
    return [
        statement
        for statement in needed
        if isinstance(statement.node, ast.Assign)
        and not statement.reads
        and not any(other.sets & statement.sets for other in needed if other is not statement)
    ]


def _imports(needed: Sequence[Statement], used: set[str]) -> str:
    """Return the notebook's imports of the names in use, with those that the ending needs."""
    lines = {"import matplotlib", "from mutlib import plots"}
    for node in (copy.copy(statement.node) for statement in needed):
        if isinstance(node, ast.Import | ast.ImportFrom):
            node.names = [a for a in node.names if (a.asname or a.name.split(".")[0]) in used]
            lines.add(ast.unparse(node))
    ordered = sorted(lines, key=lambda line: (line.startswith("from"), line))
    own = [line for line in ordered if line.split()[1].split(".")[0] == "mutlib"]
    return "\n".join([*(line for line in ordered if line not in own), "", *own])


def _blocks(code: Sequence[Statement]) -> Iterator[str]:
    """Yield each function by itself, and each run of other statements as one block."""
    run: list[str] = []
    for statement in code:
        if not isinstance(statement.node, ast.FunctionDef | ast.ClassDef):
            run.append(statement.text)
            continue
        if run:
            yield "\n".join(run)
        yield statement.text
        run = []
    if run:
        yield "\n".join(run)
