"""The states of many orbits at one time."""

import threading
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

#: Below the first, rounding errors rule. Above the second, the estimates of error do not hold.
_TIGHTEST, _LOOSEST = 1e-14, 1e-2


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
    if not _TIGHTEST <= tol <= _LOOSEST:
        raise InputError(f"tol must be from {_TIGHTEST:g} to {_LOOSEST:g}; got {tol:g}")
    options = t_end, tol, validation.count("max_steps", max_steps)
    called_off = None if executor else threading.Event()
    result = np.empty(ensemble.starts.shape)
    chunks = in_chunks(
        _of_chunk,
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


def _of_chunk(
    field: TracedField,
    starts: Array,
    t_end: float,
    tol: float,
    max_steps: int,
    called_off: threading.Event | None,
) -> Array:
    orbits = Orbits.starting_at(field, starts, t_end)
    orbits = advance(field, orbits, t_end, tol, max_steps, called_off)
    orbits.x[orbits.status != Status.FINISHED] = np.nan
    orbits.x[orbits.status == Status.BLEW_UP] = np.inf
    return orbits.x
