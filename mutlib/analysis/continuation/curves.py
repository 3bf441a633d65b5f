"""A bifurcation followed in two parameters."""

import reprlib
import warnings
from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np

from mutlib.analysis.continuation.arclength import Step, continue_branch
from mutlib.analysis.continuation.bifurcation_problem import (
    BifurcationProblem,
    eigenvalues,
    locus_through,
)
from mutlib.analysis.continuation.cycle_ends import (
    DEPTH,
    EDGE,
    ENDLESS,
    EXTINCTION,
    FAILURE,
    HOPF,
    MOST_INTERVALS,
    RUNAWAY,
    end_of_lap,
)
from mutlib.analysis.continuation.cycle_problem import CycleProblem
from mutlib.analysis.continuation.cycle_results import CycleBifurcation
from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem
from mutlib.analysis.continuation.results import Bifurcation
from mutlib.analysis.core.axis import SPAN, Axis
from mutlib.analysis.core.family import TracedFamily
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.validation import Array

CLOSED, NO_TURNING = "closes", "the frequency falls to 0"


class BifurcationCurve(np.ndarray):
    """An array (k, 2) of parameter values, in order along a curve of bifurcations.

    Attributes
    ----------
    kind : str
        That of the bifurcation, with "of cycles" if it is one of those.
    names : (str, str)
        The parameter in each column.
    ends : (str, str)
        Why it goes no further than its first row, and than its last.
    """

    kind: str
    names: tuple[str, ...]
    ends: tuple[str, str]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return (
            array[()] if return_scalar else np.asarray(array)
        )  # what is computed from it is plain


def bifurcation_curve(model: Model, point: Any, ranges: Mapping[Any, Any]) -> BifurcationCurve:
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
    family = TracedFamily(model, axes)
    scaled = np.array([axis.scaled(value) for axis, value in zip(axes, values, strict=True)])
    with np.errstate(all="ignore"):
        locus, seed, tangent = locus_through(family, point, scaled)
        ahead, last = _follow(locus, seed, tangent, point)
        behind, first = ([], CLOSED) if last == CLOSED else _follow(locus, seed, -tangent, point)
    rows = [family.values(position) for position in (*behind[::-1], seed[-2:], *ahead)]
    curve = np.clip(rows, *np.transpose([axis[1:] for axis in axes])).view(BifurcationCurve)
    curve.kind = point.kind + " of cycles" * isinstance(point, CycleBifurcation)
    curve.names, curve.ends = tuple(axis.names[0] for axis in axes), (first, last)
    for end, row in zip(curve.ends, (rows[0], rows[-1]), strict=True):
        if end in (FAILURE, ENDLESS):
            warnings.warn(f"the curve stops at {row}: {end}", RuntimeWarning, stacklevel=2)
    return curve


def _follow(
    locus: BifurcationProblem, seed: Array, tangent: Array, point: Any
) -> tuple[list[Array], str]:
    """Return the scaled parameters along one half of the curve, and why it ends."""
    found: list[Array] = []
    swings: list[float] = []
    size, work = _size(locus.surface, seed), 0.0
    for step in continue_branch(locus, seed, tangent):
        surface = step.manifold.surface
        if point.kind == "hopf" and _frequency_squared(surface, step.after) <= 0:
            ends = [_frequency_squared(surface, at) for at in (step.before, step.after)]
            step = step._replace(after=step.at(ends[0] / (ends[0] - ends[1])))
            return [*found, step.after[-2:]], NO_TURNING
        for place in (-2, -1):
            if not 0 <= step.after[place] <= SPAN:
                edge = SPAN * (step.after[place] > 0)
                if abs(step.before[place] - edge) < 1e-9:
                    return found, EDGE
                step = step.cut(place, edge)._replace(tangent=0 * step.tangent)
        if len(found) > 8 and _passes(surface, step, seed[-2:], size):
            return [*found, seed[-2:]], CLOSED
        found.append(step.after[-2:])
        if isinstance(surface, CycleProblem):
            swings.append(float(np.linalg.norm(surface.lap(step.after).spreads)))
            if step.tangent.any() and _shrinks(swings, 0.04):
                return [*found, _at_hopf_point(found, swings)], HOPF
        if end := EDGE if not step.tangent.any() else _end(surface, step, point, seed):
            return found, end
        if (
            work := work + (3 if isinstance(surface, EquilibriumProblem) else 2 * surface.cost)
        ) > MOST_INTERVALS:
            return found, ENDLESS
    if _shrinks(swings, 0.2):
        return [*found, _at_hopf_point(found, swings)], HOPF
    return found, FAILURE


def _shrinks(swings: list[float], below: float) -> bool:
    return (
        len(swings) > 3
        and swings[-1] < swings[-2] < swings[-3]
        and swings[-1] < min(below, 4 * below * max(swings))
    )


def _at_hopf_point(found: list[Array], swings: list[float]) -> Array:
    """Extrapolate to a cycle of no size. On very small ones, rounding hides the test function."""
    squares = np.square(swings[-3:]) / swings[-1] ** 2
    return np.polynomial.polynomial.polyfit(squares, found[-3:], 2)[0]


def _frequency_squared(sheet: EquilibriumProblem, point: Array) -> float:
    """Return the product of the two eigenvalues that sum to 0. If it is negative, they are real."""
    pairs = combinations(eigenvalues(sheet, point), 2)
    return float(np.prod(min(pairs, key=lambda pair: abs(sum(pair)))).real)


def _size(surface: Any, point: Array) -> Array:
    """Return what tells two solutions with the same parameters apart."""
    if isinstance(surface, EquilibriumProblem):
        return point[:-2]
    lap = surface.lap(point)
    return np.append(lap.logs.max(axis=(0, 1)), np.log(lap.period))


def _passes(surface: Any, step: Step, scaled: Array, size: Array) -> bool:
    start = np.append(size, scaled)
    before, after = (np.append(_size(surface, at), at[-2:]) for at in (step.before, step.after))
    chord = after - before
    share = (start - before) @ chord / (chord @ chord)
    gap = np.linalg.norm(before + share * chord - start)
    return bool(0 < share <= 1 and gap < 0.1 * np.linalg.norm(chord))


def _end(surface: Any, step: Step, point: Any, seed: Array) -> str | None:
    if isinstance(surface, CycleProblem):
        if point.kind == "torus" and not surface.spectrum(step.after)[0].imag.any():
            return NO_TURNING
        return end_of_lap(surface, step, point.lap, seed[-2:])
    change = (step.after - seed)[:-2]
    if (fallen := change < -DEPTH).any() and (
        fallen & ~surface.still_fed(seed, step.after, fallen)
    ).any():
        return EXTINCTION
    return RUNAWAY if (change > DEPTH).any() else None
