"""Writing a web page where a user asks for it."""

import os
from pathlib import Path

from mutlib.errors import InputError


def page_path(path: str | os.PathLike[str], *, overwrite: bool) -> Path:
    """Return `path` if a web page may be written there, and raise `InputError` if not."""
    try:
        file = Path(path).expanduser()
    except (TypeError, RuntimeError):  # the second is for "~" before an unknown user
        raise InputError(f"path must be the name of a file; got {path!r}") from None
    if file.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"path must end in .html, so that a browser opens it; got {str(path)!r}")
    try:
        problem = _problem(file, overwrite)
    except (OSError, ValueError, RuntimeError) as error:  # too long, a NUL, a loop of links
        problem = f"{str(file)!r} cannot be written: {getattr(error, 'strerror', error)}"
    if problem:
        raise InputError(problem)
    return file


def _problem(file: Path, overwrite: bool) -> str | None:
    folder = file.resolve().parent
    if not folder.is_dir():
        return f"the folder {folder} does not exist; make it first"
    if file.exists() and not file.is_file():
        return f"{file} is a folder or a device; choose another name"
    if (file.exists() or file.is_symlink()) and not overwrite:
        return f"{file} exists; choose another name, or pass overwrite=True"
    if not os.access(folder, os.W_OK):
        return f"the folder {folder} is read-only; choose another"
    return None
