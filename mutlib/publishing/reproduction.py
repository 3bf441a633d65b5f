"""Recompute figures, ledger and site from the notebooks' text."""

import importlib.util
import os
import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from mutlib import validation
from mutlib.claims import PAPERS, ledger, published
from mutlib.errors import InputError
from mutlib.files import FIGURE_FOLDER_VARIABLE
from mutlib.publishing import figure_files, ledger_update, outputs, sources
from mutlib.publishing.execution import execute, require_complete
from mutlib.publishing.site import build_site
from mutlib.publishing.workspace import workspace


def reproduce(
    papers: Sequence[str],
    out: Path,
    *,
    book: bool = False,
    jobs: int | None = None,
    root: Path = sources.ROOT,
) -> list[ledger.Entry]:
    """Execute the notebooks of some papers, or of all, and write their results to `out`.

    All work is done in a scratch folder, so a failure leaves `out` as it was. The site links
    every page to the ledger, so `book` runs every notebook.
    """
    for paper in papers:
        if paper not in PAPERS:
            raise validation.unknown("paper", paper, PAPERS)
    if book and importlib.util.find_spec("jupyter_book") is None:
        raise InputError('--book needs the site builder: install mutlib with its "book" extra')
    out = Path(os.path.realpath(out))  # `Path.resolve` may raise on a loop of links
    outputs.check_destination(out, book=book)
    chosen = [paper for paper in PAPERS if book or not papers or paper in papers]
    scripts = {
        name: path
        for name, path in sources.scripts(root).items()
        if book or path.parent.name in chosen
    }
    for name in _not_of_the_book(scripts, root):
        print(f"Not run, as _toc.yml does not list it: {scripts.pop(name)}", file=sys.stderr)

    with workspace() as place:
        staged = place.folder / "staged"
        figures = staged / "figures"
        figures.mkdir(parents=True)
        environment = {FIGURE_FOLDER_VARIABLE: str(figures)}
        with closing(execute(scripts, jobs=jobs, environment=environment)) as finished:
            notebooks = {}
            for name, notebook in finished:
                require_complete(name, notebook)
                notebooks[name] = notebook
        entries = ledger.gather(notebooks, chosen)
        figure_files.write_scripts(notebooks, figures)
        if book:
            build_site(root, notebooks, staged / "html", figures=figures)
        # Last, as the user may have been editing these files meanwhile.
        figure_files.keep_edited(out / "figures", figures)
        ledger_update.stage([entry.row() for entry in entries], out / "ledger.csv", staged)
        outputs.install(staged, out)
    return entries


def _not_of_the_book(names: Iterable[str], root: Path) -> list[str]:
    """Return those of the scripts that a user has put among the notebooks of a clone."""
    if not (contents := root / "_toc.yml").exists():
        return []
    pages = set(re.findall(r"notebooks/([^/\s]+/[\w-]+)", contents.read_text(encoding="utf-8")))
    pages |= {f"{paper}/{c.notebook}" for paper in PAPERS for c in published(paper).values()}
    return [name for name in names if name not in pages]
