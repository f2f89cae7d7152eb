"""Three instructions of the processor that numba does not offer, each with its meaning in plain Python."""

import ctypes
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, lower_builtin, overload, type_callable


def trailing_zeros(bits: np.uint64) -> int:
    return (int(bits) & -int(bits)).bit_length() - 1


def prefetch(array: np.ndarray, index: int) -> None:
    """Start fetching an element from memory, which changes nothing but how soon it can be read."""


def call(address: int, arguments: tuple[Any, ...]) -> int:
    """Call a C function that takes doubles for floats, and 64-bit integers for arrays' addresses and the rest."""
    plain = [one.ctypes.data if isinstance(one, np.ndarray) else one for one in arguments]
    given = [ctypes.c_double(one) if isinstance(one, float) else ctypes.c_int64(int(one)) for one in plain]
    return ctypes.CFUNCTYPE(ctypes.c_int64, *map(type, given))(int(address))(*given)


@type_callable(call)
def _type_of_call(_: Any) -> Any:
    return lambda address, arguments: numba.int64


@lower_builtin(call, numba.types.Integer, numba.types.BaseTuple)
def _compiled_call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    given = []
    for place, kind in enumerate(signature.args[1]):
        one = builder.extract_value(values[1], place)
        if isinstance(kind, numba.types.Array):
            given.append(builder.ptrtoint(context.make_array(kind)(context, builder, one).data, ir.IntType(64)))
        else:
            given.append(one if kind == numba.float64 else context.cast(builder, one, kind, numba.int64))
    function = ir.FunctionType(ir.IntType(64), [one.type for one in given])
    return builder.call(builder.inttoptr(values[0], function.as_pointer()), given)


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
