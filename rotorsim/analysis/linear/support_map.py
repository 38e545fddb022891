"""Undamped critical speeds against the stiffness of the supports."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rotorsim.analysis.linear.on_springs import OnSprings
from rotorsim.analysis.linear.printing import rpm, rpm_span
from rotorsim.analysis.linear.scope import LEAST_FREQUENCY, MOST_POINTS, require_count
from rotorsim.analysis.linear.system import USUAL_ECCENTRICITY, LinearSystem
from rotorsim.arrays import Array
from rotorsim.elements.element import Bearing
from rotorsim.elements.port import X, Y
from rotorsim.errors import InputError, SolverError
from rotorsim.input.schema import suggest
from rotorsim.input.units import STIFFNESS, parse, show
from rotorsim.model.model import Model
from rotorsim.model.warnings import input_warnings
from rotorsim.outputs.display import Block, Table, Title, Warned, Warnings, without_nan
from rotorsim.rotor.convergence import mesh_warnings
from rotorsim.rotor.held import BUCKLES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MODES, _SPEEDS, _ROWS = 20, 25, 8
_SLOWEST, _FASTEST = 0.01, 1.25  # of the top speed: where the bearings' own stiffness is found
_WIDEST = 1e-7, 1e7  # of the shaft's stiffness; beyond them round-off takes over

Stiffness = float | str | None


class Crossing(NamedTuple):
    """Where a bearing's own stiffness, "kxx" or "kyy", meets a curve. Modes count from 1."""

    bearing: str
    coefficient: str
    mode: int
    speed: float
    stiffness: float


@dataclass(frozen=True, eq=False)
class CriticalSpeedMap(Warned):
    """Speeds are in rad/s, and stiffnesses in N/m for each bearing."""

    model: Model
    stiffnesses: Array
    #: A row for each mode, and a column for each stiffness. NaN where there is none.
    critical_speeds: Array
    #: By name: the bearing's own "kxx" and "kyy" at each of "speeds". A rigid one is absent.
    bearings: Mapping[str, Mapping[str, Array]]
    crossings: tuple[Crossing, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "stiffnesses": self.stiffnesses.tolist(),
            "critical_speeds": without_nan(self.critical_speeds),
            "bearings": {
                name: {key: without_nan(values) for key, values in own.items()}
                for name, own in self.bearings.items()
            },
            "crossings": [each._asdict() for each in self.crossings],
            "warnings": list(self.warnings),
        }

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """On logarithmic axes, with the bearings' own stiffness against speed drawn over it."""
        from rotorsim.plot.map_of_criticals import critical_speed_map

        return critical_speed_map(self, ax)

    def _blocks(self) -> list[Block]:
        last = self.stiffnesses.size - 1
        rows = [
            [show(self.stiffnesses[at], "N/m")]
            + ["" if math.isnan(speed) else rpm(speed) for speed in self.critical_speeds[:, at]]
            for at in sorted({*range(0, last, max(math.ceil(last / _ROWS), 1)), last})
        ]
        modes = (f"mode {number + 1}" for number in range(len(self.critical_speeds)))
        merged: dict[tuple[object, ...], list[str]] = {}
        for each in sorted(self.crossings, key=lambda each: each.mode):
            cells = each.mode, rpm(each.speed), show(each.stiffness, "N/m"), each.bearing
            merged.setdefault(cells, []).append(each.coefficient)
        met = [(*cells, " and ".join(keys)) for cells, keys in merged.items()]
        return [
            Title("Undamped forward critical speeds"),
            "",
            Table(("each support", *modes), rows),
            "",
            Table(("mode", "speed", "stiffness", "meets bearing", ""), met) if met else "",
            Warnings(self.warnings),
        ]


def critical_speed_map(
    model: Model,
    stiffness: tuple[Stiffness, Stiffness] = (None, None),
    *,
    points: int = 49,
    count: int = 4,
    bearings: Sequence[str] | None = None,
) -> CriticalSpeedMap:
    """Find the undamped forward critical speeds against the stiffness of the supports.

    Every radial bearing becomes the same spring to the ground. Gyroscopic moments count.

    Parameters
    ----------
    model
        Its housings, dampers and supports are left out: the spring stands for them too.
    stiffness
        The lowest and the highest, such as ("1 MN/m", "1e9 N/m"). An end that is None is chosen
        to cover the shaft's and the bearings' own stiffness.
    points
        How many stiffnesses lie in that range.
    count
        How many critical speeds to follow.
    bearings
        The names of those that are supports, if some, such as seals, are to be left out.

    Returns
    -------
    CriticalSpeedMap
        The `critical_speeds` at each of `stiffnesses`, and their `crossings` with the `bearings`.

    Examples
    --------
    >>> import rotorsim as rs
    >>> rs.critical_speed_map(rs.load("nelson_mcvaugh"), points=5).critical_speeds.shape
    (4, 5)
    """
    require_count("points", points, 2, MOST_POINTS)
    require_count("count", count, 1, _MOST_MODES)
    chosen = _supports(model, bearings)
    rotor = OnSprings(model, chosen, count)
    usual = rotor.rotor.pinned_stiffness
    top = model.spin.fastest or float(np.nanmax([0.0, *rotor.critical_speeds(1e3 * usual)]))
    speeds = (top or LEAST_FREQUENCY) * np.geomspace(_SLOWEST, _FASTEST, _SPEEDS)
    own, notes = _own_stiffness(model, list(chosen), speeds)
    grid = np.geomspace(*_range(stiffness, usual, own), points)
    found = np.transpose([rotor.critical_speeds(each) for each in grid])
    lost = grid[np.isnan(found[0])]
    if lost.size and rotor.rotor.axial_forces.min() < 0:
        if lost.size == grid.size:
            raise SolverError(BUCKLES)
        notes.append(f"the shaft buckles on supports of {show(lost.max(), 'N/m')} or less")
    found = found[: max(int(np.isfinite(found).any(axis=1).sum()), 1)]
    notes += mesh_warnings(rotor.rotor, rotor.seats, float(np.nan_to_num(found).max()))
    notes += [
        f"bearing.{name}: its own stiffness is drawn without the give of housing.{each.housing}, "
        "so the machine's critical speeds differ from its crossings. Use campbell for those"
        for name, each in chosen.items()
        if each.housing and name in own
    ]
    warnings = tuple(dict.fromkeys([*input_warnings(model), *notes]))
    return CriticalSpeedMap(model, grid, found, own, tuple(_crossings(rotor, own)), warnings)


