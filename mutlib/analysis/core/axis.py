"""A parameter that is varied, and the scale on which continuation moves along it."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.names import known

#: A scaled parameter runs from 0 to this, which sets how finely its range is sampled.
SPAN = 8.0
#: A bifurcation this little past an end, which is the error of its position, is in the interval.
AT_END = 1e-9


class Axis(NamedTuple):
    """A parameter, or several kept equal, and its interval. A positive one is logarithmic."""

    names: tuple[str, ...]
    low: float
    high: float

    @classmethod
    def of(cls, model: Model, parameter: str | Sequence[str], interval: ArrayLike) -> Self:
        """Return an axis from a user's arguments."""
        given = parameter if isinstance(parameter, list | tuple) and parameter else [parameter]
        parameters = model.parameters  # a large community has thousands, so list them once
        names = dict.fromkeys(known("parameter", name, parameters) for name in given)
        low, high = validation.vector("interval", interval, 2, "any").tolist()
        if low >= high:
            raise InputError(f"interval must be (low, high) with low < high; got {interval!r}")
        return cls(tuple(names), low, high)

    def value(self, scaled: float) -> float:
        """Return the parameter's value at a scaled position."""
        if self.low > 0:
            return float(self.low * np.exp(scaled / SPAN * np.log(self.high / self.low)))
        return float(self.low + (self.high - self.low) * scaled / SPAN)

    def scaled(self, value: float) -> float:
        """Return the position of a value, from 0 at `low` to `SPAN` at `high`."""
        if self.low > 0:
            return float(SPAN * np.log(value / self.low) / np.log(self.high / self.low))
        return SPAN * (value - self.low) / (self.high - self.low)

    def slope(self, value: float) -> float:
        """Return the derivative of the value by the scaled parameter."""
        whole = value * np.log(self.high / self.low) if self.low > 0 else self.high - self.low
        return whole / SPAN
