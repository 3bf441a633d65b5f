"""Building the site from executed notebooks."""

import shutil
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from nbformat import NotebookNode

from mutlib.errors import BuildError
from mutlib.progress import meter
from mutlib.publishing import sources
from mutlib.publishing.failures import how_it_ended, system_failure
from mutlib.publishing.workspace import Workspace, workspace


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
    with workspace() as place:
        copy = place.folder / "sources"
        _copy_folder(root / "book", copy / "book")
        if figures:
            _copy_folder(figures, copy / "figures")
        for name in ("_config.yml", "_toc.yml"):
            shutil.copyfile(root / name, copy / name)
        for name, notebook in notebooks.items():
            path = copy / "notebooks" / f"{name}.ipynb"
            path.parent.mkdir(parents=True, exist_ok=True)
            sources.write_notebook(notebook, path)
        _run(place, "--builder", builder, str(copy))
        shutil.move(copy / "_build" / builder, site)


def _copy_folder(source: Path, target: Path) -> None:
    """Copy the files. On a full disk, `shutil.copytree` would go on and list each as an error."""
    for file in filter(Path.is_file, source.rglob("*")):
        copy = target / file.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)


def _run(place: Workspace, *arguments: str) -> None:
    complaints = None
    with meter("Building the site") as clock:
        process = place.start(
            "mutlib.publishing.site_process",
            *arguments,
            environment={"PYTHONUTF8": "1"},
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )
        while complaints is None:
            if (process.poll() or 0) < 0:
                place.stop()  # it was killed, and its workers would keep the pipe open
            with suppress(subprocess.TimeoutExpired):
                complaints = process.communicate(timeout=0.5)[1]
            clock.update(0)
    if process.returncode < 0:
        raise BuildError(f"the site's builder {how_it_ended(process.returncode)}")
    if process.returncode and (cause := system_failure(complaints)):
        raise BuildError(f"the site did not build in {place.folder}: {cause}")
    if process.returncode:
        raise BuildError(f"the site did not build:\n{complaints.strip()[:6000]}")
