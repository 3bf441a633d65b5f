"""A numerical check of a cycle of the robber model, by a second method."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from mutlib import validation
from mutlib.analysis.cycles.cycle import Cycle
from mutlib.errors import ConvergenceError
from mutlib.model import Model
from mutlib.validation import Array


def second_opinion(model: Model, start: ArrayLike, times: ArrayLike) -> Array:
    """Return log-densities at `times`, by DOP853: a method that `limit_cycle` does not use."""
    times = np.asarray(times, dtype=float)
    run = solve_ivp(
        lambda _, log_x: model.growth(np.exp(log_x).tolist()),
        (0, times[-1]),
        np.log(validation.vector("start", start, model.n, "positive")),
        method="DOP853",
        t_eval=times,
        rtol=1e-8,
        atol=1e-8,
    )
    if not run.success:
        raise ConvergenceError(f"DOP853 did not reach t = {times[-1]:g}: {run.message}")
    return np.asarray(run.y.T)


def coexistence_on(cycle: Cycle, model: Model, start: ArrayLike, laps: int = 30) -> dict[str, bool]:
    """Say, by two methods, whether the orbit from `start` keeps every species on `cycle`."""
    late = second_opinion(model, start, (laps - 1) * cycle.period + cycle.t)
    ranges = [np.array([x.min(axis=0), x.max(axis=0)]) for x in (late, cycle.log_x)]
    return {
        "shooting finds an attracting cycle of all species": bool(
            np.isfinite(cycle.log_x).all() and (cycle.floquet_exponents < 0).all()
        ),
        f"in lap {laps}, DOP853 gives the same peaks and troughs, to 1%": bool(
            np.abs(ranges[0] - ranges[1]).max() < 0.01
        ),
    }
