"""LSODA on log-densities, kept from stepping over the return of a rare species.

LSODA switches between Adams' methods and backward differences as stiffness comes and goes
(Petzold, SIAM Journal on Scientific and Statistical Computing 4, 1983).
"""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Self

import numpy as np
from scipy.integrate import LSODA

from mutlib.errors import ConvergenceError
from mutlib.limits import LARGEST_DENSITY
from mutlib.validation import Array

LOG_LARGEST = math.log(LARGEST_DENSITY)
#: A step that changes a logarithm by more than `_FAR` may change the rates by this share at most.
_FAR, _SAME_RATES = 5.0, 0.1
#: The distance of a step that was thrown away is covered in at least so many.
_SHORTER_STEPS = 8
#: The solver has stalled after so many steps that are lost in the last digit of the time.
_MOST_STALLED_STEPS, _LAST_DIGIT = 20, 4e-16
#: It is restarted after so many steps whose lengths are the same to within this share.
_MOST_EVEN_STEPS, _SAME_LENGTH = 200, 1e-6
#: A logarithm may be large, so its relative tolerance is the absolute one over this, but no
#: less than SciPy accepts.
_RELATIVE_SHARE, _LEAST_RELATIVE = 100, 1e-13


class Stepper:
    """Advances y' = velocity(y) from `t0`, where the first `logs` entries of y are log-densities.

    While a species is too rare to be felt, its logarithm moves in a straight line, and LSODA's
    steps grow until one lands far beyond the species' return. LSODA then keeps the Jacobian that
    it found there, and accepts wrong steps ever after. So a step that tries such a point is thrown
    away, solver and all, and a new solver covers the distance in shorter steps.
    """

    def __init__(
        self,
        velocity: Callable[[Array], Array],
        y: Array,
        t_end: float,
        tol: float,
        *,
        failure: Callable[[float, Array], Exception],
        logs: int | None = None,
        rtol: float | None = None,
        t0: float = 0.0,
    ) -> None:
        self.t, self.y, self.finished = t0, y, False
        self._velocity, self._t_end, self._failure, self._logs = velocity, t_end, failure, logs
        # An absolute error in a logarithm is a relative error in the density.
        self._tolerances = {
            "atol": tol,
            "rtol": rtol or max(tol / _RELATIVE_SHARE, _LEAST_RELATIVE),
        }

    def steps(self, max_steps: int) -> Iterator[Self]:
        """Yield the stepper after each step, until it has `finished`."""
        solver, stalled, even, size = self._restart(), 0, 0, 0.0
        for _ in range(max_steps):
            before = solver.t
            solver.step()
            if self._leap is not None:
                solver = self._restart(self._leap - before)
                continue
            stalled = stalled + 1 if solver.t - before <= _LAST_DIGIT * before else 0
            if solver.status == "failed" or stalled > _MOST_STALLED_STEPS:
                raise self._failure(self.t, self.y[: self._logs])
            self._last = solver.y[: self._logs].tolist()
            if max(self._last) >= LOG_LARGEST or math.isnan(sum(self._last)):
                reached = solver.y if np.isfinite(solver.y).all() else self.y
                raise self._failure(self.t, reached[: self._logs])
            self.finished = solver.t >= self._t_end - self._origin
            self.t, self.y = self._t_end if self.finished else self._origin + solver.t, solver.y
            yield self
            if self.finished:
                return
            # With no error to go by, LSODA may never notice stiffness, and keeps one short step.
            even = even + 1 if math.isclose(solver.t - before, size, rel_tol=_SAME_LENGTH) else 0
            size = solver.t - before
            if solver.status == "finished" or even > _MOST_EVEN_STEPS:
                solver = self._restart()
        raise ConvergenceError(
            f"{max_steps} steps reached only t = {self.t:.6g}; "
            "ask for a shorter time, or raise max_steps"
        )

    def sample(self, times: Array, max_steps: int) -> Array:
        """Run to the end, and return y at increasing times."""
        result = np.tile(self.y, (len(times), 1))
        done = int(np.searchsorted(times, self.t, side="right"))
        for _ in self.steps(max_steps):
            if done < len(times) and times[done] <= self.t:
                reached = int(np.searchsorted(times, self.t, side="right"))
                between = self._solver.dense_output()
                result[done:reached] = between(times[done:reached] - self._origin).T
                done = reached
        return result

    def _restart(self, leap: float = math.inf) -> LSODA:
        # Each solver has a clock of its own, so a quick change is resolved however late it comes.
        self._origin, self._last = self.t, self.y[: self._logs].tolist()
        self._leap: float | None = None
        span = min(leap, self._t_end - self.t)
        self._solver = LSODA(
            self._watched, 0.0, self.y, span, max_step=leap / _SHORTER_STEPS, **self._tolerances
        )
        return self._solver

    def _watched(self, time: float, y: Array) -> Array:
        """Return the velocity, and note in `_leap` the time of a trial point that is too far."""
        velocity = self._velocity(y)
        trial = y[: self._logs]
        if self._leap is None and math.dist(trial.tolist(), self._last) > _FAR:
            before = self._velocity(self.y)[: self._logs]
            change = np.abs(velocity[: self._logs] - before).max()
            same = change <= _SAME_RATES * np.abs(before).max()
            if not same and np.abs(trial - self._last).max() > _FAR and time > self._solver.t:
                self._leap = time
        return velocity


@contextmanager
def quietly() -> Iterator[None]:
    """Silence a solver's warnings. Its failures are reported as errors that name the cause."""
    # Threads share the filters of warnings, so this one must hide nothing else.
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "lsoda", UserWarning)
        yield
