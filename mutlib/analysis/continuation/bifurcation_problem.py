"""The equations of a curve of bifurcations in two parameters, and its start at a known point.

With two parameters, the equilibria or the cycles form a surface F = 0. The bifurcations of one kind
are the curve on it along which that kind's test function ψ is 0:

    F(y) = 0,    ψ(y) = 0.

This is a *minimally extended system* (Kuznetsov, Elements of Applied Bifurcation Theory, chapter
10). Newton's method needs the derivative of ψ only along the surface, so two differences give it.
"""

from collections.abc import Callable
from itertools import combinations
from typing import Generic, Self, TypeVar

import numpy as np

from mutlib.analysis.continuation.arclength import (
    LAST_CORRECTION,
    ContinuationProblem,
    NewtonStep,
    unit,
)
from mutlib.analysis.continuation.cycle_problem import CycleProblem
from mutlib.analysis.continuation.cycle_results import CycleBifurcation
from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem
from mutlib.analysis.continuation.kinds import BifurcationKind
from mutlib.analysis.continuation.results import Bifurcation
from mutlib.analysis.core.family import TracedFamily
from mutlib.analysis.core.time_scales import Spectrum
from mutlib.analysis.core.tolerances import TINY
from mutlib.errors import ConvergenceError, InputError
from mutlib.validation import Array

#: The step of the differences of a test function.
_NUDGE = 1e-6
#: The longest step and the sharpest bend. Equilibria are cheap, and so get many points.
_EQUILIBRIUM_STEPS, _CYCLE_STEPS = (0.05, 0.04), (0.4, 0.25)
#: A point belongs to the model if it is this near to the surface, and this near to the curve.
_ON_SURFACE, _ON_CURVE = 1e-4, 1e-3

_NO_INVASION = "this crossing is no invasion, and only an invasion can be followed"

Surface = TypeVar("Surface", EquilibriumProblem, CycleProblem)


class BifurcationProblem(ContinuationProblem, Generic[Surface]):
    """The curve on a `surface` along which a test is 0. `across` lies in it, across the curve."""

    most_corrections = 7

    def __init__(
        self, surface: Surface, test: Callable[[Surface, Array], float], across: Array
    ) -> None:
        self.surface: Surface = surface
        self._test: Callable[[Surface, Array], float] = test
        self._across = across
        is_cheap = isinstance(surface, EquilibriumProblem)
        self.longest_step, self.sharpest_bend = _EQUILIBRIUM_STEPS if is_cheap else _CYCLE_STEPS

    def newton(self, point: Array, normals: Array) -> NewtonStep | None:
        """Correct onto the surface, and then across the curve until the test is 0."""
        solved = self.surface.newton(point, np.vstack([normals, self._across]))
        if solved is None:
            return None
        point, (along, across) = point + solved.correction, solved.directions
        try:
            here = self._test(self.surface, point)
            slope_along, slope_across = (self._slope(point, here, d) for d in (along, across))
        except np.linalg.LinAlgError:
            return None
        shift = -here / slope_across * across
        if not (length := np.linalg.norm(shift)) < 1:
            return None
        tangent = along - slope_along / slope_across * across
        is_last = solved.is_last and bool(length < LAST_CORRECTION)
        return NewtonStep(solved.correction + shift, tangent[None], is_last)

    def _slope(self, point: Array, here: float, direction: Array) -> np.floating:
        change = self._test(self.surface, point + _NUDGE * unit(direction)) - here
        return change * np.linalg.norm(direction) / _NUDGE

    def remesh(self, point: Array, directions: Array) -> tuple[Self, Array, Array]:
        """Remesh the surface, and turn `across` so that it is at right angles to the tangent."""
        surface, point, both = self.surface.remesh(point, np.vstack([directions, self._across]))
        solved = surface.newton(point, both)
        tangent, other = unit(both[0]), solved.directions[1] if solved else both[1]
        across = unit(other - (other @ tangent) * tangent)
        return type(self)(surface, self._test, across), point, both[:1]


def curve_through(
    family: TracedFamily, point: Bifurcation | CycleBifurcation, scaled: Array
) -> tuple[BifurcationProblem, Array, Array]:
    """Return the problem of a bifurcation's curve, its point on it, and the tangent there."""
    if point.x.shape[-1] != family.n:
        raise _not_of_this_model(family, point)
    if point.kind in (BifurcationKind.PITCHFORK, BifurcationKind.BRANCH_POINT):
        raise InputError(
            f"a {point.kind} cannot be followed: choose a fold, Hopf point or invasion"
        )
    if isinstance(point, CycleBifurcation):
        cycles = CycleProblem(family, point.lap, scaled)
        # Any two normals serve to find the surface's directions, unless they are orthogonal to it.
        normals = np.random.default_rng(0).normal(size=(2, len(cycles.origin)))
        return _start(cycles, _cycle_test(cycles, point), cycles.origin, normals, point, family)
    surface = EquilibriumProblem(family, np.flatnonzero(point.x).tolist())
    seed = np.append(np.log(point.x[surface.face]), scaled)
    if not np.isfinite(surface.linearise(seed)[1]).all():
        raise _not_of_this_model(family, point)
    test = _equilibrium_test(surface, seed, point.kind)
    return _start(surface, test, seed, surface.tangents(seed), point, family)


