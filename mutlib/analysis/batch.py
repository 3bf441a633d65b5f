"""Many models that differ in their values alone, evaluated and advanced together."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import sympy
from scipy.integrate import odeint

from mutlib.analysis.simulation import quietly
from mutlib.model import Model
from mutlib.symbolic import Equations
from mutlib.validation import Array

_SAMPLES = np.linspace(0, 1, 513)


@dataclass(frozen=True)
class Stretch:
    """What orbits did over a stretch of time, in log-densities; `end` is NaN where one failed."""

    end: Array
    low: Array
    high: Array
    turns: Array  #: how often each density changed direction


class Batch:
    """A traced model, and a row of parameter values for each case."""

    def __init__(self, equations: Equations, values: Array) -> None:
        self.equations, self.values = equations, values

    @classmethod
    def of(cls, models: Sequence[Model]) -> "Batch":
        """Return the batch of models that share one `structure`."""
        values = [list(model.active_parameters().values()) for model in models]
        return cls(models[0].equations(), np.array(values).reshape(len(models), -1))

    def __getitem__(self, rows: Any) -> "Batch":
        return Batch(self.equations, self.values[rows])

    def linearise(self, x: Array) -> tuple[Array, Array]:
        """Return the growth rates at points (m, n), and their derivatives by log-densities."""
        m, n = x.shape
        with np.errstate(all="ignore"):
            flat = _functions(*_key(self.equations))[1](x.T, self.values.T)
        columns = np.array(np.broadcast_arrays(x[:, 0], *flat)[1:]).T
        return columns[:, :n], columns[:, n:].reshape(m, n, n)

    def advance(self, log_x: Array, durations: Array, tol: float) -> Stretch:
        """Integrate each case for its own duration."""
        growth = _functions(*_key(self.equations))[0]
        with quietly():
            paths = np.array(
                [
                    _path(growth, start, values.tolist(), duration, tol)
                    for start, values, duration in zip(log_x, self.values, durations, strict=True)
                ]
            )
            rising = np.diff(paths, axis=1) > 0
        turns = (rising[:, 1:] != rising[:, :-1]).sum(axis=1)
        return Stretch(paths[:, -1], np.fmin.reduce(paths, 1), np.fmax.reduce(paths, 1), turns)


def _key(equations: Equations) -> tuple[Any, ...]:
    return equations.x, tuple(equations.parameters.values()), equations.growth


@lru_cache(maxsize=64)
def _functions(x: Any, parameters: Any, growth: Any) -> tuple[Callable[..., Any], ...]:
    slopes = [sympy.diff(g, density) * density for g in growth for density in x]
    return (
        sympy.lambdify([x, parameters], list(growth), "math", cse=True, dummify=True),
        sympy.lambdify([x, parameters], [*growth, *slopes], "numpy", cse=True, dummify=True),
    )


def _path(growth: Any, start: Array, values: list[float], duration: float, tol: float) -> Array:
    present = np.isfinite(start)
    mask = present.astype(float).tolist()

    def rates(log_x: Array, _: float) -> list[float]:
        x = [k * math.exp(min(max(u, -300), 70)) for u, k in zip(log_x.tolist(), mask, strict=True)]
        try:
            g = growth(x, values)
        except (ArithmeticError, ValueError):
            return [math.nan] * len(x)
        # Slowing the clock where growth is extreme turns a blow-up into an ordinary rise.
        slow = 1 + 1e-8 * max(0, *g)
        return [k * rate / slow for rate, k in zip(g, mask, strict=True)]

    times = duration * _SAMPLES
    path, report = odeint(
        rates,
        np.where(present, start, 0),
        times,
        rtol=tol / 10,
        atol=tol,
        full_output=True,
        mxstep=5000,
    )
    if "successful" not in report["message"]:
        path[1 + np.argmax(report["tcur"] < times[1:]) :] = np.nan
    return np.where(present, path, -np.inf)
