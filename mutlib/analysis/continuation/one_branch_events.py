"""The bifurcations on one branch, at the cost of a few eigenvalue problems each.

`events` solves an extended system for each, which is too slow for hundreds of species. Here each is
enclosed between two points of the branch, and named by how the eigenvalues and the tangent differ.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mutlib.analysis.continuation.arclength import unit
from mutlib.analysis.continuation.equilibrium_events import Kind, brackets, kind_of_crossing
from mutlib.analysis.continuation.large_problem import Sample
from mutlib.validation import Array

#: A test function below this share of the largest slope is rounding error.
_NOISE = 1e-11
#: The same for the tangent's last entry, which comes from a finite difference.
_TANGENT_NOISE = 1e-7
#: The width of a bracket whose tangents can still be trusted, even beside a crossing.
_WIDE = 5e-5
#: The width of a bracket in which a straight line is good to about its square.
_NARROW = 1e-6
#: The share of a bracket that is kept between a new point and the expected zero.
_CLEARANCE = 0.1
#: A tangent at more than this angle to the chord, in radians, is that of another branch.
_STRAYED = 0.25
#: An imaginary part below this share of the slowest species' slopes is rounding error.
_REAL = 1e-6
#: The `xtol` with which a dip is searched for two close zeros, in steps.
_DIP_TOLERANCE = 1e-9

Test = Callable[[Sample], float]


class Crossing(NamedTuple):
    """A bifurcation, and a point of the branch just either side of it."""

    kind: Kind
    point: Array
    sides: tuple[Sample, Sample]
    after: int  #: the number of the last sample before it


def branch_events(samples: Sequence[Sample]) -> list[Crossing]:
    """Return the bifurcations between neighbouring samples of a branch, each once."""
    found: list[Crossing] = []
    for event in (*_eigenvalue_events(samples), *_invasions(samples), *_forks(samples)):
        if not any(_same(event, earlier) for earlier in found):
            found.append(event)
    return found


def _same(one: Crossing, other: Crossing) -> bool:
    return one.kind == other.kind and np.abs(one.point - other.point).max() < _NARROW


def _eigenvalue_events(samples: Sequence[Sample]) -> Iterator[Crossing]:
    """Watch the k-th real part, for each k at which it comes next to zero somewhere."""
    real = np.array([sample.eigenvalues.real for sample in samples])
    noise = np.array([[_noise(sample)] for sample in samples])
    first, last = (real < -noise).sum(axis=1).min() - 1, (real <= noise).sum(axis=1).max()
    watched = range(max(first, 0), min(last + 1, real.shape[1]))
    for k in watched:
        # A complex pair, or the many equal eigenvalues of a symmetric model, are sought once.
        if k > watched.start and (np.diff(real[:, k - 1 : k + 1]) <= noise).all():
            continue

        def test(sample: Sample, k: int = k) -> float:
            return float(sample.eigenvalues[k].real)

        for after, outer, sides, point in _zeros(samples, test, _noise):
            sizes = np.max([sample.sizes for sample in outer], axis=0) + 1e-300
            if all(abs(side.eigenvalues[k].imag) > _REAL * sizes.min() for side in sides):
                kind: Kind = "hopf"
            elif sides[0].tangent[-1] * sides[1].tangent[-1] < 0:
                kind = "fold"
            else:
                kind = kind_of_crossing(sides[0].sheet, point, _sizes_near(sides[0]))
            if kind in ("hopf", "fold"):  # nearer to a crossing, rounding errors would take over
                point = _interpolated(*_narrowed(*sides, test, _NARROW), test)
            yield Crossing(kind, point, sides, after)


def _invasions(samples: Sequence[Sample]) -> Iterator[Crossing]:
    rates = np.array([sample.invasion_rates for sample in samples])
    # Species with the same rates, as in a symmetric model, are sought once.
    for k in np.sort(np.unique(rates, axis=1, return_index=True)[1]).tolist():

        def test(sample: Sample, k: int = k) -> float:
            return float(sample.invasion_rates[k])

        def noise(sample: Sample, k: int = k) -> float:
            return _NOISE * float(sample.invasion_sizes[k])

        for after, _, sides, _ in _zeros(samples, test, noise):
            point = _interpolated(*_narrowed(*sides, test, _NARROW), test)
            yield Crossing("transcritical", point, sides, after)


def _forks(samples: Sequence[Sample]) -> Iterator[Crossing]:
    """Find where the branch turns back and no eigenvalue changes sign: a pitchfork's tip."""

    def test(sample: Sample) -> float:
        return float(sample.tangent[-1])

    def parity(sample: Sample) -> int:
        return int((sample.eigenvalues.real > 0).sum() % 2)

    clear = [(k, s) for k, s in enumerate(samples) if abs(test(s)) > _TANGENT_NOISE]
    for (k, before), (_, after) in pairwise(clear):
        if test(before) * test(after) < 0 and parity(before) == parity(after):
            sides = _narrowed(before, after, test, _WIDE)
            if parity(sides[0]) == parity(sides[1]):  # or it is a fold with a crossing nearby
                yield Crossing("pitchfork", _interpolated(*sides, test), sides, k)


