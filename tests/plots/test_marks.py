"""What a reader sees of equilibria, of lines behind a surface, and of a diagram's axes."""

import numpy as np
import pytest

import mutlib
from mutlib import plots
from mutlib.papers.competition import Competition
from mutlib.plots.export import on_screen


def pixels(figure):
    with on_screen(figure) as canvas:
        canvas.draw()
    return np.asarray(canvas.buffer_rgba())[..., :3].astype(int)


def test_a_saddle_a_source_and_a_sink_look_different():
    pictures = {}
    for point in mutlib.equilibria(Competition(0.5, 0.5, 1)):
        x, y = point.x
        figure, ax = plots.panels(height=1, width=1, xlim=(x - 1, x + 1), ylim=(y - 1, y + 1))
        ax.set_axis_off()
        plots.mark_equilibria(ax, [point])
        assert ax.lines[0].get_label() == point.stability
        pictures[point.stability] = (pixels(figure).sum(axis=2) < 300).sum()
    assert pictures["unstable"] < pictures["saddle"] < pictures["stable"]


@pytest.mark.parametrize("elevation", [60, -60])
@pytest.mark.parametrize("height", [0.4, 0.6])
def test_a_surface_veils_a_line_only_from_the_other_side(height, elevation):
    figure, ax = plots.panels(height=2, width=2, projection="3d")
    plots.frame_3d(ax, "xyz", [(0, 1)] * 3, elevation=elevation)
    plots.surface(ax, [[(0, 0, 0.5), (1, 0, 0.5)], [(0, 1, 0.5), (1, 1, 0.5)]])
    ax.plot([0.4, 0.6], [0.4, 0.6], [height] * 2, color="#0000ff", lw=3)
    is_clear = (pixels(figure) == (0, 0, 255)).all(axis=2).any()
    assert is_clear == ((height > 0.5) == (elevation > 0))


def test_an_orbit_in_space_has_an_arrowhead_that_points_along_it():
    model = mutlib.from_equations("x' = x(1 - x); y' = y(1 - y); z' = z(1 - z)")
    figure, ax = plots.panels(height=2, width=2, projection="3d")
    plots.frame_3d(ax, "xyz", [(0, 1)] * 3)
    plots.orbit_path(ax, mutlib.simulate(model, [0.1, 0.2, 0.3], 10))
    (arrow,) = ax.artists
    tail, head = arrow.ends
    assert (head > tail).all()
    with_arrow = pixels(figure)
    arrow.remove()
    assert (pixels(figure) != with_arrow).any()


def test_a_bifurcation_diagram_labels_the_axes_that_have_no_label():
    found = mutlib.bifurcations(Competition(2, 2, 1), "gamma", (0.2, 3))
    _, (plain, labelled) = plots.panels(["", ""])
    labelled.set(xlabel="climate", ylabel="voles")
    for ax in plain, labelled:
        plots.bifurcation_diagram(ax, found, "y")
    with pytest.raises(mutlib.InputError, match="from 0 to 1"):
        plots.bifurcation_diagram(plain, found, 2)
    assert (plain.get_xlabel(), plain.get_ylabel()) == (r"$\gamma$", "$y$")
    assert (labelled.get_xlabel(), labelled.get_ylabel()) == ("climate", "voles")
