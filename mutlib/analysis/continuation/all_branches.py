"""All the branches of equilibria of a traced model, along one parameter.

A branch is followed from each equilibrium at a number of values, unless one already passes through
it. Where an absent species starts to invade, a branch with that species begins and is followed.
"""

from collections import Counter, deque
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from mutlib.analysis.continuation.continua import continuum_caveat
from mutlib.analysis.continuation.equilibrium_events import Event, events
from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem, eigenvalues
from mutlib.analysis.continuation.results import Bifurcation, Bifurcations, Branch
from mutlib.analysis.core.axis import AT_END, SPAN, Axis
from mutlib.analysis.core.caveats import Caveat
from mutlib.analysis.core.family import TracedFamily
from mutlib.analysis.equilibria.equilibrium import equilibria
from mutlib.analysis.equilibria.scales import log_scales
from mutlib.errors import UndefinedError
from mutlib.model import Model
from mutlib.tables import show_value
from mutlib.validation import Array

#: How far below and above the known densities a branch is followed, in logarithms.
_DEPTH = np.log(1e8)
#: An invader's branch is taken up this far above that floor.
_ABOVE_FLOOR = 5
#: A branch that stops this near to one of its limits has reached it, and was not lost.
_AT_LIMIT = 1e-3
#: Two bifurcations are one if their values agree to this share, or to this on the scaled axis, ...
_SAME_VALUE, _SAME_POSITION = 1e-10, 1e-12
#: ... and their densities to this share, as at a fold they move with the root of the value.
_SAME_DENSITIES = 1e-6
#: A branch gets a point this share of a step to either side of each event, so it draws exactly.
_BESIDE = 1e-4


class _Seed(NamedTuple):
    """A state near a branch."""

    x: Array
    scaled: float
    held: int  #: the species whose density is kept while it is corrected, or n for the parameter


def all_branches(model: Model, axis: Axis, count: int, meter: Callable[..., tqdm]) -> Bifurcations:
    """Follow the branches through all equilibria at `count` values along the axis."""
    family, scales = TracedFamily(model, [axis]), np.exp(log_scales(model))
    with meter("Finding equilibria", count, "value") as bar:
        seeds, caveats, has_continua = _seeds(model, axis, count, bar)
    if has_continua:
        caveats.append(continuum_caveat(family.model, scales))
    with np.errstate(all="ignore"), meter("Following branches", len(seeds), "start") as bar:
        diagram, waiting = _Diagram(family, _limits(seeds, scales)), deque(seeds)
        while waiting:
            invasions = diagram.follow(waiting.popleft())
            waiting.extend(invasions)
            bar.total += len(invasions)
            bar.update()
    if diagram.lost_at:
        place = f"{axis.names[0]} = {show_value(min(diagram.lost_at), 4)}"
        advice = "The rates may have no value there; look at mutlib.equilibria on either side"
        caveats.append(Caveat(f"a branch could not be followed past {place}", advice))
    return Bifurcations(
        diagram.found,
        diagram.branches,
        (axis.low, axis.high),
        parameters=axis.names,
        species=model.species,
        caveats=caveats,
    )


def _seeds(
    model: Model, axis: Axis, count: int, bar: tqdm
) -> tuple[list[_Seed], list[Caveat], bool]:
    """Return the isolated equilibria along the axis, their caveats, and whether continua last."""
    seeds: list[_Seed] = []
    caveats: list[Caveat] = []
    continua: Counter[bytes] = Counter()
    for scaled in np.linspace(0, SPAN, count).tolist():
        value = float(f"{axis.value(scaled):.15g}")  # so that exact algebra gets a short fraction
        with suppress(UndefinedError):
            points = equilibria(model.replace(**dict.fromkeys(axis.names, value)))
            seeds += [_Seed(point.x, scaled, model.n) for point in points if not point.is_continuum]
            continua.update({(point.x > 0).tobytes() for point in points if point.is_continuum})
            caveats += points.caveats
        bar.update()
    # A continuum at a single value is only where branches cross.
    return seeds, caveats, max(continua.values(), default=0) > 1


