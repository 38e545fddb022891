"""The steady response to unbalance or to a harmonic force."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rotorsim.analysis.linear.forced import Forced, orbit_radius
from rotorsim.analysis.linear.margins import (
    Range,
    Resonance,
    beyond,
    margin_blocks,
    operating_range,
    resonance,
)
from rotorsim.analysis.linear.orbit_report import as_lists, orbit_blocks
from rotorsim.analysis.linear.orbits import linear_system
from rotorsim.analysis.linear.printing import rpm, rpm_span
from rotorsim.analysis.linear.scope import Speeds, read_speeds
from rotorsim.analysis.linear.sweep import Phasors, accurate_to, maxima, probes_of, too_wide
from rotorsim.analysis.linear.system import USUAL_ECCENTRICITY
from rotorsim.analysis.linear.validity import validity_warnings
from rotorsim.arrays import Array, Complex
from rotorsim.errors import InputError, SolverError
from rotorsim.input.schema import suggest
from rotorsim.input.units import show
from rotorsim.machine.loads import Load
from rotorsim.model.base_motion import BaseMotion
from rotorsim.model.force import Force
from rotorsim.model.model import Model
from rotorsim.outputs.display import Block, Table, Title, Warned, Warnings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROUND_OFF = 1e-9  # of the largest motion


class Peak(NamedTuple):
    """A maximum of a probe's orbit: its speed, and half its major axis."""

    speed: float
    amplitude: float


@dataclass(frozen=True, eq=False)
class Response(Phasors, Warned):
    """Complex amplitudes A, zero to peak: a signal is the real part of A exp(i 2 pi frequency t).

    Index it with a path as in a result file, such as "probe/nose/x" or "bearing/front/force_y".
    """

    model: Model
    speeds: Array
    signals: Mapping[str, Complex]
    #: By probe name. They are solved for, and need not lie on `speeds`.
    peaks: Mapping[str, tuple[Peak, ...]]
    #: Of the orbit about which dampers are linearised, or "orbit". None without dampers.
    eccentricity: float | str | None
    warnings: tuple[str, ...]
    #: Of the excitation at each speed, in Hz. They have the speed's sign.
    frequencies: Array
    #: The keys of the loads that excite it.
    loads: tuple[str, ...]
    #: With "orbit": that of each damper and semi-floating ring at each speed, by its path.
    eccentricities: Mapping[str, Array] = field(default_factory=dict)
    #: The same as `peaks` for the probes' axial motion, under an axial load.
    axial_peaks: Mapping[str, tuple[Peak, ...]] = field(default_factory=dict)
    #: Each peak's amplification factor and margin, with those just outside `speeds`.
    resonances: tuple[Resonance, ...] = ()
    #: The lowest and highest speed from which the margins are counted.
    operating: Range | None = None

    def orbit(self, probe: str) -> Array:
        """Half the major axis of a probe's orbit at each speed."""
        return orbit_radius(self[f"probe/{probe}/x"], self[f"probe/{probe}/y"])

    def to_dict(self) -> dict[str, Any]:
        return {
            "speeds": self.speeds.tolist(),
            "frequencies": self.frequencies.tolist(),
            "loads": list(self.loads),
            "signals": self._polar(),
            "peaks": {name: [p._asdict() for p in peaks] for name, peaks in self.peaks.items()},
            "axial_peaks": {n: [p._asdict() for p in own] for n, own in self.axial_peaks.items()},
            "resonances": [each.to_dict() for each in self.resonances],
            "operating": list(self.operating) if self.operating else None,
            "eccentricity": self.eccentricity,
            "eccentricities": as_lists(self.eccentricities),
            "warnings": list(self.warnings),
        }

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """A Bode plot of the probes. Given axes, it draws the amplitudes alone."""
        from rotorsim.plot.response_bode import response

        return response(self, ax=ax)

    def _blocks(self) -> list[Block]:
        rows, top = [], np.abs(self.speeds).argmax()
        curves = [(name, self.orbit(name), peaks) for name, peaks in self.peaks.items()]
        curves += [
            (f"{name}, axial", np.abs(self[f"probe/{name}/z"]), peaks)
            for name, peaks in self.axial_peaks.items()
        ]
        largest = max((sizes.max() for _, sizes, _ in curves), default=0.0)
        for name, sizes, peaks in curves:
            if not self.axial_peaks or sizes.max() >= _ROUND_OFF * largest:
                rows += [(name, rpm(p.speed), show(p.amplitude, "m"), "peak") for p in peaks]
                rows.append((name, rpm(self.speeds[top]), show(sizes[top], "m"), ""))
        span = " to ".join(dict.fromkeys(map(rpm, self.speeds[[0, -1]])))
        to = " and ".join(self.loads)
        return [
            Title(
                f"Unbalance response, {span}" if to == "unbalance" else f"Response to {to}, {span}"
            ),
            *orbit_blocks(self.eccentricity, self.speeds, self.eccentricities),
            "",
            Table(("probe", "speed", "amplitude", ""), rows),
            *margin_blocks(self.resonances, self.operating),
            Warnings(self.warnings),
        ]


