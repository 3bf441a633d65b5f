"""Following many orbits over ever longer stretches of time, until the fate of each is known.

Each stretch is a `Stretch` of the engine: the log-densities at its `end`, their `low` and `high`
values in it, how many `turns` (peaks and troughs) each had, and a `status`.
"""

from dataclasses import dataclass
from enum import auto
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from mutlib.analysis.attractors import oscillation
from mutlib.analysis.attractors.oscillation import TURNS_PER_STRETCH, RangeHistory, count_turns
from mutlib.analysis.core.convergence import has_converged
from mutlib.analysis.core.kinds import Kind
from mutlib.analysis.core.many_orbits import Orbits, advance_with_extremes
from mutlib.analysis.core.time_scales import eigenvalues_and_gains
from mutlib.analysis.core.tolerances import FADED, FIRMLY_STABLE, LONGEST_DRIFT, UNDER_WAY
from mutlib.analysis.core.vector_field import ByOrbit, Indices, TracedField
from mutlib.engine.status import Status
from mutlib.validation import Array, Mask

if TYPE_CHECKING:
    from mutlib.engine.rosenbrock import Stretch

#: The first stretch lasts so many times the quickest time scale at the start.
_FIRST_STRETCH = 20
#: Each stretch is three times as long as the last, twice once it holds more than `_SOME_TURNS`,
#: and no longer once it holds enough turns to judge an oscillation.
_SOME_TURNS = 8
#: Stretches that grow cover 21 decades of time. The rest are for watching an oscillation.
_MOST_STRETCHES = 45 + 2 * oscillation.MOST_TURNS // TURNS_PER_STRETCH
#: With a `care` of 1: the error of a step, the steps in a stretch, and the distance from a limit.
#: Newton's method finds the limit itself, so the orbit need only be followed roughly.
_STEP_ERROR, _MOST_STEPS, _NEAR = 1e-6, 50_000, 1e-3
#: A density above this counts as unbounded, as no unit in ecology makes a population so large.
_UNBOUNDED = np.log(1e25)
#: The last state of a species that is present is reported no lower than this, so it is not 0.
_LOWEST = -700
#: The jacobian counts as at least this share of the orbit's pace; see `_without_drift`.
_LEAST_NORM = 1e-6


class FateKind(Kind):
    """How an orbit ends. Each compares equal to its name in lower case."""

    EQUILIBRIUM = auto()
    OSCILLATION = auto()  #: a cycle, or chaos
    UNBOUNDED = auto()
    DEPLETED = auto()  #: a stock is drained to 0 in a finite time
    UNDECIDED = auto()


#: An array that holds a `FateKind` for each orbit.
FateKinds = NDArray[np.str_]
_WORDS = np.array(list(FateKind)).dtype


def all_undecided(count: int) -> FateKinds:
    """Return an array with room for the kinds of `count` fates."""
    return np.full(count, FateKind.UNDECIDED, dtype=_WORDS)


@dataclass
class _Undecided(ByOrbit):
    """The orbits that are still being followed."""

    rows: Indices  #: their places among the starts
    field: TracedField
    log_x: Array
    peak: Array  #: the highest log-densities so far
    history: RangeHistory
    duration: Array  #: of the next stretch
    elapsed: Array  #: the duration of the last stretch in which the orbit was under way
    pace: Array  #: the least so far, among those after a stretch in which a density changed


@np.errstate(all="ignore")  # absent species are -inf, and lost orbits NaN
def follow(field: TracedField, starts: Array, care: int = 1) -> tuple[FateKinds, Array]:
    """Return the kind of each start's fate, and its limit or last state."""
    begun, kinds = Orbits.starting_at(field, starts), all_undecided(len(starts))
    kinds[begun.status == Status.RAN_OUT] = FateKind.DEPLETED
    log_x = np.log(np.maximum(begun.x, 0))
    ends = np.exp(log_x)
    orbits = _before_first_stretch(field, log_x, starts > 0)[kinds == FateKind.UNDECIDED]
    for _ in range(_MOST_STRETCHES):
        if not len(orbits.rows):
            break
        stretch = advance_with_extremes(
            orbits.field,
            orbits.log_x,
            orbits.duration,
            _STEP_ERROR / care**3,
            _MOST_STEPS * care**2,
        )
        orbits.peak = np.fmax(orbits.peak, stretch.high)
        moved = (stretch.high - stretch.low > UNDER_WAY) & (stretch.end > orbits.peak - FADED)
        orbits.elapsed = np.where(moved.any(axis=1), orbits.duration, orbits.elapsed)
        kinds[orbits.rows], ends[orbits.rows] = _classify(orbits, stretch, care)
        is_undecided = kinds[orbits.rows] == FateKind.UNDECIDED
        orbits = _before_next_stretch(orbits, stretch, is_undecided, care)
    return kinds, ends


