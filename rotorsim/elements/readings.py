"""Readings that the ratings of several kinds of bearing share."""

from typing import Any

from rotorsim.outputs.signals import Signal

LOAD = Signal("load", "N", "load")
ATTITUDE = Signal("attitude_angle", "rad", "attitude angle")
SOMMERFELD = Signal("sommerfeld_number", "1", "Sommerfeld number")
BEARING_NUMBER = Signal("bearing_number", "1", "bearing number")
PRESSURE_MAX = Signal("pressure_max", "Pa", "highest pressure")
FRICTION_TORQUE = Signal("friction_torque", "N*m", "friction torque")
CAPACITY = Signal("load_capacity", "N", "load capacity")
LIFT_OFF = Signal("lift_off_speed", "rad/s", "lift-off speed")
WHIRL = Signal("whirl_frequency", "Hz", "whirl frequency")


def coefficients(impedance: Any, whirl: float, suffix: str, label: str) -> dict[Signal, Any]:
    """Stiffness and damping, from a matrix of force over displacement at `whirl` in rad/s."""
    return {
        Signal(f"stiffness{suffix}", "N/m", f"stiffness, {label}"): impedance.real.tolist(),
        Signal(f"damping{suffix}", "N*s/m", f"damping, {label}"): (impedance.imag / whirl).tolist(),
    }
