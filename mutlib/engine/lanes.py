"""The memory layout and the primitives that let the compiler turn loops over orbits into SIMD.

A *row* holds one quantity for all `LANES` orbits. Each species has a block of rows, `BLOCK`
numbers long. Rows are reached through raw pointers at fixed offsets, so the compiler can see that
they do not overlap.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core.ccallback import CFunc

from mutlib.engine.cache import cache_for
from mutlib.engine.status import Status

LANES = 64  # fewer are slower with AVX-512, and no quicker with AVX2
BLOCK = 17 * LANES  # an odd number of rows keeps the blocks out of each other's cache lines

#: Each `Status` as a plain number, for compiled code.
FINISHED, BLEW_UP, STALLED, RAN_OUT = map(int, Status)

POINTER = types.CPointer(types.float64)
#: A model's function: (densities, parameters, room for slopes, number of lanes in use).
SIGNATURE = types.void(POINTER, POINTER, POINTER, types.intp)
#: Division by zero gives inf or NaN, as a branch to raise an error would stop vectorisation.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}}


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a function when it is first called, or load it from the cache."""
    dispatcher: Any = numba.njit(function, nogil=True, **OPTIONS, **options)
    dispatcher._cache = cache_for(function)
    return dispatcher


def callback(function: Callable[..., None]) -> Any:
    """Compile a model's function now, or load it from the cache; the result has an `address`."""
    result: Any = CFunc(function, (SIGNATURE.args, SIGNATURE.return_type), {}, dict(OPTIONS))
    result._cache = cache_for(function)
    result.compile()
    return result


# An intrinsic is called without its first argument, which its type stubs do not know.
intrinsic: Any = extending.intrinsic


@intrinsic
def pointer(_: Any, array: Any, offset: Any) -> Any:
    """Return a pointer to the given entry of a contiguous array, or past another pointer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        base = arguments[0]
        if isinstance(array, types.Array):
            base = context.make_array(array)(context, builder, base).data
        return builder.gep(base, [arguments[1]])

    return POINTER(array, types.intp), generate


@intrinsic
def call(_: Any, address: Any, x: Any, parameters: Any, results: Any, used: Any) -> Any:
    """Call a model's function by its address, which keeps the caller cacheable."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments[1:]])
        builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), arguments[1:])
        return context.get_dummy_value()

    return types.void(types.intp, POINTER, POINTER, POINTER, types.intp), generate


@intrinsic
def _low_bits_as_exponent(_: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(arguments[0], ir.IntType(64))
        return builder.bitcast(builder.shl(bits, ir.IntType(64)(52)), ir.DoubleType())

    return types.float64(types.float64), generate


_ROUNDER = 2.0**52 + 1023  # adding it leaves the nearest integer, biased, in the low bits
_MOST_EXPONENT = 700.0  # a little further, a power of 2 is no longer a normal float
_LOG2_E = 1.4426950408889634
# ln 2 in two parts. The first ends in zero bits, so that its multiples are exact.
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10


@partial(compiled, forceinline=True)
def exp(value: float) -> float:
    """Return e**value to rounding error, within ±700. Unlike the C library's, it vectorises.

    It is a power of 2, times Taylor's series of e**r for the remainder r.
    """
    value = _MOST_EXPONENT if value > _MOST_EXPONENT else value
    value = -_MOST_EXPONENT if value < -_MOST_EXPONENT else value
    shifted = value * _LOG2_E + _ROUNDER
    twos = shifted - _ROUNDER
    r = value - twos * _LN2_HIGH - twos * _LN2_LOW
    tail = 1 / 362880 + r * (1 / 3628800 + r * (1 / 39916800 + r * (1 / 479001600)))
    tail = 1 / 120 + r * (1 / 720 + r * (1 / 5040 + r * (1 / 40320 + r * tail)))
    series = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * tail))))
    return series * _low_bits_as_exponent(shifted)


def workspace(rows: int) -> np.ndarray:
    """Return zeroed rows that begin on a cache line."""
    memory = np.zeros(rows * LANES + 8)
    start = -memory.ctypes.data % 64 // 8
    return memory[start : start + rows * LANES].reshape(rows, LANES)