def _supports(model: Model, names: Sequence[str] | None) -> dict[str, Bearing]:
    radial = {name: each for name, each in model.bearing.items() if each.grip().radial}
    names = [names] if isinstance(names, str) else names or list(radial)
    for name in names:
        if name not in radial:
            raise InputError(f'no radial bearing is named "{name}"; {suggest(name, radial)}')
    return {name: radial[name] for name in names}


def _range(
    given: Sequence[Stiffness], usual: float, own: Mapping[str, Mapping[str, Array]]
) -> tuple[float, float]:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError('the stiffness must be a pair, such as ("1e6 N/m", "1e9 N/m")')
    least, most = (share * usual for share in _WIDEST)
    drawn = [k for each in own.values() for key in ("kxx", "kyy") for k in each[key] if k > 0]
    drawn = np.clip(drawn or [usual], 1e3 * least, most / 1e2).tolist()
    low = 10.0 ** math.floor(math.log10(min(usual / 10, min(drawn) / 3)))
    high = 10.0 ** math.ceil(math.log10(max(usual * 1e3, max(drawn) * 3)))
    first, last = (None if end is None else parse(end, STIFFNESS) for end in given)
    low = min(low, max((last or high) / 100, least)) if first is None else first
    high = max(high, min(100 * low, most)) if last is None else last
    if not least <= low < high <= most:
        raise InputError(
            f"the stiffness must rise, and for this shaft lie between {show(least, 'N/m')} and "
            f"{show(most, 'N/m')}"
        )
    return low, high


def _own_stiffness(
    model: Model, names: Sequence[str], speeds: Array
) -> tuple[dict[str, dict[str, Array]], list[str]]:
    """Direct, against synchronous whirl about the equilibrium; and what is doubtful in that."""
    found, failed = np.full((len(names), 2, speeds.size), np.nan), []
    try:
        system = LinearSystem(model, LEAST_FREQUENCY, USUAL_ECCENTRICITY, axial_modes=0)
    except (InputError, SolverError):  # nothing moves between its pins, or it buckles as it is
        return {}, []
    paths = [each.path for each in system.machine.elements]
    for at, speed in reversed(list(enumerate(speeds.tolist()))):
        failed.append(speed)
        with suppress(SolverError, np.linalg.LinAlgError):
            tangents = system.linearised(
                math.copysign(speed, sum(model.spin.range)), speed
            ).tangents
            for row, name in zip(found, names, strict=True):
                index = paths.index(f"bearing/{name}")
                springs = system.machine.elements[index].law.held_stiffness
                direct = -tangents[index].condensed(speed).real.diagonal()
                row[:, at] = [springs.get(axis, direct[axis]) for axis in (X, Y)]
            failed.pop()
    own = {
        name: {"speeds": speeds, "kxx": kxx, "kyy": kyy}
        for name, (kxx, kyy) in zip(names, found, strict=True)
        if (kxx > 0).any() or (kyy > 0).any()
    }
    notes = (
        [f"the bearings have no equilibrium {rpm_span(failed)}, and so no stiffness"]
        if failed
        else []
    )
    for name, curves in zip(names, found, strict=True):
        if slack := speeds[(curves < 0).any(axis=0)].tolist():
            notes.append(
                f"bearing.{name}: {rpm_span(slack)} it has a negative direct stiffness, which the "
                "map cannot show. Use campbell for the critical speeds there"
            )
    return own, notes + system.axial_warnings([s for s in model.spin.range if s not in failed])


def _crossings(rotor: OnSprings, own: Mapping[str, Mapping[str, Array]]) -> Iterator[Crossing]:
    """A bearing's stiffness is taken as a power of the speed between those at which it is known."""
    from scipy.optimize import brentq

    def misfit(share: float, ends: Array, mode: int) -> float:
        speed, stiffness = ends[0] * (ends[1] / ends[0]) ** share
        return float(rotor.critical_speeds(stiffness)[mode] / speed - 1)

    for name, curves in own.items():
        for key in ("kxx", "kyy"):
            line = np.column_stack([curves["speeds"], curves[key]])[curves[key] > 0]
            excess = np.array([rotor.critical_speeds(k) - speed for speed, k in line], ndmin=2)
            for at, mode in np.argwhere(excess[:-1] * excess[1:] < 0).tolist():
                share = brentq(misfit, 0.0, 1.0, (ends := line[at : at + 2], mode), xtol=1e-9)
                speed, stiffness = (ends[0] * (ends[1] / ends[0]) ** share).tolist()
                yield Crossing(name, key, mode + 1, speed, stiffness)
