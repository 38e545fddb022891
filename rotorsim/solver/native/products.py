"""Products and inverses of the solver's dense matrices, arranged for the CPU's caches.

Matrices are stored as `multiply` reads them, with rows padded to whole vectors.
"""

from typing import Any

from llvmlite import ir
from numba.extending import intrinsic

from rotorsim.compiled.blocks import multiply
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, WIDTH, load, load_narrow, repeat, repeat_narrow, store

#: In entries. A larger matrix comes from a slow cache, and its bytes set the pace.
LARGE = 1 << 14
_IN_REGISTERS = 6 * NARROW


@inline
def add_row(target: Any, factor: float, source: Any, count: int) -> None:
    for i in range(0, count, NARROW):
        store(target, i, load_narrow(target, i) + factor * load_narrow(source, i))


@subroutine
def multiply_rows(columns: Any, sources: Any, targets: Any) -> None:
    """targets = sources @ columns. Four rows share each load; the last blocks may overlap."""
    (count, stride), rows = columns.shape, len(sources)
    if stride < WIDTH or rows < 4:
        for j in range(rows):
            multiply(columns, sources[j], targets[j])
        return
    for block in range(0, rows, 4):
        j = min(block, rows - 4)
        for strip in range(0, stride, WIDTH):
            at = min(strip, stride - WIDTH)
            a = b = c = d = repeat(0.0)
            one, two, three, four = sources[j], sources[j + 1], sources[j + 2], sources[j + 3]
            for k in range(count):
                row = load(columns, k * stride + at)
                a, b = a + row * one[k], b + row * two[k]
                c, d = c + row * three[k], d + row * four[k]
            store(targets[j], at, a)
            store(targets[j + 1], at, b)
            store(targets[j + 2], at, c)
            store(targets[j + 3], at, d)


@subroutine
def invert(rows: Any, scale: Any, pivots: Any) -> None:
    """Gauss-Jordan elimination in place. Rows vie for the pivot times their `scale`."""
    count = len(rows)
    for j in range(count):
        best, most = j, 0.0
        for other in range(j, count):
            size = abs(rows[other, j]) * scale[other]
            best, most = (other, size) if size > most else (best, most)
        pivots[j], share, pivot = best, 1 / rows[best, j], rows[j]
        for i in range(0, count, NARROW):
            lifted = load_narrow(rows[best], i) * share
            store(rows[best], i, load_narrow(pivot, i))
            store(pivot, i, lifted)
        pivot[j] = 0.0
        for other in range(count):
            factor = rows[other, j]
            if factor:
                add_row(rows[other], -factor, pivot, count)
                rows[other, j] = -factor * share
        pivot[j] = share
    for j in range(count - 1, -1, -1):
        best = int(pivots[j])
        for other in range(count if best != j else 0):
            rows[other, j], rows[other, best] = rows[other, best], rows[other, j]


@subroutine
def apply(columns: Any, source: Any, target: Any) -> None:
    """`multiply`, for a matrix of any size."""
    if columns.size > LARGE:
        sweep(columns, source, target)
    elif _IN_REGISTERS // 2 < columns.shape[1] <= _IN_REGISTERS:
        _in_one_pass(columns, source, target)
    else:
        multiply(columns, source, target)


@inline
def _in_one_pass(columns: Any, source: Any, target: Any) -> None:
    """For rows of four to six vectors. The last three overlap the first where they must."""
    count, stride = columns.shape
    a = b = c = d = e = f = repeat_narrow(0.0)
    back = stride - 3 * NARROW
    for j in range(count):
        at, factor = j * stride, source[j]
        a += factor * load_narrow(columns, at)
        b += factor * load_narrow(columns, at + NARROW)
        c += factor * load_narrow(columns, at + 2 * NARROW)
        d += factor * load_narrow(columns, at + back)
        e += factor * load_narrow(columns, at + back + NARROW)
        f += factor * load_narrow(columns, at + back + 2 * NARROW)
    for i, (first, last) in enumerate(((a, d), (b, e), (c, f))):
        store(target, i * NARROW, first)
        store(target, back + i * NARROW, last)


@subroutine
def sweep(columns: Any, source: Any, target: Any) -> None:
    """`multiply` in the order of memory. `columns` may be of single precision; the sums are not."""
    count, stride = columns.shape
    for i in range(0, stride, NARROW):
        store(target, i, repeat_narrow(0.0))
    for j in range(0, count - 3, 4):
        a, b, c, d = source[j], source[j + 1], source[j + 2], source[j + 3]
        for i in range(0, stride, NARROW):
            at, total = j * stride + i, load_narrow(target, i)
            total += a * _widened(columns, at, total)
            total += b * _widened(columns, at + stride, total)
            total += c * _widened(columns, at + 2 * stride, total)
            store(target, i, total + d * _widened(columns, at + 3 * stride, total))
    for j in range(count - count % 4, count):
        for i in range(0, stride, NARROW):
            total = load_narrow(target, i)
            store(target, i, total + source[j] * _widened(columns, j * stride + i, total))


@intrinsic
def _widened(_: Any, array: Any, start: Any, like: Any) -> Any:
    """`load` from an array of either precision, into lanes `like` the last argument."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        stored = ir.VectorType(context.get_value_type(array.dtype), like.width)
        first = builder.gep(
            context.make_array(array)(context, builder, values[0]).data, values[1:2]
        )
        lanes = builder.load(builder.bitcast(first, stored.as_pointer()), align=4)
        return lanes if stored == values[2].type else builder.fpext(lanes, values[2].type)

    return like(array, start, like), emit
