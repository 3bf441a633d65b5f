"""The test of whether an orbit oscillates for good, from its ranges in successive stretches."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from mutlib.analysis.core.faces import cannot_die_out, keep_falling
from mutlib.analysis.core.tolerances import FADED
from mutlib.analysis.core.vector_field import ByOrbit, VectorField
from mutlib.validation import Array, Mask

if TYPE_CHECKING:
    from mutlib.engine.rosenbrock import Stretch

#: A *turn* is a peak or a trough. A stretch must hold so many for its range to be that of a cycle.
TURNS_PER_STRETCH = 24
#: After so many turns in all, an orbit is judged for the last time.
MOST_TURNS = 600
#: A smaller range of a log-density is integration error, and its turns do not count.
_LEAST_RANGE = 1e-4
#: Two stretches have the same range if its ends differ by less than this share of it.
_SAME_RANGE = 0.004
#: An orbit is irregular if its peaks have changed from rising to falling, or back, so often.
_REVERSALS = 3
#: Chaos never repeats its extremes, least of all its troughs. So for an irregular orbit it is
#: enough that a range of at least `_LARGE_RANGE` has the same top, to within this share of it.
_SAME_PEAKS, _LARGE_RANGE = 0.3, 1
#: A species that has faded is falling if its peak is this much lower than in the last stretch.
_FALL = 1


@dataclass
class RangeHistory(ByOrbit):
    """What is remembered of each orbit's earlier stretches, in log-densities of shape (m, n)."""

    low: Array  #: in the last stretch
    high: Array
    peak_change: Array  #: of `high` from the stretch before, if the orbit was oscillating
    reversals: Array  #: how often `peak_change` has changed its sign
    turns: Array  #: shape (m,): so far, in all

    @classmethod
    def starting_at(cls, log_x: Array) -> Self:
        return cls(log_x, log_x, np.zeros_like(log_x), np.zeros_like(log_x), np.zeros(len(log_x)))

    def after(self, stretch: "Stretch") -> Self:
        """Return the history with one more stretch."""
        turns = count_turns(stretch)
        change = np.where(turns[:, None] >= TURNS_PER_STRETCH, stretch.high - self.high, 0)
        reversals = self.reversals + (change * self.peak_change < 0)
        return type(self)(stretch.low, stretch.high, change, reversals, self.turns + turns)

    def is_exhausted(self, care: int) -> Mask:
        """Return which orbits have been watched for as long as they will be."""
        return self.turns > MOST_TURNS * care


def count_turns(stretch: "Stretch") -> Array:
    """Return how often each orbit turned in a stretch, by the species that turned most."""
    return np.where(stretch.high - stretch.low > _LEAST_RANGE, stretch.turns, 0).max(axis=1)


def oscillates(
    field: VectorField,
    stretch: "Stretch",
    before: RangeHistory,
    peak: Array,
    durations: Array,
    care: int,
) -> tuple[Mask, Mask]:
    """Return which orbits oscillate for good, and on those, which species die out.

    An orbit does if it turned often in this `stretch`, and each species either covered the same
    range as `before`, or is absent, or is dying out: it has faded from its `peak`, is still
    falling, and would go on falling however rare it became.

    A spiral or a decline that changes a range by less than `_SAME_RANGE` in a stretch passes too.
    The integrator notes extremes only at its steps, so a smaller change cannot be seen.
    """
    now = before.after(stretch)
    turns_often = count_turns(stretch) >= TURNS_PER_STRETCH * care
    is_last_look = now.is_exhausted(care)[:, None]

    dying = (now.high < peak - FADED) & (now.high < before.high - _FALL) & (now.low < before.low)
    cannot_die = np.zeros_like(dying)
    if (rows := turns_often & dying.any(axis=1)).any():
        fall_rates = (before.high - now.high) / durations[:, None]
        cannot_die[rows] = cannot_die_out(field[rows], stretch.end[rows], dying[rows])
        dying[rows] = keep_falling(field[rows], stretch.end[rows], dying[rows], fall_rates[rows])

    ranges = now.high - now.low
    top_shift, bottom_shift = np.abs(now.high - before.high), np.abs(now.low - before.low)
    repeats = np.maximum(top_shift, bottom_shift) <= _SAME_RANGE / care * ranges
    # Peaks that rise and fall from stretch to stretch tell chaos from a slow decline.
    is_irregular = is_last_look & (now.reversals >= _REVERSALS)
    repeats |= is_irregular & (ranges > _LARGE_RANGE) & (top_shift <= _SAME_PEAKS * ranges)
    # One that cannot die out, and is still on its way down, will persist, however low it gets.
    is_decided = repeats | dying | (cannot_die & is_last_look) | (now.high == -np.inf)
    found = turns_often & is_decided.all(axis=1)
    return found, dying & found[:, None]
