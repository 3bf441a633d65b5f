"""Restacking a figure for a phone loses none of it."""

import io

import numpy as np
from PIL import Image

from mutlib import plots
from mutlib.plots.export import picture
from mutlib.plots.mobile_layout import pieces, restacked


def ink(image):
    return (np.asarray(image.convert("L")) < 200).sum()


def test_panels_keep_their_twins_and_bars_and_the_legend_wraps():
    figure, axes = plots.panels(["a", "b", "c"], xlabel="time")
    for k in range(4):
        axes[0].plot([0, k], label=f"a rather long name {k}")
    axes[1].twinx().plot([1, 0])
    figure.colorbar(axes[2].pcolormesh(np.eye(3)))
    png = picture(plots.legend(figure))
    parts, whole = pieces(figure), Image.open(io.BytesIO(png))
    assert len(parts) == 3 + 4
    stack = restacked(png, parts)
    assert stack.width < whole.width / 2
    assert abs(ink(stack) / ink(whole) - 1) < 0.002


def test_a_single_panel_stays_whole():
    figure, ax = plots.panels("")
    figure.colorbar(ax.pcolormesh(np.eye(3)))
    picture(figure)
    assert pieces(figure) == []
