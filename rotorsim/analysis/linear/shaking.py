"""How the machine follows a ground that shakes, against the frequency of the shaking."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rotorsim.analysis.linear.forced import Forced, Steady, orbit_radius
from rotorsim.analysis.linear.orbit_report import as_lists, orbit_blocks
from rotorsim.analysis.linear.orbits import linear_system
from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.linear.scope import MOST_POINTS, read_speed, require_count
from rotorsim.analysis.linear.sweep import Phasors, accurate_to, maxima, probes_of, too_wide
from rotorsim.analysis.linear.system import USUAL_ECCENTRICITY
from rotorsim.analysis.linear.validity import validity_warnings
from rotorsim.arrays import Array, Complex
from rotorsim.elements.port import Z
from rotorsim.errors import InputError, blaming
from rotorsim.input.units import ACCELERATION, FREQUENCY, parse, show
from rotorsim.machine.body_loads import on_all_masses
from rotorsim.model.base_motion import STANDARD_GRAVITY, in_g
from rotorsim.model.model import Model
from rotorsim.outputs.display import Block, Table, Title, Warned, Warnings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Frequencies = str | float | Sequence[str | float | None] | Array | None

_USUAL_RANGE = (10.0, 2000.0)  # Hz
_POSSIBLE = (1e-3, 1e6)  # Hz
_MOST_LISTED = 10  # frequencies, each of which gets a row
_STILL = 1e-9  # a probe this near to moving with the ground has only the peaks of round-off


class Reading(NamedTuple):
    """A probe at one frequency in Hz. The motion is against the ground, and the force is on it."""

    frequency: float
    transmissibility: float
    amplitude: float
    force: float


@dataclass(frozen=True, eq=False)
class Transmissibility(Phasors, Warned):
    """Complex amplitudes A, zero to peak: a signal is the real part of A exp(i 2 pi frequency t).

    The ground's acceleration has no phase. Index it with a path as in a result file, or with
    "probe/NAME/transmissibility": the probe's absolute motion along `direction` over the ground's.
    """

    model: Model
    speed: float
    direction: str
    acceleration: float
    #: In Hz.
    frequencies: Array
    signals: Mapping[str, Complex]
    #: The maxima of each probe's transmissibility. They need not lie on `frequencies`.
    peaks: Mapping[str, tuple[Reading, ...]]
    #: Of the orbit about which dampers are linearised, or "orbit". None without dampers.
    eccentricity: float | str | None
    eccentricities: Mapping[str, Array]
    warnings: tuple[str, ...]

    def size(self, prefix: str) -> Array:
        """Of "probe/NAME/" or "ground/force_": half the orbit's major axis, or else along z."""
        return _size(self.direction, [self.signals.get(prefix + axis) for axis in "xyz"])

    def to_dict(self) -> dict[str, Any]:
        return {
            "speed": self.speed,
            "direction": self.direction,
            "acceleration": self.acceleration,
            "frequencies": self.frequencies.tolist(),
            "signals": self._polar(),
            "peaks": {name: [p._asdict() for p in peaks] for name, peaks in self.peaks.items()},
            "eccentricity": self.eccentricity,
            "eccentricities": as_lists(self.eccentricities),
            "warnings": list(self.warnings),
        }

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Transmissibility, relative motion and forces. Given axes, it draws the first alone."""
        from rotorsim.plot.shaking_curves import transmissibility

        return transmissibility(self, ax=ax)

    def _blocks(self) -> list[Block]:
        rows, force = [], self.size("ground/force_")
        listed = slice(None if len(self.frequencies) <= _MOST_LISTED else -1, None)
        for name, peaks in self.peaks.items():
            ratio, moved = abs(self[f"probe/{name}/transmissibility"]), self.size(f"probe/{name}/")
            plain = np.column_stack([self.frequencies, ratio, moved, force])[listed].tolist()
            marked = sorted([*((list(p), "peak") for p in peaks), *((p, "") for p in plain)])
            rows += [(name, *map(show, row, ("Hz", "1", "m", "N")), mark) for row, mark in marked]
        heads = ("probe", "frequency", "transmissibility", "relative motion", "on the ground", "")
        span = " to ".join(dict.fromkeys(show(f, "Hz") for f in self.frequencies[[0, -1]]))
        shaking = f"{in_g(self.acceleration)} along {self.direction}"
        return [
            Title(f"Transmissibility at {rpm(self.speed)}, {shaking}, {span}"),
            *orbit_blocks(self.eccentricity, np.array([self.speed]), self.eccentricities),
            "",
            Table(heads, rows),
            Warnings(self.warnings),
        ]


def transmissibility(
    model: Model,
    frequencies: Frequencies = None,
    *,
    speed: str | None = None,
    direction: str | None = None,
    acceleration: str | float | None = None,
    points: int = 200,
    eccentricity: float | str = USUAL_ECCENTRICITY,
) -> Transmissibility:
    """Find the steady motion and forces while the ground shakes, against its frequency.

    The machine is linearised about its static equilibrium at one speed. Use a run where the
    warnings say that the motion is too large for that.

    Parameters
    ----------
    model
        Without probes, its wheels and bearings stand in for them.
    frequencies
        One frequency, a pair for a range, or a longer list or an array. The default range is
        10 Hz to 2 kHz, widened to hold the model's own base motions.
    speed
        By default the run's highest, or standstill without a run.
    direction
        "x", "y" or "z". By default that of the model's first oscillating acceleration, or "y".
    acceleration
        The ground's amplitude. By default that of the first such acceleration along `direction`,
        or 1 g.
    points
        How many frequencies a range has. They are spaced evenly on a logarithmic scale.
    eccentricity
        Of the circular orbit about which dampers are linearised, or "orbit", as for `response`.

    Returns
    -------
    Transmissibility
        Each probe's transmissibility and motion against the ground, the forces, and the peaks.

    Examples
    --------
    >>> import rotorsim as rs
    >>> found = rs.transmissibility(rs.load("jeffcott"), ("5 Hz", "200 Hz"), speed="0 rpm")
    >>> len(found.peaks["disc"])
    1
    """
    model.require("shaft", to="analyse a rotor")
    grid = _read_frequencies(model, frequencies, points)
    spinning = max(model.spin.range, key=abs) if speed is None else read_speed(speed)
    direction, amplitude = _shaking(model, direction, acceleration)
    axis, top = "xyz".index(direction), math.tau * grid[-1]
    system = linear_system(*accurate_to(model, max(top, abs(spinning))), eccentricity)
    machine = system.machine
    load = on_all_masses(machine, "base_motion", -amplitude * np.eye(3)[axis])
    forced = Forced(system, [load])

    @cache
    def at(hertz: float) -> Steady:
        return Forced(system, [replace(load, frequency=math.tau * hertz)]).at(spinning)

    def moved(rows: Array, hertz: float) -> Any:
        return rows @ system.free @ at(hertz).motion[: system.coordinates]

    def ratio(row: Array, hertz: float) -> complex:
        return complex(1 - (math.tau * hertz) ** 2 * moved(row, hertz) / amplitude)

    def reading(rows: Array, hertz: float, size: float) -> Reading:
        on_ground = forced.forces([at(hertz)])[1][:, 0]
        sizes = (float(_size(direction, each)) for each in (moved(rows, hertz), on_ground))
        return Reading(hertz, size, *sizes)

    sweep = [at(hertz) for hertz in grid.tolist()]
    signals, peaks, notes = dict[str, Complex](), {}, list[str]()
    for name, probe in probes_of(model).items():
        rows, own = machine.probe_motion(probe), machine.motion(probe.body, probe.at)[axis]
        motions = np.transpose([moved(rows, hertz) for hertz in grid.tolist()])
        ratios = np.array([ratio(own, hertz) for hertz in grid.tolist()])
        signals |= {f"probe/{name}/{each}": motions[i] for i, each in enumerate("xyz")}
        signals[f"probe/{name}/transmissibility"] = ratios
        tops = (
            maxima(partial(ratio, own), grid, abs(ratios)) if abs(ratios - 1).max() > _STILL else []
        )
        peaks[name] = tuple(reading(rows, *each) for each in tops)
        widest = [orbit_radius(*motions[:Z]).max(), *(p.amplitude for p in peaks[name] if axis < Z)]
        notes += too_wide(name, probe, max(widest))
    signals |= forced.force_signals(sweep, "xyz")
    at_peaks = [at(peak.frequency) for found in peaks.values() for peak in found]
    warnings = (*system.warnings(top), *validity_warnings(system, sweep, at_peaks), *notes)
    orbits = system.eccentricity, system.eccentricities(np.array([spinning]))
    return Transmissibility(
        model, spinning, direction, amplitude, grid, signals, peaks, *orbits, warnings
    )


def _size(direction: str, vector: Any) -> Array:
    return np.asarray(np.abs(vector[Z]) if direction == "z" else orbit_radius(*vector[:Z]))


def _shaking(model: Model, direction: str | None, acceleration: object) -> tuple[str, float]:
    own = [m for m in model.base_motion.values() if m.angular_frequency and not m.turns]
    direction = str(direction or (own[0].direction if own else "y")).strip().lower()
    if direction not in ("x", "y", "z"):
        raise InputError(f'the direction must be "x", "y" or "z", not "{direction}"')
    if acceleration is None:
        sizes = (max(map(abs, m.table.y)) for m in own if m.direction == direction)
        return direction, next(sizes, 0.0) or STANDARD_GRAVITY
    with blaming(f"acceleration {acceleration!r}"):
        amplitude = parse(acceleration, ACCELERATION)
    if not amplitude > 0:
        raise InputError('the acceleration must be above zero, such as "5 g"')
    return direction, amplitude


def _read_frequencies(model: Model, given: Frequencies, points: int) -> Array:
    """Rising, in Hz. A pair that is no array is a range, in which None is the usual end."""

    def read(frequency: object) -> float:
        with blaming(f"frequency {frequency!r}"):
            hertz = parse(frequency, FREQUENCY)
        if not _POSSIBLE[0] <= hertz <= _POSSIBLE[1]:
            raise InputError(f"frequency {frequency!r} must lie between 0.001 Hz and 1 MHz")
        return hertz

    require_count("points", points, 2, MOST_POINTS)
    given = (None, None) if given is None else given
    if not (isinstance(given, list | tuple) and len(given) == 2):
        listed = list(given) if np.ndim(given) else [given]  # type: ignore[arg-type]
        require_count("the number of frequencies", len(listed), 1, MOST_POINTS)
        return np.unique([read(each) for each in listed])
    stated = [None if end is None else read(end) for end in given]
    own = [m.angular_frequency / math.tau for m in model.base_motion.values()]
    held = [hertz for hertz in (*own, *stated) if hertz]
    low = stated[0] or min([_USUAL_RANGE[0], *(hertz / 2 for hertz in held)])
    high = stated[1] or max([_USUAL_RANGE[1], *(hertz * 2 for hertz in held)])
    if low == high:
        raise InputError("the range of frequencies is empty; give two different ends")
    return np.geomspace(min(low, high), max(low, high), points)
