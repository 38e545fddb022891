"""Solve Reynolds' equation for a finite land, and fit the tables that `squeeze_finite` reads."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from rotorsim.arrays import Array
from rotorsim.tribology.oil.squeeze_finite import HEADINGS, LEVELS, RINGS, TOP_ECCENTRICITY
from rotorsim.tribology.reynolds import Grid, solve

_AROUND, _TO_MIDDLE = 128, 16  # cells
_FAINT = 1e-9  # stands for a supply level of zero, where the suction is in proportion to it
_ALL_BUT_FLOODED = 0.9  # stands for a level of one, where no cavity is left to measure

# End conditions of a spline: a combination of its outermost coefficients that vanishes.
_FREE, _EVEN, _ODD = (1, -4, 6, -4, 1), (1, 0, -1), (1, -2, 1)


@lru_cache(maxsize=64)
def finite_film_table(length_ratio: float, drop_share: float | None = None) -> Array:
    """The table of an open-ended land with this L / D.

    For a supplied film, `drop_share` is the share of the fed edge's pressure above cavitation that
    is lost on the way to the other edge.
    """
    rings = np.tanh(np.linspace(0, math.atanh(TOP_ECCENTRICITY), RINGS + 1))
    values = np.stack([_ring(e, length_ratio, drop_share) for e in rings], axis=1)
    is_odd = [False, True, False, *[False, True] * (LEVELS + 1)]
    values = np.array([_across_rings(*pair) for pair in zip(values, is_odd, strict=False)])
    even, odd = (_spline_matrix(HEADINGS, end, end).T for end in (_EVEN, _ODD))
    sheets = [values[0] @ even, values[1] @ odd]
    if drop_share is not None:
        by_level = np.stack([values[3::2] @ even, values[4::2] @ odd], axis=1)
        suction = np.tensordot(_spline_matrix(LEVELS, _FREE, _FREE), by_level, 1)
        sheets += [values[2] @ even, *np.concatenate(list(suction))]
    table = np.array(sheets)
    table.flags.writeable = False
    return table


def _across_rings(sheet: Array, is_odd: bool) -> Array:
    """Spline coefficients along the eccentricity, for a force that is smooth through the centre.

    That needs a value there which ignores the heading, and a slope which is its first harmonic.
    The grid's ripple breaks both, and would leave a false stiffness that grows without bound.
    """
    sheet = np.vstack([np.full(HEADINGS + 1, 0.0 if is_odd else sheet[0].mean()), sheet[1:]])
    free = _spline_matrix(RINGS, _FREE, _FREE) @ sheet
    harmonic = (np.sin if is_odd else np.cos)(np.linspace(0, math.pi, HEADINGS + 1))
    slope = harmonic * ((free[0] - free[2]) @ harmonic) / (harmonic @ harmonic)
    conditions = np.vstack([slope, sheet, 0 * slope])
    return _spline_inverse(RINGS, _EVEN, _FREE) @ conditions


def _ring(eccentricity: float, length_ratio: float, drop_share: float | None) -> Array:
    """Every sheet's values at one eccentricity, against the heading."""
    grid = _half_land(eccentricity, length_ratio)
    angle, z = grid.centers
    # Exact cell means: any net squeeze around a long land would build up a false pressure.
    swept = np.diff([np.sin(grid.along), -np.cos(grid.along)]) / np.diff(grid.along)
    normal = swept[..., None] * np.ones_like(z)
    by_velocity = solve(
        grid,
        lambda at, _: (1 - eccentricity * np.cos(at)) ** 3 / 12,
        squeeze=normal,
        sides=(0.0, None),
    )
    turn = np.exp(1j * np.linspace(0, math.pi, HEADINGS + 1))
    pressure = np.column_stack([turn.real, turn.imag]) @ by_velocity.reshape(2, -1)
    lever = (normal * grid.areas / length_ratio).reshape(2, -1).T

    def force(kept: Any) -> Any:
        return (kept @ lever) @ [1, 1j]

    resistance = force(np.maximum(pressure, 0)) / turn
    rows = [np.log(resistance.real), resistance.imag / resistance.real]
    if drop_share is not None:
        from_edge = (z * np.ones_like(angle)).ravel() / (2 * length_ratio)
        fed, drained = 1 - drop_share * from_edge, 1 - drop_share * (1 - from_edge)
        suction = np.maximum(-pressure, 0)
        flooding = (suction / drained).max(axis=1, keepdims=True)
        rows.append(np.log(flooding[:, 0]))
        whole = force(suction)
        for level in np.clip(np.linspace(0, 1, LEVELS + 1) ** 4, _FAINT, _ALL_BUT_FLOODED):
            held = sum(np.minimum(suction, level * flooding * half) for half in (fed, drained))
            kept = force(held / 2) / whole
            power = np.log1p(-kept.real) / math.log1p(-level)
            rows += [np.log(power), -kept.imag / (kept.real * (1 - kept.real))]
    return np.array(rows)


def _half_land(eccentricity: float, length_ratio: float) -> Grid:
    """From an open edge to the mid-plane, in radii; finest at the edge and at the thinnest film."""
    crowding = ((1 - eccentricity) / (1 + eccentricity)) ** 0.25
    even = np.linspace(-math.pi / 2, math.pi / 2, _AROUND + 1)
    around = 2 * np.arctan2(crowding * np.sin(even), np.cos(even))
    growth = math.log1p(length_ratio / crowding**2)
    spread = np.expm1(growth * np.linspace(0, 1, _TO_MIDDLE + 1)) / math.expm1(growth)
    return Grid(around, length_ratio * spread, periodic=True)


def _spline_matrix(intervals: int, start: tuple[int, ...], end: tuple[int, ...]) -> Array:
    """Turns evenly spaced values into the coefficients of the cubic B-spline through them."""
    return _spline_inverse(intervals, start, end)[:, 1:-1]


def _spline_inverse(intervals: int, start: tuple[int, ...], end: tuple[int, ...]) -> Array:
    """The same, with the values of the two end conditions before and after the others."""
    size = intervals + 3
    system = (np.eye(size, k=-1) + 4 * np.eye(size) + np.eye(size, k=1)) / 6
    system[[0, -1]] = 0
    system[0, : len(start)], system[-1, -len(end) :] = start, end
    return np.asarray(np.linalg.inv(system), float)
