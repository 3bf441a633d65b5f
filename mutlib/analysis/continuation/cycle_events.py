"""The points along a branch of cycles at which a Floquet multiplier crosses the unit circle.

Each multiplier μ has three test functions: Re μ - 1 for a fold or a branch point, Re μ + 1 for a
period doubling, and |μ| - 1 for a torus. Each absent species has its invasion rate. As they are
watched one by one, two that cross together are seen, unless they go opposite ways. Then the
sorted values only touch 0, and the number of unstable directions stays the same.

The kinds are those of Kuznetsov, Elements of Applied Bifurcation Theory, chapter 5.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from mutlib.analysis.continuation.arclength import unit
from mutlib.analysis.continuation.cycle_ends import CycleStep
from mutlib.analysis.continuation.cycle_problem import TOLERANCE, CycleProblem, FloquetSpectrum
from mutlib.analysis.continuation.kinds import BifurcationKind
from mutlib.analysis.continuation.zeros import (
    Side,
    brackets,
    interpolated,
    narrowed,
    on_same_branch,
)
from mutlib.validation import Array

#: A multiplier's test function below this is within the error of the collocation.
_MULTIPLIER_NOISE = 1e-7
#: An invasion rate times the period is rounding error below this.
_INVASION_NOISE = 1e-12
#: Two test functions are one if they agree to this share all along the branch.
_SAME_TEST = 1e-9
#: The accuracy with which a zero is located, in steps.
_POSITION_TOLERANCE = 1e-9
#: A multiplier is real if its imaginary part is below the first, and is 1 within the second.
_REAL, _NEARLY_ONE = 1e-6, 1e-4
#: The branch goes straight on if, along the unit tangent, the parameter keeps moving faster than
#: this, on its scaled axis or relative to its value. Below the second, it is noise in any case.
_NOT_TURNING, _TANGENT_NOISE = 1e-4, 1e-8
#: A bracket is first widened by this share of a step, as its end may be the branch point itself.
_WIDENING = 0.01
#: The widths of a bracket in which its kind is judged, and in which a branch point is located.
_KIND_WIDTH, _BRANCH_POINT_WIDTH = 1e-2, 3e-4
#: Tangents so close together that differ by this angle, in radians, are those of two branches.
_KINK = 0.05
#: How far from a branch point the other branch is sought.
_SIDE_STEP = 3e-3
#: At a pitchfork the other branch's two sides differ by less than this share of their offset.
_SYMMETRIC = 0.1
#: A smaller offset of the scaled parameter is within the error of the branch point itself.
_LEAST_OFFSET = 1e-7
#: A zero is found again on a mesh whose error is this many times smaller, ...
_FINER = 100
#: ... by a secant of this length, and within so many such lengths.
_SECANT, _MOST_SECANTS = 1e-5, 10


class _Test(NamedTuple):
    """One kind's test function of the k-th multiplier or, for an invasion, species."""

    kind: BifurcationKind
    k: int

    def multiplier(self, spectrum: FloquetSpectrum) -> complex:
        multipliers = spectrum.multipliers
        order = np.abs(multipliers) if self.kind == BifurcationKind.TORUS else multipliers.real
        return complex(multipliers[np.argsort(order)[self.k]])

    def __call__(self, spectrum: FloquetSpectrum) -> float:
        if self.kind == BifurcationKind.TRANSCRITICAL:
            return float(spectrum.invasion_rates[self.k])
        # A multiplier may be huge, and asinh tames it without moving a zero.
        multiplier = self.multiplier(spectrum)
        if self.kind == BifurcationKind.TORUS:
            return math.asinh(abs(multiplier) - 1)
        return math.asinh(multiplier.real - (1 if self.kind == BifurcationKind.FOLD else -1))

    def is_met(self, spectrum: FloquetSpectrum) -> bool:
        """Return whether a zero is of this kind: a complex pair may have a real part of 1."""
        if self.kind == BifurcationKind.TRANSCRITICAL:
            return True
        is_complex = abs(self.multiplier(spectrum).imag) > _REAL
        return is_complex == (self.kind == BifurcationKind.TORUS)


class CycleSample(NamedTuple):
    """One cycle of a branch."""

    problem: CycleProblem
    point: Array
    spectrum: FloquetSpectrum

    @classmethod
    def of(cls, problem: CycleProblem, point: Array) -> "CycleSample":
        return cls(problem, point, problem.spectrum(point))


class CycleEvent(NamedTuple):
    """A bifurcation, at a fractional `position` along the steps of a branch."""

    position: float
    kind: BifurcationKind
    problem: CycleProblem
    point: Array


