"""The first moments of orbits on which a fed species starts at 0, where it has no logarithm."""

import numpy as np

from mutlib.model.equations import Equations
from mutlib.validation import Array

_SHARE = 1e-3  # of the quickest time scale


@np.errstate(all="ignore")
def launch(equations: Equations, values: Array, starts: Array, limit: float) -> tuple[Array, Array]:
    """Follow starts (m, n) as plain densities until all that will appear is there.

    Return the states, and the times taken, which are well below `limit`. A species that is drained
    from 0 comes back negative. Starts that have no fed species at 0 are left as they are.
    """
    x, times = starts.copy(), np.zeros(len(starts))
    rows = np.flatnonzero(((starts == 0) & equations.fed).any(axis=1))
    if not len(rows):
        return x, times
    start, p = starts[rows].T, values[rows].T
    velocity, own = equations.velocity(start, p), equations.terms(start, p)[0]
    rates = np.abs([*own, *np.where(start > 0, velocity / start, 0)])
    span = _SHARE / np.max(rates, axis=0, where=np.isfinite(rates), initial=1 / limit)
    steps = -(-int(equations.fed.sum()) // 4)  # each passes a trace down four links of a chain
    # The further down a chain, the less is there yet, and the less its error matters.
    slack = np.where(start > 0, 1e-13, np.where(velocity != 0, 1e-10, np.inf))
    for _ in range(12):
        coarse, fine = (_run(equations, p, start, span, k * steps) for k in (1, 2))
        rough = (np.abs(coarse - fine) > slack * np.abs(fine)) | ~np.isfinite(fine)
        if not rough.any():
            break
        span = np.where(rough.any(axis=0), span / 30, span)
    # A steep response to a trace may underflow, though it is there.
    for _ in range(len(start)):
        probes = [equations.velocity(size * (fine > 0), p) for size in (1e-3, 1.0, 1e3)]
        lost = (fine == 0) & (np.min(probes, axis=0) >= 0) & (np.max(probes, axis=0) > 0)
        fine = np.where(lost, 1e-300, fine)
    moved = ((fine != 0) & (start == 0)).any(axis=0)
    x[rows[moved]], times[rows[moved]] = fine.T[moved], span[moved]
    return x, times


def _run(equations: Equations, p: Array, x: Array, span: Array, steps: int) -> Array:
    """The classical Runge–Kutta method."""
    h = span / steps

    def velocity(at: Array) -> Array:
        return equations.velocity(np.maximum(at, 0), p)  # a root has no value below 0

    for _ in range(steps):
        k1 = velocity(x)
        k2 = velocity(x + h / 2 * k1)
        k3 = velocity(x + h / 2 * k2)
        x = x + h / 6 * (k1 + 2 * k2 + 2 * k3 + velocity(x + h * k3))
    return x
