"""One orbit, integrated in log-densities."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import LSODA, ODEintWarning

from mutlib import validation
from mutlib.errors import BlowUpError, ConvergenceError, InputError
from mutlib.limits import LARGEST_DENSITY
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

_LOG_LARGEST = math.log(LARGEST_DENSITY)


@dataclass(frozen=True, repr=False, eq=False)
class Orbit(ShownAsTable):
    """A solution of a model.

    Attributes
    ----------
    t : ndarray, shape (k,)
        The times.
    log_x : ndarray, shape (k, n)
        Natural logarithms of the densities. They stay exact where `x` underflows to zero.
    species : tuple of str
        The name of each column.
    """

    t: Array
    log_x: Array
    species: tuple[str, ...]

    @property
    def x(self) -> Array:
        """The densities, shape (k, n)."""
        return np.exp(self.log_x)

    def table(self) -> Table:
        x = self.x
        header = ["species", f"t = {self.t[0]:g}", f"t = {self.t[-1]:g}"]
        return Table(header, zip(self.species, x[0], x[-1], strict=True))


class Stepper:
    """Advances the logarithms of the species that are present; the others stay exactly zero."""

    def __init__(self, model: Model, x0: Array, t_end: float, tol: float, max_steps: int) -> None:
        self.model, self.max_steps = model, max_steps
        self.present = np.flatnonzero(x0)
        self._x = x0.copy()
        self._start = np.log(x0[self.present])
        with np.errstate(all="ignore"):
            if not np.isfinite(model.rates(x0)[self.present]).all():
                raise InputError(f"the model's growth is not a finite number at x0 = {x0.tolist()}")
        # An absolute error in a logarithm is a relative error in the density.
        self.solver = LSODA(
            self._rates, 0.0, self._start, t_end, atol=tol, rtol=max(tol / 100, 1e-13)
        )

    def _rates(self, _: float, log_x: Array) -> Array:
        self._x[self.present] = np.exp(np.minimum(log_x, _LOG_LARGEST + 1))
        return np.asarray(self.model.growth(self._x), dtype=float)[self.present]

    def expand(self, log_x: Array) -> Array:
        """Return logarithms of the present species as logarithms of all species."""
        whole = np.full((*log_x.shape[:-1], self.model.n), -np.inf)
        whole[..., self.present] = log_x
        return whole

    def __iter__(self) -> Iterator[LSODA]:
        solver, stalled = self.solver, 0
        for _ in range(self.max_steps):
            before, last = solver.t, solver.y
            solver.step()
            stalled = stalled + 1 if solver.t - before <= 4e-16 * before else 0
            if solver.status == "failed" or stalled > 20 or not solver.y.max() < _LOG_LARGEST:
                raise self._failure(before, last)
            yield solver
            if solver.status == "finished":
                return
        raise ConvergenceError(
            f"{self.max_steps} steps reached only t = {solver.t:.6g}; "
            "ask for a shorter time, or raise max_steps"
        )

    def _failure(self, time: float, log_x: Array) -> Exception:
        growing = (self._rates(time, log_x) > 0) & (log_x > self._start + math.log(100))
        if not (growing.any() or self.solver.y.max() >= _LOG_LARGEST):
            return ConvergenceError(
                f"the integration stalled at t = {time:.6g}; the growth rates may be singular "
                f"near x = {np.exp(self.expand(log_x)).tolist()}"
            )
        name = self.model.species[self.present[np.argmax(log_x)]]
        return BlowUpError(
            f"{name} grows without bound, and cannot be followed past t = {time:.6g}; "
            "ask for an earlier time, or weaken the mutualism",
            float(time),
        )


class quietly(warnings.catch_warnings):
    """Silence a solver's warnings. Its failures are reported as errors that name the cause."""

    def __enter__(self) -> None:
        super().__enter__()
        for category in (RuntimeWarning, UserWarning, ODEintWarning):
            warnings.simplefilter("ignore", category)


def simulate(
    model: Model,
    x0: ArrayLike,
    t_end: float,
    t_eval: ArrayLike | None = None,
    *,
    tol: float = 1e-11,
    max_steps: int = 1_000_000,
) -> Orbit:
    """Integrate a model from `x0` at time 0 to `t_end`.

    The unknowns are the logarithms of the densities, so a species that nearly vanishes keeps
    its relative accuracy and can return. One that starts at 0 stays exactly 0.

    Parameters
    ----------
    t_eval : array_like, optional
        Increasing times at which to report. By default, the solver's own steps.
    tol : float
        Relative error allowed in each density, per step.
    max_steps : int
        The number of steps after which to give up.

    Raises
    ------
    BlowUpError
        If a density becomes infinite, or exceeds 1e100.
    ConvergenceError
        If the solver stalls or runs out of steps.

    Examples
    --------
    >>> from mutlib import models
    >>> simulate(models.Competition(alpha=2, beta=2, gamma=1), [0.1, 0.6], 100)
    species  t = 0  t = 100
    x        0.1    0.333333
    y        0.6    0.333333
    """
    require_model(model)
    start = model.state(x0)
    t_end = validation.number("t_end", t_end)
    tol, max_steps = validation.number("tol", tol), validation.count("max_steps", max_steps)
    times = None if t_eval is None else _report_times(t_eval, t_end)
    if not start.any():
        times = np.array([0, t_end]) if times is None else times
        return Orbit(times, np.full((len(times), model.n), -np.inf), model.species)

    stepper = Stepper(model, start, t_end, tol, max_steps)
    with quietly():
        if times is None:
            steps = [(0.0, stepper.solver.y), *((step.t, step.y) for step in stepper)]
            times, log_x = (np.array(column) for column in zip(*steps, strict=True))
        else:
            log_x = _interpolate(stepper, times)
    return Orbit(times, stepper.expand(log_x), model.species)


def _report_times(t_eval: ArrayLike, t_end: float) -> Array:
    times = validation.vector("t_eval", t_eval, sign="non-negative")
    if (np.diff(times) < 0).any() or times[-1] > t_end * (1 + 1e-12):
        raise InputError(
            f"t_eval must increase, and end by t_end = {t_end:g}; "
            f"got times from {times[0]:g} to {times[-1]:g}"
        )
    return np.minimum(times, t_end)


def _interpolate(stepper: Stepper, times: Array) -> Array:
    log_x = np.tile(stepper.solver.y, (len(times), 1))
    done = int(np.searchsorted(times, 0, side="right"))
    for step in stepper:
        if done < len(times) and times[done] <= step.t:
            reached = int(np.searchsorted(times, step.t, side="right"))
            log_x[done:reached] = step.dense_output()(times[done:reached]).T
            done = reached
    return log_x
