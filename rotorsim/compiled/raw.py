"""A numpy array that passes in and out of compiled code untouched.

numba's own conversion of two arguments and a result costs a third of a right-hand side.
The caller must give a C-contiguous float64 array of the length that the kernel expects.

The address of the data is read from the array object, where numpy's C interface keeps it. If a
probe does not find it there, Python's buffer protocol gives it, more slowly.
"""

import ctypes
from typing import Any

import numpy as np
from llvmlite import ir
from numba import carray, float64, types
from numba.core import cgutils
from numba.extending import NativeValue, box, intrinsic, models, register_model, unbox

from rotorsim.compiled.jit import inline

Raw = Any

_BUFFER_WORDS = 16  # enough for a Py_buffer, whose first field is the address


def _holds_address(offset: int) -> bool:
    probe = np.zeros(1)
    return ctypes.c_void_p.from_address(id(probe) + offset).value == probe.ctypes.data


DATA_OFFSET = object.__basicsize__ if _holds_address(object.__basicsize__) else None


class _RawType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="raw_array")


RAW = _RawType()
register_model(_RawType)(models.OpaqueModel)


@unbox(_RawType)
def _take(_: Any, array: Any, __: Any) -> Any:
    return NativeValue(array)


@box(_RawType)
def _give_back(_: Any, array: Any, context: Any) -> Any:
    context.pyapi.incref(array)
    return array


def _buffer(builder: Any, array: Any) -> Any:
    """Released at once, since the caller keeps the array alive."""
    view = cgutils.alloca_once(builder, cgutils.voidptr_t, size=_BUFFER_WORDS)
    for name, result, arguments in (
        ("PyObject_GetBuffer", cgutils.int32_t, [array, view, cgutils.int32_t(0)]),
        ("PyBuffer_Release", ir.VoidType(), [view]),
    ):
        kind = ir.FunctionType(result, [argument.type for argument in arguments])
        builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)
    return view


@intrinsic
def _data(_: Any, array: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if DATA_OFFSET is None:
            field = _buffer(builder, values[0])
        else:
            field = builder.gep(values[0], [ir.IntType(64)(DATA_OFFSET)])
        return builder.load(builder.bitcast(field, cgutils.voidptr_t.as_pointer()))

    return types.voidptr(RAW), emit


@inline
def floats(array: Raw, shape: int | tuple[int, int]) -> Any:
    return carray(_data(array), shape, float64)
