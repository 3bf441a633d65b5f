"""A figure's words, and a few numbers per curve, by which a test can tell that it has changed.

The numbers describe shapes, not pixels, so they do not depend on fonts or on the solver's steps.
"""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

import numpy as np
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver

from mutlib.plots import words
from mutlib.plots.parts import panels_of
from mutlib.validation import Array

#: How far a number may move, as a fraction of its panel: about a pixel.
TOLERANCE = 0.003

_EDGES = -0.05, 1.05  # what lies further outside a panel is moved onto these
# Two samples here give a segment's moments exactly, so one long step equals many short ones.
_GAUSS_NODES = 0.5 - 12**-0.5, 0.5 + 12**-0.5
_KIND = r"panel \d+ (?:limits|curve|patch|arrows|map|points|region)"
_SHAPE = re.compile(rf"(?P<kind>{_KIND}).*:(?P<numbers>[^:]*)")
_SHAPE_ALONE = re.compile(rf"{_KIND}:.*")


def fingerprint(figure: Figure) -> list[str]:
    """Return a line for each mark and each text of a drawn figure: "what it is: numbers"."""
    parts = [(f"figure {what}", place) for what, place in words.of_figure(figure)]
    for number, inset, ax in panels_of(figure):
        axes = [ax.xaxis, ax.yaxis, *([ax.zaxis] if hasattr(ax, "get_zlim") else [])]
        for what, values in (*words.of_panel(ax, axes), *_marks(ax, axes)):
            parts.append((f"panel {number}{inset} {what}", values))
    return [
        " ".join([f"{what.strip()}:", *(f"{round(v, 4) + 0.0:.4f}" for v in values)])
        for what, values in parts
    ]


def differences(stored: list[str], fresh: list[str]) -> list[str]:
    """Say in words how two fingerprints differ. No lines means that they agree."""
    if stored and all(_SHAPE_ALONE.fullmatch(line) for line in stored):
        # Released notebooks hold fingerprints without words, which can only be held to shapes.
        shapes = filter(None, map(_SHAPE.fullmatch, fresh))
        fresh = [f"{shape['kind']}:{shape['numbers']}" for shape in shapes]
    (was, before), (now, after) = _parsed(stored), _parsed(fresh)
    found = []
    matcher = SequenceMatcher(a=was, b=now, autojunk=False)
    for change, first, last, fresh_first, fresh_last in matcher.get_opcodes():
        old, new = range(first, last), range(fresh_first, fresh_last)
        if change != "equal":
            found += [f"gone: {was[i]}" for i in old] + [f"new: {now[k]}" for k in new]
            continue
        found += [
            f"{stored[i]}  became  {fresh[k]}"
            for i, k in zip(old, new, strict=True)
            if before[i].shape != after[k].shape
            or not np.allclose(before[i], after[k], rtol=0, atol=TOLERANCE, equal_nan=True)
        ]
    return found


def _parsed(lines: list[str]) -> tuple[list[str], list[Array]]:
    """Return what each line is about, and its numbers."""
    parts = [line.rpartition(":") for line in lines]
    return [what for what, *_ in parts], [np.array(v.split(), dtype=float) for *_, v in parts]


def _marks(ax: Any, axes: list[Any]) -> Iterator[tuple[str, Array]]:
    spatial = len(axes) == 3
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
        yield f"curve {words.of_mark(line)}", points[0] if line.get_gid() == "irregular" else shape
    for patch in ax.patches:
        yield f"patch {words.of_mark(patch)}", _shape(placed(patch, patch.get_path().vertices))
    for layer in (*ax.collections, *ax.images):
        if isinstance(layer, Quiver):
            yield "arrows", _map(np.stack([layer.U / span[0], layer.V / span[1]]) * 20)
        elif isinstance(layer, QuadMesh) or layer in ax.images:
            yield "map", _map(layer.to_rgba(layer.get_array())[..., :3].sum(axis=-1) / 3)
        elif isinstance(layer, PathCollection):
            to_panel = layer.get_offset_transform() - ax.transAxes
            shape = _shape(to_panel.transform(layer.get_offsets()), joined=False)
            yield f"points {words.of_mark(layer)}", shape
        elif paths := [path.vertices for path in layer.get_paths() if len(path)]:
            outlines = np.vstack([np.vstack([path, [np.nan, np.nan]]) for path in paths])
            yield f"region {words.of_mark(layer)}", _shape(placed(layer, outlines))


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
