"""Checking that results can be written without harm to files that are already there."""

import os
from collections.abc import Mapping
from pathlib import Path

from mutlib.errors import InputError
from mutlib.files import check_target


def check_targets(targets: Mapping[str, Path], source: Path, *, force: bool) -> None:
    """Raise `InputError` unless the file named by each option may be written."""
    taken = {"the network being read": source}
    for option, path in targets.items():
        for role, other in taken.items():
            if _same_file(path, other):
                raise InputError(f"{option} {path} is {role}; choose another name")
        try:
            check_target(path, overwrite=force, how="add --force")
        except InputError as error:
            raise InputError(f"{option} {error}") from None
        taken[f"also the file for {option}"] = path


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:  # one of them is not there yet
        return os.path.realpath(one) == os.path.realpath(other)
    except ValueError:  # a name with a NUL, which `check_target` refuses
        return False
