"""Forces of a squeeze film of finite length, from tables of Reynolds solutions.

Arguments and units are those of the long film in `squeeze`, for eccentricities
up to `TOP_ECCENTRICITY`. `rotorsim.tribology.oil.squeeze_tables` makes the `table`.

A table is a stack of cubic B-spline sheets over atanh(eccentricity) and the heading, which is the
angle from the position to the velocity. A force at unit speed takes two sheets: the logarithm of
its part against the velocity, so that it always dissipates, and the ratio of the other part to it.
"""

import math
from typing import Any

from rotorsim.compiled.complex_step import Stepped, atan2, exp, inverse, log, sqrt
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.tribology.oil.squeeze import AT_REST, Vector

TOP_ECCENTRICITY = 0.995
# Intervals in eccentricity, in heading from 0 to pi, and in the fourth root of the supply's level.
RINGS, HEADINGS, LEVELS = 14, 48, 16
# Sheets: the half film; the logarithm of the supply that just prevents cavitation, which is level
# 1; then, for each level, two that give the share of the suction which cavitation takes away. That
# share is a complex number, (1 - level)^p (1 + i q (1 - (1 - level)^p)), and they hold log p and q.
# So the half film and the full film are met exactly, and no error of the fit mimics a spring.
HALF, FLOODING, SUCTION = 0, 2, 3
TABLE_SHAPE = (SUCTION + 2 * (LEVELS + 3), RINGS + 3, HEADINGS + 3)

_RING_WIDTH = math.atanh(TOP_ECCENTRICITY) / RINGS
_OFF_CENTER = 1e-8  # the centre has no direction, so it is read this far to one side


@inline
def finite_half_film(table: Any, x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    if (vx * vx + vy * vy).real < AT_REST:
        return finite_full_film(table, x, y, 0.5 * vx, 0.5 * vy)
    ring, heading, side = _place(x, y, vx, vy)
    return _half_film(table, ring, heading, side, vx, vy)


@subroutine
def finite_full_film(table: Any, x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    """A full film is the half film of a velocity less that of its opposite."""
    nx, ny, ring = _polar(x, y)
    start = 0 * ring
    radial = exp(_read(table, HALF, ring, start)) + exp(_read(table, HALF, ring, start + HEADINGS))
    tangential = 2 * exp(_read(table, HALF, ring, start + HEADINGS / 2))
    extra = (radial - tangential) * (vx * nx + vy * ny)
    return -tangential * vx - extra * nx, -tangential * vy - extra * ny


@inline
def finite_supplied_film(
    table: Any, x: Stepped, y: Stepped, vx: Stepped, vy: Stepped, supply: float
) -> Vector:
    """`supply` is the fed edge's pressure above cavitation, in units of mu R^2 / c^2."""
    speed_squared = vx * vx + vy * vy
    if speed_squared.real < AT_REST:
        return finite_full_film(table, x, y, vx, vy)
    ring, heading, side = _place(x, y, vx, vy)
    log_level = math.log(supply) - 0.5 * log(speed_squared) - _read(table, FLOODING, ring, heading)
    push_x, push_y = _half_film(table, ring, heading, side, vx, vy)
    pull_x, pull_y = _half_film(table, ring, HEADINGS - heading, -side, vx, vy)
    level = exp(log_level)
    if level.real >= 1:
        return push_x + pull_x, push_y + pull_y
    first, weights = _weights(LEVELS * exp(0.25 * log_level), LEVELS)
    log_power = skew = 0 * level
    for k in range(4):
        log_power += weights[k] * _read(table, SUCTION + 2 * (first + k), ring, heading)
        skew += weights[k] * _read(table, SUCTION + 2 * (first + k) + 1, ring, heading)
    lost = exp(exp(log_power) * log(1 - level))
    pull_x, pull_y = _against(pull_x, pull_y, lost - 1, -side * skew * lost)
    return push_x + pull_x, push_y + pull_y


@inline
def _half_film(
    table: Any, ring: Stepped, heading: Stepped, side: float, vx: Stepped, vy: Stepped
) -> Vector:
    drag, skew = exp(_read(table, HALF, ring, heading)), _read(table, HALF + 1, ring, heading)
    return _against(vx, vy, drag, side * skew)


@inline
def _against(vx: Stepped, vy: Stepped, drag: Stepped, skew: Stepped) -> Vector:
    return -drag * (vx - skew * vy), -drag * (vy + skew * vx)


@inline
def _polar(x: Stepped, y: Stepped) -> tuple[Stepped, Stepped, Stepped]:
    """The outward direction, and the eccentricity counted in rings."""
    if abs(x.real) + abs(y.real) < _OFF_CENTER:
        x = x + 2 * _OFF_CENTER
    eccentricity = sqrt(x * x + y * y)
    ring = log((1 + eccentricity) * inverse(1 - eccentricity)) * (0.5 / _RING_WIDTH)
    return x * inverse(eccentricity), y * inverse(eccentricity), ring


@inline
def _place(x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> tuple[Stepped, Stepped, float]:
    """Where a motion lies on a sheet, and -1 if it is the mirror image of what lies there."""
    nx, ny, ring = _polar(x, y)
    heading = atan2(nx * vy - ny * vx, nx * vx + ny * vy)
    side = -1.0 if heading.real < 0 else 1.0
    return ring, heading * (side * HEADINGS / math.pi), side


@inline
def _weights(place: Stepped, intervals: int) -> tuple[int, tuple[Stepped, ...]]:
    """The first of the four cubic B-splines that cover a place, and their values there."""
    first = min(int(place.real), intervals - 1) if 0 < place.real < 2 * intervals else 0
    t = place - first
    u = 1 - t
    t3, u3 = t * t * t * (1 / 6), u * u * u * (1 / 6)
    return first, (u3, 2 / 3 - t * t + 3 * t3, 2 / 3 - u * u + 3 * u3, t3)


@subroutine
def _read(table: Any, sheet: int, ring: Stepped, heading: Stepped) -> Stepped:
    row, by_row = _weights(ring, RINGS)
    column, by_column = _weights(heading, HEADINGS)
    value = 0 * ring
    for i in range(4):
        for j in range(4):
            value += by_row[i] * by_column[j] * table[sheet, row + i, column + j]
    return value
