"""Writing results without harm to the files that are already there."""

import secrets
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


def write_whole(contents: Mapping[Path, bytes]) -> None:
    """Write each file under a temporary name, and rename them once all are complete."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            drafts[path] = path.resolve().with_name(f".mutlib-{secrets.token_hex(8)}")
            drafts[path].write_bytes(content)
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror}") from error
    finally:
        for draft in filter(Path.exists, drafts.values()):
            draft.unlink()


def _same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    try:
        return one.resolve() == other.resolve()
    except RuntimeError as error:  # a loop of symbolic links
        raise InputError(f"{error}; choose another name") from None
