"""Checks that turn what a user typed into floats and arrays, or say what is wrong with it."""

import difflib
import math
import numbers
import reprlib
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from mutlib.errors import InputError

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Sign = Literal["positive", "non-negative", "any"]


def number(name: str, value: Any, sign: Sign = "positive") -> float:
    """Return `value` as a finite float of the given sign."""
    if isinstance(value, float | int) and value is not True and 0 < value < 1e300:
        return float(value)  # the usual case, kept short: a search makes thousands of models
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        try:
            result = float(value)
        except OverflowError:
            result = math.inf
        if math.isfinite(result) and _has_sign(result, sign):
            return result
    kind = "finite" if sign == "any" else f"finite, {sign}"
    raise InputError(f"{name} must be a {kind} number; got {reprlib.repr(value)}")


def count(name: str, value: Any, least: int = 1) -> int:
    """Return `value` as a whole number, no smaller than `least`."""
    if not isinstance(value, numbers.Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more; got {value!r}")
    return int(value)


def floats(name: str, value: Any, sign: Sign = "any") -> Array:
    """Return a copy of `value` as an array of finite floats, of any shape."""
    try:
        raw = np.asarray(value)
        if raw.dtype.kind not in "iufO" or (
            raw.dtype.kind == "O" and not all(isinstance(v, numbers.Number) for v in raw.flat)
        ):
            raise TypeError
        result = raw.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} must hold real numbers, in rows of equal length; got {reprlib.repr(value)}"
        ) from None
    # For the few numbers of a usual model, plain Python is several times quicker than NumPy.
    if 0 < result.size <= 36:
        entries = result.ravel().tolist()
        if math.isfinite(sum(entries)) and _has_sign(min(entries), sign):
            return result
    wrong = ~(np.isfinite(result) & _has_sign(result, sign))
    if wrong.any():
        place = tuple(int(i) for i in np.argwhere(wrong)[0])
        number(f"{name}{list(place) if place else ''}", result[place], sign)
    return result


def vector(name: str, value: Any, length: int | None = None, sign: Sign = "positive") -> Array:
    """Return `value` as a vector, of the given length if there is one."""
    result = floats(name, value, sign)
    result = result if result.ndim else result.reshape(1)
    if result.ndim != 1 or result.size == 0 or length not in (None, result.size):
        wanted = "numbers" if length is None else f"{length} number{'s' * (length != 1)}"
        raise InputError(f"{name} must be a list of {wanted}; got {reprlib.repr(value)}")
    return result


def links(name: str, value: Any, n: int) -> Array:
    """Return `value` as a non-negative n-by-n matrix with a zero diagonal."""
    result = floats(name, value, "non-negative")
    if result.shape != (n, n):
        raise InputError(
            f"{name} must be a {n}-by-{n} matrix, a row and a column per species; "
            f"got shape {result.shape}"
        )
    for i in result.diagonal().nonzero()[0][:1]:
        raise InputError(
            f"{name} must have a zero diagonal, as no species is its own partner; "
            f"got {name}[{i}, {i}] = {result[i, i]:g}"
        )
    return result


def box(name: str, value: Any, n: int, sign: Sign = "any") -> Array:
    """Return `value` as n rows (low, high)."""
    result = floats(name, value, sign)
    if result.shape != (n, 2) or (result[:, 0] >= result[:, 1]).any():
        raise InputError(
            f"{name} must be {n} pairs (low, high) with low < high; got {reprlib.repr(value)}"
        )
    return result


def unknown(kind: str, name: Any, known: Iterable[str]) -> InputError:
    """Return the error for a mistyped name, with the nearest right one and the list."""
    names = list(known)
    close = difflib.get_close_matches(str(name), names[:1000], n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    listed = ", ".join(names[:30]) + (", ..." if len(names) > 30 else "")
    return InputError(f"Unknown {kind} {name!r}.{hint} Choose from: {listed or '(none)'}")


def _has_sign(value: Any, sign: Sign) -> Any:
    if sign == "any":
        return True
    return value > 0 if sign == "positive" else value >= 0
