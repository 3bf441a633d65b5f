"""Closing a stretch of orbit that nearly repeats, by Newton's method on its return map."""

import itertools
from collections.abc import Iterator

import numpy as np

from mutlib.analysis.core.convergence import has_converged
from mutlib.analysis.core.one_orbit import FaceFlow, Indices
from mutlib.errors import ConvergenceError
from mutlib.tables import show_value
from mutlib.validation import Array

#: A Floquet multiplier this near to 1 is neutral.
NEUTRAL = 1e-6
#: An orbit this near to a stable equilibrium, relative to each density, is taken to end there.
CAPTURED = 5e-3


def _near_returns(flow: FaceFlow, t: Array, u: Array, within: float) -> Iterator[float]:
    """Yield how long ago the orbit passed its last point, `within` a fraction of its extent."""
    side = (u - u[-1]) @ flow.velocity(u[-1])
    for i in np.flatnonzero((side[:-2] < 0) & (side[1:-1] >= 0))[::-1]:
        share = side[i] / (side[i] - side[i + 1])
        gap = np.abs(u[i] + share * (u[i + 1] - u[i]) - u[-1]).max()
        extent = np.ptp(u[i:], axis=0).max()
        if extent > 1e-6 and gap < within * extent:
            yield t[-1] - t[i] - share * (t[i + 1] - t[i])


def _repeats(t: Array, u: Array, period: float) -> bool:
    """Whether the whole last lap resembles the one before. Chaos returns only here and there."""
    if t[-1] - t[0] < 2 * period:
        return False
    last = t > t[-1] - period
    before = np.transpose([np.interp(t[last] - period, t, column) for column in u.T])
    return bool(np.abs(u[last] - before).max() < 0.1 * np.ptp(u[last], axis=0).max())


def closed_orbit(flow: FaceFlow, t: Array, u: Array, dying: Indices) -> tuple[Array, float] | None:
    """Return a point and the period of the cycle that a stretch of orbit is near, if any."""
    _refuse_equilibrium(flow, u[-1], dying)
    guesses = (guess for guess in _near_returns(flow, t, u, 0.02) if _repeats(t, u, guess))
    for guess in itertools.islice(guesses, 2):
        if found := _shoot(flow, u[-1], guess, dying):
            # An orbit that closes in from alternate sides repeats best after several laps.
            times = np.linspace(0, found[1], 2000)
            for shorter in _near_returns(flow, times, flow.path(found[0], times), 0.02):
                if shorter < 0.6 * found[1] and (once := through(flow, found[0], shorter)):
                    return once
            return found
    return None


def through(flow: FaceFlow, u: Array, guess: float) -> tuple[Array, float] | None:
    """Return u and its period if the orbit through u is closed as it stands."""
    end, period, extent = flow.lap(u, guess)
    return (u, period) if np.abs(end - u).max() < 1e-8 * extent else None


def _shoot(flow: FaceFlow, u: Array, period: float, dying: Indices) -> tuple[Array, float] | None:
    """Solve for a fixed point of the return map, or give up where that map repels.

    Where it contracts, Newton's steps point the way that the orbit is drifting. Kept short,
    they follow a slow spiral to its own end, be that a cycle or an equilibrium.
    """
    first, moved = None, np.inf
    for _ in range(60):
        end, period, extent = flow.lap(u, period)
        if np.isnan(period):
            return None
        first = first or extent
        _refuse_equilibrium(flow, u, dying, shrinking=extent < first / 4)
        gap = np.abs(end - u).max() / extent
        if moved > 1e-3:  # after a smaller step, the last derivative is still good
            across, ahead, arriving = flow.across(u), flow.velocity(u), flow.velocity(end)
            sensitivity = flow.sensitivity(u, period, 1e-10)[0] @ across
            delay = -(ahead @ sensitivity) / (ahead @ arriving)
            slope = across.T @ (sensitivity + np.outer(arriving, delay))
            if not np.isfinite(slope).all() or abs(np.linalg.eigvals(slope)).max() > 1 + NEUTRAL:
                return None
            left, sizes, right = np.linalg.svd(np.eye(flow.n - 1) - slope)
            inverse = right.T * np.where(sizes > NEUTRAL, 1 / sizes, 0) @ left.T
        step = inverse @ across.T @ (end - u)
        moved = np.linalg.norm(step) / extent
        if gap < 1e-10 or (gap < 1e-8 and moved < 1e-8):
            return u + across @ step, period + float(delay @ step)
        if moved < 1e-3 * gap:  # what is left is a neutral drift
            return None
        step *= min(1, 0.1 / moved)
        u, period = u + across @ step, period + float(delay @ step)
    return None


def _refuse_equilibrium(flow: FaceFlow, u: Array, dying: Indices, shrinking: bool = False) -> None:
    """Raise if u is beside an equilibrium that attracts it."""
    log_x = flow.expand(u[None])
    # At a Hopf point the eigenvalues cannot decide, but loops that have shrunk this far do.
    (rests,), limits = has_converged(
        flow.growth, log_x, log_x, log_x, CAPTURED, CAPTURED * shrinking
    )
    if rests and (flow.linearise(np.log(limits[0, flow.present]))[0][dying] < 0).all():
        raise no_cycle(f"goes to the equilibrium {show_value(limits[0])}")


def no_cycle(what: str) -> ConvergenceError:
    """Return the error for an orbit that does `what`, and so has no cycle."""
    return ConvergenceError(f"no cycle: the orbit {what}; try another start, or mutlib.settle")
