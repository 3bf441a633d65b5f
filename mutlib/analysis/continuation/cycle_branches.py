"""The cycles that are born at Hopf points, and their bifurcations along one parameter.

For each Hopf point of the equilibria, `cycle_ends.steps_from` follows the branch of cycles to its
end, and a `CycleScan` finds the bifurcations along those steps.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mutlib.analysis.continuation import collocation
from mutlib.analysis.continuation.all_branches import all_branches
from mutlib.analysis.continuation.bifurcation import meter_for
from mutlib.analysis.continuation.cycle_ends import DEPTH, SMALLEST, CycleStep, steps_from
from mutlib.analysis.continuation.cycle_events import CycleScan
from mutlib.analysis.continuation.cycle_problem import PeriodicOrbit
from mutlib.analysis.continuation.cycle_results import (
    CycleBifurcation,
    CycleBifurcations,
    CycleBranch,
)
from mutlib.analysis.continuation.kinds import BifurcationKind, BranchEnd
from mutlib.analysis.continuation.results import Bifurcation
from mutlib.analysis.core.axis import Axis
from mutlib.analysis.core.caveats import Caveat, warn_of
from mutlib.analysis.core.family import TracedFamily
from mutlib.model import Model, require_model
from mutlib.validation import Array

_SEEDS = 13  # as many as `bifurcations` takes by default
#: Two bifurcations of one kind are one if their scaled values and their periods are this close.
#: A branch point is found from each branch through it, and less exactly than the other kinds.
_SAME, _SAME_BRANCH_POINT = (3e-7, 1e-6), (3e-5, 1e-4)
#: Their peaks must agree too, to this share, as two mirror images have one value and one period.
_SAME_PEAKS = 1e-2
#: Two successive folds within this relative distance cannot be told apart, and undo each other.
_FOLD_PAIR = 1e-7
#: Such a pair within this relative distance of a pitchfork is its tip.
_AT_TIP = 1e-5
#: A branch has shrunk to a Hopf point that is this near in the scaled parameter and in densities.
_AT_HOPF_VALUE, _AT_HOPF_DENSITIES = 0.02, 10 * SMALLEST
#: A species dies out at a finite value if the last step moved the scaled parameter less than this.
_STOPPED = 1e-6
#: A branch gets a cycle this share of a step to either side of each event, so it draws exactly.
_BESIDE = 1e-3
#: The times at which the cycle of a bifurcation is given.
_SAMPLES = 401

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


class _Followed(NamedTuple):
    """One branch, and what was found on it."""

    branch: CycleBranch
    found: list[CycleBifurcation]
    fold_pairs: list[CycleBifurcation]
    caveats: list[Caveat]


def cycle_bifurcations(
    model: Model, parameter: str | Sequence[str], interval: ArrayLike
) -> CycleBifurcations:
    """Follow the cycles born at each Hopf point in an interval, and locate their bifurcations.

    Unstable cycles, and those with species missing, count too. The parameter's values are good
    to about 1e-6 of the interval. Cycles that come from elsewhere are not found: from a Hopf point
    outside the interval, from a doubling or a crossing, on a closed branch, or on a branch that
    has left the interval and comes back.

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
    waiting = [point for point in steady if point.kind == BifurcationKind.HOPF]
    caveats = [*steady.caveats, *([] if waiting else [_NO_HOPF_POINT])]
    family, followed = TracedFamily(model, [axis]), []
    with np.errstate(all="ignore"):
        while waiting:
            followed.append(_follow(family, waiting.pop(0)))
            waiting = [hopf for hopf in waiting if not _ends_at(followed[-1].branch, hopf, axis)]
    found = _distinct([point for one in followed for point in one.found], axis)
    # At the tip of a pitchfork a multiplier touches 1, which can look like two folds.
    tips = [point.value for point in found if point.kind == BifurcationKind.PITCHFORK]
    pairs = _distinct([point for one in followed for point in one.fold_pairs], axis)
    pairs = [p for p in pairs if not np.isclose(p.value, tips, rtol=_AT_TIP, atol=0).any()]
    result = CycleBifurcations(
        found,
        [one.branch for one in followed],
        axis,
        species=model.species,
        caveats=caveats + [caveat for one in followed for caveat in one.caveats],
        fold_pairs=pairs,
    )
    warn_of(result.caveats)
    return result


