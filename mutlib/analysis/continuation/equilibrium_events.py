"""The points along a branch of equilibria at which an eigenvalue crosses zero, and their kinds.

The test functions are the real part of each eigenvalue, and each absent species' invasion rate.
A real eigenvalue's zero is then made exact by solving the extended system

    g = 0,    wᵀ D = 0,    wᵀ w = 1

for the point and a left null vector w. D is the jacobian at a fold. At a crossing of two branches
it also has the column of the parameter (Kuznetsov, Elements of Applied Bifurcation Theory,
chapter 10).
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, least_squares

from mutlib.analysis.continuation.arclength import unit
from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem, eigenvalues
from mutlib.analysis.continuation.kinds import BifurcationKind
from mutlib.analysis.continuation.zeros import brackets
from mutlib.analysis.core.time_scales import eigenvalues_and_gains
from mutlib.analysis.core.tolerances import FINITE_STEP, TINY, ZERO_RATE
from mutlib.validation import Array

#: An imaginary part below this share of the slowest species' derivatives is rounding error.
REAL = 1e-6
#: The accuracy with which a zero is located, in steps.
_POSITION_TOLERANCE = 1e-12
#: An invasion rate is capped at this multiple of its size, as a constant rate has the size 0.
_LARGEST_RATIO = 1e100
#: At a Hopf point, a pair's real part is below this share of its imaginary part.
_IMAGINARY = 1e-6
#: A frequency below this share of the derivatives may be a double zero that rounding has split.
_LOW_FREQUENCY = 1e-3
#: How far from an eigenvalue's zero its fold is sought. Beside a crossing, the search for the zero
#: strays between the two branches.
_FOLD_REACH = 0.1
#: A fold this near to a Hopf point is its double zero, and a crossing this near to a fold is it.
_AT_HOPF_POINT, _AT_FOLD = 1e-7, 1e-3
#: The extended system is solved to the last digit, in at most so many evaluations.
_LAST_DIGIT, _MOST_EVALUATIONS = 1e-15, 500
#: Singular values below this belong to the null space at a crossing.
_NULL = 1e-6
#: The step of the difference that gives the quadratic term, and the size at which that vanishes.
_CURVATURE_STEP, _NO_CURVATURE = 1e-4, 1e-5
#: So many of those steps away, a curve of equilibria at one value has moved less than this.
_FAR_STEPS, _UPRIGHT = 500, 1e-10


class Event(NamedTuple):
    """A bifurcation on a branch."""

    position: float  #: along the points of the branch
    kind: BifurcationKind
    point: Array
    invader: int | None = None


def events(problem: EquilibriumProblem, points: Array) -> Iterator[Event]:
    """Yield the bifurcations on a branch.

    Each eigenvalue's real part is watched on its own, so two that cross together, as they do in a
    symmetric model, are seen. One that only touches zero, as beside a pitchfork, is not.
    """
    m, places = len(problem.face), np.arange(len(points))
    sizes = np.array([problem.linearise_with_sizes(point)[2] for point in points])
    paces = sizes[:, problem.face].max(axis=1, initial=TINY)
    typical_sizes = np.maximum(np.nan_to_num(np.median(sizes, axis=0)), TINY)

    def tests(position: float) -> Array:
        """Return the m real parts and then every species' rate, each over its size."""
        is_sample = position == int(position)
        point = points[int(position)] if is_sample else problem.between(points, position)
        rates, derivatives = problem.linearise(point)
        invasion = np.clip(rates / typical_sizes, -_LARGEST_RATIO, _LARGEST_RATIO)
        invasion[problem.face] = 1
        real_parts = np.sort(eigenvalues(derivatives).real)
        return np.append(real_parts / np.interp(position, places, paces), invasion)

    def kth_test(k: int, position: float) -> float:
        return float(tests(position)[k])

    for k, values in enumerate(np.array([tests(place) for place in places.tolist()]).T):
        test, divisors = partial(kth_test, k), paces if k < m else None
        for bracket in brackets(test, values, ZERO_RATE, _POSITION_TOLERANCE, divisors):
            position = brentq(test, *bracket, xtol=_POSITION_TOLERANCE)
            point = problem.between(points, position)
            if k >= m:
                yield Event(position, BifurcationKind.TRANSCRITICAL, point, invader=k - m)
            elif found := _classify(problem, point):
                yield Event(position, *found)
            elif all(isinstance(end, int) for end in bracket):
                # The sign differs between two samples, so something happens, as where two branches
                # pass too close to be told apart. A dip, by contrast, may be only noise.
                yield Event(position, BifurcationKind.BRANCH_POINT, point)


