"""A strip of a row as one value in compiled code, which can be added and multiplied.

A sum of strips stays in registers. Loops over lanes would store it after each term, or need every
sum written out, which is slow to compile.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import extending, types

from mutlib.engine.cache import PROCESSOR
from mutlib.engine.lanes import LANES, POINTER, intrinsic

HAS_AVX512 = "+avx512f" in PROCESSOR[2].split(",")
#: The lanes in a strip. With AVX-512, a whole row fills 8 of the 32 registers. With AVX2 it would
#: fill all 16, and a sum would spill into memory. The width has no effect on any result.
STRIP = LANES if HAS_AVX512 else LANES // 2

_VECTOR = ir.VectorType(ir.DoubleType(), STRIP)  # LLVM cuts it to the width that the machine has


class _Strip(types.Type):
    """The type of such a value."""


_STRIP_TYPE = _Strip("strip")


@extending.register_model(_Strip)
class _Model(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Strip) -> None:
        super().__init__(manager, kind, _VECTOR)


def _address(builder: Any, base: Any, offset: Any) -> Any:
    return builder.bitcast(builder.gep(base, [offset]), _VECTOR.as_pointer())


@intrinsic
def load(_: Any, base: Any, offset: Any) -> Any:
    """Return the strip that begins at `offset` past a pointer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(builder, *arguments), align=8)

    return _STRIP_TYPE(POINTER, types.intp), generate


@intrinsic
def store(_: Any, base: Any, offset: Any, strip: Any) -> Any:
    """Write a strip at `offset` past a pointer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(builder, *arguments[:2]), align=8)
        return context.get_dummy_value()

    return types.void(POINTER, types.intp, _STRIP_TYPE), generate


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """Return a strip that has the same number in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        strip = builder.insert_element(_VECTOR(None), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(strip, strip, ir.VectorType(ir.IntType(32), STRIP)(None))

    return _STRIP_TYPE(types.float64), generate


def _define(operation: Any, instruction: str) -> None:
    @extending.type_callable(operation)
    def result_type(context: Any) -> Any:
        return lambda left, right: _STRIP_TYPE if left == right == _STRIP_TYPE else None

    @extending.lower_builtin(operation, _Strip, _Strip)
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*arguments, flags=["contract"])


_define(operator.add, "fadd")
_define(operator.mul, "fmul")
