"""A rolling bearing's friction torque in a kernel, and its parts as signals."""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout
from rotorsim.outputs.signals import Signal
from rotorsim.tribology.rolling import skf
from rotorsim.tribology.rolling.friction import equivalent_load, viscous_torque

_SEAL = Signal("friction_seal", "N*m", "friction torque, seals")
#: Each model's own signals, in the order in which its kernel writes them.
PARTS = {
    "coulomb-viscous": (),
    "palmgren": (
        Signal("friction_load", "N*m", "friction torque, from load"),
        Signal("friction_viscous", "N*m", "friction torque, viscous"),
        _SEAL,
    ),
    "skf": (
        Signal("friction_rolling", "N*m", "friction torque, rolling"),
        Signal("friction_sliding", "N*m", "friction torque, sliding"),
        _SEAL,
        Signal("friction_drag", "N*m", "friction torque, drag"),
        Signal("inlet_heating_factor", "1", "inlet heating factor of rolling friction"),
        Signal("starvation_factor", "1", "starvation factor of rolling friction"),
    ),
    "contacts": (
        Signal("friction_rolling", "N*m", "friction torque, rolling"),
        Signal("friction_spin", "N*m", "friction torque, spin"),
        Signal("friction_sliding", "N*m", "friction torque, sliding"),
        Signal("friction_drag", "N*m", "friction torque, drag"),
        Signal("friction_cage", "N*m", "friction torque, cage"),
        _SEAL,
    ),
}
_COULOMB_VISCOUS, _PALMGREN, CONTACTS = 0, 1, 3  # places in PARTS

SKF = layout(*skf.Constants._fields, "mean_diameter", "starvation", "drag", family=int)
FRICTION = layout(
    "coefficient",  # Coulomb's mu, Palmgren's z, or SKF's full-film mu
    "lubrication_factor",
    "radial_factor",
    "axial_factor",
    "seal_torque",
    "viscosity",
    "pitch_diameter",
    "static_rating",
    "load_exponent",
    "radial_weight",
    "thrust_weight",
    model=int,
    first_signal=int,  # where the parts go; 0 leaves them out
    skf=SKF,
)


@inline
def friction_torque(friction: Record, port: Record) -> float:
    radial = math.sqrt(port.force[0] ** 2 + port.force[1] ** 2)
    if friction.model == CONTACTS:  # the bearing adds the rest
        return float(friction.seal_torque)
    if friction.model > _PALMGREN:
        return _skf_torque(friction, port, radial)
    load = equivalent_load(radial, port.force[2], friction.radial_factor, friction.axial_factor)
    viscous = viscous_torque(
        friction.lubrication_factor, friction.viscosity, port.speed, friction.pitch_diameter
    )
    if friction.model == _COULOMB_VISCOUS:
        coulomb: float = 0.5 * friction.coefficient * load * friction.pitch_diameter
        return coulomb + viscous + friction.seal_torque
    factor = friction.coefficient * (load / friction.static_rating) ** friction.load_exponent
    rubbing = equivalent_load(radial, port.force[2], friction.radial_weight, friction.thrust_weight)
    from_load: float = factor * rubbing * friction.pitch_diameter
    write_parts(friction, port, (from_load, viscous, friction.seal_torque))
    return from_load + viscous + friction.seal_torque


@subroutine
def _skf_torque(friction: Record, port: Record, radial: float) -> float:
    own, speed, viscosity = friction.skf, abs(port.speed) * 30 / math.pi, 1e6 * friction.viscosity
    diameter, axial = own.mean_diameter, abs(port.force[2])
    rolling, sliding = skf.load_terms(
        own.family, own, diameter, friction.static_rating, radial, axial, speed
    )
    heating = skf.inlet_heating(speed, viscosity, diameter)
    starvation = math.exp(-own.starvation * viscosity * speed)
    rolling *= 1e-3 * heating * starvation * (viscosity * speed) ** 0.6
    sliding *= 1e-3 * skf.sliding_friction(friction.coefficient, speed, viscosity, diameter)
    drag = 1e-3 * own.drag * speed * speed
    seal = friction.seal_torque
    write_parts(friction, port, (rolling, sliding, seal, drag, heating, starvation))
    total: float = rolling + sliding + seal + drag
    return total


@inline
def write_parts(friction: Record, port: Record, parts: tuple[float, ...]) -> None:
    for index in range(len(parts) if friction.first_signal else 0):
        port.signal[friction.first_signal + index] = parts[index]
