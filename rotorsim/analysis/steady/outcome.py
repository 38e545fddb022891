"""Steady orbits as users meet them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from rotorsim.arrays import Array, Complex
from rotorsim.errors import InputError, SolverError, worded
from rotorsim.input.schema import suggest
from rotorsim.input.units import show
from rotorsim.model.model import Model
from rotorsim.outputs.display import Block, Table, Title, Warned, Warnings
from rotorsim.outputs.signals import Signal
from rotorsim.summary.summary import Check, Peak, Summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rotorsim.signal_analysis.channel import Source

_SHOWN = ("amplitude", "eccentricity")
_MOST_COLUMNS = 4


@dataclass(frozen=True, eq=False)
class SteadyOrbit:
    """One periodic motion. `orbit["probe/nose/x"]` is a signal over one period."""

    speed: float
    #: Of what was varied, in SI units: the speed, or a key.
    value: float
    stable: bool
    #: Its Floquet multipliers, the largest first.
    multipliers: Complex = field(repr=False)
    #: How many turns of the shaft one period takes.
    turns: int
    #: By the paths of a run's summary, such as "probe/nose/amplitude".
    peaks: Mapping[str, float] = field(repr=False)
    signals: Mapping[str, Array] = field(repr=False)
    #: The kind of bifurcation that it lies on, if any.
    bifurcation: str = ""

    @property
    def multiplier(self) -> float:
        """The largest modulus. Above 1, a disturbance grows by this factor in each period."""
        return float(abs(self.multipliers[0]))

    def __getitem__(self, path: str) -> Array:
        if path.strip("/") not in self.signals:
            raise InputError(f'an orbit has no signal "{path}"; {suggest(path, self.signals)}')
        return self.signals[path.strip("/")]

    def __contains__(self, path: str) -> bool:
        return path.strip("/") in self.signals

    def __iter__(self) -> Iterator[str]:
        return iter(self.signals)


class Bifurcation(NamedTuple):
    """`kind` is "fold", "period-doubling", "torus" or "branch-point"."""

    speed: float
    kind: str
    value: float


def pieces(branch: Sequence[SteadyOrbit]) -> Iterator[tuple[bool, list[SteadyOrbit]]]:
    """A branch cut into stable and unstable pieces. A bifurcation belongs to both its sides."""

    def is_stable(ends: Sequence[SteadyOrbit]) -> bool:
        plain = [orbit.stable for orbit in ends if not orbit.bifurcation]
        return bool(plain) and all(plain)

    for stable, group in groupby(list(pairwise(branch)) or [(branch[0], branch[0])], is_stable):
        steps = list(group)
        yield stable, [steps[0][0], *(second for _, second in steps)]


@dataclass(frozen=True, eq=False)
class Steady(Warned):
    """Periodic orbits with their stability. Prints as a table."""

    model: Model
    #: Those at the listed speeds, or else all along the branches.
    orbits: tuple[SteadyOrbit, ...]
    #: Each is unbroken, and in order along its curve.
    branches: tuple[tuple[SteadyOrbit, ...], ...]
    #: What was varied. Its name is "speed", or a key of the model.
    varied: Signal
    warnings: tuple[str, ...]
    #: Why the stable orbits do not tell all that the machine does. They are among the warnings.
    gaps: tuple[str, ...]
    #: What each peak is, by its path.
    about: Mapping[str, Signal] = field(repr=False)
    #: The parts' limits, each with the worst value on a stable orbit.
    checks: tuple[Check, ...] = field(repr=False)
    #: Whether single speeds were asked for, and not a range.
    is_listed: bool = False

    @property
    def bifurcations(self) -> tuple[Bifurcation, ...]:
        on_one = (orbit for branch in self.branches for orbit in branch if orbit.bifurcation)
        found = (Bifurcation(orbit.speed, orbit.bifurcation, orbit.value) for orbit in on_one)
        return tuple(sorted(found, key=lambda each: each.value))

    def summary(self) -> Summary:
        """The worst of each peak over all stable orbits, as a run's summary gives it.

        Raises `SolverError` if somewhere no stable orbit was found.
        """
        if self.gaps:
            raise SolverError("; ".join(self.gaps))
        peaks = tuple(self._worst())
        broken = {worded(check.warning) for check in self.checks if check.limit.about == "part"}
        notes = tuple(warning for warning in self.warnings if warning not in broken)
        above = min(abs(orbit.speed) for orbit in self.orbits)
        return Summary(self.model.name, "complete", 0.0, above, peaks, "", self.checks, notes)

    def to_dict(self) -> dict[str, Any]:
        numbers = {id(orbit): i for i, branch in enumerate(self.branches) for orbit in branch}
        keys = ("speed", "value", "stable", "multiplier", "turns", "peaks")
        return {
            "varied": self.varied.name,
            "orbits": [
                {key: getattr(orbit, key) for key in keys} | {"branch": numbers.get(id(orbit))}
                for orbit in self.orbits
            ],
            "bifurcations": [each._asdict() for each in self.bifurcations],
            "warnings": list(self.warnings),
        }

    def plot(self, run: "Source | None" = None) -> "Figure":
        """The peaks along the branches: solid where stable, and dashed where not.

        `run` is a result, or its file, to lay over them.
        """
        from rotorsim.plot.steady_branches import branches_page

        cut = [piece for branch in self.branches for piece in pieces(branch)]
        return branches_page(self, cut, self.orbits if self.is_listed else (), run)

    def _stable(self) -> list[SteadyOrbit]:
        if self.is_listed:
            return [orbit for orbit in self.orbits if orbit.stable]
        cut = (piece for branch in self.branches for piece in pieces(branch))
        return [orbit for stable, piece in cut if stable for orbit in piece]

    def _worst(self) -> Iterator[Peak]:
        stable = self._stable()
        for path, signal in self.about.items() if stable else ():
            sign = -1 if signal.peak == "lowest" else 1
            ranks = [
                abs(o.peaks[path]) if signal.units == "rad/s" else sign * o.peaks[path]
                for o in stable
            ]
            orbit = stable[ranks.index(max(ranks))]
            about = path, signal.long_name, signal.units, str(signal.peak)
            yield Peak(*about, orbit.peaks[path], orbit.speed, 0.0)

    def _blocks(self) -> Iterator[Block]:
        values = sorted({orbit.value for orbit in self.orbits})
        ends = " to ".join(dict.fromkeys(map(self._shown, [*values[:1], *values[-1:]])))
        title = f"Steady orbits, {ends}"
        if self.varied.name != "speed":
            title = (
                f"Steady orbits at {show(self.orbits[0].speed, 'rad/s')}, {self.varied.name} {ends}"
            )
        yield from (Title(title), "")
        yield self._orbit_table() if self.is_listed else self._branch_table()
        if self.bifurcations:
            rows = [(each.kind, self._shown(each.value)) for each in self.bifurcations]
            yield from ("", Table(("bifurcation", "at"), rows, right=(1,)))
        if not self.is_listed and (peaks := list(self._worst())):
            worst = [(p.path, show(p.value, p.units), show(p.speed, "rad/s")) for p in peaks]
            yield from ("", Table(("worst on a stable orbit", "peak", "at"), worst, right=(1, 2)))
        yield Warnings(self.warnings)

    def _shown(self, value: float) -> str:
        is_speed = self.varied.units == "rad/s"
        return f"{value * 30 / math.pi:.0f} rpm" if is_speed else show(value, self.varied.units)

    def _orbit_table(self) -> Table:
        paths = [path for path in self.about if path.endswith(_SHOWN)][:_MOST_COLUMNS]
        rows = [
            [
                self._shown(orbit.value),
                _state(orbit.stable, orbit.turns),
                f"{orbit.multiplier:.4g}",
                *(show(orbit.peaks[path], self.about[path].units) for path in paths),
            ]
            for orbit in self.orbits
        ]
        heads = ["speed", "orbit", "multiplier", *(path.partition("/")[2] for path in paths)]
        return Table(heads, rows, right=range(2, len(heads)))

    def _branch_table(self) -> Table:
        rows = [
            (
                number,
                _state(stable, piece[0].turns),
                *(self._shown(piece[i].value) for i in (0, -1)),
            )
            for number, branch in enumerate(self.branches, start=1)
            for stable, piece in pieces(branch)
        ]
        return Table(("branch", "orbits", "from", "to"), rows, right=(2, 3))


def _state(stable: bool, turns: int) -> str:
    return ("stable" if stable else "unstable") + f", {turns} turns a period" * (turns > 1)
