"""A damper on a centred circular orbit: its equivalent coefficients, and its rating."""

import math
from itertools import pairwise

import numpy as np

from rotorsim.elements.clearance import require_radial
from rotorsim.elements.element import Duty
from rotorsim.elements.law import Law
from rotorsim.elements.port import X, Y
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.outputs.signals import Rating, Signal

_USUAL_ECCENTRICITY = 0.1  # of a rating that is given neither a film nor a load
_SEARCHED = np.concatenate([np.linspace(0, 1, 101), [1.1, 1.5]])


def orbit_motion(clearance: float, eccentricity: float, whirl: float) -> tuple[float, float]:
    """Radius and speed. Coefficients are forces over these, so neither is let vanish."""
    radius = max(eccentricity, 1e-6) * clearance
    return radius, max(abs(whirl), 1e-6) * radius


def coefficients(law: Law, eccentricity: float, whirl: float) -> tuple[float, float]:
    """The stiffness and the damping that give the law's force on the orbit. Mass is left out."""
    radius, speed = orbit_motion(law.data.clearance, eccentricity, whirl)
    force = law.evaluate([radius], [0.0, speed]).force
    return float(-force[X] / radius), float(-force[Y] / speed)


def rate_orbit(law: Law, duty: Duty, spring: float, reynolds_number: float) -> Rating:
    require_radial(duty, "damper", "a damper is rated on a whirling orbit")
    whirl = abs(duty.speed)
    inertia = float(law.mass[X, X]) * whirl**2
    eccentricity = _eccentricity(law, duty, inertia)
    radius = eccentricity * float(law.data.clearance)
    stiffness, damping = coefficients(law, eccentricity, whirl)
    readings = {
        Signal("force_radial", "N", "force toward the centre"): (stiffness - inertia) * radius,
        Signal("force_tangential", "N", "force against the whirl"): damping * whirl * radius,
        Signal("damping_tangential", "N*s/m", "damping, Ct"): damping,
        Signal("damping_radial", "N*s/m", "cross damping, Cr"): (stiffness - spring) / whirl,
        Signal("stiffness", "N/m", "equivalent stiffness"): stiffness - inertia,
        Signal("reynolds_number", "1", "squeeze Reynolds number"): reynolds_number,
    }
    return law.rating(law.evaluate([radius], [0.0, whirl * radius]), readings)


def _eccentricity(law: Law, duty: Duty, inertia: float) -> float:
    clearance = float(law.data.clearance)
    if duty.film is not None:
        if not 0 < duty.film <= clearance:
            limit = show(clearance, "m")
            raise InputError(f"--film must be above zero and at most the clearance, {limit}")
        return 1 - duty.film / clearance
    if duty.radial is None:
        return _USUAL_ECCENTRICITY
    from scipy.optimize import brentq

    load = abs(duty.radial)

    def surplus(eccentricity: float) -> float:
        stiffness, damping = coefficients(law, eccentricity, duty.speed)
        return (
            eccentricity * clearance * math.hypot(stiffness - inertia, damping * duty.speed) - load
        )

    # Fluid inertia can let several orbits carry one load. The smallest is met first.
    for inner, outer in pairwise(_SEARCHED):
        if surplus(outer) >= 0:
            return float(brentq(surplus, inner, outer, xtol=1e-15))
    raise InputError(f"a load of {show(load, 'N')} would crush the damper; give a smaller --radial")
