"""The fast integrator: Dormand–Prince of order 8 on plain densities, with purely relative errors.

Relative control follows small densities as well as logarithms do, and needs no exponentials.
An orbit that gets very small or very large, or takes many steps, is left unfinished, for
`rosenbrock` to take over.
"""

from functools import partial
from typing import Any

import numpy as np

from mutlib.engine.lanes import BLOCK, LANES, call, compiled, pointer, workspace
from mutlib.engine.strips import HAS_AVX512, STRIP, load, spread, store
from mutlib.engine.tableau import GAP_WEIGHTS, POINTS, STAGES
from mutlib.validation import Array

# The rows of a species' block: the state and its per-capita rate, the same for a stage's point,
# the estimate of a step's error, and from K on the slopes, which fill the rest of the block.
Y, Y_RATE, X, RATE, GAP, K = range(0, 6 * LANES, LANES)
# The rows that belong to an orbit as a whole. A lane whose STEP is 0 is idle.
LEFT, STEP, STEPS, CASE, ERROR, VALUES = range(0, 6 * LANES, LANES)

# Within this range, a product of seven densities neither overflows nor underflows.
_SMALLEST, _LARGEST = 1e-40, 1e40
_MOST_STEPS = 2000  # an orbit that needs more is likely to be stiff
_FIRST_STEP = 0.01  # short where rates are near 1; a few steps correct a poor guess
# Near an equilibrium, stability limits the step and errors grow to all that is allowed.
_SHARE_OF_TOLERANCE = 0.5

# The next step is the last one times _SAFETY * ERROR ** (-1 / _ROOT). The ideal root is the 12th.
# A gentler one and a wide margin leave few steps rejected.
_SAFETY, _ROOT = 0.78, 16
_LEAST_FACTOR, _MOST_FACTOR = 0.2, 5.0  # an estimate says little about a very different step
_LEAST_ERROR = 1e-14  # keeps the root finite, and is small enough to give _MOST_FACTOR
_UNSOUND_ERROR = 1e12  # rejects the step, and is large enough to give _LEAST_FACTOR
_TINY = 1e-300  # gives an absent species the error 0, and not 0/0
_MOST_CHANGE = 0.5  # the share of itself by which a stock may change in a step

_MOST_IDLE = LANES // 16  # refilling costs an evaluation of all lanes, so it waits for several
_BITS_OF_ONE, _UNSIGNED_ROOT = np.float64(1).view(np.uint64), np.uint64(_ROOT)


