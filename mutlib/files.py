"""Checking where a file may go, writing it whole or not at all, and naming a copy that is kept."""

import itertools
import os
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from mutlib.errors import InputError

#: The folder to which named figures are written. `mutlib reproduce` sets it for its kernels.
FIGURE_FOLDER_VARIABLE = "MUTLIB_FIGURE_DIR"
#: The suffixes of the files in which a figure is written.
FIGURE_FORMATS = ("png", "pdf", "svg", "csv")


def as_path(argument: str, value: str | os.PathLike[str]) -> Path:
    """Return the value of an argument as a path, with "~" expanded, or raise `InputError`."""
    try:
        return Path(value).expanduser()
    except (TypeError, RuntimeError):  # the second is for "~" before an unknown user
        raise InputError(f"{argument} must be the name of a file; got {value!r}") from None


def check_target(path: Path, *, overwrite: bool, how: str = "pass overwrite=True") -> None:
    """Raise `InputError` unless `write_whole` may write `path`.

    If a file is in the way, the message says `how` the user can have it replaced.
    """
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            path.stat()  # raises for a name that is too long or has a NUL, and for a loop of links
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"{str(path)!r} cannot be written: {cause}") from None
    folder = path.resolve().parent
    if not folder.is_dir():
        raise InputError(f"{path}: its folder does not exist; make {folder} first")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is a folder or a device; choose another name")
    if os.path.lexists(path) and not overwrite:
        raise InputError(f"{path} exists; choose another name, or {how}")
    if not os.access(folder, os.W_OK):
        raise InputError(f"{path}: the folder {folder} is read-only; choose another")


def free_name(path: Path) -> Path:
    """Return the first of name.1.suffix, name.2.suffix and so on that no file has."""
    names = (path.with_stem(f"{path.stem}.{number}") for number in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))


def write_whole(contents: Mapping[Path, bytes]) -> None:
    """Write each file under a temporary name, and rename them once all are complete."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            drafts[path] = path.resolve().with_name(f".mutlib-{secrets.token_hex(8)}")
            drafts[path].write_bytes(content)
            with suppress(OSError):  # the file is new, or its disk knows no permissions
                shutil.copymode(path, drafts[path])
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror}") from error
    finally:
        for draft in filter(Path.exists, drafts.values()):
            draft.unlink()
