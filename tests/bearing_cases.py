"""Ball bearings to test, and a ball's balance solved with nothing of the product's."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.rolling.ball import BallBearing
from rotorsim.elements.rolling.lumped import HertzBearing
from rotorsim.properties.materials import BUNDLED_MATERIALS
from rotorsim.properties.oil import Oil

RPM = np.pi / 30
TOP = 120_000 * RPM
OIL = Oil(viscosity=6.986e-3, density=820.0, pressure_viscosity=12e-9)
SETTING = Setting(BUNDLED_MATERIALS, OIL, 9.81, TOP, carried_mass=0.32, vibrating_mass=0.023)
BALLS, D, PITCH, ANGLE = 11, 3.175e-3, 16.014e-3, np.radians(15)
TURBO = {
    "balls": BALLS,
    "ball_diameter": D,
    "pitch_diameter": PITCH,
    "contact_angle": "15 deg",
    "inner_conformity": 0.53,
    "outer_conformity": 0.53,
}
#: Makes tilts and moments comparable with displacements and forces.
LEVER = np.array([1, 1, 1, 0.01, 0.01])


def ball(**keys):
    return BallBearing(**{**TURBO, **keys})


def lumped(**keys):
    return HertzBearing(**{**TURBO, **keys})


def rate(bearing, **duty):
    return bearing.rate(SETTING, Duty(**duty))


def legendre_contact(rx, ry, modulus):
    """K, and the pressure and long semi-axis under 1 N, in the textbook's Legendre form."""

    def ratio(k):
        m = 1 - k**-2
        return (k**2 * ellipe(m) - ellipk(m)) / (ellipk(m) - ellipe(m)) - ry / rx

    k, radius = brentq(ratio, 1.001, 1e3, xtol=1e-14), rx * ry / (rx + ry)
    first, second = ellipk(1 - k**-2), ellipe(1 - k**-2)
    long = (6 * k**2 * second * radius / (np.pi * modulus)) ** (1 / 3)
    constant = np.pi * k * modulus * np.sqrt(2 * second * radius / (9 * first**3))
    return constant, 1.5 * k / (np.pi * long**2), long


def contacts(bearing):
    """`legendre_contact` of the inner and the outer race."""
    bodies = (BUNDLED_MATERIALS[name] for name in (bearing.ball_material, "steel"))
    modulus = 2 / sum((1 - body.poisson_ratio**2) / body.youngs_modulus for body in bodies)
    g = D * np.cos(bearing.contact_angle) / PITCH
    races = ((-1, bearing.inner_conformity), (1, bearing.outer_conformity))
    return [legendre_contact(D / 2 * (1 + s * g), f * D / (2 * f - 1), modulus) for s, f in races]


def centrifugal_force(bearing, speed):
    mass = BUNDLED_MATERIALS[bearing.ball_material].density * np.pi * D**3 / 6
    return mass * PITCH / 2 * (speed * (1 - D * np.cos(bearing.contact_angle) / PITCH) / 2) ** 2


def balance(bearing, radial, axial, speed):
    """Inner and outer load and angle of one ball, by bracketing the outer contact angle.

    The force triangle gives both loads and the inner angle from the outer angle and inner load.
    """
    (ki, *_), (ko, *_) = contacts(bearing)
    reach_i, reach_o = ((f - 0.5) * D for f in (bearing.inner_conformity, bearing.outer_conformity))
    fc = centrifugal_force(bearing, speed)
    if np.hypot(radial - reach_o - (fc / ko) ** (2 / 3), axial) <= reach_i:
        return 0.0, fc, 0.0, 0.0

    def at(outer_angle):
        outward = np.exp(1j * outer_angle)

        def inner_force(overlap):
            gap = radial + 1j * axial - (reach_o + overlap) * outward
            return ki * max(abs(gap) - reach_i, 0) ** 1.5 * gap / abs(gap)

        def surplus(overlap):
            return (inner_force(overlap) + fc) / outward - ko * overlap**1.5

        overlap = brentq(lambda o: surplus(o).real, 0, reach_i / 2, xtol=1e-22)
        return surplus(overlap).imag, inner_force(overlap), ko * overlap**1.5

    outer_angle = brentq(lambda a: at(a)[0], 0, np.arctan2(axial, radial), xtol=1e-15)
    _, inner, outer_load = at(outer_angle)
    return abs(inner), outer_load, np.angle(inner), outer_angle


def summed_balls(bearing, moved, speed, angle):
    """The five forces on the shaft and each ball's `balance`, for a bearing without preload."""
    distance = (bearing.inner_conformity + bearing.outer_conformity - 1) * D
    cos, sin = np.cos(bearing.contact_angle), np.sin(bearing.contact_angle)
    arm = PITCH / 2 + (bearing.inner_conformity - 0.5) * D * cos
    azimuths = 2 * np.pi * np.arange(BALLS) / BALLS - np.pi / 2 + angle * (1 - D * cos / PITCH) / 2
    force, balls = np.zeros(5), []
    for c, s in zip(np.cos(azimuths), np.sin(azimuths), strict=True):
        outward, forward = np.array([c, s, 0, 0, 0]), np.array([0, 0, 1, -arm * c, -arm * s])
        radial = distance * cos - (bearing.clearance or 0) + outward @ moved
        balls.append(balance(bearing, radial, distance * sin + forward @ moved, speed))
        load, _, inner_angle, _ = balls[-1]
        force -= load * (np.cos(inner_angle) * outward + np.sin(inner_angle) * forward)
    return force, np.array(balls)
