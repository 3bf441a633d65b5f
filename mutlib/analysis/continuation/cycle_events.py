"""The points along a branch of cycles at which a Floquet multiplier crosses the unit circle.

Each multiplier is watched on its own, so two that cross together are seen. The kinds are those of
Kuznetsov, Elements of Applied Bifurcation Theory, chapters 5 and 10.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from mutlib.analysis.continuation.arclength import Step, unit
from mutlib.analysis.continuation.cycle_problem import TOLERANCE, CycleProblem
from mutlib.analysis.continuation.cycle_results import CycleKind
from mutlib.analysis.continuation.equilibrium_events import brackets
from mutlib.validation import Array

#: A multiplier's test function below this is within the error of the collocation.
_MULTIPLIER_NOISE = 1e-7
#: The same for an invasion rate, as a share of its largest size along the branch or of 1/period.
_INVASION_NOISE = 1e-12
#: The accuracy with which a zero is located, in steps.
_POSITION_TOLERANCE = 1e-9
#: A multiplier is real, or on the unit circle, if it is within this of being so.
_ON_CIRCLE = 1e-4
#: The branch goes straight on if the parameter's share of the unit tangent stays above this.
_NOT_TURNING = 1e-4
#: The widths of a bracket in which its kind is judged, and in which a branch point is located.
_KIND_WIDTH, _BRANCH_POINT_WIDTH = 1e-2, 3e-4
#: The share of a bracket that is kept between a new point and the expected zero.
_CLEARANCE = 0.1
#: A tangent at more than this angle to the chord, in radians, is that of another branch.
_STRAYED = 0.25
#: How far from a branch point the other branch is sought.
_SIDE_STEP = 3e-3
#: At a pitchfork the other branch's two sides differ by less than this share of their offset.
_SYMMETRIC = 0.1
#: A smaller offset of the scaled parameter is within the error of the branch point itself.
_LEAST_OFFSET = 1e-7
#: The step along the branch by which a zero is found again on a finer mesh, and the most of them.
_SECANT_STEP, _MOST_SECANT_STEPS = 1e-5, 10


class Spectrum(NamedTuple):
    """The Floquet multipliers across a cycle, and each species' invasion rate (-1 if present)."""

    multipliers: NDArray[Any]
    invasion_rates: Array

    @property
    def is_stable(self) -> bool:
        return bool(np.abs(self.multipliers).max() < 1 and self.invasion_rates.max() < 0)


class Test(NamedTuple):
    """A test function: that of the k-th multiplier, or species, for one kind of bifurcation."""

    kind: CycleKind
    k: int

    def multiplier(self, spectrum: Spectrum) -> complex:
        order = np.abs(spectrum.multipliers) if self.kind == "torus" else spectrum.multipliers.real
        return complex(spectrum.multipliers[np.argsort(order)[self.k]])

    def __call__(self, spectrum: Spectrum) -> float:
        if self.kind == "transcritical":
            return float(spectrum.invasion_rates[self.k])
        multiplier = self.multiplier(spectrum)
        if self.kind == "torus":
            return math.asinh(abs(multiplier) - 1)
        return math.asinh(multiplier.real - (1 if self.kind == "fold" else -1))

    def is_met(self, spectrum: Spectrum) -> bool:
        """Return whether a zero is of this kind: a complex pair may have a real part of 1."""
        if self.kind == "transcritical":
            return True
        return (abs(self.multiplier(spectrum).imag) > _ON_CIRCLE) == (self.kind == "torus")


class CycleEvent(NamedTuple):
    """A bifurcation, at a fractional `position` along the steps of a branch."""

    position: float
    kind: CycleKind
    loops: CycleProblem
    point: Array


class _End(NamedTuple):
    """One end of a bracket."""

    point: Array
    tangent: Array
    value: float


