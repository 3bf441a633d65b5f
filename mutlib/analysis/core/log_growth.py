"""One model's growth rates, and their slopes, as functions of the log-densities."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from mutlib.errors import InputError
from mutlib.model import Model, complex_step
from mutlib.validation import Array

if TYPE_CHECKING:
    from mutlib.analysis.core.vector_field import TracedField

#: Below this logarithm, a density's powers may underflow.
DEEP = -55.0


class NumericalField:
    """Evaluates `growth` itself, so it serves models of any size. An absent species is -inf.

    It can stand in for a `TracedField` whose cases all have the same values.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.growth = model, model.rate_function()

    @cached_property
    def _directions(self) -> Array:
        return np.eye(self.model.n)[:, None]

    def __getitem__(self, rows: Any) -> Self:
        return self

    @cached_property
    def _traced(self) -> "TracedField | None":
        from mutlib.analysis.core.vector_field import TracedField

        try:
            return TracedField.of([self.model])
        except (InputError, TypeError, AttributeError):  # too large, or not plain arithmetic
            return None

    @cached_property
    def singular(self) -> "TracedField | None":
        """The traced model, if it feels densities that underflow. Ask only at need: it is slow."""
        return self._traced if self._traced and self._traced.is_singular else None

    def term_sizes(self, log_x: Array) -> Array:
        """Return what the rates would be if no terms cancelled; NaN if there are no formulas."""
        if self._traced is None:
            return np.full(log_x.shape, np.nan)
        return self._traced[[0] * len(log_x)].term_sizes(log_x)

    def linearise_logs(self, log_x: Array) -> tuple[Array, Array]:
        """Return the rates at points (m, n), and their derivatives by log-densities (m, n, n)."""
        x = np.exp(log_x.T)[:, :, None]
        rates, slopes = complex_step.value_and_slope(self._rates, x, x * self._directions)
        deep = log_x.min(where=log_x > -np.inf, initial=0) < DEEP
        if (deep or not math.isfinite(slopes.sum())) and self.singular:
            return self.singular[[0] * len(log_x)].linearise_logs(log_x)
        return rates[:, :, 0].T, slopes.swapaxes(0, 1)

    def _rates(self, x: Any) -> Any:
        """Like `Model.rates`, without the checks that would rule an integration's time."""
        columns = x.reshape(len(x), -1)
        rates = np.empty_like(columns)
        for i, rate in enumerate(self.growth(columns)):
            rates[i] = rate
        return rates.reshape(x.shape)
