"""One orbit, integrated in log-densities."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.one_orbit import start_orbit
from mutlib.analysis.core.stepping import quietly
from mutlib.errors import BlowUpError, ConvergenceError, DepletionError, InputError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

#: A last time of report may exceed the end by this share, as from the rounding in `np.arange`.
_TIME_SLACK = 1e-12
#: An orbit whose failure has no known time is tried again for a time this much shorter, so often.
_SHORTER, _MOST_TRIALS = 10, 20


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
    its relative accuracy and can return. One that starts at 0 stays exactly 0, unless it is fed.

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
    DepletionError
        If a species is drained to 0, as by a constant harvest.
    ConvergenceError
        If the solver stalls or runs out of steps.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> simulate(Competition(alpha=2, beta=2, gamma=1), [0.1, 0.6], 100)
    species  t = 0  t = 100
    x        0.1    0.333333
    y        0.6    0.333333
    """
    require_model(model)
    start = model.state(x0)
    t_end = validation.number("t_end", t_end)
    tol, max_steps = validation.number("tol", tol), validation.count("max_steps", max_steps)
    times = None if t_eval is None else _report_times(t_eval, t_end)
    first_report = t_end if times is None else times[times > 0].min(initial=t_end)
    flow, u, t0 = start_orbit(model, start, first_report)
    if not flow.n:
        times = np.array([0, t_end]) if times is None else times
        return Orbit(times, np.full((len(times), model.n), -np.inf), model.species)

    with quietly():
        stepper = flow.stepper(u, t_end, tol, t0)
        if times is None:
            steps = [(0.0, stepper.y), *((step.t, step.y) for step in stepper.steps(max_steps))]
            times, log_x = (np.array(column) for column in zip(*steps, strict=True))
        else:
            log_x = stepper.sample(times, max_steps)
        log_x = flow.expand(log_x)
        log_x[times == 0] = np.log(start)
    return Orbit(times, log_x, model.species)


def simulate_until_failure(
    model: Model,
    x0: ArrayLike,
    t_end: float,
    *,
    tol: float,
    share: float,
    max_steps: int = 1_000_000,
    failures: tuple[type[Exception], ...] = (BlowUpError, ConvergenceError),
) -> Orbit:
    """Return an orbit to draw: up to `t_end`, or to a `share` of the time at which it fails.

    One that fails at once is its start alone. Errors other than `failures` are raised.
    """
    for _ in range(_MOST_TRIALS):
        try:
            return simulate(model, x0, t_end, tol=tol, max_steps=max_steps)
        except failures as error:
            if isinstance(error, DepletionError) and not error.time:
                break
            t_end = share * getattr(error, "time", 0) or t_end / _SHORTER
    with np.errstate(divide="ignore"):
        return Orbit(np.zeros(1), np.log(model.state(x0))[None], model.species)


def _report_times(t_eval: ArrayLike, t_end: float) -> Array:
    times = validation.vector("t_eval", t_eval, sign="non-negative")
    if (np.diff(times) < 0).any() or times[-1] > t_end * (1 + _TIME_SLACK):
        raise InputError(
            f"t_eval must increase, and end by t_end = {t_end:g}; "
            f"got times from {times[0]:g} to {times[-1]:g}"
        )
    return np.minimum(times, t_end)
