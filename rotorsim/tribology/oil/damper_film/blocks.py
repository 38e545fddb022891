"""A symmetric system that is dense along z and couples each column to its two neighbours.

Columns are eliminated in turn, with the last as a border that closes the circle. Matrices lie flat
with their rows padded to whole vectors, so that all work is done in vector registers.
"""

from typing import Any

import numpy as np

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, repeat_narrow, store
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.memory import Record, layout
from rotorsim.tribology.oil.damper_film.grid import MAX_FIELDS

MAX_SIZE, _MOST_COLUMNS = 32, 128
_WIDEST = MAX_SIZE + MAX_FIELDS + NARROW

BLOCKS = layout(
    links=(_MOST_COLUMNS, MAX_SIZE),  # from each node of a column to the same node of the next
    own=(_MOST_COLUMNS * MAX_SIZE * _WIDEST,),  # each column's own matrix
    right=(_MOST_COLUMNS * MAX_SIZE * _WIDEST,),  # its link to the last, then its right-hand sides
    solution=(_MOST_COLUMNS * MAX_SIZE * MAX_FIELDS,),
    product=(MAX_SIZE * _WIDEST,),
)
_UNIT = np.eye(1, 2 * MAX_SIZE, MAX_SIZE)[0]  # read from before its 1, it gives any unit vector


@inline
def widths(size: int, sides: int) -> tuple[int, int, int]:
    """Of the rows of `own`, `right` and `solution`."""
    return _padded(size), _padded(size + sides), _padded(sides)


@inline
def _padded(count: int) -> int:
    return (count + NARROW - 1) & -NARROW


@inline
def add_row(target: Any, row: int, factor: float, source: Any, first: int, width: int) -> None:
    for i in range(0, width, NARROW):
        store(target, row + i, load(target, row + i) + factor * load(source, first + i))


@subroutine
def solve_blocks(blocks: Record, count: int, size: int, sides: int) -> None:
    """On entry each column holds only its own matrix and its right-hand sides."""
    own, right, links, product = blocks.own, blocks.right, blocks.links, blocks.product
    (narrow, wide, _), last = widths(size, sides), count - 1
    for node in range(size):
        right[node * wide + node] = -links[last, node]
        right[((last - 1) * size + node) * wide + node] = -links[last - 1, node]
    for column in range(last):
        here, ahead, border = column * size, (column + 1) * size, last * size
        onward = 1.0 if column < last - 1 else 0.0
        _invert(own, here * narrow, size, narrow)
        for node in range(size):
            for i in range(0, wide, NARROW):
                sums = _times(own, (here + node) * narrow, 1, right, here * wide + i, wide, size)
                store(product, node * wide + i, sums)
        for node in range(size):
            for i in range(0, wide, NARROW):
                sums = _times(right, here * wide + node, wide, product, i, wide, size)
                at = (border + node) * wide + i
                store(right, at, load(right, at) - sums)
        for node in range(size):
            link = links[column, node] * onward
            for i in range(0, wide, NARROW):
                store(right, (here + node) * wide + i, load(product, node * wide + i))
            add_row(right, (ahead + node) * wide, link, product, node * wide, wide)
            for i in range(0, narrow, NARROW):
                at = (here + node) * narrow + i
                passed = load(own, at) * load(links, column * MAX_SIZE + i) * onward
                store(own, at, passed)
                at += size * narrow
                store(own, at, load(own, at) - link * passed)
    _substitute(blocks, last, size, sides)


@inline
def _substitute(blocks: Record, last: int, size: int, sides: int) -> None:
    own, right, solution = blocks.own, blocks.right, blocks.solution
    (narrow, wide, width), border = widths(size, sides), last * size
    for node in range(size):
        for other in range(size):
            own[(border + node) * narrow + other] += right[(border + node) * wide + other]
    _invert(own, border * narrow, size, narrow)
    for i in range(0, width, NARROW):
        for row in range(border, border + size):
            sums = _times(own, row * narrow, 1, right, border * wide + size + i, wide, size)
            store(solution, row * width + i, sums)
        for column in range(last - 1, -1, -1):
            for row in range(column * size, (column + 1) * size):
                sums = load(right, row * wide + size + i)
                sums += _times(
                    own, row * narrow, 1, solution, (column + 1) * size * width + i, width, size
                )
                sums -= _times(right, row * wide, 1, solution, border * width + i, width, size)
                store(solution, row * width + i, sums)


@inline
def _times(
    factors: Any, first: int, step: int, rows: Any, start: int, stride: int, count: int
) -> Any:
    """The sum of `count` vectors, each times its factor."""
    sums = repeat_narrow(0.0)
    for j in range(count):
        sums += factors[np.uint64(first + j * step)] * load(rows, start + j * stride)
    return sums


@inline
def _invert(matrix: Any, first: int, size: int, width: int) -> None:
    """In place, by Gauss and Jordan."""
    for pivot in range(size):
        source = first + pivot * width
        scale = 1 / matrix[source + pivot]
        # The vector that holds the pivot's column goes last, as the others need that column.
        own = pivot & -NARROW
        for count in range(NARROW, width + 1, NARROW):
            i = own + count - width * (own + count >= width)
            unit = load(_UNIT, MAX_SIZE - pivot + i)
            keep = 1 - unit
            scaled = (load(matrix, source + i) * keep + unit) * scale
            for row in range(first, first + size * width, width):
                factor = matrix[np.uint64(row + pivot)]
                store(matrix, row + i, load(matrix, row + i) * keep - factor * scaled)
            store(matrix, source + i, scaled)