def _start(
    surface: Surface,
    test: Callable[[Surface, Array], float],
    seed: Array,
    normals: Array,
    point: Bifurcation | CycleBifurcation,
    family: TracedFamily,
) -> tuple[BifurcationProblem[Surface], Array, Array]:
    """The curve runs across the test's gradient within the surface."""
    family.require_invariant(surface.face)
    if (solved := surface.newton(seed, normals)) is None:
        raise _not_of_this_model(family, point)
    basis = np.linalg.qr(solved.directions.T)[0].T
    gradient = [test(surface, seed + _NUDGE * d) - test(surface, seed - _NUDGE * d) for d in basis]
    tangent = unit(np.array([-gradient[1], gradient[0]]) @ basis)
    problem = BifurcationProblem(surface, test, across=unit(np.array(gradient) @ basis))
    found = problem.correct_with_tangent(seed, tangent)
    if found is None and np.linalg.norm(solved.correction) < _ON_SURFACE:
        raise ConvergenceError(f"no curve of {point.kind} points starts here; it may be degenerate")
    if found is None or np.linalg.norm(found[0] - seed) > _ON_CURVE:
        raise _not_of_this_model(family, point)
    return problem, found[0], found[1] * (1 if found[1][-1] >= 0 else -1)


def _not_of_this_model(family: TracedFamily, point: Bifurcation | CycleBifurcation) -> InputError:
    return InputError(
        f"the point is no {point.kind} of this model at {family.names[0]} = {point.value:g}; pass "
        "the model in which it was found, and name first the parameter along which it was found"
    )


def _equilibrium_test(
    problem: EquilibriumProblem, seed: Array, kind: BifurcationKind
) -> Callable[[EquilibriumProblem, Array], float]:
    """Return a test with the zeros of det J, of the product of all λ_i + λ_j, or of an invasion."""
    rates, derivatives, sizes = problem.linearise_with_sizes(seed)
    if kind == BifurcationKind.FOLD:
        row_sizes = sizes[problem.face, None]
        return lambda _, at: _signed_singular_value(problem.linearise(at)[1][:, :-2] / row_sizes)
    if kind == BifurcationKind.HOPF:
        pace = np.abs(derivatives).max()
        return lambda _, at: _nearest_to_zero(
            np.array([a + b for a, b in combinations(plain_eigenvalues(problem, at), 2)]) / pace
        )
    rates = np.abs(rates)
    rates[problem.face] = np.inf
    if not np.nanmin(rates) <= np.abs(plain_eigenvalues(problem, seed)).min(initial=np.inf):
        raise InputError(_NO_INVASION)
    invader = np.nanargmin(rates)
    return lambda _, at: problem.linearise(at)[0][invader] / (sizes[invader] or 1)


def _cycle_test(
    problem: CycleProblem, point: CycleBifurcation
) -> Callable[[CycleProblem, Array], float]:
    """Return a test with the zeros of the product of `_factors`, or of an invasion."""
    if point.kind != BifurcationKind.TRANSCRITICAL:
        return lambda on, at: _nearest_to_zero(_factors(point.kind, on.spectrum(at).multipliers))
    spectrum = problem.spectrum(problem.origin)
    rates = np.abs(spectrum.invasion_rates) * point.period
    rates[problem.face] = np.inf
    if not rates.min() <= np.abs(spectrum.multipliers - 1).min():
        raise InputError(_NO_INVASION)
    return lambda on, at: on.invasion_rates(at)[rates.argmin()] * point.period


def _factors(kind: BifurcationKind, multipliers: Spectrum) -> Spectrum:
    """Return numbers of which one is 0 at a fold, a period doubling or a torus point."""
    if kind == BifurcationKind.TORUS:
        return np.array([a * b - 1 for a, b in combinations(multipliers, 2)])
    return np.subtract(multipliers, 1 if kind == BifurcationKind.FOLD else -1)


def plain_eigenvalues(problem: EquilibriumProblem, point: Array) -> Spectrum:
    """Return the eigenvalues at a point with two parameters. None is rescaled, so they add up."""
    return np.asarray(np.linalg.eigvals(problem.linearise(point)[1][:, :-2]))


def _nearest_to_zero(factors: Spectrum) -> float:
    """Return the sign of a product, with the size of its smallest factor.

    It has the zeros of the product, which with many factors would overflow or underflow.
    """
    sizes = np.abs(factors)
    return float(np.sign(np.prod(factors / np.maximum(sizes, TINY)).real) * sizes.min())


def _signed_singular_value(matrix: Array) -> float:
    """Return the least singular value with the sign of the determinant: smooth where it is 0."""
    return float(np.linalg.slogdet(matrix)[0] * np.linalg.svd(matrix, compute_uv=False)[-1])
