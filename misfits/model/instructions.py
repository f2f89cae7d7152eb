"""Two instructions of the processor that numba does not offer, each with its meaning in plain Python."""

from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, overload


def trailing_zeros(bits: np.uint64) -> int:
    return (int(bits) & -int(bits)).bit_length() - 1


def prefetch(array: np.ndarray, index: int) -> None:
    """Start fetching an element from memory, which changes nothing but how soon it can be read."""


@intrinsic
def _cttz(_: Any, bits: Any) -> Any:
    return numba.int64(bits), lambda context, builder, _, given: builder.cttz(given[0], ir.IntType(1)(1))


@intrinsic
def _prefetch(_: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, given: Any) -> None:
        word, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        for_reading = [builder.inttoptr(given[0], pointer), word(0), word(3), word(1)]
        builder.call(builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind), for_reading)

    return numba.void(numba.uintp), emit


@overload(trailing_zeros)
def _compiled_trailing_zeros(bits: Any) -> Any:
    def count(bits: Any) -> Any:
        return _cttz(bits)  # type: ignore[call-arg]

    return count


@overload(prefetch, jit_options={"_nrt": False})  # type: ignore[typeddict-unknown-key]
def _compiled_prefetch(array: Any, index: Any) -> Any:
    def fetch(array: Any, index: Any) -> Any:
        _prefetch(array.ctypes.data + np.uintp(index * array.itemsize))  # type: ignore[call-arg]

    return fetch
