"""A bifurcation followed in two parameters."""

import reprlib
import warnings
from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mutlib.analysis.continuation.arclength import FEWEST_POINTS_OF_LOOP, Step, continue_branch
from mutlib.analysis.continuation.bifurcation_problem import (
    BifurcationProblem,
    curve_through,
    plain_eigenvalues,
)
from mutlib.analysis.continuation.cycle_ends import DEPTH, MOST_INTERVALS, end_of_cycles
from mutlib.analysis.continuation.cycle_problem import CycleProblem
from mutlib.analysis.continuation.cycle_results import CycleBifurcation
from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem
from mutlib.analysis.continuation.kinds import BifurcationKind, BranchEnd
from mutlib.analysis.continuation.results import Bifurcation
from mutlib.analysis.core.axis import AT_END, SPAN, Axis
from mutlib.analysis.core.family import TracedFamily
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.validation import Array

#: A curve of cycles ends at a Hopf point once they have shrunk below this size, in log-densities,
#: or below the second if continuation fails first. On smaller ones, rounding hides the test.
_SMALL_CYCLE, _SMALL_CYCLE_AT_FAILURE = 0.04, 0.2
#: If all the cycles are small, they must also be below this many times that share of the largest.
_OF_LARGEST = 4
#: A curve has closed if its start is nearer to a step than this share of the step's length.
_ON_STEP = 0.1
#: The work of a step, in intervals of a mesh: among equilibria, and for each interval of a cycle.
_EQUILIBRIUM_COST, _CYCLE_COST = 3, 2

Point = Bifurcation | CycleBifurcation
CurveStep = Step[BifurcationProblem]


class BifurcationCurve(np.ndarray):
    """An array (k, 2) of parameter values, in order along a curve of bifurcations.

    Attributes
    ----------
    kind : str
        That of the bifurcation, with "of cycles" if it is one of those.
    names : (str, str)
        The parameter in each column.
    ends : (BranchEnd, BranchEnd)
        Why it goes no further than its first row, and than its last.
    """

    kind: str
    names: tuple[str, ...]
    ends: tuple[BranchEnd, BranchEnd]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """Make whatever NumPy computes from a curve a plain array."""
        return array[()] if return_scalar else np.asarray(array)


def bifurcation_curve(
    model: Model, point: Point, ranges: Mapping[Any, ArrayLike]
) -> BifurcationCurve:
    """Follow a bifurcation through the plane of two parameters, and return their values, (k, 2).

    The curve is followed both ways until it closes, leaves the `ranges`, or ends; its `ends` say
    which. If it stops for want of convergence, there is a warning too.

    Parameters
    ----------
    model : Model
        The one in which `point` was found. It gives the second parameter's value there.
    point : Bifurcation or CycleBifurcation
        A fold, Hopf point or invasion from `bifurcations`, or a fold, doubling, torus point or
        invasion from `cycle_bifurcations`.
    ranges : dict
        ``{name: (low, high)}`` for two parameters; first the one along which `point` was found.
        A tuple of names is varied together and kept equal.

    Examples
    --------
    >>> import mutlib
    >>> fishery = mutlib.from_equations("N' = r N(1 - N) - h", r=1, h=0.1)
    >>> (fold,) = mutlib.bifurcations(fishery, "h", (0.1, 1))
    >>> curve = bifurcation_curve(fishery, fold, {"h": (0.1, 1), "r": (0.5, 2)})
    >>> curve[[0, -1]].round(6).tolist()
    [[0.125, 0.5], [0.5, 2.0]]
    """
    require_model(model)
    axes, scaled = _checked_ranges(model, point, ranges)
    family = TracedFamily(model, axes)
    with np.errstate(all="ignore"):
        problem, seed, tangent = curve_through(family, point, scaled)
        ahead, last = _follow(problem, seed, tangent, point)
        is_closed = last == BranchEnd.CLOSED
        behind, first = ([], last) if is_closed else _follow(problem, seed, -tangent, point)
    rows = [family.values(position) for position in (*behind[::-1], seed[-2:], *ahead)]
    lows, highs = [axis.low for axis in axes], [axis.high for axis in axes]
    curve = np.clip(rows, lows, highs).view(BifurcationCurve)
    curve.kind = f"{point.kind} of cycles" if isinstance(point, CycleBifurcation) else point.kind
    curve.names, curve.ends = tuple(axis.names[0] for axis in axes), (first, last)
    for end, row in zip(curve.ends, (rows[0], rows[-1]), strict=True):
        if end in (BranchEnd.NO_CONVERGENCE, BranchEnd.TOO_MANY_STEPS):
            warnings.warn(f"the curve stops at {row}: {end}", RuntimeWarning, stacklevel=2)
    return curve


def _checked_ranges(model: Model, point: object, ranges: object) -> tuple[list[Axis], Array]:
    """Return the two axes, and the point's scaled position on them."""
    if not isinstance(point, Bifurcation | CycleBifurcation):
        raise InputError(
            "point must be one entry of bifurcations or cycle_bifurcations; "
            f"got {reprlib.repr(point)}"
        )
    if not isinstance(ranges, Mapping) or len(ranges) != 2:
        raise InputError(
            f"ranges must be like {{'a': (low, high), 'b': (low, high)}}; got {ranges!r}"
        )
    axes = [Axis.of(model, *item) for item in ranges.items()]
    if set(axes[0].names) & set(axes[1].names):
        raise InputError(f"ranges must name two different parameters; got {ranges!r}")
    values = point.value, model.parameters[axes[1].names[0]]
    for (names, low, high), value in zip(axes, values, strict=True):
        if not low <= value <= high:
            raise InputError(
                f"the range of {names[0]}, ({low:g}, {high:g}), must hold its value at "
                f"the point, {value:g}"
            )
    return axes, np.array([axis.scaled(value) for axis, value in zip(axes, values, strict=True)])


