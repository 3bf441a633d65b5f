"""How the outputs of notebooks become parts of a page."""

import base64
import hashlib
from html import escape
from typing import Any

from docutils import nodes
from myst_nb.core.render import MimeData, NbElementRenderer

from mutlib.plots.export import SCREEN_DPI, as_png
from mutlib.plots.mobile_layout import restacked
from mutlib.publishing.extension.pictures import download_links, publish
from mutlib.widgets.bundle import opening_tag

#: On a phone a panel gets at least this many pixels per inch, or else it scrolls in its frame.
_LEGIBLE = 80


def _raw(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


class BookRenderer(NbElementRenderer):
    """Gives pictures their alternative text and a form for phones, and explorers their data."""

    def render_image(self, data: MimeData) -> list[Any]:
        note = data.output_metadata.get("mutlib", {})
        if note.get("pieces") and self.renderer.sphinx_env.app.builder.name == "html":
            images = [_raw(self._with_narrow_form(data, note))]
        else:
            images = super().render_image(data)
            if note.get("alt"):
                images[0]["alt"] = note["alt"]
        if name := note.get("figure"):
            images.insert(0, _raw(f'<span id="{escape(name.replace("_", "-"))}"></span>'))
            images.append(_raw(download_links(self.renderer.sphinx_env, name)))
        if config := note.get("explorer"):
            return [_raw(opening_tag(config)), *images, _raw("</div>")]
        return images

    def _with_narrow_form(self, data: MimeData, note: dict[str, Any]) -> str:
        png, env = base64.b64decode(data.content), self.renderer.sphinx_env
        name = hashlib.sha256(png).hexdigest()[:16]
        stack = restacked(png, [list(map(float, piece.split())) for piece in note["pieces"]])
        wide, narrow = publish(env, name, png), publish(env, f"{name}-narrow", as_png(stack))
        width = int(data.output_metadata["image/png"]["width"])
        return (
            f'<a class="mutlib-panelled" href="{wide}"><picture>'
            f'<source media="screen and (max-width: 560px)" srcset="{narrow}">'
            f'<img src="{wide}" alt="{escape(note["alt"])}" style="width: {width}px; '
            f'--legible: {stack.width * _LEGIBLE // SCREEN_DPI}px"></picture></a>'
        )
