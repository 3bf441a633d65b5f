"""The zeros of a test function along a branch, from its values at the steps."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from mutlib.analysis.continuation.arclength import ContinuationProblem, unit
from mutlib.validation import Array

#: A sample is in a dip if it is the least of three neighbours, and below this share of the largest.
_DIP = 0.8
#: The same for the function times its `sizes`. They vary by themselves, so this must be deeper.
_SCALED_DIP = 0.3
#: The bottom of a dip is flat, so it is located this many times less accurately than a zero.
_FLAT_BOTTOM = 100
#: A dip holds two zeros if it passes 0 by this share of the noise.
_PAST_ZERO = 1e-4
#: The share of a bracket that is kept between a new point and the expected zero.
_CLEARANCE = 0.1
#: A tangent at more than this angle to the chord, in radians, is that of another branch.
_STRAYED = 0.25


def brackets(
    function: Callable[[float], float],
    values: Array,
    noise: float,
    xtol: float,
    sizes: Array | None = None,
) -> Iterator[tuple[float, float]]:
    """Yield two positions around each zero of a function that has these `values` at 0, 1, 2, ...

    Values within `noise` of 0 have no sign. Two zeros between samples leave no change of sign, but
    they do leave a dip, so each dip is searched. If the function was divided by `sizes`, which may
    have levelled a dip, it is also searched without that.
    """
    for before, after in pairwise(np.flatnonzero(np.abs(values) > noise).tolist()):
        if (values[before] < 0) != (values[after] < 0):
            yield before, after
    for k in range(len(values)):
        low, high = max(k - 1, 0), min(k + 1, len(values) - 1)
        sign = np.sign(values[low])
        around = sign * values[low : high + 1]
        if not (min(around[0], around[-1]) > noise and around[k - low] >= -noise):
            continue
        scaled = around if sizes is None else around * sizes[low : high + 1]
        is_dip = around[k - low] == around.min() < _DIP * around.max()
        if is_dip or scaled[k - low] == scaled.min() < _SCALED_DIP * scaled.max():
            weights = sign * (np.ones(len(values)) if is_dip or sizes is None else sizes)
            bottom = minimize_scalar(
                lambda at, w=weights: function(at) * np.interp(at, range(len(w)), w),
                bounds=(low, high),
                method="bounded",
                options={"xatol": _FLAT_BOTTOM * xtol},
            )
            if sign * function(bottom.x) < -_PAST_ZERO * noise:
                yield low, bottom.x
                yield bottom.x, high


class Side(NamedTuple):
    """A point of a branch, its unit tangent, and the value of a test function there."""

    point: Array
    tangent: Array
    value: float


def on_same_branch(
    problem: ContinuationProblem, guess: Array, chord: Array
) -> tuple[Array, Array] | None:
    """Return the solution abreast of a guess, and its tangent; None if it leaves the chord."""
    found = problem.correct_with_tangent(guess, unit(chord))
    return None if found is None or found[1] @ unit(chord) < np.cos(_STRAYED) else found


def narrowed(
    problem: ContinuationProblem,
    test: Callable[[Array, Array], float],
    sides: tuple[Side, Side],
    width: float,
    norm: float = 2,
) -> tuple[Side, Side]:
    """Shrink a bracket of a `test` of the point and its tangent, to a width in a given norm.

    This is the method of false position, with each cut kept clear of the zero. Where two branches
    cross, a point too near the crossing may be corrected onto the other one.
    """
    before, after = sides
    while np.linalg.norm(chord := after.point - before.point, norm) > width:
        expected = before.value / (before.value - after.value)
        share = expected + np.copysign(_CLEARANCE, 0.5 - expected)
        found = on_same_branch(problem, before.point + share * chord, chord)
        found = found or on_same_branch(problem, before.point + (1 - share / 2) * chord, chord)
        if found is None:
            break
        middle = Side(*found, test(*found))
        before, after = (middle, after) if middle.value * before.value > 0 else (before, middle)
    return before, after


def interpolated(before: Side, after: Side) -> Array:
    """Return the point in a narrow bracket at which a straight line puts the zero."""
    return before.point + before.value / (before.value - after.value) * (after.point - before.point)
