"""Load ratings and equivalent loads of radial bearings, after ISO 281 and ISO 76.

All in SI units. `ratio` is the element's diameter times the contact angle's cosine, over the pitch
diameter. Loads may be arrays.
"""

import math
from typing import Any

import numpy as np

from rotorsim.tribology.rolling.hertz import effective_modulus, point_contact

RATED_REVOLUTIONS = 1e6
STEEPEST_ANGLE = math.radians(45)  # the standards count a steeper bearing as a thrust bearing

_DENTING_PRESSURE = 4.2e9
_STANDARD_STEEL = (207e9, 0.3)
_INNER_GROOVE, _OUTER_GROOVE = 0.52, 0.53  # tighter grooves earn no higher rating

_ANGLES = (0, 5, 10, 15, 20, 25, 30, 35, 40, 45)
_X = (0.56, 0.56, 0.46, 0.44, 0.43, 0.41, 0.39, 0.37, 0.35, 0.33)
# Under 20 degrees Y falls with the axial load over Z D^2, here in MPa.
_RELATIVE_LOADS = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
_DEEP_GROOVE_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)
_Y = (
    _DEEP_GROOVE_Y,
    _DEEP_GROOVE_Y,
    (1.88, 1.71, 1.52, 1.41, 1.34, 1.23, 1.10, 1.01, 1.00),
    (1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00, 1.00),
    *((y,) * len(_RELATIVE_LOADS) for y in (1.00, 0.87, 0.76, 0.66, 0.57, 0.50)),
)
_STATIC_Y = (0.5, 0.52, 0.50, 0.46, 0.42, 0.38, 0.33, 0.29, 0.26, 0.22)


def ball_ratings(
    count: int, diameter: float, ratio: float, angle: float, inner: float, outer: float
) -> tuple[float, float]:
    """Dynamic and static radial rating. `inner` and `outer` are the grooves' conformities."""
    inner, outer = max(inner, _INNER_GROOVE), max(outer, _OUTER_GROOVE)
    # Lundberg and Palmgren's f_c. The standard tabulates it with two grooves of 0.52.
    snug_inner, snug_outer = (2 * f / (2 * f - 1) for f in (inner, outer - 0.01))
    races = 1.04 * ((1 - ratio) / (1 + ratio)) ** 1.72 * (snug_inner / snug_outer) ** 0.41
    shape = ratio**0.3 * (1 - ratio) ** 1.39 / (1 + ratio) ** (1 / 3)
    factor = 38.2 * snug_inner**0.41 * shape * (1 + races ** (10 / 3)) ** -0.3
    size = (1e3 * diameter) ** 1.8 if diameter <= 0.0254 else 3.647 * (1e3 * diameter) ** 1.4
    dynamic = 1.3 * factor * math.cos(angle) ** 0.7 * count ** (2 / 3) * size

    modulus = effective_modulus(_STANDARD_STEEL, _STANDARD_STEEL)
    pressure = max(
        point_contact(diameter / 2 * along, f * diameter / (2 * f - 1), modulus).peak_pressure
        for along, f in ((1 - ratio, inner), (1 + ratio, outer))
    )
    # Stribeck: the worst ball carries five times its even share.
    return dynamic, (_DENTING_PRESSURE / pressure) ** 3 * count * math.cos(angle) / 5


def ball_load_ratings(
    count: int, ratio: float, angle: float, inner: float, outer: float
) -> tuple[float, float]:
    """ISO/TS 16281's rated ball load on the inner and the outer race, over the bearing's rating."""
    snug_inner, snug_outer = (f / (2 * f - 1) for f in (inner, outer))
    races = 1.044 * ((1 - ratio) / (1 + ratio)) ** 1.72 * (snug_inner / snug_outer) ** 0.41
    balls = count * math.cos(angle)
    return (
        (1 + races ** (10 / 3)) ** 0.3 / (0.407 * balls),
        (1 + races ** (-10 / 3)) ** 0.3 / (0.389 * balls),
    )


def roller_ratings(count: int, diameter: float, length: float, ratio: float) -> tuple[float, float]:
    """Dynamic and static rating of a cylindrical roller bearing."""
    diameter, length = 1e3 * diameter, 1e3 * length
    races = 1.04 * ((1 - ratio) / (1 + ratio)) ** (143 / 108)
    shape = ratio ** (2 / 9) * (1 - ratio) ** (29 / 27) / (1 + ratio) ** 0.25
    factor = 0.83 * 207.9 * shape * (1 + races**4.5) ** (-2 / 9)
    dynamic = 1.1 * factor * length ** (7 / 9) * count**0.75 * diameter ** (29 / 27)
    return dynamic, 44 * (1 - ratio) * count * length * diameter


def dynamic_load(
    radial: Any, axial: Any, angle: float, count: int, diameter: float, opposed: bool = False
) -> Any:
    """P of one row of balls, or of two `opposed` ones. The branches meet at the standard's e."""
    factors = [_axial_factor(angle, column) for column in zip(*_Y, strict=True)]
    y = np.interp(np.abs(axial) / (1e6 * count * diameter**2), _RELATIVE_LOADS, factors)
    x = np.interp(math.degrees(angle), _ANGLES, _X)
    if opposed:  # the standard's double-row factors follow from the single row's
        limit, x, y = (1 - x) / y, 2**0.7 * x, 2**0.7 * y
        light = radial + (y - (1 - x) / limit) * np.abs(axial)
        return np.maximum(light, x * radial + y * np.abs(axial))
    return np.maximum(radial, x * radial + y * np.abs(axial))


def static_factors(angle: float) -> tuple[float, float]:
    """X0 and Y0 of a ball bearing."""
    return 0.5 if angle else 0.6, _axial_factor(angle, _STATIC_Y)


def _axial_factor(angle: float, by_angle: tuple[float, ...]) -> float:
    tabulated = float(np.interp(math.degrees(angle), _ANGLES, by_angle))
    return tabulated / math.tan(angle) if angle > STEEPEST_ANGLE else tabulated
