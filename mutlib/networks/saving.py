"""Checking that results can be written without harm to files that are already there."""

from collections.abc import Mapping
from pathlib import Path

from mutlib.errors import InputError


def check_targets(targets: Mapping[str, Path], source: Path, *, force: bool) -> None:
    """Raise `InputError` unless the file named by each option may be written."""
    taken = {"the network being read": source}
    for option, path in targets.items():
        for role, other in taken.items():
            if _same_file(path, other):
                raise InputError(f"{option} {path} is {role}; choose another name")
        if not path.resolve().parent.is_dir():
            raise InputError(f"{option} {path}: its folder does not exist; make it first")
        if path.exists() and not path.is_file():
            raise InputError(f"{option} {path} is a folder or a device; give the name of a file")
        if path.exists() and not force:
            raise InputError(f"{option} {path} exists; choose another name, or add --force")
        taken[f"also the file for {option}"] = path


def _same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    try:
        return one.resolve() == other.resolve()
    except RuntimeError as error:  # a loop of symbolic links
        raise InputError(f"{error}; choose another name") from None
