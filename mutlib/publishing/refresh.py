"""Store fresh outputs in the notebooks of a checkout: ``python -m mutlib.publishing.refresh``."""

import argparse
import copy
import sys
from pathlib import Path

from mutlib.errors import BuildError, InputError
from mutlib.files import write_whole
from mutlib.publishing import sources
from mutlib.publishing.execution import execute, require_complete

_SPACING = "lines_to_next_cell"


def is_stale(script: Path) -> bool:
    """Return whether a notebook is missing, differs from its twin, or was not run in order."""
    if not (path := script.with_suffix(".ipynb")).exists():
        return True
    stored = sources.read_notebook(path)
    counts = [cell.execution_count for cell in stored.cells if cell.cell_type == "code"]
    return counts != list(range(1, len(counts) + 1)) or _differs(script)


def _differs(script: Path) -> bool:
    stored = sources.read_notebook(script.with_suffix(".ipynb"))
    return sources.inputs(stored) != sources.inputs(sources.read_script(script))


def _respace(script: Path) -> bool:
    """Give a notebook the blank lines of its twin, and return whether that changed it.

    They need no new run, but Jupytext refuses a newer notebook that differs even in these.
    """
    path = script.with_suffix(".ipynb")
    stored = sources.read_notebook(path)
    before = copy.deepcopy(stored)
    for cell, twin in zip(stored.cells, sources.read_script(script).cells, strict=True):
        cell.source = twin.source
        cell.metadata.pop(_SPACING, None)
        if _SPACING in twin.metadata:
            cell.metadata[_SPACING] = twin.metadata[_SPACING]
    if stored != before:
        sources.write_notebook(stored, path)
    return stored != before


def refresh(paths: list[Path], *, root: Path = sources.ROOT, jobs: int | None = None) -> list[str]:
    """Execute the notebooks in `paths`, or else the stale ones, from their .py, and store them."""
    every = sources.scripts(root)
    chosen = {} if paths else {name: path for name, path in every.items() if is_stale(path)}
    for path in (given.resolve() for given in paths):
        within = {
            name: script
            for name, script in every.items()
            if path.with_suffix(".py") == script or path in script.parents
        }
        if not within:
            raise InputError(f"{path} is no notebook of the book, nor a folder of them")
        chosen |= within
    started = {name: script.stat().st_mtime for name, script in chosen.items()}
    for script in chosen.values():
        stored = script.with_suffix(".ipynb")
        if stored.exists() and stored.stat().st_mtime > script.stat().st_mtime and _differs(script):
            raise InputError(
                f"{stored} has edits that its .py lacks. Keep them with `jupytext --sync "
                f"{stored}`, or delete the .ipynb to drop them"
            )
    for name, notebook in execute(chosen, jobs=jobs):
        require_complete(name, notebook)
        if chosen[name].stat().st_mtime != started[name]:
            raise BuildError(f"{chosen[name]} was edited while it ran; refresh it again")
        sources.write_notebook(notebook, chosen[name].with_suffix(".ipynb"))
        for figure, png in sources.named_figures(notebook):
            if (shown := root / "book" / "images" / f"{figure}.png").exists():  # in the README
                write_whole({shown: png})
    others = {} if paths else {name: path for name, path in every.items() if name not in chosen}
    return [
        *chosen,
        *(name for name, path in others.items() if not is_stale(path) and _respace(path)),
    ]


def main() -> None:
    """Run `refresh` on the command line's paths."""
    parser = argparse.ArgumentParser(description="Store fresh outputs in the notebooks.")
    parser.add_argument("paths", nargs="*", type=Path, help="default: the edited notebooks")
    parser.add_argument("--jobs", type=int, help="notebooks to run at once")
    arguments = parser.parse_args()
    try:
        print("Refreshed:", ", ".join(refresh(arguments.paths, jobs=arguments.jobs)) or "nothing")
    except (BuildError, InputError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
