"""Friction torque of rolling bearings, in SI units. Equations are those of Sarovec (2017)."""

import math

import numpy as np

from rotorsim.compiled.elementary import power
from rotorsim.compiled.jit import inline

_RPM = 30 / math.pi
_LEAST_VISCOSITY_SPEED = 2000.0  # mm^2/s times rpm; the torque is constant below it


def load_factors(contact_angle: float) -> tuple[float, float]:
    """X and Y of a single-row ball bearing, from table 2.2. Past 30 degrees Y is extrapolated."""
    if contact_angle == 0:
        return 0.6, 0.5
    angles, factors = (15, 20, 25, 30, 60), (0.47, 0.42, 0.38, 0.33, 0.1)
    return 0.5, float(np.interp(math.degrees(contact_angle), angles, factors))


@inline
def equivalent_load(radial: float, axial: float, x: float, y: float) -> float:
    """(2.62), and never less than the radial load."""
    return max(radial, x * radial + y * abs(axial))


@inline
def viscous_torque(factor: float, viscosity: float, speed: float, pitch_diameter: float) -> float:
    """Palmgren's torque without load, (2.63). `viscosity` is kinematic."""
    product = max(1e6 * viscosity * abs(speed) * _RPM, _LEAST_VISCOSITY_SPEED)
    return 1e-10 * factor * power(product, 2 / 3) * (1e3 * pitch_diameter) ** 3


def seal_torque(bore: float, outer_diameter: float, rollers: bool = False) -> float:
    """Two rubbing seals, (2.64) and table 2.4."""
    scale, least = (10, 50) if rollers else (20, 10)
    return 1e-3 * ((1e3 * (bore + outer_diameter) / scale) ** 2 + least)
