"""SKF's friction model, older edition, as in Prochazka (2019), (14) to (20).

This module keeps the catalogue's units: N, mm, rpm and mm^2/s, with torques in N mm.
"""

import math
from typing import NamedTuple

from rotorsim.compiled.jit import inline
from rotorsim.compiled.memory import Record

DEEP_GROOVE, ANGULAR_CONTACT, ROLLER = range(3)
BOUNDARY_FRICTION = 0.15

# The catalogue's sliding torque of a deep groove jumps at the least axial load. Here it rises
# evenly until the axial load is this share of the radial, so that rounding cannot flip it.
_SLIGHT_THRUST = 0.01


class Constants(NamedTuple):
    """The catalogue's R1 to R3, S1 to S3 and Kz."""

    r1: float
    r2: float
    r3: float
    s1: float
    s2: float
    s3: float
    kz: float


ANGULAR_CONTACT_CONSTANTS = Constants(5.03e-7, 1.97, 1.90e-12, 1.30e-2, 0.68, 1.91e-12, 4.4)
ROLLER_CONSTANTS = Constants(1.09e-6, 0.0, 0.0, 0.16, 0.0015, 0.0, 5.1)  # series 2 and 3
DEEP_GROOVE_SERIES = {
    "618": Constants(4.7e-7, 1.7, 0.0, 6.50e-3, 0.78, 0.0, 3.1),
    "619": Constants(4.3e-7, 1.7, 0.0, 4.75e-3, 3.6, 0.0, 3.1),
    "160": Constants(4.3e-7, 1.7, 0.0, 4.63e-3, 4.25, 0.0, 3.1),
    "60": Constants(4.1e-7, 1.7, 0.0, 3.73e-3, 14.6, 0.0, 3.1),
    "62": Constants(3.9e-7, 1.7, 0.0, 3.23e-3, 36.5, 0.0, 3.1),
    "63": Constants(3.7e-7, 1.7, 0.0, 2.84e-3, 92.8, 0.0, 3.1),
    "64": Constants(3.6e-7, 1.7, 0.0, 2.43e-3, 198.0, 0.0, 3.1),
}


@inline
def inlet_heating(speed: float, viscosity: float, mean_diameter: float) -> float:
    return 1 / (1 + 1.84e-9 * math.pow(speed * mean_diameter, 1.28) * math.pow(viscosity, 0.64))


def starvation_constant(replenishment: float, kz: float, bore: float, outside: float) -> float:
    """The starvation factor is exp(-constant * viscosity * speed)."""
    return replenishment * (bore + outside) * math.sqrt(kz / (2 * (outside - bore)))


@inline
def sliding_friction(full_film: float, speed: float, viscosity: float, diameter: float) -> float:
    boundary = math.exp(-2.6e-8 * math.pow(speed * viscosity, 1.4) * diameter)
    return boundary * BOUNDARY_FRICTION + (1 - boundary) * full_film


@inline
def load_terms(
    kind: int, c: Record, dm: float, static_rating: float, radial: float, axial: float, speed: float
) -> tuple[float, float]:
    """The catalogue's G_rr and G_sl, from the constants `c` and the mean diameter `dm`."""
    if kind == ROLLER:
        return c.r1 * dm**2.41 * radial**0.31, c.s1 * dm**0.9 * axial + c.s2 * dm * radial
    if kind == ANGULAR_CONTACT:
        spin = dm**4.0 * speed * speed
        rolling = c.r1 * dm**1.97 * (radial + c.r3 * spin + c.r2 * axial) ** 0.54
        loads = (radial + c.s3 * spin) ** (4 / 3) + c.s2 * axial ** (4 / 3)
        return rolling, c.s1 * dm**0.26 * loads
    sliding = c.s1 * dm**-0.26 * radial ** (5 / 3)
    if axial < 1e-12:
        return c.r1 * dm**1.96 * radial**0.54, sliding
    sine = math.sin(math.radians(min(24.6 * (axial / static_rating) ** 0.24, 90.0)))
    thrust = c.s1 * dm**-0.145 * (radial**5.0 + c.s2 * dm**1.5 * axial**4.0 / sine) ** (1 / 3)
    share = axial / max(axial, _SLIGHT_THRUST * radial)
    rolling = c.r1 * dm**1.96 * (radial + c.r2 * axial / sine) ** 0.54
    return rolling, sliding + share * (thrust - sliding)


def drag_constant(kind: int, kz: float, bore: float, outside: float, width: float) -> float:
    """The drag torque over V_M n^2."""
    mean, section = (bore + outside) / 2, 1e-12 * kz * (bore + outside) / (outside - bore)
    return section * mean**4 * (10 * 0.65 * width if kind == ROLLER else mean)


def seal_torque(kind: int, seal_diameter: float, outside: float) -> float:
    """Two rubbing seals. The constants are assumed: those usual for RS1 seals, or LS on rollers."""
    if kind != DEEP_GROOVE:
        factor, least = (0.032, 50.0) if kind == ROLLER else (0.014, 10.0)
        return factor * seal_diameter**2 + least
    sizes = ((62, 0.023, 2), (80, 0.018, 20), (100, 0.018, 15), (math.inf, 0.018, 0))
    factor, least = next(row for largest, *row in sizes if round(outside, 6) <= largest)
    return factor * math.pow(seal_diameter, 2.25) + least
