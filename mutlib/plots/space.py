"""Portraits of three species."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from mutlib.plots.style import ORANGE, label


def frame_3d(
    ax: Any,
    species: Sequence[str],
    bounds: ArrayLike,
    *,
    elevation: float = 22,
    azimuth: float = -55,
) -> None:
    """Set up a 3-D Axes: labels, limits, view, and a quiet background."""
    ax.view_init(elevation, azimuth)
    ax.set_box_aspect((1, 1, 0.85), zoom=0.98)
    ax.computed_zorder = False  # curves stay visible through a translucent surface
    for letter, name, limits in zip("xyz", species, np.asarray(bounds), strict=True):
        ax.set(**{f"{letter}label": label(name), f"{letter}lim": limits})
        axis = getattr(ax, f"{letter}axis")
        axis.set_major_locator(
            MaxNLocator(4, steps=[1, 2, 5, 10], prune="upper" if letter == "x" else None)
        )
        axis.set_rotate_label(False)
        axis.pane.set(facecolor="#F7F7F7", edgecolor="#C8C8C8", alpha=1)
        axis.set_tick_params(pad=0)
    ax.grid(False)


def surface(ax: Any, curves: ArrayLike, *, colour: str = ORANGE, name: str = "") -> None:
    """Draw the translucent surface that curves sweep out; `curves` has shape (m, k, 3)."""
    sheet = np.moveaxis(np.asarray(curves, dtype=float), -1, 0)
    ax.plot_surface(*sheet, color=colour, alpha=0.3, linewidth=0, shade=False, label=name, zorder=1)
    ax.plot_wireframe(*sheet, color=colour, linewidth=0.5, alpha=0.7, cstride=4, zorder=1)
