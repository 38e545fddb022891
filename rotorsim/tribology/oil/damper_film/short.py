"""Short lands with open or fed ends: each line along z is solved by itself, in closed form.

With s from -1 to 1 along a land of half-length l, the gap is h = h0 (1 + t s), and it opens at
g0 + g1 s. Then d/dz (h^3 dp/dz) = 12 mu dh/dt gives

    p = -6 mu l^2 (1 - s^2) / (h0 h^2) (g0 + g1 r / 3),

which is exact in g0. For g1, r is a series in t, of which four terms are kept. Each land is
one band, and a film of its own.
"""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import WIDTH, Lanes, load, repeat, store, total
from rotorsim.compiled.memory import Record, layout
from rotorsim.tribology.oil.damper_film.grid import (
    COLUMNS,
    GRID,
    MAX_BANDS,
    MAX_NODES,
    add_at,
    area_of,
    clipped_at,
    columns_of,
    gap_at,
    wrap_around,
)
from rotorsim.tribology.oil.damper_film.inertia import CONVECTION, profile_factors

SHORT_FILM = layout(
    is_fed=bool,
    edge_pressure=(MAX_BANDS, 2),  # at each band's low and high end
    turn=(MAX_NODES, 2),  # cosine and sine of the angle by which each node's columns are turned
    grid=GRID,
)
_CREEP = 1e-3  # of the clearance, for each radian that the shaft turns


@inline
def add_short_forces(film: Record, level: int, share: float) -> None:
    """Add this share of the level's forces, and of their slopes by the acceleration."""
    grid = film.grid
    first, count = columns_of(level)
    drag, mass = profile_factors(grid, 0)
    # Stage by stage, so that the CPU overlaps the roots and divisions of different nodes.
    for node in range(grid.nodes):
        film.turn[node, 0], film.turn[node, 1] = _heading(grid, node)
    for node in range(grid.nodes):
        for column in range(first, first + count, WIDTH):
            _solve_lines(film, node, column, drag, mass)
        wrap_around(grid, node, first, count, 1)
    for node in range(grid.nodes):
        _add_node(film, node, first, count, area_of(grid, node, count, share))


@inline
def _felt_at(grid: Record, node: int) -> float:
    """The place whose motion a node's pressure follows: a third of the way out from the middle."""
    return float((2 * grid.middle[grid.film[node]] + grid.lever[node]) * (1 / 3))


@inline
def _heading(grid: Record, node: int) -> tuple[float, float]:
    """Where the node's cavity lies opposite. Near standstill it is x, so that it cannot jump."""
    lever = _felt_at(grid, node)
    x = grid.velocity[0] + lever * grid.velocity[2] + _CREEP * max(abs(grid.speed), 100.0)
    y = grid.velocity[1] + lever * grid.velocity[3]
    size = math.sqrt(x * x + y * y)
    return (x / size, y / size) if size else (1.0, 0.0)


@inline
def _normals(film: Record, node: int, column: int) -> tuple[Lanes, Lanes]:
    cos, sin = load(film.grid.cos, column), load(film.grid.sin, column)
    along, across = film.turn[node, 0], film.turn[node, 1]
    return cos * along - sin * across, sin * along + cos * across


@inline
def _solve_lines(film: Record, node: int, column: int, drag: float, mass: float) -> None:
    """Store the pressure, and as the first field its slope by the closing acceleration."""
    grid, at, band = film.grid, node * COLUMNS + column, film.grid.film[node]
    cos, sin = _normals(film, node, column)
    middle, half = grid.middle[band], grid.half[band]
    s, (gap, rise) = (grid.lever[node] - middle) / half, gap_at(grid, band, cos, sin)
    turning = -(grid.velocity[2] * cos + grid.velocity[3] * sin)
    opening = middle * turning - (grid.velocity[0] * cos + grid.velocity[1] * sin)
    bulge, per_both = 0.5 * half * half * (1 - s * s), 1 / (gap * (gap + rise * s))
    per_gap, per_h = per_both * (gap + rise * s), per_both * gap
    rate = opening + half / 3 * turning * _rocking_shape(s, rise * per_gap)
    pressure = -drag * grid.viscous * bulge * per_both * per_h * rate
    if film.is_fed:
        low, high = film.edge_pressure[band, 0], film.edge_pressure[band, 1]
        squeezed = (gap - rise) * per_h
        share = 0.25 * (1 - s) * (2 + rise * (1 + s) * per_gap) * squeezed * squeezed
        pressure += high + (low - high) * share
    if grid.density:
        # A taper and a tilt act as at two thirds and at one third of the way out.
        felt, lever = (per_gap + 2 * per_h) * (1 / 3), _felt_at(grid, node)
        unit, rate = mass * grid.density * bulge * felt, opening + s * half / 3 * turning
        x, y = grid.amount[1] + lever * grid.amount[3], grid.amount[2] + lever * grid.amount[4]
        pressure += unit * (x * cos + y * sin + CONVECTION * felt * rate * rate)
        store(grid.fields, at, unit)
    store(grid.pressure, at, pressure)


@inline
def _add_node(film: Record, node: int, first: int, count: int, area: float) -> None:
    grid, lever = film.grid, film.grid.lever[node]
    along_x = along_y = by_xx = by_xy = by_yy = repeat(0.0)
    for column in range(first, first + count, WIDTH):
        (cos, sin), (pressure, wet) = _normals(film, node, column), clipped_at(grid, node, column)
        along_x, along_y = along_x + pressure * cos, along_y + pressure * sin
        if grid.density:
            unit = wet * load(grid.fields, node * COLUMNS + column)
            by_xx, by_xy = by_xx + unit * cos * cos, by_xy + unit * cos * sin
            by_yy += unit * sin * sin
    add_at(grid.force, grid.film[node], area * total(along_x), area * total(along_y), lever)
    if grid.density:
        xx, xy, yy = area * total(by_xx), area * total(by_xy), area * total(by_yy)
        felt = _felt_at(grid, node)
        add_at(grid.by_field, 1, xx, xy, lever)
        add_at(grid.by_field, 2, xy, yy, lever)
        add_at(grid.by_field, 3, felt * xx, felt * xy, lever)
        add_at(grid.by_field, 4, felt * xy, felt * yy, lever)


@inline
def _rocking_shape(s: float, taper: Lanes) -> Lanes:
    square = s * s
    second = 0.1 * s * (1 + square) - taper * (0.05 * (2 + square + square * square))
    return s - taper * (0.25 * (3 + square) - taper * second)


@subroutine
def short_flow(film: Record, level: int) -> float:
    """What enters at the fed ends, over the clearance. A squeeze drives some of it back."""
    grid, flow = film.grid, 0.0
    first, count = columns_of(level)
    for band in range(grid.bands):
        low, high, half = film.edge_pressure[band, 0], film.edge_pressure[band, 1], grid.half[band]
        for column in range(first, first + count):
            cos, sin = grid.cos[column], grid.sin[column]
            gap, rise = gap_at(grid, band, cos, sin)
            turning = -(grid.velocity[2] * cos + grid.velocity[3] * sin)
            opening = grid.middle[band] * turning - grid.velocity[0] * cos - grid.velocity[1] * sin
            taper = rise / gap
            rocking = half * turning * (1 - taper * taper) * (5 + taper * taper) / 15
            driven = (low - high) * (gap * gap - rise * rise) ** 2 / (2 * half * gap * grid.viscous)
            flow += (1.0 * (low > 0) - 1.0 * (high > 0)) * (
                driven - half * (opening * taper + rocking)
            )
    return float(flow * math.tau * grid.radius / count)
