"""Short lands with open or fed ends: each line along z is solved by itself, in closed form.

With s from -1 to 1 along a land of half-length l, the gap is h = h0 (1 + t s), and it opens at
g0 + g1 s. Then d/dz (h^3 dp/dz) = 12 mu dh/dt gives

    p = -6 mu l^2 (1 - s^2) / (h0 h^2) (g0 + g1 r / 3),

which is exact in g0. For g1, r is a series in t, of which four terms are kept.
"""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import WIDTH, Lanes, load, store
from rotorsim.compiled.memory import Record, layout
from rotorsim.tribology.oil.damper_film.grid import (
    COLUMNS,
    GRID,
    MAX_BANDS,
    ONE_FIELD,
    columns_of,
    gap_at,
)
from rotorsim.tribology.oil.damper_film.inertia import CONVECTION, profile_factors

#: `edge_pressure` is that at each band's low and high end.
SHORT_FILM = layout(is_fed=bool, edge_pressure=(MAX_BANDS, 2), grid=GRID)
_CREEP = 1e-3  # of the clearance, for each radian that the shaft turns


@inline
def solve_short(film: Record, level: int) -> None:
    grid = film.grid
    first, count = columns_of(level)
    drag, mass = profile_factors(grid, 0)
    for band in range(grid.bands):
        for node in range(grid.first_node[band], grid.first_node[band] + grid.band_nodes[band]):
            turn = _heading(film, band, node)
            grid.turn[level, node, 0], grid.turn[level, node, 1] = turn.real, turn.imag
            for column in range(first, first + count, WIDTH):
                cos, sin = load(grid.cos, column), load(grid.sin, column)
                cos, sin = cos * turn.real - sin * turn.imag, sin * turn.real + cos * turn.imag
                _solve_lines(film, band, node, column, cos, sin, drag, mass)


@inline
def _heading(film: Record, band: int, node: int) -> complex:
    """Where the node's cavity lies opposite. Near standstill it is x, so that it cannot jump."""
    grid = film.grid
    lever = (2 * grid.middle[band] + grid.lever[node]) * (1 / 3)
    x = grid.velocity[0] + lever * grid.velocity[2] + _CREEP * max(abs(grid.speed), 100.0)
    y = grid.velocity[1] + lever * grid.velocity[3]
    size = math.sqrt(x * x + y * y)
    return complex(x / size, y / size) if size else 1 + 0j


@inline
def _solve_lines(
    film: Record,
    band: int,
    node: int,
    column: int,
    cos: Lanes,
    sin: Lanes,
    drag: float,
    mass: float,
) -> None:
    grid, at = film.grid, node * COLUMNS + column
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
        felt, lever = (per_gap + 2 * per_h) * (1 / 3), middle + s * half / 3
        unit, rate = mass * grid.density * bulge * felt, opening + s * half / 3 * turning
        pressure += CONVECTION * unit * felt * rate * rate
        store(grid.fields, ONE_FIELD + at, unit * cos)
        store(grid.fields, 2 * ONE_FIELD + at, unit * sin)
        store(grid.fields, 3 * ONE_FIELD + at, lever * unit * cos)
        store(grid.fields, 4 * ONE_FIELD + at, lever * unit * sin)
    store(grid.fields, at, pressure)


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
