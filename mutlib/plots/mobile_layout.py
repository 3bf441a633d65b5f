"""A figure's picture cut into its panels and legend entries, and restacked for a narrow screen."""

import io
from typing import Any

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from mutlib.plots.export import on_screen

#: Left, top, right and bottom, as shares of the picture.
Piece = list[float]

_GAP = 0.02  # between pieces, as a share of the picture's width


def pieces(figure: Figure) -> list[Piece]:
    """Return the parts of a figure's last `picture` in reading order; none for a single panel."""
    if len(figure.axes) < 2:
        return []
    with on_screen(figure):  # a legend remembers where its entries were drawn, in pixels
        return _pieces(figure)


def _pieces(figure: Figure) -> list[Piece]:
    panels: list[Bbox] = []
    for ax in figure.axes:
        if (box := ax.get_tightbbox()) is None:
            continue
        is_bar = ax.get_label() == "<colorbar>"
        owners = [k for k, other in enumerate(panels) if _belongs(box, other, is_bar)]
        if owners:
            panels[owners[-1]] = Bbox.union([panels[owners[-1]], box])
        else:
            panels.append(box)
    if len(panels) < 2:
        return []
    words: list[Any] = [text for text in figure.texts if text.get_text()]
    # Each entry of a legend is a box that packs a handle and a text.
    for legend in figure.legends:
        words += legend.findobj(
            lambda part: (
                [type(child).__name__ for child in part.get_children()]
                == ["DrawingArea", "TextArea"]
            )
        )
    boxes = (*panels, *(part.get_window_extent() for part in words))
    shares = (box.padded(2).transformed(figure.transFigure.inverted()) for box in boxes)
    return [[round(min(max(float(v), 0), 1), 3) for v in _edges(box)] for box in shares]


def _edges(box: Bbox) -> tuple[float, ...]:
    return box.x0, 1 - box.y1, box.x1, 1 - box.y0


def _belongs(box: Bbox, panel: Bbox, is_bar: bool) -> bool:
    """Return whether Axes are a twin, an inset or the colour bar of a panel."""
    if is_bar:
        return abs(box.x0 - panel.x1) < box.width and panel.y0 < box.y0 + box.height / 2 < panel.y1
    shared = Bbox.intersection(box, panel)
    return shared is not None and shared.width * shared.height > 0.3 * box.width * box.height


def restacked(png: bytes, parts: list[Piece]) -> Image.Image:
    """Return the parts of a picture in rows, no wider than half of it or than the widest part."""
    whole = Image.open(io.BytesIO(png))
    w, h = whole.size
    crops = [whole.crop((x0 * w, y0 * h, x1 * w, y1 * h)) for x0, y0, x1, y1 in parts]
    width, gap = max(int(0.45 * whole.width), *(c.width for c in crops)), int(_GAP * whole.width)
    rows: list[list[Image.Image]] = []
    for crop in crops:
        is_full = not rows or sum(c.width + gap for c in rows[-1]) + crop.width > width
        if is_full or crop.height < rows[-1][0].height / 3:  # a legend starts below the panels
            rows.append([])
        rows[-1].append(crop)
    heights = [max(crop.height for crop in row) for row in rows]
    heights = [height + min(gap, height // 5) for height in heights]
    # Its corner, enlarged, is a blank sheet with the same palette.
    stack, top = whole.crop((0, 0, 1, 1)).resize((width, sum(heights))), 0
    for row, height in zip(rows, heights, strict=True):
        left = (width + gap - sum(crop.width + gap for crop in row)) // 2
        for crop in row:
            stack.paste(crop, (left, top))
            left += crop.width + gap
        top += height
    return stack
