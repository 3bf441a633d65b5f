"""Maps stay legible in a small panel."""

from itertools import pairwise

import numpy as np
import pytest

import mutlib
from mutlib import plots
from mutlib.widgets.still import draw_still


def plane(low, high, names="ab"):
    axes = {"alpha": np.geomspace(low, high, len(names) + 1), "beta": [1, 2]}
    regions = [[names[0], *names]] * 2
    return mutlib.ParameterPlane(axes, regions, dict.fromkeys(names, plots.BLUE))


@pytest.mark.parametrize("limits", [(0.1, 1), (0.2, 0.9), (3, 4.5), (0.02, 1.9), (0.01, 100)])
def test_the_labels_of_a_logarithmic_axis_keep_apart(limits):
    figure, axes = plots.panels(["", ""])
    plots.parameter_plane(axes[0], plane(*limits))
    figure.draw_without_rendering()
    labels = [
        text
        for text in axes[0].get_xticklabels(which="both")
        if text.get_text() and limits[0] <= text.get_position()[0] <= limits[1]
    ]
    boxes = sorted((text.get_window_extent() for text in labels), key=lambda box: box.x0)
    assert len(boxes) >= 2
    assert all(left.x1 < right.x0 for left, right in pairwise(boxes))


def test_a_long_legend_does_not_squash_the_map_of_a_still():
    model = mutlib.from_equations("x' = x(alpha - beta x)", alpha=1, beta=1)
    shown = mutlib.Preset(model, start=np.ones(1), t_end=1)
    names = [f"{k}: steady, oscillating, or pollinators lost" for k in range(14)]
    figure = draw_still(shown, [plots.GREEN], False, plane(0.1, 10, names))
    figure.draw_without_rendering()
    assert figure.axes[0].bbox.height / figure.dpi > 1.5