class CycleScan:
    """The cycles along some steps. A position counts the steps from the start of the branch."""

    def __init__(self, steps: list[CycleStep]) -> None:
        self._steps = steps
        self._samples = [CycleSample.of(steps[0].problem, steps[0].before)]
        self._samples += [CycleSample.of(step.problem, step.after) for step in steps]

    def at(self, position: float) -> CycleSample:
        """Return the cycle at a position."""
        if position == int(position):
            return self._samples[int(position)]
        step = self._steps[int(position)]
        return CycleSample.of(step.problem, step.at(position % 1))

    @property
    def is_neutral(self) -> bool:
        """Whether a multiplier, an invader's too, is too near the unit circle on most cycles."""
        neutral = 0
        for problem, point, (multipliers, invasion_rates) in self._samples:
            per_lap = np.delete(invasion_rates, problem.face) * problem.orbit(point).period
            neutral += (
                np.abs(np.append(np.abs(multipliers) - 1, per_lap)).min() <= _MULTIPLIER_NOISE
            )
        return bool(neutral > len(self._samples) / 2)

    def events(self) -> list[CycleEvent]:
        """Return the bifurcations in order along the branch. A multiple one may be repeated."""
        found = (self._event(test, *bracket) for test, bracket in self._brackets())
        return sorted(filter(None, found), key=lambda event: event.position)

    def _value(self, test: _Test, position: float) -> float:
        return test(self.at(position).spectrum)

    def _value_in_dip(self, test: _Test, position: float) -> float:
        """Like `_value`. A cycle of a branch that crosses here would fake a dip, and is ignored."""
        step = self._steps[min(int(position), len(self._steps) - 1)]
        chord = step.after - step.before
        if found := on_same_branch(step.problem, step.before + position % 1 * chord, chord):
            return test(step.problem.spectrum(found[0]))
        return test(self._samples[round(position)].spectrum)

    def _brackets(self) -> Iterator[tuple[_Test, tuple[float, float]]]:
        """Yield each test function with each pair of positions between which it changes sign."""
        problem, point, spectrum = self._samples[0]
        kinds = BifurcationKind.FOLD, BifurcationKind.PERIOD_DOUBLING, BifurcationKind.TORUS
        tests = [_Test(kind, k) for kind in kinds for k in range(len(spectrum.multipliers))]
        absent = [k for k in range(problem.family.n) if k not in problem.face]
        tests += [_Test(BifurcationKind.TRANSCRITICAL, k) for k in absent]
        seen: list[Array] = []
        for test in tests:
            values = np.array([test(sample.spectrum) for sample in self._samples])
            if any(np.allclose(values, earlier, rtol=_SAME_TEST, atol=0) for earlier in seen):
                continue  # the other of a complex pair, or a species with the same rates
            seen.append(values)
            noise = _MULTIPLIER_NOISE
            if test.kind == BifurcationKind.TRANSCRITICAL:
                noise = _INVASION_NOISE / problem.orbit(point).period
            function = partial(self._value_in_dip, test)
            for bracket in brackets(function, values, noise, _POSITION_TOLERANCE):
                yield test, bracket

    def _event(self, test: _Test, low: float, high: float) -> CycleEvent | None:
        """Locate and name the zero in a bracket, if it is a bifurcation of the test's kind."""
        if test.kind == BifurcationKind.TORUS:
            before, after = (test.multiplier(self.at(end).spectrum) for end in (low, high))
            if not (before.imag or after.imag) and before.real * after.real > 0:
                return None  # a real multiplier passes 1 or -1, and has a test of its own
        kind = test.kind
        if kind == BifurcationKind.FOLD:
            k = self._step_with_zero(test, low, high)
            sides = self._sides(test, k, low, high)
            if sides and self._goes_straight(k, *(side.tangent for side in sides)):
                # The bottom of a dip may lie on a branch that crosses here at a shallow angle.
                is_dip = low % 1 or high % 1
                is_kinked = sides[0].tangent @ sides[1].tangent < np.cos(_KINK)
                return None if is_dip and is_kinked else self._branch_point(test, k, sides)
            # Without a narrow bracket, only the tangents at the ends of the step can tell.
            tangents = (step.tangent for step in (self._steps[max(k - 1, 0)], self._steps[k]))
            if not sides and low <= k < k + 1 <= high and self._goes_straight(k, *tangents):
                kind = BifurcationKind.BRANCH_POINT
        position = brentq(partial(self._value, test), low, high, xtol=_POSITION_TOLERANCE)
        sample = self.at(position)
        if not test.is_met(sample.spectrum):
            return None
        # A whole position is the end of the step before it, and has that step's mesh.
        step = self._steps[max(math.ceil(position) - 1, 0)]
        return CycleEvent(position, kind, *_on_finer_mesh(test, step, sample.point))

    def _step_with_zero(self, test: _Test, low: float, high: float) -> int:
        """A bracket spans several steps if the samples between them are within the noise."""
        sign, k = self._value(test, low), int(low)
        while k + 1 < high and self._value(test, k + 1) * sign > 0:
            k += 1
        return k

    def _sides(self, test: _Test, k: int, low: float, high: float) -> tuple[Side, Side] | None:
        """Return a cycle close to each side of a zero in step k; None if they cannot be found."""
        step = self._steps[k]
        problem, chord = step.problem, step.after - step.before
        value_at = partial(_test_value, test, problem)
        shares = low - k if low > k else -_WIDENING, high - k if high < k + 1 else 1 + _WIDENING
        first, last = (on_same_branch(problem, step.before + s * chord, chord) for s in shares)
        if first is None or last is None:
            return None
        sides = Side(*first, value_at(*first)), Side(*last, value_at(*last))
        if not sides[0].value * sides[1].value < 0:
            return None
        return narrowed(problem, value_at, sides, _KIND_WIDTH)

    def _goes_straight(self, k: int, *tangents: Array) -> bool:
        """Return whether the parameter clearly moves the same way along two tangents in step k."""
        step, (before, after) = self._steps[k], (tangent[-1] for tangent in tangents)
        axis = step.problem.family.axes[0]
        value = axis.value(step.after[-1])
        least = _NOT_TURNING * min(1, abs(value) / axis.slope(value))
        return bool(
            before * after > 0 and min(abs(before), abs(after)) > max(least, _TANGENT_NOISE)
        )

    def _branch_point(self, test: _Test, k: int, sides: tuple[Side, Side]) -> CycleEvent | None:
        """Locate and name the zero between two sides; None if the multiplier is complex there."""
        step = self._steps[k]
        problem, chord = step.problem, step.after - step.before
        sides = narrowed(problem, partial(_test_value, test, problem), sides, _BRANCH_POINT_WIDTH)
        sample = CycleSample.of(problem, interpolated(*sides))
        if not test.is_met(sample.spectrum):
            return None
        share = float(np.clip((sample.point - step.before) @ chord / (chord @ chord), 0, 1))
        kind = _kind_of_branch_point(sample, sides[0].tangent)
        return CycleEvent(k + share, kind, problem, sample.point)


