"""The film's grid, and the force of a pressure on it. Gaps and motions are in clearances.

As a cavity's edge passes the columns, the force ripples. Even a ripple of 0.01 % would make a
solver take several times the steps. So either each node's columns turn with its cavity, or the
pressure is interpolated to finer columns before it is clipped.
"""

import math

import numpy as np

from rotorsim.arrays import Array
from rotorsim.compiled.jit import inline
from rotorsim.compiled.lanes import WIDTH, Lanes, load, repeat, store, total
from rotorsim.compiled.memory import Record, layout

MAX_BANDS, MAX_NODES, MAX_HOLES = 32, 128, 11
#: The fields: without acceleration, by x, y and the two tilts, and then by each hole.
FIRST_HOLE, MAX_FIELDS = 5, 5 + MAX_HOLES
#: A thinner film takes a finer level, of twice the columns. Each has a margin on both sides.
LEVELS = 4
COLUMNS = 304
ONE_FIELD = MAX_NODES * COLUMNS

_FINER, _STENCIL, _BEHIND = 4, 8, 3


def _stencils(derivative: int) -> Array:
    """Lagrange's weights for the pressure at each finer column, or for its rise across one."""
    powers = np.linalg.inv(np.vander(np.arange(_STENCIL) - _BEHIND, increasing=True))
    polynomials = np.polynomial.polynomial.polyder(powers, derivative, 1 / _FINER)
    values = np.polynomial.polynomial.polyval(np.arange(_FINER) / _FINER, polynomials)
    return np.ascontiguousarray(values.T, np.float64)


_VALUES, _RISES = _stencils(0), _stencils(1)
_BANDS, _NODES = (MAX_BANDS,), (MAX_NODES,)
GRID = layout(
    "radius",
    "viscous",  # 12 mu / c^2
    "density",  # zero leaves out the oil's inertia
    "reynolds",  # rho c^2 / mu
    "speed",
    bands=int,
    nodes=int,
    holes=int,
    # Of each band: its middle against the port, half its length, and its depth beyond the gap.
    middle=_BANDS,
    half=_BANDS,
    depth=_BANDS,
    first_node=np.dtype((int, _BANDS)),
    band_nodes=np.dtype((int, _BANDS)),
    # Of each node: its place against the port, the length that it stands for, how far the
    # pressure may fall there, and the connected film that it belongs to.
    lever=_NODES,
    weight=_NODES,
    margin=_NODES,
    film=np.dtype((int, _NODES)),
    cos=(COLUMNS,),
    sin=(COLUMNS,),
    # Set for each call: x, y and their rises over half of each band, as the film sees them;
    # the rates of x, y and the slopes; and how much of each field is present.
    offset=(MAX_BANDS, 4),
    velocity=(4,),
    amount=(MAX_FIELDS,),
    # Answers: the two forces and moments of each film, and of all films by each field.
    force=(MAX_BANDS, 4),
    by_field=(MAX_FIELDS, 4),
    pressure=(MAX_NODES, COLUMNS),
    fields=(MAX_FIELDS, MAX_NODES, COLUMNS),
)


@inline
def columns_of(level: int) -> tuple[int, int]:
    """The first column of a level, and how many it has."""
    count = WIDTH << level
    return count - WIDTH // 2 + WIDTH * level, count


def angles(shift: float = 0.0) -> Array:
    """Of every column, moved on by this share of a step."""
    found = np.zeros(COLUMNS)
    for first, count in map(columns_of, range(LEVELS)):
        found[first : first + count] = (np.arange(count) + shift) * math.tau / count
    return found


@inline
def field_count(grid: Record) -> int:
    return FIRST_HOLE + int(grid.holes) if grid.holes or grid.density else 1


@inline
def gap_at(grid: Record, band: int, cos: Lanes, sin: Lanes) -> tuple[Lanes, Lanes]:
    """At the band's middle, and its rise to the high end."""
    x, y, rise_x, rise_y = (
        grid.offset[band, 0],
        grid.offset[band, 1],
        grid.offset[band, 2],
        grid.offset[band, 3],
    )
    return 1 + grid.depth[band] - x * cos - y * sin, -rise_x * cos - rise_y * sin