def _limits(seeds: list[_Seed], scales: Array) -> Array:
    """Return the lowest and the highest of each log-density and of the scaled parameter."""
    seen = np.array([np.zeros(len(scales)), *(seed.x for seed in seeds)])
    largest = np.where(seen.any(axis=0), seen.max(axis=0), scales)
    least = np.minimum(largest, np.where(seen > 0, seen, np.inf).min(axis=0))
    return np.array([[*np.log(least) - _DEPTH, 0], [*np.log(largest) + _DEPTH, SPAN]])


class _Diagram:
    """The branches that have been followed so far, and what was found on them."""

    def __init__(self, family: TracedFamily, limits: Array) -> None:
        self._family, self._axis, self._limits = family, family.axes[0], limits
        self._followed: dict[tuple[int, ...], list[Array]] = {}
        self.found: list[Bifurcation] = []
        self.branches: list[Branch] = []
        self.lost_at: list[float] = []  #: the values at which continuation gave up

    def follow(self, seed: _Seed) -> list[_Seed]:
        """Add the branch through a seed, if it is new; return the seeds of the invasions on it."""
        face = np.flatnonzero(seed.x).tolist()
        if not self._family.is_invariant(face):  # it is at rest only by chance, at this one value
            return []
        problem, columns = EquilibriumProblem(self._family, face), [*face, self._family.n]
        guess = np.append(np.log(seed.x[face]), seed.scaled)
        start = problem.correct(guess, np.equal(columns, seed.held).astype(float))
        earlier = self._followed.setdefault(tuple(face), [])
        if start is None or any(problem.passes_through(points, start) for points in earlier):
            return []
        low, high = limits = self._limits[:, columns]
        points, closes = problem.whole_branch(start, limits)
        if len(points) < 2:
            return []
        earlier.append(points)
        for end in () if closes else (points[0], points[-1]):
            if ((low + _AT_LIMIT < end) & (end < high - _AT_LIMIT)).all():
                self.lost_at.append(self._axis.value(end[-1]))
        met = sorted(events(problem, points), key=lambda event: event.position)
        self.branches.append(_branch(problem, points, [event.position for event in met]))
        inside = [event for event in met if -AT_END <= event.point[-1] <= SPAN + AT_END]
        return [invasion for event in inside if (invasion := self._record(problem, event))]

    def _record(self, problem: EquilibriumProblem, event: Event) -> _Seed | None:
        """List an event, if it is new. For an invasion, return the seed of the invader's branch."""
        scaled = event.point[-1:]
        new = Bifurcation(event.kind, self._axis.value(scaled[0]), problem.densities(event.point))
        if not any(_same(new, old, self._axis) for old in self.found):
            self.found.append(new)
        if event.invader is None:
            return None
        trace = np.exp(self._limits[0, event.invader] + _ABOVE_FLOOR)
        x = self._family.invaded(new.x, scaled, event.invader, trace)
        return _Seed(x, scaled[0], held=event.invader)


def _same(one: Bifurcation, other: Bifurcation, axis: Axis) -> bool:
    slack = _SAME_POSITION * axis.slope(one.value)
    return bool(
        one.kind == other.kind
        and np.isclose(one.value, other.value, rtol=_SAME_VALUE, atol=slack)
        and np.allclose(one.x, other.x, rtol=_SAME_DENSITIES, atol=0)
    )


def _branch(problem: EquilibriumProblem, points: Array, positions: list[float]) -> Branch:
    """Return a branch with its stability, and with more points beside the events' `positions`."""
    extra = [
        np.clip(position + side, 0, len(points) - 1)
        for position in positions
        for side in (-_BESIDE, _BESIDE)
    ]
    order = np.argsort([*range(len(points)), *extra])
    points = np.array([*points, *(problem.between(points, position) for position in extra)])[order]
    stable = []
    for point in points:
        rates, derivatives = problem.linearise(point)
        stable.append(max([*np.delete(rates, problem.face), *eigenvalues(derivatives).real]) < 0)
    values = np.array([problem.family.axes[0].value(point[-1]) for point in points])
    return Branch(
        values, np.array([problem.densities(point) for point in points]), np.array(stable)
    )
