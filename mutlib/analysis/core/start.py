"""The first moments of an orbit on which a fed species starts at 0, where it has no logarithm.

Plain densities are integrated by the classical Runge–Kutta method of order 4, for a time so short
that halving the step changes nothing that matters. By then all that will appear is there.
"""

from typing import TYPE_CHECKING

import numpy as np

from mutlib.analysis.core.tolerances import TINY
from mutlib.analysis.core.vector_field import TracedField
from mutlib.validation import Array

if TYPE_CHECKING:
    from mutlib.model.equations import Equations

#: The first time that is tried, as a share of the quickest time scale.
_SHARE = 1e-3
#: A time that proves too long is shortened by this factor, at most so many times.
_SHORTER, _MOST_TRIALS = 30, 12
#: The relative error allowed in a density that was there, and in one that is fed from the start.
#: Further down a chain, so little is there yet that its error does not matter.
_ERROR_IF_PRESENT, _ERROR_IF_FED = 1e-13, 1e-10
#: One step has four stages, and so passes a trace down four links of a chain.
_LINKS_PER_STEP = 4
#: The densities at which an inflow is probed, if it underflows at the true ones.
_PROBES = (1e-3, 1.0, 1e3)


@np.errstate(all="ignore")
def leave_zero(field: TracedField, starts: Array, limit: float = 1) -> tuple[Array, Array]:
    """Return states (m, n) at which each absent species stays absent, and the times taken.

    The times are well below `limit`. A species that is drained from 0 comes back negative. Starts
    that have no fed species at 0 are left as they are.
    """
    equations, x, times = field.equations, starts.copy(), np.zeros(len(starts))
    if not (waiting := starts[:, equations.fed] == 0).any():
        return x, times
    rows = np.flatnonzero(waiting.any(axis=1))
    start, values = starts[rows].T, field.values[rows].T
    end, span = _short_run(equations, values, start, limit)
    end = _with_underflows_restored(equations, values, end)
    moved = ((end != 0) & (start == 0)).any(axis=0)
    x[rows[moved]], times[rows[moved]] = end.T[moved], span[moved]
    return x, times


def _short_run(
    equations: "Equations", values: Array, start: Array, limit: float
) -> tuple[Array, Array]:
    """Return the states (n, m) after a time in which they are accurate, and that time."""
    velocity, own_rates = equations.velocity(start, values), equations.terms(start, values)[0]
    rates = np.abs([*own_rates, *np.where(start > 0, velocity / start, 0)])
    span = _SHARE / np.max(rates, axis=0, where=np.isfinite(rates), initial=1 / limit)
    steps = int(np.ceil(equations.fed.sum() / _LINKS_PER_STEP))
    allowed = np.where(start > 0, _ERROR_IF_PRESENT, np.where(velocity != 0, _ERROR_IF_FED, np.inf))
    for _ in range(_MOST_TRIALS):
        coarse, fine = (_runge_kutta(equations, values, start, span, k * steps) for k in (1, 2))
        rough = (np.abs(coarse - fine) > allowed * np.abs(fine)) | ~np.isfinite(fine)
        if not rough.any():
            break
        span = np.where(rough.any(axis=0), span / _SHORTER, span)
    return fine, span


def _with_underflows_restored(equations: "Equations", values: Array, x: Array) -> Array:
    """Give a trace to each species that is fed, but so steeply that it is still 0 in floats."""
    for _ in range(len(x)):
        probes = [equations.velocity(size * (x > 0), values) for size in _PROBES]
        lost = (x == 0) & (np.min(probes, axis=0) >= 0) & (np.max(probes, axis=0) > 0)
        x = np.where(lost, TINY, x)
    return x


def _runge_kutta(equations: "Equations", values: Array, x: Array, span: Array, steps: int) -> Array:
    h = span / steps

    def velocity(at: Array) -> Array:
        return equations.velocity(np.maximum(at, 0), values)  # a root has no value below 0

    for _ in range(steps):
        k1 = velocity(x)
        k2 = velocity(x + h / 2 * k1)
        k3 = velocity(x + h / 2 * k2)
        x = x + h / 6 * (k1 + 2 * k2 + 2 * k3 + velocity(x + h * k3))
    return x