@inline
def add_forces(grid: Record, level: int, share: float) -> None:
    """Add this share of the forces of the level's fields, and of their slopes by each field."""
    first, count = columns_of(level)
    _combine(grid, first, count)
    for node in range(grid.nodes):
        area = area_of(grid, node, count, share)
        for column in range(first, first + count, WIDTH):
            wet = clipped_at(grid, node, column)[1]
            cos, sin = load(grid.cos, column), load(grid.sin, column)
            for k in range(1, field_count(grid)):
                part = wet * load(grid.fields, k * ONE_FIELD + node * COLUMNS + column)
                x, y = area * total(part * cos), area * total(part * sin)
                add_at(grid.by_field, k, x, y, grid.lever[node])
        force = area * _finer(grid, node, level)
        add_at(grid.force, grid.film[node], force.real, force.imag, grid.lever[node])


@inline
def area_of(grid: Record, node: int, count: int, share: float) -> float:
    """This share of one of a node's `count` cells. It is negative, as pressure pushes inward."""
    return float(-share * grid.radius * math.tau / count * grid.weight[node])


@inline
def clipped_at(grid: Record, node: int, column: int) -> tuple[Lanes, Lanes]:
    """`_clipped` for the cells from `column` on."""
    at = node * COLUMNS + column
    rise = 0.5 * abs(load(grid.pressure, at + 1) - load(grid.pressure, at - 1))
    return _clipped(load(grid.pressure, at), rise, grid.margin[node])


@inline
def wrap_around(grid: Record, node: int, first: int, count: int, margin: int) -> None:
    """Fill so many columns on both sides of a node's pressure."""
    for j in range(margin):
        grid.pressure[node, first - 1 - j] = grid.pressure[node, first + count - 1 - j]
        grid.pressure[node, first + count + j] = grid.pressure[node, first + j]


@inline
def _finer(grid: Record, node: int, level: int) -> complex:
    """The sum of clipped pressure times normal, as the level's own columns would weigh it."""
    (first, count), force = columns_of(level), 0j
    step = complex(grid.cos[first + 1], grid.sin[first + 1]) ** (1 / _FINER)
    for part in range(_FINER - 1, -1, -1):
        along_x = along_y = repeat(0.0)
        for column in range(first, first + count, WIDTH):
            pressure = rise = repeat(0.0)
            for j in range(_STENCIL):
                near = load(grid.pressure, node * COLUMNS + column + j - _BEHIND)
                pressure, rise = pressure + _VALUES[part, j] * near, rise + _RISES[part, j] * near
            clipped, _ = _clipped(pressure, abs(rise), grid.margin[node])
            along_x += clipped * load(grid.cos, column)
            along_y += clipped * load(grid.sin, column)
        force = force * step + complex(total(along_x), total(along_y))
    return force / _FINER


@inline
def add_at(forces: Array, row: int, x: float, y: float, lever: float) -> None:
    """Add a force and its moment to a row."""
    forces[row, 0] += x
    forces[row, 1] += y
    forces[row, 2] += x * lever
    forces[row, 3] += y * lever


@inline
def _combine(grid: Record, first: int, count: int) -> None:
    fields = field_count(grid)
    for node in range(grid.nodes):
        for at in range(node * COLUMNS + first, node * COLUMNS + first + count, WIDTH):
            pressure = load(grid.fields, at)
            for k in range(1, fields):
                pressure += grid.amount[k] * load(grid.fields, k * ONE_FIELD + at)
            store(grid.pressure, at, pressure)
        wrap_around(grid, node, first, count, _STENCIL - _BEHIND)


@inline
def _clipped(pressure: Lanes, rise: Lanes, margin: float) -> tuple[Lanes, Lanes]:
    """A cell's mean pressure, never below -`margin`, and its slope by the unclipped one.

    The pressure changes by `rise` across the cell, so the cavity's edge moves through it smoothly.
    The last term is Euler and Maclaurin's correction of the midpoint rule at that edge.
    """
    suction = -margin - pressure
    edge = suction / (rise + 1e-30)
    dry, near = min(max(edge + 0.5, 0.0), 1.0), min(abs(edge), 1.5)
    hump = 0.5 * (1.5 - near) * (1.5 - near) - 1.5 * max(0.5 - near, 0.0) * max(0.5 - near, 0.0)
    lifted = max(suction - 0.5 * rise, 0.0) + rise * (0.5 * dry * dry - hump * (1 / 24))
    return pressure + lifted, 1 - dry
