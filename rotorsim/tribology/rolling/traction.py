"""The friction of an elastohydrodynamic contact: its oil's traction, and its rolling resistance.

The oil follows Roelands' viscosity and Eyring's shear thinning, up to a limiting stress.
"""

import math

from rotorsim.compiled.jit import inline
from rotorsim.compiled.memory import Record, layout, record

_ROELANDS_PRESSURE, _ROELANDS_LEVEL = 1.96e8, 9.67  # Pa, and -ln of a viscosity in Pa s
_EFFUSIVITY = 1e4  # W s^0.5 / (m^2 K); assumed, as for hardened steel
# Gauss's four points across the ellipse for the weight of its load, which is 1 - y^2.
_STRIPS = ((0.2852315, 0.3822810), (0.7650553, 0.1177190))
_STRIP_WIDTH = 0.15  # of the ellipse's half length; the spin's sliding varies this much in a strip

TRACTION = layout(
    "level",  # ln(viscosity) + 9.67
    "pressure_index",
    "thinning",  # -d ln(viscosity) / dT
    "conductivity",
    "eyring_stress",
    "limiting_friction",
    "roughness",
)


def traction_data(viscosity: float, barus: float, **others: float) -> Record:
    level = max(math.log(viscosity) + _ROELANDS_LEVEL, 1.0)
    return record(
        TRACTION, level=level, pressure_index=barus * _ROELANDS_PRESSURE / level, **others
    )


def rolling_resistance(
    along: float, across: float, modulus: float, viscosity: float, barus: float
) -> float:
    """Houpert's force on each surface is this, times rolling speed^0.66 and load^0.47."""
    area = modulus * along**2
    groups = (viscosity / (modulus * along)) ** 0.66 * (barus * modulus) ** 0.022 * area**-0.47
    return float(2.86 * area * (across / along) ** 0.348 * groups)


@inline
def shear(
    oil: Record,
    pressure: float,
    film: float,
    dwell: float,
    slip: float,
    spin: float,
    conforming: float,
    creep: float,
) -> tuple[float, float, float, float]:
    """For each newton of load: the traction, its secant against `slip`, and two losses.

    The surfaces slide at slip + spin y + conforming (y^2 - 1/5), with y from -1 to 1 across the
    ellipse, whose peak is `pressure`. The losses are of the spin and of the other two. A surface
    takes `dwell` to cross half the contact, and yields elastically to sliding under `creep`.
    """
    resistance = film / (8 * oil.conductivity) + 0.53 * math.sqrt(dwell) / _EFFUSIVITY
    rubbing = math.exp(-film / oil.roughness)  # the share that the roughness peaks carry
    blur = (_STRIP_WIDTH * spin) ** 2 + creep * creep
    traction = secant = spin_loss = loss = 0.0
    for place, weight in _STRIPS:
        mean = 0.25 * math.pi * pressure * math.sqrt(1 - place * place) + 1.0
        rise = (1 + mean / _ROELANDS_PRESSURE) ** oil.pressure_index
        viscosity = math.exp(min(oil.level * rise - _ROELANDS_LEVEL, 60.0))
        for side in (-place, place):
            sliding = slip + spin * side + conforming * (place * place - 0.2)
            size = math.sqrt(sliding * sliding + blur)
            strain = viscosity * size / (oil.eyring_stress * film)
            stress = oil.eyring_stress * math.log(strain + math.sqrt(1 + strain * strain))
            # A kelvin takes the same stress off a film that Eyring's law has thinned.
            stress /= 1 + min(stress, oil.eyring_stress) * oil.thinning * rise * resistance * size
            wet = stress / math.sqrt(stress * stress + (oil.limiting_friction * mean) ** 2)
            drag = weight * oil.limiting_friction * (rubbing + (1 - rubbing) * wet) / size
            secant += drag
            traction += drag * sliding
            spin_loss += drag * sliding * spin * side
            loss += drag * sliding * sliding
    spin_loss = max(spin_loss, 0.0)  # in a hot skid the faster side drags less
    return traction, secant, spin_loss, loss - spin_loss
