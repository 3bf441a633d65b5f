"""The one judge of whether an orbit has come to rest, and where. All its measures are relative."""

from typing import Any, Protocol, Self

import numpy as np

from mutlib.analysis.core.time_scales import equalised_eigenvalues
from mutlib.validation import Array, Mask

#: A species whose logarithm is this far below its peak may be dying out.
FADED = np.log(1e6)
#: After this time, in units of the rates, rounding errors add up to a relative 1e-5.
LONGEST_DRIFT = 1e11


class Growth(Protocol):
    """The rates of one or many cases: a `NumericalField` or a `TracedField`."""

    def __getitem__(self, rows: Any) -> Self: ...
    def linearise_logs(self, log_x: Array) -> tuple[Array, Array]: ...
    def term_sizes(self, log_x: Array) -> Array: ...


@np.errstate(all="ignore")  # absent species are -inf, and lost orbits NaN
def has_converged(
    growth: Growth,
    log_x: Array,
    earlier: Array,
    peak: Array,
    within: float,
    flat: float = 2e-5,
    elapsed: Array | float = 0.0,
) -> tuple[Mask, Array]:
    """Return which orbits are at rest, and their limits, given log-densities of shape (m, n).

    An orbit is at rest if, `within` a relative distance, Newton's method finds an equilibrium that
    repels in no direction open to the orbit. It tries first without the species that have faded
    from their `peak` and have not risen since an `earlier` look, and then with them.
    With a zero eigenvalue the limit may lie anywhere along it, so it must also be within `flat`,
    and the time that has `elapsed` must be too short for rounding errors to have moved it.
    """
    elapsed = np.broadcast_to(elapsed, len(log_x))
    falling = (log_x < peak - FADED) & (log_x < earlier + 1e-3)
    rests, limits = _rest_without(growth, log_x, falling, peak, within, flat, elapsed)
    if (again := falling.any(axis=1) & ~rests).any():
        nobody = np.zeros_like(falling[again])
        rests[again], limits[again] = _rest_without(
            growth[again], log_x[again], nobody, peak[again], within, flat, elapsed[again]
        )
    return rests, limits


def _rest_without(
    growth: Growth,
    log_x: Array,
    extinct: Mask,
    peak: Array,
    within: float,
    flat: float,
    elapsed: Array,
    held: Mask | None = None,
) -> tuple[Mask, Array]:
    alive = np.isfinite(log_x) & ~extinct & (True if held is None else ~held)
    # Extinct species keep their ratios: where all vanish, the rates may depend on those.
    top = np.where(extinct, log_x - peak, -np.inf).max(axis=1, keepdims=True)
    traces = np.maximum(log_x - top, peak - 100)
    root, rates, slopes = _newton(growth, np.where(extinct, traces - 150, log_x), alive)
    # At a double root the slopes vanish too, and only a finite step shows the size of the terms.
    size = np.abs(growth.linearise_logs(root + 0.1 * alive)[0] - rates)
    size = np.fmax(size, np.abs(slopes).sum(axis=2))
    inner = np.where(alive[:, :, None] & alive[:, None, :], np.nan_to_num(slopes), 0)
    fastest = np.where(alive, size, 0).max(axis=1) + 1e-300
    inner /= fastest[:, None, None]
    inner -= np.eye(alive.shape[1]) * ~alive[:, None, :]
    solved = ((np.abs(rates) <= 1e-11 * size) & np.isfinite(size) | ~alive).all(axis=1)
    leading = np.full(len(log_x), np.inf)
    leading[solved] = np.linalg.eigvals(inner[solved]).real.max(axis=1)

    near = np.where(leading < -1e-5, within, min(within, flat))
    # Beside the fastest species, the eigenvalue of a very slow one looks like 0.
    row_sizes = np.where(alive, size / fastest[:, None], 1)
    for k in np.flatnonzero((np.abs(leading) <= 1e-9) & (row_sizes < 1e-4).any(axis=1)):
        leading[k] = equalised_eigenvalues(inner[k], row_sizes[k]).real.max()
    neutral = _has_zero_rate(growth, root, rates, slopes, size, extinct, traces)
    arrived = np.abs(root - log_x) <= near[:, None]
    rests = (arrived | ~alive).all(axis=1) & ((rates < 0) | neutral | ~extinct).all(axis=1)
    rests &= (leading <= 1e-9) & ~np.isnan(log_x).any(axis=1)
    rests &= (leading < -1e-9) | (elapsed * fastest < LONGEST_DRIFT)
    now = np.where(extinct, log_x, root)
    if (rows := rests & (extinct & ~neutral).any(axis=1)).any():
        rests[rows] = _keep_falling(growth[rows], now[rows], (extinct & ~neutral)[rows])

    # A zero rate decides nothing for a species that is gone or all but gone: it may creep back.
    # So try a small population of it, which must fall if it is gone, and stay if it is not.
    nearly_extinct = alive & (log_x < peak - FADED) & (leading > -1e-9)[:, None]
    nearly_extinct &= np.abs(slopes).max(axis=1) <= 1e-5 * size.max(axis=1, keepdims=True)
    if (rows := rests & (neutral | nearly_extinct).any(axis=1)).any():
        small = np.where(extinct, traces - FADED, np.where(nearly_extinct, peak - FADED, root))
        trend = _trend(growth[rows], small[rows], (alive & ~nearly_extinct)[rows], size[rows])
        wrong = (neutral[rows] & (trend >= 0)) | (nearly_extinct[rows] & (trend != 0))
        # After a start far above the equilibria, even that population may be a large one.
        for depth in (1, 4, 16):
            lower = np.where(neutral, np.maximum(now, small - 30) - depth, small)[rows]
            trend = _trend(growth[rows], lower, (alive & ~nearly_extinct)[rows], 1e3 * size[rows])
            wrong |= neutral[rows] & ((trend > 0) | ~neutral[rows]).all(axis=1, keepdims=True)
        rests[rows] = ~wrong.any(axis=1)
    limits = np.where(extinct, 0, np.exp(root))

    # Some species move only while the extinct are there, as the susceptible do in an epidemic.
    decay = np.abs(rates).min(axis=1, where=extinct & ~neutral, initial=np.inf, keepdims=True)
    frozen = (alive | neutral) & (np.abs(rates) + size < 1e-30 * decay) & (decay < np.inf)
    if held is None and frozen.any():
        rows = frozen.any(axis=1)
        without = np.where(extinct & ~neutral, root, log_x)[rows]
        frozen = frozen[rows] & (
            np.abs(growth[rows].linearise_logs(without)[0]) < 1e-30 * decay[rows]
        )
        rows[rows], frozen = frozen.any(axis=1), frozen[frozen.any(axis=1)]
        if rows.any():
            rests[rows], limits[rows] = _rest_without(
                growth[rows],
                log_x[rows],
                extinct[rows] & ~frozen,
                peak[rows],
                within,
                flat,
                elapsed[rows],
                frozen,
            )
            to_go = np.abs(growth[rows].linearise_logs(log_x[rows])[0]) / decay[rows]
            rests[rows] &= ((to_go < min(within, flat) / 10) | ~frozen).all(axis=1)
    return rests, limits


