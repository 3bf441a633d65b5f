"""Many models that differ in their values alone, evaluated and advanced together."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mutlib import validation
from mutlib.analysis.core.start import launch
from mutlib.errors import InputError, UndefinedError
from mutlib.limits import ABSENT
from mutlib.model import Model, require_model
from mutlib.model.equations import Equations
from mutlib.model.rounding import value_and_size
from mutlib.model.tracing import check_sharers
from mutlib.names import known, respelled
from mutlib.validation import Array, Mask

if TYPE_CHECKING:
    from mutlib.engine.rosenbrock import Stretch


class TracedField:
    """A traced model, and a row of parameter values for each case."""

    def __init__(self, equations: Equations, values: Array) -> None:
        self.equations, self.values = equations, values

    @classmethod
    def of(cls, models: Sequence[Model]) -> "TracedField":
        """Return the batch of models that share one `structure`."""
        values = [list(model.active_parameters().values()) for model in models]
        equations = models[0].equations()
        check_sharers(models[0], models[1:])
        return cls(equations, np.array(values).reshape(len(models), -1))

    def __getitem__(self, rows: Any) -> "TracedField":
        return TracedField(self.equations, self.values[rows])

    @cached_property
    def is_singular(self) -> bool:
        """Whether the rates must be computed from logarithms; see `log_form`."""
        return self.equations.is_singular(tuple((self.values == 0).any(axis=0).tolist()))

    @property
    def exhaustible(self) -> Mask:
        """Which species may run out. A negative value may turn any inflow into a drain."""
        fed = self.equations.fed
        return self.equations.exhaustible | (fed & (fed.any() and (self.values < 0).any()))

    def linearise(self, x: Array) -> tuple[Array, Array]:
        """Return the growth rates at points (m, n), and their derivatives by log-densities."""
        with np.errstate(divide="ignore"):
            return self.linearise_logs(np.log(x))

    def linearise_logs(self, log_x: Array) -> tuple[Array, Array]:
        """Like `linearise`, at log-densities."""
        m, n = log_x.shape
        columns, function = np.empty((n + n * n, m)), self.equations.linearisation(self.is_singular)
        with np.errstate(all="ignore"):
            points = np.maximum(log_x, ABSENT) if self.is_singular else np.exp(log_x)
            for i, value in enumerate(function(points.T, self.values.T)):
                columns[i] = value
        return columns[:n].T, columns[n:].T.reshape(m, n, n)

    def term_sizes(self, log_x: Array) -> Array:
        """Return what the rates would be if no terms cancelled; NaN where they have no value."""
        symbols = (*self.equations.x, *self.equations.parameters.values())
        numbers = dict(zip(symbols, (*np.exp(log_x.T), *self.values.T), strict=True))
        sizes = [value_and_size(rate, numbers)[1] for rate in self.equations.growth]
        return np.transpose(np.broadcast_arrays(log_x[:, 0], *sizes)[1:])

    def launch(self, starts: Array, limit: float = 1) -> tuple[Array, Array]:
        """Return starts at which all that is fed has appeared, and the time that this took."""
        return launch(self.equations, self.values, starts, limit)

    def advance(self, log_x: Array, durations: Array, tol: float, max_steps: int) -> "Stretch":
        """Integrate each case for its own duration."""
        from mutlib.engine import generated, rosenbrock  # numba takes long to import

        rates, slopes = (
            generated.source(self.equations, slopes=s, logs=self.is_singular) for s in (False, True)
        )
        functions = generated.address(rates), generated.address(slopes)
        return rosenbrock.integrate(
            functions, self.values, log_x, durations, tol, max_steps, self.exhaustible
        )

    def advance_quickly(self, x: Array, duration: Any, tol: float) -> tuple[Array, Array]:
        """Integrate plain densities while that is easy; return them, and the time that is left."""
        from mutlib.engine import dormand_prince, generated

        rates = generated.address(generated.source(self.equations, slopes=False))
        return dormand_prince.integrate(rates, self.values, x, duration, tol, self.exhaustible)


class Ensemble:
    """Checked starts, each with its own values if given, from which chunks are cut.

    Nothing of the size of the whole input is copied.
    """

    def __init__(
        self, model: Model, starts: Any, parameters: Mapping[str, Any] | None = None
    ) -> None:
        require_model(model)
        self.starts = _numbers("starts", starts, "non-negative")
        if self.starts.shape == (0,):
            self.starts = self.starts.reshape(0, model.n)
        if self.starts.ndim != 2 or self.starts.shape[1] != model.n:
            raise InputError(
                f"starts must have a row of {model.n} densities for each start; "
                f"got shape {self.starts.shape}"
            )
        if not isinstance(parameters, Mapping | None):
            raise InputError("parameters must be like {'name': one value per start}")
        self._own = {
            known("parameter", name, model.parameters): _numbers(name, values, "any")
            for name, values in respelled(parameters or {}, model.parameters).items()
        }
        for name, values in self._own.items():
            if values.shape != self.starts.shape[:1]:
                raise InputError(
                    f"parameters[{name!r}] must have one value for each of the "
                    f"{len(self.starts)} starts; got shape {values.shape}"
                )
        if len(self.starts) and self._own:
            # The model checks both extremes, and is traced with any sign or link that occurs.
            least = {name: values.min() for name, values in self._own.items()}
            most = {name: values.max() for name, values in self._own.items()}
            with suppress(UndefinedError):  # such a start's row is NaN
                model.replace(**least)
            for changes in most, {name: value for name, value in least.items() if value < 0}:
                with suppress(UndefinedError):
                    model = model.replace(**changes)
        self._equations, self._shared = model.equations(), model.active_parameters()
        rows = zip(*self._own.values(), strict=True)
        check_sharers(model, (model.replace(**dict(zip(self._own, r, strict=True))) for r in rows))

    def __getitem__(self, rows: slice) -> tuple[TracedField, Array]:
        starts = self.starts[rows].astype(float)
        values = np.empty((len(starts), len(self._shared)))
        values[:] = list(self._shared.values())
        for j, name in enumerate(self._shared):
            if name in self._own:
                values[:, j] = self._own[name][rows]
        return TracedField(self._equations, values), starts


def _numbers(name: str, value: Any, sign: validation.Sign) -> Any:
    """Like `validation.floats`, but a sound array is passed on as it is."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "iuf" and value.size:
        low, high = value.min(), value.max()
        if np.isfinite([low, high]).all() and (sign == "any" or low >= 0):
            return np.asarray(value)
    return validation.floats(name, value, sign)
