"""Forces of a squeeze film of finite length, from tables of Reynolds solutions.

Arguments and units are those of the long film in `squeeze`, for eccentricities
up to `TOP_ECCENTRICITY`. `rotorsim.tribology.oil.squeeze_tables` makes the `table`.

A table is a stack of cubic B-spline sheets over atanh(eccentricity) and the heading, which is the
angle from the position to the velocity. A force at unit speed takes two sheets: the logarithm of
its part against the velocity, so that it always dissipates, and the ratio of the other part to it.
"""

import math
from typing import Any

import numpy as np

from rotorsim.compiled.complex_step import STEP, Stepped, atan2, exp, inverse, log, sqrt
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, Lanes, total
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.lanes import repeat_narrow as repeat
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
# The four cubic B-splines over an interval: a row for each power, with zeros to shift a vector by.
_SPLINES = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6
_SHIFTED_SPLINES = np.pad(_SPLINES, ((0, 0), (NARROW - 4, NARROW - 4)))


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
    radial = exp(_read(table, HALF, ring, start)[0])
    radial += exp(_read(table, HALF, ring, start + HEADINGS)[0])
    tangential = 2 * exp(_read(table, HALF, ring, start + HEADINGS / 2)[0])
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
    flooding = _read(table, FLOODING, ring, heading)[0]
    log_level = math.log(supply) - 0.5 * log(speed_squared) - flooding
    push_x, push_y = _half_film(table, ring, heading, side, vx, vy)
    pull_x, pull_y = _half_film(table, ring, HEADINGS - heading, -side, vx, vy)
    level = exp(log_level)
    if level.real >= 1:
        return push_x + pull_x, push_y + pull_y
    first, weights = _weights(LEVELS * exp(0.25 * log_level), LEVELS)
    log_power = skew = 0 * level
    for k in range(4):
        pair = _read(table, SUCTION + 2 * (first + k), ring, heading)
        log_power, skew = log_power + weights[k] * pair[0], skew + weights[k] * pair[1]
    lost = exp(exp(log_power) * log(1 - level))
    pull_x, pull_y = _against(pull_x, pull_y, lost - 1, -side * skew * lost)
    return push_x + pull_x, push_y + pull_y


@inline
def _half_film(
    table: Any, ring: Stepped, heading: Stepped, side: float, vx: Stepped, vy: Stepped
) -> Vector:
    log_drag, skew = _read(table, HALF, ring, heading)
    return _against(vx, vy, exp(log_drag), side * skew)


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


@inline
def _across(table: Any, at: int, by_row: tuple[float, ...]) -> Lanes:
    """Of four rows from an entry on."""
    value = repeat(0.0)
    for i in range(4):
        value += by_row[i] * load(table, at + i * TABLE_SHAPE[2])
    return value


@subroutine
def _read(table: Any, sheet: int, ring: Stepped, heading: Stepped) -> tuple[Stepped, Stepped]:
    """The values of a sheet and of the next."""
    row, by_row = _weights(ring.real, RINGS)
    column = _weights(heading.real, HEADINGS)[0]
    first = min(column, TABLE_SHAPE[2] - NARROW)  # no vector leaves its row
    t, shift = heading.real - column, NARROW - 4 - (column - first)
    constant, linear = load(_SHIFTED_SPLINES[0], shift), load(_SHIFTED_SPLINES[1], shift)
    square, cube = load(_SHIFTED_SPLINES[2], shift), load(_SHIFTED_SPLINES[3], shift)
    by_column = constant + t * (linear + t * (square + t * cube))
    at = (sheet * TABLE_SHAPE[1] + row) * TABLE_SHAPE[2] + first
    after = at + TABLE_SHAPE[1] * TABLE_SHAPE[2]
    one, other = _across(table, at, by_row), _across(table, after, by_row)
    value, next_value = total(one * by_column) + 0 * ring, total(other * by_column) + 0 * ring
    if ring.imag or heading.imag:
        a, b, c, d = _weights(complex(ring.real, STEP), RINGS)[1]
        slopes = a.imag, b.imag, c.imag, d.imag
        outward, around = (ring - ring.real) * (1 / STEP), heading - heading.real
        turning = linear + t * (2 * square + 3 * t * cube)
        value += outward * total(_across(table, at, slopes) * by_column)
        next_value += outward * total(_across(table, after, slopes) * by_column)
        value += around * total(one * turning)
        next_value += around * total(other * turning)
    return value, next_value