class CycleScan:
    """The cycles along some steps. A position counts the steps from the start of the branch."""

    def __init__(self, steps: list[Step]) -> None:
        self._steps = steps
        known = [(steps[0].manifold, steps[0].before), *((s.manifold, s.after) for s in steps)]
        self.samples = [(loops, point, Spectrum(*loops.spectrum(point))) for loops, point in known]

    def at(self, position: float) -> tuple[CycleProblem, Array, Spectrum]:
        if position == int(position):
            return self.samples[int(position)]
        step = self._steps[int(position)]
        point = step.at(position % 1)
        return step.manifold, point, Spectrum(*step.manifold.spectrum(point))

    @property
    def is_neutral(self) -> bool:
        """Whether a multiplier is too near the unit circle to judge, along most of the branch."""
        moduli = np.abs([spectrum.multipliers for *_, spectrum in self.samples])
        return bool((np.abs(moduli - 1) <= _MULTIPLIER_NOISE).any(axis=1).mean() > 0.5)

    def events(self) -> list[CycleEvent]:
        """Return the bifurcations in order along the branch. A multiple one may be repeated."""
        found = (self._event(test, *bracket) for test, bracket in self._brackets())
        return sorted(filter(None, found), key=lambda event: event.position)

    def _value(self, test: Test, position: float) -> float:
        return test(self.at(position)[2])

    def _brackets(self) -> Iterator[tuple[Test, tuple[float, float]]]:
        loops, point, first = self.samples[0]
        kinds: tuple[CycleKind, ...] = ("fold", "period-doubling", "torus")
        tests = [Test(kind, k) for kind in kinds for k in range(len(first.multipliers))]
        tests += [Test("transcritical", k) for k in range(loops.family.n) if k not in loops.face]
        seen: list[Array] = []
        for test in tests:
            values = np.array([test(spectrum) for *_, spectrum in self.samples])
            if any(np.allclose(values, earlier, rtol=1e-9, atol=0) for earlier in seen):
                continue  # the other of a complex pair, or a species with the same rates
            seen.append(values)
            noise = _MULTIPLIER_NOISE
            if test.kind == "transcritical":
                noise = _INVASION_NOISE / loops.lap(point).period
            function = partial(self._value, test)
            for bracket in brackets(function, values, noise, _POSITION_TOLERANCE):
                yield test, bracket

    def _event(self, test: Test, low: float, high: float) -> CycleEvent | None:
        if test.kind == "torus":
            before, after = (test.multiplier(self.at(end)[2]) for end in (low, high))
            if not (before.imag or after.imag) and before.real * after.real > 0:
                return None  # a real multiplier passes 1 or -1, and has a test of its own
        if test.kind == "fold" and (event := self._branch_point(test, low, high)):
            return event
        position = brentq(partial(self._value, test), low, high, xtol=_POSITION_TOLERANCE)
        _, point, spectrum = self.at(position)
        if not test.is_met(spectrum):
            return None
        # A whole position is the end of the step before it, and has that step's mesh.
        step = self._steps[max(math.ceil(position) - 1, 0)]
        return CycleEvent(position, test.kind, *_on_finer_mesh(test, step, point))

    def _branch_point(self, test: Test, low: float, high: float) -> CycleEvent | None:
        """Return the event where a multiplier passes 1 and the branch does not turn back."""
        # A bracket spans several steps if the samples between them are within the noise.
        sign, k = self._value(test, low), int(low)
        while k + 1 < high and self._value(test, k + 1) * sign > 0:
            k += 1
        step = self._steps[k]
        loops, chord = step.manifold, step.after - step.before
        measure = partial(_measure, loops, test)
        # The ends are moved outwards a little, as one of them may lie on the branch point itself.
        shares = max(low - k, 0) - 0.01 * (low <= k), min(high - k, 1) + 0.01 * (high >= k + 1)
        before, after = (measure(step.before + share * chord, unit(chord)) for share in shares)
        if before is None or after is None or not before.value * after.value < 0:
            return None
        before, after = _narrowed(measure, before, after, _KIND_WIDTH)
        turning = before.tangent[-1], after.tangent[-1]
        if turning[0] * turning[1] < 0 or min(np.abs(turning)) < _NOT_TURNING:
            return None
        before, after = _narrowed(measure, before, after, _BRANCH_POINT_WIDTH)
        share = before.value / (before.value - after.value)
        point = before.point + share * (after.point - before.point)
        spectrum = Spectrum(*loops.spectrum(point))
        if not test.is_met(spectrum):
            return None
        position = k + float(np.clip((point - step.before) @ chord / (chord @ chord), 0, 1))
        kind = _kind_of_branch_point(loops, point, before.tangent, spectrum)
        return CycleEvent(position, kind, loops, point)


def _measure(loops: CycleProblem, test: Test, guess: Array, along: Array) -> _End | None:
    """Return the cycle abreast of a guess, or None if it is not found on the same branch."""
    found = loops.refine(guess, along)
    if found is None or found[1] @ along < np.cos(_STRAYED):
        return None
    return _End(*found, test(Spectrum(*loops.spectrum(found[0]))))


def _narrowed(
    measure: Callable[[Array, Array], _End | None], before: _End, after: _End, width: float
) -> tuple[_End, _End]:
    """Shrink a bracket, by cuts that keep clear of the zero, where another branch may be near."""
    while np.linalg.norm(chord := after.point - before.point) > width:
        expected = before.value / (before.value - after.value)
        share = expected + np.copysign(_CLEARANCE, 0.5 - expected)
        middle = measure(before.point + share * chord, unit(chord))
        if middle is None:
            break
        before, after = (middle, after) if middle.value * before.value > 0 else (before, middle)
    return before, after


def _kind_of_branch_point(
    loops: CycleProblem, point: Array, tangent: Array, spectrum: Spectrum
) -> CycleKind:
    """Step onto the other branch on both sides, and see which way the parameter moves.

    It moves the same way on both sides of a pitchfork, and opposite ways at a transcritical point.
    """
    across = loops.null_direction(point, tangent)
    if across is None or (np.abs(spectrum.multipliers - 1) < _ON_CIRCLE).sum() > 1:
        return "branch point"
    one, other = (loops.correct(point + side * _SIDE_STEP * across, across) for side in (1, -1))
    if one is None or other is None:
        return "branch point"
    odd, even = abs(one[-1] - other[-1]) / 2, abs((one[-1] + other[-1]) / 2 - point[-1])
    if max(odd, even) < _LEAST_OFFSET:
        return "branch point"
    if odd < _SYMMETRIC * even:
        return "pitchfork"
    return "transcritical" if odd > even else "branch point"


def _on_finer_mesh(test: Test, step: Step, point: Array) -> tuple[CycleProblem, Array]:
    """Find a zero again on a finer mesh, by one step of the secant method."""
    loops, along = step.manifold, unit(step.after - step.before)
    fine, start, (along,) = loops.remesh(point, along[None], TOLERANCE / 100)
    along = unit(along)
    near, beside = (fine.correct(start + shift * along, along) for shift in (0, _SECANT_STEP))
    if near is not None and beside is not None:
        here, there = (test(Spectrum(*fine.spectrum(at))) for at in (near, beside))
        if abs(share := np.divide(here, here - there)) < _MOST_SECANT_STEPS:
            return fine, near + share * (beside - near)
    return loops, point
