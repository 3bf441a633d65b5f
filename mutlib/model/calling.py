"""Calling a user's `growth` on many states and on complex ones, though it was written for one.

``r + A @ x`` adds r along the wrong axis of many states, and ``abs`` spoils a complex step. Neither
need raise, so each way of calling is tried at a few states before it is relied on.
"""

import warnings
from collections.abc import Hashable
from functools import cached_property
from typing import Any, Literal

import numpy as np

from mutlib.errors import InputError
from mutlib.model import complex_step, kinks, probes

#: The numbers that carry a slope through a `growth`: NumPy's own, or the slower `kinks.Stepped`.
Carrier = Literal["complex", "stepped"]

#: Rates at many states and at each alone differ by less than this share, from rounding.
_SAME_RATES = 1e-9
#: The relative step of a central difference, and the share by which that may miss a slope.
_DIFFERENCE_STEP, _SAME_SLOPES = 1e-5, 1e-4
#: A difference below this share of the rates is rounding error.
_ROUNDING = 1e-12
#: Above this many species the test for kinks is slow, so models of one structure share it.
_FEW_SPECIES = 12

_carriers: dict[Hashable, Carrier | None] = {}


class CarefulGrowth:
    """A model's `growth`, right for real or complex densities of any shape (n, ...)."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self._states = probes.states(model.n)
        self._rates = probes.rates(model, self._states)

    def __call__(self, x: Any) -> Any:
        x = np.asarray(x)
        if x.dtype.kind != "c" or self._carrier == "complex":
            return self._plainly(x)
        if self._carrier == "stepped":
            return self._one_by_one(self._across_kinks, x)
        raise self._no_slopes()

    def _plainly(self, x: Any) -> Any:
        if x.ndim == 1:
            return self._model.growth(x)
        if not self._takes_columns:
            return self._one_by_one(self._model.growth, x)
        return self._together(x.reshape(len(x), -1)).reshape(x.shape)

    def _together(self, columns: Any) -> Any:
        rates = np.empty_like(columns)
        for row, rate in zip(rates, self._model.growth(columns), strict=True):
            row[:] = rate
        return rates

    @staticmethod
    def _one_by_one(growth: Any, x: Any) -> Any:
        rates = [growth(state) for state in x.reshape(len(x), -1).T]
        return np.array(rates, dtype=x.dtype).T.reshape(x.shape)

    @cached_property
    @np.errstate(all="ignore")
    def _takes_columns(self) -> bool:
        """Whether it is right on (n, m). A vector may fit one m by chance, so two are tried."""
        try:
            found = np.hstack([self._together(x.copy()) for x in np.hsplit(self._states, [2])])
        except (TypeError, ValueError, IndexError):
            return False
        return bool(np.allclose(found, self._rates, rtol=_SAME_RATES, atol=0, equal_nan=True))

    @cached_property
    def _carrier(self) -> Carrier | None:
        if self._model.n <= _FEW_SPECIES:
            return self._find_carrier()
        if (key := self._model.structure()) not in _carriers:
            _carriers[key] = self._find_carrier()
        return _carriers[key]

    @np.errstate(all="ignore")
    def _find_carrier(self) -> Carrier | None:
        met: set[str] = set()
        try:
            self._model.growth(kinks.stepped(self._states[:, 0], met))
            fallback: Carrier | None = "stepped"
        except (TypeError, AttributeError, ValueError):
            fallback = None  # it calls something, as from SciPy, that takes only plain numbers
        # A kink may lie far from the states that are tried, so to meet one settles the matter.
        return "complex" if not met and self._keeps_complex_steps() else fallback

    def _keeps_complex_steps(self) -> bool:
        x = self._states
        step = _DIFFERENCE_STEP * x * np.linspace(1, 2, len(x))[:, None]
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error", np.exceptions.ComplexWarning)
                slopes = complex_step.slope(self._plainly, x, step)
        except (TypeError, ValueError, np.exceptions.ComplexWarning):
            return False
        above, below = (probes.rates(self._model, x + k * step) for k in (1, -1))
        allowed = _SAME_SLOPES * np.abs(slopes) + _ROUNDING * np.abs(self._rates)
        return not (np.abs((above - below) / 2 - slopes) > allowed).any()

    def _across_kinks(self, x: Any) -> list[complex]:
        try:
            return [kinks.value_of(rate) for rate in self._model.growth(kinks.stepped(x, set()))]
        except (TypeError, AttributeError) as error:
            raise self._no_slopes() from error

    def _no_slopes(self) -> InputError:
        return InputError(
            f"the slopes of {probes.author(self._model)}'s rates cannot be found, as it turns "
            "densities into floats, or has kinks of a kind that is not supported. Use arithmetic "
            "and NumPy's functions: np.exp for math.exp, np.zeros_like(x) for np.zeros(n), and "
            "np.asarray(x) with no dtype"
        )
