"""A grooved or stepped gas journal at a steady speed and load, on more points than a run has."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.interpolate import BarycentricInterpolator
from scipy.signal import resample

from rotorsim.arrays import Array
from rotorsim.elements.clearance import require_radial
from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.grooved.keys import GroovedKeys
from rotorsim.elements.journal.kernel import ECCENTRICITY, FILM_MIN
from rotorsim.elements.readings import (
    ATTITUDE,
    BEARING_NUMBER,
    CAPACITY,
    FRICTION_TORQUE,
    LIFT_OFF,
    LOAD,
    PRESSURE_MAX,
    WHIRL,
    coefficients,
)
from rotorsim.errors import InputError, SolverError
from rotorsim.input.units import show
from rotorsim.outputs.signals import LOSS_POWER, PressureField, Rating, Signal, limit_warnings
from rotorsim.tribology.gas.grooved_steady import (
    FORCE_X,
    FORCE_Y,
    GAP,
    NUMBER,
    SmallMotions,
    SteadyFilm,
    X,
    Y,
)
from rotorsim.tribology.gas.spectral_lines import Line

_THINNEST = 0.05  # of the clearance; the points resolve no thinner film
_PLOTTED = 25  # points on each piece


class LoadedJournal(SteadyFilm):
    """One bearing at one speed, pressed along -y, or along +y if `way` is -1."""

    def __init__(
        self,
        bearing: GroovedKeys,
        setting: Setting,
        speed: float,
        way: float = 1.0,
        fineness: int = 2,
    ) -> None:
        self.data, self.way = bearing.kernel_data(setting, fineness), way
        super().__init__(self.data.film)
        self.surface = bearing.surface(fineness)
        self.number = abs(speed) * self.data.squeeze_time / 2
        #: The film at which the tallest peaks touch, in clearances.
        self.closed = max(math.sqrt(6) * self.film.roughness, _THINNEST)
        #: The centred film, less than 1 if the journal has grown.
        self.widest = 1 - self.film.growth * self.number**2
        if self.widest < 2 * self.closed:
            raise InputError(
                f"at {show(speed, 'rad/s')} the journal's growth closes the clearance; widen that, "
                "or thicken the journal's wall"
            )
        self.centred = self.placed(self.number)
        # The journal's path as the load rises. Its start follows from the centred stiffness.
        slopes, rows = self.slopes(self.centred), [*range(self.count), FORCE_X, NUMBER, FORCE_Y]
        move = np.linalg.solve(slopes[rows], np.append(np.zeros(self.count + 2), way))
        self.heading = move[[X, Y]] / math.hypot(move[X], move[Y])
        x, y = 0.05 * self.widest * self.heading
        state = self.reach(self.centred, {X: x, Y: y, NUMBER: self.number})
        self.path = [state]
        for gap in (0.9 * self.widest, *np.geomspace(0.65 * self.widest, self.closed, 5)):
            self.path.append(self._held(self.path[-1], GAP, gap))

    def load(self, state: Array) -> float:
        return float(self.way * self.evaluate(state)[FORCE_Y] * self.data.unit)

    def under(self, load: float) -> Array:
        known = min([self.centred, *self.path], key=lambda state: abs(self.load(state) - load))
        return self._held(known, FORCE_Y, self.way * load / self.data.unit)

    def leaving(self, gap: float) -> Array:
        known = min(self.path, key=lambda state: abs(self.evaluate(state)[GAP] - gap))
        return self.centred if gap >= self.widest else self._held(known, GAP, gap)

    def lift_off(self, load: float) -> float:
        """The speed at which the peaks touch under this load."""
        state, touching = self.path[-1], {GAP: self.closed, FORCE_X: 0.0}
        # At high bearing numbers the capacity hardly changes, which Newton's method cannot follow.
        while state[NUMBER] > 0.1 and self.load(state) > load:
            state = self.reach(state, {**touching, NUMBER: state[NUMBER] / 2})
        state = self.reach(state, {**touching, FORCE_Y: self.way * load / self.data.unit})
        return float(2 * state[NUMBER] / self.data.squeeze_time)

    def _held(self, state: Array, place: int, value: float) -> Array:
        return self.reach(state, {place: value, FORCE_X: 0.0, NUMBER: self.number})


def rate_journal(bearing: GroovedKeys, setting: Setting, duty: Duty) -> Rating:
    require_radial(duty, "journal bearing", "at rest the journal lies on its bore")
    if duty.speed * bearing.sense < 0:
        raise InputError(
            "at this sense of rotation the film sucks where it should press. Reverse --speed, or "
            "change the bearing's rotation"
        )
    journal = LoadedJournal(bearing, setting, duty.speed, math.copysign(1, duty.radial or 1.0))
    state, data, speed = _settle(journal, duty), journal.data, abs(duty.speed)
    loaded = state is not journal.centred
    load = journal.load(state) if duty.film and loaded else abs(duty.radial or 0.0)
    film = float(journal.evaluate(state)[GAP] * data.clearance)
    torque = float(journal.film.torque * data.unit * data.clearance)
    field = _field(journal, bearing, setting.ambient.pressure)
    x, y = state[[X, Y]] if loaded else journal.heading
    readings: dict[Signal, Any] = {
        LOAD: load,
        CAPACITY: journal.load(journal.path[-1]),
        ECCENTRICITY: math.hypot(x, y) if loaded else 0.0,
        ATTITUDE: math.atan2(journal.way * bearing.sense * x, -journal.way * y),
        BEARING_NUMBER: journal.number,
        FILM_MIN: film,
        PRESSURE_MAX: float(field.pressure.max()),
        FRICTION_TORQUE: torque,
        LOSS_POWER: torque * speed,
    }
    warnings = list(limit_warnings([setting.ambient.slip_limit(bearing.slip)], readings))
    try:
        readings[LIFT_OFF] = journal.lift_off(load) if load else 0.0
    except SolverError:
        warnings.append("No lift-off speed was found for this load.")
    motions, whirl = SmallMotions(journal, state), math.tau * (bearing.whirl_frequency or 0.0)
    readings.update(_coefficients(motions, data, speed, whirl or speed))
    if threshold := motions.threshold():
        mass = float(threshold[0] * data.unit / data.clearance * data.squeeze_time**2)
        readings[Signal("critical_mass", "kg", "critical mass")] = mass
        ratio = float(threshold[1] / (2 * journal.number))
        readings[Signal("whirl_ratio", "1", "whirl ratio at that mass")] = ratio
        if setting.carried_mass > mass:
            warnings.append(
                f"Its even share of the rotor, {show(setting.carried_mass, 'kg')}, is over the "
                f"critical mass of {show(mass, 'kg')}: in a rigid housing the rotor would whirl."
            )
    return Rating(readings, tuple(warnings), (field,))


def _settle(journal: LoadedJournal, duty: Duty) -> Array:
    clearance, capacity = journal.data.clearance, journal.load(journal.path[-1])
    if duty.film is not None:
        if not journal.closed <= duty.film / clearance <= journal.widest * (1 + 1e-3):
            raise InputError(
                f"--film must lie between {show(journal.closed * clearance, 'm')}, at the load "
                f"capacity, and {show(journal.widest * clearance, 'm')}, without a load"
            )
        return journal.leaving(duty.film / clearance)
    load = abs(duty.radial or 0.0)
    if load <= capacity * (1 + 1e-6):
        return journal.under(load) if load else journal.centred
    cure = "Try less load or a larger bearing"
    with suppress(SolverError):  # the overload is still the thing to report
        if load < 4 * capacity:
            cure = f"This load lifts off at {show(journal.lift_off(load), 'rad/s')}"
    raise InputError(
        f"overload: the film cannot carry {show(load, 'N')} at {show(duty.speed, 'rad/s')}, as "
        f"the journal rubs from {show(capacity, 'N')}. {cure}"
    )


def _coefficients(
    motions: SmallMotions, data: Any, speed: float, whirl: float
) -> Iterator[tuple[Signal, Any]]:
    yield WHIRL, whirl / math.tau
    for frequency, suffix, label in (
        (whirl, "", "[xx, xy], [yx, yy]"),
        (speed / 2, "_half_speed", "half-speed whirl"),
        (speed * 1e-4, "_slow", "slow motion"),
    ):
        both = motions.impedance(frequency * data.squeeze_time) * data.unit / data.clearance
        yield from coefficients(both, frequency, suffix, label).items()


def _field(journal: LoadedJournal, bearing: GroovedKeys, ambient: float) -> PressureField:
    """Of the state last answered, out to both ends and from the angle 0 to a whole turn."""
    around, along = journal.surface.around, journal.surface.along
    gauge = ambient * journal.film.gauge[: around.piece.size, : along.piece.size]
    across, gauge = _refined(along, gauge.T)
    if around.piece.any():
        own, gauge = _refined(around, gauge.T)
    else:
        own, gauge = np.arange(360) * math.tau / 360, resample(gauge.T, 360)
    true = bearing.sense * own - math.pi / 2
    angle = np.union1d(np.linspace(0, math.tau, 181), np.round(true % math.tau, 6))
    half = np.column_stack([np.interp(angle, true, row, period=math.tau) for row in gauge.T])
    across = np.append(-across[:0:-1], across) * bearing.diameter / 2
    return PressureField(angle, across, np.hstack([half[:, :0:-1], half]))


def _refined(line: Line, values: Array) -> tuple[Array, Array]:
    """More positions, and the values there along the first axis."""
    positions, refined = [], []
    for piece in np.unique(line.piece):
        at, known = line.positions[line.piece == piece], values[line.piece == piece]
        even = not line.layer[line.piece == piece][0]
        new = np.linspace(0.0 if even else at[0], at[-1], _PLOTTED)
        positions.append(new)
        refined.append(BarycentricInterpolator(at ** (1 + even), known)(new ** (1 + even)))
    kept, first = np.unique(np.round(np.concatenate(positions), 12), return_index=True)
    return kept, np.concatenate(refined)[first]
