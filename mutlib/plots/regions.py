"""Maps of outcomes."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.ticker import LogLocator

from mutlib.analysis.attractors.parameter_plane import ParameterPlane
from mutlib.plots.style import INK, label, tint

_LINES = ["-", (0, (5, 3)), (0, (1, 2)), (0, (6, 2, 1, 2)), (0, (3, 5))]


def parameter_plane(ax: Axes, plane: ParameterPlane) -> None:
    """Draw a plane's regions, curves and points, with entries for the legend."""
    (x, across), (y, up) = plane.axes.items()
    scales = ["log" if log else "linear" for log in plane.log]
    ax.set(xscale=scales[0], yscale=scales[1], xlabel=label(x), ylabel=label(y))
    for axis, values, log in zip((ax.xaxis, ax.yaxis), (across, up), plane.log, strict=True):
        if log and values.max() < 100 * values.min():  # labels like 3×10⁻¹ would run together
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
    tints = [tint(colour, 0.45) for colour in plane.colours.values()]
    shading = {"cmap": ListedColormap(tints), "vmin": -0.5, "vmax": len(tints) - 0.5}
    ax.pcolormesh(across, up, plane.numbers, rasterized=True, **shading)  # type: ignore[arg-type]
    for name, colour in zip(plane.colours, tints, strict=True):
        ax.plot([], [], "s", color=colour, markersize=9, label=label(name))
    for (name, curve), style in zip(plane.curves.items(), cycle(_LINES)):
        ax.plot(*np.transpose(curve), color=INK, linestyle=style, linewidth=1.2, label=label(name))
    for name, point in plane.points.items():
        ax.plot(*point, "D", color=INK, markersize=3.5)
        ax.annotate(label(name), point, (6, 0), textcoords="offset points", va="center")
    ax.set(xlim=across[[0, -1]], ylim=up[[0, -1]])
