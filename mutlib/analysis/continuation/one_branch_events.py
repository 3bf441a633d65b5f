"""The bifurcations on one branch, at the cost of a few eigenvalue problems each.

`equilibrium_events` solves an extended system for each, which is too slow for hundreds of species.
Here each is enclosed between two points of the branch, and named by how the eigenvalues and the
tangent differ between them.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mutlib.analysis.continuation.equilibrium_events import REAL, kind_of_crossing, sizes_around
from mutlib.analysis.continuation.kinds import BifurcationKind
from mutlib.analysis.continuation.large_problem import Sample
from mutlib.analysis.continuation.zeros import (
    Side,
    brackets,
    interpolated,
    narrowed,
    on_same_branch,
)
from mutlib.analysis.core.tolerances import FINITE_STEP, TINY, ZERO_RATE
from mutlib.validation import Array

#: The tangent's last entry comes from a finite difference, and below this has no sign.
_TANGENT_NOISE = 1e-7
#: The width of a bracket whose tangents can still be trusted, even beside a crossing.
_WIDE = 5e-5
#: The width of a bracket in which a straight line is good to about its square.
_NARROW = 1e-6
#: The `xtol` with which a dip is searched for two close zeros, in steps.
_DIP_TOLERANCE = 1e-9

Test = Callable[[Sample], float]
Bracket = tuple[Sample, Sample]


class BracketedEvent(NamedTuple):
    """A bifurcation, and a point of the branch just either side of it."""

    kind: BifurcationKind
    point: Array
    sides: Bracket
    after: int  #: the number of the last sample before it


class _Zero(NamedTuple):
    """A zero of a test function."""

    point: Array
    sides: Bracket  #: of the width `_WIDE`
    outer: Bracket  #: in which it was first seen
    after: int


def bracketed_events(samples: Sequence[Sample]) -> list[BracketedEvent]:
    """Return the bifurcations between neighbouring samples of a branch, each once."""
    found: list[BracketedEvent] = []
    for event in (*_eigenvalue_events(samples), *_invasions(samples), *_pitchfork_tips(samples)):
        if not any(_same(event, earlier) for earlier in found):
            found.append(event)
    return found


def _same(one: BracketedEvent, other: BracketedEvent) -> bool:
    return one.kind == other.kind and np.abs(one.point - other.point).max() < _NARROW


def _eigenvalue_events(samples: Sequence[Sample]) -> Iterator[BracketedEvent]:
    """Watch the k-th real part, for each k at which it comes next to zero somewhere."""
    real = np.array([sample.eigenvalues.real for sample in samples])
    noise = np.array([[_eigenvalue_noise(sample)] for sample in samples])
    first, last = (real < -noise).sum(axis=1).min() - 1, (real <= noise).sum(axis=1).max()
    watched = range(max(first, 0), min(last + 1, real.shape[1]))
    for k in watched:
        # A complex pair, or the many equal eigenvalues of a symmetric model, are sought once.
        if k > watched.start and (np.diff(real[:, k - 1 : k + 1]) <= noise).all():
            continue

        def test(sample: Sample, k: int = k) -> float:
            return float(sample.eigenvalues[k].real)

        for zero in _zeros(samples, test, _eigenvalue_noise):
            kind, point = _kind_of_zero(zero, k), zero.point
            # Nearer to a crossing, rounding errors would take over. The others can be refined.
            if kind in (BifurcationKind.HOPF, BifurcationKind.FOLD):
                point = _narrowed(zero.sides, test, _NARROW)[1]
            yield BracketedEvent(kind, point, zero.sides, zero.after)


def _eigenvalue_noise(sample: Sample) -> float:
    """Return the rounding error in an eigenvalue. Along a branch it may change by many decades."""
    return ZERO_RATE * float(sample.sizes.max(initial=0))


def _kind_of_zero(zero: _Zero, k: int) -> BifurcationKind:
    """Name the zero of the k-th eigenvalue's real part."""
    before, after = zero.sides
    slowest = (np.max([sample.sizes for sample in zero.outer], axis=0) + TINY).min()
    if all(abs(side.eigenvalues[k].imag) > REAL * slowest for side in zero.sides):
        return BifurcationKind.HOPF
    if before.tangent[-1] * after.tangent[-1] < 0:
        return BifurcationKind.FOLD
    # A few random steps serve in place of one for each species.
    steps = np.random.default_rng(0).uniform(-FINITE_STEP, FINITE_STEP, (2, len(zero.point)))
    sizes = sizes_around(before.problem, before.point, np.vstack([steps, -steps]))
    return kind_of_crossing(before.problem, zero.point, sizes)


