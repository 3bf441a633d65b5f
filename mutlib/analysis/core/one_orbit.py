"""An orbit's motion on one face, and how it depends on the start."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mutlib.analysis.core.log_growth import DEEP, NumericalField
from mutlib.analysis.core.stepping import LOG_LARGEST, Stepper
from mutlib.errors import BlowUpError, ConvergenceError, DepletionError, InputError
from mutlib.model import Model
from mutlib.validation import Array

Indices = NDArray[np.intp]

#: An orbit is followed for this time, or for as many times its slowest time scale, if longer.
LONG_TIME = 1e12
_SLOWEST_PACE = 1e-100  # anything slower counts as standing still
_MOST_STEPS = 100_000  # for about one lap of a cycle


class FaceFlow:
    """The motion of u, the logarithms of the species that are present. The others stay at 0."""

    def __init__(self, model: Model, present: Indices) -> None:
        self.model, self.present, self.n = model, present, len(present)
        self.growth = NumericalField(model)
        self._rates = self.growth.growth
        self.absent = np.setdiff1d(range(model.n), present)
        self.fed_absent = bool({model.species[i] for i in self.absent} & set(model.fed_species))
        self._x, self._block = np.zeros(model.n), np.ix_(present, present)

    def expand(self, u: Array) -> Array:
        """Return logarithms of the present species as logarithms of all species."""
        if self.n == len(self._x):
            return u
        whole = np.full((*u.shape[:-1], len(self._x)), -np.inf)
        whole[..., self.present] = u
        return whole

    def densities(self, u: Array) -> Array:
        return np.exp(self.expand(u))

    def velocity(self, u: Array) -> Array:
        logs = u.tolist()  # every step comes here, and lists are quicker than small arrays
        if min(logs) < DEEP and (batch := self.growth.singular):
            return batch.linearise_logs(self.expand(u[None]))[0][0, self.present]
        x = np.exp(u if max(logs) < LOG_LARGEST else np.minimum(u, LOG_LARGEST + 1))
        if self.n == len(self._x):
            return np.asarray(self._rates(x), dtype=float)
        self._x[self.present] = x
        return np.asarray(self._rates(self._x), dtype=float)[self.present]

    def linearise(self, u: Array) -> tuple[Array, Array]:
        """Return every species' growth, and the Jacobian in u."""
        rates, slopes = self.growth.linearise_logs(self.expand(u[None]))
        if self.fed_absent:  # these have no rates of their own; see `invasion`
            rates[0, self.absent] = 0
        return rates[0], slopes[0][self._block]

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
        """Return the derivative of the end by the start, and the integrals of growth and trace."""
        n = self.n

        def variational(state: Array) -> Array:
            rates, jacobian = self.linearise(state[:n])
            sensitivity = jacobian @ state[n : n + n * n].reshape(n, n)
            return np.concatenate(
                [rates[self.present], sensitivity.ravel(), rates, [jacobian.trace()]]
            )

        state = np.concatenate([u, np.eye(n).ravel(), np.zeros(self.model.n + 1)])
        failure = partial(self._failure, u)
        stepper = Stepper(variational, state, time, tol, failure=failure, logs=n, rtol=tol)
        end = stepper.sample(np.array([time]), _MOST_STEPS)[0]
        return end[n : n + n * n].reshape(n, n), end[n + n * n :]

    def across(self, u: Array) -> Array:
        """Return orthonormal columns that span the directions across the motion."""
        return np.linalg.qr(self.velocity(u)[:, None], mode="complete")[0][:, 1:]

    def lap(self, u: Array, period: float) -> tuple[Array, float, float]:
        """Return the place and time, near `period`, of the return abreast of u, and the extent."""
        try:
            path, ahead = self.path(u, np.linspace(0, period, 50)), self.velocity(u)
            end = path[-1]
            for _ in range(8):
                late = (end - u) @ ahead / (self.velocity(end) @ ahead)
                if abs(late) < 1e-12 * period:
                    return end, period, float(np.ptp(path, axis=0).max())
                if not abs(late) < 0.3 * period:
                    break
                end, period = self.path(end, [0, -late])[-1], period - late
        except (BlowUpError, ConvergenceError):
            pass  # u is a guess, and a wild one has no return
        return u, np.nan, np.nan

    def _failure(self, start: Array, time: float, u: Array) -> Exception:
        if self.model._divided() and not (u >= LOG_LARGEST).any():
            # At the present pace it would be gone within the time's last digits, and goes on so.
            falling = self.velocity(u) * time < -1e9
            falling &= self.velocity(u - 5 * falling) < 1.1 * self.velocity(u)
            if falling.any():
                return _depletion(self.model.species[self.present[falling.argmax()]], time)
        growing = (self.velocity(u) > 0) & (u > start + math.log(100))
        # At a pole the rate turns round just ahead. In a blow-up it goes on.
        growing &= self.velocity(u + 0.01 * growing) > 0
        growing |= u >= LOG_LARGEST
        if not growing.any():
            return ConvergenceError(
                f"the integration stalled at t = {time:.6g}; the growth rates may be singular "
                f"near x = {self.densities(u).tolist()}"
            )
        name = self.model.species[self.present[np.argmax(np.where(growing, u, -np.inf))]]
        return BlowUpError(
            f"{name} grows without bound, and cannot be followed past t = {time:.6g}; "
            "ask for an earlier time, or weaken the mutualism",
            float(time),
        )


def launched(model: Model, start: Array, limit: float = 1) -> tuple[Array, float]:
    """Return the state and the time, well below `limit`, at which all that is fed has appeared."""
    if start.all() or not (equations := model._divided()):
        return start, 0.0
    from mutlib.analysis.core.start import launch

    (x,), (time,) = launch(equations, model._values()[None], start[None], limit)
    if (x < 0).any():
        raise _depletion(model.species[x.argmin()], 0)
    if not np.isfinite(x).all():
        raise InputError(f"the model's rates are not finite numbers at x0 = {start.tolist()}")
    return x, float(time)


def _depletion(name: str, time: float) -> DepletionError:
    return DepletionError(
        f"{name} runs out at t = {time:.6g}, and a density cannot be negative. Ask for an earlier "
        f"time, or let its loss fade as it gets rare, as h {name}/(k + {name}) does",
        float(time),
    )
