"""The cycles that are born at Hopf points, and their bifurcations along one parameter."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mutlib.analysis.branches import collocation
from mutlib.analysis.branches.axis import Axis
from mutlib.analysis.branches.bifurcation import bifurcations
from mutlib.analysis.branches.continuation import Step, unit
from mutlib.analysis.branches.cycle_ends import DEPTH, EXTINCTION, HOPF, SMALLEST, steps_from
from mutlib.analysis.branches.cycle_results import (
    PAIR,
    CycleBifurcation,
    CycleBifurcations,
    CycleBranch,
    CycleKind,
)
from mutlib.analysis.branches.events import zeros
from mutlib.analysis.branches.family import Family
from mutlib.analysis.branches.loops import TOLERANCE, Lap, Loops
from mutlib.analysis.branches.results import Bifurcation
from mutlib.model import Model, require_model
from mutlib.validation import Array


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
    return CycleBifurcations(found, branches, axis, species=model.species)


def _same(one: CycleBifurcation, other: CycleBifurcation) -> bool:
    pairs = [(point.value, point.period, *point.x.max(axis=0)) for point in (one, other)]
    is_near = np.isclose(
        pairs[0], pairs[1], np.array([1e-7, 1e-6, *[1e-2] * one.x.shape[1]]), 1e-12
    )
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


def _branch(family: Family, hopf: Bifurcation) -> tuple[CycleBranch, list[CycleBifurcation]]:
    steps, end = steps_from(family, hopf)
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
        for position in zeros(partial(test, k), values, noise=1e-7 if k < 3 else 1e-13, xtol=1e-9):
            loops, point, (multipliers, _) = state(position)
            if (
                k == 2
                and not ((np.abs(np.abs(multipliers) - 1) < 1e-4) & (multipliers.imag != 0)).any()
            ):
                continue  # two real multipliers with the product 1 change nothing
            beside = [float(np.clip(position + side, 0, len(steps))) for side in (-1e-3, 1e-3)]
            states |= {place: state(place) for place in beside}
            # A whole position is the end of the step before it, and has that step's mesh.
            met.append((position, _located(k, steps[max(math.ceil(position) - 1, 0)], point)))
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
    values, periods, low, high, stable = map(np.array, zip(*rows, strict=True))
    return CycleBranch(hopf, values, periods, low, high, stable, end), found


def _without_close_pairs(along: list[CycleBifurcation]) -> list[CycleBifurcation]:
    """Mark successive folds whose values cannot be told apart: together they change nothing."""
    kept: list[CycleBifurcation] = []
    for point in along:
        if (
            kept
            and kept[-1].kind == point.kind == "fold"
            and np.isclose(kept[-1].value, point.value, rtol=1e-7, atol=0)
        ):
            kept[-1] = replace(point, kind=PAIR)
        else:
            kept.append(point)
    return kept


def _where_it_joins_a_face(steps: list[Step]) -> list[CycleBifurcation]:
    """If a branch loses a species at a finite value, that species can just invade the rest."""
    loops, before, after, _ = steps[-1]
    lap, first = loops.lap(after), steps[0].manifold.lap(steps[0].before)
    stay = (lap.logs.max(axis=(0, 1)) - first.logs.max(axis=(0, 1))) > -DEPTH / 2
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
    if kind != "pitchfork" and all(other is not None for other in near):
        here, there = (indicators(fine, other)[k] for other in near)
        if abs(share := here / (here - there)) < 10:
            loops, point = fine, near[0] + share * (near[1] - near[0])
    return _described(kind, loops.family, loops.lap(point), point)


def _described(kind: CycleKind, family: Family, lap: Lap, point: Array) -> CycleBifurcation:
    (value,) = family.values(point[-1:])
    x = np.exp(lap.sample(family.n, np.linspace(0, 1, 401)))
    return CycleBifurcation(kind, value, lap.period, x, lap=lap)
