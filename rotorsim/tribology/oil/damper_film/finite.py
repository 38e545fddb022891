"""Reynolds' equation on connected lands and grooves, with any ends.

Along z each band is a spectral element on Lobatto's points, and around the film there are finite
volumes. Ends are conductances to a given pressure: a huge one for an open or fed end. Leaving out
the flow along z or around gives the long or the short theory.
"""

import math

import numpy as np

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import (
    NARROW,
    WIDTH,
    Lanes,
    load,
    load_narrow,
    repeat,
    repeat_narrow,
    store,
    total,
)
from rotorsim.compiled.memory import Record, layout
from rotorsim.tribology.elimination import factor, substitute
from rotorsim.tribology.oil.damper_film.blocks import (
    BLOCKS,
    MAX_SIZE,
    solve_blocks,
    widths,
)
from rotorsim.tribology.oil.damper_film.grid import (
    COLUMNS,
    FIRST_HOLE,
    GRID,
    MAX_BANDS,
    MAX_NODES,
    ONE_FIELD,
    columns_of,
    field_count,
    gap_at,
)
from rotorsim.tribology.oil.damper_film.holes import HOLES, hole_columns
from rotorsim.tribology.oil.damper_film.inertia import (
    Flow,
    accelerating,
    profile_factors,
    tangential,
)

MOST_POINTS = 8  # of a band
# A film without an outlet takes its pressure level from this trace of a leak, shaped so that the
# level is that of Sommerfeld's solution.
_TRACE = 1e-4

_POINTS = (MAX_BANDS, MOST_POINTS)
FINITE_FILM = layout(
    "along",  # 1 or 0: whether the oil may flow that way
    "around",
    films=int,
    first_band=np.dtype((int, (MAX_BANDS + 1,))),  # of each film
    place=_POINTS,  # from -1 to 1
    share=_POINTS,  # of length
    slope=(*_POINTS, 2 * MOST_POINTS),  # at each point, of each node's shape function; then zeros
    leak=(MAX_NODES,),  # 12 mu / c^3 times the conductance
    outside=(MAX_NODES,),  # the pressure beyond it
    is_open=np.dtype((int, (MAX_NODES,))),  # an end whose pressure is known to be zero
    face_cos=(COLUMNS,),
    face_sin=(COLUMNS,),
    holes=HOLES,
    # Scratch.
    drag=(MAX_BANDS,),
    mass=(MAX_BANDS,),
    pattern=np.dtype((complex, (2, MAX_SIZE))),
    centred=np.dtype((complex, (MAX_SIZE, MAX_SIZE))),
    ease_along=(*_POINTS, COLUMNS),
    ease_around=(MAX_NODES, COLUMNS),
    trace=(MAX_NODES, COLUMNS),
    carried=(FIRST_HOLE, MAX_NODES, COLUMNS),  # past the face ahead, by inertia
    blocks=BLOCKS,
    grid=GRID,
)


@subroutine
def solve_finite(film: Record, level: int) -> None:
    grid = film.grid
    first, count = columns_of(level)
    for node in range(grid.nodes):
        for at in range(node * COLUMNS + first, node * COLUMNS + first + count, WIDTH):
            store(film.ease_around, at, repeat(0.0))
            store(film.trace, at, repeat(0.0))
            for k in range(field_count(grid)):
                store(grid.fields, k * ONE_FIELD + at, repeat(0.0))
                store(film.carried, min(k, FIRST_HOLE - 1) * ONE_FIELD + at, repeat(0.0))
    for hole in range(grid.holes):
        behind, ahead, share = hole_columns(film.holes, hole, level)
        source = film.holes.resistance * count / (math.tau * grid.radius)
        grid.fields[FIRST_HOLE + hole, film.holes.node[hole], behind] = source * (1 - share)
        grid.fields[FIRST_HOLE + hole, film.holes.node[hole], ahead] = source * share
    for band in range(grid.bands):
        film.drag[band], film.mass[band] = profile_factors(grid, band)
    for index in range(film.films):
        low, high = film.first_band[index], film.first_band[index + 1]
        if grid.density:
            _find_pattern(film, low, high)
        for band in range(low, high):
            for point in range(grid.band_nodes[band]):
                _add_point(film, band, point, level)
                if grid.density:
                    _add_inertia(film, band, point, level, grid.first_node[low])
        _solve(film, low, high, level)


@inline
def _gap(film: Record, band: int, point: int, cos: Lanes, sin: Lanes) -> Lanes:
    middle, rise = gap_at(film.grid, band, cos, sin)
    return middle + rise * film.place[band, point]


@inline
def _per_step(film: Record, count: int) -> float:
    """Over the chord between columns, with which a first harmonic is differenced exactly."""
    return float(film.around / (2 * film.grid.radius * math.sin(math.pi / count)))


