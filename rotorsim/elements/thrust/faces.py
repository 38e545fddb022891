"""What every thrust kernel does: sum the film and the contact of one or two faces at the port.

Points and slopes are complex, x + i y. A face's gap at the point w is its mean gap plus
`dot(w, slope)`. The film is sampled at `stations` round the face. What they miss of the moment
is linear in the slope.
"""

import math
from collections.abc import Callable

import numpy as np

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, store
from rotorsim.compiled.memory import Record
from rotorsim.elements.port import MOTIONS, TILT_X, TILT_Y, Z, turning
from rotorsim.elements.thrust.stations import STATION_FIELDS, Films, rise, summed
from rotorsim.outputs.signals import LOSS_POWER, Signal
from rotorsim.tribology.wall import (
    CREEP_SPEED,
    ONSET,
    film_eccentricity,
    mean_overlap,
    rubbing,
)

FILM_MIN = Signal("film_min", "m", "thinnest film", "lowest")
CONTACT_FORCE = Signal("contact_force", "N", "force carried by contact", "highest")
MEAN_PRESSURE = Signal("mean_pressure", "Pa", "mean pressure", "highest")
_ECCENTRICITY = Signal("eccentricity", "1", "share of the gap closed")
TILT_SHARE = Signal("tilt_share", "1", "share of the film that tilt closes at the rim", "highest")
#: A kernel's own signals follow these.
SIGNALS = (FILM_MIN, LOSS_POWER, MEAN_PRESSURE, CONTACT_FORCE, _ECCENTRICITY)
OWN_SIGNALS = len(SIGNALS)

# `side` is +1 for a face that resists +z. `gap` is each face's at the start. `contact` is the
# stiffness of a closed face, and `rubbing_arm` its friction torque for each newton. `suction` is
# the most that a film can pull: nothing for a liquid, which tears.
FIELDS = {
    **dict.fromkeys(("gap", "area", "roughness", "contact", "rubbing_arm", "suction"), float),
    **dict.fromkeys(("radius", "bore"), float),
    **dict.fromkeys(("faces", "tilt_signal"), int),
    **STATION_FIELDS,
    "tilts": bool,
    "padded": bool,
    "side": (2,),
}

#: (data, gap, speed) -> the points at which the first station feels its gap, bears its load and is
#: squeezed; the remaining stiffness and damping of tilt; and the share of the speed with which the
#: film is carried round. If `padded`, those two are in load / gap and in the axial damping.
Lean = Callable[[Record, float, float], tuple[complex, complex, complex, complex, float, float]]

_STEP = 1e-5  # of the gap, for the stiffness
_AROUND = np.exp(1j * math.tau * np.arange(24) / 24)  # where contact is sampled
_TALLEST = math.sqrt(6)  # of the peaks, in roughnesses


@inline
def evaluate(films: Films, lean: Lean, data: Record, port: Record) -> None:
    z = port.displacement[Z]
    tilt = complex(port.displacement[TILT_X], port.displacement[TILT_Y]) if data.tilts else 0j
    if port.wants_derivatives:
        nearest = data.gap - (abs(z) if data.faces == 2 else data.side[0] * z)
        step = _STEP * max(nearest - data.radius * abs(tilt), data.roughness)
        for j in range(Z, MOTIONS if data.tilts else TILT_X):
            by = step if j == Z else step / data.radius
            shift, turn = by * (j == Z), complex(by * (j == TILT_X), by * (j == TILT_Y))
            low = _faces(films, lean, data, port, z - shift, tilt - turn, False)
            high = _faces(films, lean, data, port, z + shift, tilt + turn, False)
            moment = (low[1] - high[1]) * (0.5 / by)
            port.stiffness[Z, j] = (low[0] - high[0]) * (0.5 / by)
            port.stiffness[TILT_X, j], port.stiffness[TILT_Y, j] = moment.real, moment.imag
            for i in range(Z, MOTIONS):
                port.damping[i, j] = 0.0
    port.force[Z], moment = _faces(films, lean, data, port, z, tilt, True)
    port.force[TILT_X], port.force[TILT_Y] = moment.real, moment.imag


@inline
def dot(one: complex, other: complex) -> float:
    return one.real * other.real + one.imag * other.imag


@inline
def film_gap(data: Record, gap: float) -> float:
    """The gap as the film sees it: the valleys of the roughness keep it open."""
    if gap >= data.roughness:
        return gap
    return float(data.roughness * (1 - film_eccentricity(1 - gap / data.roughness, 1 / ONSET)))


