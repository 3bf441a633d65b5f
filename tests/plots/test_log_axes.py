import numpy as np
import pytest
from matplotlib.quiver import Quiver

import mutlib

MODEL = mutlib.from_equations("x' = x(-1 + 4y/(1+y) - 0.005x); y' = y(-1 + 4x/(1+x) - 0.005y)")
WIDE = [(0.01, 2000)] * 2


def crossing(x, y):
    """Where a nullcline first meets the diagonal, and so its mirror image."""
    near = x < 10
    order = np.argsort((x - y)[near])
    return np.interp(0, (x - y)[near][order], x[near][order])


def test_nullclines_are_resolved_at_both_ends_of_a_wide_box():
    for pieces in mutlib.nullclines(MODEL, WIDE):
        assert crossing(*np.vstack(pieces).T) == pytest.approx(0.334076, rel=1e-3)


@pytest.mark.parametrize(("bounds", "first"), [(WIDE, True), (WIDE, False), (None, False)])
def test_a_portrait_follows_logarithmic_axes(bounds, first):
    figure, ax = mutlib.plots.panels()
    logarithmic = {"xscale": "log", "yscale": "log", "xlim": WIDE[0], "ylim": WIDE[1]}
    ax.set(**logarithmic if first else {})
    mutlib.plots.phase_plane(ax, mutlib.portrait(MODEL, bounds))
    ax.set(**logarithmic)
    figure.draw_without_rendering()

    assert crossing(*ax.lines[0].get_data()) == pytest.approx(0.334076, rel=1e-3)
    (arrows,) = (layer for layer in ax.collections if isinstance(layer, Quiver))
    points = arrows.get_offsets().T
    across = np.log(np.unique(points[0]) / 0.01) / np.log(2000 / 0.01)
    assert across == pytest.approx((np.arange(15) + 0.5) / 15)
    drawn, rates = np.log1p([arrows.U, arrows.V] / points), MODEL.rates(points)
    assert drawn / np.hypot(*drawn) == pytest.approx(rates / np.hypot(*rates))
