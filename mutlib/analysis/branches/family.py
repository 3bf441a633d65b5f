"""A model as one or two of its parameters run through their intervals."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from mutlib import validation
from mutlib.analysis.batch import Batch
from mutlib.analysis.invasion import groups
from mutlib.errors import InputError, UndefinedError
from mutlib.limits import ABSENT
from mutlib.model import Model
from mutlib.names import known
from mutlib.validation import Array

#: A scaled parameter runs from 0 to this, which sets how finely its range is sampled.
SPAN = 8.0


class Axis(NamedTuple):
    """A parameter, or several kept equal, and its interval. A positive one is logarithmic."""

    names: tuple[str, ...]
    low: float
    high: float

    @classmethod
    def of(cls, model: Model, parameter: Any, interval: Any) -> "Axis":
        """Return an axis from a user's arguments."""
        given = parameter if isinstance(parameter, list | tuple) and parameter else [parameter]
        names = dict.fromkeys(known("parameter", name, model.parameters) for name in given)
        low, high = validation.vector("interval", interval, 2, "any").tolist()
        if low >= high:
            raise InputError(f"interval must be (low, high) with low < high; got {interval!r}")
        return cls(tuple(names), low, high)

    def value(self, scaled: float) -> float:
        if self.low > 0:
            return float(self.low * np.exp(scaled / SPAN * np.log(self.high / self.low)))
        return float(self.low + (self.high - self.low) * scaled / SPAN)

    def scaled(self, value: float) -> float:
        if self.low > 0:
            return float(SPAN * np.log(value / self.low) / np.log(self.high / self.low))
        return SPAN * (value - self.low) / (self.high - self.low)

    def stretch(self, value: float) -> float:
        """Return the derivative of the value by the scaled parameter."""
        whole = value * np.log(self.high / self.low) if self.low > 0 else self.high - self.low
        return whole / SPAN


class Family:
    """A model along its `axes`. Each method takes a scaled position on each of them."""

    def __init__(self, model: Model, axes: Sequence[Axis]) -> None:
        self.n, self.axes = model.n, axes
        for names, low, high in axes:
            with suppress(UndefinedError):  # the value only decides the sign of its symbol
                model = model.replace(**dict.fromkeys(names, low if low < 0 else high))
        batch = Batch.of([model])
        self.model, self.equations = model, batch.equations
        self.names = tuple(name for axis in axes for name in axis.names)
        self._logs, self._values = batch.is_singular, batch.values[0]
        self._function = self.equations.linearisation(self._logs, self.names)
        self._varied = [np.isin(list(self.equations.parameters), axis.names) for axis in axes]
        self._owners = np.array([[name in axis.names for axis in axes] for name in self.names])

    def values(self, scaled: Array) -> list[float]:
        """Return the value on each axis."""
        return [axis.value(position) for axis, position in zip(self.axes, scaled, strict=True)]

    def _all_values(self, values: list[float]) -> Array:
        every = self._values.copy()
        for varied, value in zip(self._varied, values, strict=True):
            every[varied] = value
        return every

    def linearise(self, log_x: Array, scaled: Array) -> tuple[Array, Array]:
        """Return the rates at points (m, n), and their slopes by log-densities and then by axes."""
        values, n = self.values(scaled), self.n
        x = np.maximum(log_x, ABSENT) if self._logs else np.exp(log_x)
        flat = np.empty((n * (1 + n + len(self.names)), len(x)))
        for k, entry in enumerate(
            self._function(x[0] if len(x) == 1 else x.T, self._all_values(values))
        ):
            flat[k] = entry
        rows = flat.T.reshape(len(x), -1, n)
        stretches = [axis.stretch(value) for axis, value in zip(self.axes, values, strict=True)]
        pushes = rows[:, n + 1 :].swapaxes(1, 2) @ (self._owners * stretches)
        return rows[:, 0], np.concatenate([rows[:, 1 : n + 1], pushes], axis=2)

    def joint_invaders(self, x: Array, scaled: Array) -> list[tuple[Array, Array]]:
        """Return each group of absent species that feed one another, with its Jacobian matrices.

        At points (m, n) on one face. There are none unless an absent species is of the fed kind.
        """
        absent = np.flatnonzero(~x.any(axis=0))
        if not self.equations.fed[absent].any():
            return []
        own, _, feeding = self.equations.terms(x.T, self._all_values(self.values(scaled)))
        whole = np.moveaxis(feeding, 2, 0).copy()
        whole[:, range(self.n), range(self.n)] += own.T
        members = (absent[group] for group in groups(self.equations, absent))
        return [(group, whole[:, group][:, :, group]) for group in members]

    def invaded(self, x: Array, scaled: Array, invader: int, trace: float) -> Array:
        """Return x with a trace of an invader, and of each absent species that it then feeds."""
        others = (x == 0) & self.equations.fed & (np.arange(self.n) != invader)
        x = np.where(np.arange(self.n) == invader, trace, x)
        for _ in range(20 * others.sum()):
            own, inflow, _ = self.equations.terms(x, self._all_values(self.values(scaled)))
            x = np.where(others & (inflow * own < 0), -inflow / own, x)
        return x
