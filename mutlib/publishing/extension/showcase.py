"""Directives that put the notebooks' pictures and explorers on a prose page."""

import base64
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from mutlib.claims import PAPERS
from mutlib.publishing.extension.pictures import publish
from mutlib.publishing.extension.summaries import Summary, stored_notebooks
from mutlib.widgets.bundle import opening_tag


class _Showcase(Summary):
    def pictures(self, notebook: str) -> Iterator[tuple[dict[str, Any], str]]:
        """Yield the note and the PNG, in base64, of each picture in a notebook."""
        for cell in stored_notebooks(Path(self.env.srcdir))[notebook].cells:
            for output in cell.get("outputs", ()):
                if "image/png" in output.get("data", ()) and "mutlib" in output.metadata:
                    yield output.metadata["mutlib"], output.data["image/png"]

    def image(self, name: str, png: str, alt: str) -> str:
        """Write a picture into the site, and return its tag."""
        return f'<img src="{publish(self.env, name, base64.b64decode(png))}" alt="{escape(alt)}">'


class FirstExplorer(_Showcase):
    """``{explorer} paper/page``: the first explorer of a notebook."""

    required_arguments = 1

    def html(self) -> str:
        for note, png in self.pictures(self.arguments[0]):
            if "explorer" in note:
                still = self.image(self.arguments[0].replace("/", "_"), png, note["alt"])
                return f"{opening_tag(note['explorer'])}{still}</div>"
        raise self.error(f"{self.arguments[0]} has no explorer")


class Gallery(_Showcase):
    """``{gallery}``: every figure of the texts, linked to its place in its chapter."""

    def html(self) -> str:
        tiles = [
            self.link(
                f"notebooks/{paper}/index",
                name.replace("_", "-"),
                f"{self.image(name, png, note['alt'])}{title}, Fig&nbsp;{name.split('fig')[-1]}",
            )
            for paper, title in PAPERS.items()
            for note, png in self.pictures(f"{paper}/index")
            if (name := note.get("figure"))
        ]
        return f'<div class="mutlib-gallery">{"".join(tiles)}</div>'


DIRECTIVES = {"explorer": FirstExplorer, "gallery": Gallery}
