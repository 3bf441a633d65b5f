import csv

import numpy as np

from mutlib import plots
from mutlib.plots.data import as_csv


def rows(figure):
    header, *body = csv.reader(as_csv(figure).decode().splitlines())
    assert header == ["panel", "series", "curve", "x", "y", "z"]
    return [" ".join(row).strip() for row in body]


def test_separate_lines_are_numbered_in_the_order_of_drawing():
    figure, (first, second) = plots.panels(["one", "two"], yscale="log")
    first.plot([0, 1, np.nan, 2], [1, 10, 5, 100], label="broken, in two")
    first.plot([9], [9], gid="decoration")
    first.scatter([3], [4])
    second.plot([5], [6], label="=1+1")
    second.inset_axes([0, 0, 0.5, 0.5]).plot([7], [8], label="small")
    assert rows(figure) == [
        "a broken, in two 1 0 1",
        "a broken, in two 1 1 10",
        "a broken, in two 2 2 100",
        "a  3 3 4",
        "b '=1+1 4 5 6",
        "b inset small 5 7 8",
    ]


def test_lines_and_regions_that_span_a_panel_are_in_the_units_of_its_axes():
    figure, ax = plots.panels(xlim=(0, 4), ylim=(10, 30))
    ax.axvline(1, label="border")
    ax.axvspan(2, 3, label="band")
    ax.fill_between([0, 1], 10, [15, 20], label="below")
    found = rows(figure)
    assert found[:2] == ["1 border 1 1 10", "1 border 1 1 30"]
    assert {"1 band 2 2 10", "1 band 2 3 30", "1 below 3 0 15", "1 below 3 1 20"} <= set(found)


def test_lines_and_surfaces_in_space_have_a_third_coordinate():
    figure, ax = plots.panels(projection="3d")
    ax.plot([1], [2], [3], label="point")
    plots.surface(ax, [[(0, 0, 1), (1, 0, 2)], [(0, 1, 3), (1, 1, 4)]], name="sheet")
    assert rows(figure) == [
        "1 point 1 1 2 3",
        "1 sheet 2 0 0 1",
        "1 sheet 2 1 0 2",
        "1 sheet 3 0 1 3",
        "1 sheet 3 1 1 4",
    ]
