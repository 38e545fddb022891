"""A foil bearing at a steady speed and load, from the full solution of its film."""

import cmath
import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.optimize import brentq

from rotorsim.elements.clearance import require_radial
from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.foil.kernel import DEFLECTION
from rotorsim.elements.foil.keys import FoilKeys
from rotorsim.elements.journal.kernel import ECCENTRICITY, FILM_MIN
from rotorsim.elements.readings import (
    ATTITUDE,
    BEARING_NUMBER,
    CAPACITY,
    FRICTION_TORQUE,
    LIFT_OFF,
    LOAD,
    PRESSURE_MAX,
    SOMMERFELD,
    WHIRL,
    coefficients,
)
from rotorsim.errors import InputError, SolverError
from rotorsim.input.units import show
from rotorsim.outputs.signals import LOSS_POWER, PressureField, Rating, Signal, limit_warnings
from rotorsim.tribology.gas.gas_journal import GasJournal, Measure, Steady, eccentricity

_CELLS = 192
_ZIGZAG = 0.3
_THINNEST = 0.01  # of the clearance; the cells resolve no thinner film
_GROWTH = Signal("journal_growth", "m", "growth of the journal's radius")


class FullFoil:
    """The full film of one bearing at one speed, in SI."""

    def __init__(
        self, bearing: FoilKeys, setting: Setting, speed: float, heading: float = -math.pi / 2
    ) -> None:
        #: The direction of the load, and the sense of the spin.
        self.heading, self.spin = heading, math.copysign(1, speed)
        self.bearing, self.speed, self.clearance = bearing, speed, bearing.radial_clearance
        self.pressure = setting.ambient.pressure
        self.unit = self.pressure * bearing.diameter / 2 * bearing.length
        self.number = bearing.squeeze_time(setting) * abs(speed) / 2
        ratio = bearing.length / bearing.diameter
        cells = _CELLS - _CELLS % (bearing.lobes or 1)
        relief = bearing.relief(heading + self.spin * np.arange(cells) * math.tau / cells)
        #: How much the spin has widened the journal's radius.
        self.grown = bearing.growth(setting) * speed**2
        self.journal = GasJournal(
            ratio,
            bearing.yielding(setting),
            bearing.keeps_suction,
            relief,
            knudsen=bearing.knudsen(setting),
            growth=self.grown / self.clearance / (self.number or 1.0) ** 2,
        )
        #: The film at which the tallest peaks touch.
        self.closed = max(math.sqrt(6) * bearing.peaks, _THINNEST * self.clearance)
        self.centred = self._centre()
        self.fullest = self._sink(self._overload)

    def load(self, state: Steady) -> float:
        return abs(self.journal.force(state)) * self.unit

    def film(self, state: Steady) -> float:
        return float(self.journal.film(state).min()) * self.clearance

    def under(self, load: float) -> Steady:
        if load <= self.load(self.centred):
            return self.centred
        nearer = self.centred if load < self.load(self.fullest) / 2 else self.fullest
        return self.journal.reach(nearer, self.load, load)

    def leaving(self, film: float) -> Steady:
        if film >= self.film(self.centred):
            return self.centred
        return self._sink(lambda state: math.log(film / self.film(state)))

    def lift_off(self, state: Steady) -> float:
        """The speed at which the peaks touch under the load of `state`."""
        load, known = self.load(state), {math.log(self.number): state}

        def reserve(log_number: float) -> float:
            if log_number not in known:
                start = known[min(known, key=lambda other: abs(other - log_number))]
                known[log_number] = self.journal.reach(start, self.load, load, math.exp(log_number))
            return math.log(self.film(known[log_number]) / self.closed)

        high = low = math.log(self.number)
        while (spare := reserve(low)) > 0:
            high, low = low, low - min(0.2 + spare, 1.0)
        found = brentq(reserve, low, high, xtol=1e-4) if low < high else low
        return abs(self.speed) * math.exp(found) / self.number

    def _centre(self) -> Steady:
        """Only the gas in lobes can push a foil away from a journal that has outgrown it."""
        outgrown = self.grown > self.clearance - self.closed
        if not outgrown or (self.bearing.preload and not self.bearing.is_rigid):
            try:
                centred = self.journal.start(self.number)
            except SolverError:
                if not outgrown:
                    raise
            else:
                if self._overload(centred) < 0:
                    return centred
                if not self.grown:
                    raise InputError("overload: the preload alone flattens the bumps; lessen it")
        raise InputError(
            f"seizure: at {show(self.speed, 'rad/s')} the journal grows by {show(self.grown, 'm')}"
            f", which a clearance of {show(self.clearance, 'm')} cannot take. Widen that, or "
            "thicken the journal's wall"
        )

    def _sink(self, excess: Measure) -> Steady:
        """Move the journal out until `excess` is zero.

        On a soft foil the film hardly changes with the load, which Newton's method cannot follow.
        """
        low = high = eccentricity(self.centred)
        known = {low: self.centred}

        def at(wanted: float) -> Steady:
            if wanted not in known:
                start = known[min(known, key=lambda other: abs(other - wanted))]
                known[wanted] = self.journal.reach(start, eccentricity, wanted)
            return known[wanted]

        while excess(state := at(high)) < 0:
            widest = self.film(state) / self.clearance + state.deflection.max()
            low, high = high, high + 0.6 * widest
        return at(brentq(lambda e: excess(at(e)), low, high, xtol=1e-9, rtol=1e-7))

    def _overload(self, state: Steady) -> float:
        """It is zero when the peaks touch or the bumps run out of travel, whichever comes first."""
        used = float(state.deflection.max()) * self.clearance / self.bearing.travel
        return max(math.log(self.closed / self.film(state)), used - 1)