def _before_first_stretch(field: TracedField, log_x: Array, present: Mask) -> _Undecided:
    rates, jacobian = field.linearise(log_x)
    pace = np.nan_to_num(_largest(rates, present) + _largest(jacobian, present))
    return _Undecided(
        rows=np.arange(len(log_x)),
        field=field,
        log_x=log_x,
        peak=log_x,
        history=RangeHistory.starting_at(log_x),
        duration=_FIRST_STRETCH / np.where(pace > 0, pace, 1),
        elapsed=np.zeros(len(log_x)),
        pace=pace,
    )


def _classify(orbits: _Undecided, stretch: "Stretch", care: int) -> tuple[FateKinds, Array]:
    """Return the fates that one more stretch shows, and each orbit's limit or last state."""
    field, peak = orbits.field, orbits.peak
    depleted = stretch.status == Status.RAN_OUT
    unbounded = (stretch.high > _UNBOUNDED).any(axis=1)
    converged, limits = has_converged(
        field, stretch.end, orbits.log_x, peak, _NEAR / care, elapsed=orbits.elapsed
    )
    oscillating, dying = oscillation.oscillates(
        field, stretch, orbits.history, peak, orbits.duration, care
    )
    # Where several tests pass, the last of these counts.
    kinds = all_undecided(len(peak))
    kinds[oscillating] = FateKind.OSCILLATION
    kinds[converged] = FateKind.EQUILIBRIUM
    kinds[unbounded] = FateKind.UNBOUNDED
    kinds[depleted] = FateKind.DEPLETED
    last = np.where(unbounded[:, None], stretch.high, stretch.end)
    last = np.exp(np.clip(last, _LOWEST, _UNBOUNDED)) * (np.isfinite(peak) & ~dying)
    if depleted.any():  # the species that ran out is the one that falls fastest
        gone = np.where(last > 0, field.linearise(stretch.end)[0], 0).argmin(axis=1)
        last[depleted, gone[depleted]] = 0
    return kinds, np.where((kinds == FateKind.EQUILIBRIUM)[:, None], limits, last)


def _before_next_stretch(
    orbits: _Undecided, stretch: "Stretch", is_undecided: Mask, care: int
) -> _Undecided:
    """Return those of the undecided orbits that are worth another stretch, ready for it."""
    turns = count_turns(stretch)
    growth = np.select([turns >= TURNS_PER_STRETCH * care, turns > _SOME_TURNS], [1, 2], 3)
    orbits.log_x, orbits.duration = stretch.end, orbits.duration * growth
    orbits.history = orbits.history.after(stretch)
    going = is_undecided & (stretch.status == Status.FINISHED) & ~orbits.history.is_exhausted(care)
    has_changed = ((stretch.high - stretch.low)[going] > UNDER_WAY).any(axis=1)
    return _without_drift(orbits[going], has_changed) if going.any() else orbits[going]


def _without_drift(orbits: _Undecided, has_changed: Mask) -> _Undecided:
    """Drop the orbits whose next stretch is so long that rounding errors would move them.

    A rate has an error of about 1e-16 ‖J‖, which adds up over the duration. So an orbit is given
    up once duration × ‖J‖ exceeds `LONGEST_DRIFT`, unless it `_has_slow_mode`. ‖J‖ may vanish while
    the terms of a rate do not, so it counts as at least a share of the orbit's earlier pace.
    """
    rates, jacobian = orbits.field.linearise(orbits.log_x)
    present = np.isfinite(orbits.log_x)
    norm = _largest(jacobian, present)
    # The pace at a start far above the equilibria says nothing about what follows.
    slowed = np.fmin(orbits.pace, norm + _largest(rates, present))
    orbits.pace = np.where(has_changed, slowed, orbits.pace)
    too_long = orbits.duration * np.fmax(norm, _LEAST_NORM * orbits.pace) > LONGEST_DRIFT
    for k in np.flatnonzero(too_long):
        too_long[k] = not _has_slow_mode(jacobian[k], present[k], orbits.duration[k])
    return orbits[~too_long]


def _has_slow_mode(jacobian: Array, present: Mask, duration: float) -> bool:
    """Return whether some eigenvalue is slow enough to stay accurate over the duration.

    Each of the others must be so too, or else be stable, so that it damps its rounding errors.
    An eigenvalue's gain says how many times slower its species are than the fastest.
    """
    block = jacobian[np.ix_(present, present)]
    if not np.isfinite(block).all() or not block.any():
        return False
    row_sizes = np.abs(block).sum(axis=1)
    values, gains = eigenvalues_and_gains(block, row_sizes)
    is_accurate = duration * row_sizes.max() / gains < LONGEST_DRIFT
    is_damped = values.real * gains < -FIRMLY_STABLE * row_sizes.max()
    return bool((is_accurate & (gains > 1)).any() and (is_accurate | is_damped).all())


def _largest(rates: Array, present: Mask) -> Array:
    """Return the largest of each orbit's rates, or of their derivatives, among those `present`."""
    sizes = np.abs(rates).max(axis=tuple(range(2, rates.ndim)))
    return np.where(present, sizes, 0).max(axis=1)
