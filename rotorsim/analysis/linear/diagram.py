"""The Campbell diagram: modes against speed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from rotorsim.analysis.linear import crossings
from rotorsim.analysis.linear.branches import Branch, track
from rotorsim.analysis.linear.crossings import Crossing
from rotorsim.analysis.linear.orbit_report import as_lists, orbit_blocks
from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.linear.roots import RootFinder, Roots
from rotorsim.analysis.linear.scope import Speeds, covering, read_speeds
from rotorsim.analysis.linear.system import USUAL_ECCENTRICITY
from rotorsim.arrays import Array
from rotorsim.elements.linear import LinearElement
from rotorsim.errors import InputError, SolverError, blaming
from rotorsim.input.units import FREQUENCY, parse, show
from rotorsim.model.model import Model
from rotorsim.outputs.display import Block, Displayed, Table, Title, Warnings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEAST_MODES, _LEAST_STEPS = 6, 24
_MARGIN = 1.25  # branches are followed this far past the highest frequency
_HIGHEST = 1e6  # Hz


@dataclass(frozen=True, eq=False)
class Campbell(Displayed):
    """Speeds are in rad/s and frequencies in Hz."""

    model: Model
    speeds: Array
    branches: tuple[Branch, ...]
    critical_speeds: tuple[Crossing, ...]
    #: Where instability sets in, or None if the rotor is stable throughout.
    onset: Crossing | None
    #: Every mode below this is on a branch.
    max_frequency: float
    #: Of the orbit about which dampers are linearised, or "orbit". None without dampers.
    eccentricity: float | str | None
    warnings: tuple[str, ...]
    #: With "orbit": that of each damper and semi-floating ring at each speed, by its path.
    eccentricities: Mapping[str, Array] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return {
            "critical_speeds": [critical.to_dict() for critical in self.critical_speeds],
            "onset": self.onset.to_dict() if self.onset else None,
            "speeds": self.speeds.tolist(),
            "branches": [branch.to_dict() for branch in self.branches],
            "max_frequency": self.max_frequency,
            "eccentricity": self.eccentricity,
            "eccentricities": as_lists(self.eccentricities),
            "warnings": list(self.warnings),
        }

    def plot(self, *, ax: "Axes | None" = None, orders: Sequence[float] = (1, 2)) -> "Axes":
        """Frequencies against speed, with these order lines."""
        from rotorsim.plot.campbell_diagram import campbell

        return campbell(self, ax=ax, orders=orders)

    def _blocks(self) -> list[Block]:
        rows = [
            (rpm(c.speed), show(c.frequency, "Hz"), show(c.log_decrement, "1"), c.whirl)
            for c in self.critical_speeds
        ]
        heads = ("critical speed", "frequency", "log decrement", "whirl")
        verdict = "No mode is unstable at these speeds."
        if self.onset:
            how = f"{self.onset.whirl} whirl at {show(self.onset.frequency, 'Hz')}"
            verdict = (
                f"Unstable from {rpm(self.onset.speed)}: {how if self.onset.mode else 'drift'}."
            )
        return [
            Title(
                f"Campbell diagram, {rpm(self.speeds[0])} to {rpm(self.speeds[-1])}: "
                f"{len(self.branches)} branches below {show(self.max_frequency, 'Hz')}"
            ),
            *orbit_blocks(self.eccentricity, self.speeds, self.eccentricities),
            "",
            Table(heads, rows) if rows else "No critical speed lies in this range.",
            "",
            verdict,
            Warnings(self.warnings),
        ]


def campbell(
    model: Model,
    speeds: Speeds = None,
    *,
    points: int = 50,
    max_frequency: str | float | None = None,
    eccentricity: float | str = USUAL_ECCENTRICITY,
) -> Campbell:
    """Follow the modes against speed, and solve for critical speeds and the onset of instability.

    Parameters
    ----------
    model
        A rotor that nothing holds gives its free-free diagram.
    speeds
        A pair for a range, or an array or longer list to use as it is. Each has a unit, as in
        "60000 rpm". The default is the run's range.
    points
        How many speeds a range has.
    max_frequency
        How high the branches reach: by default twice the top speed, or the sixth lateral mode if
        that is higher.
    eccentricity
        Of the synchronous circular orbit about which dampers are linearised. With "orbit", each
        takes the one that the unbalance gives it at each speed: see the result's `eccentricities`.

    Returns
    -------
    Campbell
        The `branches`, the `critical_speeds` and the `onset`, if there is one.

    Examples
    --------
    >>> import rotorsim as rs
    >>> diagram = rs.campbell(rs.load("jeffcott"), ("0 rpm", "6000 rpm"))
    >>> len(diagram.critical_speeds), diagram.onset
    (2, None)
    """
    grid = read_speeds(model, speeds, points, eccentricity)
    if grid.size < 2:
        raise InputError("a Campbell diagram needs two speeds or more; for one, use modes")
    if grid[-1] == 0:
        grid[-1] = -0.0  # whirl at standstill is named for the way that the shaft is about to turn
    top, ends = float(np.abs(grid).max()), grid[[0, -1]].tolist()
    count, limit = (_LEAST_MODES, 2 * top) if max_frequency is None else (0, _read(max_frequency))
    finder = covering(model, ends, count, max(limit, top), eccentricity)
    solved = grid
    if np.diff(grid).max() > np.ptp(grid) / _LEAST_STEPS:  # too coarse to tell which mode is which
        solved = np.union1d(grid, np.linspace(grid[0], grid[-1], _LEAST_STEPS + 1))
    if corners := [speed for speed in _table_speeds(model) if grid[0] < speed < grid[-1]]:
        solved = np.union1d(solved, corners)
    sweep, warnings = _sweep(finder, solved)
    for roots in (sweep[0], sweep[-1]):
        limit = (1.05 * roots.values[~roots.axial][:count].imag).max(initial=limit)

    found = track(finder, sweep, _MARGIN * limit)
    found += [dict.fromkeys(grid.tolist(), mode) for mode in finder.torsional_modes()]
    branches = [Branch(tuple(map(by_speed.get, grid.tolist()))) for by_speed in found]
    branches = [branch for branch in branches if np.any(branch.frequency < limit / math.tau)]
    branches.sort(key=lambda branch: np.nanmean(branch.frequency))
    criticals = sorted(crossings.critical_speeds(finder, sweep), key=lambda each: each.speed)
    return Campbell(
        model,
        grid,
        tuple(branches),
        tuple(criticals),
        crossings.onset(finder, sweep),
        float(limit / math.tau),
        finder.system.eccentricity,
        (*warnings, *finder.system.warnings(limit)),
        finder.system.eccentricities(grid),
    )


def _table_speeds(model: Model) -> list[float]:
    """Where a table turns a corner, which the grid might step over."""
    tables = [part.speeds for part in model.elements.values() if isinstance(part, LinearElement)]
    return [way * speed for speeds in tables for speed in speeds or () for way in (1, -1)]


def _read(max_frequency: str | float) -> float:
    with blaming(f"the highest frequency {max_frequency!r}"):
        hertz = parse(max_frequency, FREQUENCY)
    if not 0 < hertz <= _HIGHEST:
        raise InputError("the highest frequency must be above zero and at most 1 MHz")
    return math.tau * hertz


def _sweep(finder: RootFinder, speeds: Array) -> tuple[list[Roots], list[str]]:
    """Fastest first, where films are thickest. A film may carry nothing at the slow end."""
    sweep: list[Roots] = []
    for speed in sorted(speeds.tolist(), key=abs, reverse=True):
        try:
            sweep.append(finder.at(speed))
        except SolverError as error:
            if len(sweep) < 2:
                raise
            left_out = [f"{error}. That speed and those below it are left out."]
            break
    else:
        left_out = []
    return sorted(sweep, key=lambda roots: roots.speed), left_out
