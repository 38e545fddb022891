"""A journal that reaches its bore: the film that roughness leaves, and the contact of the peaks.

Positions, velocities and the roughness are divided by the radial clearance.
"""

import math

from rotorsim.compiled.complex_step import Stepped, inverse, sqrt
from rotorsim.compiled.jit import inline
from rotorsim.compiled.lanes import Lanes

#: The film formulas hold unchanged down to a gap of this many film floors.
ONSET = 4.0

# Assumed: the contact pushes this much harder going in and softer coming out, and its friction.
_HYSTERESIS = 0.5
FRICTION = 0.1
#: Assumed: the wall's stiffness for each metre of length, which is pi E* / 4 of steel.
WALL_MODULUS = 9e10
#: Assumed: the speed in m/s below which rubbing fades.
CREEP_SPEED = 0.01


@inline
def film_eccentricity(eccentricity: Stepped, floor: float) -> Stepped:
    """The eccentricity that the film sees past the onset: its gap tends to `floor`, never to zero.

    It joins the true eccentricity with the same slope and curvature.
    """
    span = (ONSET - 1) * floor
    depth = (eccentricity - 1 + ONSET * floor) * (1 / span)
    return 1 - floor - span * inverse(1 + depth + depth * depth)


@inline
def mean_overlap(approach: Stepped, roughness: float) -> Stepped:
    """Mean squash of peaks whose heights have a triangular spread, of r.m.s. `roughness`.

    `approach` is the overlap of the mean surfaces, and is the result once all peaks touch.
    """
    tallest = math.sqrt(6) * roughness
    pressed = approach.real > 0
    rest = tallest - approach if pressed else tallest + approach
    tail = rest * rest * rest * (1 / (6 * tallest * tallest) if rest.real > 0 else 0.0)
    return approach + tail if pressed else tail


@inline
def mean_overlaps(approach: Lanes, roughness: float) -> Lanes:
    """`mean_overlap` of a float or of lanes."""
    tallest = math.sqrt(6) * roughness
    rest = max(tallest - abs(approach), 0.0)
    return max(approach, 0.0) + rest * rest * rest * (1 / (6 * tallest * tallest or 1.0))


@inline
def gas_gap(gap: Lanes, roughness: float) -> Lanes:
    """The gap itself until the peaks touch. The valleys then keep one roughness open."""
    return gap + mean_overlaps(roughness - gap, 0.6 * roughness)


@inline
def rubbing(
    nx: Stepped, ny: Stepped, vx: Stepped, vy: Stepped, creep: float
) -> tuple[Stepped, Stepped]:
    """The dissipative force per unit of elastic contact force, at the outward normal n.

    It fades in proportion to speed below `creep`, and is too weak to make the wall pull.
    """
    scale = inverse(sqrt(vx * vx + vy * vy + creep * creep))
    outward = (_HYSTERESIS - FRICTION) * (vx * nx + vy * ny)
    return -scale * (FRICTION * vx + outward * nx), -scale * (FRICTION * vy + outward * ny)
