"""The book's one palette and type style."""

import re
from typing import Any

from cycler import cycler
from matplotlib.colors import to_hex, to_rgb

# The Okabe–Ito colours, which stay apart under the common kinds of colour blindness.
GREEN, BLUE, RED, PURPLE = "#009E73", "#0072B2", "#D55E00", "#CC79A7"
ORANGE, SKY, YELLOW = "#E69F00", "#56B4E9", "#F0E442"
INK, GREY = "#1A1A1A", "#A6A6A6"

_SPECIES = (GREEN, BLUE, RED, PURPLE, ORANGE, SKY)

#: Matplotlib settings. `mutlib.show` applies them; elsewhere use ``matplotlib.rc_context``.
STYLE: dict[Any, Any] = {
    "axes.edgecolor": "#444444",
    "axes.labelsize": 10.5,
    "axes.linewidth": 0.8,
    "axes.prop_cycle": cycler(color=_SPECIES),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "figure.facecolor": "white",
    "font.family": "DejaVu Sans",
    "font.size": 9.5,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.7,
    "mathtext.fontset": "dejavusans",
    "pdf.fonttype": 42,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
}


def species_colour(name: str, position: int = 0) -> str:
    """Return a species' colour: by the number in its name, else by its position in the model."""
    numbered = re.fullmatch(r"[A-Za-z]([1-9]\d*)", name)
    return _SPECIES[(int(numbered[1]) - 1 if numbered else position) % len(_SPECIES)]


def label(name: str) -> str:
    """Return a name as a plot label: N2 gets a subscript, and other text stays as it is."""
    if symbol := re.fullmatch(r"([A-Za-z])([0-9]*)", name):
        return f"${symbol[1]}_{{{symbol[2]}}}$" if symbol[2] else f"${name}$"
    if greek := re.fullmatch(r"(alpha|beta|gamma|delta|lambda|mu)([0-9]*)", name):
        return rf"$\{greek[1]}_{{{greek[2]}}}$" if greek[2] else rf"$\{name}$"
    return name.replace("$", r"\$")


def tint(colour: str, strength: float = 0.25) -> str:
    """Return a colour thinned with white, for filling a region behind curves and text."""
    red, green, blue = (1 - strength * (1 - channel) for channel in to_rgb(colour))
    return to_hex((red, green, blue))