def response(
    model: Model,
    speeds: Speeds = None,
    *,
    points: int = 200,
    eccentricity: float | str = USUAL_ECCENTRICITY,
    to: str | None = None,
    operating: Speeds = None,
) -> Response:
    """Find the steady motion and forces under unbalance, a harmonic force or base motion.

    The machine is linearised about its static equilibrium at each speed. Use a run where the
    warnings say that the motion is too large for that.

    Parameters
    ----------
    model
        Without probes, its wheels and bearings stand in for them.
    speeds
        One speed, a pair for a range, or a list, as for `campbell`. The default is the run's range.
    points
        How many speeds a range has.
    eccentricity
        Of the circular orbit about which dampers are linearised. With "orbit", each
        takes the one that the unbalance gives it at each speed: see the result's `eccentricities`.
    to
        "unbalance", or the name of one force or base motion. By default all loads that turn with
        the shaft act together, or else all that share the first one's frequency.
    operating
        The speed, or the pair of speeds, from which separation margins are counted. The default is
        the run's.

    Returns
    -------
    Response
        The complex amplitude of each probe and force at each speed, the probes' peaks, and
        their amplification factors and margins in `resonances`.

    Examples
    --------
    >>> import rotorsim as rs
    >>> found = rs.response(rs.load("jeffcott"), ("0 rpm", "6000 rpm"))
    >>> len(found.peaks["disc"])
    1
    """
    harmonic: list[Force | BaseMotion] = [f for f in model.force.values() if f.oscillates]
    harmonic += (shaking := [m for m in model.base_motion.values() if m.angular_frequency])
    if model.shaft and not (model.unbalance or harmonic):
        example = '--set "unbalance.a.at=0 mm" --set "unbalance.a.amount=1 g*mm"'
        raise InputError(f"the model has no unbalance to respond to; add one, as in {example}")
    grid = read_speeds(model, speeds, points, eccentricity)
    duty = operating_range(model, operating)
    top = float(np.abs(grid).max())
    # A peak just outside the operating range matters, so a sweep that reaches it is carried on.
    reaches = duty and (operating is not None or (grid.size > 1 and top >= 0.999 * duty[1]))
    further = list(beyond(grid, duty)) if duty and reaches else []
    top = max(top, duty[1]) if duty and reaches else top
    top = max([top, *(force.angular_frequency(top) for force in model.force.values())])
    top = max([top, *(motion.angular_frequency for motion in shaking)])
    system = linear_system(*accurate_to(model, top), eccentricity)
    loads, left_out = _chosen_loads(system.machine.loads, to)
    forced = Forced(system, loads)
    sweep = [forced.at(speed) for speed in grid[::-1].tolist()][::-1]
    motions = np.array([steady.motion[: system.coordinates] for steady in sweep])

    axial = any(each.direction == "z" for each in harmonic)
    axes, signals, notes = "xyz" if axial else "xy", dict[str, Complex](), []
    curves, peaks = dict[tuple[str, str], Array](), dict[tuple[str, str], tuple[Peak, ...]]()
    for name, probe in probes_of(model).items():
        rows = system.machine.probe_motion(probe) @ system.free
        signals |= {f"probe/{name}/{axis}": rows[i] @ motions.T for i, axis in enumerate(axes)}
        for direction, own in {"lateral": rows[:2], "axial": rows[2:]}.items():
            if axial or direction == "lateral":
                curves[name, direction] = own
                peaks[name, direction] = _peaks(forced, own, grid, motions)
        radii = _sizes(rows[:2], motions)
        widest = max([radii.max(), *(peak.amplitude for peak in peaks[name, "lateral"])])
        notes += too_wide(name, probe, widest)
    signals |= forced.force_signals(sweep, axes)
    at_peaks = [forced.at(peak.speed) for found in peaks.values() for peak in found]
    frequencies = loads[0].frequency + loads[0].order * grid
    of_system = system.warnings(float(np.abs(frequencies).max()))
    warnings = (*left_out, *of_system, *validity_warnings(system, sweep, at_peaks), *notes)
    hertz, keys = frequencies / math.tau, tuple(dict.fromkeys(load.key for load in loads))
    orbits = system.eccentricities(grid)
    lateral, along = (
        {name: found for (name, direction), found in peaks.items() if direction == wanted}
        for wanted in ("lateral", "axial")
    )
    resonances: list[Resonance] = []
    if loads[0].order:  # last, so that the speeds which this tries stay out of the warnings
        warnings += tuple(_add_peaks(forced, curves, further, peaks))
        least = _ROUND_OFF * max((p.amplitude for own in peaks.values() for p in own), default=0)
        resonances = [
            resonance(label, partial(_size_at, forced, curves[label]), peak, duty)
            for label, found in peaks.items()
            for peak in sorted(found)
            if peak.amplitude > least and peak.speed
        ]
    return Response(
        model,
        grid,
        signals,
        lateral,
        system.eccentricity,
        warnings,
        hertz,
        keys,
        orbits,
        along,
        tuple(resonances),
        duty,
    )


