"""The cycles that are born at Hopf points, and their bifurcations along one parameter."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import combinations
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mutlib.analysis.branches import collocation
from mutlib.analysis.branches.bifurcation import Bifurcation, bifurcations
from mutlib.analysis.branches.continuation import Step, unit, walk
from mutlib.analysis.branches.events import zeros
from mutlib.analysis.branches.family import SPAN, Axis, Family
from mutlib.analysis.branches.loops import TOLERANCE, Lap, Loops, beside_hopf_point
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array

CycleKind = Literal["fold", "period-doubling", "torus", "transcritical", "pitchfork"]

HOPF, EDGE, PERIOD = (
    "shrinks to a Hopf point",
    "leaves the interval",
    "the period grows without bound",
)
EXTINCTION, RUNAWAY = "a species dies out", "a species grows without bound"
WINDING = "it turns back again and again, with an ever longer period"
FAILURE, ENDLESS = "no convergence", "too many steps"

SMALLEST = 1e-3  # the amplitude, in log-densities, at which a branch starts and ends
MOST_INTERVALS = 40_000  # of all the meshes along a branch: some seconds of work
_MOST_TURNS = 12
_PAIR: Any = "two folds, too close to tell apart"
_DEPTH = np.log(1e9)


@dataclass(frozen=True, repr=False, eq=False)
class CycleBifurcation(ShownAsTable):
    """One change in a cycle.

    Attributes
    ----------
    kind : str
        "fold", "period-doubling", "torus", "transcritical" (an absent species starts to invade)
        or, where a cycle loses a symmetry, "pitchfork".
    value, period : float
        The parameter's value there, and the cycle's period.
    x : ndarray, shape (k, n)
        The cycle's densities at evenly spaced times.
    """

    kind: CycleKind
    value: float
    period: float
    x: Array
    lap: Lap = field(kw_only=True)

    def table(self) -> Table:
        return Table(["kind", "value", "period"], [(self.kind, self.value, self.period)], digits=7)


@dataclass(frozen=True, eq=False)
class CycleBranch:
    """A curve of cycles, from the Hopf point at which it `starts`.

    For each of its parameter `values` (k,) it has `periods`, the `low` and `high` densities (k, n),
    and whether the cycle is `stable`. `end` says in words why it goes no further.
    """

    start: Bifurcation
    values: Array
    periods: Array
    low: Array
    high: Array
    stable: NDArray[np.bool_]
    end: str


class CycleBifurcations(ShownAsTable, Sequence[CycleBifurcation]):
    """A sequence of bifurcations of cycles by rising value, with the `branches` that they lie on.

    A bifurcation has a `kind`, the parameter's `value`, and the cycle's `period` and densities `x`.
    A branch has its Hopf point `start`; arrays of `values`, `periods`, `low` and `high` densities
    and of where it is `stable`; and an `end`, which says in words why it goes no further.
    Two successive folds within a relative 1e-7 undo each other; only the table shows them.
    """

    def __init__(
        self, found: Sequence[CycleBifurcation], branches: list[CycleBranch], axis: Axis
    ) -> None:
        self._all = sorted(found, key=lambda point: point.value)
        self._found = [point for point in self._all if point.kind != _PAIR]
        self.branches, self.interval = branches, (axis.low, axis.high)

    def __len__(self) -> int:
        return len(self._found)

    def __getitem__(self, index: Any) -> Any:
        return self._found[index]

    def table(self) -> Table:
        rows: list[Any] = [(point.kind, point.value, point.period) for point in self._all]
        for branch in self.branches:
            what = f"end of the branch from {show_value(branch.start.value)}: {branch.end}"
            rows.append((what, show_value(branch.values[-1], 5), show_value(branch.periods[-1], 4)))
        none = [] if rows else [("no Hopf point in the interval, so no branch", "", "")]
        return Table(["kind", "value", "period"], rows + none, digits=7)


def cycle_bifurcations(
    model: Model, parameter: str | Sequence[str], interval: ArrayLike
) -> CycleBifurcations:
    """Follow the cycles born at each Hopf point in an interval, and locate their bifurcations.

    Unstable cycles, and those with species missing, count too. Values are good to 1e-6. Cycles
    that come from elsewhere are not found: from a Hopf point outside the interval, from a doubling
    or an invasion, or on a closed branch.

    Parameters
    ----------
    parameter : str or list of str
        Its name. Several names are varied together and kept equal.
    interval : (low, high)

    Examples
    --------
    >>> from mutlib.papers.robber.examples import PAPER
    >>> [(b.kind, round(b.value, 6)) for b in cycle_bifurcations(PAPER, "a31", (0.6, 8))]
    [('fold', 2.882828), ('transcritical', 6.220246)]
    """
    require_model(model)
    axis = Axis.of(model, parameter, interval)
    waiting = [point for point in bifurcations(model, parameter, interval) if point.kind == "hopf"]
    family, branches = Family(model, [axis]), []
    found: list[CycleBifurcation] = []
    with np.errstate(all="ignore"):
        while waiting:
            branch, met = _branch(family, waiting.pop(0))
            branches.append(branch)
            for new in met:
                found += [] if any(_same(new, old) for old in found) else [new]
            if branch.end == HOPF:
                waiting = [point for point in waiting if not _ends_at(branch, point, axis)]
    return CycleBifurcations(found, branches, axis)


def _same(one: CycleBifurcation, other: CycleBifurcation) -> bool:
    pairs = [(point.value, point.period, *point.x.max(axis=0)) for point in (one, other)]
    is_near = np.isclose(*pairs, rtol=[1e-7, 1e-6, *[1e-2] * one.x.shape[1]], atol=1e-12)
    return one.kind == other.kind and bool(is_near.all())


def _ends_at(branch: CycleBranch, hopf: Bifurcation, axis: Axis) -> bool:
    gap = abs(axis.scaled(branch.values[-1]) - axis.scaled(hopf.value))
    return gap < 0.02 and np.allclose(branch.high[-1], hopf.x, rtol=10 * SMALLEST, atol=0)


def indicators(loops: Loops, point: Array) -> Array:
    """Return numbers that change sign at a fold, a doubling, a torus point and each invasion."""
    return _tests(*loops.spectrum(point))


def _tests(multipliers: Array, invasion: Array) -> Array:
    pairs = np.array([a * b for a, b in combinations(multipliers, 2)], dtype=complex)
    products = [np.prod(factors).real for factors in (multipliers - 1, multipliers + 1, pairs - 1)]
    return np.append(products, invasion)


def end_of_lap(loops: Loops, step: Step, first: Lap) -> str | None:
    """Say why a branch that began with the `first` lap cannot usefully go on, if it cannot."""
    before, lap = loops.lap(step.before), loops.lap(step.after)
    if lap.amplitudes.max() < min(SMALLEST, before.amplitudes.max()):
        return HOPF
    slowing = lap.period / first.period
    drift = np.abs(step.after - step.before)[-len(loops.family.axes) :].max()
    # The cycle lingers at an equilibrium, or slows down while the parameters hardly move.
    lingers = slowing > 3 and loops.slowest(step.after) * lap.period < 1e-4
    if (
        lingers
        or slowing > 1e4
        or (slowing > 100 and drift < 0.05 * np.log(lap.period / before.period))
    ):
        return PERIOD
    change = lap.logs.max(axis=(0, 1)) - first.logs.max(axis=(0, 1))
    return EXTINCTION if change.min() < -_DEPTH else RUNAWAY if change.max() > 3 * _DEPTH else None


def _steps(family: Family, hopf: Bifurcation) -> tuple[list[Step], str]:
    scaled = np.array([family.axes[0].scaled(hopf.value)])
    loops, outwards = beside_hopf_point(family, hopf.x, scaled, SMALLEST)
    steps: list[Step] = []
    if (start := loops.refine(loops.origin, outwards)) is None:
        return steps, FAILURE
    if not 0 <= start[0][-1] <= SPAN:
        return steps, EDGE
    turns: list[float] = []
    work = 0
    for step in walk(loops, *start):
        if not 0 <= step.after[-1] <= SPAN:
            return [*steps, step.cut(-1, SPAN * (step.after[-1] > 0))], EDGE
        steps.append(step)
        if end := end_of_lap(step.manifold, step, loops.lap(start[0])):
            return steps, end
        if (
            len(steps) > 1
            and step.heading[-1] * steps[-2].heading[-1] < 0
            and abs(step.after[-1] - step.before[-1]) > 1e-7
        ):
            turns.append(step.manifold.lap(step.after).period)
        # Towards a homoclinic orbit of a saddle-focus, it would turn back for ever.
        if len(turns) >= _MOST_TURNS and (np.diff(turns[-1:-_MOST_TURNS:-2]) < 0).all():
            return steps, WINDING
        if (work := work + len(step.manifold.mesh)) > MOST_INTERVALS:
            return steps, ENDLESS
    return steps, FAILURE


def _branch(family: Family, hopf: Bifurcation) -> tuple[CycleBranch, list[CycleBifurcation]]:
    steps, end = _steps(family, hopf)
    if not steps:
        x = hopf.x[None]
        return CycleBranch(
            hopf, np.array([hopf.value]), np.full(1, np.nan), x, x, np.zeros(1, bool), end
        ), []
    known = [(steps[0].manifold, steps[0].before), *((s.manifold, s.after) for s in steps)]
    states = {float(k): (*at, at[0].spectrum(at[1])) for k, at in enumerate(known)}

    def state(position: float) -> tuple[Loops, Array, tuple[Array, Array]]:
        if position in states:
            return states[position]
        step = steps[int(position)]
        point = step.at(position % 1)
        return step.manifold, point, step.manifold.spectrum(point)

    def test(k: int, position: float) -> float:
        return float(np.arcsinh(_tests(*state(position)[2])[k]))

    met, table = [], np.arcsinh([_tests(*spectrum) for *_, spectrum in states.values()])
    for k, values in enumerate(table.T):
        for position in zeros(partial(test, k), values, noise=1e-9 if k < 3 else 1e-13, xtol=1e-9):
            loops, point, (multipliers, _) = state(position)
            if (
                k == 2
                and not ((np.abs(np.abs(multipliers) - 1) < 1e-4) & (multipliers.imag != 0)).any()
            ):
                continue  # two real multipliers with the product 1 change nothing
            beside = [float(np.clip(position + side, 0, len(steps))) for side in (-1e-3, 1e-3)]
            states |= {place: state(place) for place in beside}
            met.append((position, _located(k, steps[min(int(position), len(steps) - 1)], point)))
    found = _without_close_pairs([point for _, point in sorted(met, key=lambda item: item[0])])
    if end == EXTINCTION:
        found += _where_it_joins_a_face(steps)

    rows = []
    for _, (loops, point, (multipliers, invasion)) in sorted(states.items()):
        lap = loops.lap(point)
        fine = np.linspace(lap.mesh[:-1], lap.mesh[1:], 3 * collocation.STAGES).ravel()
        x = np.exp(lap.sample(family.n, fine))
        is_stable = np.abs(multipliers).max() < 1 and invasion.max() < 0
        rows.append(
            (*family.values(point[-1:]), lap.period, x.min(axis=0), x.max(axis=0), is_stable)
        )
    return CycleBranch(hopf, *map(np.array, zip(*rows, strict=True)), end), found


def _without_close_pairs(along: list[CycleBifurcation]) -> list[CycleBifurcation]:
    """Mark successive folds whose values cannot be told apart: together they change nothing."""
    kept: list[CycleBifurcation] = []
    for point in along:
        if (
            kept
            and kept[-1].kind == point.kind == "fold"
            and np.isclose(kept[-1].value, point.value, rtol=1e-7, atol=0)
        ):
            kept[-1] = replace(point, kind=_PAIR)
        else:
            kept.append(point)
    return kept


def _where_it_joins_a_face(steps: list[Step]) -> list[CycleBifurcation]:
    """If a branch loses a species at a finite value, that species can just invade the rest."""
    loops, before, after, _ = steps[-1]
    lap, first = loops.lap(after), steps[0].manifold.lap(steps[0].before)
    stay = (lap.logs.max(axis=(0, 1)) - first.logs.max(axis=(0, 1))) > -_DEPTH / 2
    if stay.sum() < 2 or abs(after[-1] - before[-1]) > 1e-6:
        return []
    rest = lap._replace(face=np.array(lap.face)[stay].tolist(), logs=lap.logs[..., stay])
    return [_described("transcritical", loops.family, rest, after)]


def _located(k: int, step: Step, point: Array) -> CycleBifurcation:
    """Name the zero of test function `k` at a point, and find it again on a finer mesh."""
    loops, along = step.manifold, unit(step.after - step.before)
    kind: Any = ("fold", "period-doubling", "torus", "transcritical")[min(k, 3)]
    # At a fold the branch turns back. Where it goes straight on, another branch crosses it.
    if k == 0 and (through := loops.refine(point, along)) and abs(through[1][-1]) > 1e-4:
        kind = "pitchfork"
    fine, start, (along,) = loops.rebased(point, along[None], TOLERANCE / 100)
    near = [fine.correct(start + shift * unit(along), unit(along)) for shift in (0, 1e-5)]
    if kind != "pitchfork" and near[0] is not None and near[1] is not None:
        here, there = (indicators(fine, other)[k] for other in near)
        if abs(share := here / (here - there)) < 10:
            loops, point = fine, near[0] + share * (near[1] - near[0])
    return _described(kind, loops.family, loops.lap(point), point)


def _described(kind: CycleKind, family: Family, lap: Lap, point: Array) -> CycleBifurcation:
    (value,) = family.values(point[-1:])
    x = np.exp(lap.sample(family.n, np.linspace(0, 1, 401)))
    return CycleBifurcation(kind, value, lap.period, x, lap=lap)
