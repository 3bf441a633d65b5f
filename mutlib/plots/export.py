"""Figures as files, and as small pictures for notebooks."""

import io
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

#: The folder to which named figures are written. `mutlib reproduce` sets it for its kernels.
FIGURE_FOLDER_VARIABLE = "MUTLIB_FIGURE_DIR"
SCREEN_DPI = 160


def picture(figure: Figure) -> bytes:
    """Return a PNG for the screen. A palette of 256 colours keeps stored notebooks small."""
    raw, small = io.BytesIO(), io.BytesIO()
    figure.savefig(raw, format="png", dpi=SCREEN_DPI, pil_kwargs={"compress_level": 0})
    colours = Image.open(raw).convert("RGB")
    colours.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(small, "png")
    return small.getvalue()


def write_figure(figure: Figure, folder: Path, name: str) -> None:
    """Write a figure for print, as PNG and as PDF, with no date inside."""
    figure.savefig(folder / f"{name}.png", dpi=220)
    figure.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
