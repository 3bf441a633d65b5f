"""The curve on which a bifurcation's test function is 0, and its start at a known point."""

from collections.abc import Callable
from itertools import combinations
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from mutlib.analysis.continuation.arclength import ContinuationProblem, Newton, unit
from mutlib.analysis.continuation.cycle_problem import CycleProblem
from mutlib.analysis.continuation.cycle_results import CycleBifurcation
from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem
from mutlib.analysis.core.family import TracedFamily
from mutlib.errors import ConvergenceError, InputError
from mutlib.validation import Array

_NUDGE = 1e-6
_NO_INVASION = "this crossing is no invasion, and only an invasion can be followed"

Test = Callable[[Any, Array], float]


class BifurcationProblem(ContinuationProblem):
    """The curve on a surface of equilibria or cycles along which a test function is 0.

    The test's slope is needed only along the surface, so two differences give it.
    """

    most_corrections = 7

    def __init__(self, surface: ContinuationProblem, test: Test, across: Array) -> None:
        self.surface, self._test, self._across = surface, test, across
        is_cheap = isinstance(surface, EquilibriumProblem)
        self.longest_step, self.sharpest_bend = (0.05, 0.04) if is_cheap else (0.4, 0.25)

    def newton(self, point: Array, normals: Array) -> Newton | None:
        solved = self.surface.newton(point, np.vstack([normals, self._across]))
        if solved is None:
            return None
        point, (along, across) = point + solved.correction, solved.directions
        try:
            here = self._test(self.surface, point)
            slopes = [
                (self._test(self.surface, point + _NUDGE * unit(d)) - here)
                * np.linalg.norm(d)
                / _NUDGE
                for d in (along, across)
            ]
        except np.linalg.LinAlgError:
            return None
        shift = -here / slopes[1] * across
        if not (length := np.linalg.norm(shift)) < 1:
            return None
        tangent = along - slopes[0] / slopes[1] * across
        return Newton(
            solved.correction + shift, tangent[None], solved.is_last and bool(length < 1e-6)
        )

    def remesh(self, point: Array, directions: Array) -> tuple[Self, Array, Array]:
        both = np.vstack([directions, self._across])
        surface, point, both = self.surface.remesh(point, both)
        solved = surface.newton(point, both)
        tangent, other = unit(both[0]), solved.directions[1] if solved else both[1]
        across = unit(other - (other @ tangent) * tangent)
        return type(self)(surface, self._test, across), point, both[:1]


def locus_through(
    family: TracedFamily, point: Any, scaled: Array
) -> tuple[BifurcationProblem, Array, Array]:
    """Return the locus of a bifurcation, its point on it, and the tangent there."""
    first = family.axes[0].names[0]
    foreign = InputError(
        f"the point is no {point.kind} of this model at {first} = {point.value:g}; pass the model "
        "in which it was found, and name first the parameter along which it was found"
    )
    if point.x.shape[-1] != family.n:
        raise foreign
    if point.kind in ("pitchfork", "branch point"):
        raise InputError(
            f"a {point.kind} cannot be followed: choose a fold, Hopf point or invasion"
        )
    surface: Any
    if isinstance(point, CycleBifurcation):
        surface = CycleProblem(family, point.lap, scaled)
        seed, test = surface.origin, _cycle_test(surface, point)
        # Any two normals serve to find the surface's directions, unless they are orthogonal to it.
        probes = np.random.default_rng(0).normal(size=(2, len(seed)))
    else:
        surface = EquilibriumProblem(family, np.flatnonzero(point.x).tolist())
        seed = np.append(np.log(point.x[surface.face]), scaled)
        if not np.isfinite(surface.linearise(seed)[1]).all():
            raise foreign
        test, probes = _equilibrium_test(surface, seed, point.kind), surface.directions(seed)
    if name := family.model.arriving(surface.face, family.names):
        raise InputError(f"{name[0]} is absent at the point, but is fed once the parameters move")
    if (solved := surface.newton(seed, probes)) is None:
        raise foreign
    basis = np.linalg.qr(solved.directions.T)[0].T
    slopes = [test(surface, seed + _NUDGE * d) - test(surface, seed - _NUDGE * d) for d in basis]
    tangent, across = (
        unit(np.array([-slopes[1], slopes[0]]) @ basis),
        unit(np.array(slopes) @ basis),
    )
    locus = BifurcationProblem(surface, test, across)
    if (found := locus.refine(seed, tangent)) is None and np.linalg.norm(solved.correction) < 1e-4:
        raise ConvergenceError(f"no curve of {point.kind} points starts here; it may be degenerate")
    if found is None or np.linalg.norm(found[0] - seed) > 1e-3:
        raise foreign
    return locus, found[0], found[1] * (1 if found[1][-1] >= 0 else -1)


def _cycle_test(loops: CycleProblem, point: CycleBifurcation) -> Test:
    if point.kind != "transcritical":
        return lambda surface, at: _nearest_to_zero(_factors(point.kind, surface.spectrum(at)[0]))
    rates = np.abs(loops.invasion_rates(loops.origin)) * point.period
    rates[loops.face] = np.inf
    if not rates.min() <= np.abs(loops.spectrum(loops.origin)[0] - 1).min():
        raise InputError(_NO_INVASION)
    return lambda surface, at: surface.invasion_rates(at)[rates.argmin()] * point.period


def _factors(kind: str, multipliers: NDArray[Any]) -> NDArray[Any]:
    """Return numbers of which one is 0 at a fold, a period doubling or a torus point."""
    if kind == "torus":
        return np.array([a * b - 1 for a, b in combinations(multipliers, 2)])
    return multipliers - (1 if kind == "fold" else -1)


def _nearest_to_zero(factors: NDArray[Any]) -> float:
    """Return the sign of a product, with the size of its smallest factor.

    It has the zeros of the product, which with many factors would overflow or underflow.
    """
    sizes = np.abs(factors)
    return float(np.sign(np.prod(factors / np.maximum(sizes, 1e-300)).real) * sizes.min())


def eigenvalues(sheet: EquilibriumProblem, point: Array) -> Array:
    return np.asarray(np.linalg.eigvals(sheet.linearise(point)[1][:, :-2]))


def _equilibrium_test(sheet: EquilibriumProblem, seed: Array, kind: str) -> Test:
    _, slopes, sizes = sheet.linearise_with_sizes(seed)
    if kind == "fold":
        return lambda _, at: _signed_singular_value(
            sheet.linearise(at)[1][:, :-2] / sizes[sheet.face, None]
        )
    if kind == "hopf":
        pace = np.abs(slopes).max()
        return lambda _, at: _nearest_to_zero(
            np.array([a + b for a, b in combinations(eigenvalues(sheet, at), 2)]) / pace
        )
    rates = np.abs(sheet.linearise(seed)[0])
    rates[sheet.face] = np.inf
    if not np.nanmin(rates) <= np.abs(eigenvalues(sheet, seed)).min(initial=np.inf):
        raise InputError(_NO_INVASION)
    invader = np.nanargmin(rates)
    return lambda _, at: sheet.linearise(at)[0][invader] / (sizes[invader] or 1)


def _signed_singular_value(matrix: Array) -> float:
    """Return the least singular value with the sign of the determinant: smooth where it is 0."""
    return float(np.linalg.slogdet(matrix)[0] * np.linalg.svd(matrix, compute_uv=False)[-1])