def integrate(
    rates: int, values: Array, starts: Array, t_end: float | Array, tol: float, exhaustible: Any
) -> tuple[Array, Array]:
    """Return the state that each start reached, and the time that is left: 0 if it finished."""
    x, left = np.array(starts, dtype=float, order="C"), np.full(len(starts), t_end, dtype=float)
    state = workspace((x.shape[1] * BLOCK + VALUES) // LANES + values.shape[1])
    values, exhaustible = (
        np.array(array, dtype=float, order="C") for array in (values, exhaustible)
    )
    _run(rates, values, x, left, float(tol) * _SHARE_OF_TOLERANCE, exhaustible, state)
    return x, left


@compiled
def _run(
    rates: int, values: Any, x: Any, left: Any, tol: float, exhaustible: Any, state: Any
) -> None:
    m, n = x.shape
    w, own = pointer(state, 0), pointer(state, n * BLOCK)
    p = pointer(own, VALUES)
    for lane in range(LANES):
        own[CASE + lane] = -1.0  # no lane holds an orbit yet
    taken = done = 0
    while True:
        for lane in range(LANES):  # an idle lane hands in its orbit, and takes the next start
            if own[STEP + lane] > 0:
                continue
            case = int(own[CASE + lane])
            if case >= 0:
                left[case], own[CASE + lane], done = own[LEFT + lane], -1.0, done + 1
                for i in range(n):
                    x[case, i] = w[i * BLOCK + Y + lane]
            if taken < m:
                for j in range(values.shape[1]):
                    p[j * LANES + lane] = values[taken, j]
                for i in range(n):
                    w[i * BLOCK + Y + lane] = w[i * BLOCK + X + lane] = x[taken, i]
                own[LEFT + lane], own[STEP + lane] = left[taken], min(left[taken], _FIRST_STEP)
                own[STEPS + lane], own[CASE + lane], taken = 0.0, taken, taken + 1
        if done == m:
            return
        # Lanes that were under way get the very same rates again, so neighbours do not matter.
        call(rates, pointer(w, X), p, w, LANES)
        for i in range(n):
            for first in range(i * BLOCK, i * BLOCK + LANES, STRIP):
                store(w, Y_RATE + first, load(w, RATE + first))
        going, fewest = LANES, LANES - _MOST_IDLE if taken < m else 1
        while going >= fewest:
            _try_step(rates, w, own, p, n)
            _estimate_error(w, own, n, tol, pointer(exhaustible, 0))
            going = _accept(w, own, n)


@compiled
def _try_step(rates: int, w: Any, own: Any, p: Any, n: int) -> None:
    """Fill the slopes, and move X and RATE from the state to the proposed one."""
    for stage in range(STAGES):
        for first in range(0, LANES, STRIP):
            for i in range(n):
                b = pointer(w, i * BLOCK + first)
                slope = spread(0.0)
                for earlier in range(stage):
                    weight = POINTS[stage, earlier]
                    if weight != 0:
                        slope = slope + spread(weight) * load(b, K + earlier * LANES)
                newest = load(b, X) * load(b, RATE)  # last, as the model's divisions still run
                store(b, K + stage * LANES, newest)
                slope = slope + spread(POINTS[stage, stage]) * newest
                store(b, X, load(b, Y) + load(own, STEP + first) * slope)
        call(rates, pointer(w, X), p, w, LANES)


@compiled
def _estimate_error(w: Any, own: Any, n: int, tol: float, exhaustible: Any) -> None:
    """Set ERROR to the square of the step's error, in units of what is allowed.

    This is the estimate of order 5 alone. DOP853 blends it with one of order 3, which is erratic:
    on oscillations, that takes a fifth more steps for the same accuracy.
    """
    for first in range(0, LANES, STRIP):
        store(own, ERROR + first, spread(_LEAST_ERROR))
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for first in range(0, LANES, STRIP):
            gap = spread(0.0)
            for stage in range(STAGES):
                if GAP_WEIGHTS[stage] != 0:
                    gap = gap + spread(GAP_WEIGHTS[stage]) * load(b, K + stage * LANES + first)
            store(b, GAP + first, load(own, STEP + first) * gap)
        for j in range(LANES):
            error = b[GAP + j] / (tol * b[Y + j] + _TINY)
            # The estimate does not look at the proposed state, where the model may be undefined.
            sound = (b[X + j] >= 0) & (abs(b[X + j] * b[RATE + j]) < np.inf)
            own[ERROR + j] += error * error if sound else _UNSOUND_ERROR
        if exhaustible[i]:  # a long step could pass over a time at which a stock is below 0
            for j in range(LANES):
                change = max(-b[Y_RATE + j], b[RATE + j], 0.0) if b[Y + j] > 0 else 0.0
                own[ERROR + j] += (own[STEP + j] / _MOST_CHANGE * change) ** _ROOT


@compiled
def _accept(w: Any, own: Any, n: int) -> int:
    """Take the step where it was accurate, choose the next, and count the lanes that go on."""
    for i in range(n):
        b = pointer(w, i * BLOCK)
        for j in range(LANES):
            y, rate, new_y, new_rate = b[Y + j], b[Y_RATE + j], b[X + j], b[RATE + j]
            accurate = own[ERROR + j] <= 1
            b[Y + j] = b[X + j] = _select(accurate, new_y, y)
            b[Y_RATE + j] = b[RATE + j] = _select(accurate, new_rate, rate)
            in_range = (y == 0) | ((y > _SMALLEST) & (y < _LARGEST))
            own[STEPS + j] += 0.0 if in_range else _MOST_STEPS  # which ends the orbit's turn
    going = 0
    for j in range(LANES):
        error, step = own[ERROR + j], own[STEP + j]
        left = own[LEFT + j] - (step if error <= 1 else 0.0)
        own[STEPS + j] += 1
        factor = _SAFETY * _inverse_root(error)
        factor = factor if factor > _LEAST_FACTOR else _LEAST_FACTOR  # also if the error is NaN
        factor = factor if factor < _MOST_FACTOR else _MOST_FACTOR
        step *= factor if own[STEPS + j] < _MOST_STEPS else 0.0
        step = step if step < left else left
        own[LEFT + j], own[STEP + j] = left, step
        going += step > 0
    return going


@partial(compiled, forceinline=True)
def _select(condition: bool, if_true: float, if_false: float) -> float:
    """Return one of two numbers, so that storing it is quick.

    The compiler would store only the lanes that change, which is slow with AVX2. Adding 0 hides
    that some do not.
    """
    chosen = if_true if condition else if_false
    return chosen if HAS_AVX512 else chosen + 0.0


@partial(compiled, forceinline=True)
def _inverse_root(value: float) -> Any:
    """Return value ** (-1 / _ROOT) to 6%, by taking the bits of a float for its logarithm."""
    bits: Any = np.float64(value).view(np.uint64)
    shift = _BITS_OF_ONE // _UNSIGNED_ROOT - bits // _UNSIGNED_ROOT
    return np.uint64(_BITS_OF_ONE + shift).view(np.float64)
