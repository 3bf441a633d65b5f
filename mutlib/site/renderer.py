"""How the outputs of notebooks become parts of a page."""

from typing import Any

from myst_nb.core.render import MimeData, NbElementRenderer


class BookRenderer(NbElementRenderer):
    """Gives each figure the alternative text that `mutlib.show` stored with it."""

    def render_image(self, data: MimeData) -> list[Any]:
        images = super().render_image(data)
        if alt := data.output_metadata.get("mutlib", {}).get("alt"):
            images[0]["alt"] = alt
        return images
