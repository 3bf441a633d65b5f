"""The Sphinx extension of the book. It needs the "book" extra."""

import os
from pathlib import Path
from typing import Any

from mutlib.publishing.extension import errata, per_paper, showcase, summaries
from mutlib.publishing.extension.punctuation import tie_punctuation
from mutlib.widgets import bundle

_BINDER = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
# These keep nothing from one page to the next while it is read, but do not tell Sphinx so.
_STATELESS = {"sphinx_multitoc_numbering", "sphinx-mathjax-offline", "sphinx_jupyterbook_latex"}


def _configure(app: Any, config: Any) -> None:
    """Add the style sheet's folder, and buttons that lead to the repository if it is known."""
    for name in app.extensions.keys() & _STATELESS:
        app.extensions[name].parallel_read_safe = True
    config.html_static_path.append(str(Path(__file__).parent / "static"))
    address = os.environ.get("MUTLIB_REPOSITORY", "").rstrip("/")
    config.html_theme_options |= {
        "repository_url": address,
        "repository_branch": "main",
        "use_repository_button": bool(address),
        "use_source_button": bool(address),
        "launch_buttons": _BINDER if address else {},
    }


def _drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book adds Thebe twice, which throws on every page. The book does not use it."""
    if "script_files" in context:
        context["script_files"][:] = [
            script
            for script in context["script_files"]
            if "thebe" not in f"{script.filename} {script.attributes.get('body')}"
        ]


def _write_explorer(app: Any) -> None:
    """The site holds the explorer's script once, for all its pages."""
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    (static / "mutlib-explorer.js").write_text(bundle.page_script(), encoding="utf-8")
    (static / "mutlib-explorer.css").write_text(bundle.style_sheet(), encoding="utf-8")


def setup(app: Any) -> dict[str, Any]:
    """Add the book's styles, script and directives, and tidy the scripts of its pages."""
    app.connect("config-inited", _configure)
    app.setup_extension("sphinxcontrib.bibtex")
    app.connect("config-inited", per_paper.add_references)
    app.connect("source-read", per_paper.repeat_blocks)
    app.connect("doctree-read", per_paper.keep_anchors)
    app.connect("html-page-context", _drop_thebe)
    app.connect("builder-inited", _write_explorer)
    app.connect("doctree-resolved", tie_punctuation)
    app.add_css_file("mutlib.css")
    app.add_css_file("mutlib-explorer.css")
    app.add_js_file("mutlib-explorer.js", loading_method="defer")
    app.add_js_file("mutlib-ledger.js", loading_method="defer")
    for name, directive in (summaries.DIRECTIVES | errata.DIRECTIVES | showcase.DIRECTIVES).items():
        app.add_directive(name, directive)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
