"""A user's many starts, each perhaps with parameter values of its own."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.vector_field import TracedField
from mutlib.errors import InputError, UndefinedError
from mutlib.model import Model, require_model
from mutlib.model.tracing import check_sharers
from mutlib.names import known, respelled
from mutlib.validation import Array


class Ensemble:
    """Checked starts and values. A slice of it is a field and the starts of its cases.

    Nothing of the size of the whole input is copied.
    """

    def __init__(
        self, model: Model, starts: object, parameters: Mapping[str, ArrayLike] | None = None
    ) -> None:
        require_model(model)
        self.starts = _checked_starts(model, starts)
        self._own = _checked_values(model, parameters, len(self.starts))
        if len(self.starts) and self._own:
            model = _with_all_signs(model, self._own)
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


def _checked_starts(model: Model, starts: object) -> Array:
    checked = _numbers("starts", starts, "non-negative")
    if checked.shape == (0,):
        return checked.reshape(0, model.n)
    if checked.ndim != 2 or checked.shape[1] != model.n:
        raise InputError(
            f"starts must have a row of {model.n} densities for each start; "
            f"got shape {checked.shape}"
        )
    return checked


def _checked_values(
    model: Model, parameters: Mapping[str, ArrayLike] | None, count: int
) -> dict[str, Array]:
    if not isinstance(parameters, Mapping | None):
        raise InputError("parameters must be like {'name': one value per start}")
    checked = {
        known("parameter", name, model.parameters): _numbers(name, values, "any")
        for name, values in respelled(parameters or {}, model.parameters).items()
    }
    for name, values in checked.items():
        if values.shape != (count,):
            raise InputError(
                f"parameters[{name!r}] must have one value for each of the "
                f"{count} starts; got shape {values.shape}"
            )
    return checked


def _with_all_signs(model: Model, own: Mapping[str, Array]) -> Model:
    """Let the model check both extremes, and return one with every sign and link that occurs.

    Its formulas then hold for all the values. Values without rates pass, and give rows of NaN.
    """
    least = {name: values.min() for name, values in own.items()}
    most = {name: values.max() for name, values in own.items()}
    with suppress(UndefinedError):
        model.replace(**least)
    for changes in most, {name: value for name, value in least.items() if value < 0}:
        with suppress(UndefinedError):
            model = model.replace(**changes)
    return model


def _numbers(name: str, value: object, sign: validation.Sign) -> Array:
    """Like `validation.floats`, but a sound array is passed on as it is."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "iuf" and value.size:
        low, high = value.min(), value.max()
        if np.isfinite([low, high]).all() and (sign == "any" or low >= 0):
            return np.asarray(value)
    return validation.floats(name, value, sign)
