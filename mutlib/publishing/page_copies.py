"""The glossary, the guide and the book's other pages, in a folder "book" beside the notebooks.

JupyterLab stops ``..`` at the folder that it serves. So with ``jupyter lab DIR``, a link from
DIR/guild/index.ipynb to ``../../book/sources.md`` leads to DIR/book/sources.md.
"""

import re
from pathlib import Path

from mutlib.files import write_whole
from mutlib.publishing import sources
from mutlib.publishing.plain_markdown import plain_markdown
from mutlib.publishing.stamps import Stamp, is_unedited

_LINK_TO_NOTEBOOK = re.compile(r"(\]\((?:\.\./)+)notebooks/")
_STAMP = Stamp("<!-- A copy, which mutlib renews unless you edit it. ", " -->\n")


def copy_pages(folder: Path, *, root: Path = sources.ROOT) -> None:
    """Write each page into `folder`/book. An earlier copy is renewed, unless it was edited."""
    contents = {}
    for source, copy in _places(folder, root).items():
        if _is_free(copy, folder):
            page = plain_markdown(source.read_text(encoding="utf-8"))
            body = _LINK_TO_NOTEBOOK.sub(r"\1", page).encode()
            contents[copy] = _STAMP.of(body) + body
            copy.parent.mkdir(parents=True, exist_ok=True)
    write_whole({p: new for p, new in contents.items() if not p.exists() or p.read_bytes() != new})


def pages_left_alone(folder: Path, *, root: Path = sources.ROOT) -> list[Path]:
    """Return the pages that `copy_pages` does not write, as something of the user's is there."""
    return [copy for copy in _places(folder, root).values() if not _is_free(copy, folder)]


def _places(folder: Path, root: Path) -> dict[Path, Path]:
    pages = sorted(root.glob("book/**/*.md"))
    visible = (p for p in pages if ".ipynb_checkpoints" not in p.parts)
    return {page: folder / page.relative_to(root) for page in visible}


def _is_free(copy: Path, folder: Path) -> bool:
    """Whether a page can be written with no harm to the user's files, and within `folder`."""
    between = [folder / parent for parent in copy.relative_to(folder).parents[:-1]]
    if any(path.is_symlink() for path in (copy, *between)):
        return False
    if any(path.exists() and not path.is_dir() for path in between):
        return False
    if not copy.is_file():
        return not copy.exists()
    return is_unedited(*_STAMP.split(copy.read_bytes()))
