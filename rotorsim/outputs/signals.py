"""What a run or a rating reports, and when a value deserves a warning."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, Literal

from rotorsim.input.units import show
from rotorsim.outputs.display import Block, Table, Warned, Warnings


@dataclass(frozen=True)
class Signal:
    """A named quantity in SI `units`. A summary reports its `peak`, if it has one."""

    name: str
    units: str
    long_name: str
    peak: Literal["highest", "lowest"] | None = None


@dataclass(frozen=True)
class Limit:
    """Warn when `signal` goes to that `side` of `value` in more than a `share` of the samples.

    `message` is a plain sentence, in which `{value}` stands for the worst value met. A limit
    `about` the "law" marks the range in which the part's law holds, not what the part can bear.
    """

    signal: str
    side: Literal["above", "below"]
    value: float
    message: str
    share: float = 0.0
    about: Literal["part", "law"] = "part"

    @property
    def part(self) -> str:
        """The dotted key of the part, if `signal` is a whole path."""
        return part_key(self.signal)

    def excess(self, values: Any) -> Any:
        """How far values lie beyond the limit: negative while they keep it."""
        return values - self.value if self.side == "above" else self.value - values

    def warning(self, worst: float, units: str) -> str:
        return self.message.replace("{value}", show(worst, units))


@dataclass(frozen=True, eq=False)
class PressureField:
    """The gauge pressure on one patch of film, such as a lobe or a pad, in SI.

    `pressure` has the shape (angle, across). Angles rise from x toward y. `across` is the radius
    if `polar`, as on a thrust face, and the axial position otherwise.
    """

    angle: Any
    across: Any
    pressure: Any
    polar: bool = False
    #: Of a pad's surface at the same points, if the rating has a thermal solution.
    temperature: Any = None


@dataclass(frozen=True)
class Rating(Warned, Mapping[str, Any]):
    """One part at a steady duty. Reads like a dictionary of SI values."""

    readings: Mapping[Signal, Any]
    warnings: tuple[str, ...] = ()
    #: The patches of film that `rotorsim.plot.pressure` draws.
    pressure: tuple[PressureField, ...] = field(default=(), repr=False, compare=False)

    def __getitem__(self, name: str) -> Any:
        return {signal.name: value for signal, value in self.readings.items()}[name]

    def __iter__(self) -> Any:
        return (signal.name for signal in self.readings)

    def __len__(self) -> int:
        return len(self.readings)

    def _blocks(self) -> list[Block]:
        rows = [(s.long_name, _show_nested(value, s.units)) for s, value in self.readings.items()]
        return [Table((), rows), Warnings(self.warnings)]


def _show_nested(value: Any, units: str) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(_show_nested(item, units) for item in value)}]"
    return show(value, units)


LOSS_POWER = Signal("loss_power", "W", "power lost", "highest")
DISPLACEMENT = Signal("displacement", "m", "distance from the centre line", "highest")
GAP = Signal("gap", "m", "gap to the casing", "lowest")
RATING_LIFE = Signal("rating_life", "s", "rating life L10, without centrifugal load")
FORCES = tuple(Signal(f"force_{axis}", "N", f"force on the shaft, {axis}") for axis in "xyz")


def limit_warnings(limits: Iterable[Limit], readings: Mapping[Signal, Any]) -> tuple[str, ...]:
    """One for each limit that a steady reading passes."""
    return tuple(
        limit.warning(value, signal.units)
        for limit in limits
        for signal, value in readings.items()
        if signal.name == limit.signal and limit.excess(value) > 0
    )


def matching(paths: Iterable[str], wish: str) -> list[str]:
    """By a path, a group or a pattern. No name holds a star, so it alone is special."""
    pattern = wish.strip("/").replace("[", "[[]").replace("?", "[?]")
    return [p for p in paths if fnmatchcase(p, pattern) or fnmatchcase(p, f"{pattern}/*")]


def part_key(path: str) -> str:
    """The dotted key of the part that a signal belongs to."""
    return path.rpartition("/")[0].replace("/", ".", 1)


def film_ratio(race: str) -> Signal:
    return Signal(f"film_ratio_{race}", "1", f"film over roughness, {race} race", "lowest")
