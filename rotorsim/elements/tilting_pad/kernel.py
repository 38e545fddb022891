"""Tilting pads in time: their own motion and their contact, around a film of oil or of gas.

Each pad's states are its tilt and that rate, then its pivot's give and that rate if it has any.
Those of a gas follow the last pad's. The frames are those of `geometry`.
"""

import math
from collections.abc import Callable

from rotorsim.compiled.jit import inline
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.law import kernel
from rotorsim.elements.port import X, Y
from rotorsim.elements.tilting_pad.keys import MAX_PADS
from rotorsim.tribology.oil.arc_film import ARC, arc_force
from rotorsim.tribology.wall import CREEP_SPEED, ONSET, film_eccentricity, mean_overlap, rubbing

# All is SI but `roughness` and `floor`, which are in pad clearances. `wall` is the contact's force
# at one of those. `tilt_damping` and `flexure` are about the pivot. `idle` is the very weak
# spring that gives a place to whatever no film holds.
PADS = layout(
    *("radius", "clearance", "pad_clearance", "first_edge", "last_edge", "lever"),
    *("mass", "inertia", "flexure", "tilt_damping", "pivot_stiffness", "pivot_damping"),
    *("wall", "roughness", "floor", "idle"),
    count=int,
    states_each=int,
    pivot=(MAX_PADS, 2),
    edge=(2, 2),
)

#: Of the data, the port, a pad's index, and `seen`, its rate and the gap in pad clearances.
#: It gives the force on the journal, the torque against the spin, and the power lost.
Film = Callable[[Record, Record, int, complex, complex, float], tuple[complex, float, float]]


@inline
def _dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


@inline
def _nearest(pads: Record, seen: complex) -> complex:
    """The direction of a pad's thinnest film."""
    first, last = (
        complex(pads.edge[0, 0], pads.edge[0, 1]),
        complex(pads.edge[1, 0], pads.edge[1, 1]),
    )
    if _dot(seen, 1j * first) > 0 and _dot(seen, 1j * last) < 0:
        return seen * (1 / abs(seen))
    return first if _dot(seen, first) > _dot(seen, last) else last


@inline
def _loose_wedge(pads: Record, seen: complex, speed: float) -> float:
    """The imaginary part of `seen` at which a loose pad's film just fails to press."""
    trailing = 1 if speed >= 0 else 0
    return float(min(seen.real, 0.0) * pads.edge[trailing, 1] / pads.edge[trailing, 0])


@inline
def move_pads(film: Film, data: Record, port: Record) -> None:
    pads = data.pads
    position = complex(port.displacement[X], port.displacement[Y])
    velocity = complex(port.velocity[X], port.velocity[Y])
    per_clearance, gives = 1 / pads.pad_clearance, pads.states_each == 4
    total, braking, loss, contact, thinnest = -pads.idle * position, 0.0, 0.0, 0.0, math.inf
    for k in range(pads.count):
        at, pivot = k * pads.states_each, complex(pads.pivot[k, 0], pads.pivot[k, 1])
        tilt, tilting = port.state[at], port.state[at + 1]
        give, giving = (port.state[at + 2], port.state[at + 3]) if gives else (0.0, 0.0)
        own = complex(pads.pad_clearance - pads.clearance - give, pads.lever * tilt)
        seen = (position * pivot.conjugate() + own) * per_clearance
        closing = velocity * pivot.conjugate() + complex(-giving, pads.lever * tilting)
        normal = _nearest(pads, seen)
        depth = _dot(seen, normal)
        gap = 1 - depth
        thinnest = min(thinnest, gap)
        # Between pad and journal: a spring to the housing would push the journal sideways.
        force = (
            1j * pads.idle * pads.pad_clearance * (_loose_wedge(pads, seen, port.speed) - seen.imag)
        )
        moment = -pads.flexure * tilt - pads.tilt_damping * tilting
        if gap < ONSET * pads.floor:
            pressing = pads.wall * mean_overlap(-gap, pads.roughness)
            slide = closing + 1j * normal * (pads.radius * (port.speed - tilting))
            rub_x, rub_y = rubbing(normal.real, normal.imag, slide.real, slide.imag, CREEP_SPEED)
            rub = pressing * complex(rub_x, rub_y)
            drag = -pads.radius * _dot(rub, 1j * normal)
            force, moment = force + rub - pressing * normal, moment + drag
            braking, loss, contact = braking + drag, loss - _dot(rub, slide), contact + pressing
            gap = 1 - film_eccentricity(depth, pads.floor)
            seen += (1 - gap - depth) * normal
        pushed, torque, power = film(data, port, k, seen, closing * per_clearance, gap)
        force += pushed
        total, braking = total + force * pivot, braking + torque
        loss += power + pads.tilt_damping * tilting**2 + pads.pivot_damping * giving**2
        port.state_rate[at] = tilting
        port.state_rate[at + 1] = (moment + pads.lever * force.imag) / pads.inertia
        if gives:
            held = pads.pivot_stiffness * give + pads.pivot_damping * giving
            port.state_rate[at + 2] = giving
            port.state_rate[at + 3] = -(force.real + held) / pads.mass
        if port.wants_signals:
            port.signal[4 + k], port.signal[4 + pads.count + k] = tilt, -force.real
    port.force[X], port.force[Y], port.shaft_torque = total.real, total.imag, -braking
    if port.wants_signals:
        port.signal[0] = abs(position) / pads.clearance
        port.signal[1] = max(thinnest, 0.0) * pads.pad_clearance
        port.signal[2], port.signal[3] = loss, contact


@inline
def _sheared(arc: Record, seen: complex, entry: float, forward: bool) -> float:
    """The integral of 1 / h over the solved cells, less where the widening gap is not filled."""
    total, least = 0.0, entry
    for step in range(arc.cells):
        j = 1 + step if forward else arc.cells - step
        chord = math.sqrt(arc.lever_x[j] ** 2 + arc.lever_y[j] ** 2)
        film = 1 - (seen.real * arc.lever_x[j] + seen.imag * arc.lever_y[j]) / chord
        least = min(least, film)
        total += chord * least / (film * film)
    return total


@inline
def _oil(
    data: Record, port: Record, _: int, seen: complex, closing: complex, gap: float
) -> tuple[complex, float, float]:
    pads, speed = data.pads, port.speed
    squeeze = closing - 0.5j * speed * seen
    data.arc.spread = 1 - 1 / (abs(seen) + gap)
    span = pads.last_edge - pads.first_edge
    force = data.scale * arc_force(data.arc, seen, squeeze, pads.first_edge, span)[0]
    if not (port.wants_torque or port.wants_signals):
        return force, 0.0, 0.0
    leading = 0 if speed >= 0 else 1
    entry = 1 - seen.real * pads.edge[leading, 0] - seen.imag * pads.edge[leading, 1]
    petrov = data.drag * speed * _sheared(data.arc, seen, entry, speed >= 0)
    torque = petrov + 0.5 * pads.pad_clearance * _dot(1j * seen, force)
    return force, torque, petrov * speed - pads.pad_clearance * _dot(force, squeeze)


# `scale` is the unit of force, and `drag` Petrov's torque for each radian and rad/s.
@kernel(layout("scale", "drag", pads=PADS, arc=ARC))
def oil_pads(data: Record, port: Record) -> None:
    move_pads(_oil, data, port)
