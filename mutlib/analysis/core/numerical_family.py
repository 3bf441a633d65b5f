"""A model along one parameter, from calls of its `growth` alone, and so of any size."""

import dataclasses
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from mutlib.analysis.core.axis import SPAN, Axis
from mutlib.analysis.core.faces import strong_components
from mutlib.analysis.core.family import Family, leading_eigenvalue
from mutlib.errors import InputError, UndefinedError
from mutlib.model import Model, complex_step
from mutlib.validation import Array, Mask

#: Stands for the density of an absent species, as a rate may divide by it.
_TRACE = 1e-50
#: At a `_TRACE`, only a species with an inflow has a per-capita rate above this.
_FED_RATE = 1e25
#: The step of the finite difference by the scaled parameter. A model takes no complex values.
_PARAMETER_STEP = 1e-6
#: Beside a value without rates, as K = 0 in x/K, the step is this share of the distance to it.
_POLE_SHARE = 1e-4
#: Columns in one call of `growth`. With a term for each pair of species, each needs n² numbers.
_COLUMNS = 32
#: The step in log-densities, and the relative tolerance, with which derivatives are checked.
_CHECK_STEP, _CHECK_TOLERANCE = 1e-6, 1e-4
#: Trial states differ by this share from one another, so that an entry in the wrong place shows.
_JITTER = 0.01
#: Many states at once must give the rates of one at a time, to within this share.
_SAME_RATES = 1e-9


class NumericalFamily(Family):
    """Differentiates by the densities with a complex step, and by the parameter numerically.

    `near` is a state at which the model is tried, at the `scaled` value of the parameter.
    `tick` is called at each evaluation, to keep a clock moving.
    """

    def __init__(
        self, model: Model, axis: Axis, near: Array, scaled: float, tick: Callable[[], object]
    ) -> None:
        super().__init__(model, [axis])
        self._tick = tick
        self._entries = _varied_entries(model, axis)
        jitter = np.random.default_rng(0).uniform(1 - _JITTER, 1 + _JITTER, self.n)
        x = np.maximum(near, _TRACE) * jitter
        ends = {0.0: axis.low, SPAN: axis.high}
        self._poles = [at for at, value in ends.items() if _is_undefined(model, axis, value, x)]
        self._takes_columns = _takes_columns(model, x)
        _check_derivatives(model, x)
        self._check_absent(near, scaled)
        self._check_ratios(near)

    def at(self, scaled: float) -> Model:
        """Return the model at a scaled value of the parameter."""
        value = self.axes[0].value(scaled)
        if not self._entries:
            return self.model.replace(**dict.fromkeys(self.names, value))
        fields = self._entries.items()
        return self.model.replace(
            **{name: np.where(mask, value, getattr(self.model, name)) for name, mask in fields}
        )

    def linearise(self, log_x: Array, scaled: Array) -> tuple[Array, Array]:
        """Return the rates at one point (1, n), and their derivatives; NaN if there are none.

        An absent species has the rate at which it would invade, with those that it feeds.
        """
        self._tick()
        absent = log_x[0] == -np.inf
        x = np.where(absent, _TRACE, np.exp(log_x[0]))
        # Towards the middle, as the model may allow no values past the ends of the interval.
        to_pole = min((abs(scaled[0] - pole) for pole in self._poles), default=np.inf)
        step = np.copysign(min(_PARAMETER_STEP, _POLE_SHARE * to_pole), SPAN / 2 - scaled[0])
        try:
            here, beside = self.at(scaled[0]), self.at(scaled[0] + step)
        except InputError:
            return np.full((1, self.n), np.nan), np.full((1, self.n, self.n + 1), np.nan)
        rates, jacobian = _rates(here, x), self._jacobian(here, x)
        by_parameter = (_rates(beside, x) - rates) / step
        if absent.any():
            # With equal traces, this is the absent species' block of the Jacobian matrix.
            rates[absent] = _invasion_rates(np.diag(rates[absent]) + jacobian[absent][:, absent])
        return rates[None], np.column_stack([jacobian, by_parameter])[None]

    def _jacobian(self, model: Model, x: Array) -> Array:
        def rates(z: Array) -> Array:
            return _rates(model, z)

        directions = np.diag(x)
        if not self._takes_columns:
            return np.transpose([complex_step.slope(rates, x, row) for row in directions])
        parts = np.split(directions, range(_COLUMNS, self.n, _COLUMNS), axis=1)
        return np.hstack([complex_step.slope(rates, x[:, None], part) for part in parts])

    def _check_absent(self, start: Array, scaled: float) -> None:
        """Refuse a start that lacks a species with an inflow, which the parameter may turn on."""
        for position in scaled, SPAN / 3:
            with suppress(UndefinedError):
                rates = _rates(self.at(position), np.maximum(start, _TRACE))
                for i in np.flatnonzero((start == 0) & (np.abs(rates) > _FED_RATE)):
                    raise InputError(
                        f"{self.model.species[i]} is fed or drained even while it is absent, so "
                        "its density in start must be positive"
                    )

    def _check_ratios(self, start: Array) -> None:
        """Refuse a start at which invasion depends on the proportions of the absent species."""
        absent = start == 0
        if absent.sum() < 2:
            return

        def feeding(proportions: Array) -> Array:
            x = np.where(absent, _TRACE * proportions, start)
            block = (self._jacobian(self.model, x) * x[:, None] / x)[absent][:, absent]
            np.fill_diagonal(block, 0)
            return block

        equal, unequal = feeding(np.ones(self.n)), feeding(np.geomspace(1, 10, self.n))
        if not np.allclose(equal, unequal, rtol=_CHECK_TOLERANCE, atol=np.sqrt(_TRACE)):
            raise InputError(
                "the rates have no value at start, as they depend on a ratio of absent species; "
                "start at an equilibrium with one of them present"
            )


