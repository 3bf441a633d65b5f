"""Recompute figures, ledger and site from the notebooks' text."""

import importlib.util
import sys
import tempfile
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from mutlib import validation
from mutlib.build import outputs, sources
from mutlib.build.execution import execute
from mutlib.build.site import build_site
from mutlib.claims import PAPERS, ledger
from mutlib.errors import InputError
from mutlib.plots.export import FIGURE_FOLDER_VARIABLE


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
    out = out.resolve()
    outputs.check_destination(out, book=book)
    chosen = [paper for paper in PAPERS if book or not papers or paper in papers]
    scripts = {
        name: path
        for name, path in sources.scripts(root).items()
        if book or path.parent.name in chosen
    }

    out.mkdir(parents=True, exist_ok=True)
    # Inside `out`, so that the last step is a rename within one file system.
    with tempfile.TemporaryDirectory(prefix=".mutlib-", dir=out) as scratch:
        staged = Path(scratch, "staged")
        (staged / "figures").mkdir(parents=True)
        environment = {FIGURE_FOLDER_VARIABLE: str(staged / "figures")}
        with closing(execute(scripts, jobs=jobs, environment=environment)) as finished:
            notebooks = dict(finished)
        entries = ledger.gather(notebooks, chosen)
        _write_ledger(entries, chosen, out / "ledger.csv", staged / "ledger.csv")
        if book:
            print("Building the site", file=sys.stderr)
            build_site(root, notebooks, staged / "html")
        outputs.install(staged, out)
    return entries


def _write_ledger(entries: list[ledger.Entry], papers: list[str], old: Path, new: Path) -> None:
    """Rows of the papers that were not run stay, just as their figures do."""
    earlier = (ledger.read_csv(old) if old.exists() else None) or []
    rows = [row for row in earlier if row["paper"] not in papers] + [e.row() for e in entries]
    ledger.write_csv((row for paper in PAPERS for row in rows if row["paper"] == paper), new)
