"""Pictures and other files that the extension writes into the site itself."""

from html import escape
from pathlib import Path
from typing import Any

_DOWNLOADS = {
    "png": "PNG, 300 dpi",
    "pdf": "PDF",
    "svg": "SVG",
    "csv": "data (CSV)",
    "py": "script (Python)",
}


def publish(env: Any, name: str, png: bytes) -> str:
    """Write a picture into the site, and return its address from the page that is being read."""
    return _write(env, f"_static/showcase/{name}.png", png)


def download_links(env: Any, name: str) -> str:
    """Put a figure's files into the site, and return a line of links to them.

    The line is empty in a site built from stored outputs, which has no such files.
    """
    links = []
    for suffix, words in _DOWNLOADS.items():
        if (file := Path(env.srcdir, "figures", f"{name}.{suffix}")).exists():
            address = _write(env, f"figures/{file.name}", file.read_bytes())
            links.append(f'<a href="{escape(address)}" download>{words}</a>')
    return f'<p class="mutlib-downloads">Download: {" · ".join(links)}</p>' if links else ""


def _write(env: Any, place: str, content: bytes) -> str:
    path = Path(env.app.outdir, place)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    depth = 0 if env.app.builder.name == "singlehtml" else env.docname.count("/")
    return f"{'../' * depth}{place}"
