"""A figure that is a function of its parameters: live in Jupyter, a picture everywhere else."""

import base64
import inspect
import os
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets
import matplotlib
from matplotlib.figure import Figure

from mutlib import validation
from mutlib.errors import InputError, explained
from mutlib.files import FIGURE_FOLDER_VARIABLE
from mutlib.plots.export import picture, write_figure
from mutlib.plots.fingerprint import fingerprint
from mutlib.plots.mobile_layout import pieces
from mutlib.plots.style import STYLE
from mutlib.widgets.controls import control
from mutlib.widgets.display import display_with_still

_PIXELS_PER_INCH = 100


def starting_values(draw: Callable[..., Figure], values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments with which a figure is first drawn: `values`, or else its defaults."""
    arguments = inspect.signature(draw).parameters.values()
    return {a.name: a.default for a in arguments if a.default is not a.empty} | dict(values)


class LiveFigure:
    """The result of `show`.

    Attributes
    ----------
    figure : matplotlib.figure.Figure
        The figure at its published values.
    controls : dict
        The ipywidgets control of each argument that has one.
    widget : ipywidgets.VBox
        The picture above its controls.
    """

    def __init__(
        self,
        draw: Callable[..., Figure],
        name: str | None,
        alt: str,
        controls: Mapping[str, Any],
        values: Mapping[str, Any] | None = None,
    ) -> None:
        self._draw, self.name, self.alt = draw, name, alt
        self._values = dict(values or {})
        self._defaults = starting_values(draw, self._values)
        for key in controls:
            if key not in self._defaults:
                raise validation.unknown("value of the figure", key, self._defaults)
        self.controls = {key: control(key, self._defaults[key], controls[key]) for key in controls}

        self.figure, self._still = self._render({})
        self._curves = fingerprint(self.figure)
        self._width = round(self.figure.get_figwidth() * _PIXELS_PER_INCH)
        with matplotlib.rc_context(STYLE):
            self._pieces = pieces(self.figure)
            if name and (folder := os.environ.get(FIGURE_FOLDER_VARIABLE)):
                write_figure(self.figure, Path(folder), name)

        # One Image whose bytes are swapped: clearing an Output would flicker and move the page.
        self.image = ipywidgets.Image(
            value=self._still, layout={"width": f"{self._width}px", "max_width": "100%"}
        )
        self.message = ipywidgets.HTML()
        self.reset = ipywidgets.Button(
            description="Reset to the published values" if name else "Reset",
            layout={"width": "max-content"},
        )
        self.reset.on_click(self._on_reset)
        self._resetting = False
        for widget in self.controls.values():
            widget.observe(self._on_change, "value")
        row = ipywidgets.Box(list(self.controls.values()), layout={"flex_flow": "row wrap"})
        self.widget = ipywidgets.VBox([self.image, self.message, row, self.reset])

    def _render(self, values: dict[str, Any]) -> tuple[Figure, bytes]:
        with matplotlib.rc_context(STYLE):
            figure = self._draw(**self._values | values)
            if not isinstance(figure, Figure):
                raise InputError(f"draw must return a Matplotlib figure; got {figure!r}")
            return figure, picture(figure)

    def _on_change(self, _: Any) -> None:
        if self._resetting:
            return
        try:
            self.image.value = self._render({k: w.value for k, w in self.controls.items()})[1]
            self.message.value = ""
        except (
            Exception
        ) as error:  # Jupyter would hide it in a log, and the control would seem dead
            self.message.value = f"<b>Not redrawn:</b> {escape(explained(error))}"

    def _on_reset(self, _: Any) -> None:
        self._resetting = True
        for key, widget in self.controls.items():
            widget.value = self._defaults[key]
        self._resetting = False
        self.image.value, self.message.value = self._still, ""

    def __repr__(self) -> str:
        return f"<Figure: {self.alt}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = self.widget._repr_mimebundle_() if self.controls else {}
        data |= {"text/plain": repr(self), "image/png": base64.b64encode(self._still).decode()}
        about = {"figure": self.name, "alt": self.alt, "curves": self._curves}
        # One line each keeps a stored notebook short.
        about["pieces"] = [" ".join(map(str, piece)) for piece in self._pieces]
        return data, {"image/png": {"width": self._width}, "mutlib": about}

    def _ipython_display_(self) -> None:
        display_with_still(self.widget if self.controls else None, *self._repr_mimebundle_())


def show(
    draw: Callable[..., Figure],
    name: str | None = None,
    *,
    alt: str,
    values: Mapping[str, Any] | None = None,
    controls: Mapping[str, Any] | None = None,
) -> LiveFigure:
    """Show a figure with controls in Jupyter, and as a picture on the static site.

    Parameters
    ----------
    draw : callable
        Returns a Matplotlib figure.
    name : str, optional
        For a figure of a text, such as ``"guild_fig1"``; `mutlib reproduce` writes it to files.
    alt : str
        What the picture shows, for a reader who cannot see it.
    values : dict, optional
        The published values: arguments for `draw`, beyond its own defaults.
    controls : dict, optional
        For arguments of `draw`: ``(low, high)``, ``(low, high, "log")``, or a list of choices.
    """
    return LiveFigure(draw, name, alt, controls or {}, values)
