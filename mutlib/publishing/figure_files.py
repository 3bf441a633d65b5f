"""Completing the files of each figure with its script, without loss of a user's edits."""

import hashlib
import re
import sys
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode

from mutlib.claims.ledger import notes
from mutlib.files import free_name
from mutlib.plots.export import FORMATS
from mutlib.publishing.figure_scripts import figure_script

#: The five files of a figure.
SUFFIXES = (*FORMATS, "py")

_SEAL = (
    "\n# By these checksums `mutlib reproduce` knows an edited file, and keeps a copy of it:\n# "
)
_SEALED = re.compile(f"(.*){re.escape(_SEAL)}([^\n]*)\n".encode(), re.DOTALL)


def write_scripts(notebooks: Mapping[str, NotebookNode], folder: Path) -> None:
    """Write the script of each named figure beside its other files, which are in `folder`."""
    for page, notebook in notebooks.items():
        for note in notes(notebook):
            if name := note.get("figure"):
                script = figure_script(notebook, page, name, note["alt"])
                contents = [(folder / f"{name}.{suffix}").read_bytes() for suffix in FORMATS]
                sums = " ".join(map(_checksum, [*contents, script.encode()]))
                (folder / f"{name}.py").write_bytes(f"{script}{_SEAL}{sums}\n".encode())


def keep_edited(old: Path, staged: Path) -> None:
    """Stage a copy of each file in `old` that is about to be replaced, and is not as we left it."""
    for name in sorted(script.stem for script in staged.glob("*.py")):
        script = old / f"{name}.py"
        sealed = _SEALED.match(script.read_bytes()) if script.is_file() else None
        ours = sealed[2].decode(errors="replace").split() if sealed else []
        for path in (old / f"{name}.{suffix}" for suffix in SUFFIXES):
            # Earlier releases wrote these two, and no script.
            is_older = path.suffix in (".png", ".pdf") and not script.exists()
            if is_older or not path.is_file():
                continue
            content = path.read_bytes()
            is_whole_script = path == script and sealed and sealed.end() == len(content)
            checksum = _checksum(sealed[1] if sealed and is_whole_script else content)
            if checksum not in ours and content != (staged / path.name).read_bytes():
                copy = free_name(path).name
                (staged / copy).write_bytes(content)
                print(f"{path.name} was edited; {copy} keeps it as it was", file=sys.stderr)


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:10]
