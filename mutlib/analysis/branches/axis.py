"""The parameters that are varied, and what continuation needs of a model along them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from mutlib import validation
from mutlib.errors import InputError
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
        parameters = model.parameters  # a large community has thousands, so list them once
        names = dict.fromkeys(known("parameter", name, parameters) for name in given)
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


class AlongAxes:
    """A model along its `axes`. Each method takes a scaled position on each of them."""

    def __init__(self, model: Model, axes: Sequence[Axis]) -> None:
        self.model, self.n, self.axes = model, model.n, axes
        self.names = tuple(name for axis in axes for name in axis.names)

    def values(self, scaled: Array) -> list[float]:
        """Return the value on each axis."""
        return [axis.value(position) for axis, position in zip(self.axes, scaled, strict=True)]

    def linearise(self, log_x: Array, scaled: Array) -> tuple[Array, Array]:
        """Return the rates at points (m, n), and their slopes by log-densities and then by axes."""
        raise NotImplementedError

    def joint_invaders(self, x: Array, scaled: Array) -> list[tuple[Array, Array]]:
        """Return each group of absent species whose joint invasion rate `linearise` leaves out."""
        return []