def _chosen_loads(loads: Sequence[Load], to: str | None) -> tuple[list[Load], list[str]]:
    """Those that act together, and a warning if others were left out unasked."""
    known = {load.key: load for load in loads if load.oscillates}
    if to is not None:
        for key in (to, f"force.{to}", f"base_motion.{to}"):
            if key in known:
                return [load for load in loads if load.key == key], []
        raise InputError(f'no load that oscillates is named "{to}"; {suggest(to, known)}')
    first = min(known.values(), key=lambda load: load.order != 1)
    alike = [x for x in loads if (x.frequency, x.order) == (first.frequency, first.order)]
    others = ", ".join(key for key, load in known.items() if load not in alike)
    warning = f"loads of another frequency are left out: {others}. Choose one with --to"
    return alike, [warning] if others else []


def _sizes(rows: Array, motions: Complex) -> Array:
    """Half the major axis for two rows, and the amplitude for one."""
    moved = rows @ motions[..., : rows.shape[1]].T
    return orbit_radius(*moved) if len(rows) == 2 else np.asarray(np.abs(moved[0]))


def _size_at(forced: Forced, rows: Array, speed: float) -> float:
    return float(_sizes(rows, forced.at(speed).motion))


def _peaks(forced: Forced, rows: Array, speeds: Array, motions: Complex) -> tuple[Peak, ...]:
    found = maxima(partial(_size_at, forced, rows), speeds, _sizes(rows, motions))
    return tuple(Peak(*each) for each in found)


def _add_peaks(
    forced: Forced,
    curves: Mapping[tuple[str, str], Array],
    stretches: Sequence[Array],
    peaks: dict[tuple[str, str], tuple[Peak, ...]],
) -> Iterator[str]:
    """Those of further stretches of speed. Yields a warning for one that cannot be solved."""
    for speeds in stretches:
        try:
            motions = np.array([forced.at(speed).motion for speed in speeds.tolist()])
            for label, rows in curves.items():
                peaks[label] += _peaks(forced, rows, speeds, motions)
        except SolverError as error:
            yield f"no resonance was sought {rpm_span(speeds.tolist())}, as {error}"
