"""The fast integrator: Dormand–Prince 5(4) on plain densities, with purely relative errors.

Relative control follows small densities as well as logarithms do, and needs no exponentials.
An orbit that gets very small or very large, or takes many steps, is left unfinished, for
`rosenbrock` to take over.
"""

import math
from typing import Any

import numpy as np

from mutlib.engine.lanes import BLOCK, LANES, call, compiled, pointer, workspace
from mutlib.validation import Array

# The rows of a species' block: the state, a stage's point and its per-capita rate, the slopes.
Y, X, RATE, K1, K2, K3, K4, K5, K6 = range(0, 9 * LANES, LANES)
# The rows that belong to an orbit as a whole.
LEFT, STEP, ERROR, GOING = range(0, 4 * LANES, LANES)

_SMALLEST, _LARGEST = 1e-40, 1e40
_MOST_STEPS = 3000


def integrate(
    rates: int, values: Array, starts: Array, t_end: float | Array, tol: float, exhaustible: Any
) -> tuple[Array, Array]:
    """Return the state that each start reached, and the time that is left: 0 if it finished."""
    x, left = np.array(starts, dtype=float, order="C"), np.full(len(starts), t_end, dtype=float)
    state = workspace(x.shape[1] * BLOCK // LANES + 4 + values.shape[1])
    values, exhaustible = (
        np.array(array, dtype=float, order="C") for array in (values, exhaustible)
    )
    _run(rates, values, x, left, float(tol), exhaustible, state)
    return x, left


@compiled
def _run(
    rates: int, values: Any, x: Any, left: Any, tol: float, exhaustible: Any, state: Any
) -> None:
    m, n = x.shape
    w, own = pointer(state, 0), pointer(state, n * BLOCK)
    p = pointer(own, 4 * LANES)
    # Lanes start and end together. Neighbouring starts take about as many steps, and whole rows
    # of a known length are what the compiler vectorises best.
    for first in range(0, m, LANES):
        for lane in range(LANES):
            case = min(first + lane, m - 1)
            for j in range(values.shape[1]):
                p[j * LANES + lane] = values[case, j]
            for i in range(n):
                w[i * BLOCK + Y + lane] = w[i * BLOCK + X + lane] = x[case, i]
            own[LEFT + lane], own[STEP + lane] = left[case], min(left[case], 0.01)
        call(rates, pointer(w, X), p, w, LANES)
        for i in range(n):
            b = pointer(w, i * BLOCK)
            for lane in range(LANES):
                b[K1 + lane] = b[Y + lane] * b[RATE + lane]
        for _ in range(_MOST_STEPS):
            _try_step(rates, w, own, p, n)
            if not _accept(w, own, n, tol, pointer(exhaustible, 0)):
                break
        for lane in range(min(LANES, m - first)):
            left[first + lane] = own[LEFT + lane]
            for i in range(n):
                x[first + lane, i] = w[i * BLOCK + Y + lane]


@compiled
def _try_step(rates: int, w: Any, own: Any, p: Any, n: int) -> None:
    """Fill K2 to K6, and leave the proposed state in X and its per-capita rates in RATE."""
    point = pointer(w, X)
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            b[X + j] = b[Y + j] + own[STEP + j] * (1 / 5 * b[K1 + j])
    call(rates, point, p, w, LANES)
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            b[K2 + j] = k = b[X + j] * b[RATE + j]
            b[X + j] = b[Y + j] + own[STEP + j] * (3 / 40 * b[K1 + j] + 9 / 40 * k)
    call(rates, point, p, w, LANES)
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            b[K3 + j] = k = b[X + j] * b[RATE + j]
            slope = 44 / 45 * b[K1 + j] - 56 / 15 * b[K2 + j] + 32 / 9 * k
            b[X + j] = b[Y + j] + own[STEP + j] * slope
    call(rates, point, p, w, LANES)
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            b[K4 + j] = k = b[X + j] * b[RATE + j]
            slope = 19372 / 6561 * b[K1 + j] - 25360 / 2187 * b[K2 + j] + 64448 / 6561 * b[K3 + j]
            b[X + j] = b[Y + j] + own[STEP + j] * (slope - 212 / 729 * k)
    call(rates, point, p, w, LANES)
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            b[K5 + j] = k = b[X + j] * b[RATE + j]
            slope = 9017 / 3168 * b[K1 + j] - 355 / 33 * b[K2 + j] + 46732 / 5247 * b[K3 + j]
            b[X + j] = b[Y + j] + own[STEP + j] * (slope + 49 / 176 * b[K4 + j] - 5103 / 18656 * k)
    call(rates, point, p, w, LANES)
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            b[K6 + j] = k = b[X + j] * b[RATE + j]
            slope = 35 / 384 * b[K1 + j] + 500 / 1113 * b[K3 + j] + 125 / 192 * b[K4 + j]
            b[X + j] = b[Y + j] + own[STEP + j] * (slope - 2187 / 6784 * b[K5 + j] + 11 / 84 * k)
    call(rates, point, p, w, LANES)


@compiled
def _accept(w: Any, own: Any, n: int, tol: float, exhaustible: Any) -> int:
    """Take the step where it was accurate, choose the next, and count the lanes that go on."""
    for j in range(LANES):
        own[ERROR + j], own[GOING + j] = 1e-12, 1.0
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            b[RATE + j] = k = b[X + j] * b[RATE + j]
            gap = 71 / 57600 * b[K1 + j] - 71 / 16695 * b[K3 + j] + 71 / 1920 * b[K4 + j]
            gap += -17253 / 339200 * b[K5 + j] + 22 / 525 * b[K6 + j] - 1 / 40 * k
            y = b[Y + j]
            error = own[STEP + j] * gap / (tol * y + 1e-300)
            own[ERROR + j] += error * error if b[X + j] >= 0 else 1e6
            in_range = (y == 0) | ((y > _SMALLEST) & (y < _LARGEST))
            own[GOING + j] = own[GOING + j] if in_range else 0.0
        if exhaustible[i]:  # a long step could pass over a time at which a stock is below 0
            for j in range(LANES):
                change = max(-b[K1 + j] / (b[Y + j] + 1e-300), b[RATE + j] / (b[X + j] + 1e-300), 0)
                own[ERROR + j] += (2 * own[STEP + j] * change) ** 8
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            y, k, new_y, new_k = b[Y + j], b[K1 + j], b[X + j], b[RATE + j]
            b[Y + j] = new_y if own[ERROR + j] <= 1 else y
            b[K1 + j] = new_k if own[ERROR + j] <= 1 else k
    going = 0
    for j in range(LANES):
        error, step = own[ERROR + j], own[STEP + j]
        left = own[LEFT + j] - (step if error <= 1 else 0.0)
        # The ideal exponent of the squared error is -1/10. Square roots give -1/8 without `pow`,
        # and single precision is ample for a step size.
        factor: Any = np.float32(0.9) / math.sqrt(math.sqrt(math.sqrt(np.float32(error))))
        factor = factor if factor > 0.2 else 0.2  # also where the error is NaN
        step *= (factor if factor < 5 else 5.0) * own[GOING + j]
        step = step if step < left else left
        own[LEFT + j], own[STEP + j] = left, step
        going += step > 0
    return going
