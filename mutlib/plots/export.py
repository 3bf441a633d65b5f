"""Figures as files, and as small pictures for notebooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

#: The folder to which named figures are written. `mutlib reproduce` sets it for its kernels.
FIGURE_FOLDER_VARIABLE = "MUTLIB_FIGURE_DIR"
SCREEN_DPI = 160


@contextmanager
def on_screen(figure: Figure) -> Iterator[FigureCanvasAgg]:
    """Lend a figure a canvas with the resolution of `picture`.

    An Agg canvas of its own is used as it is: it remembers the formulas that it has typeset.
    """
    own_canvas, own_dpi = figure.canvas, figure.dpi
    try:
        canvas = own_canvas if type(own_canvas) is FigureCanvasAgg else FigureCanvasAgg(figure)
        figure.set_dpi(SCREEN_DPI)
        yield canvas
    finally:
        figure.set_dpi(own_dpi)
        figure.set_canvas(own_canvas)


def picture(figure: Figure) -> bytes:
    """Return a PNG for the screen."""
    with on_screen(figure) as canvas:
        canvas.draw()  # `savefig` would draw everything twice
    colours = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    # A palette of 256 colours keeps stored notebooks small.
    return as_png(colours.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE))


def as_png(image: Image.Image) -> bytes:
    """Return the bytes of an image's PNG file."""
    file = io.BytesIO()
    image.save(file, "png")
    return file.getvalue()


def write_figure(figure: Figure, folder: Path, name: str) -> None:
    """Write a figure for print, as PNG and as PDF, with no date inside.

    It keeps the layout that it was last drawn with, as by `picture`.
    """
    engine = figure.get_layout_engine()
    figure.set_layout_engine("none")  # None would take one from the user's matplotlibrc
    try:
        figure.savefig(folder / f"{name}.png", dpi=220)
        figure.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
    finally:
        figure.set_layout_engine(engine)