def _zeros(
    samples: Sequence[Sample], test: Test, noise: Test
) -> Iterator[tuple[int, tuple[Sample, Sample], tuple[Sample, Sample], Array]]:
    """Yield for each zero the sample before it, its first bracket, a close one, and its point."""

    def sample_at(position: float) -> Sample:
        k = int(position)
        if position == k:
            return samples[k]
        return _between(samples[k], samples[k + 1], position - k) or samples[k]

    values = np.array([test(sample) for sample in samples])
    values[np.abs(values) <= [noise(sample) for sample in samples]] = 0
    for low, high in brackets(lambda at: test(sample_at(at)), values, 0, _DIP_TOLERANCE):
        outer = sample_at(low), sample_at(high)
        if any(abs(test(end)) <= noise(end) for end in outer):  # a dip that only touches zero
            continue
        sides = _narrowed(*outer, test, _WIDE)
        point = _interpolated(*sides, test)
        # A bracket may span several samples, if some of them are within the noise.
        ahead = (s for s in samples[int(low) + 1 : int(np.ceil(high))] if _is_past(point, s))
        yield int(low) + len(list(ahead)), outer, sides, point


def _noise(sample: Sample) -> float:
    """Return the rounding error in a rate. Along a branch it may change by many decades."""
    return _NOISE * float(sample.sizes.max(initial=0))


def _is_past(point: Array, sample: Sample) -> bool:
    return bool((point - sample.point) @ sample.tangent > 0)


def _narrowed(before: Sample, after: Sample, test: Test, width: float) -> tuple[Sample, Sample]:
    """Shrink a bracket, by cuts that keep clear of the zero.

    Where two branches cross, a point too near the crossing may be corrected onto the other one.
    """
    while np.abs(after.point - before.point).max() > width:
        expected = test(before) / (test(before) - test(after))
        share = expected + np.copysign(_CLEARANCE, 0.5 - expected)
        middle = _between(before, after, share) or _between(before, after, 1 - share / 2)
        if middle is None:
            break
        before, after = (middle, after) if test(middle) * test(before) > 0 else (before, middle)
    return before, after


def _between(before: Sample, after: Sample, share: float) -> Sample | None:
    """Return the point part of the way between two, or None if it is not found on their branch."""
    chord = after.point - before.point
    found = before.sheet.refine(before.point + share * chord, unit(chord))
    if found is None or found[1] @ unit(chord) < np.cos(_STRAYED):
        return None
    return Sample(before.sheet, *found)


def _interpolated(before: Sample, after: Sample, test: Test) -> Array:
    return before.point + test(before) / (test(before) - test(after)) * (after.point - before.point)


def _sizes_near(sample: Sample) -> Array:
    """At a crossing a whole row of slopes may vanish, so their size is taken a little way off."""
    steps = np.random.default_rng(0).uniform(-0.1, 0.1, (2, len(sample.point)))
    beside = [sample.sheet.linearise(sample.point + step)[1] for step in (*steps, *-steps)]
    return np.nanmax(np.abs(beside), axis=(0, 2))[:, None] + 1e-300