def _invasions(samples: Sequence[Sample]) -> Iterator[BracketedEvent]:
    rates = np.array([sample.invasion_rates for sample in samples])
    # Species with the same rates, as in a symmetric model, are sought once.
    for k in np.sort(np.unique(rates, axis=1, return_index=True)[1]).tolist():

        def test(sample: Sample, k: int = k) -> float:
            return float(sample.invasion_rates[k])

        def noise(sample: Sample, k: int = k) -> float:
            return ZERO_RATE * float(sample.invasion_sizes[k])

        for zero in _zeros(samples, test, noise):
            point = _narrowed(zero.sides, test, _NARROW)[1]
            yield BracketedEvent(BifurcationKind.TRANSCRITICAL, point, zero.sides, zero.after)


def _pitchfork_tips(samples: Sequence[Sample]) -> Iterator[BracketedEvent]:
    """Find where the branch turns back and no eigenvalue changes sign."""

    def test(sample: Sample) -> float:
        return float(sample.tangent[-1])

    def parity(sample: Sample) -> int:
        return int((sample.eigenvalues.real > 0).sum() % 2)

    clear = [(k, s) for k, s in enumerate(samples) if abs(test(s)) > _TANGENT_NOISE]
    for (k, before), (_, after) in pairwise(clear):
        if test(before) * test(after) < 0 and parity(before) == parity(after):
            sides, point = _narrowed((before, after), test, _WIDE)
            if parity(sides[0]) == parity(sides[1]):  # or it is a fold with a crossing nearby
                yield BracketedEvent(BifurcationKind.PITCHFORK, point, sides, k)


def _zeros(samples: Sequence[Sample], test: Test, noise: Test) -> Iterator[_Zero]:
    problem = samples[0].problem

    def sample_at(position: float) -> Sample:
        k = int(position)
        if position == k:
            return samples[k]
        chord = samples[k + 1].point - samples[k].point
        found = on_same_branch(problem, samples[k].point + (position - k) * chord, chord)
        return Sample(problem, *found) if found else samples[k]

    values = np.array([test(sample) for sample in samples])
    values[np.abs(values) <= [noise(sample) for sample in samples]] = 0
    for low, high in brackets(lambda at: test(sample_at(at)), values, 0, _DIP_TOLERANCE):
        outer = sample_at(low), sample_at(high)
        if any(abs(test(end)) <= noise(end) for end in outer):  # a dip that only touches zero
            continue
        sides, point = _narrowed(outer, test, _WIDE)
        # A bracket may span several samples, if some of them are within the noise.
        inner = samples[int(low) + 1 : int(np.ceil(high))]
        passed = sum(bool((point - sample.point) @ sample.tangent > 0) for sample in inner)
        yield _Zero(point, sides, outer, int(low) + passed)


def _narrowed(bracket: Bracket, test: Test, width: float) -> tuple[Bracket, Array]:
    """Return a bracket in which no coordinate changes by more than `width`, and the zero in it."""
    problem = bracket[0].problem
    known = {sample.point.tobytes(): sample for sample in bracket}  # they keep their eigenvalues

    def value_at(point: Array, tangent: Array) -> float:
        return test(known.setdefault(point.tobytes(), Sample(problem, point, tangent)))

    before, after = (Side(sample.point, sample.tangent, test(sample)) for sample in bracket)
    before, after = narrowed(problem, value_at, (before, after), width, norm=np.inf)
    sides = known[before.point.tobytes()], known[after.point.tobytes()]
    return sides, interpolated(before, after)