def _has_zero_rate(
    growth: Growth,
    root: Array,
    rates: Array,
    slopes: Array,
    size: Array,
    extinct: Mask,
    traces: Array,
) -> Mask:
    """Return which of the `extinct` have a rate of 0 in the limit, and so fall ever more slowly."""
    # A rate such as -x is not 0 at a trace of x, but it shrinks along with the trace.
    along_decline = np.maximum(
        np.where(extinct[:, None, :], slopes, 0).sum(axis=2) * np.sign(rates), 0
    )
    is_zero = extinct & (np.abs(rates) <= 1e-11 * size + 20 * along_decline)
    # Constants that cancel, as in 0.3 - 0.1 - 0.2 - x, leave a rounding error.
    if (rows := (extinct & ~is_zero).any(axis=1)).any():
        at_peak = growth[rows].linearise_logs(np.where(extinct, traces, root)[rows])[0]
        rows[rows] = (extinct[rows] & (np.abs(rates[rows]) < 1e-9 * np.abs(at_peak))).any(axis=1)
    if rows.any():
        terms = growth[rows].term_sizes(root[rows])
        is_zero[rows] |= extinct[rows] & (np.abs(rates[rows]) <= 1e-15 * terms)
    return is_zero


def _keep_falling(growth: Growth, log_x: Array, extinct: Mask) -> Mask:
    """Return where the extinct, going on as they do now, would fall at these rates for good.

    They would not if they are still felt: above an Allee threshold, or in a ratio that drifts.
    """
    rates = np.where(extinct, growth.linearise_logs(log_x)[0], 0)
    tangent = rates / np.abs(rates).max(axis=1, keepdims=True)
    steady = rates < 0
    for depth in (1, 1e4):
        later = growth.linearise_logs(log_x + depth * tangent)[0]
        # A rate that only falls further, as a ratio runs away, holds no surprise either.
        steady &= (np.abs(later - rates) <= -0.1 * rates) | ((depth > 1) & (later < rates))
    return np.asarray((steady | ~extinct).all(axis=1))


def _trend(growth: Growth, log_x: Array, free: Mask, size: Array) -> Array:
    """Return the sign of each rate, or 0 for rounding error, once the `free` species rest."""
    rates = _newton(growth, log_x, free)[1]
    unsolved = np.where(free, np.abs(rates) / size, 0).max(axis=1, keepdims=True)
    return np.where(np.abs(rates) <= (1e-14 + 10 * unsolved) * size, 0, np.sign(rates))


def _newton(growth: Growth, log_x: Array, free: Mask) -> tuple[Array, Array, Array]:
    """Bring the `free` species to rest; return the point, and the rates and slopes there."""
    log_x = log_x.copy()
    rates, slopes = growth.linearise_logs(log_x)
    rows = np.arange(len(log_x))
    for _ in range(4):
        matrix = np.where(free[rows, :, None] & free[rows, None, :], slopes[rows], 0)
        size = np.abs(matrix).sum(axis=2) + 1e-300
        residual = np.where(free[rows], rates[rows], 0) / size
        hopeful = (np.abs(residual) < 0.01).all(axis=1) & np.isfinite(size).all(axis=1)
        hopeful &= (np.abs(residual) > 1e-15).any(axis=1)
        if not len(rows := rows[hopeful]):
            break
        # A 1 on the diagonal holds each other species still, and keeps the matrix regular.
        matrix = (matrix / size[:, :, None])[hopeful] + np.eye(free.shape[1]) * ~free[rows, None]
        log_x[rows] -= np.clip(_shortest_solutions(matrix, residual[hopeful]), -1, 1)
        rates[rows], slopes[rows] = growth[rows].linearise_logs(log_x[rows])
    return log_x, rates, slopes


def _shortest_solutions(matrices: Array, right: Array) -> Array:
    """Solve many systems whose rows have size 1. On a continuum they are singular."""
    regular = np.abs(np.linalg.det(matrices)) > 1e-6
    columns = right[..., None].copy()
    columns[regular] = np.linalg.solve(matrices[regular], columns[regular])
    if not regular.all():  # the pseudo-inverse would serve for all, at many times the cost
        columns[~regular] = np.linalg.pinv(matrices[~regular], rtol=1e-13) @ columns[~regular]
    return columns[..., 0]
