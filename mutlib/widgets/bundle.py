"""The explorer's script, joined from its modules, and the HTML that it brings to life."""

import json
import re
from functools import cache
from html import escape
from importlib import resources
from typing import Any

#: The type of output under which Jupyter shows a widget that needs a kernel.
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)

_PAGE_STYLE = (
    "body { background: white; color: #222; font: 16px/1.5 system-ui, sans-serif;"
    " margin: 0 auto; max-width: 900px; overflow-wrap: break-word; padding: 1rem; }"
    " h1 { font-size: 1.5rem; margin: 0; }"
)


def _read(name: str) -> str:
    return (resources.files("mutlib.widgets") / "js" / name).read_text(encoding="utf-8")


def _join(name: str, done: set[str]) -> str:
    """Return a module after those that it imports. They share one scope, so names must differ."""
    if name in done:
        return ""
    done.add(name)
    text = _read(name)
    earlier = "".join(_join(imported, done) for imported in _IMPORT.findall(text))
    return earlier + _EXPORT.sub("", _IMPORT.sub("", text))


@cache
def jupyter_module() -> str:
    """Return the ES module for anywidget."""
    return _join("jupyter.js", set())


@cache
def page_script() -> str:
    """Return a classic script for static pages: a page opened from a file cannot load modules."""
    return f'(() => {{\n"use strict";\n{_join("page.js", set())}}})();\n'


@cache
def style_sheet() -> str:
    """Return the explorer's CSS."""
    return _read("explorer.css")


def pack(config: dict[str, Any]) -> str:
    """Return a configuration as one line of JSON, which keeps a stored notebook short."""
    return json.dumps(config, separators=(",", ":"), ensure_ascii=False)


def opening_tag(packed: str) -> str:
    """Return the start of the element that holds a still, and in which the explorer appears."""
    return f'<div class="mutlib-explorer-host" data-config="{escape(packed)}">'


def standalone(config: dict[str, Any], still: str) -> str:
    """Return HTML that works by itself; `still` is a PNG in base64."""
    picture = f'<img alt="{escape(config["alt"])}" src="data:image/png;base64,{still}">'
    return (
        f"<style>{style_sheet()}</style>{opening_tag(pack(config))}{picture}</div>"
        f"<script>{page_script()}</script>"
    )


def whole_page(config: dict[str, Any], still: str, title: str) -> str:
    """Return an HTML document that holds one explorer, and asks for no other file."""
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<style>{_PAGE_STYLE}</style>
</head>
<body>
<main>
<h1>{escape(title)}</h1>
<p>{escape(config["alt"])}</p>
<noscript><p>This is a still picture. Allow JavaScript to get the controls.</p></noscript>
{standalone(config, still)}
</main>
</body>
</html>
"""
