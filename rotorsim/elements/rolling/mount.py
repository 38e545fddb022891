"""What surrounds the contacts of any rolling bearing: structural damping and a preload spring.

A spring-loaded outer ring slides along z without mass or friction. Its position is the state.

The dashpot acts through the loaded elements, and its force never exceeds their elastic load. So it
is zero across a gap, sets in without a jump, and never pulls.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rotorsim.compiled.jit import inline
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.element import Setting
from rotorsim.elements.law import Law
from rotorsim.elements.port import MOTIONS, X, Y, Z

MOUNT = layout(
    "gap_damping",  # acts whether or not anything touches
    "radial_damping",  # these two act through the contacts
    "axial_damping",
    "slide_damping",
    "spring_rate",
    "spring_force",
    sliding=bool,
)
_RING = 0


def with_ring_shifted(build: Callable[[Setting], Law], setting: Setting) -> Law:
    """The law, with a sliding ring that starts where it has taken up the axial growth.

    Its damping is the cold bearing's: until the ring has moved, the balls may not even touch.
    """
    law = build(setting)
    if not law.data.mount.sliding or not (setting.radial_growth or setting.axial_growth):
        return law
    law.data["mount"] = build(replace(setting, radial_growth=0.0, axial_growth=0.0)).data.mount
    ring, *others = law.states
    return replace(law, states=(replace(ring, initial=setting.axial_growth), *others))


@inline
def axial_shift(mount: Record, port: Record) -> float:
    """How far the inner ring has moved along z against the outer."""
    return port.displacement[Z] - (port.state[_RING] if mount.sliding else 0.0)


@inline
def within(force: float, bound: float) -> float:
    """A dashpot's force, as far as a contact can pass it on.

    It is whole up to half the bound, and then levels off: a corner would slow the integrator.
    """
    half = 0.5 * bound
    if abs(force) <= half:
        return force
    whole = math.copysign(half, force)
    return whole + (force - whole) * _passed(force - whole, half)


@inline
def slopes_within(force: float, bound: float) -> tuple[float, float]:
    """The derivatives of `within` by its two arguments. Both are zero across a gap."""
    if bound <= 0:
        return 0.0, 0.0
    half = 0.5 * bound
    excess = max(abs(force) - half, 0.0)
    passed = _passed(excess, half)
    by_half = 1 - passed**5 + (excess * passed / half) ** 5
    return passed**5, math.copysign(0.5 * by_half, force)


@inline
def _passed(force: float, bound: float) -> float:
    pushing, bearing = force * force, bound * bound
    return bound / math.sqrt(math.sqrt(pushing * pushing + bearing * bearing + 1e-200))


@inline
def clear_derivatives(port: Record) -> None:
    for i in range(MOTIONS):
        for j in range(MOTIONS):
            port.stiffness[i, j] = port.damping[i, j] = 0.0


@inline
def add_radial_dashpot(port: Record, damping: float, cos: float, sin: float) -> None:
    """Add to the port's damping a dashpot that acts in this direction."""
    port.damping[X, X] += damping * cos * cos
    port.damping[X, Y] += damping * cos * sin
    port.damping[Y, X] += damping * cos * sin
    port.damping[Y, Y] += damping * sin * sin


@inline
def damp_radially(damping: float, port: Record, bound: float, slopes: Any) -> float:
    """Add a dashpot whose force stays within `bound`. Returns the power lost.

    `slopes` are the bound's derivatives by the first few motions.
    """
    speed = math.sqrt(port.velocity[X] ** 2 + port.velocity[Y] ** 2)
    cos, sin = (port.velocity[X] / speed, port.velocity[Y] / speed) if speed else (1.0, 0.0)
    drag = within(damping * speed, bound)
    port.force[X] -= drag * cos
    port.force[Y] -= drag * sin
    if port.wants_derivatives:
        passed, by_bound = slopes_within(damping * speed, bound)
        add_radial_dashpot(port, passed * damping, cos, sin)
        add_radial_dashpot(port, drag / speed if speed else passed * damping, -sin, cos)
        for motion in range(len(slopes)):
            port.stiffness[X, motion] += cos * by_bound * slopes[motion]
            port.stiffness[Y, motion] += sin * by_bound * slopes[motion]
    return float(drag * speed)


@inline
def add_gap_damping(mount: Record, port: Record, last: int) -> float:
    """Damp the translations up to `last`, in contact or not. Returns the power lost."""
    power = 0.0
    for motion in range(last + 1):
        port.force[motion] -= mount.gap_damping * port.velocity[motion]
        power += mount.gap_damping * port.velocity[motion] ** 2
        if port.wants_derivatives:
            port.damping[motion, motion] += mount.gap_damping
    return power


@inline
def add_mount(mount: Record, port: Record) -> float:
    """Complete a port that holds the contacts' forces and stiffness. Returns the power lost."""
    power = add_gap_damping(mount, port, Y if mount.sliding else Z)
    if mount.sliding:
        spring = mount.spring_force - mount.spring_rate * port.state[_RING]
        closing_speed = (port.force[Z] - spring) / mount.slide_damping
        port.state_rate[_RING] = port.velocity[Z] - closing_speed
        port.force[Z] = spring
        power += mount.slide_damping * closing_speed**2
        if port.wants_derivatives:
            _slide_derivatives(mount, port)
    return power


@inline
def _slide_derivatives(mount: Record, port: Record) -> None:
    port.rate_by_velocity[_RING, Z] = 1.0
    port.rate_by_state[_RING, _RING] = (
        -(port.stiffness[Z, Z] + mount.spring_rate) / mount.slide_damping
    )
    for motion in range(X, MOTIONS):
        port.force_by_state[motion, _RING] = port.stiffness[motion, Z]
        port.rate_by_displacement[_RING, motion] = port.stiffness[Z, motion] / mount.slide_damping
        port.stiffness[Z, motion] = 0.0
    port.force_by_state[Z, _RING] = -mount.spring_rate
