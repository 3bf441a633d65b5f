"""The stable manifold of a saddle in the plane: the curve that parts two basins."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from mutlib import validation
from mutlib.analysis.core.stepping import quietly
from mutlib.analysis.equilibria.equilibrium import Equilibrium, equilibria
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.validation import Array

_POINTS_PER_BRANCH = 1000


def separatrix(model: Model, saddle: Equilibrium, bounds: ArrayLike | None = None) -> Array:
    """Return points in order along the stable manifold of a saddle, shape (k, 2).

    Each branch is followed backwards in time until it leaves `bounds` or reaches the
    equilibrium that it comes from. For a saddle-node, the result is the strong stable manifold.

    Parameters
    ----------
    saddle : Equilibrium
        One of ``equilibria(model)``.
    bounds : ((low, high), (low, high)), optional
        By default from 0 to twice the largest equilibrium density of each species.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> model = Competition(alpha=0.5, beta=0.5, gamma=1)
    >>> curve = separatrix(model, equilibria(model).positive[0], ((0, 2), (0, 2)))
    >>> curve[[0, -1]].round(4)
    array([[0., 0.],
           [2., 2.]])
    """
    require_model(model, 2)
    if not isinstance(saddle, Equilibrium) or saddle.x.shape != (2,):
        raise InputError(f"saddle must be one of equilibria(model); got {saddle!r}")
    if not has_separatrix(saddle):
        raise InputError(
            f"saddle must be a saddle or a saddle-node; {saddle.x.tolist()} is {saddle.stability}"
        )
    jacobian = model.jacobian(saddle.x)
    if (np.abs(model.rhs(saddle.x)) > 1e-7 * (np.abs(jacobian) @ saddle.x)).any():
        raise InputError(f"saddle {saddle.x.tolist()} is not an equilibrium of this model")
    frame = default_bounds(model) if bounds is None else validation.box("bounds", bounds, 2)
    if ((saddle.x < frame[:, 0]) | (saddle.x > frame[:, 1])).any():
        raise InputError(f"bounds {frame.tolist()} must hold the saddle, {saddle.x.tolist()}")
    frame = np.maximum(frame, 0)

    values, vectors = np.linalg.eig(jacobian)
    direction = vectors[:, np.argmin(values.real)].real
    direction = direction * np.sign(direction[np.flatnonzero(direction)[0]])
    size = np.where(saddle.x > 0, saddle.x, frame[:, 1])
    nudge = 1e-6 * direction / np.abs(direction / size).max()
    before, after = (
        _branch(model, saddle.x + side * nudge, frame, -values.real.min()) for side in (-1, 1)
    )
    return np.vstack([before[::-1], saddle.x, after])


def has_separatrix(point: Equilibrium) -> bool:
    """Return whether an equilibrium of a planar model is approached along one direction."""
    real = point.eigenvalues.real
    return bool(real[0] < 0 <= real[1])


def default_bounds(model: Model) -> Array:
    """Return a box from 0 that holds all equilibria with room to spare."""
    # The ends of a continuum are listed too. One with no ends has no size to go by.
    found = [point.x for point in equilibria(model) if not point.is_continuum]
    largest = np.max([np.zeros(model.n), *found], axis=0)
    high = 2 * np.where(largest > 0, largest, largest.max() or 0.5)
    return np.column_stack([np.zeros(model.n), high])


def _branch(model: Model, start: Array, frame: Array, pace: float) -> Array:
    low, width = frame[:, 0], frame[:, 1] - frame[:, 0]
    if ((start < low) | (start > low + width)).any():
        return np.empty((0, 2))
    # The branch cannot leave through an axis, unless that species is fed.
    below = np.where(np.isin(model.species, model.fed_species), -1e-9 * width, -np.inf)
    floor = np.where(low > 0, low, below)
    growth, is_fed = model.rate_function(), bool(model.fed_species)

    (w0, w1), (top0, top1) = width.tolist(), (low + width).tolist()

    def backwards(_: float, state: Array) -> list[float]:
        x = np.maximum(state[:2], 0)
        x0, x1 = x.tolist()
        u, v = -model.rhs(x) if is_fed else -x * growth(x)
        # The third unknown is the length so far, by which the points are spaced. It counts
        # relative change too, so that a curve that hugs an axis is resolved.
        speed = math.hypot(u / w0, v / w1)
        speed += 0.03 * math.hypot(u / (x0 + 1e-6 * w0), v / (x1 + 1e-6 * w1))
        slow = pace + speed  # capping the speed tames a backward blow-up
        return [u / slow, v / slow, speed / slow]

    def room(_: float, state: Array) -> float:
        x0, x1, length = state
        return min(top0 - x0, top1 - x1, x0 - floor[0], x1 - floor[1], 20 - length)

    event: Any = room
    event.terminal = True
    with quietly():
        path = solve_ivp(
            backwards,
            (0, 5000),
            [*start, 0],
            method="LSODA",
            events=event,
            dense_output=True,
            rtol=1e-9,
            atol=1e-13 * np.append(width, 1),
        )
    lengths = np.linspace(0, path.y[2, -1], _POINTS_PER_BRANCH)
    times = np.interp(lengths, np.maximum.accumulate(path.y[2]), path.t)
    return np.clip(path.sol(times)[:2].T, low, low + width)
