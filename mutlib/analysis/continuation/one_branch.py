"""The one branch of equilibria through a given state, for a model of any size."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from mutlib.analysis.continuation.arclength import continue_branch
from mutlib.analysis.continuation.equilibrium_problem import MOST_POINTS, EquilibriumProblem
from mutlib.analysis.continuation.large_problem import LargeEquilibriumProblem, Sample
from mutlib.analysis.continuation.one_branch_events import Crossing, branch_events
from mutlib.analysis.continuation.one_branch_start import first_sample, own_position
from mutlib.analysis.continuation.results import Bifurcation, Bifurcations, Branch
from mutlib.analysis.core.axis import SPAN, Axis
from mutlib.analysis.core.numerical_family import NumericalFamily
from mutlib.model import Model
from mutlib.validation import Array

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
_MOST_NAMES = 3

_CLOSES = "it closes on itself"


class Half(NamedTuple):
    """A branch from its start in one direction, and how it ends."""

    samples: list[Sample]
    end: str
    extinction: Bifurcation | None = None


@np.errstate(all="ignore")  # absent species are -inf, and a failed step is NaN
def one_branch(model: Model, axis: Axis, start: Array, tick: Callable[[], Any]) -> Bifurcations:
    """Follow the branch through the equilibrium near `start`, both ways, calling `tick` often."""
    scaled = own_position(model, axis)
    first = first_sample(NumericalFamily(model, axis, start, scaled, tick), start, scaled)
    sheet, ahead = first.sheet, _follow(first, 1)
    behind = Half([first], _CLOSES) if ahead.end == _CLOSES else _follow(first, -1)
    samples = [*behind.samples[:0:-1], *ahead.samples]
    events = branch_events(samples)
    found = [Bifurcation(e.kind, axis.value(e.point[-1]), sheet.densities(e.point)) for e in events]
    found += [half.extinction for half in (behind, ahead) if half.extinction]
    low, high = axis.value(-_EDGE / 1000), axis.value(SPAN + _EDGE / 1000)
    return Bifurcations(
        [point for point in found if low <= point.value <= high],
        [_branch(samples, events)],
        (axis.low, axis.high),
        parameters=axis.names,
        species=model.species,
        ends=(behind.end, ahead.end),
    )


def _follow(first: Sample, direction: int) -> Half:
    """Walk along the tangent, or against it. All the samples' tangents point the same way."""
    sheet, samples = first.sheet, [first]
    lowest = highest = first.point[:-1]
    for step in continue_branch(sheet, first.point, direction * first.tangent):
        samples.append(Sample(sheet, step.after, direction * step.tangent))
        log_x, position = step.after[:-1], step.after[-1]
        if not 0 <= position <= SPAN:
            return Half(samples, "it leaves the interval")
        lowest, highest = np.minimum(lowest, log_x), np.maximum(highest, log_x)
        reach = _FAR if _is_stalling(samples) else _FARTHEST
        fastest = np.abs(step.tangent[:-1]).max(initial=0)
        rising, falling = (sign * step.tangent[:-1] > _FALLS_TOO * fastest for sign in (1, -1))
        if (rising & (log_x > lowest + reach)).any():
            return Half(samples, f"unbounded growth of {_names(sheet, rising)}")
        if (falling & (log_x < highest - reach)).any():
            falling &= ~sheet.still_fed(first.point, step.after, falling)
        if (falling & (log_x < highest - reach)).any():
            end = f"extinction of {_names(sheet, falling)}"
            return Half(samples, end, _extinction(sheet, step.after, falling))
        # A closed branch is followed one step past its start, so that no stretch is left out.
        is_back = len(samples) > 8 and samples[-1].tangent @ first.tangent > 0
        if is_back and sheet.holds(np.array([s.point for s in samples[-3:-1]]), first.point):
            return Half(samples, _CLOSES)
        if len(samples) > MOST_POINTS:
            return Half(samples, "too many steps")
    # The model may allow no values past the interval, and then the steps shrink towards its end.
    is_at_edge = not _EDGE < samples[-1].point[-1] < SPAN - _EDGE
    return Half(samples, "it leaves the interval" if is_at_edge else "no convergence")


def _is_stalling(samples: list[Sample]) -> bool:
    """Return whether the parameter moves ever less: not just once, as it does at a fold."""
    tangents = np.abs([sample.tangent for sample in samples[-3:]])
    speeds = tangents[:, -1] / tangents.max(axis=1)
    return bool(speeds.max() < _STALLED and speeds[-1] <= speeds[0])


def _extinction(sheet: EquilibriumProblem, last: Array, dying: Any) -> Bifurcation | None:
    """Return where a branch meets the one without the `dying`, whose invasion rate is 0 there.

    In logarithms that point is infinitely far away, so it is sought on the other branch.
    """
    face, kept = np.array(sheet.face), np.append(~dying, True)
    rest = LargeEquilibriumProblem(sheet.family, face[~dying].tolist())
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
    return Bifurcation("transcritical", sheet.family.axes[0].value(position + shift), x)


def _names(sheet: EquilibriumProblem, chosen: Any) -> str:
    names = [sheet.family.model.species[i] for i in np.array(sheet.face)[chosen]]
    return ", ".join(names) if len(names) <= _MOST_NAMES else f"{len(names)} species"


def _branch(samples: list[Sample], events: list[Crossing]) -> Branch:
    """Return the branch with a point just either side of each event, so that it draws exactly."""
    ordered = []
    for k, sample in enumerate(samples):
        sides = [side for event in events if event.after == k for side in event.sides]
        ordered += [sample, *sorted(sides, key=lambda side: side.point @ sample.tangent)]
    sheet = samples[0].sheet
    return Branch(
        np.array([sheet.family.axes[0].value(sample.point[-1]) for sample in ordered]),
        np.array([sheet.densities(sample.point) for sample in ordered]),
        np.array([sample.is_stable for sample in ordered]),
    )
