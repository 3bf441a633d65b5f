"""How the outputs of notebooks become parts of a page."""

from typing import Any

from docutils import nodes
from myst_nb.core.render import MimeData, NbElementRenderer

from mutlib.widgets.bundle import opening_tag


class BookRenderer(NbElementRenderer):
    """Gives each picture its alternative text, and an explorer's still the data to come alive."""

    def render_image(self, data: MimeData) -> list[Any]:
        images = super().render_image(data)
        if alt := data.output_metadata.get("mutlib", {}).get("alt"):
            images[0]["alt"] = alt
        if name := data.output_metadata.get("mutlib", {}).get("figure"):
            images.insert(
                0, nodes.raw("", f'<span id="{name.replace("_", "-")}"></span>', format="html")
            )
        if config := data.output_metadata.get("mutlib", {}).get("explorer"):
            opening, closing = (
                nodes.raw("", tag, format="html") for tag in (opening_tag(config), "</div>")
            )
            return [opening, *images, closing]
        return images
