"""The Sphinx extension of the book. It needs the "book" extra."""

from pathlib import Path
from typing import Any


def setup(app: Any) -> dict[str, Any]:
    """Add the book's style sheet."""
    static = str(Path(__file__).parent / "static")
    app.connect("config-inited", lambda _, config: config.html_static_path.append(static))
    app.add_css_file("mutlib.css")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
