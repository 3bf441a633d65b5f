"""Closing a stretch of orbit that nearly repeats, by Newton's method on its return map.

The return map P takes a point u to where its orbit next crosses the plane through u at right angles
to u'. A cycle is a fixed point, and each step solves

    (I - DP) step = P(u) - u

within that plane. DP comes from the variational equation, corrected for the change in the time of
return (Parker and Chua, Practical Numerical Algorithms for Chaotic Systems, chapter 5).
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mutlib.analysis.core.convergence import has_converged
from mutlib.analysis.core.one_orbit import FaceFlow
from mutlib.analysis.core.vector_field import Indices
from mutlib.errors import BlowUpError, ConvergenceError
from mutlib.tables import show_value
from mutlib.validation import Array

#: A Floquet multiplier this near to 1 is neutral.
NEUTRAL = 1e-6
#: An orbit this near to a stable equilibrium, relative to each density, is taken to end there.
CAPTURED = 5e-3

# Distances are shares of the orbit's *extent*: the largest range of a log-density.
#: A smaller extent is integration error around an equilibrium.
_LEAST_EXTENT = 1e-6
#: A near return comes this close, and the whole lap before it this close to the last lap.
_NEAR_RETURN, _SIMILAR_LAP = 0.02, 0.1
#: So many near returns are tried. A shorter period is sought at so many points of a closed orbit.
_MOST_GUESSES, _SAMPLES = 2, 2000
#: A period that is a fraction of another is at most half of it, and so is below this share.
_SHORTER_PERIOD = 0.6
#: An orbit is closed if its gap is below this and Newton's step too, or its gap far below.
_CLOSED, _SURELY_CLOSED = 1e-8, 1e-10
#: Newton's steps are no longer than this, so that they follow a spiral to its own end.
_LONGEST_STEP, _MOST_NEWTON_STEPS = 0.1, 60
#: After a shorter step than this, the last derivative is still good. Its tolerance follows.
_SHORT_STEP, _DERIVATIVE_ERROR = 1e-3, 1e-10
#: A step below this share of the gap leaves a drift along a neutral direction, and so no cycle.
_NEUTRAL_DRIFT = 1e-3
#: Loops that have shrunk by this factor are spiralling into an equilibrium.
_SHRUNK = 4
#: The time of return is found to this share of the period, within this share of its guess.
_RETURN_ERROR, _RETURN_REACH = 1e-12, 0.3
_LAP_SAMPLES, _MOST_RETURN_STEPS = 50, 8


class ClosedOrbit(NamedTuple):
    """A point of a cycle, and its period."""

    u: Array
    period: float


class _Return(NamedTuple):
    """The value of the return map, the time that it takes, and the extent of the lap."""

    end: Array
    time: float
    extent: float


class _Derivative(NamedTuple):
    """The linearised return map, in the coordinates of the `section`."""

    section: Array
    inverse: Array  #: of I - DP, with the neutral directions left out
    delay: Array  #: the derivative of the time of return


def closed_orbit(flow: FaceFlow, t: Array, u: Array, dying: Indices) -> ClosedOrbit | None:
    """Return the cycle that a stretch of orbit is near, if any. The `dying` are left out of it."""
    _refuse_equilibrium(flow, u[-1], dying)
    guesses = (guess for guess in _near_returns(flow, t, u) if _repeats(t, u, guess))
    for guess in itertools.islice(guesses, _MOST_GUESSES):
        if found := _shoot(flow, u[-1], guess, dying):
            # An orbit that closes in from alternate sides repeats best after several laps.
            times = np.linspace(0, found.period, _SAMPLES)
            for shorter in _near_returns(flow, times, flow.path(found.u, times)):
                is_fraction = shorter < _SHORTER_PERIOD * found.period
                if is_fraction and (once := closed_through(flow, found.u, shorter)):
                    return once
            return found
    return None


def closed_through(flow: FaceFlow, u: Array, guess: float) -> ClosedOrbit | None:
    """Return the orbit through u if it is closed as it stands, with a period near `guess`."""
    lap = _return_map(flow, u, guess)
    if lap and np.abs(lap.end - u).max() < _CLOSED * lap.extent:
        return ClosedOrbit(u, lap.time)
    return None


def _near_returns(flow: FaceFlow, t: Array, u: Array) -> Iterator[float]:
    """Yield how long ago the orbit passed close to its last point, the latest time first."""
    side = (u - u[-1]) @ flow.velocity(u[-1])
    for i in np.flatnonzero((side[:-2] < 0) & (side[1:-1] >= 0))[::-1]:
        share = side[i] / (side[i] - side[i + 1])
        gap = np.abs(u[i] + share * (u[i + 1] - u[i]) - u[-1]).max()
        extent = np.ptp(u[i:], axis=0).max()
        if extent > _LEAST_EXTENT and gap < _NEAR_RETURN * extent:
            yield t[-1] - t[i] - share * (t[i + 1] - t[i])


def _repeats(t: Array, u: Array, period: float) -> bool:
    """Whether the whole last lap resembles the one before. Chaos returns only here and there."""
    if t[-1] - t[0] < 2 * period:
        return False
    last = t > t[-1] - period
    before = np.transpose([np.interp(t[last] - period, t, column) for column in u.T])
    return bool(np.abs(u[last] - before).max() < _SIMILAR_LAP * np.ptp(u[last], axis=0).max())


def _shoot(flow: FaceFlow, u: Array, period: float, dying: Indices) -> ClosedOrbit | None:
    """Solve for a fixed point of the return map, or give up where that map repels.

    Where it contracts, Newton's steps point the way that the orbit is drifting. Kept short,
    they follow a slow spiral to its own end, be that a cycle or an equilibrium.
    """
    first_extent, derivative, length = None, None, np.inf
    for _ in range(_MOST_NEWTON_STEPS):
        if (lap := _return_map(flow, u, period)) is None:
            return None
        first_extent = first_extent or lap.extent
        _refuse_equilibrium(flow, u, dying, shrinking=lap.extent < first_extent / _SHRUNK)
        if length > _SHORT_STEP:
            derivative = _derivative(flow, u, lap)
        if derivative is None:
            return None
        step = derivative.inverse @ derivative.section.T @ (lap.end - u)
        gap, length = np.abs(lap.end - u).max() / lap.extent, np.linalg.norm(step) / lap.extent
        is_closed = gap < _SURELY_CLOSED or (gap < _CLOSED and length < _CLOSED)
        if not is_closed:
            if length < _NEUTRAL_DRIFT * gap:
                return None
            step *= min(1, _LONGEST_STEP / length)
        u, period = u + derivative.section @ step, lap.time + float(derivative.delay @ step)
        if is_closed:
            return ClosedOrbit(u, period)
    return None


def _return_map(flow: FaceFlow, u: Array, period: float) -> _Return | None:
    """Return where the orbit comes abreast of u again, at a time near `period`; None if nowhere."""
    try:
        path, normal = flow.path(u, np.linspace(0, period, _LAP_SAMPLES)), flow.velocity(u)
        end = path[-1]
        for _ in range(_MOST_RETURN_STEPS):
            late = (end - u) @ normal / (flow.velocity(end) @ normal)
            if abs(late) < _RETURN_ERROR * period:
                return _Return(end, period, float(np.ptp(path, axis=0).max()))
            if not abs(late) < _RETURN_REACH * period:
                break
            end, period = flow.path(end, [0, -late])[-1], period - late
    except (BlowUpError, ConvergenceError):
        pass  # u is a guess, and a wild one has no return
    return None


def _derivative(flow: FaceFlow, u: Array, lap: _Return) -> _Derivative | None:
    """Linearise the return map at u; None if it repels there."""
    section, normal, arriving = flow.section(u), flow.velocity(u), flow.velocity(lap.end)
    sensitivity = flow.sensitivity(u, lap.time, _DERIVATIVE_ERROR)[0] @ section
    delay = -(normal @ sensitivity) / (normal @ arriving)
    jacobian = section.T @ (sensitivity + np.outer(arriving, delay))
    if not np.isfinite(jacobian).all() or abs(np.linalg.eigvals(jacobian)).max() > 1 + NEUTRAL:
        return None
    left, singular, right = np.linalg.svd(np.eye(flow.n - 1) - jacobian)
    inverse = right.T * np.where(singular > NEUTRAL, 1 / singular, 0) @ left.T
    return _Derivative(section, inverse, delay)


def _refuse_equilibrium(flow: FaceFlow, u: Array, dying: Indices, shrinking: bool = False) -> None:
    """Raise if u is beside an equilibrium that attracts it."""
    log_x = flow.expand(u[None])
    # At a Hopf point the eigenvalues cannot decide, but loops that have shrunk this far do.
    near_if_neutral = CAPTURED if shrinking else 0
    (converged,), (limit,) = has_converged(
        flow.field, log_x, log_x, log_x, CAPTURED, near_if_neutral
    )
    if converged and (flow.linearise(np.log(limit[flow.present]))[0][dying] < 0).all():
        raise no_cycle(f"goes to the equilibrium {show_value(limit)}")


def no_cycle(what: str) -> ConvergenceError:
    """Return the error for an orbit that does `what`, and so has no cycle."""
    return ConvergenceError(f"no cycle: the orbit {what}; try another start, or mutlib.settle")
