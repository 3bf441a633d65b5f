"""A reader's own copy of the notebooks."""

from pathlib import Path

from mutlib.errors import InputError
from mutlib.publishing import sources
from mutlib.publishing.page_copies import copy_pages


def copy_notebooks(folder: Path, *, root: Path = sources.ROOT) -> tuple[list[str], list[str]]:
    """Copy each notebook and its twin into `folder`; return the names copied, and those kept.

    If either of a pair is already there, both are left alone: a fresh twin beside an edited
    notebook would overwrite the edits when jupytext next pairs them. The pages to which the
    notebooks link go into `folder`/book.
    """
    scripts = sources.scripts(root)
    for place in {*folder.parents, folder, *((folder / name).parent for name in scripts)}:
        if place.exists() and not place.is_dir():
            raise InputError(f"{place} is a file, and a folder is needed; choose another DIR")
    copied, kept = [], []
    for name, script in scripts.items():
        twin, notebook = folder / f"{name}.py", folder / f"{name}.ipynb"
        if any(path.exists() or path.is_symlink() for path in (twin, notebook)):
            kept.append(name)
            continue
        stored = script.with_suffix(".ipynb")  # a wheel has no stored outputs
        content = sources.read_notebook(stored) if stored.exists() else sources.read_script(script)
        for cell in content.cells:
            cell.source = _relinked(cell.source)
        text = _relinked(script.read_text(encoding="utf-8"))
        if not twin.parent.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"{twin.parent} is a link that leads out of DIR; choose another DIR")
        twin.parent.mkdir(parents=True, exist_ok=True)
        try:
            sources.write_notebook(content, notebook)
            twin.write_bytes(text.encode())  # last, as jupytext wants the text to be the newer
        except BaseException:
            notebook.unlink(missing_ok=True)
            twin.unlink(missing_ok=True)
            raise
        copied.append(name)
    copy_pages(folder, root=root)
    return copied, kept


def _relinked(text: str) -> str:
    """Point links at the copied pages, so that they work whichever folder Jupyter serves."""
    return text.replace("](../../book/", "](../book/")
