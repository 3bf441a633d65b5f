"""Putting a finished build into the output folder, without harm to what else is there."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path

from mutlib.claims import ledger
from mutlib.errors import InputError
from mutlib.files import check_target, write_whole

#: Every site that mutlib builds holds this file.
_SITE_MARK = Path("_static", "mutlib.css")


def check_destination(out: Path, *, book: bool) -> None:
    """Raise `InputError` if writing to `out` would replace something that mutlib did not make.

    Raise `OSError` if the system does not let us write there, so that no run is wasted.
    """
    site, table = out / "html", out / "ledger.csv"
    folders = [out, out / "figures", *([site] if book else [])]
    for folder in (*out.parents, *folders):
        if folder.is_symlink() and not folder.exists():
            raise InputError(f"{folder} is a link that leads nowhere; choose another --out")
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file, and a folder is needed; choose another --out")
    if table.is_symlink():
        check_target(table, overwrite=True)
    if table.exists() and (table.is_dir() or ledger.read_csv(table) is None):
        raise InputError(f"{table} is not a ledger of mutlib; move it, or choose another --out")
    if book and site.exists() and any(site.iterdir()) and not (site / _SITE_MARK).exists():
        raise InputError(
            f"{site} is not a site that mutlib built; move it, or choose another --out"
        )
    for folder in folders:
        _try_writing(next(place for place in (folder, *folder.parents) if place.exists()))


def _try_writing(folder: Path) -> None:
    try:
        with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
            file.write(b"?")
    except OSError as error:
        raise OSError(f"cannot write in {folder}: {error.strerror}") from error


def install(staged: Path, out: Path) -> None:
    """Write every staged file to its place in `out`, or, if that fails or is interrupted, none.

    Files that the build did not make stay where they are. A symbolic link stays a link, and the
    file to which it leads is renewed.
    """
    contents: dict[Path, bytes] = {}
    for file in sorted(filter(Path.is_file, staged.rglob("*"))):
        target = out / file.relative_to(staged)
        if target.is_dir():
            raise InputError(f"{target} is a folder, and a file must go there; move it")
        if target.is_symlink():
            check_target(target, overwrite=True)
            # A copy is kept of an edited ledger or figure, but of no file of the site.
            if target.is_relative_to(out / "html"):
                raise InputError(f"{target} is a link, and a file of the site must go there")
        contents[Path(os.path.realpath(target))] = file.read_bytes()

    before = {target: target.read_bytes() for target in contents if target.exists()}
    new_folders = sorted({f for target in contents for f in target.parents if not f.exists()})
    try:
        for folder in new_folders:
            folder.mkdir(exist_ok=True)
        write_whole(contents)
    except BaseException:
        for target in filter(Path.exists, contents.keys() - before.keys()):
            target.unlink()
        write_whole({target: old for target, old in before.items() if target.read_bytes() != old})
        for folder in reversed(new_folders):
            with suppress(OSError):
                folder.rmdir()
        raise