@subroutine
def _faces(
    films: Films, lean: Lean, data: Record, port: Record, z: float, tilt: complex, answers: bool
) -> tuple[float, complex]:
    """The force and the moment. If it `answers`, the port gets damping, torque and signals too."""
    speed, damps = port.speed, answers and port.wants_derivatives
    signals = answers and port.wants_signals
    rate = complex(port.velocity[TILT_X], port.velocity[TILT_Y]) if data.tilts else 0j
    dip = data.radius * math.sqrt(dot(tilt, tilt))
    force = drag = power = pressed = touching = closed = 0.0
    moment, thinnest, nearest = 0j, math.inf, math.inf
    for face in range(data.faces):
        side = data.side[face]
        gap, closing = data.gap - side * z, side * port.velocity[Z]
        slope, rocking = side * tilt, side * rate
        feels, bears, yields, spring, dashpot, swirl = 0j, 0j, 0j, 0j, 0.0, 0.0
        if data.tilts:
            feels, bears, yields, spring, dashpot, swirl = lean(data, film_gap(data, gap), speed)
        # A film that is carried round a tilted collar is squeezed as if that whirled backward.
        wedge = -1j * swirl * slope
        opening, least = rocking + speed * wedge, 0
        for i in range(0, data.stations, NARROW):
            store(data.gaps, i, gap + rise(data, i, feels, slope))
        for i in range(data.stations):
            if data.gaps[i] < data.roughness:
                data.gaps[i] = film_gap(data, data.gaps[i])
            least = i if data.gaps[i] < data.gaps[least] else least
        films(data, port, face, signals)
        load, load_at, squeeze, squeeze_at, firmness, viscous, loss = summed(
            data, closing, yields, opening
        )
        share, squeeze_at = data.parts[least], yields * squeeze_at
        push, lever = load + squeeze, bears * load_at + squeeze_at
        drag += (loss / speed if speed else 0.0) - dot(squeeze_at, wedge)
        power += squeeze * closing - dot(squeeze_at, rocking)
        for i in range(data.stations if damps else 0):
            _damp(port, data.dampings[i], yields * complex(data.turn_cos[i], data.turn_sin[i]))
        if data.padded:
            spring, dashpot = spring * firmness, dashpot * viscous
        resisted = dashpot * opening
        drag, power = drag + dot(resisted, wedge), power + dot(resisted, rocking)
        if damps:
            port.damping[TILT_X, TILT_X] += dashpot
            port.damping[TILT_Y, TILT_Y] += dashpot
        lever -= spring * slope + resisted

        if _approach(data, gap - dip, share) > -_TALLEST * data.roughness:
            contact, arm, lost, rubbed = _contact(data, port, gap, slope, side, share, damps)
            push, lever, touching = push + contact, lever + arm, touching + contact
            drag, power = drag + rubbed * turning(speed), power + lost
        force, moment = force - side * push, moment + side * lever
        if signals:
            pressed, closed = max(pressed, push), max(closed, dip / film_gap(data, gap))
            thinnest, nearest = min(thinnest, share * max(gap - dip, 0.0)), min(nearest, gap - dip)
    if answers and port.wants_torque:
        port.shaft_torque = -drag
    if signals:
        port.signal[0], port.signal[1] = thinnest, power + drag * speed
        port.signal[2], port.signal[3] = pressed / data.area, touching
        port.signal[4] = 1 - nearest / data.gap
        if data.tilts:
            port.signal[data.tilt_signal] = closed
    return force, moment


@inline
def _approach(data: Record, gap: float, share: float) -> float:
    return (1 - share) * film_gap(data, gap) - gap


@subroutine
def _contact(
    data: Record, port: Record, gap: float, slope: complex, side: float, share: float, damps: bool
) -> tuple[float, complex, float, float]:
    """The peaks' push, its moment, the power lost in pressing them, and their friction torque.

    They are summed over the whole ring, by Simpson's rule along rays that turn with the slope.
    """
    rays, rings = (len(_AROUND), 3) if data.tilts else (1, 1)
    steepness = abs(slope)
    heading = slope * (1 / steepness) if steepness else 1 + 0j
    rocking = side * complex(port.velocity[TILT_X], port.velocity[TILT_Y])
    push, lever, lost, rubbed = 0.0, 0j, 0.0, 0.0
    for ring in range(rings):
        radius, weight, arm = 0.0, data.contact, data.rubbing_arm
        if data.tilts:
            bore, rim = data.bore, data.radius
            radius = bore + (rim - bore) * ring / 2
            weight *= (4 if ring == 1 else 1) * radius / (3 * (bore + rim) * rays)
            arm *= radius * 1.5 * (bore + rim) / (bore * bore + bore * rim + rim * rim)
        if _approach(data, gap - radius * steepness, share) <= -_TALLEST * data.roughness:
            continue
        for ray in range(rays):
            at = radius * heading * _AROUND[ray]
            approach = _approach(data, gap + dot(at, slope), share)
            elastic = weight * mean_overlap(approach, data.roughness)
            if elastic > 0:
                closing = side * port.velocity[Z] - dot(at, rocking)
                more = -elastic * rubbing(1.0, 0.0, closing, 0.0, CREEP_SPEED)[0]
                push, lever = push + elastic + more, lever + (elastic + more) * at
                lost, rubbed = lost + more * closing, rubbed + (elastic + more) * arm
                if damps:
                    stepped = rubbing(1.0, 0.0, complex(closing, 1e-30), 0.0, CREEP_SPEED)[0]
                    _damp(port, -elastic * stepped.imag * 1e30, at)
    return push, lever, lost, rubbed


@inline
def _damp(port: Record, damping: float, at: complex) -> None:
    """Add an axial dashpot at a point."""
    arms = (1.0, -at.real, -at.imag)
    for i in range(3):
        for j in range(3):
            port.damping[Z + i, Z + j] += damping * arms[i] * arms[j]
