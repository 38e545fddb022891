"""Closed-form forces of short and long cylindrical squeeze films, in Cartesian form.

The position (x, y) and the velocity (vx, vy) are divided by the radial clearance c, and the
position lies inside the unit circle. In the direction n the film is h = 1 - (x, y) . n thick.
Each function returns the force on the journal, in units of

    mu R L^3 / c^2    for a short film,
    mu R^3 L / c^2    for a long film.

A half film keeps only the pressures above ambient. A journal that spins at w feels the same force
at the velocity (vx + w y / 2, vy - w x / 2).
"""

import math

from rotorsim.compiled.complex_step import Stepped, atan, inverse, sqrt
from rotorsim.compiled.jit import inline

Vector = tuple[Stepped, Stepped]

#: Below this squared speed a half film has no direction, and acts as half of a full one.
AT_REST = 1e-60


@inline
def _half_circle_integrals(a: Stepped, b: Stepped) -> tuple[Stepped, ...]:
    """Integrals of cos^2, cos sin, sin^2, cos and sin over h^3, from -90 to 90 degrees.

    Here h = 1 - a cos - b sin. Sommerfeld's substitution gives k, half the integral of 1 / h, and
    the rest follow from its derivatives by a and b.
    """
    over_q = inverse(1 - b * b)
    over_s = inverse(sqrt(1 - a * a - b * b))
    over_s2 = over_s * over_s
    k = (math.pi / 2 + atan(a * over_s)) * over_s
    k_a = (1 + a * k) * over_s2
    k_b = b * (a * over_q + k) * over_s2
    k_aa = (k + 3 * a * k_a) * over_s2
    k_ab = (a * k_b + 2 * b * k_a) * over_s2
    k_bb = (k + 3 * b * k_b + a * (1 + b * b) * over_q * over_q) * over_s2
    return k_aa, k_ab, k_bb, 2 * k_a + a * k_aa + b * k_ab, 2 * k_b + a * k_ab + b * k_bb


@inline
def short_full_film(x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    """Minus the integral of (v . n) n / h^3 around the whole circle."""
    over_s2 = inverse(1 - x * x - y * y)
    damping = math.pi * over_s2 * sqrt(over_s2)
    radial = 3 * (x * vx + y * vy) * over_s2
    return -damping * (vx + radial * x), -damping * (vy + radial * y)


@inline
def short_half_film(x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    """The same integral over the half circle that the velocity points at."""
    speed_squared = vx * vx + vy * vy
    if speed_squared.real < AT_REST:
        return short_full_film(x, y, 0.5 * vx, 0.5 * vy)
    over_speed = inverse(sqrt(speed_squared))
    ahead, aside = (x * vx + y * vy) * over_speed, (y * vx - x * vy) * over_speed
    along, across, _, _, _ = _half_circle_integrals(ahead, aside)
    return across * vy - along * vx, -across * vx - along * vy


@inline
def long_pressure_vector(x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    """V in Sommerfeld's pressure, p = 6 mu (R / c)^2 (V . n) (1 / h + 1 / h^2)."""
    scale, outward = inverse(2 + x * x + y * y), x * vx + y * vy
    return (2 * vx + outward * x) * scale, (2 * vy + outward * y) * scale


@inline
def long_full_film(x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    squared = x * x + y * y
    over_s2 = inverse(1 - squared)
    damping = 24 * math.pi * sqrt(over_s2) * inverse(2 + squared)
    radial = 1.5 * (x * vx + y * vy) * over_s2
    return -damping * (vx + radial * x), -damping * (vy + radial * y)


@inline
def long_half_film(x: Stepped, y: Stepped, vx: Stepped, vy: Stepped) -> Vector:
    """Sommerfeld's pressure over the half circle where it is positive, integrated by parts.

    With t the tangent, the pressure gradient is 12 (v . t - flow) / h^3.
    """
    if (vx * vx + vy * vy).real < AT_REST:
        return long_full_film(x, y, 0.5 * vx, 0.5 * vy)
    ux, uy = long_pressure_vector(x, y, vx, vy)
    over_size = inverse(sqrt(ux * ux + uy * uy))
    ux, uy = ux * over_size, uy * over_size
    cos2, cos_sin, sin2, cos, sin = _half_circle_integrals(x * ux + y * uy, y * ux - x * uy)
    ahead, aside = vx * ux + vy * uy, vy * ux - vx * uy
    flow = 3 * (x * vy - y * vx) * inverse(2 + x * x + y * y)
    along = 12 * (aside * cos_sin - ahead * sin2 - flow * sin)
    across = 12 * (ahead * cos_sin - aside * cos2 + flow * cos)
    return along * ux - across * uy, along * uy + across * ux