def _follow(family: TracedFamily, hopf: Bifurcation) -> _Followed:
    """Follow the branch that is born at a Hopf point."""
    steps, end = steps_from(family, hopf)
    is_given_up = end in (BranchEnd.NO_CONVERGENCE, BranchEnd.TOO_MANY_STEPS, BranchEnd.WINDING)
    caveats = [_GIVEN_UP] if is_given_up else []
    if not steps:
        x, values = hopf.x[None], np.array([hopf.value])
        branch = CycleBranch(hopf, values, np.full(1, np.nan), x, x, np.zeros(1, bool), end)
        return _Followed(branch, [], [], caveats)
    scan = CycleScan(steps)
    events = scan.events()
    found, fold_pairs = _without_fold_pairs(
        [_described(e.kind, family, e.problem.orbit(e.point), e.point) for e in events]
    )
    if end == BranchEnd.EXTINCTION:
        found += _where_it_joins_a_face(steps)
    beside = (event.position + side for event in events for side in (-_BESIDE, _BESIDE))
    positions = {*range(len(steps) + 1), *(float(np.clip(p, 0, len(steps))) for p in beside)}
    branch = _branch(hopf, scan, sorted(positions), end)
    return _Followed(
        branch, found, fold_pairs, [_NEUTRAL, *caveats] if scan.is_neutral else caveats
    )


def _branch(
    hopf: Bifurcation, scan: CycleScan, positions: list[float], end: BranchEnd
) -> CycleBranch:
    """Return the value, the period, the range and the stability of the cycles at some positions."""
    rows = []
    for problem, point, spectrum in map(scan.at, positions):
        orbit = problem.orbit(point)
        times = np.linspace(orbit.mesh[:-1], orbit.mesh[1:], 3 * collocation.STAGES).ravel()
        x = np.exp(orbit.sample(problem.family.n, times))
        (value,) = problem.family.values(point[-1:])
        rows.append((value, orbit.period, x.min(axis=0), x.max(axis=0), spectrum.is_stable))
    values, periods, low, high, stable = map(np.array, zip(*rows, strict=True))
    return CycleBranch(hopf, values, periods, low, high, stable, end)


def _ends_at(branch: CycleBranch, hopf: Bifurcation, axis: Axis) -> bool:
    """Return whether a branch has shrunk to this Hopf point, which then starts no new one."""
    return (
        branch.end == BranchEnd.HOPF_POINT
        and abs(axis.scaled(branch.values[-1]) - axis.scaled(hopf.value)) < _AT_HOPF_VALUE
        and np.allclose(branch.high[-1], hopf.x, rtol=_AT_HOPF_DENSITIES, atol=0)
    )


def _distinct(points: list[CycleBifurcation], axis: Axis) -> list[CycleBifurcation]:
    kept: list[CycleBifurcation] = []
    for point in points:
        if not any(_same(point, earlier, axis) for earlier in kept):
            kept.append(point)
    return kept


def _same(one: CycleBifurcation, other: CycleBifurcation, axis: Axis) -> bool:
    simple = BifurcationKind.FOLD, BifurcationKind.PERIOD_DOUBLING, BifurcationKind.TORUS
    in_value, in_period = _SAME if one.kind in simple else _SAME_BRANCH_POINT
    return bool(
        one.kind == other.kind
        and abs(axis.scaled(one.value) - axis.scaled(other.value)) <= in_value
        and np.isclose(one.period, other.period, rtol=in_period, atol=0)
        and np.allclose(one.x.max(axis=0), other.x.max(axis=0), rtol=_SAME_PEAKS, atol=0)
    )


def _without_fold_pairs(
    along: list[CycleBifurcation],
) -> tuple[list[CycleBifurcation], list[CycleBifurcation]]:
    """Take out successive folds at one value. Return the rest, and one fold of each such pair."""
    kept, pairs, waiting = [], [], list(along)
    while waiting:
        point = waiting.pop(0)
        are_folds = bool(waiting) and point.kind == waiting[0].kind == BifurcationKind.FOLD
        if are_folds and np.isclose(point.value, waiting[0].value, rtol=_FOLD_PAIR, atol=0):
            pairs.append(waiting.pop(0))
        else:
            kept.append(point)
    return kept, pairs


def _where_it_joins_a_face(steps: list[CycleStep]) -> list[CycleBifurcation]:
    """If a branch loses a species at a finite value, that species can just invade the rest."""
    first, last = steps[0], steps[-1]
    orbit = last.problem.orbit(last.after)
    stay = orbit.peaks - first.problem.orbit(first.before).peaks > -DEPTH / 2
    if stay.sum() < 2 or abs(last.after[-1] - last.before[-1]) > _STOPPED:
        return []
    rest = orbit._replace(face=np.array(orbit.face)[stay].tolist(), logs=orbit.logs[..., stay])
    return [_described(BifurcationKind.TRANSCRITICAL, last.problem.family, rest, last.after)]


def _described(
    kind: BifurcationKind, family: TracedFamily, orbit: PeriodicOrbit, point: Array
) -> CycleBifurcation:
    (value,) = family.values(point[-1:])
    x = np.exp(orbit.sample(family.n, np.linspace(0, 1, _SAMPLES)))
    return CycleBifurcation(kind, value, orbit.period, x, lap=orbit)
