"""Portraits of three species."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d import proj3d
from numpy.typing import ArrayLike, NDArray

from mutlib.plots.style import ORANGE, label, tint
from mutlib.validation import Array

_SURFACE_ORDER = 3  # above lines, which have 2
#: The longest step, as a share of the panel, between the points at which a line is looked at.
_FINEST_STEP = 0.004
#: A point this close behind a surface, as a share of the surface's depth, lies on it.
_ON_SURFACE = 0.002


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
    ax.computed_zorder = False  # it would sort whole marks by depth; see `Surface`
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
    """Draw the surface that curves sweep out; `curves` has shape (m, k, 3).

    Lines are veiled where they pass behind it, from whichever side it is seen.
    """
    points = np.asarray(curves, dtype=float)
    sheet = np.moveaxis(points, -1, 0)
    veil = {"color": tint(colour, 0.4), "alpha": 0.7, "linewidth": 0, "antialiased": False}
    ax.plot_surface(*sheet, **veil, shade=False, label=name, zorder=_SURFACE_ORDER)
    ax.plot_wireframe(
        *sheet, color=colour, linewidth=0.5, alpha=0.7, cstride=4, zorder=_SURFACE_ORDER
    )
    ax.add_artist(Surface(points, name))


def _projected(ax: Any, points: Array) -> Array:
    """Return the place of each point on the page, and its depth, which grows away from the eye."""
    return np.column_stack(proj3d.proj_transform(*points.T, ax.M))


class Arrowhead(Artist):
    """The head of an arrow in space. Matplotlib's own arrows are flat."""

    zorder = 2

    def __init__(self, tail: ArrayLike, head: ArrayLike, **look: Any) -> None:
        super().__init__()
        self.ends, self._look = np.array([tail, head], dtype=float), look
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        ax: Any = self.axes
        tail, head = _projected(ax, self.ends)[:, :2]
        FancyArrowPatch(tail, head, transform=ax.transData, **self._look).draw(renderer)


class Surface(Artist):
    """Draws again, on top of a surface, the parts of lines that lie in front of it.

    Matplotlib puts each mark wholly in front of another or wholly behind it. So all lines go
    behind the surface first, and this artist brings back what the surface does not hide.
    """

    zorder = _SURFACE_ORDER + 1

    def __init__(self, curves: Array, name: str) -> None:
        super().__init__()
        self.curves, self.name = curves, name
        self.set_in_layout(False)

    def hides(self, points: Array) -> NDArray[np.bool_]:
        """Return whether the surface lies between each point and the eye, in the present view."""
        grid = _projected(self.axes, self.curves.reshape(-1, 3)).reshape(self.curves.shape)
        seen = _projected(self.axes, points)
        margin = _ON_SURFACE * np.ptp(grid[..., 2])
        hidden = np.zeros(len(points), dtype=bool)
        # Each cell of the grid is two triangles: a corner, and the two sides that leave it.
        for corners in grid[:-1, :-1], grid[1:, 1:]:
            corner = corners.reshape(-1, 1, 3)
            a, b = (ends.reshape(-1, 1, 3) - corner for ends in (grid[1:, :-1], grid[:-1, 1:]))
            # On the page a point is at corner + u a + v b, which Cramer's rule solves.
            x, y = seen[:, 0] - corner[..., 0], seen[:, 1] - corner[..., 1]
            with np.errstate(divide="ignore", invalid="ignore"):  # a triangle seen edge-on
                area = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
                u = (x * b[..., 1] - y * b[..., 0]) / area
                v = (y * a[..., 0] - x * a[..., 1]) / area
                depth = corner[..., 2] + u * a[..., 2] + v * b[..., 2]
                covers = (u >= 0) & (v >= 0) & (u + v <= 1)
            hidden |= (covers & (depth < seen[:, 2] - margin)).any(axis=0)
        return hidden

    def draw(self, renderer: Any) -> None:
        ax: Any = self.axes
        for mark in ax.get_children():
            if mark.get_zorder() >= _SURFACE_ORDER or not mark.get_visible():
                continue
            if isinstance(mark, Arrowhead) and not self.hides(mark.ends).any():
                mark.draw(renderer)
            elif hasattr(mark, "get_data_3d"):
                self._front_of(mark).draw(renderer)

    def _front_of(self, line: Any) -> Line2D:
        ax: Any = self.axes
        points = np.array(line.get_data_3d(), dtype=float).T
        if line.get_marker() == "None" and np.isfinite(points).all() and len(points) > 1:
            size = np.ptp([ax.get_xlim(), ax.get_ylim(), ax.get_zlim()], axis=1)
            along = distance_along(points, size)
            steps = int(min(along[-1] / _FINEST_STEP, 5000)) + 2  # a runaway orbit has no end
            evenly = np.linspace(0, along[-1], steps)
            points = np.column_stack([np.interp(evenly, along, column) for column in points.T])
        seen = np.where(self.hides(points)[:, None], np.nan, _projected(ax, points))
        front = Line2D(seen[:, 0], seen[:, 1])
        front.update_from(line)
        front.set_figure(ax.figure)
        return front


def distance_along(points: Array, size: Array) -> Array:
    """Return the length of a line up to each of its points, in units of the `size` of its axes."""
    return np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0) / size, axis=1)))
