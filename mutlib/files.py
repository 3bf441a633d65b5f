"""Writing files whole or not at all, and naming a copy that is kept."""

import itertools
import secrets
from collections.abc import Mapping
from pathlib import Path


def free_name(path: Path) -> Path:
    """Return the first of name.1.suffix, name.2.suffix and so on that no file has."""
    names = (path.with_stem(f"{path.stem}.{number}") for number in itertools.count(1))
    return next(name for name in names if not name.exists())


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
