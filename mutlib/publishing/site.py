"""Building the site from executed notebooks."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from nbformat import NotebookNode

from mutlib.errors import BuildError
from mutlib.progress import meter
from mutlib.publishing import sources


@contextmanager
def site_process() -> Iterator[subprocess.Popen[str]]:
    """Start the process for one `build_site`. It takes seconds to load, which it can do early."""
    with subprocess.Popen(
        [sys.executable, "-m", "mutlib.publishing.site_process"],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PYTHONUTF8": "1"},
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def build_site(
    root: Path,
    notebooks: Mapping[str, NotebookNode],
    site: Path,
    *,
    builder: str = "html",
    process: subprocess.Popen[str] | None = None,
    figures: Path | None = None,
) -> None:
    """Build the pages of `root` with these notebooks, in a copy, and with warnings as errors.

    A figure whose files are in the folder `figures` gets links to them.
    """
    with (
        tempfile.TemporaryDirectory(prefix="mutlib-") as scratch,
        nullcontext(process) if process else site_process() as process,
    ):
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
        _run(process, json.dumps(["--builder", builder, scratch]))
        shutil.move(copy / "_build" / builder, site)


def _run(process: subprocess.Popen[str], task: str) -> None:
    with suppress(OSError):  # it failed to load, and its complaints say why
        print(task, file=process.stdin, flush=True)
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
