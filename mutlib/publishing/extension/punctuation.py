"""Keeps a formula with the punctuation after it, which a browser would leave to start a line."""

import re
from typing import Any

from docutils import nodes

_CLOSING = re.compile(r"[.,;:!?)]+")


def tie_punctuation(_: Any, tree: nodes.document, page: str) -> None:
    """Wrap each inline formula and its punctuation in a span that does not break."""
    for formula in list(tree.findall(nodes.math)):
        parent = formula.parent
        place = next(k for k, child in enumerate(parent.children) if child is formula)
        after = parent[place + 1] if place + 1 < len(parent) else None
        if isinstance(after, nodes.Text) and (marks := _CLOSING.match(after)):
            tied = nodes.inline("", "", formula, nodes.Text(marks[0]), classes=["mutlib-tied"])
            parent[place : place + 2] = [tied, nodes.Text(after[marks.end() :])]
