"""Many orbits of a traced model, advanced side by side in compiled code.

`advance` takes each orbit as far as it can by DOP853 on plain densities, which is fast. What is
left goes to RODAS on log-densities, which copes with stiffness and with densities that underflow.
The methods are from Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I
(section II.10), and Hairer and Wanner, Solving Ordinary Differential Equations II (section IV.7).
"""

import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import NDArray

from mutlib.analysis.core.start import leave_zero
from mutlib.analysis.core.vector_field import Indices, TracedField
from mutlib.engine.status import Status
from mutlib.validation import Array

if TYPE_CHECKING:
    from mutlib.engine.rosenbrock import Stretch

#: DOP853 takes an orbit only if its log-densities are within this of 0, as it stops at 1e±40.
_PLAIN_RANGE = 90
#: RODAS takes so many steps at a time. In between, the work can be called off.
_STEPS_PER_ROUND = 4000
#: An orbit has stalled if a round covers less than this share of its time, and nothing grows.
_LEAST_PROGRESS = 1e-9


@dataclass
class Orbits:
    """Where each of m orbits is, and whether it got there as asked.

    Most orbits have plain densities alone. Those in `log_rows` have `logs` too, which stay exact
    where the densities underflow.
    """

    x: Array
    status: NDArray[np.int8]
    time: Array | float  #: since the start
    log_rows: Indices
    logs: Array

    @classmethod
    def starting_at(cls, field: TracedField, starts: Array, limit: float = 1) -> Self:
        """Return orbits that have left any face that is not invariant, well before `limit`."""
        return cls.at(*leave_zero(field, starts, limit))

    @classmethod
    def at(cls, x: Array, time: Array | float = 0.0) -> Self:
        """Return orbits that are under way. One with a negative density has run out."""
        status = np.full(len(x), Status.FINISHED, dtype=np.int8)
        if not (x >= 0).all():
            status[np.isnan(x).any(axis=1)] = Status.STALLED
            status[(x < 0).any(axis=1)] = Status.RAN_OUT
        return cls(x, status, time, np.arange(0), x[:0])

    @classmethod
    def at_logs(cls, log_x: Array) -> Self:
        """Like `at`, from log-densities. An orbit with a NaN has stalled."""
        status = np.where(np.isnan(log_x).any(axis=1), Status.STALLED, Status.FINISHED)
        is_plain = (np.abs(log_x) < _PLAIN_RANGE) | (log_x == -np.inf)
        rows = np.flatnonzero(~is_plain.all(axis=1))
        with np.errstate(over="ignore"):
            return cls(np.exp(log_x), status.astype(np.int8), 0.0, rows, log_x[rows])

    @property
    def log_x(self) -> Array:
        """The log-densities of all the orbits."""
        with np.errstate(divide="ignore", invalid="ignore"):
            log_x = np.log(self.x)
        log_x[self.log_rows] = self.logs
        return log_x


def advance(
    field: TracedField,
    orbits: Orbits,
    t_end: float,
    tol: float,
    max_steps: int,
    called_off: threading.Event | None = None,
) -> Orbits:
    """Return the orbits at the time `t_end`, or as far as each got, with a status for each.

    `tol` is the relative error allowed in a step. `max_steps` bounds the steps of RODAS; with 0,
    an orbit that DOP853 cannot finish counts as stalled.
    """
    from mutlib.engine import dormand_prince, generated  # numba takes long to import

    wanted = np.where(orbits.status == Status.FINISHED, t_end - orbits.time, 0.0)
    plain = wanted.copy()
    plain[orbits.log_rows] = 0
    rates = generated.address(generated.source(field.equations, slopes=False))
    x, left = dormand_prince.integrate(rates, field.values, orbits.x, plain, tol, field.may_run_out)
    left[orbits.log_rows] = wanted[orbits.log_rows]
    result = Orbits(x, orbits.status.copy(), t_end, orbits.log_rows, orbits.logs)
    if len(rows := np.flatnonzero(left)):
        logs = result.log_x[rows]
        result.status[rows] = _finish(field[rows], logs, left[rows], tol, max_steps, called_off)
        result.log_rows, result.logs = rows, logs
        x[rows] = np.exp(logs)
    return result


def _finish(
    field: TracedField,
    log_x: Array,
    left: Array,
    tol: float,
    max_steps: int,
    called_off: threading.Event | None,
) -> NDArray[np.int8]:
    """Move `log_x` on by RODAS, for the time that is `left`, and return each orbit's status."""
    status, rows = np.full(len(log_x), Status.STALLED, dtype=np.int8), np.arange(len(log_x))
    for done in range(0, max_steps, _STEPS_PER_ROUND):
        if not len(rows) or (called_off and called_off.is_set()):
            break
        steps = min(_STEPS_PER_ROUND, max_steps - done)
        stretch = advance_with_extremes(field[rows], log_x[rows], left, tol, steps)
        is_growing = (stretch.end > log_x[rows] + 1).any(axis=1)
        has_moved = (stretch.left < left * (1 - _LEAST_PROGRESS)) | is_growing
        status[rows], log_x[rows] = stretch.status, stretch.end
        going = has_moved & (stretch.status == Status.STALLED)
        rows, left = rows[going], stretch.left[going]
    return status


def advance_with_extremes(
    field: TracedField, log_x: Array, durations: Array, tol: float, max_steps: int
) -> "Stretch":
    """Advance each orbit for its own duration by RODAS alone, which notes its range and turns."""
    from mutlib.engine import generated, rosenbrock  # numba takes long to import

    rates, jacobian = (
        generated.address(generated.source(field.equations, slopes=slopes, logs=field.needs_logs))
        for slopes in (False, True)
    )
    return rosenbrock.integrate(
        (rates, jacobian), field.values, log_x, durations, tol, max_steps, field.may_run_out
    )