def rate_foil(bearing: FoilKeys, setting: Setting, duty: Duty) -> Rating:
    require_radial(duty, "journal bearing", "at rest the journal lies on its bore")
    foil = FullFoil(bearing, setting, duty.speed, -math.copysign(math.pi / 2, duty.radial or 1.0))
    state, journal, clearance = _settle(foil, setting, duty), foil.journal, foil.clearance
    loaded, speed = state is not foil.centred, abs(duty.speed)
    load = foil.load(state) if duty.film and loaded else abs(duty.radial or 0.0)
    torque = journal.torque(state) * foil.unit * clearance
    sommerfeld = foil.number * foil.unit / (6 * math.pi * (load or 1.0))
    whirl = math.tau * (bearing.whirl_frequency or 0.0) or speed
    readings: dict[Signal, Any] = {
        LOAD: load,
        CAPACITY: foil.load(foil.fullest),
        LIFT_OFF: foil.lift_off(state) if loaded else 0.0,
        ECCENTRICITY: eccentricity(state) if loaded else 0.0,
        ATTITUDE: cmath.phase(state.position),
        **({SOMMERFELD: sommerfeld} if load else {}),
        BEARING_NUMBER: foil.number,
        Signal("compliance", "1", "compliance"): journal.compliance,
        **({_GROWTH: foil.grown} if foil.grown else {}),
        FILM_MIN: foil.film(state),
        DEFLECTION: float(state.deflection.max()) * clearance,
        PRESSURE_MAX: float(state.pressure.max()) * foil.pressure,
        FRICTION_TORQUE: torque,
        LOSS_POWER: torque * speed,
        WHIRL: whirl / math.tau,
        **_coefficients(foil, state, whirl, "", "[xx, xy], [yx, yy]"),
        **_coefficients(foil, state, speed / 2, "_half_speed", "half-speed whirl"),
        **_coefficients(foil, state, speed * 1e-6, "_slow", "slow motion"),
    }
    return Rating(readings, tuple(_warnings(foil, setting, state)), (_field(foil, state),))


def _warnings(foil: FullFoil, setting: Setting, state: Steady) -> Iterator[str]:
    slip = setting.ambient.slip_limit(foil.bearing.slip)
    yield from limit_warnings([slip], {FILM_MIN: foil.film(state)})
    film = foil.journal.film(state)
    # A film that leaves its load within one cell zigzags upstream of there.
    bends = np.roll(film, 1) - 2 * film + np.roll(film, -1)
    if (-bends / film).max() > _ZIGZAG:
        yield "The film ends too sharply for the cells, so its thinnest point is only rough."


def _settle(foil: FullFoil, setting: Setting, duty: Duty) -> Steady:
    thinnest, capacity = foil.film(foil.fullest), foil.load(foil.fullest)
    if duty.film is not None:
        thickest = foil.film(foil.centred)
        if not thinnest <= duty.film <= thickest * (1 + 1e-3):
            raise InputError(
                f"--film must lie between {show(thinnest, 'm')}, at the load capacity, and "
                f"{show(thickest, 'm')}, without a load"
            )
        return foil.leaving(duty.film)
    load = abs(duty.radial or 0.0)
    if load <= capacity * (1 + 1e-6):
        return foil.under(load)
    why, cure = "the bumps run out of travel", "Try less load, stiffer bumps or a larger bearing"
    if thinnest < foil.closed * (1 + 1e-3):
        why, cure = "the journal rubs", "Try less load or a larger bearing"
        with suppress(SolverError, InputError):  # the overload is still the thing to report
            for factor in (4, 40):
                faster = FullFoil(foil.bearing, setting, factor * foil.speed, foil.heading)
                if load < faster.load(faster.fullest):
                    lifts = faster.lift_off(faster.under(load))
                    cure = f"This load lifts off at {show(lifts, 'rad/s')}"
                    break
    raise InputError(
        f"overload: the film cannot carry {show(load, 'N')} at {show(duty.speed, 'rad/s')}, as "
        f"{why} from {show(capacity, 'N')}. {cure}"
    )


def _coefficients(
    foil: FullFoil, state: Steady, whirl: float, suffix: str, label: str
) -> dict[Signal, Any]:
    cos, sin, spin = math.cos(foil.heading), math.sin(foil.heading), foil.spin
    turn = np.array([[cos, -sin * spin], [sin, cos * spin]])
    loss = foil.bearing.loss_at(whirl, foil.speed)
    own = foil.journal.impedance(state, whirl / abs(foil.speed), loss)
    impedance = turn @ own @ turn.T * foil.unit / foil.clearance
    return coefficients(impedance, whirl, suffix, label)


def _field(foil: FullFoil, state: Steady) -> PressureField:
    """The whole film, out to both ends."""
    journal = foil.journal
    angle = np.linspace(0, math.tau, journal.angles.size + 1)
    own = foil.spin * (angle - foil.heading)
    rows = [np.interp(own, journal.angles, row, period=math.tau) for row in state.pressure.T]
    half = np.column_stack([*rows, 0 * angle]) * foil.pressure
    half = half if journal.suction else np.maximum(half, 0)
    across = np.append(journal.strips.positions, 1) * foil.bearing.length / 2
    return PressureField(angle, np.append(-across[::-1], across), np.hstack([half[:, ::-1], half]))
