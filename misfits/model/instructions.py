"""Three instructions of the processor that numba does not offer, each with its meaning in plain Python."""

import ctypes
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import lower_builtin, type_callable


def trailing_zeros(bits: np.uint64) -> int:
    return (int(bits) & -int(bits)).bit_length() - 1


def prefetch(array: np.ndarray, index: int) -> None:
    """Start fetching an element from memory, which changes nothing but how soon it can be read."""


def call(address: int, arguments: tuple[Any, ...]) -> int:
    """Call a C function that takes doubles for floats, and 64-bit integers for arrays' addresses and the rest."""
    plain = [one.ctypes.data if isinstance(one, np.ndarray) else one for one in arguments]
    given = [ctypes.c_double(one) if isinstance(one, float) else ctypes.c_int64(int(one)) for one in plain]
    return ctypes.CFUNCTYPE(ctypes.c_int64, *map(type, given))(int(address))(*given)


type_callable(trailing_zeros)(lambda _: lambda bits: numba.int64)
type_callable(prefetch)(lambda _: lambda array, index: numba.void)
type_callable(call)(lambda _: lambda address, arguments: numba.int64)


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


@lower_builtin(trailing_zeros, numba.uint64)
def _compiled_trailing_zeros(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.cttz(values[0], ir.IntType(1)(1))


@lower_builtin(prefetch, numba.types.Array, numba.types.Integer)
def _compiled_prefetch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    element = builder.gep(data, [context.cast(builder, values[1], signature.args[1], numba.int64)])
    word, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
    kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
    for_reading = [builder.bitcast(element, pointer), word(0), word(3), word(1)]
    builder.call(builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind), for_reading)
    return context.get_dummy_value()