@inline
def _add_to(array: Record, at: int, values: Lanes) -> None:
    store(array, at, load(array, at) + values)


@subroutine
def _add_point(film: Record, band: int, point: int, level: int) -> None:
    grid, length = film.grid, film.share[band, point]
    first, count = columns_of(level)
    node, ease = grid.first_node[band] + point, length / film.drag[band]
    per_area, lever = _per_step(film, count) ** 2, grid.lever[node]
    rate_x, rate_y = (
        (grid.velocity[0] + lever * grid.velocity[2]),
        (grid.velocity[1] + lever * grid.velocity[3]),
    )
    for column in range(first, first + count, WIDTH):
        cos, sin, at = load(grid.cos, column), load(grid.sin, column), node * COLUMNS + column
        gap = _gap(film, band, point, cos, sin)
        face = _gap(film, band, point, load(film.face_cos, column), load(film.face_sin, column))
        own = (band * MOST_POINTS + point) * COLUMNS + column
        store(film.ease_along, own, film.along * ease * gap * gap * gap)
        _add_to(film.ease_around, at, per_area * ease * face * face * face)
        _add_to(film.trace, at, _TRACE * length / grid.radius**2 * gap * gap / (1 + gap))
        _add_to(grid.fields, at, length * grid.viscous * (rate_x * cos + rate_y * sin))


@inline
def _admittance(film: Record, band: int) -> complex:
    """h^3 f of the centred band."""
    gap = 1 + film.grid.depth[band]
    reynolds = film.grid.reynolds * abs(film.grid.speed) * gap * gap
    return complex(gap**3 / complex(film.drag[band], film.mass[band] * reynolds / 12))


@subroutine
def _find_pattern(film: Record, low: int, high: int) -> None:
    """The pressure along a centred film that whirls in parallel, and that rocks about the port."""
    grid, matrix = film.grid, film.centred
    start = grid.first_node[low]
    size = grid.first_node[high - 1] + grid.band_nodes[high - 1] - start
    for i in range(size):
        for j in range(size):
            matrix[i, j] = film.leak[start + i] * (i == j)
        film.pattern[0, i] = grid.weight[start + i]
        film.pattern[1, i] = grid.weight[start + i] * grid.lever[start + i]
    for band in range(low, high):
        own, points, admittance = (
            grid.first_node[band] - start,
            grid.band_nodes[band],
            _admittance(film, band),
        )
        for point in range(points):
            ease = admittance * film.share[band, point]
            matrix[own + point, own + point] += ease * film.around / grid.radius**2
            for i in range(points):
                of_row = ease * film.along * film.slope[band, point, i]
                for j in range(points):
                    matrix[own + i, own + j] += of_row * film.slope[band, point, j]
    factor(matrix, size)
    for shape in range(2):
        substitute(matrix, size, film.pattern[shape])


@inline
def _unit_flow(
    film: Record, band: int, point: int, shape: int, start: int
) -> tuple[complex, complex]:
    """The pattern's flow around and along. The imaginary part leads the motion."""
    own, gradient = film.grid.first_node[band] - start, 0j
    for i in range(film.grid.band_nodes[band]):
        gradient += film.slope[band, point, i] * film.pattern[shape, own + i]
    around = film.around * film.pattern[shape, own + point] / film.grid.radius
    return -_admittance(film, band) * around, -_admittance(film, band) * film.along * gradient


@subroutine
def _add_inertia(film: Record, band: int, point: int, level: int, start: int) -> None:
    grid, node = film.grid, film.grid.first_node[band] + point
    first, count = columns_of(level)
    shift, turn = (
        complex(grid.velocity[0], grid.velocity[1]),
        complex(grid.velocity[2], grid.velocity[3]),
    )
    shift_around, shift_along = _unit_flow(film, band, point, 0, start)
    turn_around, turn_along = _unit_flow(film, band, point, 1, start)
    around, whirl = shift_around.real * shift + turn_around.real * turn, abs(grid.speed)
    flow = Flow(
        around,
        shift_along.real * shift + turn_along.real * turn,
        shift + grid.lever[node] * turn,
        -whirl * (shift_around.imag * shift + turn_around.imag * turn),
        -whirl * (shift_along.imag * shift + turn_along.imag * turn),
        _mean_flow(film, band, point, level, around),
    )
    rise = complex(grid.offset[band, 2], grid.offset[band, 3])
    offset = complex(grid.offset[band, 0], grid.offset[band, 1]) + film.place[band, point] * rise
    slope, density = rise * (1 / grid.half[band]), grid.density * film.mass[band]
    scale = density * film.share[band, point] / film.drag[band]
    per_step = _per_step(film, count)
    for column in range(first, first + count, WIDTH):
        cos, sin = load(film.face_cos, column), load(film.face_sin, column)
        gap, at = _gap(film, band, point, cos, sin), node * COLUMNS + column
        unit = scale * per_step * gap * gap
        _add_to(
            film.carried,
            at,
            unit * accelerating(flow, offset, slope, gap, cos, sin, grid.radius)[0],
        )
        for k in range(4):
            size = turn_around.real if k > 1 else shift_around.real
            _add_to(film.carried, (1 + k) * ONE_FIELD + at, size * unit * (cos if k % 2 else -sin))

        cos, sin = load(grid.cos, column), load(grid.sin, column)
        gap = _gap(film, band, point, cos, sin)
        unit = -scale * film.along * gap * gap
        pushed = unit * accelerating(flow, offset, slope, gap, cos, sin, grid.radius)[1]
        for i in range(grid.band_nodes[band]):
            at, weight = (grid.first_node[band] + i) * COLUMNS + column, film.slope[band, point, i]
            _add_to(grid.fields, at, weight * pushed)
            for k in range(4):
                size = weight * (turn_along.real if k > 1 else shift_along.real)
                _add_to(
                    grid.fields, (1 + k) * ONE_FIELD + at, size * unit * (sin if k % 2 else cos)
                )


