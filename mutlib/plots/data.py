"""The points that a figure draws, as a table."""

import csv
import io
from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon, Rectangle
from matplotlib.quiver import Quiver

from mutlib.plots.parts import DECORATION, legend_label, letter_of, panels_of
from mutlib.plots.space import Surface
from mutlib.tables import spreadsheet_text
from mutlib.validation import Array

COLUMNS = ("panel", "series", "curve", "x", "y", "z")


def as_csv(figure: Figure) -> bytes:
    """Return a row for each point of each line, marker, shaded region and surface, in UTF-8.

    A region is given by its outline. The arrows of a field and the cells of a map are left out.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    numbers = count(1)
    for number, inset, ax in panels_of(figure):
        panel = f"{letter_of(figure.axes[number - 1]) or number}{inset}"
        for artist in ax.get_children():
            if artist is ax.patch or artist.get_gid() == DECORATION or not artist.get_visible():
                continue
            label = artist.name if isinstance(artist, Surface) else legend_label(artist)
            for curve in _curves(artist, ax):
                start = [panel, spreadsheet_text(label.replace("\n", " ")), next(numbers)]
                no_z = [""] * (3 - curve.shape[1])
                writer.writerows([*start, *(f"{v:.12g}" for v in point), *no_z] for point in curve)
    return text.getvalue().encode()


def _curves(artist: Any, ax: Any) -> Iterator[Array]:
    """Yield the separate lines of a mark, in the units of its axes."""

    def in_data(points: Any, system: Any = None) -> Array:
        to_data = (system or artist.get_transform()) - ax.transData
        return to_data.transform(np.asarray(points, dtype=float))

    if isinstance(artist, Surface):
        yield from artist.curves
    elif hasattr(artist, "get_data_3d"):
        yield from _unbroken(np.array(artist.get_data_3d(), dtype=float).T)
    elif hasattr(ax, "get_zlim") or isinstance(artist, Quiver):
        return  # in space, other marks keep only their projection on the page
    elif isinstance(artist, Line2D):
        yield from _unbroken(in_data(artist.get_xydata()))
    elif isinstance(artist, Polygon | Rectangle):
        yield from _unbroken(in_data(artist.get_path().vertices))
    elif isinstance(artist, PathCollection):
        yield from _unbroken(in_data(artist.get_offsets(), artist.get_offset_transform()))
    elif isinstance(artist, PolyCollection | LineCollection):
        for path in artist.get_paths():
            yield from _unbroken(in_data(path.vertices))


def _unbroken(points: Array) -> Iterator[Array]:
    """Split a line at the gaps that its undefined points leave."""
    is_drawn = np.asarray(np.isfinite(points).all(axis=1))
    for run in np.split(np.arange(len(points)), np.flatnonzero(~is_drawn)):
        if len(drawn := run[is_drawn[run]]):
            yield points[drawn]
