"""A damper on a centred circular orbit: its equivalent coefficients, and its rating."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.clearance import require_radial
from rotorsim.elements.element import Duty
from rotorsim.elements.port import TILT_X, X
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.outputs.signals import Signal

#: Port stiffness, damping and mass.
Coefficients = tuple[Array, Array, Array]

_USUAL_ECCENTRICITY = 0.1  # of a rating that is given neither a film nor a load
_SEARCHED = np.concatenate([np.linspace(0, 1, 101), [1.1, 1.5]])


def orbit_motion(clearance: float, eccentricity: float, whirl: float) -> tuple[float, float]:
    """Radius and speed. Coefficients are forces over these, so neither is let vanish."""
    radius = max(eccentricity, 1e-6) * clearance
    return radius, max(abs(whirl), 1e-6) * radius


def orbit_readings(
    coefficients: Coefficients, radius: float, whirl: float, springs: float
) -> dict[Signal, float]:
    """`springs` is the part of the stiffness that is not the film's."""
    stiffness, damping, mass = (float(matrix[X, X]) for matrix in coefficients)
    net, tilting = stiffness - mass * whirl**2, float(coefficients[1][TILT_X, TILT_X])
    return {
        Signal("force_radial", "N", "force toward the centre"): net * radius,
        Signal("force_tangential", "N", "force against the whirl"): damping * whirl * radius,
        Signal("damping_tangential", "N*s/m", "damping, Ct"): damping,
        Signal("damping_radial", "N*s/m", "cross damping, Cr"): (stiffness - springs) / whirl,
        Signal("damping_tilt", "N*m*s/rad", "damping of tilt about its middle"): tilting,
        Signal("added_mass", "kg", "added mass"): mass,
        Signal("stiffness", "N/m", "equivalent stiffness"): net,
    }


def rated_eccentricity(
    coefficients: Callable[[float], Coefficients], clearance: float, duty: Duty
) -> float:
    require_radial(duty, "damper", "a damper is rated on a whirling orbit")
    if duty.film is not None:
        if not 0 < duty.film <= clearance:
            limit = show(clearance, "m")
            raise InputError(f"--film must be above zero and at most the clearance, {limit}")
        return 1 - duty.film / clearance
    if duty.radial is None:
        return _USUAL_ECCENTRICITY
    from scipy.optimize import brentq

    load, whirl = abs(duty.radial), duty.speed

    def surplus(eccentricity: float) -> float:
        stiffness, damping, mass = (matrix[X, X] for matrix in coefficients(eccentricity))
        force = math.hypot(stiffness - mass * whirl**2, damping * whirl)
        return eccentricity * clearance * force - load

    # Fluid inertia can let several orbits carry one load. The smallest is met first.
    for inner, outer in pairwise(_SEARCHED):
        if surplus(outer) >= 0:
            return float(brentq(surplus, inner, outer, xtol=1e-15))
    raise InputError(f"a load of {show(load, 'N')} would crush the damper; give a smaller --radial")
