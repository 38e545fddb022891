"""A tilting-pad bearing at a steady speed and load, from the full solution of its films."""

import cmath
import math
from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np

from rotorsim.elements.element import Duty
from rotorsim.elements.journal.kernel import ECCENTRICITY, FILM_MIN
from rotorsim.elements.readings import (
    ATTITUDE,
    FRICTION_TORQUE,
    LOAD,
    PRESSURE_MAX,
    SOMMERFELD,
    WHIRL,
    coefficients,
)
from rotorsim.elements.tilting_pad.geometry import Pads, Patch
from rotorsim.elements.tilting_pad.keys import TiltingPadKeys
from rotorsim.elements.tilting_pad.steady import OverloadError, PadFilm, Settled, impedance, settle
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.outputs.signals import (
    LOSS_POWER,
    Limit,
    PressureField,
    Rating,
    Signal,
    limit_warnings,
)

_THINNEST = 0.005  # of the pad's clearance; the grids resolve no thinner film
_FLOWS = (
    Signal("inlet_flow", "m^3/s", "flow into the leading edges"),
    Signal("side_flow", "m^3/s", "side flow"),
)


class RatedFilm(PadFilm, Protocol):
    #: The pads as a shaft that turns forward sees them, and its unsigned speed.
    pads: Pads
    speed: float
    viscosity: float

    def patch(self, pad: int, seen: complex) -> Patch: ...


def closed_film(bearing: TiltingPadKeys, pads: Pads) -> float:
    return max(bearing.peaks, _THINNEST * pads.pad_clearance)


def find_state(bearing: TiltingPadKeys, film: RatedFilm, duty: Duty) -> tuple[float, Settled]:
    """The load and the state under it, mirrored if the shaft turns backward."""
    pads, down = film.pads, -1j * math.copysign(1, duty.speed)
    closed = closed_film(bearing, pads)
    if duty.film is not None:
        thickest = settle(pads, film, 0j, closed).gap(film)
        if not closed <= duty.film < thickest:
            bounds = f"{show(closed, 'm')} and {show(thickest, 'm')}, which is that without a load"
            raise InputError(f"--film must lie between {bounds}")
        return _leaving(film, down, duty.film)
    load = duty.radial or 0.0
    try:
        return abs(load), settle(pads, film, down * load, closed)
    except OverloadError:
        raise InputError(
            f"overload: the pads cannot carry {show(abs(load), 'N')} at "
            f"{show(duty.speed, 'rad/s')}, as the film closes to under {show(closed, 'm')}. "
            "Try less load, more speed or a larger bearing"
        ) from None


def _leaving(film: RatedFilm, down: complex, gap: float) -> tuple[float, Settled]:
    from scipy.optimize import brentq

    known: dict[float, Settled] = {}

    def spare(log_load: float) -> float:
        if log_load not in known:
            start = known[min(known, key=lambda other: abs(other - log_load))] if known else None
            known[log_load] = settle(film.pads, film, down * math.exp(log_load), 0.0, start)
        return math.log(known[log_load].gap(film) / gap)

    near = math.log(0.1 * film.unit)
    way = math.copysign(1, spare(near))
    for _ in range(40):
        if way * spare(far := near + way * min(0.3 + abs(spare(near)), 1.5)) <= 0:
            spare(found := brentq(spare, near, far, xtol=1e-5))
            return math.exp(found), known[found]
        near = far
    raise InputError("no load leaves this film; give --radial")


