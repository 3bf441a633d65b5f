"""The parts of the site that are repeated for each text, so that no page keeps a list of them."""

from typing import Any

from sphinx import addnodes

from mutlib.moved import MOVED
from mutlib.publishing.repetition import for_each_paper
from mutlib.texts import TEXTS


def repeat_blocks(_: Any, page: str, source: list[str]) -> None:
    """Repeat the lines between ``% for each paper`` and ``% end``, filling in KEY and TITLE."""
    source[0] = for_each_paper(source[0])


def add_references(_: Any, config: Any) -> None:
    """Give the bibliography each text's reference, unless the book has a list of its own."""
    own = [str(text.folder / "reference.bib") for text in TEXTS.values()]
    config.bibtex_bibfiles = config.bibtex_bibfiles or own


def keep_anchors(_: Any, tree: Any) -> None:
    """Let links to the reference of ``mutlib.models`` reach the same entries."""
    for entry in tree.findall(addnodes.desc_signature):
        for paper in MOVED["models"]:
            if entry["ids"] and entry["ids"][0].startswith(f"mutlib.{paper}."):
                entry["ids"].append(entry["ids"][0].replace(paper, "models"))
