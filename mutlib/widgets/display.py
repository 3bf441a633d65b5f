"""Showing a widget so that a saved notebook keeps its picture.

A widget dies with its kernel, and JupyterLab then shows an error in place of everything else in the
same output. So the picture, the *still*, is an output of its own. The widget follows it, and hides
it for as long as the widget lives.
"""

import copy
import secrets
from html import escape
from typing import Any

import ipywidgets
from IPython.display import display

from mutlib.widgets.bundle import WIDGET_VIEW

# All that is left of a dead widget in JupyterLab is its error, as bare text in the next output.
_HIDE_DEAD_WIDGET = (
    ".jp-OutputArea-child:has(.mutlib-still) + .jp-OutputArea-child"
    " .jp-OutputArea-output.jupyter-widgets:not(:has(*)) { display: none; }"
)


def display_with_still(
    widget: ipywidgets.Widget | None,
    data: dict[str, Any],
    metadata: dict[str, Any],
    widget_metadata: dict[str, Any] | None = None,
) -> None:
    """Display the picture in the MIME bundle `data`, and then the widget, if there is one."""
    still = {kind: data[kind] for kind in ("text/plain", "image/png")}
    if widget is None:
        display(still, metadata=metadata, raw=True)
        return
    name = f"mutlib-still-{secrets.token_hex(8)}"
    still["text/html"] = (
        f'<div class="mutlib-still {name}"><style>{_HIDE_DEAD_WIDGET}</style>'
        f'<img src="data:image/png;base64,{data["image/png"]}"'
        f' alt="{escape(metadata["mutlib"]["alt"])}" width="{metadata["image/png"]["width"]}">'
        "<p><small>Run the notebook to get the controls.</small></p></div>"
    )
    display(still, metadata=metadata, raw=True)
    cover = ipywidgets.HTML(f"<style>.{name} {{ display: none; }}</style>")
    cover.layout.display = "none"
    live = ipywidgets.VBox([cover, widget])._repr_mimebundle_()
    display({WIDGET_VIEW: live[WIDGET_VIEW]}, metadata=widget_metadata, raw=True)


def without_widgets(outputs: list[Any]) -> list[Any]:
    """Return a cell's outputs as the book stores them: each picture once, and no widget."""
    kept = []
    for output in copy.deepcopy(outputs):
        if "data" in output:
            output["data"].pop(WIDGET_VIEW, None)
            if "curves" in output.get("metadata", {}).get("mutlib", ()):
                output["data"].pop("text/html", None)
            if not output["data"]:
                continue
        kept.append(output)
    return kept
