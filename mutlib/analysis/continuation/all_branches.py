"""All the branches of equilibria of a traced model, along one parameter."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from tqdm import tqdm

from mutlib.analysis.continuation.continua import continuum_caveat
from mutlib.analysis.continuation.equilibrium_events import events
from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem, eigenvalues
from mutlib.analysis.continuation.results import Bifurcation, Bifurcations, Branch
from mutlib.analysis.core.axis import SPAN, Axis
from mutlib.analysis.core.caveats import Caveat
from mutlib.analysis.core.family import TracedFamily
from mutlib.analysis.equilibria.equilibrium import equilibria
from mutlib.analysis.equilibria.scales import log_scales
from mutlib.errors import UndefinedError
from mutlib.model import Model
from mutlib.tables import show_value
from mutlib.validation import Array

_DEPTH = np.log(1e8)  # how far below and above the known densities a branch is followed
_AT_EDGE = 1e-3  # a scaled parameter so near to an end of the interval counts as there


def all_branches(model: Model, axis: Axis, seeds: int, meter: Callable[..., tqdm]) -> Bifurcations:
    """Follow the branches through all equilibria at a number of `seeds` along the axis."""
    family = TracedFamily(model, [axis])
    starts: list[tuple[Array, float]] = []
    caveats: list[Caveat] = []
    continua: Counter[bytes] = Counter()
    with meter("Finding equilibria", seeds, "value") as bar:
        for scaled in np.linspace(0, SPAN, seeds).tolist():
            value = float(f"{axis.value(scaled):.15g}")
            with suppress(UndefinedError):
                points = equilibria(model.replace(**dict.fromkeys(axis.names, value)))
                starts += [(point.x, scaled) for point in points if not point.is_continuum]
                continua.update({(p.x > 0).tobytes() for p in points if p.is_continuum})
                caveats += points.caveats
            bar.update()
    scales = np.exp(log_scales(model))
    if max(continua.values(), default=0) > 1:  # one at a single value is where branches cross
        caveats.append(continuum_caveat(family.model, scales))
    with np.errstate(all="ignore"), meter("Following branches", len(starts), "start") as bar:
        return _follow_all(family, starts, scales, bar, caveats)


def _follow_all(
    family: TracedFamily,
    starts: list[tuple[Array, float]],
    scales: Array,
    bar: tqdm,
    caveats: list[Caveat],
) -> Bifurcations:
    seen = np.array([np.zeros(family.n), *(x for x, _ in starts)])
    typical = np.where(seen.any(axis=0), seen.max(axis=0), scales)
    floor = np.log(np.minimum(typical, np.where(seen > 0, seen, np.inf).min(axis=0))) - _DEPTH
    limits = np.array([[*floor, 0], [*np.log(typical) + _DEPTH, SPAN]])
    found: list[Bifurcation] = []
    branches: list[Branch] = []
    lost: list[float] = []
    traced: dict[tuple[int, ...], list[Array]] = {}
    # Each entry: densities, scaled parameter, and the coordinate to hold while it is corrected.
    queue = [(x, scaled, family.n) for x, scaled in starts]
    while queue:
        x, scaled, held = queue.pop(0)
        bar.update()
        face = np.flatnonzero(x).tolist()
        if family.model.arriving(face, family.names):  # at rest only by chance, at this one value
            continue
        sheet, columns = EquilibriumProblem(family, face), [*face, family.n]
        seed = sheet.correct(np.append(np.log(x[face]), scaled), np.equal(columns, held) * 1.0)
        earlier = traced.setdefault(tuple(face), [])
        if seed is None or any(sheet.holds(points, seed) for points in earlier):
            continue
        if len(points := sheet.trace(seed, limits[:, columns])) < 2:
            continue
        earlier.append(points)
        lost += _loose_ends(sheet, points, limits[:, columns])
        met = sorted(events(sheet, points), key=lambda event: event.position)
        for _, kind, point, invader in met:
            new = Bifurcation(kind, family.values(point[-1:])[0], sheet.densities(point))
            if not -1e-9 <= point[-1] <= SPAN + 1e-9:
                continue
            if not any(_same(new, old, family.axes[0]) for old in found):
                found.append(new)
            if invader is not None:  # a branch with one more species begins here
                x = family.invaded(new.x, point[-1:], invader, np.exp(floor[invader] + 5))
                queue.append((x, point[-1], invader))
                bar.total += 1
        branches.append(_branch(sheet, points, [event.position for event in met]))
    names, low, high = family.axes[0]
    if lost:
        place = f"{names[0]} = {show_value(min(lost), 4)}"
        advice = "The rates may have no value there; look at mutlib.equilibria on either side"
        caveats = [*caveats, Caveat(f"a branch could not be followed past {place}", advice)]
    return Bifurcations(
        found,
        branches,
        (low, high),
        parameters=names,
        species=family.model.species,
        caveats=list(dict.fromkeys(caveats)),
    )


def _loose_ends(sheet: EquilibriumProblem, points: Array, limits: Array) -> list[float]:
    """Return the parameter's value at each end of a branch at which continuation gave up."""
    if len(points) > 8 and sheet.holds(points[:3], points[-2]) | sheet.holds(
        points[-3:], points[0]
    ):
        return []  # it is closed
    return [
        sheet.family.values(end[-1:])[0]
        for end in (points[0], points[-1])
        if ((limits[0] + _AT_EDGE < end) & (end < limits[1] - _AT_EDGE)).all()
    ]


def _same(one: Bifurcation, other: Bifurcation, axis: Axis) -> bool:
    near = np.isclose(one.value, other.value, rtol=1e-10, atol=1e-12 * axis.stretch(one.value))
    return bool(one.kind == other.kind and near and np.allclose(one.x, other.x, rtol=1e-6, atol=0))


def _branch(sheet: EquilibriumProblem, points: Array, positions: list[float]) -> Branch:
    """Return a branch with a point just either side of each event, so that it draws exactly."""
    extra = [
        np.clip(position + side, 0, len(points) - 1)
        for position in positions
        for side in (-1e-4, 1e-4)
    ]
    order = np.argsort([*range(len(points)), *extra])
    points = np.array([*points, *(sheet.between(points, position) for position in extra)])[order]
    stable = []
    for point in points:
        rates, slopes = sheet.linearise(point)
        growing = [*np.delete(rates, sheet.face), *eigenvalues(slopes).real]
        stable.append(max(growing) < 0)
    values = np.array([sheet.family.values(point[-1:])[0] for point in points])
    return Branch(values, np.array([sheet.densities(point) for point in points]), np.array(stable))
