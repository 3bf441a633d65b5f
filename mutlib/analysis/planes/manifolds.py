"""The stable manifold of a saddle in the plane: the curve that parts two basins."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from mutlib import validation
from mutlib.analysis.core.faces import always_stays_absent
from mutlib.analysis.core.stepping import quietly
from mutlib.analysis.equilibria.equilibrium import Equilibrium, equilibria
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.validation import Array

_POINTS_PER_BRANCH = 1000
#: A point is an equilibrium if a relative change of this size in its densities would make it one.
_AT_REST = 1e-7
#: A branch starts this far from the saddle, relative to its densities, along the eigenvector.
_NUDGE = 1e-6
# A branch's length is measured in widths of the frame. It counts relative change too, with this
# weight and down to this share of the frame, so that a curve that hugs an axis is resolved.
_RELATIVE_WEIGHT, _RELATIVE_FLOOR = 0.03, 1e-6
#: A branch ends at this length, as on a spiral, or after so many of the saddle's time scales.
_LONGEST, _MOST_TIME = 20, 5000
#: The tolerances of a step, the second as a share of the frame.
_RTOL, _ATOL = 1e-9, 1e-13


def separatrix(model: Model, saddle: Equilibrium, bounds: ArrayLike | None = None) -> Array:
    """Return points in order along the stable manifold of a saddle, shape (k, 2).

    Each branch is followed backwards in time until it leaves `bounds` or reaches the
    equilibrium that it comes from. For a saddle-node, the result is the strong stable manifold.
    It starts along the stable eigenvector, to which the manifold is tangent.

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
    if (np.abs(model.rhs(saddle.x)) > _AT_REST * (np.abs(jacobian) @ saddle.x)).any():
        raise InputError(f"saddle {saddle.x.tolist()} is not an equilibrium of this model")
    frame = default_bounds(model) if bounds is None else validation.box("bounds", bounds, 2)
    if ((saddle.x < frame[:, 0]) | (saddle.x > frame[:, 1])).any():
        raise InputError(f"bounds {frame.tolist()} must hold the saddle, {saddle.x.tolist()}")
    frame = np.maximum(frame, 0)

    values, vectors = np.linalg.eig(jacobian)
    direction = vectors[:, np.argmin(values.real)].real
    direction = direction * np.sign(direction[np.flatnonzero(direction)[0]])
    size = np.where(saddle.x > 0, saddle.x, frame[:, 1])
    nudge = _NUDGE * direction / np.abs(direction / size).max()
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
    """Return evenly spaced points of the orbit that leads to `start`, within the frame."""
    low, width = frame[:, 0], frame[:, 1] - frame[:, 0]
    if ((start < low) | (start > low + width)).any():
        return np.empty((0, 2))
    # No orbit crosses an invariant axis, so there a rounding error must not end the branch.
    below = np.where(always_stays_absent(model), -np.inf, -_RTOL * width)
    floor, (top0, top1) = np.where(low > 0, low, below), (low + width).tolist()

    def room(_: float, state: Array) -> float:
        x0, x1, length = state
        return min(top0 - x0, top1 - x1, x0 - floor[0], x1 - floor[1], _LONGEST - length)

    vars(room)["terminal"] = True  # SciPy then stops where it is 0
    with quietly():
        path = solve_ivp(
            _backward_field(model, width, pace),
            (0, _MOST_TIME),
            [*start, 0],
            method="LSODA",
            events=room,
            dense_output=True,
            rtol=_RTOL,
            atol=_ATOL * np.append(width, 1),
        )
    lengths = np.linspace(0, path.y[2, -1], _POINTS_PER_BRANCH)
    times = np.interp(lengths, np.maximum.accumulate(path.y[2]), path.t)
    return np.clip(path.sol(times)[:2].T, low, low + width)


def _backward_field(
    model: Model, width: Array, pace: float
) -> Callable[[float, Array], list[float]]:
    """Return the field -f/(pace + speed), with the length of the curve as a third unknown.

    The divisor changes no orbit, but caps the speed, which tames a blow-up in backward time.
    """
    growth, has_invariant_axes = model.rate_function(), always_stays_absent(model).all()
    w0, w1 = width.tolist()

    def backwards(_: float, state: Array) -> list[float]:
        x = np.maximum(state[:2], 0)
        x0, x1 = x.tolist()
        u, v = -x * growth(x) if has_invariant_axes else -model.rhs(x)
        relative = math.hypot(u / (x0 + _RELATIVE_FLOOR * w0), v / (x1 + _RELATIVE_FLOOR * w1))
        speed = math.hypot(u / w0, v / w1) + _RELATIVE_WEIGHT * relative
        divisor = pace + speed
        return [u / divisor, v / divisor, speed / divisor]

    return backwards
