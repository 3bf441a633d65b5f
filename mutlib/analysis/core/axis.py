"""The parameters that are varied, and what continuation needs of a model along them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.names import known
from mutlib.validation import Array, Mask

#: A scaled parameter runs from 0 to this, which sets how finely its range is sampled.
SPAN = 8.0
#: How far a density is lowered, in logarithms, for its inflow to outweigh all its other terms.
_FAR_DOWN = 100
#: An inflow is on its way to 0 once it has fallen by this factor, in logarithms.
_INFLOW_FADED = np.log(1e4)

#: The log-densities of all species, and the scaled parameters.
Position = tuple[Array, Array]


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


class Family:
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

    def log_inflows(self, log_x: Array, scaled: Array, rare: Mask) -> Array:
        """Return the logarithm of what feeds each of the `rare` species when they are all but gone.

        It is -inf for one with no inflow. An inflow b shows as a per-capita rate b/x.
        """
        deep = log_x - _FAR_DOWN * rare
        (rates,), (slopes,) = self.linearise(deep[None], scaled)
        along_decline = slopes[:, : self.n][:, rare].sum(axis=1)
        is_fed = rare & (rates > 0) & np.isclose(along_decline, -rates, rtol=0.1, atol=0)
        return np.where(is_fed, np.log(np.abs(rates)) + deep, -np.inf)

    def still_fed(self, first: Position, last: Position, falling: Mask) -> Mask:
        """Return which `falling` species have kept their inflow, and so are not dying out."""
        before, now = (self.log_inflows(*position, falling) for position in (first, last))
        return np.asarray(now > before - _INFLOW_FADED)

    def joint_invaders(self, x: Array, scaled: Array) -> list[tuple[Array, Array]]:
        """Return each group of absent species whose joint invasion rate `linearise` leaves out."""
        return []
