"""A model as one or two of its parameters run through their intervals."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from mutlib.analysis.core.axis import Axis, Family
from mutlib.analysis.core.faces import groups
from mutlib.analysis.core.vector_field import TracedField
from mutlib.errors import UndefinedError
from mutlib.limits import ABSENT
from mutlib.model import Model
from mutlib.validation import Array


class TracedFamily(Family):
    """A traced model along its `axes`, with derivatives from its formulas."""

    def __init__(self, model: Model, axes: Sequence[Axis]) -> None:
        for names, low, high in axes:
            with suppress(UndefinedError):  # the value only decides the sign of its symbol
                model = model.replace(**dict.fromkeys(names, low if low < 0 else high))
        batch = TracedField.of([model])
        super().__init__(model, axes)
        self.equations = batch.equations
        self._logs, self._values = batch.is_singular, batch.values[0]
        self._function = self.equations.linearisation(self._logs, self.names)
        self._varied = [np.isin(list(self.equations.parameters), axis.names) for axis in axes]
        self._owners = np.array([[name in axis.names for axis in axes] for name in self.names])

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
        parameter_derivatives = rows[:, n + 1 :].swapaxes(1, 2) @ (self._owners * stretches)
        return rows[:, 0], np.concatenate([rows[:, 1 : n + 1], parameter_derivatives], axis=2)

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