def _follow(
    problem: BifurcationProblem, seed: Array, tangent: Array, point: Point
) -> tuple[list[Array], BranchEnd]:
    """Return the scaled parameters along one half of the curve, and why it ends."""
    found: list[Array] = []
    sizes: list[float] = []  # of the cycles, if it is a curve of those
    start, work = _summary(problem.surface, seed), 0.0
    for whole_step in continue_branch(problem, seed, tangent):
        surface = whole_step.problem.surface
        if (
            point.kind == BifurcationKind.HOPF
            and _frequency_squared(surface, whole_step.after) <= 0
        ):
            return [*found, _at_zero_frequency(whole_step)], BranchEnd.ZERO_FREQUENCY
        if (step := _within_ranges(whole_step)) is None:
            return found, BranchEnd.EDGE
        if len(found) > FEWEST_POINTS_OF_LOOP and _passes(step, start):
            return [*found, seed[-2:]], BranchEnd.CLOSED
        found.append(step.after[-2:])
        if step is not whole_step:
            return found, BranchEnd.EDGE
        if isinstance(surface, CycleProblem):
            sizes.append(float(np.linalg.norm(surface.orbit(step.after).deviations)))
            if _shrinks(sizes, _SMALL_CYCLE):
                return [*found, _at_hopf_point(found, sizes)], BranchEnd.HOPF_POINT
        if end := _end(step, point, seed):
            return found, end
        work += _CYCLE_COST * surface.cost if sizes else _EQUILIBRIUM_COST
        if work > MOST_INTERVALS:
            return found, BranchEnd.TOO_MANY_STEPS
    if _shrinks(sizes, _SMALL_CYCLE_AT_FAILURE):
        return [*found, _at_hopf_point(found, sizes)], BranchEnd.HOPF_POINT
    return found, BranchEnd.NO_CONVERGENCE


def _within_ranges(step: CurveStep) -> CurveStep | None:
    """Return the step itself, or the part of it up to an edge; None if it starts on that edge."""
    for place in (-2, -1):
        if not 0 <= step.after[place] <= SPAN:
            edge = SPAN * (step.after[place] > 0)
            if abs(step.before[place] - edge) < AT_END:
                return None
            step = step.cut(place, edge)
    return step


def _shrinks(sizes: list[float], below: float) -> bool:
    """Return whether the cycles have become smaller twice in a row, and are now small."""
    return (
        len(sizes) > 3
        and sizes[-1] < sizes[-2] < sizes[-3]
        and sizes[-1] < min(below, _OF_LARGEST * below * max(sizes))
    )


def _at_hopf_point(found: list[Array], sizes: list[float]) -> Array:
    """Extrapolate to a cycle of no size. The parameters are smooth in the square of the size."""
    squares = np.square(sizes[-3:]) / sizes[-1] ** 2
    return np.polynomial.polynomial.polyfit(squares, found[-3:], 2)[0]


def _frequency_squared(problem: EquilibriumProblem, point: Array) -> float:
    """Return the product of the two eigenvalues that sum to 0. If it is negative, they are real."""
    pairs = combinations(plain_eigenvalues(problem, point), 2)
    return float(np.prod(min(pairs, key=lambda pair: abs(sum(pair)))).real)


def _at_zero_frequency(step: CurveStep) -> Array:
    surface = step.problem.surface
    before, after = (_frequency_squared(surface, at) for at in (step.before, step.after))
    return step.at(before / (before - after))[-2:]


def _summary(surface: EquilibriumProblem | CycleProblem, point: Array) -> Array:
    """Return what tells a solution from others, whatever its mesh, with the scaled parameters."""
    if isinstance(surface, EquilibriumProblem):
        return point
    orbit = surface.orbit(point)
    return np.concatenate([orbit.peaks, [np.log(orbit.period)], point[-2:]])


def _passes(step: CurveStep, start: Array) -> bool:
    """Return whether a step passes the solution with this `_summary`."""
    before, after = (_summary(step.problem.surface, at) for at in (step.before, step.after))
    chord = after - before
    share = (start - before) @ chord / (chord @ chord)
    gap = np.linalg.norm(before + share * chord - start)
    return bool(0 < share <= 1 and gap < _ON_STEP * np.linalg.norm(chord))


def _end(step: CurveStep, point: Point, seed: Array) -> BranchEnd | None:
    """Say why the equilibria or the cycles themselves end with this step, if they do."""
    surface = step.problem.surface
    if isinstance(point, CycleBifurcation):
        is_torus = point.kind == BifurcationKind.TORUS
        if is_torus and not surface.spectrum(step.after).multipliers.imag.any():
            return BranchEnd.ZERO_FREQUENCY
        among_cycles = Step(surface, step.before, step.after, step.tangent)
        return end_of_cycles(among_cycles, point.lap, seed[-2:])
    change = (step.after - seed)[:-2]
    if (fallen := change < -DEPTH).any() and surface.dying_out(seed, step.after, fallen).any():
        return BranchEnd.EXTINCTION
    return BranchEnd.UNBOUNDED if (change > DEPTH).any() else None
