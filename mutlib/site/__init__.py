"""The Sphinx extension of the book. It needs the "book" extra."""

from pathlib import Path
from typing import Any


def _drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book adds Thebe twice, which throws on every page. The book does not use it."""
    if "script_files" in context:
        context["script_files"][:] = [
            script
            for script in context["script_files"]
            if "thebe" not in f"{script.filename} {script.attributes.get('body')}"
        ]


def setup(app: Any) -> dict[str, Any]:
    """Add the book's style sheet, and tidy the scripts of its pages."""
    static = str(Path(__file__).parent / "static")
    app.connect("config-inited", lambda _, config: config.html_static_path.append(static))
    app.connect("html-page-context", _drop_thebe)
    app.add_css_file("mutlib.css")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
