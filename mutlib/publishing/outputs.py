"""Moving a finished build into the output folder, without harm to what else is there."""

from pathlib import Path

from mutlib.claims import ledger
from mutlib.errors import InputError

#: Every site that mutlib builds holds this file.
_SITE_MARK = Path("_static", "mutlib.css")


def check_destination(out: Path, *, book: bool) -> None:
    """Raise `InputError` if writing to `out` would replace something that mutlib did not make."""
    site, table = out / "html", out / "ledger.csv"
    for folder in (*out.parents, out, out / "figures", *([site] if book else [])):
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file, and a folder is needed; choose another --out")
    if table.exists() and (table.is_dir() or ledger.read_csv(table) is None):
        raise InputError(f"{table} is not a ledger of mutlib; move it, or choose another --out")
    if book and site.exists() and any(site.iterdir()) and not (site / _SITE_MARK).exists():
        raise InputError(
            f"{site} is not a site that mutlib built; move it, or choose another --out"
        )


def install(staged: Path, out: Path) -> None:
    """Move every staged file to its place in `out`, or, if that is interrupted, none.

    Files that the build did not make stay where they are.
    """
    files = sorted(path.relative_to(staged) for path in staged.rglob("*") if path.is_file())
    previous = staged.with_name("previous")
    previous.mkdir()
    begun: list[tuple[Path, Path, bool]] = []
    try:
        for number, file in enumerate(files):
            target, backup = out / file, previous / str(number)
            if target.is_dir():
                raise InputError(f"{target} is a folder, and a file must go there; move it")
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((target, backup, target.exists()))
            if target.exists():
                target.replace(backup)
            (staged / file).replace(target)
    except BaseException:
        for target, backup, existed in begun:
            if backup.exists():
                backup.replace(target)
            elif not existed:
                target.unlink(missing_ok=True)
        raise
