"""How fast neighbouring orbits part: what tells chaos from a cycle."""

from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import closing

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.chunks import in_chunks
from mutlib.analysis.core.ensemble import Ensemble
from mutlib.analysis.core.many_orbits import Orbits, advance
from mutlib.analysis.core.vector_field import TracedField
from mutlib.engine.status import Status
from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.validation import Array

_GAP = 1e-4  # between the orbits of a pair: far above the integration error, yet small
_LEAST_GAP = 1e-16  # twins that have met to the last digit still count as a finite contraction
_MOST_LEGS, _MOST_STEPS = 10**6, 50_000  # in a run, and in one leg
#: Below the first, rounding errors rule. Above the second, integration errors rival the gap.
_TIGHTEST, _LOOSEST = 1e-14, 1e-6
#: By default the run is this many transients long, and has legs of this time, but at least so many.
_TRANSIENTS_PER_RUN, _INTERVAL, _FEWEST_LEGS = 5, 10, 100


def lyapunov_exponent(
    model: Model,
    starts: ArrayLike,
    t_end: float,
    *,
    transient: float | None = None,
    interval: float | None = None,
    tol: float = 1e-8,
    parameters: Mapping[str, ArrayLike] | None = None,
    executor: Executor | None = None,
) -> Array:
    """Estimate the largest Lyapunov exponent of each of many starts, shape (m,).

    It is positive for chaos, 0 on a cycle, and at a stable equilibrium the largest real part of
    an eigenvalue. Each orbit has a close twin, which is pulled back beside it at every `interval`;
    the exponent is the mean rate at which they part. The mean gives less weight to both ends of
    the run, so that an unfinished lap of a cycle does not pass for slow divergence.

    Distances are between log-densities. So a species that starts at 0 is left out, and one that
    dies out, keeping its proportion to its twin, contributes an exponent of 0. An orbit that blows
    up or stalls, or has no species at all, gives ``nan``.

    Parameters
    ----------
    starts : array_like, shape (m, n)
    t_end : float
        The length of the run. For chaos, the error falls only as its square root.
    transient : float, optional
        The time at the beginning that is not measured. By default, a fifth of the run.
    interval : float, optional
        By default 10, or a hundredth of the run if that is less. Shorten it if the exponent
        times the interval is not between -5 and 5.
    tol, parameters, executor
        As for `final_states`, but `tol` is at most 1e-6.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> lyapunov_exponent(Competition(2, 2, 1), [(0.1, 0.2)], 200).round(3)
    array([-0.333])
    """
    ensemble = Ensemble(model, starts, parameters)
    t_end = validation.number("t_end", t_end)
    transient = t_end / _TRANSIENTS_PER_RUN if transient is None else transient
    transient = validation.number("transient", transient, "non-negative")
    interval = min(_INTERVAL, t_end / _FEWEST_LEGS) if interval is None else interval
    interval = validation.number("interval", interval)
    if transient + interval > t_end:
        raise InputError(
            f"t_end must be at least transient + interval = {transient + interval:g}; got {t_end:g}"
        )
    if t_end > _MOST_LEGS * interval:
        raise InputError(f"interval must be at least a millionth of t_end; got {interval:g}")
    if not _TIGHTEST <= (tol := validation.number("tol", tol)) <= _LOOSEST:
        raise InputError(f"tol must be from 1e-14 to 1e-6; got {tol:g}")
    options = interval, round(transient / interval), round((t_end - transient) / interval), tol
    result = np.empty(len(ensemble.starts))
    chunks = in_chunks(
        _of_chunk, lambda rows: (*ensemble[rows], *options), len(result), executor, False
    )
    with closing(chunks):
        for rows, exponents in chunks:
            result[rows] = exponents
    return result


def taper(legs: int) -> Array:
    """Return weights for a mean over time. They sum to 1, and fade out at both ends."""
    weights = np.sin(np.pi * (np.arange(legs) + 0.5) / legs) ** 2
    return weights / weights.sum()


def advance_logs(field: TracedField, log_x: Array, duration: float, tol: float) -> Array:
    """Return log-densities after `duration`, with a row of NaN for each orbit that is lost."""
    orbits = advance(field, Orbits.at_logs(log_x), duration, tol, _MOST_STEPS)
    return np.where((orbits.status == Status.FINISHED)[:, None], orbits.log_x, np.nan)


@np.errstate(all="ignore")  # absent species are -inf, and lost orbits NaN
def _of_chunk(
    field: TracedField, starts: Array, interval: float, skipped: int, legs: int, tol: float
) -> Array:
    """Return Σ w_k log(d_k/d_0)/interval, where a twin that starts d_0 away ends leg k d_k away.

    This is the method of Benettin, Galgani and Strelcyn (Physical Review A 14, 1976).
    """
    m, n = starts.shape
    starts = Orbits.starting_at(field, starts).x
    log_x, present = np.log(starts), starts > 0
    pairs = field[np.repeat(np.arange(m), 2)]
    # Unequal entries keep the first direction off any line of symmetry.
    direction = np.where(present, np.sqrt(np.arange(2, n + 2)), 0.0)
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    total = np.zeros(m)
    for weight in np.append(np.zeros(skipped), taper(legs)):
        both = np.stack([log_x, log_x + _GAP * direction], axis=1).reshape(2 * m, n)
        both = advance_logs(pairs, both, interval, tol)
        log_x, apart = both[::2], np.where(present, both[1::2] - both[::2], 0)
        distance = np.linalg.norm(apart, axis=1, keepdims=True)
        direction = np.where(distance > 0, apart / distance, direction)
        total += weight * np.log(np.maximum(distance[:, 0], _LEAST_GAP) / _GAP)
    return np.where(present.any(axis=1) & (starts >= 0).all(axis=1), total / interval, np.nan)
