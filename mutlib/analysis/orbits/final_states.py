"""The states of many orbits at one time."""

import threading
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

_STEPS_PER_ROUND = 4000  # between rounds, the work can be called off


def final_states(
    model: Model,
    starts: ArrayLike,
    t_end: float,
    tol: float = 1e-8,
    parameters: Mapping[str, ArrayLike] | None = None,
    executor: Executor | None = None,
    *,
    max_steps: int = 500_000,
    progress: bool = True,
) -> Array:
    """Return the state at `t_end` of each of many starts, shape (m, n).

    The row of a start that blows up, or passes 1e100, is all ``inf``. That of one in which a
    stock runs out, that stalls, or that needs more than `max_steps`, is all ``nan``; `simulate`
    tells which. Neither affects another row.

    Parameters
    ----------
    model : Model
        Of at most 12 species.
    starts : array_like, shape (m, n)
    tol : float
        Relative error allowed in each density, per step.
    parameters : dict, optional
        A value for each start, by parameter: ``{"a31": array}``.
    executor : concurrent.futures.Executor, optional
        Where chunks of starts run. By default, threads on all cores.
    progress : bool
        Whether to show a bar once the work has taken three seconds.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> starts = [(0.1, 0.2), (0.1, 0.2)]
    >>> model = Competition(alpha=2, beta=2, gamma=1)
    >>> final_states(model, starts, 200, parameters={"alpha": [2, 0.5]}).round(4)
    array([[0.3333, 0.3333],
           [2.    , 0.    ]])
    """
    ensemble = Ensemble(model, starts, parameters)
    t_end, tol = validation.number("t_end", t_end), validation.number("tol", tol)
    if not 1e-14 <= tol <= 1e-2:
        raise InputError(f"tol must be from 1e-14 to 0.01; got {tol:g}")
    options = t_end, tol, validation.count("max_steps", max_steps)
    called_off = None if executor else threading.Event()
    result = np.empty(ensemble.starts.shape)
    chunks = in_chunks(
        advance,
        lambda rows: (*ensemble[rows], *options, called_off),
        len(result),
        executor,
        progress,
    )
    try:
        with closing(chunks):
            for rows, states in chunks:
                result[rows] = states
    finally:
        if called_off:
            called_off.set()
    return result


def advance(
    batch: TracedField,
    starts: Array,
    t_end: float,
    tol: float,
    max_steps: int,
    called_off: threading.Event | None = None,
) -> Array:
    """Return the final states of one chunk: by the fast method, and the robust one for the rest."""
    from mutlib.engine.lanes import BLEW_UP, FINISHED, RAN_OUT

    starts, spent = batch.launch(starts, t_end)
    drained = ~(starts >= 0).all(axis=1)
    x, left = batch.advance_quickly(starts, np.where(drained, 0, t_end - spent), tol)
    x[drained] = np.nan
    rows = np.flatnonzero(left)
    with np.errstate(divide="ignore"):
        log_x, left = np.log(x[rows]), left[rows]
    x[rows] = np.nan
    for done in range(0, max_steps, _STEPS_PER_ROUND):
        if not len(rows) or (called_off and called_off.is_set()):
            break
        now = batch[rows].advance(log_x, left, tol, min(_STEPS_PER_ROUND, max_steps - done))
        x[rows[now.status == FINISHED]] = np.exp(now.end[now.status == FINISHED])
        x[rows[now.status == BLEW_UP]] = np.inf
        moved = (now.left < left * (1 - 1e-9)) | (now.end > log_x + 1).any(axis=1)
        going = moved & ~np.isin(now.status, (FINISHED, BLEW_UP, RAN_OUT))
        rows, log_x, left = rows[going], now.end[going], now.left[going]
    return x