@inline
def _mean_flow(film: Record, band: int, point: int, level: int, around: complex) -> float:
    """What keeps the viscous pressure periodic, so that flow / h^3 has no mean."""
    first, count = columns_of(level)
    weighted = weights = repeat(0.0)
    for column in range(first, first + count, WIDTH):
        cos, sin = load(film.face_cos, column), load(film.face_sin, column)
        gap = _gap(film, band, point, cos, sin)
        resistance = 1 / (gap * gap * gap)
        weighted, weights = (
            weighted + resistance * tangential(around, cos, sin),
            weights + resistance,
        )
    return float(-total(weighted) / total(weights))


@subroutine
def _solve(film: Record, low: int, high: int, level: int) -> None:
    grid, blocks, sides = film.grid, film.blocks, field_count(film.grid)
    first, count = columns_of(level)
    begin, end = grid.first_node[low], grid.first_node[high - 1] + grid.band_nodes[high - 1]
    start = begin + film.is_open[begin]
    size = end - film.is_open[end - 1] - start
    narrow, wide, width = widths(size, sides)
    for i in range(0, (count * size + 1) * wide, NARROW):
        store(blocks.own, i, repeat_narrow(0.0))
        store(blocks.right, i, repeat_narrow(0.0))
    for band in range(low, high):
        _add_flow_along(film, band, level, start, size)
    for i in range(size):
        node, behind = start + i, first + count - 1
        for step in range(count):
            column, row = first + step, step * size + i
            link = blocks.links[step, i] = film.ease_around[node, column]
            link += film.ease_around[node, behind] + film.trace[node, column]
            blocks.own[row * narrow + i] += link + film.leak[node]
            for k in range(sides):
                source = (
                    grid.fields[k, node, column] + (k == 0) * film.leak[node] * film.outside[node]
                )
                if grid.density and k < FIRST_HOLE:
                    source += film.carried[k, node, column] - film.carried[k, node, behind]
                blocks.right[row * wide + size + k] = source
            behind = column
    solve_blocks(blocks, count, size, sides)
    for k in range(sides):
        for node in range(begin, end):
            for step in range(count):
                at = max(step * size + node - start, 0) * width + k
                grid.fields[k, node, first + step] = (
                    0.0 if film.is_open[node] else blocks.solution[at]
                )


@inline
def _add_flow_along(film: Record, band: int, level: int, start: int, size: int) -> None:
    """A band's row is one vector, which lands in padding or adds zeros wherever it is too long."""
    (first, count), points = columns_of(level), film.grid.band_nodes[band]
    own, narrow = film.grid.first_node[band] - start, widths(size, 0)[0]
    skipped = max(-own, 0)
    for i in range(skipped, min(points, size - own)):
        for step in range(count):
            sums = repeat_narrow(0.0)
            for point in range(points):
                slopes = (band * MOST_POINTS + point) * 2 * MOST_POINTS + skipped
                ease = film.ease_along[band, point, first + step] * film.slope[band, point, i]
                sums += ease * load_narrow(film.slope, slopes)
            at = (step * size + own + i) * narrow + own + skipped
            store(film.blocks.own, at, load_narrow(film.blocks.own, at) + sums)


@subroutine
def finite_flow(film: Record, level: int) -> float:
    """What enters at the fed ends and through the holes."""
    grid, at_ends, at_holes = film.grid, 0.0, 0.0
    first, count = columns_of(level)
    for node in range(grid.nodes):
        for column in range(first, first + count if film.outside[node] else first):
            at_ends += film.leak[node] * (film.outside[node] - grid.pressure[node, column])
    for hole in range(grid.holes):
        at_holes += grid.amount[FIRST_HOLE + hole]
    return float(at_holes + at_ends * math.tau * grid.radius / count / film.holes.resistance)
