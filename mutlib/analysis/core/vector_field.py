"""A model's per-capita rates and their derivatives, as functions of the log-densities.

There are two ways to get them. A `TracedField` evaluates the model's formulas, for many cases
with different parameter values at once. A `NumericalField` calls `growth` itself, and so serves
models of any size.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from mutlib.errors import InputError
from mutlib.limits import ABSENT
from mutlib.model import Model, complex_step
from mutlib.validation import Array, Mask

if TYPE_CHECKING:
    from mutlib.model.equations import Equations

Indices = NDArray[np.intp]
#: A choice among the cases of a field, as among the rows of an array.
Rows = Mask | Indices | slice | list[int]

#: Below this logarithm, a density's powers may underflow.
DEEP = -55.0


class ByOrbit:
    """The base of a dataclass whose fields, a `VectorField` too, all have a row for each orbit."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __getitem__(self, rows: Rows) -> Self:
        return type(self)(*(getattr(self, name)[rows] for name in self.__dataclass_fields__))


class VectorField(ABC):
    """The field u' = g(exp u) for m cases, which may differ in their parameter values."""

    @abstractmethod
    def __getitem__(self, rows: Rows) -> Self:
        """Return the field of some of the cases."""

    @abstractmethod
    def linearise(self, log_x: Array) -> tuple[Array, Array]:
        """Return the rates (m, n) and the jacobian (m, n, n) at one point for each case."""

    @abstractmethod
    def term_sizes(self, log_x: Array) -> Array:
        """Return what the rates would be if no terms cancelled; NaN where that is not known."""


class TracedField(VectorField):
    """A model's formulas, and a row of parameter `values` for each case."""

    def __init__(self, equations: "Equations", values: Array) -> None:
        self.equations, self.values = equations, values

    @classmethod
    def of(cls, models: Sequence[Model]) -> Self:
        """Return the field of models that share one `structure`, with a case for each."""
        from mutlib.model.tracing import check_sharers  # SymPy takes long to import

        values = [list(model.active_parameters().values()) for model in models]
        equations = models[0].equations()
        check_sharers(models[0], models[1:])
        return cls(equations, np.array(values).reshape(len(models), -1))

    def __getitem__(self, rows: Rows) -> Self:
        return type(self)(self.equations, self.values[rows])

    @cached_property
    def needs_logs(self) -> bool:
        """Whether a rate feels densities that underflow, as a ratio does; see `model.log_form`."""
        return self.equations.is_singular(tuple((self.values == 0).any(axis=0).tolist()))

    @property
    def may_run_out(self) -> Mask:
        """Which species may reach 0 in a finite time.

        A negative parameter may turn any inflow into a drain.
        """
        fed = self.equations.fed
        return self.equations.exhaustible | (fed & (fed.any() and (self.values < 0).any()))

    def linearise(self, log_x: Array) -> tuple[Array, Array]:
        n = log_x.shape[1]
        with np.errstate(all="ignore"):
            function = self.equations.linearisation(self.needs_logs)
            rows = _in_rows(function(self._inputs(log_x).T, self.values.T), log_x)
        return rows[:, 0], rows[:, 1 : n + 1]

    def linearise_along(
        self, log_x: Array, values: Array, names: tuple[str, ...]
    ) -> tuple[Array, Array, Array]:
        """Like `linearise`, with the same parameter `values` at all points.

        The third result holds the derivatives by the parameters named, shape (m, n, len(names)).
        """
        n, inputs = log_x.shape[1], self._inputs(log_x)
        function = self.equations.linearisation(self.needs_logs, names)
        # For one point, plain numbers are several times quicker than arrays.
        rows = _in_rows(function(inputs[0] if len(inputs) == 1 else inputs.T, values), log_x)
        return rows[:, 0], rows[:, 1 : n + 1], rows[:, n + 1 :].swapaxes(1, 2)

    def term_sizes(self, log_x: Array) -> Array:
        from mutlib.model.rounding import value_and_size

        symbols = (*self.equations.x, *self.equations.parameters.values())
        numbers = dict(zip(symbols, (*np.exp(log_x.T), *self.values.T), strict=True))
        sizes = [value_and_size(rate, numbers)[1] for rate in self.equations.growth]
        return _in_rows(sizes, log_x)[:, 0]

    def _inputs(self, log_x: Array) -> Array:
        return np.maximum(log_x, ABSENT) if self.needs_logs else np.exp(log_x)


def _in_rows(entries: Sequence[Array | float], points: Array) -> Array:
    """Return the values of some formulas at points (m, n), n to a row. Some may be constants."""
    m, n = points.shape
    columns = np.empty((len(entries), m))
    for k, entry in enumerate(entries):
        columns[k] = entry
    return columns.T.reshape(m, len(entries) // n, n)


class NumericalField(VectorField):
    """One model's `growth`, differentiated by a complex step. All cases have the same values.

    It turns to the model's formulas only where densities underflow, as tracing them is slow.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.growth: Callable[[Any], Any] = model.rate_function()

    def __getitem__(self, rows: Rows) -> Self:
        return self

    def linearise(self, log_x: Array) -> tuple[Array, Array]:
        x = np.exp(log_x.T)[:, :, None]
        rates, jacobian = complex_step.value_and_slope(self._rates, x, x * self._directions)
        is_deep = log_x.min(where=log_x > -np.inf, initial=0) < DEEP
        if (is_deep or not math.isfinite(jacobian.sum())) and self.in_logs:
            return self.in_logs[[0] * len(log_x)].linearise(log_x)
        return rates[:, :, 0].T, jacobian.swapaxes(0, 1)

    def term_sizes(self, log_x: Array) -> Array:
        if self._traced is None:
            return np.full(log_x.shape, np.nan)
        return self._traced[[0] * len(log_x)].term_sizes(log_x)

    @cached_property
    def in_logs(self) -> TracedField | None:
        """The model's formulas in logarithms, if it feels densities that underflow."""
        return self._traced if self._traced and self._traced.needs_logs else None

    @cached_property
    def _traced(self) -> TracedField | None:
        try:
            return TracedField.of([self.model])
        except (InputError, TypeError, AttributeError):  # too large, or not plain arithmetic
            return None

    @cached_property
    def _directions(self) -> Array:
        return np.eye(self.model.n)[:, None]

    def _rates(self, x: Array) -> Array:
        """Like `Model.rates`, without the checks that would take most of an integration's time."""
        columns = x.reshape(len(x), -1)
        rates = np.empty_like(columns)
        for i, rate in enumerate(self.growth(columns)):
            rates[i] = rate
        return rates.reshape(x.shape)
