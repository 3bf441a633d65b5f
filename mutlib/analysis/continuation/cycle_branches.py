"""The cycles that are born at Hopf points, and their bifurcations along one parameter."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from mutlib.analysis.continuation import collocation
from mutlib.analysis.continuation.all_branches import all_branches
from mutlib.analysis.continuation.arclength import Step
from mutlib.analysis.continuation.bifurcation import meter_for
from mutlib.analysis.continuation.cycle_ends import (
    DEPTH,
    ENDLESS,
    EXTINCTION,
    FAILURE,
    HOPF,
    SMALLEST,
    WINDING,
    steps_from,
)
from mutlib.analysis.continuation.cycle_events import CycleScan
from mutlib.analysis.continuation.cycle_problem import PeriodicOrbit
from mutlib.analysis.continuation.cycle_results import (
    PAIR,
    CycleBifurcation,
    CycleBifurcations,
    CycleBranch,
    CycleKind,
)
from mutlib.analysis.continuation.results import Bifurcation
from mutlib.analysis.core.axis import Axis
from mutlib.analysis.core.caveats import Caveat, warn_of
from mutlib.analysis.core.family import TracedFamily
from mutlib.model import Model, require_model
from mutlib.validation import Array

_SEEDS = 13  # as many as `bifurcations` takes by default

_NO_HOPF_POINT = Caveat(
    "no Hopf point in the interval was found, so no branch was followed",
    "For cycles that are born elsewhere, widen the interval, or try mutlib.limit_cycle",
    routine=True,
)
_GIVEN_UP = Caveat(
    "a branch was given up before its end",
    "To see what lies beyond, try mutlib.limit_cycle at values past that end",
    routine=True,  # the table and the branch name each end
)
_NEUTRAL = Caveat(
    "a Floquet multiplier stays too near the unit circle to tell where it crosses",
    "If a quantity is conserved, or a species is far slower than the cycle, make it a parameter",
)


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
    steady = all_branches(model, axis, _SEEDS, meter_for(model, progress=True))
    waiting = [point for point in steady if point.kind == "hopf"]
    caveats = [*steady.caveats, *([] if waiting else [_NO_HOPF_POINT])]
    family, branches = TracedFamily(model, [axis]), []
    found: list[CycleBifurcation] = []
    with np.errstate(all="ignore"):
        while waiting:
            branch, met, is_neutral = _branch(family, waiting.pop(0))
            branches.append(branch)
            for new in met:
                found += [] if any(_same(new, old, axis) for old in found) else [new]
            if branch.end == HOPF:
                waiting = [point for point in waiting if not _ends_at(branch, point, axis)]
            caveats += [_NEUTRAL] * is_neutral
            caveats += [_GIVEN_UP] * (branch.end in (FAILURE, ENDLESS, WINDING))
    caveats = list(dict.fromkeys(caveats))
    warn_of(caveats)
    return CycleBifurcations(found, branches, axis, species=model.species, caveats=caveats)


def _same(one: CycleBifurcation, other: CycleBifurcation, axis: Axis) -> bool:
    # A branch point is found from each branch through it, and less exactly than the other kinds.
    slack = 1e-7 if one.kind in ("fold", "period-doubling", "torus") else 1e-5
    return bool(
        one.kind == other.kind
        and abs(axis.scaled(one.value) - axis.scaled(other.value)) <= 3 * slack
        and np.isclose(one.period, other.period, rtol=10 * slack, atol=0)
        and np.allclose(one.x.max(axis=0), other.x.max(axis=0), rtol=1e-2, atol=0)
    )


def _ends_at(branch: CycleBranch, hopf: Bifurcation, axis: Axis) -> bool:
    gap = abs(axis.scaled(branch.values[-1]) - axis.scaled(hopf.value))
    return gap < 0.02 and np.allclose(branch.high[-1], hopf.x, rtol=10 * SMALLEST, atol=0)


def _branch(
    family: TracedFamily, hopf: Bifurcation
) -> tuple[CycleBranch, list[CycleBifurcation], bool]:
    steps, end = steps_from(family, hopf)
    if not steps:
        x, values = hopf.x[None], np.array([hopf.value])
        branch = CycleBranch(hopf, values, np.full(1, np.nan), x, x, np.zeros(1, bool), end)
        return branch, [], False
    scan = CycleScan(steps)
    events = scan.events()
    found = [_described(kind, family, loops.lap(at), at) for _, kind, loops, at in events]
    found = _without_close_pairs(found)
    if end == EXTINCTION:
        found += _where_it_joins_a_face(steps)

    beside = (event.position + side for event in events for side in (-1e-3, 1e-3))
    positions = {*range(len(steps) + 1), *(float(np.clip(p, 0, len(steps))) for p in beside)}
    rows = []
    for loops, point, spectrum in map(scan.at, sorted(positions)):
        lap = loops.lap(point)
        fine = np.linspace(lap.mesh[:-1], lap.mesh[1:], 3 * collocation.STAGES).ravel()
        x = np.exp(lap.sample(family.n, fine))
        (value,) = family.values(point[-1:])
        rows.append((value, lap.period, x.min(axis=0), x.max(axis=0), spectrum.is_stable))
    values, periods, low, high, stable = map(np.array, zip(*rows, strict=True))
    return CycleBranch(hopf, values, periods, low, high, stable, end), found, scan.is_neutral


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


def _described(
    kind: CycleKind, family: TracedFamily, lap: PeriodicOrbit, point: Array
) -> CycleBifurcation:
    (value,) = family.values(point[-1:])
    x = np.exp(lap.sample(family.n, np.linspace(0, 1, 401)))
    return CycleBifurcation(kind, value, lap.period, x, lap=lap)
