"""Derivatives by a complex step. Nothing is subtracted, so they are exact to rounding error."""

from collections.abc import Callable
from typing import Any

from mutlib.validation import Array

_STEP = 1e-100


def value_and_slope(function: Callable[[Any], Any], x: Any, direction: Any) -> tuple[Array, Array]:
    """Return a function's value at `x`, and its derivative along `direction`.

    Examples
    --------
    >>> value_and_slope(lambda x: x * x, 3.0, 1.0)
    (9.0, 6.0)
    """
    result = function(x + 1j * _STEP * direction)
    return result.real, result.imag / _STEP


def slope(function: Callable[[Any], Any], x: Any, direction: Any) -> Array:
    """Return a function's derivative at `x` along `direction`."""
    return value_and_slope(function, x, direction)[1]
