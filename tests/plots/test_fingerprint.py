import numpy as np
import pytest

from mutlib import plots
from mutlib.plots.export import picture
from mutlib.plots.fingerprint import differences, fingerprint

MARKS = {
    "curve": lambda ax, x, k: ax.plot(x, x**k),
    "points": lambda ax, x, k: ax.scatter(x, x**k),
    "region": lambda ax, x, k: ax.fill_between(x, x**k),
    "patch": lambda ax, x, k: ax.fill(x, x**k),
    "map": lambda ax, x, k: ax.pcolormesh(x, x, np.outer(x, x**k)),
    "arrows": lambda ax, x, k: ax.quiver(x, x, x, x**k),
}


def marks(kind, power, samples=200, **axes):
    figure, ax = plots.panels(height=2, width=2, **axes)
    MARKS[kind](ax, np.linspace(0, 1, samples), power)
    ax.set(xlim=(0, 1), ylim=(0, 1))
    picture(figure)
    return fingerprint(figure)


@pytest.mark.parametrize("kind", MARKS)
def test_a_changed_shape_is_seen_and_noise_is_not(kind):
    stored = marks(kind, 2)
    assert not differences(stored, marks(kind, 2 + 1e-9))
    assert kind in differences(stored, marks(kind, 2.2))[0]


def test_a_curve_in_space_is_seen():
    assert differences(marks("curve", 2, projection="3d"), marks("curve", 2.2, projection="3d"))


def test_other_steps_along_the_same_curve_are_no_change():
    assert not differences(marks("curve", 2), marks("curve", 2, samples=137))


def test_a_missing_curve_is_seen():
    assert differences(marks("curve", 2), marks("curve", 2)[:-1])


@pytest.mark.parametrize(
    "corners",
    [
        [(0, 0), (0.1, 0.2), (1, 0.2)],  # a solver crosses a flat tail in one step, or in many
        [(0, 0), (0.5, 0.2), (0.9, 40)],  # its last step leaves the panel
        [(-3, -1), (4, 2)],  # both ends lie outside
    ],
)
def test_a_straight_stretch_is_the_same_in_one_step_or_in_many(corners):
    def drawn(x, y):
        figure, ax = plots.panels(height=2, width=2, xlim=(0, 1), ylim=(0, 1))
        ax.plot(x, y)
        picture(figure)
        return fingerprint(figure)

    x, y = np.transpose(corners)
    fine = np.union1d(x, np.linspace(x[0], x[-1], 5000))
    assert not differences(drawn(x, y), drawn(fine, np.interp(fine, x, y)))
