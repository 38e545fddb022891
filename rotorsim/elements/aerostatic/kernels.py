"""Aerostatic bearings in time: the static characteristic, slow-motion damping, and contact."""

import math

from rotorsim.compiled.jit import inline
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.journal import kernel as oil_journal
from rotorsim.elements.law import kernel
from rotorsim.elements.port import TILT_X, TILT_Y, X, Y, Z
from rotorsim.elements.thrust import faces
from rotorsim.elements.thrust.curves import read
from rotorsim.elements.thrust.stations import one_by_one
from rotorsim.outputs.signals import Signal
from rotorsim.tribology.wall import (
    CREEP_SPEED,
    ONSET,
    film_eccentricity,
    mean_overlap,
    rubbing,
)

ECCENTRICITIES, GAPS = 28, 128

FILM_DAMPING = Signal("film_damping", "N*s/m", "least damping of the film")
LAG = Signal("speed_over_cutoff", "1", "speed over the film's cut-off frequency")
_OWN = (
    Signal("mass_flow", "kg/s", "mass flow"),
    Signal("air_consumption", "m^3/s", "gas used, at ambient pressure", "highest"),
    FILM_DAMPING,
)
JOURNAL_SIGNALS = (*oil_journal.SIGNALS, faces.CONTACT_FORCE, *_OWN)
THRUST_SIGNALS = (*faces.SIGNALS, *_OWN)
_LAG = len(THRUST_SIGNALS)
#: They follow `LAG`, if there is one.
PRELOAD = Signal("preload", "N", "pull of the vacuum and the magnet")
VACUUM_FLOW = Signal("vacuum_flow", "m^3/s", "gas to the vacuum, at ambient pressure", "highest")


# `roughness` and `floor` are in clearances. `wall` is the contact force at an overlap of one,
# `drag` Petrov's torque at 1 rad/s, and `step` the table's.
_JOURNAL = layout(
    *("radius", "clearance", "roughness", "floor", "wall", "drag", "density", "step"),
    table=(4, ECCENTRICITIES),
)
# `drag` is the torque at 1 rad/s times the gap. `place` and `damping` are the last face's.
_THRUST = layout(
    *("drag", "density", "thinnest", "step", "place", "damping"),
    *("vacuum_force", "magnet_force", "magnet_gap", "magnet_radius"),
    table=(4, GAPS),
    rocking=(3, GAPS),
    **faces.FIELDS,
)


@kernel(_JOURNAL)
def aerostatic_journal(data: Record, port: Record) -> None:
    x, y, vx, vy = port.displacement[X], port.displacement[Y], port.velocity[X], port.velocity[Y]
    offset = math.sqrt(x * x + y * y)
    nx, ny = (x / offset, y / offset) if offset > 0 else (1.0, 0.0)
    seen = eccentricity = offset / data.clearance
    if eccentricity > 1 - ONSET * data.floor:
        seen = film_eccentricity(eccentricity, data.floor)
    place = math.asin(seen) / data.step
    radial, tangential = read(data.table[1], place), read(data.table[2], place)
    outward, around = vx * nx + vy * ny, vy * nx - vx * ny

    pressing = data.wall * mean_overlap(eccentricity - 1, data.roughness)
    sliding = around + data.radius * port.speed
    rub_out, rub_around = rubbing(1.0, 0.0, outward, sliding, CREEP_SPEED)
    contact = pressing * (1 - rub_out)
    inward = read(data.table[0], place) * seen * data.clearance + radial * outward + contact
    forward = pressing * rub_around - tangential * around
    port.force[X], port.force[Y] = -inward * nx - forward * ny, -inward * ny + forward * nx
    shear = data.drag * port.speed / math.sqrt(1 - seen * seen)
    port.shaft_torque = pressing * rub_around * data.radius - shear
    if port.wants_signals:
        power = shear * port.speed
        power += max(radial * outward**2 + tangential * around**2, 0.0)
        power -= pressing * (rub_out * outward + rub_around * sliding)
        flow = read(data.table[3], place)
        port.signal[0], port.signal[1] = eccentricity, max(data.clearance - offset, 0.0)
        port.signal[2], port.signal[3] = power, contact
        port.signal[4], port.signal[5] = flow, flow / data.density
        port.signal[6] = min(radial, tangential)


@inline
def _film(data: Record, gap: float, speed: float) -> tuple[float, float, float, float]:
    data.place = math.log(gap / data.thinnest) / data.step
    data.damping = read(data.table[1], data.place) / gap**3
    load = math.exp(read(data.table[0], data.place)) - data.suction
    return load, data.damping, data.drag * speed**2 / gap, 1.0


@inline
def _lean(
    data: Record, gap: float, speed: float
) -> tuple[complex, complex, complex, complex, float, float]:
    place = min(math.log(gap / data.thinnest) / data.step, GAPS - 1.0)
    stiffness, damping = read(data.rocking[0], place) / gap, read(data.rocking[1], place) / gap**3
    return 0j, 0j, 0j, stiffness + 0j, damping, 0.5


@inline
def _report(data: Record, port: Record, face: int) -> None:
    flow = math.exp(read(data.table[2], data.place))
    for i, value in enumerate((flow, flow / data.density, data.damping)):
        before = port.signal[faces.OWN_SIGNALS + i] if face else 0.0
        port.signal[faces.OWN_SIGNALS + i] = before + value
    if data.tilts:
        lag = abs(port.speed) * math.exp(read(data.rocking[2], data.place))
        port.signal[_LAG] = max(port.signal[_LAG], lag) if face else lag


@inline
def _films(data: Record, port: Record, face: int, signals: bool) -> None:
    one_by_one(_film, _report, data, port, face, signals)


@inline
def _preload(data: Record, port: Record) -> None:
    """The magnet's pull falls with the square of its gap, so it also tips the collar."""
    side = data.side[0]
    apart = max(data.magnet_gap + data.gap - side * port.displacement[Z], data.magnet_gap / 10)
    magnet = data.magnet_force * (data.magnet_gap / apart) ** 2
    softening = 2 * magnet / apart
    port.force[Z] += side * (data.vacuum_force + magnet)
    if port.wants_derivatives:
        port.stiffness[Z, Z] -= softening
    if data.tilts:
        tipping = softening * data.magnet_radius**2 / 2
        for i in (TILT_X, TILT_Y):
            port.force[i] += tipping * port.displacement[i]
            if port.wants_derivatives:
                port.stiffness[i, i] -= tipping
    if port.wants_signals:
        slot = _LAG + data.tilts
        port.signal[slot] = data.vacuum_force + magnet
        if data.vacuum_force:
            port.signal[slot + 1] = math.exp(read(data.table[3], data.place)) / data.density


@kernel(_THRUST, derivatives=True)
def aerostatic_thrust(data: Record, port: Record) -> None:
    faces.evaluate(_films, _lean, data, port)
    if data.vacuum_force or data.magnet_force:
        _preload(data, port)