def rating_of(
    bearing: TiltingPadKeys,
    film: RatedFilm,
    duty: Duty,
    found: tuple[float, Settled],
    limits: tuple[Limit, ...],
) -> Rating:
    """The readings of the load and the state that `find_state` has `found`."""
    pads, speed, spin, (load, state) = film.pads, film.speed, math.copysign(1, duty.speed), found
    patches = [film.patch(pad, seen) for pad, seen in enumerate(state.seen)]
    torque = sum(patch.torque for patch in patches)
    down = -1j * spin * math.copysign(1, duty.radial or 1.0)
    duty_number = film.viscosity * speed * pads.length * pads.radius**3 / pads.pad_clearance**2
    readings: dict[Signal, Any] = {
        LOAD: load,
        ECCENTRICITY: abs(state.position) / pads.clearance if load else 0.0,
        ATTITUDE: round(cmath.phase(state.position / down), 5) + 0.0 if load else 0.0,
        **({SOMMERFELD: duty_number / (math.pi * load)} if load else {}),
        FILM_MIN: state.gap(film),
        PRESSURE_MAX: max(float(patch.pressure.max()) for patch in patches),
        FRICTION_TORQUE: float(torque),
        LOSS_POWER: float(torque * speed),
        Signal("pad_load", "N", "load on each pad"): [0.0 - f.real for f in state.forces],
        Signal("pad_tilt", "rad", "tilt of each pad"): (spin * state.tilts(pads)).tolist(),
        Signal("pad_film_min", "m", "thinnest film of each pad"): [
            film.gap(pad, seen) for pad, seen in enumerate(state.seen)
        ],
    }
    if pads.gives:
        readings[Signal("pivot_deflection", "m", "deflection of each pivot")] = state.gives.tolist()
    if flows := [patch.flows for patch in patches if patch.flows]:
        readings |= dict(zip(_FLOWS, np.sum(flows, axis=0).tolist(), strict=True))
    readings |= _coefficients(film, state, spin, speed, "", "synchronous, [xx, xy], [yx, yy]")
    if whirl := bearing.whirl_frequency:
        readings[WHIRL] = whirl
        readings |= _coefficients(film, state, spin, math.tau * whirl, "_whirl", "in that whirl")
    warnings = limit_warnings(limits, readings)
    fields = (_field(patch, angle, spin) for patch, angle in zip(patches, pads.angles, strict=True))
    return Rating(readings, (*warnings, *_unloaded(pads, state)), tuple(fields))


def _unloaded(pads: Pads, state: Settled) -> Iterator[str]:
    if idle := [str(pad + 1) for pad, force in enumerate(state.forces) if force.real >= 0]:
        which = f"Pad {idle[0]} carries" if len(idle) == 1 else f"Pads {', '.join(idle)} carry"
        yield (
            f"{which} no load. Such a pad is loose: it may flutter or tip onto its edge, which a "
            "run shows. More preload keeps every pad loaded."
        )
    pressing = (pad for pad, force in enumerate(state.forces) if force.real < 0)
    either = [str(pad + 1) for pad in pressing if state.seen[pad].real < -0.01 * pads.clearance]
    if either and not pads.flexure_stiffness:
        yield (
            f"The journal has left {'pad' if len(either) == 1 else 'pads'} {', '.join(either)} by "
            "more than the preload allows. Such a pad can rest loaded, as here, or loose, as it "
            "may after a start. More preload keeps every pad loaded."
        )
    if np.count_nonzero(state.forces) == 1:
        yield (
            "One pad carries the whole load, and cannot hold the journal sideways. The journal may "
            "drift until it meets another, which the coefficients across the load leave out."
        )


def _coefficients(
    film: RatedFilm, state: Settled, spin: float, whirl: float, suffix: str, label: str
) -> dict[Signal, Any]:
    reduced = impedance(film.pads, film, state, whirl) * np.array([[1, spin], [spin, 1]])
    reduced[np.abs(reduced) < 1e-5 * np.abs(reduced).max()] = 0.0  # the solution's own noise
    return coefficients(reduced, whirl, suffix, label)


def _field(patch: Patch, pivot: float, spin: float) -> PressureField:
    order = slice(None, None, int(spin))
    angle = spin * pivot % math.tau + spin * patch.angle
    return PressureField(angle[order], patch.across, patch.pressure[order])
