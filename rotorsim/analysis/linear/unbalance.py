"""The steady response to unbalance."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rotorsim.analysis.linear.forced import Forced, orbit_radius
from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.linear.scope import LEAST_FREQUENCY, Speeds, read_speeds, refined
from rotorsim.analysis.linear.system import USUAL_ECCENTRICITY, LinearSystem, orbit_note
from rotorsim.analysis.linear.validity import validity_warnings
from rotorsim.arrays import Array, Complex
from rotorsim.elements.port import X, Y
from rotorsim.errors import InputError, worded
from rotorsim.input.schema import suggest
from rotorsim.input.units import show
from rotorsim.model.model import Model
from rotorsim.outputs.display import Block, Displayed, Table, Title, Warnings
from rotorsim.rotor.bodies import Body

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PEAKS = 6
_NUDGE = 1e-3  # of a step of the grid
_BENDING_MODES = 16  # near an antiresonance, high modes make up much of what is left
_REACH = 3.0  # the rotor is reduced for this multiple of the top speed


class Peak(NamedTuple):
    """A maximum of a probe's orbit: its speed, and half its major axis."""

    speed: float
    amplitude: float


@dataclass(frozen=True, eq=False)
class Response(Displayed):
    """Complex amplitudes A, zero to peak: a signal is the real part of A exp(i speed t).

    Index it with a path as in a result file, such as "probe/nose/x" or "bearing/front/force_y".
    """

    model: Model
    speeds: Array
    signals: Mapping[str, Complex]
    #: By probe name. They are solved for, and need not lie on `speeds`.
    peaks: Mapping[str, tuple[Peak, ...]]
    #: Of the orbit about which dampers are linearised. None without dampers.
    eccentricity: float | None
    warnings: tuple[str, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "warnings", tuple(map(worded, self.warnings)))

    def __getitem__(self, path: str) -> Complex:
        if path.strip("/") not in self.signals:
            raise InputError(f'the response has no signal "{path}"; {suggest(path, self.signals)}')
        return self.signals[path.strip("/")]

    def orbit(self, probe: str) -> Array:
        """Half the major axis of a probe's orbit at each speed."""
        return orbit_radius(self[f"probe/{probe}/x"], self[f"probe/{probe}/y"])

    def to_dict(self) -> dict[str, Any]:
        return {
            "speeds": self.speeds.tolist(),
            "signals": {
                path: {"amplitude": np.abs(values).tolist(), "phase": np.angle(values).tolist()}
                for path, values in self.signals.items()
            },
            "peaks": {name: [p._asdict() for p in peaks] for name, peaks in self.peaks.items()},
            "eccentricity": self.eccentricity,
            "warnings": list(self.warnings),
        }

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """A Bode plot of the probes. Given axes, it draws the amplitudes alone."""
        from rotorsim.plot.response_bode import response

        return response(self, ax=ax)

    def _blocks(self) -> list[Block]:
        rows, top = [], np.abs(self.speeds).argmax()
        for name, peaks in self.peaks.items():
            rows += [(name, rpm(peak.speed), show(peak.amplitude, "m"), "peak") for peak in peaks]
            rows.append((name, rpm(self.speeds[top]), show(self.orbit(name)[top], "m"), ""))
        span = " to ".join(dict.fromkeys(map(rpm, self.speeds[[0, -1]])))
        return [
            Title(f"Unbalance response, {span}"),
            *orbit_note(self.eccentricity),
            "",
            Table(("probe", "speed", "amplitude", ""), rows),
            Warnings(self.warnings),
        ]


def response(
    model: Model,
    speeds: Speeds = None,
    *,
    points: int = 200,
    eccentricity: float = USUAL_ECCENTRICITY,
) -> Response:
    """The steady motion of the probes, and the bearings' forces, under the model's unbalances.

    `speeds` is as for `campbell`, or one speed. Without probes, wheels and bearings stand in.
    """
    if model.shaft and not model.unbalance:
        example = '--set "unbalance.a.at=0 mm" --set "unbalance.a.amount=1 g*mm"'
        raise InputError(f"the model has no unbalance to respond to; add one, as in {example}")
    grid = read_speeds(model, speeds, points, eccentricity)
    reach = max(_REACH * float(np.abs(grid).max()), LEAST_FREQUENCY)
    forced = Forced(LinearSystem(refined(model, _BENDING_MODES), reach, eccentricity))
    system = forced.system
    sweep = [forced.at(speed) for speed in grid[::-1].tolist()][::-1]
    motions = np.array([steady.motion[: system.coordinates] for steady in sweep])

    places = {name: (probe.body, probe.at) for name, probe in model.probe.items()} or {
        **{name: (b.connection.inner, b.position) for name, b in model.bearing.items()},
        **{name: (Body("wheel", name), wheel.centre) for name, wheel in model.wheel.items()},
    }
    signals, peaks = {}, {}
    for name, place in places.items():
        rows = system.machine.motion(*place)[[X, Y]] @ system.free
        signals[f"probe/{name}/x"], signals[f"probe/{name}/y"] = x, y = rows @ motions.T
        peaks[name] = _peaks(forced, rows, grid, orbit_radius(x, y))
    forces = np.array([forced.forces(steady) for steady in sweep]).transpose(1, 2, 0)
    for element, (x, y, *_) in zip(system.elements, forces, strict=True):
        signals |= {f"{element.mounted.path}/force_x": x, f"{element.mounted.path}/force_y": y}
    at_peaks = [forced.at(peak.speed) for found in peaks.values() for peak in found]
    warnings = (*system.warnings(), *validity_warnings(system, sweep, at_peaks))
    for name, probe in model.probe.items():
        radii = orbit_radius(signals[f"probe/{name}/x"], signals[f"probe/{name}/y"])
        widest = max([radii.max(), *(peak.amplitude for peak in peaks[name])])
        broken = (limit for limit in probe.limits() if limit.excess(widest) > 0)
        warnings += tuple(f"probe/{name}: {limit.warning(widest, 'm')}" for limit in broken)
    return Response(model, grid, signals, peaks, system.eccentricity, warnings)


def _peaks(forced: Forced, rows: Array, speeds: Array, radii: Array) -> tuple[Peak, ...]:
    from scipy.optimize import minimize_scalar

    def depth(speed: float) -> float:
        return -float(orbit_radius(*(rows @ forced.at(float(speed)).motion[: rows.shape[1]])))

    padded = np.pad(radii, 1)
    is_top = (radii > padded[:-2]) & (radii >= padded[2:]) & (radii > 1e-15) & (len(radii) > 1)
    for end, next_in in ((0, 1), (-1, -2)):  # an end counts only if the curve rises from it
        if is_top[end]:
            is_top[end] = (
                -depth(speeds[end] + _NUDGE * (speeds[next_in] - speeds[end])) > radii[end]
            )
    tops, peaks = np.flatnonzero(is_top), []
    for top in tops[np.argsort(-radii[tops])[:_MOST_PEAKS]]:
        bounds = speeds.take([top - 1, top + 1], mode="clip")
        best = minimize_scalar(depth, bounds=bounds, options={"xatol": 1e-6 * abs(speeds[top])})
        size, speed = max((-best.fun, best.x), (radii[top], speeds[top]))
        peaks.append(Peak(float(speed), float(size)))
    return tuple(sorted(peaks))
