"""The robust integrator: RODAS, a Rosenbrock method of order 4, on log-densities.

It takes long steps where orbits are stiff or crawl, and follows densities below the smallest
float. The coefficients are from Hairer and Wanner, Solving Ordinary Differential Equations II.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from mutlib.engine.lanes import (
    BLEW_UP,
    BLOCK,
    FINISHED,
    LANES,
    RAN_OUT,
    STALLED,
    call,
    compiled,
    exp,
    pointer,
    workspace,
)
from mutlib.limits import ABSENT, LARGEST_DENSITY
from mutlib.validation import Array

_STAGES, _GAMMA = 6, 0.25
_LAST = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950]
_A = np.array(
    [
        [0, 0, 0, 0, 0],
        [1.544, 0, 0, 0, 0],
        [0.9466785280815826, 0.2557011698983284, 0, 0, 0],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0, 0],
        [*_LAST, 0],
        [*_LAST, 1],
    ]
)
_C = np.array(
    [
        [0, 0, 0, 0, 0],
        [-5.6688, 0, 0, 0, 0],
        [-2.430093356833875, -0.2063599157091915, 0, 0, 0],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0, 0],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160, 0],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136,
         -6.058818238834054],
    ]
)  # fmt: skip

# The rows of a species' block. A model reads X, or TRIAL before it. The six stages follow K.
U, PRESENT, LOW, HIGH, TURNS, HEADING, EXTREME, TRIAL, X, RATE, K = range(0, 11 * LANES, LANES)
# The rows that belong to an orbit as a whole.
LEFT, STEP, INVERSE, ERROR, STEPS, CASE, VALUES = range(0, 7 * LANES, LANES)

_LOG_LARGEST = math.log(LARGEST_DENSITY)
_PLUNGE = 1e18  # a stock that would last less than the time over this has run out
_WOBBLE = 1e-5  # a smaller retreat from an extreme is noise, not a turn
_LOG_SMALLEST = -500.0  # a model sees no smaller density, so that it can still divide by it
_ROUNDING = 1e-14  # of a log-density, as a share of its size; no smaller error can be asked for
_FIRST_STEP = 1e-3  # as a share of the whole time; a few steps correct a poor guess

# ERROR is the square of an error of order 4. So the step that would just be accepted is the last
# one times ERROR ** (-1/8). A margin leaves few steps rejected.
_SAFETY = 0.85
_LEAST_FACTOR, _MOST_FACTOR = 0.1, 6.0  # an estimate says little about a very different step
_LEAST_ERROR = 1e-12  # keeps the root finite, and is small enough to give _MOST_FACTOR


class Stretch(NamedTuple):
    """What orbits did over a stretch of time, in log-densities, each of shape (m, n)."""

    end: Array
    low: Array
    high: Array
    turns: Array  #: how often each density changed direction
    status: Any  #: for each orbit: FINISHED, BLEW_UP, STALLED or RAN_OUT
    left: Array  #: for each orbit, the time that it did not cover


def integrate(
    functions: tuple[int, int],
    values: Array,
    log_x: Array,
    times: Array,
    tol: float,
    max_steps: int,
    exhaustible: Any,
) -> Stretch:
    """Advance each row of `log_x` by its own time; `functions` are the rates and their slopes."""
    m, n = log_x.shape
    results, status = np.empty((4, m, n)), np.empty(m, np.int8)
    # Everything that an orbit carries from step to step lies in one array, a lane per column.
    state = workspace((n * BLOCK + VALUES) // LANES + values.shape[1])
    inputs = [
        np.array(array, dtype=float, order="C") for array in (values, log_x, times, exhaustible)
    ]
    _run(*functions, *inputs, float(tol), int(max_steps), state, workspace(n * n), results, status)
    return Stretch(results[0], results[1], results[2], results[3], status, inputs[2])


@compiled
def _run(rates: int, slopes: int, values: Any, starts: Any, times: Any, exhaustible: Any,
         tol: float, max_steps: int, state: Any, matrix: Any, results: Any,
         status: Any) -> None:  # fmt: skip
    m, n = starts.shape
    w, own, lu = pointer(state, 0), pointer(state, n * BLOCK), pointer(matrix, 0)
    p = pointer(own, VALUES)
    used = taken = 0
    while used or taken < m:
        while used < LANES and taken < m:
            for j in range(values.shape[1]):
                p[j * LANES + used] = values[taken, j]
            for i in range(n):
                b, u = pointer(w, i * BLOCK + used), starts[taken, i]
                b[PRESENT] = u > -np.inf
                b[U] = b[LOW] = b[HIGH] = b[EXTREME] = u if u > -np.inf else ABSENT
                b[TURNS], b[HEADING] = 0.0, 1.0
            own[LEFT + used], own[STEP + used] = times[taken], times[taken] * _FIRST_STEP
            own[STEPS + used], own[CASE + used] = 0.0, taken
            used, taken = used + 1, taken + 1

        _try_step(rates, slopes, w, own, p, lu, n, used)
        _accept(w, own, n, used, tol)

        for lane in range(used - 1, -1, -1):
            outcome = STALLED if own[STEPS + lane] >= max_steps else -1
            if own[LEFT + lane] <= 0:
                outcome = FINISHED
            for i in range(n):
                if w[i * BLOCK + U + lane] > _LOG_LARGEST:
                    outcome = BLEW_UP
                if exhaustible[i] and own[ERROR + lane] <= 1:
                    b = pointer(w, i * BLOCK + lane)
                    if b[PRESENT] and b[RATE] * times[int(own[CASE + lane])] < -_PLUNGE:
                        outcome = RAN_OUT
            if outcome < 0:
                continue
            case = int(own[CASE + lane])
            status[case], times[case] = outcome, own[LEFT + lane]
            for i in range(n):
                b = pointer(w, i * BLOCK + lane)
                absent = 0.0 if b[PRESENT] else -np.inf
                results[0, case, i], results[3, case, i] = b[U] + absent, b[TURNS]
                results[1, case, i], results[2, case, i] = b[LOW] + absent, b[HIGH] + absent
            used -= 1
            for row in range(state.shape[0]):  # the last lane fills the gap
                w[row * LANES + lane] = w[row * LANES + used]


@compiled
def _try_step(
    rates: int, slopes: int, w: Any, own: Any, p: Any, lu: Any, n: int, used: int
) -> None:
    for lane in range(used):
        own[INVERSE + lane] = 1 / own[STEP + lane]
    for stage in range(_STAGES):
        k = K + stage * LANES
        for i in range(n):
            b = pointer(w, i * BLOCK)
            for lane in range(used):
                b[TRIAL + lane], b[k + lane] = b[U + lane], 0.0
            for j in range(stage):
                a, c, earlier = _A[stage, j], _C[stage, j], pointer(b, K + j * LANES)
                for lane in range(used):
                    b[TRIAL + lane] += a * earlier[lane]
                    b[k + lane] += c * earlier[lane]
            for lane in range(used):
                u = b[TRIAL + lane]
                b[X + lane] = b[PRESENT + lane] * exp(_LOG_SMALLEST if u < _LOG_SMALLEST else u)
        if stage == 0:
            call(slopes, pointer(w, X), p, lu, used)
            _factorise(w, own, lu, n, used)
        call(rates, pointer(w, X), p, lu, used)
        for i in range(n):
            b = pointer(w, i * BLOCK)
            for lane in range(used):
                total = b[RATE + lane] + b[k + lane] * own[INVERSE + lane]
                b[k + lane] = total if b[PRESENT + lane] else 0.0
        _solve(lu, pointer(w, k), n, used)


@compiled
def _subtract_product(target: Any, left: Any, right: Any, used: int) -> None:
    for lane in range(used):
        target[lane] -= left[lane] * right[lane]


@compiled
def _scale(target: Any, factor: Any, used: int) -> None:
    for lane in range(used):
        target[lane] *= factor[lane]


@compiled
def _factorise(w: Any, own: Any, lu: Any, n: int, used: int) -> None:
    """Replace the slopes J by the LU factors of 1/(γh) - J, with the pivots inverted.

    Lanes cannot pivot each in their own way. A poor pivot gives a large error estimate, and
    the shorter step that follows makes the diagonal dominant.
    """
    for i in range(n):
        for j in range(n):
            entry, diagonal = pointer(lu, (i * n + j) * LANES), (i == j) / _GAMMA
            for lane in range(used):
                slope = entry[lane]
                both = w[i * BLOCK + PRESENT + lane] * w[j * BLOCK + PRESENT + lane]
                entry[lane] = diagonal * own[INVERSE + lane] - (slope if both else 0.0)
    for j in range(n):
        pivot = pointer(lu, (j * n + j) * LANES)
        for lane in range(used):
            pivot[lane] = 1 / pivot[lane]
        for i in range(j + 1, n):
            factor = pointer(lu, (i * n + j) * LANES)
            _scale(factor, pivot, used)
            for k in range(LANES, (n - j) * LANES, LANES):
                _subtract_product(pointer(factor, k), factor, pointer(pivot, k), used)


@compiled
def _solve(lu: Any, vector: Any, n: int, used: int) -> None:
    for i in range(n):
        for j in range(i):
            entry = pointer(lu, (i * n + j) * LANES)
            _subtract_product(pointer(vector, i * BLOCK), entry, pointer(vector, j * BLOCK), used)
    for i in range(n - 1, -1, -1):
        for j in range(i + 1, n):
            entry = pointer(lu, (i * n + j) * LANES)
            _subtract_product(pointer(vector, i * BLOCK), entry, pointer(vector, j * BLOCK), used)
        _scale(pointer(vector, i * BLOCK), pointer(lu, (i * n + i) * LANES), used)


@compiled
def _accept(w: Any, own: Any, n: int, used: int, tol: float) -> None:
    """Take the step in the lanes where it was accurate, and choose the next one in all."""
    last = K + (_STAGES - 1) * LANES  # the last stage is also the error estimate
    for lane in range(used):
        own[ERROR + lane] = _LEAST_ERROR
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for lane in range(used):
            error = b[last + lane] / (tol + _ROUNDING * abs(b[U + lane]))
            own[ERROR + lane] += error * error
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for lane in range(used):
            trial, old = b[TRIAL + lane] + b[last + lane], b[U + lane]
            u = trial if own[ERROR + lane] <= 1 else old
            low, high, extreme, heading = (
                b[LOW + lane],
                b[HIGH + lane],
                b[EXTREME + lane],
                b[HEADING + lane],
            )
            advance = (u - extreme) * heading
            b[U + lane] = u
            b[LOW + lane] = u if u < low else low
            b[HIGH + lane] = u if u > high else high
            b[EXTREME + lane] = u if (advance > 0) | (advance < -_WOBBLE) else extreme
            b[HEADING + lane] = -heading if advance < -_WOBBLE else heading
            b[TURNS + lane] += 1.0 if advance < -_WOBBLE else 0.0
    for lane in range(used):
        error, step = own[ERROR + lane], own[STEP + lane]
        left = own[LEFT + lane] - (step if error <= 1 else 0.0)
        factor = _SAFETY / math.sqrt(math.sqrt(math.sqrt(error)))
        factor = factor if factor > _LEAST_FACTOR else _LEAST_FACTOR  # also if the error is NaN
        step *= factor if factor < _MOST_FACTOR else _MOST_FACTOR
        own[LEFT + lane], own[STEP + lane] = left, step if step < left else left
        own[STEPS + lane] += 1
