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
from mutlib.limits import available_cores
from mutlib.progress import meter
from mutlib.publishing import forking, sources

# Sphinx can read and write pages side by side, but Jupyter Book's command has no option for it.
_COMMAND = (
    "import functools, jupyter_book.sphinx as sphinx;"
    "sphinx.build_sphinx = functools.partial(sphinx.build_sphinx, jobs={jobs});"
    "from jupyter_book.cli.main import main; main()"
)


def build_site(
    root: Path, notebooks: Mapping[str, NotebookNode], site: Path, *, builder: str = "html"
) -> None:
    """Build the pages of `root` with these notebooks, in a copy, and with warnings as errors."""
    with tempfile.TemporaryDirectory(prefix="mutlib-") as scratch:
        copy = Path(scratch)
        shutil.copytree(root / "book", copy / "book")
        for name in ("_config.yml", "_toc.yml"):
            shutil.copyfile(root / name, copy / name)
        for name, notebook in notebooks.items():
            path = copy / "notebooks" / f"{name}.ipynb"
            path.parent.mkdir(parents=True, exist_ok=True)
            sources.write_notebook(notebook, path)
        command = _COMMAND.format(jobs=available_cores() if forking.AVAILABLE else 1)
        options = ["-W", "-n", "--keep-going", "-q", "--builder", builder]
        _run([sys.executable, "-c", command, "build", *options, str(copy)])
        shutil.move(copy / "_build" / builder, site)


def _run(command: list[str]) -> None:
    with (
        meter("Building the site") as clock,
        subprocess.Popen(
            command,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            env={**os.environ, "PYTHONUTF8": "1"},
        ) as process,
    ):
        complaints = None
        try:
            while complaints is None:
                with suppress(subprocess.TimeoutExpired):
                    complaints = process.communicate(timeout=0.5)[1]
                clock.update(0)
        finally:
            process.kill()
    if process.returncode:
        raise BuildError(f"the site did not build:\n{complaints.strip()[:6000]}")
