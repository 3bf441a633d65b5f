"""One orbit on one face, and how its end depends on its start."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from mutlib.analysis.core.faces import always_stays_absent
from mutlib.analysis.core.start import leave_zero
from mutlib.analysis.core.stepping import LOG_LARGEST, Stepper
from mutlib.analysis.core.vector_field import DEEP, Indices, NumericalField, TracedField
from mutlib.errors import BlowUpError, ConvergenceError, DepletionError, InputError
from mutlib.model import Model
from mutlib.validation import Array

#: An orbit is followed for this time, or for as many times its slowest time scale, if longer.
LONG_TIME = 1e12
#: A species with rates below this stands still, and has no time scale.
_SLOWEST_PACE = 1e-100
#: Enough for about one lap of a cycle.
_MOST_STEPS = 100_000
#: A species has run out if, at its present rate, it would last less than the time over this, ...
_PLUNGE = 1e9
#: ... and if, this much lower, its rate of loss is larger by this factor, so it never levels off.
_LOWER, _FASTER = 5, 1.1
#: A species may be blowing up if it has grown a hundredfold, and still grows this much higher.
#: At a pole of the rates it would turn round instead.
_GROWN, _HIGHER = math.log(100), 0.01


class FaceFlow:
    """The motion of u, the logarithms of the species that are `present`. The others stay at 0."""

    def __init__(self, model: Model, present: Indices) -> None:
        self.model, self.present, self.n = model, present, len(present)
        self.field = NumericalField(model)
        self.absent = np.setdiff1d(range(model.n), present)
        #: Whether some absent species invade only together, and so have no rates of their own.
        self.has_joint_invaders = not always_stays_absent(model)[self.absent].all()
        self._growth = self.field.growth
        self._x, self._block = np.zeros(model.n), np.ix_(present, present)

    def expand(self, u: Array) -> Array:
        """Return logarithms of the present species as logarithms of all species."""
        if self.n == len(self._x):
            return u
        whole = np.full((*u.shape[:-1], len(self._x)), -np.inf)
        whole[..., self.present] = u
        return whole

    def densities(self, u: Array) -> Array:
        """Return the densities of all species."""
        return np.exp(self.expand(u))

    def velocity(self, u: Array) -> Array:
        """Return u', the rates of the species that are present."""
        logs = u.tolist()  # every step comes here, and lists are quicker than small arrays
        if min(logs) < DEEP and (in_logs := self.field.in_logs):
            return in_logs.linearise(self.expand(u[None]))[0][0, self.present]
        x = np.exp(u if max(logs) < LOG_LARGEST else np.minimum(u, LOG_LARGEST + 1))
        if self.n == len(self._x):
            return np.asarray(self._growth(x), dtype=float)
        self._x[self.present] = x
        return np.asarray(self._growth(self._x), dtype=float)[self.present]

    def linearise(self, u: Array) -> tuple[Array, Array]:
        """Return every species' rate, and the jacobian of those present.

        If there are joint invaders, all absent species get the rate 0.
        """
        rates, jacobian = self.field.linearise(self.expand(u[None]))
        if self.has_joint_invaders:
            rates[0, self.absent] = 0
        return rates[0], jacobian[0][self._block]

    def horizon(self, u: Array) -> float:
        """Return a time by which an orbit from u will have ended, in whatever unit of time."""
        rates, jacobian = self.linearise(u)
        paces = np.abs(rates[self.present]) + np.abs(jacobian).sum(axis=1)
        return LONG_TIME / paces.min(where=paces > _SLOWEST_PACE, initial=1)

    def stepper(self, u: Array, t_end: float, tol: float, t0: float = 0.0) -> Stepper:
        """Return the orbit from a user's start, ready to be followed."""
        if not np.isfinite(self.velocity(u)).all():
            start = [float(f"{density:.12g}") for density in self.densities(u)]
            raise InputError(f"the model's growth is not a finite number at x0 = {start}")
        return Stepper(self.velocity, u, t_end, tol, failure=partial(self._failure, u), t0=t0)

    def path(self, u: Array, times: ArrayLike, tol: float = 1e-12) -> Array:
        """Return u at times that run from 0, forwards or backwards."""
        times = np.asarray(times, dtype=float)
        velocity = self.velocity if times[-1] > 0 else lambda v: -self.velocity(v)
        stepper = Stepper(velocity, u, abs(times[-1]), tol, failure=partial(self._failure, u))
        return stepper.sample(np.abs(times), _MOST_STEPS)

    def sensitivity(self, u: Array, time: float, tol: float) -> tuple[Array, Array]:
        """Return S = du(time)/du(0), and the integrals of each species' rate and of trace J.

        S solves the variational equation S' = J(u) S, with S(0) = I.
        """
        n = self.n

        def variational(state: Array) -> Array:
            rates, jacobian = self.linearise(state[:n])
            change = jacobian @ state[n : n + n * n].reshape(n, n)
            return np.concatenate([rates[self.present], change.ravel(), rates, [jacobian.trace()]])

        state = np.concatenate([u, np.eye(n).ravel(), np.zeros(self.model.n + 1)])
        failure = partial(self._failure, u)
        stepper = Stepper(variational, state, time, tol, failure=failure, logs=n, rtol=tol)
        end = stepper.sample(np.array([time]), _MOST_STEPS)[0]
        return end[n : n + n * n].reshape(n, n), end[n + n * n :]

    def section(self, u: Array) -> Array:
        """Return orthonormal columns that span the plane through u at right angles to u'."""
        return np.linalg.qr(self.velocity(u)[:, None], mode="complete")[0][:, 1:]

    def _failure(self, start: Array, time: float, u: Array) -> Exception:
        """Return the error that says why the orbit from `start` could not be followed past u."""
        if self.model.split_equations() and not (u >= LOG_LARGEST).any():
            falling = self.velocity(u) * time < -_PLUNGE
            falling &= self.velocity(u - _LOWER * falling) < _FASTER * self.velocity(u)
            if falling.any():
                return _depletion(self.model.species[self.present[falling.argmax()]], time)
        growing = (self.velocity(u) > 0) & (u > start + _GROWN)
        growing &= self.velocity(u + _HIGHER * growing) > 0
        growing |= u >= LOG_LARGEST
        if not growing.any():
            return ConvergenceError(
                f"the integration stalled at t = {time:.6g}; the growth rates may be singular "
                f"near x = {self.densities(u).tolist()}"
            )
        name = self.model.species[self.present[np.argmax(np.where(growing, u, -np.inf))]]
        return BlowUpError(
            f"{name} grows without bound, and cannot be followed past t = {time:.6g}; "
            "ask for an earlier time, or weaken the terms that make it grow",
            float(time),
        )


def start_orbit(model: Model, start: Array, limit: float = 1) -> tuple[FaceFlow, Array, float]:
    """Return the flow on the invariant face that an orbit moves in, its first u, and that time.

    The time is 0 unless a species appears at once, and is well below `limit`.
    """
    x, time = start, 0.0
    if not start.all() and (equations := model.split_equations()):
        field = TracedField(equations, np.array([list(model.active_parameters().values())]))
        (x,), (time,) = leave_zero(field, start[None], limit)
        if (x < 0).any():
            raise _depletion(model.species[x.argmin()], 0)
        if not np.isfinite(x).all():
            raise InputError(f"the model's rates are not finite numbers at x0 = {start.tolist()}")
    flow = FaceFlow(model, np.flatnonzero(x))
    return flow, np.log(x[flow.present]), float(time)


def _depletion(name: str, time: float) -> DepletionError:
    return DepletionError(
        f"{name} runs out at t = {time:.6g}, and a density cannot be negative. Ask for an earlier "
        f"time, or let its loss fade as it gets rare, as h {name}/(k + {name}) does",
        float(time),
    )
