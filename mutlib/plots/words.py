"""What a figure says, for its fingerprint: titles, labels, legends and annotations.

Nothing here is measured in pixels, since those depend on the fonts.
"""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.collections import Collection
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Annotation
from matplotlib.ticker import FixedLocator
from matplotlib.transforms import Transform

from mutlib.plots.parts import legend_label
from mutlib.validation import Array

#: Some words, and the numbers that say where they stand.
Words = tuple[str, Array]

_NO_PLACE = np.zeros(0)


def of_figure(figure: Figure) -> Iterator[Words]:
    """Yield the words that belong to no panel."""
    # The layout moves these three to fit the fonts, so they have no place of their own.
    shared = [figure.get_suptitle(), figure.get_supxlabel(), figure.get_supylabel()]
    yield f"words {_quoted(*shared)}", _NO_PLACE
    for text in figure.texts:
        if text.get_text() not in shared:
            yield f"text {_quoted(text.get_text())}", np.array(text.get_position(), dtype=float)
    for legend in figure.legends:
        yield from _of_legend(legend)


def of_panel(ax: Any, axes: list[Any]) -> Iterator[Words]:
    """Yield the words of one panel, whose two or three `axes` are given."""
    titles = [ax.get_title(loc=side) for side in ("left", "center", "right")]
    yield f"title {_quoted(*filter(None, titles))}", _NO_PLACE
    yield f"labels {_quoted(*(axis.get_label_text() for axis in axes))}", _NO_PLACE
    for axis in axes:
        # Matplotlib chooses other ticks by the room that the fonts leave it.
        if isinstance(axis.get_major_locator(), FixedLocator):
            places = axis.get_majorticklocs()
            names = axis.get_major_formatter().format_ticks(places)
            yield f"ticks {_quoted(*names)}", _along(axis, places)
    for text in ax.texts:
        yield f"text {_quoted(text.get_text())}", _place(text, ax, axes)
    if ax.get_legend():
        yield from _of_legend(ax.get_legend())


def of_mark(artist: Any) -> str:
    """Return a mark's label and its look, which is what ties it to an entry of the legend."""
    label = legend_label(artist)
    return " ".join(filter(None, [label and _quoted(label), _look(artist)]))


def _of_legend(legend: Any) -> Iterator[Words]:
    if title := legend.get_title().get_text():
        yield f"legend {_quoted(title)}", _NO_PLACE
    for text, handle in zip(legend.get_texts(), legend.legend_handles, strict=True):
        yield f"legend {_quoted(text.get_text())} {_look(handle)}", _NO_PLACE


def _quoted(*texts: str) -> str:
    return " ".join(json.dumps(text, ensure_ascii=False) for text in texts)


def _look(artist: Any) -> str:
    if isinstance(artist, Line2D):
        parts = [_colour(artist.get_color()), artist.get_linestyle()]
        marker = artist.get_marker()
        if not isinstance(marker, str) or marker not in ("None", "none", "", " "):
            shape = marker if isinstance(marker, str) else "symbol"
            parts += [shape, artist.get_fillstyle(), _colour(artist.get_markerfacecolor())]
        return " ".join(str(part) for part in parts if part != "None")
    is_mapped = isinstance(artist, Collection) and artist.get_array() is not None
    if isinstance(artist, Patch | Collection) and not is_mapped:
        return _colour(artist.get_facecolor()) or _colour(artist.get_edgecolor())
    return ""


def _colour(colours: Any) -> str:
    """Name the colour of a mark; "" if it has none, or many."""
    distinct = {to_hex(rgba) for rgba in to_rgba_array(colours) if rgba[3]}
    return distinct.pop() if len(distinct) == 1 else ""


def _along(axis: Any, values: Any) -> Array:
    """Return values as fractions of the length of an axis."""
    scale = axis.get_transform()
    low, high = scale.transform(axis.get_view_interval())
    return (scale.transform(np.asarray(values, dtype=float)) - low) / (high - low)


def _place(text: Any, ax: Any, axes: list[Any]) -> Array:
    """Return where a text stands and, for an annotation, what it points at."""

    def placed(point: Any, system: Any) -> Array:
        if system == "data":
            system = ax.transData
        if isinstance(system, Transform):
            return (system - ax.transAxes).transform(np.asarray(point, dtype=float))
        return np.asarray(point, dtype=float)  # such as an offset in points

    if hasattr(text, "get_position_3d"):
        position = zip(axes, text.get_position_3d(), strict=True)
        return np.concatenate([_along(axis, [value]) for axis, value in position])
    if isinstance(text, Annotation):
        return np.append(placed(text.xy, text.xycoords), placed(text.xyann, text.anncoords))
    return placed(text.get_unitless_position(), text.get_transform())
