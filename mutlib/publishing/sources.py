"""Where the book's sources are, and how a notebook is read from its text twin."""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from mutlib.claims.ledger import note_of
from mutlib.files import write_whole

_PACKAGE = Path(__file__).resolve().parent.parent

#: The folder that holds _config.yml: inside the package in a wheel, beside it in a checkout.
ROOT = _PACKAGE / "_sources" if (_PACKAGE / "_sources").is_dir() else _PACKAGE.parent

_METADATA = {
    "jupytext": {
        "formats": "ipynb,py:percent",
        "notebook_metadata_filter": "-jupytext.text_representation.jupytext_version",
    },
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def scripts(root: Path = ROOT) -> dict[str, Path]:
    """Return the text twin of every notebook, by a name such as "guild/index"."""
    found = sorted((root / "notebooks").glob("[!._]*/*.py"))
    return {f"{path.parent.name}/{path.stem}": path for path in found}


def read_script(path: Path) -> NotebookNode:
    """Return a notebook with no outputs. Its cell ids follow from its text, so diffs stay small."""
    notebook = jupytext.reads(path.read_text(encoding="utf-8"), fmt="py:percent")
    notebook.metadata = nbformat.from_dict(_METADATA)
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]}{cell.source}".encode()).hexdigest()[:8]
    return notebook


def read_notebook(path: Path) -> NotebookNode:
    """Return a stored notebook."""
    return nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)


def stored_notebooks(root: Path = ROOT) -> dict[str, NotebookNode]:
    """Return every notebook with its stored outputs, by name."""
    paths = sorted(root.glob("notebooks/[!._]*/*.ipynb"))
    return {f"{path.parent.name}/{path.stem}": read_notebook(path) for path in paths}


def write_notebook(notebook: NotebookNode, path: Path) -> None:
    """Store a notebook, whole or not at all."""
    write_whole({path: f"{nbformat.writes(notebook)}\n".encode()})


def named_figures(notebook: NotebookNode) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the PNG of each figure of a text that a notebook shows."""
    for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
        if name := note_of(output).get("figure"):
            yield name, base64.b64decode(output.data["image/png"])


def inputs(notebook: NotebookNode) -> list[tuple[str, str, list[str]]]:
    """Return what a notebook and its twin must share: each cell's type, text and tags."""
    return [(c.cell_type, c.source.strip(), c.metadata.get("tags", [])) for c in notebook.cells]