def _test_value(test: _Test, problem: CycleProblem, point: Array, _tangent: Array) -> float:
    return test(problem.spectrum(point))


def _kind_of_branch_point(sample: CycleSample, tangent: Array) -> BifurcationKind:
    """Step onto the other branch on both sides, and see which way the parameter moves.

    It moves the same way on both sides of a pitchfork, and opposite ways at a transcritical point.
    """
    problem, point, spectrum = sample
    across = problem.null_direction(point, tangent)
    if across is None or (np.abs(spectrum.multipliers - 1) < _NEARLY_ONE).sum() > 1:
        return BifurcationKind.BRANCH_POINT
    one, other = (problem.correct(point + side * _SIDE_STEP * across, across) for side in (1, -1))
    if one is None or other is None:
        return BifurcationKind.BRANCH_POINT
    odd, even = abs(one[-1] - other[-1]) / 2, abs((one[-1] + other[-1]) / 2 - point[-1])
    if max(odd, even) < _LEAST_OFFSET:
        return BifurcationKind.BRANCH_POINT
    if odd < _SYMMETRIC * even:
        return BifurcationKind.PITCHFORK
    return BifurcationKind.TRANSCRITICAL if odd > even else BifurcationKind.BRANCH_POINT


def _on_finer_mesh(test: _Test, step: CycleStep, point: Array) -> tuple[CycleProblem, Array]:
    """Find a zero again on a finer mesh, by one step of the secant method."""
    along = unit(step.after - step.before)
    fine, start, (along,) = step.problem.remesh(point, along[None], TOLERANCE / _FINER)
    along = unit(along)
    near, beside = (fine.correct(start + shift * along, along) for shift in (0, _SECANT))
    if near is not None and beside is not None:
        here, there = (test(fine.spectrum(at)) for at in (near, beside))
        if abs(share := np.divide(here, here - there)) < _MOST_SECANTS:
            return fine, near + share * (beside - near)
    return step.problem, point
