"""Stepping along a branch of cycles from its Hopf point, and the ways in which it ends."""

import numpy as np

from mutlib.analysis.continuation.arclength import Step, continue_branch
from mutlib.analysis.continuation.cycle_problem import (
    CycleProblem,
    PeriodicOrbit,
    beside_hopf_point,
)
from mutlib.analysis.continuation.kinds import BranchEnd
from mutlib.analysis.continuation.results import Bifurcation
from mutlib.analysis.core.axis import SPAN
from mutlib.analysis.core.family import TracedFamily
from mutlib.validation import Array

#: The amplitude, in log-densities, at which a branch starts and ends.
SMALLEST = 1e-3
#: The most intervals of all the meshes along a branch: some seconds of work.
MOST_INTERVALS = 40_000
#: A species dies out if its peak falls by this factor, in logarithms.
DEPTH = np.log(1e9)
#: It grows without bound if its peak rises by this, as large peaks are no rarity on a cycle.
_HEIGHT = 3 * DEPTH
# The period T is taken to grow without bound in three cases, by the drift d = |Δp|/Δlog T:
#: d < this, with a saddle beside the cycle: a homoclinic orbit. Rounding errors would soon rule.
_STOPPED = 1e-5
#: T has grown by the first factor, and d < the second: as at a saddle-node on the cycle (SNIC).
_LONG_PERIOD, _NEARLY_STOPPED = 100, 0.05
#: T has grown by this factor, whatever the drift.
_LONGEST_PERIOD = 1e4
#: A species is running out if it falls this fast, per lap, and the parameters move less than this.
_PLUNGE, _DEPLETION_DRIFT = 1e4, 1e-4
#: Towards a homoclinic orbit of a saddle-focus a branch has endless folds (Shilnikov's snaking). It
#: is given up after so many, in steps in which the parameter moves by more than its error.
_MOST_FOLDS, _PARAMETER_ERROR = 12, 1e-7

CycleStep = Step[CycleProblem]


def steps_from(family: TracedFamily, hopf: Bifurcation) -> tuple[list[CycleStep], BranchEnd]:
    """Return the steps along the branch that is born at a Hopf point, and why it ends."""
    scaled = np.array([family.axes[0].scaled(hopf.value)])
    problem, outwards = beside_hopf_point(family, hopf.x, scaled, SMALLEST)
    if (start := problem.correct_with_tangent(problem.origin, outwards)) is None:
        return [], BranchEnd.NO_CONVERGENCE
    if not 0 <= start[0][-1] <= SPAN:
        return [], BranchEnd.EDGE
    steps: list[CycleStep] = []
    periods_at_folds: list[float] = []
    first, work = problem.orbit(start[0]), 0.0
    for step in continue_branch(problem, *start):
        if not 0 <= step.after[-1] <= SPAN:
            return [*steps, step.cut(-1, SPAN * (step.after[-1] > 0))], BranchEnd.EDGE
        has_turned = bool(steps) and step.tangent[-1] * steps[-1].tangent[-1] < 0
        steps.append(step)
        if end := end_of_cycles(step, first, scaled):
            return steps, end
        if has_turned and abs(step.after[-1] - step.before[-1]) > _PARAMETER_ERROR:
            periods_at_folds.append(step.problem.orbit(step.after).period)
        if _is_winding(periods_at_folds):
            return steps, BranchEnd.WINDING
        work += step.problem.cost
        if work > MOST_INTERVALS:
            return steps, BranchEnd.TOO_MANY_STEPS
    return steps, BranchEnd.NO_CONVERGENCE


def _is_winding(periods_at_folds: list[float]) -> bool:
    """Return whether there were many folds, and those on one side had ever longer periods."""
    latest_first = periods_at_folds[-1:-_MOST_FOLDS:-2]
    return len(periods_at_folds) >= _MOST_FOLDS and bool((np.diff(latest_first) < 0).all())


def end_of_cycles(step: CycleStep, first: PeriodicOrbit, first_scaled: Array) -> BranchEnd | None:
    """Say why a branch that began with the `first` cycle cannot usefully go on, if it cannot."""
    problem, family = step.problem, step.problem.family
    before, orbit = problem.orbit(step.before), problem.orbit(step.after)
    parameters = slice(-len(family.axes), None)
    drift = np.abs(step.after - step.before)[parameters].max()
    if orbit.amplitudes.max() < min(SMALLEST, before.amplitudes.max()):
        return BranchEnd.HOPF_POINT

    lengthening, period_ratio = np.log(orbit.period / before.period), orbit.period / first.period
    has_stopped = (
        drift < _STOPPED * lengthening and np.abs(step.tangent[parameters]).max() < _STOPPED
    )
    if (
        (has_stopped and problem.passes_a_saddle(step.after))
        or (period_ratio > _LONG_PERIOD and drift < _NEARLY_STOPPED * lengthening)
        or period_ratio > _LONGEST_PERIOD
    ):
        return BranchEnd.INFINITE_PERIOD

    # A species that runs out falls at a rate that has no bound as its trough nears 0.
    if (at_risk := family.may_run_out[problem.face]).any() and drift < _DEPLETION_DRIFT:
        fastest_fall = -problem.velocity(step.after)[..., at_risk].min() * orbit.period
        if fastest_fall > _PLUNGE:
            return BranchEnd.DEPLETION

    change = orbit.peaks - first.peaks
    if (fallen := np.isin(range(family.n), np.array(orbit.face)[change < -DEPTH])).any():
        then, now = (one.sample(family.n, np.zeros(1))[0] for one in (first, orbit))
        if family.dying_out((then, first_scaled), (now, step.after[parameters]), fallen).any():
            return BranchEnd.EXTINCTION
    return BranchEnd.UNBOUNDED if change.max() > _HEIGHT else None
