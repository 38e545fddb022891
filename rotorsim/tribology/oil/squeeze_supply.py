"""Short and long squeeze films that hold some suction before they cavitate.

The force is the half film's, in the units of `rotorsim.tribology.oil.squeeze`, plus that of the
suction which survives on the other half circle. `margin` is how far the pressure at rest lies
above cavitation; on a short land it is higher by `drop` at the fed edge. Both are in units of
mu L^2 / c^2 for a short film and mu R^2 / c^2 for a long one.
"""

import math
from collections.abc import Callable

import numpy as np

from rotorsim.compiled.complex_step import Stepped, inverse, sqrt
from rotorsim.compiled.jit import inline
from rotorsim.tribology.oil.squeeze import (
    AT_REST,
    Vector,
    long_full_film,
    long_half_film,
    long_pressure_vector,
    short_full_film,
    short_half_film,
)

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_TAN_EIGHTH = math.tan(math.pi / 8)

#: (rate of opening, 1 / h, margin, drop) -> suction, averaged over the land's length
_Suction = Callable[[Stepped, Stepped, float, float], Stepped]


@inline
def short_supplied_film(
    x: Stepped, y: Stepped, vx: Stepped, vy: Stepped, margin: float, drop: float
) -> Vector:
    if (vx * vx + vy * vy).real < AT_REST:
        return short_full_film(x, y, vx, vy)
    push_x, push_y = short_half_film(x, y, vx, vy)
    pull_x, pull_y = _pull(_short_suction, x, y, -vx, -vy, margin, drop)
    return push_x + pull_x, push_y + pull_y


@inline
def long_supplied_film(x: Stepped, y: Stepped, vx: Stepped, vy: Stepped, margin: float) -> Vector:
    if (vx * vx + vy * vy).real < AT_REST:
        return long_full_film(x, y, vx, vy)
    push_x, push_y = long_half_film(x, y, vx, vy)
    ux, uy = long_pressure_vector(x, y, -vx, -vy)
    pull_x, pull_y = _pull(_long_suction, x, y, ux, uy, margin, 0.0)
    return push_x + pull_x, push_y + pull_y


@inline
def _short_suction(opening: Stepped, over_h: Stepped, margin: float, drop: float) -> Stepped:
    """The mean of min(bulge z (1 - z), margin + drop z) for z from 0 to 1."""
    bulge = 6 * opening * over_h * over_h * over_h
    discriminant = (bulge - drop) * (bulge - drop) - 4 * bulge * margin
    if bulge.real <= drop or discriminant.real <= 0:
        return bulge * (1 / 6)
    cavity = sqrt(discriminant) * inverse(bulge)  # its share of the length
    return bulge * (1 - cavity * cavity * cavity) * (1 / 6)


@inline
def _long_suction(opening: Stepped, over_h: Stepped, margin: float, _: float) -> Stepped:
    suction = 6 * opening * over_h * (1 + over_h)
    return suction if suction.real < margin else margin


@inline
def _pull(
    suction: _Suction, x: Stepped, y: Stepped, ux: Stepped, uy: Stepped, margin: float, drop: float
) -> Vector:
    """The integral of suction times n over the half circle around u, by Gauss's rule.

    The points crowd toward the thinnest film by half of Sommerfeld's substitution, the map
    n = (m + g) / (1 + conj(g) m) of the unit circle. The variable, t = tan(arg(m) / 4), needs no
    trigonometry.
    """
    size = sqrt(ux * ux + uy * uy)
    ux, uy = ux * inverse(size), uy * inverse(size)
    a, b = x * ux + y * uy, y * ux - x * uy
    squared = a * a + b * b
    shrink = inverse(1 + sqrt(1 - squared))
    shrink = shrink * inverse(1 + sqrt(1 - shrink * shrink * squared))
    ga, gb = shrink * a, shrink * b
    low, high = -_arc_end(ga * inverse(1 + gb)), _arc_end(ga * inverse(1 - gb))
    along = across = 0 * a
    for i in range(len(_NODES)):
        t = low + (high - low) * (0.5 + 0.5 * _NODES[i])
        over_t = inverse(1 + t * t)
        half_cos, half_sin = (1 - t * t) * over_t, 2 * t * over_t
        ma, mb = 1 - 2 * half_sin * half_sin, 2 * half_sin * half_cos
        wa, wb = 1 + ga * ma + gb * mb, ga * mb - gb * ma
        over_w = inverse(wa * wa + wb * wb)
        cos = ((ma + ga) * wa + (mb + gb) * wb) * over_w
        sin = ((mb + gb) * wa - (ma + ga) * wb) * over_w
        held = suction(size * cos, inverse(1 - a * cos - b * sin), margin, drop)
        weighted = held * _WEIGHTS[i] * over_t * over_w
        along += weighted * cos
        across += weighted * sin
    stretch = 2 * (high - low) * (1 - ga * ga - gb * gb)
    return stretch * (along * ux - across * uy), stretch * (along * uy + across * ux)


@inline
def _arc_end(slope: Stepped) -> Stepped:
    """tan(pi / 8 + atan(slope) / 2)."""
    halved = slope * inverse(1 + sqrt(1 + slope * slope))
    return (_TAN_EIGHTH + halved) * inverse(1 - _TAN_EIGHTH * halved)
