"""A whole row as one value in compiled code, which can be added and multiplied.

A sum of rows stays in registers. Loops over lanes would store it after each term, or need every
sum written out, which is slow to compile.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import extending, types

from mutlib.engine.lanes import LANES, POINTER, intrinsic

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)  # LLVM cuts it to the width that the machine has


class _Row(types.Type):
    """The type of such a value."""


_ROW = _Row("row")


@extending.register_model(_Row)
class _Model(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Row) -> None:
        super().__init__(manager, kind, _VECTOR)


def _address(builder: Any, base: Any, offset: Any) -> Any:
    return builder.bitcast(builder.gep(base, [offset]), _VECTOR.as_pointer())


@intrinsic
def load(_: Any, base: Any, offset: Any) -> Any:
    """Return the row that begins at `offset` past a pointer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(builder, *arguments), align=8)

    return _ROW(POINTER, types.intp), generate


@intrinsic
def store(_: Any, base: Any, offset: Any, row: Any) -> Any:
    """Write a row at `offset` past a pointer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(builder, *arguments[:2]), align=8)
        return context.get_dummy_value()

    return types.void(POINTER, types.intp, _ROW), generate


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """Return a row that has the same number in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row = builder.insert_element(_VECTOR(None), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(row, row, ir.VectorType(ir.IntType(32), LANES)(None))

    return _ROW(types.float64), generate


def _define(operation: Any, instruction: str) -> None:
    @extending.type_callable(operation)
    def result_type(context: Any) -> Any:
        return lambda left, right: _ROW if left == right == _ROW else None

    @extending.lower_builtin(operation, _Row, _Row)
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*arguments, flags=["contract"])


_define(operator.add, "fadd")
_define(operator.mul, "fmul")
