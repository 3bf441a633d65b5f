"""An orbit's motion on one face, and how it depends on the start: what shooting needs."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import odeint

from mutlib import complex_step
from mutlib.model import Model
from mutlib.validation import Array

Indices = NDArray[np.intp]


class Flow:
    """The motion of u, the logarithms of the species that are present."""

    def __init__(self, model: Model, present: Indices) -> None:
        self.model, self.present, self.n = model, present, len(present)
        self._directions = np.eye(model.n)[:, present]

    def densities(self, u: Array) -> Array:
        x = np.zeros(self.model.n)
        x[self.present] = np.exp(u)
        return x

    def velocity(self, u: Array, _: float = 0) -> Array:
        return np.asarray(self.model.growth(self.densities(u)), dtype=float)[self.present]

    def linearise(self, u: Array) -> tuple[Array, Array]:
        """Return every species' growth and the Jacobian in u, by one batch of complex steps."""
        x = self.densities(u)[:, None]
        rates, slopes = complex_step.value_and_slope(self._rates, x, x * self._directions)
        return rates[:, 0], slopes[self.present]

    def _rates(self, x: NDArray) -> NDArray:
        """Like `Model.rates`, without the checks that would rule an integration's time."""
        rates = np.empty_like(x)
        for i, rate in enumerate(self.model.growth(x)):
            rates[i] = rate
        return rates

    def path(self, u: Array, times: ArrayLike, tol: float = 1e-12) -> Array:
        return np.asarray(odeint(self.velocity, u, times, rtol=tol / 10, atol=tol, mxstep=50_000))

    def sensitivity(self, u: Array, time: float, tol: float) -> tuple[Array, Array]:
        """Return the derivative of the end by the start, and the integrals of growth and trace."""
        n = self.n

        def variational(state: Array, _: float) -> Array:
            rates, jacobian = self.linearise(state[:n])
            spread = jacobian @ state[n : n + n * n].reshape(n, n)
            return np.concatenate([rates[self.present], spread.ravel(), rates, [jacobian.trace()]])

        state = np.concatenate([u, np.eye(n).ravel(), np.zeros(self.model.n + 1)])
        end = odeint(variational, state, [0, time], rtol=tol, atol=tol, mxstep=50_000)[-1]
        return end[n : n + n * n].reshape(n, n), end[n + n * n :]

    def across(self, u: Array) -> Array:
        """Return orthonormal columns that span the directions across the motion."""
        return np.linalg.qr(self.velocity(u)[:, None], mode="complete")[0][:, 1:]

    def lap(self, u: Array, period: float) -> tuple[Array, float, float]:
        """Return the place and time, near `period`, of the return abreast of u, and the extent."""
        path, ahead = self.path(u, np.linspace(0, period, 50)), self.velocity(u)
        end = path[-1]
        for _ in range(8):
            late = (end - u) @ ahead / (self.velocity(end) @ ahead)
            if abs(late) < 1e-12 * period:
                return end, period, float(np.ptp(path, axis=0).max())
            if not abs(late) < 0.3 * period:
                break
            end, period = self.path(end, [0, -late])[-1], period - late
        return end, np.nan, np.nan