def _classify(problem: EquilibriumProblem, point: Array) -> tuple[BifurcationKind, Array] | None:
    """Return the kind and the exact place of the event that lies at or beside a point, if any."""
    derivatives = problem.linearise(point)[1]
    values = eigenvalues_and_gains(derivatives[:, :-1], np.abs(derivatives).max(axis=1))[0]
    sizes = sizes_around(problem, point, FINITE_STEP * np.eye(len(point)))
    singular_point = partial(_singular_point, problem, sizes)
    jacobian, with_parameter = slice(-1), slice(None)
    is_imaginary = np.abs(values.imag) > REAL * sizes.min()
    is_imaginary &= np.abs(values.real) < _IMAGINARY * np.abs(values.imag)
    if is_imaginary.any():
        is_slow = np.abs(values.imag[is_imaginary]).max() < _LOW_FREQUENCY * sizes.max()
        if not is_slow or singular_point(point, jacobian, _AT_HOPF_POINT) is None:
            return BifurcationKind.HOPF, point
    if (fold := singular_point(point, jacobian, _FOLD_REACH)) is None:
        return None
    if (crossing := singular_point(fold, with_parameter, _AT_FOLD)) is None:
        return BifurcationKind.FOLD, fold
    return kind_of_crossing(problem, crossing, sizes), crossing


def sizes_around(problem: EquilibriumProblem, point: Array, steps: Array) -> Array:
    """Return a column with the size of each row of derivatives, some `steps` from a point.

    At a crossing itself, a whole row may vanish.
    """
    beside = [problem.linearise(point + step)[1] for step in steps]
    return np.nanmax(np.abs(beside), axis=(0, 2))[:, None] + TINY


def _singular_point(
    problem: EquilibriumProblem, sizes: Array, start: Array, columns: slice, reach: float
) -> Array | None:
    """Solve the extended system, with these columns of the derivatives, within reach of a start."""

    def residual(unknowns: Array) -> Array:
        point, null = np.split(unknowns, [len(start)])
        rates, derivatives = problem.linearise(point)
        scaled = rates[problem.face] / sizes[:, 0], null @ (derivatives / sizes)[:, columns]
        return np.concatenate([*scaled, [null @ null - 1]])

    null = np.linalg.svd((problem.linearise(start)[1] / sizes)[:, columns])[0][:, -1]
    limits = dict.fromkeys(("xtol", "ftol", "gtol"), _LAST_DIGIT)
    solved = least_squares(
        residual, np.append(start, null), method="lm", max_nfev=_MOST_EVALUATIONS, **limits
    )
    found = solved.x[: len(start)]
    is_root = np.abs(solved.fun).max() < ZERO_RATE and np.abs(found - start).max() < reach
    return found if is_root else None


def kind_of_crossing(problem: EquilibriumProblem, crossing: Array, sizes: Array) -> BifurcationKind:
    """Tell a pitchfork from a transcritical crossing, given the `sizes_around` it.

    With the jacobian's right and left null vectors v and w, the quadratic term of the normal form
    is wᵀ D²g(v, v)/2. It vanishes at a pitchfork.
    """

    def derivatives_at(point: Array) -> Array:
        return problem.linearise(point)[1] / sizes

    left, singular, right = np.linalg.svd(derivatives_at(crossing)[:, :-1])
    null = singular <= max(singular[-1], _NULL)
    step = np.append(np.random.default_rng(0).normal(size=null.sum()) @ right[null], 0)
    step *= _CURVATURE_STEP / np.linalg.norm(step)
    change = derivatives_at(crossing + step) - derivatives_at(crossing - step)
    curvature = change @ step / (2 * _CURVATURE_STEP**2)
    if not np.abs(curvature @ left[:, null]).max() < _NO_CURVATURE:
        return BifurcationKind.TRANSCRITICAL
    # A curve of equilibria at this one value has no quadratic term either, and is no fork.
    far = problem.correct(crossing + _FAR_STEPS * step, unit(step))
    is_upright = far is not None and abs(far[-1] - crossing[-1]) < _UPRIGHT
    return BifurcationKind.TRANSCRITICAL if is_upright else BifurcationKind.PITCHFORK
