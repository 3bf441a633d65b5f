"""Where equilibria appear, exchange stability or start to oscillate, along one parameter."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq, minimize_scalar

from mutlib import validation
from mutlib.analysis.continuation import SPAN, Family, Sheet
from mutlib.analysis.equilibrium import equilibria
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array

Kind = Literal["fold", "transcritical", "hopf"]

_DEPTH = np.log(1e8)  # how far below and above the known densities a branch is followed
_NOISE = 1e-11


@dataclass(frozen=True, repr=False, eq=False)
class Bifurcation(ShownAsTable):
    """One change in the equilibria.

    Attributes
    ----------
    kind : str
        "fold", "transcritical" (two branches cross) or "hopf".
    value : float
        The parameter's value there.
    x : ndarray, shape (n,)
        The equilibrium there.
    """

    kind: Kind
    value: float
    x: Array

    def table(self) -> Table:
        return Bifurcations([self], []).table()


@dataclass(frozen=True, eq=False)
class Branch:
    """A curve of equilibria: parameter `values` (k,), `x` (k, n), and where it is `stable`."""

    values: Array
    x: Array
    stable: NDArray[np.bool_]


class Bifurcations(ShownAsTable, Sequence[Bifurcation]):
    """A sequence of bifurcations by rising value, with the `branches` on which they lie.

    A bifurcation has a `kind` ("fold", "transcritical" or "hopf"), the parameter's `value`, and the
    equilibrium `x`. A branch has arrays of `values`, of `x`, and of where it is `stable`; it may
    run one step past the `interval` that was searched.
    """

    def __init__(
        self,
        found: Sequence[Bifurcation],
        branches: list[Branch],
        interval: tuple[float, float] | None = None,
    ) -> None:
        self._found = sorted(found, key=lambda b: (float(f"{b.value:.9g}"), *b.x.round(6)))
        self.branches, self.interval = branches, interval

    def __len__(self) -> int:
        return len(self._found)

    def __getitem__(self, index: Any) -> Any:
        return self._found[index]

    def table(self) -> Table:
        rows = [(b.kind, b.value, show_value(b.x, 4)) for b in self._found]
        return Table(["kind", "value", "equilibrium"], rows, digits=7)


def bifurcations(
    model: Model, parameter: str | Sequence[str], interval: ArrayLike, *, seeds: int = 13
) -> Bifurcations:
    """Follow all equilibria along a parameter, and locate their bifurcations to 1e-7.

    Unstable equilibria, and those with species missing, count too. Branches are started from
    `equilibria` at a number of `seeds` across the interval, and from every invasion that is
    found; a closed branch that lies wholly between two seeds is missed.

    Parameters
    ----------
    parameter : str or list of str
        Its name. Several names are varied together and kept equal.
    interval : (low, high)

    Examples
    --------
    >>> from mutlib import models
    >>> bifurcations(models.PollinatorGuild(1, 1, 0.6, r=[1], a=[3]), "a21", (2, 3))
    kind           value  equilibrium
    fold           2.4    (0.5, 0.2)
    transcritical  2.5    (0.4, 0)
    """
    require_model(model)
    names = list(parameter) if isinstance(parameter, list | tuple) and parameter else [parameter]
    for name in names:
        if not isinstance(name, str) or name not in model.parameters:
            raise validation.unknown("parameter", name, model.parameters)
    ends = validation.vector("interval", interval, 2, "any")
    if ends[0] >= ends[1]:
        raise InputError(f"interval must be (low, high) with low < high; got {interval!r}")
    varied = [str(name) for name in names]
    family = Family(model, varied, *ends)
    starts = [
        (point.x, float(scaled))
        for scaled in np.linspace(0, SPAN, validation.count("seeds", seeds, 2))
        for point in equilibria(
            model.replace(**dict.fromkeys(varied, float(f"{family.value(scaled):.15g}")))
        )
        if not point.is_continuum
    ]
    with np.errstate(all="ignore"):
        return _survey(family, starts)


def _survey(family: Family, starts: list[tuple[Array, float]]) -> Bifurcations:
    seen = np.array([x for x, _ in starts])
    typical = np.where(seen.any(axis=0), seen.max(axis=0), seen.max() or 1)
    floor = np.log(np.minimum(typical, np.where(seen > 0, seen, np.inf).min(axis=0))) - _DEPTH
    limits = np.array([[*floor, 0], [*np.log(typical) + _DEPTH, SPAN]])
    found: list[Bifurcation] = []
    branches: list[Branch] = []
    traced: dict[tuple[int, ...], list[Array]] = {}
    # Each entry: densities, scaled parameter, and the coordinate to hold while it is corrected.
    queue = [(x, scaled, family.n) for x, scaled in starts]
    while queue:
        x, scaled, held = queue.pop(0)
        face = np.flatnonzero(x).tolist()
        sheet, columns = Sheet(family, face), [*face, family.n]
        seed = sheet.correct(np.append(np.log(x[face]), scaled), np.equal(columns, held) * 1.0)
        known = traced.setdefault(tuple(face), [])
        if seed is None or any(sheet.holds(points, seed) for points in known):
            continue
        if len(points := sheet.trace(seed, limits[:, columns])) < 2:
            continue
        known.append(points)
        events = sorted(_events(sheet, points), key=lambda event: event[0])
        for position, kind, invader in events:
            point = sheet.between(points, position)
            new = Bifurcation(kind, family.value(point[-1]), sheet.densities(point))
            if -1e-9 <= point[-1] <= SPAN + 1e-9 and not any(_same(new, old) for old in found):
                found.append(new)
                if invader is not None:  # a branch with one more species begins here
                    x = np.where(np.arange(family.n) == invader, np.exp(floor + 5), new.x)
                    queue.append((x, point[-1], invader))
        branches.append(_branch(sheet, points, [position for position, *_ in events]))
    return Bifurcations(found, branches, (float(family.low), float(family.high)))


def _same(one: Bifurcation, other: Bifurcation) -> bool:
    near = np.isclose(one.value, other.value, rtol=1e-10, atol=1e-13)
    return bool(one.kind == other.kind and near and np.allclose(one.x, other.x, rtol=1e-6, atol=0))


def _indicators(sheet: Sheet, point: Array, heading: Array) -> Array:
    """Numbers that change sign at a fold, a crossing, a Hopf point, and each invasion."""
    rates, slopes = sheet.linearise(point)
    tangent = sheet.tangent(point, heading)
    rows = slopes / (np.abs(slopes).sum(axis=1, keepdims=True) + 1e-300)
    pairs = combinations(np.linalg.eigvals(slopes[:, :-1]), 2)
    sums = np.prod([(a + b) / (abs(a) + abs(b) + 1e-300) for a, b in pairs]).real
    rates[sheet.face] = 1
    return np.array([tangent[-1], np.linalg.det(np.vstack([rows, tangent])), sums, *rates])


def _events(sheet: Sheet, points: Array) -> Iterator[tuple[float, Kind, int | None]]:
    """Yield the position along a branch, the kind, and the invading species of each bifurcation."""
    chords = np.diff(points, axis=0)

    def heading(position: float) -> Array:
        return chords[min(int(position), len(chords) - 1)]

    def indicator(k: int, position: float) -> float:
        return float(_indicators(sheet, sheet.between(points, position), heading(position))[k])

    samples = np.array([_indicators(sheet, point, heading(k)) for k, point in enumerate(points)])
    kinds: list[Kind] = ["fold", "transcritical", "hopf"]
    for k, values in enumerate(samples.T):
        for position in _zeros(partial(indicator, k), values):
            if k >= 3:
                yield position, "transcritical", k - 3
            elif k != 2 or _is_hopf(sheet, sheet.between(points, position)):
                yield position, kinds[k], None


def _zeros(function: Callable[[float], float], values: Array) -> Iterator[float]:
    """Yield the zeros of a function that was sampled at 0, 1, 2, ..., close pairs included."""
    clear = np.flatnonzero(np.abs(values) > _NOISE)
    for before, after in pairwise(clear):
        if values[before] * values[after] < 0:
            yield brentq(function, before, after, xtol=1e-12)
    # Two zeros between samples leave no change of sign, but they do leave a dip.
    for k in range(len(values)):
        low, high = max(k - 1, 0), min(k + 1, len(values) - 1)
        sign = np.sign(values[low])
        around = sign * values[low : high + 1]
        depth = around[k - low]
        if (
            min(around[0], around[-1]) > _NOISE
            and -_NOISE <= depth == around.min() < 0.8 * around.max()
        ):
            bottom = minimize_scalar(
                lambda position, sign=sign: sign * function(position),
                bounds=(low, high),
                method="bounded",
                options={"xatol": 1e-10},
            )
            if bottom.fun < -1e-15:
                yield brentq(function, low, bottom.x, xtol=1e-12)
                yield brentq(function, bottom.x, high, xtol=1e-12)


def _is_hopf(sheet: Sheet, point: Array) -> bool:
    """Two real eigenvalues of opposite sign also add up to zero, and are no bifurcation."""
    values = np.linalg.eigvals(sheet.linearise(point)[1][:, :-1])
    return bool((np.abs(values.real) < 1e-6 * np.abs(values.imag)).any())


def _branch(sheet: Sheet, points: Array, events: list[float]) -> Branch:
    """Return a branch with a point just either side of each event, so that it draws exactly."""
    extra = [
        np.clip(position + side, 0, len(points) - 1)
        for position in events
        for side in (-1e-4, 1e-4)
    ]
    order = np.argsort([*range(len(points)), *extra])
    points = np.array([*points, *(sheet.between(points, position) for position in extra)])[order]
    stable = []
    for point in points:
        rates, slopes = sheet.linearise(point)
        growing = [*np.delete(rates, sheet.face), *np.linalg.eigvals(slopes[:, :-1]).real]
        stable.append(max(growing) < 0)
    values = np.array([sheet.family.value(point[-1]) for point in points])
    return Branch(values, np.array([sheet.densities(point) for point in points]), np.array(stable))
