"""The expressions in a list or a matrix, taken so that a step can pass over none of them."""

import reprlib
from collections.abc import Set
from typing import Any

import numpy as np
import sympy

from mutlib.errors import InputError


def entries(value: Any) -> list[Any]:
    """Return one expression, or all those in some lists and matrices, as a flat list."""
    return _flat(_nested(value, ordered=False))


def pairs(left: Any, right: Any, *, broadcast: bool = True) -> list[tuple[Any, Any]]:
    """Return the entries of two sides, place by place, or raise `InputError` if shapes differ.

    A list matches a row, a column, or a list of columns that stack up to its length. With
    `broadcast`, one expression on the right matches all.
    """
    right = _nested(right, ordered=True)
    if broadcast and not _is_several(right):
        return [(one, right) for one in entries(left)]
    left = _nested(left, ordered=True)
    if not _match(left, right):
        raise InputError(
            f"the two sides must have one shape; the left has {_describe(left)}, and the right "
            f"has {_describe(right)}"
        )
    return list(zip(_flat(left), _flat(right), strict=True))


def refuse_namesakes(gap: sympy.Expr) -> None:
    """Raise if a difference holds two symbols that print alike, which SymPy keeps apart."""
    seen = set()
    for name in sorted(map(str, gap.free_symbols)):
        if name in seen:
            raise InputError(
                f"two different symbols share the name {name}. SymPy tells symbols apart by their "
                "assumptions too, such as positive=True. Make the symbol once, or take it from "
                "the model's equations, and use it on both sides"
            )
        seen.add(name)


def _nested(value: Any, ordered: bool) -> Any:
    """Return a value with lists for all its containers but matrices. A generator is read once."""
    is_table = hasattr(value, "keys") and getattr(value, "ndim", 0) != 1
    if is_table or isinstance(value, sympy.Set) or (ordered and isinstance(value, Set)):
        raise InputError(
            f"give expressions in a list or a matrix; got {reprlib.repr(value)}. For a "
            "dictionary d, that may be [d[key] for key in keys]"
        )
    if isinstance(value, np.ndarray) and value.ndim == 2:
        value = np.asarray(value)  # the rows of a np.matrix are matrices again, without end
    if not isinstance(value, sympy.MatrixBase):
        if isinstance(value, str | bytes | bytearray) or not np.iterable(value):
            return value
        value = [_nested(part, ordered) for part in value]
    if not len(value):
        raise InputError("there is nothing to check in an empty list, or in a spent generator")
    return value


def _is_several(value: Any) -> bool:
    return isinstance(value, list | sympy.MatrixBase)


def _flat(value: Any) -> list[Any]:
    return [entry for part in value for entry in _flat(part)] if _is_several(value) else [value]


def _match(left: Any, right: Any) -> bool:
    if isinstance(left, sympy.MatrixBase) and isinstance(right, sympy.MatrixBase):
        return bool(left.shape == right.shape)
    if not (_is_several(left) and _is_several(right)):
        return len(_flat(left)) == len(_flat(right)) == 1
    ones, others = _parts(left, right), _parts(right, left)
    if len(ones) != len(others):
        ones, others = _stacked(ones), _stacked(others)
    return len(ones) == len(others) and all(map(_match, ones, others))


def _parts(value: Any, other: Any) -> list[Any]:
    """Return a list as it is, and a matrix by rows, unless it is one row beside a flat list."""
    if isinstance(value, list):
        return value
    return list(value) if value.rows == 1 and len(other) > 1 else list(value.tolist())


def _stacked(parts: list[Any]) -> list[Any]:
    """Return a list with the entries of its column matrices in their places."""
    return [
        entry
        for part in parts
        for entry in (part if isinstance(part, sympy.MatrixBase) and part.cols == 1 else [part])
    ]


def _describe(value: Any) -> str:
    if isinstance(value, sympy.MatrixBase):
        return f"{value.rows} × {value.cols} entries"
    if not isinstance(value, list):
        return "1 entry"
    if any(map(_is_several, value)):
        return f"parts of {reprlib.repr([len(_flat(part)) for part in value])} entries"
    return f"a list of {len(value)}"
