"""A short vector of floats that kernels use like one float, in the CPU's vector registers.

`+ - * /`, `abs`, `max`, `min` and `math.sqrt` work lane by lane and mix with plain numbers, so a
formula written once serves one ball or a whole row. Lanes exist only in compiled code.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

# Wider than a register: a chain of roots and divisions waits on itself, and two chains overlap.
WIDTH = 16
#: For matrix products, which keep the CPU busy anyway and should pad little.
NARROW = 8
Lanes = Any

_FUSE = ("contract",)
_FRACTION = 52  # bits of a float
_ROOT_OF_HALF = 0x3FE6A09E667F3BCD  # as a float's bits


class _LanesType(types.Type):
    def __init__(self, width: int) -> None:
        super().__init__(name=f"lanes{width}")
        self.width = width


def _vector(kind: _LanesType) -> Any:
    return ir.VectorType(ir.DoubleType(), kind.width)


def _lanes_among(*kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, _LanesType)), None)


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _vector(numba_type))


def padded(count: int, width: int = WIDTH) -> int:
    """The least multiple of the vector width that holds `count` values."""
    return -(-count // width) * width


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    indices = ir.Constant(ir.VectorType(ir.IntType(32), len(order)), order)
    return builder.shuffle_vector(vector, vector, indices)


def _as_vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    vector = _vector(signature.return_type)

    def spread(value: Any, kind: Any) -> Any:
        number = context.cast(builder, value, kind, types.float64)
        first = builder.insert_element(ir.Constant(vector, None), number, ir.IntType(32)(0))
        return _shuffle(builder, first, [0] * vector.count)

    pairs = zip(values, signature.args, strict=True)
    return [value if _lanes_among(kind) else spread(value, kind) for value, kind in pairs]


def _llvm(name: str) -> Callable[[Any, Any], Any]:
    def emit(builder: Any, vector: Any) -> Any:
        kind, symbol = vector.type, f"llvm.{name}.v{vector.type.count}f64"
        function = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(kind, [kind]), symbol
        )
        return builder.call(function, [vector])

    return emit


def _add(builder: Any, a: Any, b: Any) -> Any:
    return builder.fadd(a, b, flags=_FUSE)


def _larger(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", b, a), b, a)


def _define(operation: Any, emit: Callable[..., Any], operands: int) -> None:
    def unary(a: Any) -> Any:
        return _lanes_among(a)

    def binary(a: Any, b: Any) -> Any:
        return _lanes_among(a, b)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_as_vectors(context, builder, signature, values))

    type_callable(operation)(lambda _: unary if operands == 1 else binary)
    lower_builtin(operation, *[_LanesType] * operands)(lower)
    if operands == 2:
        lower_builtin(operation, _LanesType, types.Number)(lower)
        lower_builtin(operation, types.Number, _LanesType)(lower)


_BINARY: dict[tuple[Any, ...], Callable[..., Any]] = {
    (operator.add, operator.iadd): _add,
    (operator.sub, operator.isub): lambda builder, a, b: builder.fsub(a, b, flags=_FUSE),
    (operator.mul, operator.imul): lambda builder, a, b: builder.fmul(a, b, flags=_FUSE),
    (operator.truediv, operator.itruediv): lambda builder, a, b: builder.fdiv(a, b),
    (max,): _larger,
    (min,): lambda builder, a, b: builder.select(builder.fcmp_ordered("<", b, a), b, a),
}
for _operations, _emit in _BINARY.items():
    for _operation in _operations:
        _define(_operation, _emit, 2)
_define(operator.neg, lambda builder, a: builder.fneg(a), 1)
_define(abs, _llvm("fabs"), 1)
_define(math.sqrt, _llvm("sqrt"), 1)


def _pointer(context: Any, builder: Any, kind: Any, vector: Any, array: Any, start: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [start]), vector.as_pointer())


def _makers(lanes: _LanesType) -> tuple[Any, Any]:
    @intrinsic
    def load(_: Any, array: Any, start: Any) -> Any:
        """`array[start : start + width]` of a contiguous float array, counted flat."""

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return builder.load(_pointer(context, builder, array, _vector(lanes), *values), align=8)

        return lanes(array, types.intp), emit

    @intrinsic
    def repeat(_: Any, number: Any) -> Any:
        """The same number in every lane."""
        return lanes(number), lambda *arguments: _as_vectors(*arguments)[0]

    return load, repeat


load, repeat = _makers(_LanesType(WIDTH))
load_narrow, repeat_narrow = _makers(_LanesType(NARROW))


@intrinsic
def store(_: Any, array: Any, start: Any, lanes: Any) -> Any:
    """The reverse of `load`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        place = _pointer(context, builder, array, _vector(lanes), *values[:2])
        builder.store(values[2], place, align=8)
        return context.get_dummy_value()

    return types.void(array, types.intp, lanes), emit


@intrinsic
def if_positive(_: Any, test: Any, then: Any, otherwise: Any) -> Any:
    """`then if test > 0 else otherwise`, lane by lane."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        sign, a, b = _as_vectors(context, builder, signature, values)
        return builder.select(builder.fcmp_ordered(">", sign, ir.Constant(sign.type, None)), a, b)

    return _lanes_among(test, then, otherwise)(test, then, otherwise), emit


def _reduction(lanes: _LanesType, combine: Callable[..., Any]) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, half = values[0], lanes.width // 2
        while half:
            partners = [lane ^ half for lane in range(lanes.width)]
            vector = combine(builder, vector, _shuffle(builder, vector, partners))
            half //= 2
        return builder.extract_element(vector, ir.IntType(32)(0))

    return types.float64(lanes), emit


@intrinsic
def total(_: Any, lanes: Any) -> Any:
    """The sum of the lanes."""
    return _reduction(lanes, _add)


@intrinsic
def largest(_: Any, lanes: Any) -> Any:
    """The largest of the lanes."""
    return _reduction(lanes, _larger)


def _bits(builder: Any, vector: Any) -> tuple[Any, Callable[[int], Any]]:
    """The lanes as integers, and a maker of constants of that type."""
    whole = ir.VectorType(ir.IntType(64), vector.type.count)
    return builder.bitcast(vector, whole), lambda value: ir.Constant(whole, [value] * whole.count)


@intrinsic
def binary_parts(_: Any, lanes: Any) -> Any:
    """m and k of a positive m 2^k, with m between the roots of a half and of two."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits, constant = _bits(builder, values[0])
        power = builder.ashr(builder.sub(bits, constant(_ROOT_OF_HALF)), constant(_FRACTION))
        rest = builder.sub(bits, builder.shl(power, constant(_FRACTION)))
        parts = builder.bitcast(rest, _vector(lanes)), builder.sitofp(power, _vector(lanes))
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(lanes, 2)(lanes), emit


@intrinsic
def nearest_power_of_two(_: Any, lanes: Any) -> Any:
    """The nearest whole number k, which must lie from -1022 to 1023, and 2^k."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        # In a sum this large the last bit counts ones, so it ends in the biased exponent.
        large = ir.Constant(_vector(lanes), [2.0**_FRACTION + 1023] * lanes.width)
        rounded = builder.fadd(values[0], large)
        bits, constant = _bits(builder, rounded)
        power = builder.bitcast(builder.shl(bits, constant(_FRACTION)), _vector(lanes))
        parts = builder.fsub(rounded, large), power
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(lanes, 2)(lanes), emit
