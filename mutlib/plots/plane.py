"""Phase planes and their parts."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path

from mutlib.analysis.equilibria.equilibrium import Equilibrium
from mutlib.analysis.orbits.simulation import Orbit
from mutlib.analysis.planes import isoclines
from mutlib.analysis.planes.portraits import Portrait, arrow_grid
from mutlib.plots.log_axes import when_logarithmic
from mutlib.plots.parts import DECORATION
from mutlib.plots.space import Arrowhead, distance_along
from mutlib.plots.style import GREY, INK, label, species_colour
from mutlib.validation import Array

_ORBIT = "#6B6B6B"
_ARM = 0.5**0.5
#: A saddle's marker, as in the explorers.
_CROSSED_CIRCLE = Path.make_compound_path(
    Path.unit_circle(), Path([(-_ARM, -_ARM), (_ARM, _ARM)]), Path([(-_ARM, _ARM), (_ARM, -_ARM)])
)


def phase_plane(
    ax: Axes,
    portrait: Portrait,
    *,
    colours: Sequence[str] | None = None,
    names: Sequence[str] | None = None,
) -> None:
    """Draw a portrait: field, nullclines, separatrices, orbits and equilibria.

    `colours` and `names` are those of the two nullclines; by default, of their species.
    The axes may be made logarithmic, before or after.
    """
    x, y = portrait.species
    ax.set(xlim=portrait.bounds[0], ylim=portrait.bounds[1], xlabel=label(x), ylabel=label(y))
    arrows(ax, portrait)
    for i, (species, pieces) in enumerate(zip(portrait.species, portrait.nullclines, strict=True)):
        nullclines(
            ax,
            pieces,
            color=colours[i] if colours else species_colour(species, i),
            linestyle=("-", "--")[i],
            label=names[i] if names else f"{label(species)} nullcline",
        )
    lines = ax.lines[-2:]

    def redo(limits: Array, _: list[bool]) -> None:
        if portrait.model:
            for line, pieces in zip(
                lines, isoclines.nullclines(portrait.model, limits), strict=True
            ):
                line.set_data(*_joined(pieces))

    when_logarithmic(ax, redo)
    for curve in portrait.separatrices:
        ax.plot(*curve.T, color=INK, linewidth=1.5, label="separatrix")
    for orbit in portrait.orbits:
        orbit_path(ax, orbit)
    mark_equilibria(ax, portrait.equilibria)


def arrows(ax: Axes, portrait: Portrait) -> None:
    """Draw the vector field in grey. Longer arrows are faster, on a compressed scale."""
    quiver = ax.quiver(
        *portrait.grid,
        *_shortened(portrait.field, portrait.bounds),
        angles="xy",
        scale_units="xy",
        scale=1,
        pivot="mid",
        color=GREY,
        alpha=0.75,
        width=0.0038,
        headwidth=4,
    )

    def redo(limits: Array, log: list[bool]) -> None:
        if not portrait.model:
            return
        grid = arrow_grid(limits, log)
        field = portrait.model.rhs(grid)
        field[log] /= grid[log]
        limits[log] = np.log(limits[log])
        steps = _shortened(field, limits)
        steps[log] = grid[log] * np.expm1(steps[log])
        quiver.set_offsets(points := grid.reshape(2, -1).T)
        quiver.X, quiver.Y, quiver.XY = *points.T, points  # which `set_offsets` leaves stale
        quiver.set_UVC(*steps)

    when_logarithmic(ax, redo)


def _shortened(field: Array, limits: Array) -> Array:
    """Return velocities as steps that span a few hundredths of the axes."""
    speed = np.hypot(*(field / np.ptp(limits, axis=1)[:, None, None])) + 1e-300
    fastest = speed[np.isfinite(speed)].max(initial=1e-300)
    with np.errstate(invalid="ignore"):  # no arrow is drawn where the rates have no value
        return field / speed * 0.05 * (0.45 + 0.55 * (speed / fastest) ** 0.4)


def nullclines(ax: Axes, pieces: Iterable[Array], **style: Any) -> None:
    """Draw the pieces of one species' nullcline as a single line."""
    ax.plot(*_joined(pieces), **style)


def _joined(pieces: Iterable[Array]) -> Array:
    gap = np.full((1, 2), np.nan)
    return np.vstack([gap, *(part for piece in pieces for part in (piece, gap))]).T


def orbit_path(ax: Any, orbit: Orbit, *, order: list[int] | None = None, **style: Any) -> None:
    """Draw an orbit in two or three dimensions, with a dot at its start and an arrowhead.

    Set the limits first. `order` lists the species to put on the axes, by position.
    """
    style = normalize_kwargs(style, Line2D)  # so that `lw` overrides `linewidth`
    x = orbit.x[:, order or slice(None)]
    (line,) = ax.plot(*x.T, **{"color": _ORBIT, "linewidth": 1.0, "label": "orbit"} | style)
    ax.plot(*x[:1].T, ".", color=line.get_color(), markersize=5, gid=DECORATION)
    letters = "xyz"[: x.shape[1]]
    is_spatial = hasattr(ax, "get_zlim")
    if len(letters) != 2 + is_spatial or any(
        getattr(ax, f"get_{letter}scale")() != "linear" for letter in letters
    ):
        return
    along = distance_along(x, np.ptp([getattr(ax, f"get_{k}lim")() for k in letters], axis=1))
    if along[-1] > 0.05:
        places = min(0.4 * along[-1], 0.3) + np.array([0, 0.005])
        tail, head = zip(*(np.interp(places, along, column) for column in x.T), strict=True)
        look = {"arrowstyle": "-|>", "mutation_scale": 11, "color": line.get_color(), "lw": 0}
        look |= {"shrinkA": 0, "shrinkB": 0}
        if is_spatial:
            ax.add_artist(Arrowhead(tail, head, **look))
        else:
            ax.annotate("", head, tail, arrowprops=look)


def mark_equilibria(
    ax: Any, points: Iterable[Equilibrium], *, order: list[int] | None = None
) -> None:
    """Mark equilibria in two or three dimensions: filled if stable, open if they repel.

    A saddle is open and crossed. One that a zero eigenvalue leaves undecided is half filled, and
    one at which the rates have no value is a cross.
    """
    for point in points:
        shown = point.points[:, order or slice(None)]
        if point.is_continuum:
            ordered = shown[np.lexsort(shown.T)]
            ax.plot(*ordered.T, color=INK, linewidth=3, label="continuum of equilibria")
            continue
        fill: Any = "full"
        marker: Any = "o"
        face, name = INK, "stable"
        if point.stability == "undefined":
            marker, face, name = "X", "white", "rates undefined"
        elif point.stability == "saddle":
            marker, face, name = _CROSSED_CIRCLE, "white", "saddle"
        elif point.eigenvalues.real.max() > 0:
            face, name = "white", "unstable"
        elif point.stability == "nonhyperbolic":
            has_zero = (point.eigenvalues == 0).any()
            fill, name = ("right", "zero eigenvalue") if has_zero else ("top", "neutral")
        ax.plot(
            *shown.T,
            linestyle="",
            marker=MarkerStyle(marker, fill),
            markersize=7,
            markerfacecolor=face,
            markerfacecoloralt="white",
            markeredgecolor=INK,
            markeredgewidth=1.0,
            clip_on=False,
            zorder=10,
            label=name,
        )[0].set_in_layout(False)
