"""The one branch of equilibria through a given state, for a model of any size."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mutlib.analysis.continuation.arclength import continue_branch
from mutlib.analysis.continuation.equilibrium_problem import MOST_POINTS, EquilibriumProblem
from mutlib.analysis.continuation.kinds import BifurcationKind, BranchEnd
from mutlib.analysis.continuation.large_problem import LargeEquilibriumProblem, Sample
from mutlib.analysis.continuation.one_branch_events import BracketedEvent, bracketed_events
from mutlib.analysis.continuation.one_branch_start import first_sample, own_position
from mutlib.analysis.continuation.results import Bifurcation, Bifurcations, Branch
from mutlib.analysis.core.axis import AT_END, SPAN, Axis
from mutlib.analysis.core.numerical_family import NumericalFamily
from mutlib.model import Model
from mutlib.validation import Array, Mask

#: A branch may end when a density has changed by this factor, in logarithms, ...
_FAR = np.log(1e6)
#: ... and the parameter moves by less than this for each unit of that logarithm.
_STALLED = 1e-4
#: It ends in any case when a density has changed by this factor.
_FARTHEST = np.log(1e25)
#: A species that falls at least this share as fast as the fastest dies out with it.
_FALLS_TOO = 0.05
#: A scaled parameter within this of an end of the interval counts as at that end.
_EDGE = 1e-6
#: How far from a branch's last point, in the scaled parameter, its extinction is sought.
_EXTINCTION_REACH = 1e-3


class _Half(NamedTuple):
    """A branch from its start in one direction, and how it ends."""

    samples: list[Sample]
    end: BranchEnd
    species: tuple[str, ...] = ()  #: those that die out, or grow without bound
    extinction: Bifurcation | None = None


@np.errstate(all="ignore")  # absent species are -inf, and a failed step is NaN
def one_branch(model: Model, axis: Axis, start: Array, tick: Callable[[], object]) -> Bifurcations:
    """Follow the branch through the equilibrium near `start`, both ways, calling `tick` often."""
    scaled = own_position(model, axis)
    first = first_sample(NumericalFamily(model, axis, start, scaled, tick), start, scaled)
    problem, ahead = first.problem, _follow(first, 1)
    behind = _Half([first], ahead.end) if ahead.end == BranchEnd.CLOSED else _follow(first, -1)
    samples = [*behind.samples[:0:-1], *ahead.samples]
    events = bracketed_events(samples)
    found = [
        Bifurcation(e.kind, axis.value(e.point[-1]), problem.densities(e.point)) for e in events
    ]
    found += [half.extinction for half in (behind, ahead) if half.extinction]
    low, high = axis.value(-AT_END), axis.value(SPAN + AT_END)
    return Bifurcations(
        [point for point in found if low <= point.value <= high],
        [_branch(samples, events)],
        (axis.low, axis.high),
        parameters=axis.names,
        species=model.species,
        ends=(behind.end, ahead.end),
        species_at_ends=(behind.species, ahead.species),
    )


def _follow(first: Sample, direction: int) -> _Half:
    """Go along the tangent, or against it. All the samples' tangents point the same way."""
    problem, samples, points = first.problem, [first], [first.point]
    lowest = highest = first.point[:-1]
    for step in continue_branch(problem, first.point, direction * first.tangent):
        samples.append(Sample(problem, step.after, direction * step.tangent))
        points.append(step.after)
        log_x, position = step.after[:-1], step.after[-1]
        if not 0 <= position <= SPAN:
            return _Half(samples, BranchEnd.EDGE)
        lowest, highest = np.minimum(lowest, log_x), np.maximum(highest, log_x)
        reach = _FAR if _is_stalling(samples) else _FARTHEST
        fastest = np.abs(step.tangent[:-1]).max(initial=0)
        rising, falling = (sign * step.tangent[:-1] > _FALLS_TOO * fastest for sign in (1, -1))
        if (rising & (log_x > lowest + reach)).any():
            return _Half(samples, BranchEnd.UNBOUNDED, _names(problem, rising))
        if (far_down := falling & (log_x < highest - reach)).any():
            dying = problem.dying_out(first.point, step.after, falling)
            if (dying & far_down).any():
                extinction = _extinction(problem, step.after, dying)
                return _Half(samples, BranchEnd.EXTINCTION, _names(problem, dying), extinction)
        if problem.has_closed(points, samples[-1].tangent, first.tangent):
            return _Half(samples, BranchEnd.CLOSED)
        if len(samples) > MOST_POINTS:
            return _Half(samples, BranchEnd.TOO_MANY_STEPS)
    # The model may allow no values past the interval, and then the steps shrink towards its end.
    is_at_edge = not _EDGE < samples[-1].point[-1] < SPAN - _EDGE
    return _Half(samples, BranchEnd.EDGE if is_at_edge else BranchEnd.NO_CONVERGENCE)


def _is_stalling(samples: list[Sample]) -> bool:
    """Return whether the parameter moves ever less: not just once, as it does at a fold."""
    tangents = np.abs([sample.tangent for sample in samples[-3:]])
    speeds = tangents[:, -1] / tangents.max(axis=1)
    return bool(speeds.max() < _STALLED and speeds[-1] <= speeds[0])


def _extinction(problem: EquilibriumProblem, last: Array, dying: Mask) -> Bifurcation | None:
    """Return where a branch meets the one without the `dying`, whose invasion rate is 0 there.

    In logarithms that point is infinitely far away, so it is sought on the other branch.
    """
    face, kept = np.array(problem.face), np.append(~dying, True)
    rest = LargeEquilibriumProblem(problem.family, face[~dying].tolist())
    fixed = np.eye(kept.sum())[-1]

    def invasion(position: float) -> tuple[float, Array]:
        point = rest.correct(np.append(last[kept][:-1], position), fixed)
        if point is None:
            return np.nan, last[kept]
        return rest.linearise(point)[0][face[dying]].max(), point

    # The last point is so close that one step of the secant method is enough.
    position, step = last[-1], np.copysign(_EDGE, SPAN / 2 - last[-1])
    here, beside = invasion(position)[0], invasion(position + step)[0]
    shift = -step * np.divide(here, beside - here)
    if not abs(shift) < _EXTINCTION_REACH:
        return None
    x = rest.densities(invasion(position + shift)[1])
    value = problem.family.axes[0].value(position + shift)
    return Bifurcation(BifurcationKind.TRANSCRITICAL, value, x)


def _names(problem: EquilibriumProblem, chosen: Mask) -> tuple[str, ...]:
    return tuple(problem.family.model.species[i] for i in np.array(problem.face)[chosen])


def _branch(samples: list[Sample], events: list[BracketedEvent]) -> Branch:
    """Return the branch with a point just either side of each event, so that it draws exactly."""
    ordered = []
    for k, sample in enumerate(samples):
        sides = [side for event in events if event.after == k for side in event.sides]
        ordered += [sample, *sorted(sides, key=lambda side: side.point @ sample.tangent)]
    problem = samples[0].problem
    return Branch(
        np.array([problem.family.axes[0].value(sample.point[-1]) for sample in ordered]),
        np.array([problem.densities(sample.point) for sample in ordered]),
        np.array([sample.is_stable for sample in ordered]),
    )
