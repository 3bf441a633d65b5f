"""Stepping along a branch of cycles, and the ways in which a branch ends."""

import numpy as np

from mutlib.analysis.continuation.arclength import Step, continue_branch
from mutlib.analysis.continuation.cycle_problem import (
    CycleProblem,
    PeriodicOrbit,
    beside_hopf_point,
)
from mutlib.analysis.continuation.results import Bifurcation
from mutlib.analysis.core.axis import SPAN
from mutlib.analysis.core.family import TracedFamily
from mutlib.validation import Array

HOPF, EDGE, PERIOD = (
    "shrinks to a Hopf point",
    "leaves the interval",
    "the period grows without bound",
)
EXTINCTION, RUNAWAY = "a species dies out", "a species grows without bound"
DEPLETION = "a species all but runs out on the cycle"
WINDING = "it turns back again and again, with an ever longer period"
FAILURE, ENDLESS = "no convergence", "too many steps"

SMALLEST = 1e-3  # the amplitude, in log-densities, at which a branch starts and ends
MOST_INTERVALS = 40_000  # of all the meshes along a branch: some seconds of work
_MOST_TURNS = 12
DEPTH = np.log(1e9)


def end_of_lap(
    loops: CycleProblem, step: Step, first: PeriodicOrbit, first_scaled: Array
) -> str | None:
    """Say why a branch that began with the `first` lap cannot usefully go on, if it cannot."""
    before, lap = loops.lap(step.before), loops.lap(step.after)
    if lap.amplitudes.max() < min(SMALLEST, before.amplitudes.max()):
        return HOPF
    slowing = lap.period / first.period
    drift = np.abs(step.after - step.before)[-len(loops.family.axes) :].max()
    growth = np.log(lap.period / before.period)
    # Once only the period moves, beside a saddle, rounding errors would soon rule the multipliers.
    slope = np.abs(step.tangent[-len(loops.family.axes) :]).max()
    lingers = drift < 1e-5 * growth and slope < 1e-5 and loops.passes_a_saddle(step.after)
    if lingers or slowing > 1e4 or (slowing > 100 and drift < 0.05 * growth):
        return PERIOD
    # A drained species falls at a rate that has no bound as its trough nears 0.
    drained = loops.family.equations.exhaustible[loops.face]
    if (
        drained.any()
        and -loops.velocity(step.after)[..., drained].min() * lap.period > 1e4
        and drift < 1e-4
    ):
        return DEPLETION
    change = lap.logs.max(axis=(0, 1)) - first.logs.max(axis=(0, 1))
    if (fallen := np.isin(range(loops.family.n), np.array(lap.face)[change < -DEPTH])).any():
        then, now = (one.sample(loops.family.n, np.zeros(1))[0] for one in (first, lap))
        scaled = step.after[-len(first_scaled) :]
        if (fallen & ~loops.family.still_fed((then, first_scaled), (now, scaled), fallen)).any():
            return EXTINCTION
    return RUNAWAY if change.max() > 3 * DEPTH else None


def steps_from(family: TracedFamily, hopf: Bifurcation) -> tuple[list[Step], str]:
    """Return the steps along the branch that is born at a Hopf point, and why it ends."""
    scaled = np.array([family.axes[0].scaled(hopf.value)])
    loops, outwards = beside_hopf_point(family, hopf.x, scaled, SMALLEST)
    steps: list[Step] = []
    if (start := loops.refine(loops.origin, outwards)) is None:
        return steps, FAILURE
    if not 0 <= start[0][-1] <= SPAN:
        return steps, EDGE
    turns: list[float] = []
    work = 0.0
    for step in continue_branch(loops, *start):
        if not 0 <= step.after[-1] <= SPAN:
            return [*steps, step.cut(-1, SPAN * (step.after[-1] > 0))], EDGE
        steps.append(step)
        if end := end_of_lap(step.manifold, step, loops.lap(start[0]), scaled):
            return steps, end
        if (
            len(steps) > 1
            and step.tangent[-1] * steps[-2].tangent[-1] < 0
            and abs(step.after[-1] - step.before[-1]) > 1e-7
        ):
            turns.append(step.manifold.lap(step.after).period)
        # Towards a homoclinic orbit of a saddle-focus, it would turn back for ever.
        if len(turns) >= _MOST_TURNS and (np.diff(turns[-1:-_MOST_TURNS:-2]) < 0).all():
            return steps, WINDING
        if (work := work + step.manifold.cost) > MOST_INTERVALS:
            return steps, ENDLESS
    return steps, FAILURE
