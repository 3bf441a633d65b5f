"""Figures as files, and as small pictures for notebooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from mutlib.errors import InputError
from mutlib.files import FIGURE_FORMATS, as_path, check_target, write_whole
from mutlib.plots.data import as_csv

SCREEN_DPI = 160
PRINT_DPI = 300

# With no date inside, the same figure gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}
_SETTINGS: dict[Any, Any] = {
    "pdf.fonttype": 42,  # TrueType; many journals refuse the default, Type 3
    "svg.hashsalt": "mutlib",  # or the ids inside an SVG would be random
    # Or a figure that is given no layout engine would take one from the user's matplotlibrc.
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}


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
    """Write a figure in each of the `FIGURE_FORMATS`.

    It keeps the layout that it was last drawn with, as by `picture`.
    """
    engine, contents = figure.get_layout_engine(), {}
    try:
        with matplotlib.rc_context(_SETTINGS):
            # With any engine, even the idle one called "none", `savefig` draws everything twice.
            figure.set_layout_engine(None)
            for suffix, metadata in _METADATA.items():
                file = io.BytesIO()
                figure.savefig(file, format=suffix, dpi=PRINT_DPI, metadata=metadata)
                contents[folder / f"{name}.{suffix}"] = file.getvalue()
    finally:
        figure.set_layout_engine(engine)
    write_whole(contents | {folder / f"{name}.csv": as_csv(figure)})


def save_figure(figure: Figure, name: str | Path, *, overwrite: bool = False) -> list[Path]:
    """Write a figure as PNG at 300 dpi, PDF and SVG, and its points as CSV. Return the paths.

    Parameters
    ----------
    name : str or Path
        The files' path without a suffix, such as ``"talk/phase_plane"``. Its folder must exist.
    overwrite : bool
        Whether files of those names may be replaced.
    """
    if not isinstance(figure, Figure):
        raise InputError(f"figure must be a Matplotlib figure; got {figure!r}")
    stem = as_path("name", name)
    if not stem.name or stem.suffix[1:].lower() in FIGURE_FORMATS:
        raise InputError(f"name must be a file's name without a suffix; got {str(name)!r}")
    paths = [stem.with_name(f"{stem.name}.{suffix}") for suffix in FIGURE_FORMATS]
    for path in paths:
        check_target(path, overwrite=overwrite)
    with on_screen(figure) as canvas:
        canvas.draw()  # which lays it out
    write_figure(figure, stem.parent, stem.name)
    return paths
