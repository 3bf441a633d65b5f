"""Building the site from executed notebooks."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from nbformat import NotebookNode

from mutlib.errors import BuildError
from mutlib.progress import meter
from mutlib.publishing import sources


def build_site(
    root: Path,
    notebooks: Mapping[str, NotebookNode],
    site: Path,
    *,
    builder: str = "html",
    figures: Path | None = None,
) -> None:
    """Build the pages of `root` with these notebooks, in a copy, and with warnings as errors.

    A figure whose files are in the folder `figures` gets links to them.
    """
    with tempfile.TemporaryDirectory(prefix="mutlib-") as scratch:
        copy = Path(scratch)
        shutil.copytree(root / "book", copy / "book")
        if figures:
            shutil.copytree(figures, copy / "figures")
        for name in ("_config.yml", "_toc.yml"):
            shutil.copyfile(root / name, copy / name)
        for name, notebook in notebooks.items():
            path = copy / "notebooks" / f"{name}.ipynb"
            path.parent.mkdir(parents=True, exist_ok=True)
            sources.write_notebook(notebook, path)
        _run("--builder", builder, scratch)
        shutil.move(copy / "_build" / builder, site)


def _run(*arguments: str) -> None:
    process = subprocess.Popen(
        [sys.executable, "-m", "mutlib.publishing.site_process", *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PYTHONUTF8": "1"},
    )
    complaints = None
    with meter("Building the site") as clock:
        try:
            while complaints is None:
                with suppress(subprocess.TimeoutExpired):
                    complaints = process.communicate(timeout=0.5)[1]
                clock.update(0)
        finally:
            process.kill()  # before its folder is removed
    if process.returncode:
        raise BuildError(f"the site did not build:\n{complaints.strip()[:6000]}")
