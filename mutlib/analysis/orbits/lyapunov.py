"""How fast neighbouring orbits part: what tells chaos from a cycle."""

from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import closing

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.chunks import in_chunks
from mutlib.analysis.core.vector_field import Ensemble, TracedField
from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.validation import Array

_GAP = 1e-4  # between the orbits of a pair: far above the integration error, yet small
_MOST_LEGS = 10**6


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
    transient = t_end / 5 if transient is None else transient
    transient = validation.number("transient", transient, "non-negative")
    interval = validation.number("interval", min(10, t_end / 100) if interval is None else interval)
    if transient + interval > t_end:
        raise InputError(
            f"t_end must be at least transient + interval = {transient + interval:g}; got {t_end:g}"
        )
    if t_end > _MOST_LEGS * interval:
        raise InputError(f"interval must be at least a millionth of t_end; got {interval:g}")
    if not 1e-14 <= (tol := validation.number("tol", tol)) <= 1e-6:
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


@np.errstate(all="ignore")  # absent species are -inf, and lost orbits NaN
def advance_logs(batch: TracedField, log_x: Array, duration: float, tol: float) -> Array:
    """Return log-densities after `duration`, by the fast method where it serves; NaN if lost."""
    end, left = log_x.copy(), np.full(len(log_x), duration, dtype=float)
    easy = ((np.abs(log_x) < 90) | (log_x == -np.inf)).all(axis=1)
    x, left[easy] = batch[easy].advance_quickly(np.exp(log_x[easy]), duration, tol)
    end[easy] = np.log(x)
    if (hard := (left > 0) & ~np.isnan(end).any(axis=1)).any():
        rest = batch[hard].advance(end[hard], left[hard], tol, 50_000)
        end[hard] = np.where(rest.status[:, None] == 0, rest.end, np.nan)
    return end


@np.errstate(all="ignore")
def _of_chunk(
    batch: TracedField, starts: Array, interval: float, skipped: int, legs: int, tol: float
) -> Array:
    m, n = starts.shape
    starts = batch.launch(starts)[0]
    log_x, present = np.log(starts), starts > 0
    pairs = batch[np.repeat(np.arange(m), 2)]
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
        # Twins that have met to the last digit still count as a finite contraction.
        total += weight * np.log(np.maximum(distance[:, 0], 1e-16) / _GAP)
    return np.where(present.any(axis=1) & (starts >= 0).all(axis=1), total / interval, np.nan)
