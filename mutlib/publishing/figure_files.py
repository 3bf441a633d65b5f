"""Completing the files of each figure with its script, without loss of a user's edits."""

import sys
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode

from mutlib.claims.ledger import notes
from mutlib.files import FIGURE_FORMATS, free_name, write_whole
from mutlib.publishing.figure_scripts import figure_script
from mutlib.publishing.stamps import Stamp, is_unedited

#: The five files of a figure.
SUFFIXES = (*FIGURE_FORMATS, "py")

_STAMP = Stamp(
    "\n# By these checksums `mutlib reproduce` knows an edited file, and keeps a copy of it:\n# ",
    "\n",
)


def write_scripts(notebooks: Mapping[str, NotebookNode], folder: Path) -> None:
    """Write the script of each named figure beside its other files, which are in `folder`."""
    for page, notebook in notebooks.items():
        for note in notes(notebook):
            if name := note.get("figure"):
                script = figure_script(notebook, page, name, note["alt"]).encode()
                others = [(folder / f"{name}.{suffix}").read_bytes() for suffix in FIGURE_FORMATS]
                write_whole({folder / f"{name}.py": script + _STAMP.of(*others, script)})


def keep_edited(old: Path, staged: Path) -> None:
    """Stage a copy of each file in `old` that is about to be replaced, and is not as we left it."""
    for name in sorted(script.stem for script in staged.glob("*.py")):
        script = old / f"{name}.py"
        code, checksums = _STAMP.split(script.read_bytes() if script.is_file() else b"")
        for path in (old / f"{name}.{suffix}" for suffix in SUFFIXES):
            # Earlier releases wrote these two, and no script.
            is_older = path.suffix in (".png", ".pdf") and not script.exists()
            if (is_older and not path.is_symlink()) or not path.is_file():
                continue
            content = path.read_bytes()
            is_ours = is_unedited(code if path == script else content, checksums)
            if not is_ours and content != (staged / path.name).read_bytes():
                copy = free_name(path).name
                (staged / copy).write_bytes(content)
                print(f"{path.name} was edited; {copy} keeps it as it was", file=sys.stderr)
