"""An anti-rotation pin: it keeps a housing from turning with its bearings' friction torque."""

import math
from collections.abc import Iterator
from typing import Annotated

from rotorsim.compiled.jit import inline
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.element import Grip, Mount, Setting
from rotorsim.elements.law import Law, State, kernel
from rotorsim.elements.port import TILT_X, TILT_Y, X, Y
from rotorsim.elements.readings import FRICTION_TORQUE
from rotorsim.input.schema import Fault
from rotorsim.input.units import Angle, Inertia, Length, NotNegative, Number, Positive, Stiffness
from rotorsim.outputs.signals import LOSS_POWER, Signal
from rotorsim.tribology.wall import CREEP_SPEED, FRICTION

ROTATION, ROTATION_RATE = range(2)
SIGNALS = (
    Signal("contact_force", "N", "force on the pin", "highest"),
    Signal("rotation", "rad", "rotation of the housing"),
    FRICTION_TORQUE,
    LOSS_POWER,
)

_ONSET = 1e-7  # m; assumed. A flank's stiffness builds up from this far before it to as far in.
_HYSTERESIS = 0.5  # assumed: a flank pushes this much harder going in, and softer coming out
_SETTLING = 1e3  # 1/s; it bears on no result
_TYPICAL_MOTION, _TYPICAL_SPEED = 1e-6, 1e-2  # m and m/s, at the pin


@inline
def _squash(overlap: float, onset: float) -> float:
    """max(overlap, 0), with its corner rounded."""
    if abs(overlap) < onset:
        return (overlap + onset) ** 2 / (4 * onset)
    return max(overlap, 0.0)


@kernel(layout("cos", "sin", "radius", "half_play", "onset", "stiffness", "friction", "inertia"))
def anti_rotation_pin(pin: Record, port: Record) -> None:
    """`across` the slot is the way of a positive spin. Along it are `outward` and `axial`."""
    moved, moving, rate = port.displacement, port.velocity, port.state[ROTATION_RATE]
    across = pin.cos * moved[Y] - pin.sin * moved[X] + pin.radius * port.state[ROTATION]
    crossing = pin.cos * moving[Y] - pin.sin * moving[X] + pin.radius * rate
    outward = pin.cos * moving[X] + pin.sin * moving[Y]
    axial = -pin.radius * (pin.cos * moving[TILT_X] + pin.sin * moving[TILT_Y])

    port.state_rate[ROTATION] = rate
    if pin.half_play and not port.torque_signal:
        # Only a run wires up the torque. Without it a loose pin would have no place of rest, so
        # it creeps to the middle of its slot, and pushes on nothing.
        port.state_rate[ROTATION_RATE] = (
            -_SETTLING * (_SETTLING * across / 8 + crossing) / pin.radius
        )
        return

    elastic = pin.stiffness * math.copysign(_squash(abs(across) - pin.half_play, pin.onset), across)
    # A share of the elastic force, so it starts from zero and cannot make the flank pull.
    damping = _HYSTERESIS * abs(elastic) * crossing / math.sqrt(crossing**2 + CREEP_SPEED**2)
    normal = elastic + damping
    sliding_squared = outward**2 + axial**2
    drag = pin.friction * abs(normal) / math.sqrt(sliding_squared + CREEP_SPEED**2)

    port.force[X] = normal * pin.sin - drag * outward * pin.cos
    port.force[Y] = -normal * pin.cos - drag * outward * pin.sin
    port.force[TILT_X] = drag * axial * pin.radius * pin.cos
    port.force[TILT_Y] = drag * axial * pin.radius * pin.sin
    port.state_rate[ROTATION_RATE] = (port.torque - pin.radius * normal) / pin.inertia
    port.signal[0], port.signal[1], port.signal[2] = abs(normal), port.state[ROTATION], port.torque
    port.signal[3] = damping * crossing + drag * sliding_squared


class Pin(Mount):
    """A pin in a slot, which carries the friction torque of the bearings in its `housing`."""

    at: Length
    #: From the axis to where the pin touches its slot.
    radius: Annotated[Length, Positive]
    #: Of the housing, with the bearings' outer rings.
    polar_inertia: Annotated[Inertia, Positive]
    #: Where it stands, from x toward y.
    angle: Angle = math.pi / 2
    #: The slot's width less the pin's. This default and the next two are assumed.
    play: Annotated[Length, NotNegative] = 1e-4
    stiffness: Annotated[Stiffness, Positive] = 5e7
    friction: Annotated[Number, NotNegative] = FRICTION

    @property
    def position(self) -> float:
        return self.at

    def faults(self) -> Iterator[Fault]:
        if self.play > self.radius / 2:
            yield Fault("play", "is over half the radius, so the housing turns too far; reduce it")

    def grip(self) -> Grip:
        """The housing can roll about the pin, so the pin bears no weight."""
        return Grip()

    def notes(self, setting: Setting) -> Iterator[str]:
        if setting.heat_balanced:
            yield "the heat balance leaves out its side force and its rubbing; a run has both"

    def linear_notes(self, setting: Setting) -> Iterator[str]:
        taken = "clear of its slot's flanks" if self.play else "tight in its slot"
        yield (
            f"it is taken as {taken}. Only a run has its friction, its knocking, and its steady "
            "side force, which is the bearings' friction torque over its radius"
        )

    def law(self, setting: Setting) -> Law:
        data = anti_rotation_pin.data(
            cos=math.cos(self.angle),
            sin=math.sin(self.angle),
            radius=self.radius,
            half_play=self.play / 2,
            onset=min(_ONSET, self.play / 4),
            stiffness=self.stiffness,
            friction=self.friction,
            inertia=self.polar_inertia,
        )
        states = (
            State("rotation", _TYPICAL_MOTION / self.radius, units="rad"),
            State("rotation rate", _TYPICAL_SPEED / self.radius, units="rad/s"),
        )
        return Law(anti_rotation_pin, data, SIGNALS, states=states, feels_torque=True)
