"""A few numbers per curve of a figure, by which a test can tell that a curve has changed.

They describe shapes, not pixels, so they do not depend on fonts or on the solver's steps.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver

from mutlib.validation import Array

#: How far a number may move, as a fraction of its panel: about a pixel.
TOLERANCE = 0.003

_EDGES = -0.05, 1.05  # what lies further outside a panel is moved onto these
# Two samples here give a segment's moments exactly, so one long step equals many short ones.
_GAUSS_NODES = 0.5 - 12**-0.5, 0.5 + 12**-0.5


def fingerprint(figure: Figure) -> list[str]:
    """Return a line of text for each panel and each mark of a figure that has been drawn."""
    return [
        f"panel {panel} {kind}: " + " ".join(f"{round(v, 4) + 0.0:.4f}" for v in values)
        for panel, ax in enumerate(figure.axes, start=1)
        for kind, values in _marks(ax)
    ]


def differences(stored: list[str], fresh: list[str]) -> list[str]:
    """Say in words how two fingerprints differ. No lines means that they agree."""
    if len(stored) != len(fresh):
        return [f"the figure has {len(fresh)} marks, and had {len(stored)}"]
    found = []
    for old, new in zip(stored, fresh, strict=True):
        (was, before), (now, after) = old.split(":"), new.split(":")
        a, b = np.array(before.split(), dtype=float), np.array(after.split(), dtype=float)
        if was != now or a.shape != b.shape or not np.allclose(a, b, rtol=0, atol=TOLERANCE):
            found.append(f"{old}  became  {new}")
    return found


def _marks(ax: Any) -> Iterator[tuple[str, Array]]:
    spatial = hasattr(ax, "get_zlim")
    axes = [ax.xaxis, ax.yaxis, *([ax.zaxis] if spatial else [])]
    limits = np.array([axis.get_transform().transform(axis.get_view_interval()) for axis in axes])
    low, span = limits[:, 0], limits[:, 1] - limits[:, 0]
    yield "limits", np.concatenate([np.arcsinh(low / span), np.log(np.abs(span))])

    def placed(artist: Any, points: Any) -> Array:
        return (artist.get_transform() - ax.transAxes).transform(np.asarray(points, dtype=float))

    for line in ax.lines:
        if spatial:
            points = (np.array(line.get_data_3d(), dtype=float).T - low) / span
        else:
            points = placed(line, line.get_xydata())
        shape = _shape(points, joined=line.get_linestyle() != "None")
        # Rounding error decides the course of a chaotic orbit; only where it starts is certain.
        yield "curve", points[0] if line.get_gid() == "irregular" else shape
    for patch in ax.patches:
        yield "patch", _shape(placed(patch, patch.get_path().vertices))
    for layer in (*ax.collections, *ax.images):
        if isinstance(layer, Quiver):
            yield "arrows", _map(np.stack([layer.U / span[0], layer.V / span[1]]) * 20)
        elif isinstance(layer, QuadMesh) or layer in ax.images:
            yield "map", _map(layer.to_rgba(layer.get_array())[..., :3].sum(axis=-1) / 3)
        elif isinstance(layer, PathCollection):
            to_panel = layer.get_offset_transform() - ax.transAxes
            yield "points", _shape(to_panel.transform(layer.get_offsets()), joined=False)
        elif paths := [path.vertices for path in layer.get_paths() if len(path)]:
            outlines = np.vstack([np.vstack([path, [np.nan, np.nan]]) for path in paths])
            yield "region", _shape(placed(layer, outlines))


def _shape(points: Array, joined: bool = True) -> Array:
    """Return the extent, centre, spread and slant of a curve, weighted by length."""
    known = np.asarray(np.isfinite(points).all(axis=1))
    samples = seen = points[known].clip(*_EDGES)
    if not len(seen):
        return np.zeros(0)
    weights = np.ones(len(seen))
    if joined:
        drawn = known[:-1] & known[1:]
        starts, steps = _clipped(points[:-1][drawn], points[1:][drawn])
        lengths = np.linalg.norm(steps, axis=1)
        if lengths.sum() > TOLERANCE:
            samples = np.vstack([starts + node * steps for node in _GAUSS_NODES])
            weights = np.tile(lengths, 2)
    centre = np.average(samples, axis=0, weights=weights)
    spread = np.sqrt(np.average((samples - centre) ** 2, axis=0, weights=weights))
    slant = np.average((samples - centre)[:, :2].prod(axis=1), weights=weights)
    return np.concatenate([seen.min(axis=0), seen.max(axis=0), centre, spread, [4 * slant]])


def _clipped(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Return the starts and steps of segments, cut where they cross an edge and then clipped."""
    steps = ends - starts
    with np.errstate(all="ignore"):
        crossings = np.hstack([(edge - starts) / steps for edge in _EDGES])
    cuts = np.sort(np.nan_to_num(crossings).clip(0, 1), axis=1)
    cuts = np.pad(cuts, [(0, 0), (1, 1)], constant_values=(0, 1))
    corners = (starts[:, None] + cuts[..., None] * steps[:, None]).clip(*_EDGES)
    pieces = np.diff(cuts, axis=1) > 0
    return corners[:, :-1][pieces], np.diff(corners, axis=1)[pieces]


def _map(values: Array) -> Array:
    """Return the mean of a grid of values over each of up to 3-by-3 blocks."""
    grid = np.nan_to_num(np.atleast_2d(np.asarray(values, dtype=float)))
    bands = np.array_split(grid, min(3, grid.shape[0]))
    return np.array(
        [b.mean() for band in bands for b in np.array_split(band, min(3, grid.shape[1]), axis=1)]
    )
