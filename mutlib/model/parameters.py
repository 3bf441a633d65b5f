"""How a model declares its parameters, and the scalar names of their entries."""

import dataclasses
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.validation import Sign


@dataclasses.dataclass(frozen=True, eq=False)
class Declaration:
    """What one field of a model may hold: a number, a vector or a matrix of links."""

    dimensions: int | None = None  # None: whatever the user gives
    sign: Sign = "any"
    entry: Callable[[int], str] | None = None  # names the entries of a vector

    def check(self, name: str, value: Any, length: int | None) -> Any:
        """Return the value as a float or a read-only array; arrays share one `length`."""
        dimensions = self.dimensions
        if dimensions == 0 or (dimensions is None and np.isscalar(value)):
            return validation.number(name, value, self.sign)
        if dimensions == 1:
            result = validation.vector(name, value, length, self.sign)
        elif dimensions == 2:
            result = validation.links(name, value, length or len(value))
        else:
            result = validation.floats(name, value, self.sign)
        result.flags.writeable = False
        return result


@lru_cache(maxsize=128)
def entries(
    name: str, declared: Declaration, shape: tuple[int, ...]
) -> list[tuple[str, tuple[int, ...]]]:
    """Return the scalar name and the index of each entry: r1, r2, ... or b12, b13, ..."""
    joint = "_" if len(shape) > 1 and max(shape) > 9 else ""
    return [
        (declared.entry(i[0]) if declared.entry else name + joint.join(str(k + 1) for k in i), i)
        for i in np.ndindex(shape)
        if declared.dimensions != 2 or i[0] != i[1]
    ]


_ANY_NUMBERS = Declaration()


def declaration(field: dataclasses.Field) -> Declaration:
    """Return what a field may hold. A plain field holds any finite numbers."""
    return field.metadata.get("declaration", _ANY_NUMBERS)


def scalar(sign: Sign = "positive", default: Any = dataclasses.MISSING) -> Any:
    """Declare a parameter that is one number."""
    return dataclasses.field(default=default, metadata={"declaration": Declaration(0, sign)})


def per_species(sign: Sign = "positive", entry: Callable[[int], str] | None = None) -> Any:
    """Declare a parameter with one entry per species; `entry` names an entry by its index."""
    return dataclasses.field(metadata={"declaration": Declaration(1, sign, entry)})


def per_link() -> Any:
    """Declare a non-negative matrix with a zero diagonal: the effect of column on row."""
    return dataclasses.field(metadata={"declaration": Declaration(2, "non-negative")})


def setting(default: Any = dataclasses.MISSING) -> Any:
    """Declare a field that is no parameter: it is hashable, and is not checked or traced."""
    return dataclasses.field(default=default, metadata={"setting": True})
