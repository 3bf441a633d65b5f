"""The points along a branch of equilibria at which an eigenvalue crosses zero, and their kinds."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import brentq, least_squares, minimize_scalar

from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem, eigenvalues
from mutlib.analysis.core.time_scales import eigenvalues_and_gains
from mutlib.validation import Array

Kind = Literal["fold", "transcritical", "pitchfork", "hopf"]

_LARGEST_RATIO = 1e100  # a constant rate has no slopes to be measured by


class Event(NamedTuple):
    position: float  #: along the points of the branch
    kind: Kind
    point: Array
    invader: int | None = None


def events(sheet: EquilibriumProblem, points: Array) -> Iterator[Event]:
    """Yield the bifurcations on a branch.

    Each eigenvalue's real part is watched on its own, so two that cross together, as they do in a
    symmetric model, are seen. One that only touches zero, as beside a pitchfork, is not.
    """
    m, places = len(sheet.face), np.arange(len(points))
    _, slopes, sizes = map(np.array, zip(*map(sheet.linearise_with_sizes, points), strict=True))
    # Each invasion rate is measured by its own terms, so the unit of time does not matter.
    units = np.maximum(np.nan_to_num(np.median(sizes, axis=0)), 1e-300)
    paces = np.abs(slopes).max(axis=(1, 2), initial=1e-300)

    def indicators(position: float) -> Array:
        on_grid = position == int(position)
        point = points[int(position)] if on_grid else sheet.between(points, position)
        rates, here = sheet.linearise(point)
        rates = np.clip(rates / units, -_LARGEST_RATIO, _LARGEST_RATIO)
        rates[sheet.face] = 1
        real = np.sort(eigenvalues(here).real)
        return np.append(real / np.interp(position, places, paces), rates)

    def indicator(k: int, position: float) -> float:
        return float(indicators(position)[k])

    for k, values in enumerate(np.array([indicators(place) for place in places.tolist()]).T):
        for position in zeros(partial(indicator, k), values, sizes=paces if k < m else None):
            point = sheet.between(points, position)
            if k >= m:
                yield Event(position, "transcritical", point, k - m)
                continue
            if found := _classify(sheet, point):
                yield Event(position, *found)


def _classify(sheet: EquilibriumProblem, point: Array) -> tuple[Kind, Array] | None:
    """Return the kind and the exact place of the event that lies at or beside a point, if any."""
    slopes = sheet.linearise(point)[1]
    values = eigenvalues_and_gains(slopes[:, :-1], np.abs(slopes).max(axis=1))[0]
    # At a crossing a whole row of slopes may vanish, so their size is taken a little way off.
    beside = [sheet.linearise(point + step)[1] for step in 0.1 * np.eye(len(point))]
    sizes = np.nanmax(np.abs(beside), axis=(0, 2))[:, None] + 1e-300
    turning = np.abs(values.imag) > 1e-6 * sizes.min()
    turning &= np.abs(values.real) < 1e-6 * np.abs(values.imag)

    def slopes_at(at: Array) -> Array:
        return sheet.linearise(at)[1] / sizes

    def singular_point(start: Array, columns: slice, within: float) -> Array | None:
        """Solve for an equilibrium at which these columns of the slopes lose their rank."""

        def residual(unknowns: Array) -> Array:
            at, null = np.split(unknowns, [len(point)])
            rates, slopes = sheet.linearise(at)
            scaled = rates[sheet.face] / sizes[:, 0], null @ (slopes / sizes)[:, columns]
            return np.concatenate([*scaled, [null @ null - 1]])

        null = np.linalg.svd(slopes_at(start)[:, columns])[0][:, -1]
        limits = {"xtol": 1e-15, "ftol": 1e-15, "gtol": 1e-15, "max_nfev": 500}
        solved = least_squares(residual, np.append(start, null), method="lm", **limits)
        found = solved.x[: len(point)]
        is_root = np.abs(solved.fun).max() < 1e-11 and np.abs(found - start).max() < within
        return found if is_root else None

    if turning.any():
        # Rounding gives a double zero eigenvalue a small frequency too, but that lies on a fold.
        is_slow = np.abs(values.imag[turning]).max() < 1e-3 * sizes.max()
        if not is_slow or singular_point(point, slice(-1), 1e-7) is None:
            return "hopf", point
    # Beside a crossing the search strays between the two branches, and sees folds that are none.
    if (fold := singular_point(point, slice(-1), 0.1)) is None:
        return None
    if (crossing := singular_point(fold, slice(None), 1e-3)) is None:
        return "fold", fold
    return kind_of_crossing(sheet, crossing, sizes), crossing


def kind_of_crossing(sheet: EquilibriumProblem, crossing: Array, sizes: Array) -> Kind:
    """Tell a pitchfork, whose quadratic term vanishes, from a transcritical crossing.

    `sizes` is a column with the size of each row of slopes near the crossing.
    """

    def slopes_at(at: Array) -> Array:
        return sheet.linearise(at)[1] / sizes

    left, singular, right = np.linalg.svd(slopes_at(crossing)[:, :-1])
    null = singular <= max(singular[-1], 1e-6)
    along = np.append(np.random.default_rng(0).normal(size=null.sum()) @ right[null], 0)
    along *= 1e-4 / np.linalg.norm(along)
    bend = (slopes_at(crossing + along) - slopes_at(crossing - along)) @ along / 2e-8
    # A line of equilibria at this one value has no quadratic term either, and is no fork.
    further = sheet.linearise(crossing + 500 * along)[0][sheet.face] / sizes[:, 0]
    is_fork = np.abs(bend @ left[:, null]).max() < 1e-5 and np.abs(further).max() > 1e-10
    return "pitchfork" if is_fork else "transcritical"


def zeros(
    function: Callable[[float], float],
    values: Array,
    noise: float = 1e-11,
    xtol: float = 1e-12,
    sizes: Array | None = None,
) -> Iterator[float]:
    """Yield the zeros of a function that was sampled at 0, 1, 2, ..., close pairs included.

    If it was divided by `sizes`, which may have levelled a dip, it is also searched without that.
    """
    for low, high in brackets(function, values, noise, xtol, sizes):
        yield brentq(function, low, high, xtol=xtol)


def brackets(
    function: Callable[[float], float],
    values: Array,
    noise: float = 1e-11,
    xtol: float = 1e-12,
    sizes: Array | None = None,
) -> Iterator[tuple[float, float]]:
    """Like `zeros`, but yield for each zero two places between which the sign changes."""
    clear = np.flatnonzero(np.abs(values) > noise).tolist()
    for before, after in pairwise(clear):
        if (values[before] < 0) != (values[after] < 0):
            yield before, after
    # Two zeros between samples leave no change of sign, but they do leave a dip.
    for k in range(len(values)):
        low, high = max(k - 1, 0), min(k + 1, len(values) - 1)
        sign = np.sign(values[low])
        around = sign * values[low : high + 1]
        if not (min(around[0], around[-1]) > noise and around[k - low] >= -noise):
            continue
        whole = around if sizes is None else around * sizes[low : high + 1]
        is_dip = around[k - low] == around.min() < 0.8 * around.max()
        if is_dip or whole[k - low] == whole.min() < 0.3 * whole.max():
            weights = sign * (np.ones(len(values)) if is_dip or sizes is None else sizes)
            bottom = minimize_scalar(
                lambda at, w=weights: function(at) * np.interp(at, range(len(w)), w),
                bounds=(low, high),
                method="bounded",
                options={"xatol": 100 * xtol},
            )
            if sign * function(bottom.x) < -1e-4 * noise:
                yield low, bottom.x
                yield bottom.x, high