def _is_undefined(model: Model, axis: Axis, value: float, x: Array) -> bool:
    """Return whether there are no rates at a value. One that the model forbids is an error."""
    try:
        rates = _rates(model.replace(**dict.fromkeys(axis.names, value)), x)
    except (UndefinedError, ZeroDivisionError):
        return True
    return not np.isfinite(rates).all()


def _rates(model: Model, x: Array) -> Array:
    """Like `Model.rates`, which would trace a model that divides by a density."""
    rates = np.empty_like(x)
    for i, rate in zip(range(len(x)), model.growth(x), strict=True):
        rates[i] = rate
    return rates


def _takes_columns(model: Model, x: Array) -> bool:
    """Return whether `growth` takes many states at once, which `r + A @ x` does not."""
    for width in {min(model.n, _COLUMNS), model.n % _COLUMNS or 1}:
        states = np.outer(x, np.linspace(1, 1 + _JITTER, width))
        singly = np.transpose([_rates(model, state) for state in states.T])
        try:
            error = np.abs(_rates(model, states) - singly)
        except (ValueError, TypeError, IndexError):
            return False
        if not (error <= _SAME_RATES * np.abs(singly).max(axis=1, keepdims=True)).all():
            return False
    return True


def _check_derivatives(model: Model, x: Array) -> None:
    """Refuse a `growth` that drops the imaginary part, and so would give wrong derivatives."""
    direction = x * np.random.default_rng(1).uniform(1 / 2, 3 / 2, len(x))
    after, before = (_rates(model, x + sign * _CHECK_STEP * direction) for sign in (1, -1))
    difference = (after - before) / (2 * _CHECK_STEP)
    try:
        slope = complex_step.slope(lambda z: _rates(model, z), x, direction)
    except TypeError:
        slope = np.full(len(x), np.inf)
    wrong = np.abs(slope - difference) > _CHECK_TOLERANCE * (np.abs(difference) + np.abs(after))
    # The rate of an absent species may be all rounding error, as (1 - exp(-x))/x is.
    for i in np.flatnonzero(wrong & (x > 2 * _TRACE)):
        raise InputError(
            f"the rate of {model.species[i]} cannot be differentiated. Write growth with "
            "arithmetic and NumPy's smooth functions; kinks such as abs and max are not supported"
        )


def _varied_entries(model: Model, axis: Axis) -> dict[str, Mask]:
    """Return which entries of which arrays the axis varies, or nothing unless all are entries.

    To replace an entry by name lists all n² names of a matrix; to replace its array does not.
    """
    values = {field.name: getattr(model, field.name) for field in dataclasses.fields(model)}
    arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    if not arrays:
        return {}
    one, other = (model.replace(**dict.fromkeys(axis.names, axis.value(at))) for at in (1, 2))
    masks = {name: getattr(one, name) != getattr(other, name) for name in arrays}
    if values.keys() & axis.names or sum(mask.sum() for mask in masks.values()) != len(axis.names):
        return {}
    return {name: mask for name, mask in masks.items() if mask.any()}


def _invasion_rates(jacobian: Array) -> Array:
    """Return for each absent species the leading eigenvalue of the group that feed one another."""
    if not np.isfinite(jacobian).all():
        return np.full(len(jacobian), np.nan)
    rates = jacobian.diagonal().copy()
    # What one trace does to another is as small as a trace, unless it feeds it.
    for group in strong_components(np.abs(jacobian) > np.sqrt(_TRACE)):
        if len(group) > 1:
            rates[group] = leading_eigenvalue(jacobian[np.ix_(group, group)])
    return rates
