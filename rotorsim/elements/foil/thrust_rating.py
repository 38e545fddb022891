"""What a foil thrust bearing's rating adds to its law: capacity, lift-off and the pressure."""

import math

from scipy.optimize import brentq

from rotorsim.compiled.memory import Record
from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.foil.kernel import DEFLECTION
from rotorsim.elements.foil.thrust_kernel import SLOW_DAMPING
from rotorsim.elements.foil.thrust_keys import FoilThrustKeys
from rotorsim.elements.law import Law
from rotorsim.elements.port import Z
from rotorsim.elements.readings import BEARING_NUMBER, CAPACITY, FRICTION_TORQUE, LIFT_OFF, WHIRL
from rotorsim.elements.thrust.duty import gap_at, steady_port, steady_rating
from rotorsim.elements.thrust.lags import lagged_damping
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.outputs.signals import PressureField, Rating, Signal
from rotorsim.tribology.gas.foil_pad import PadFilm
from rotorsim.tribology.gas.foil_tables import LAGS


def rate_foil_thrust(bearing: FoilThrustKeys, law: Law, setting: Setting, duty: Duty) -> Rating:
    speed = abs(duty.speed)
    if duty.speed * law.data.sense <= 0:
        raise InputError(
            "it carries nothing, and the collar rubs, unless it turns into the tapers. Give "
            f"--speed a {bearing.rotation} value, or change the bearing's rotation"
        )
    port = steady_port(law, duty)
    rating, gap = steady_rating(law, port), gap_at(law, port)
    load, closed = rating["load"], math.sqrt(6) * bearing.roughness
    fullest = closed
    if _deflection(law, closed, speed) > bearing.travel:
        fullest = brentq(lambda at: _deflection(law, at, speed) - bearing.travel, closed, 1.0)
    capacity = max(_load(law, fullest, speed), 0.0)
    if duty.axial is not None and load > capacity * (1 + 1e-6):
        raise InputError(
            f"overload: it cannot carry {show(load, 'N')} at {show(speed, 'rad/s')}, as the bumps "
            f"run out of travel from {show(capacity, 'N')}. Try less load, stiffer bumps or a "
            "larger bearing"
        )
    whirl = math.tau * (bearing.whirl_frequency or 0.0) or speed
    dynamic = port.stiffness[Z, Z] + 1j * whirl * lagged_damping(port, LAGS, whirl)
    readings = {
        # The port's own damping is only that of the fastest motion.
        **{s: v for s, v in rating.readings.items() if s.name != "damping" or s == SLOW_DAMPING},
        CAPACITY: capacity,
        FRICTION_TORQUE: -float(port.shaft_torque * law.data.sense),
        BEARING_NUMBER: speed * float(law.data.time * (bearing.depth / max(gap, closed)) ** 2),
        WHIRL: whirl / math.tau,
        Signal("stiffness_whirl", "N/m", "stiffness at that frequency"): float(dynamic.real),
        Signal("damping_whirl", "N*s/m", "damping at that frequency"): float(dynamic.imag / whirl),
    }
    if 0 < load < _load(law, closed, speed):
        readings[LIFT_OFF] = brentq(lambda at: _load(law, closed, at) - load, 0.0, speed)
    return Rating(
        readings, rating.warnings, _fields(bearing, setting, max(gap, closed), duty.speed)
    )


def _at(law: Law, gap: float, speed: float) -> Record:
    """Against the first face. A second one is never the nearer."""
    data = law.data
    z = data.side[0] * (data.gap - (min(gap, data.gap) if data.faces == 2 else gap))
    return law.evaluate([0.0, 0.0, z], speed=data.sense * speed, derivatives=False)


def _load(law: Law, gap: float, speed: float) -> float:
    return float(-law.data.side[0] * _at(law, gap, speed).force[Z])


def _deflection(law: Law, gap: float, speed: float) -> float:
    return law.readings(_at(law, gap, speed))[DEFLECTION]


def _fields(
    bearing: FoilThrustKeys, setting: Setting, gap: float, speed: float
) -> tuple[PressureField, ...]:
    """Of the loaded face's pads."""
    gas = setting.ambient
    film = PadFilm(bearing.pad(setting), gap / bearing.depth, 24)
    film.reach(abs(speed) * bearing.time(gas))
    angles, gauge = film.angles, film.gauge[0] * gas.pressure
    if speed < 0:
        angles, gauge = bearing.angle - angles[::-1], gauge[::-1]
    radii, pitch = film.radii * bearing.outer_diameter / 2, math.tau / bearing.pads
    return tuple(PressureField(k * pitch + angles, radii, gauge, True) for k in range(bearing.pads))
