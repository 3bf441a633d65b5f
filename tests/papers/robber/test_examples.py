import pytest

import mutlib
from mutlib import plots
from mutlib.papers.robber.examples import PAPER, named_series, system


def test_the_papers_values_give_the_slopes_of_its_figure_2():
    assert PAPER.slopes() == pytest.approx((1.1583, 65.7222), abs=5e-5)


def test_a_system_has_a_carrying_capacity_of_one():
    model = system(r2=1, r3=1, a12=15, a21=1, a31=4, alpha=0.5, c=2)
    assert pytest.approx([1, 0, 0]) == model.P1
    assert pytest.approx([6, 2, 0]) == model.P12


def test_species_keep_their_names_when_one_is_left_out():
    _, ax = plots.panels()
    named_series(ax, mutlib.simulate(PAPER.restrict("x1", "x3"), (10, 10), 1))
    assert ax.get_legend_handles_labels()[1] == ["$x_{1}$ plants", "$x_{3}$ robbers"]
