"""The figures by which cases are compared, and the limits that users put on them."""

import operator
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rotorsim.errors import InputError, blaming
from rotorsim.input.schema import suggest
from rotorsim.input.units import FORCE, LENGTH, NUMBER, POWER, PRESSURE, TIME, Kind, parse, write
from rotorsim.input.units.numerals import quote
from rotorsim.summary.spool import TIME_TO_SPEED
from rotorsim.summary.summary import Peak

Limits = Mapping[str, Any] | Iterable[str] | str | None

_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Measure:
    """The worst of the peaks whose paths fit `pattern`."""

    name: str
    title: str
    kind: Kind
    pattern: str
    more_is_better: bool = False

    def of(self, peaks: Iterable[Peak]) -> float | None:
        values = [peak.value for peak in peaks if re.fullmatch(self.pattern, peak.path)]
        return (min if self.more_is_better else max)(values, default=None)

    def is_of_the_start(self, peaks: Sequence[Peak]) -> bool:
        """Whether the rest of the run stays markedly short of this measure."""
        worst = self.of(peaks)
        later = self.of(p if p.settled is None else replace(p, value=p.settled) for p in peaks)
        return worst is not None and replace(peaks[0], value=worst, settled=later).is_of_the_start


MEASURES = (
    Measure("amplitude", "vibration amplitude", LENGTH, "probe/.*/amplitude"),
    Measure("displacement", "distance from centre", LENGTH, "probe/.*/displacement"),
    Measure("bearing_load", "radial bearing load", FORCE, "bearing/.*/force_radial"),
    Measure("hertz_pressure", "Hertz pressure", PRESSURE, "bearing/.*/hertz_pressure[^/]*"),
    Measure("film_min", "thinnest bearing film", LENGTH, "bearing/.*/film_min[^/]*", True),
    Measure("damper_film", "thinnest damper film", LENGTH, "damper/.*/film_min", True),
    Measure("eccentricity", "eccentricity", NUMBER, ".*/eccentricity[^/]*"),
    Measure("loss_power", "power lost", POWER, "loss_power"),
    Measure("ground_force", "radial force on the ground", FORCE, "ground/force_radial"),
    Measure("time_to_speed", "time to the target speed", TIME, TIME_TO_SPEED),
)
#: These go by the summary's paths alone, as in "support/mounts/force_radial".
_FORCES = {"force_radial": "radial force", "force_axial": "axial force"}


def measure(name: str) -> Measure:
    """By its name or, for one part alone, as in "probe/compressor_nose/amplitude"."""
    part, _, last = str(name).strip().rpartition("/")
    if part and last in _FORCES:
        path, whose = f"{part}/{last}", "on the" if part == "ground" else "of"
        title = f"{_FORCES[last]} {whose} {part.replace('/', ' ')}"
        return Measure(path, title, FORCE, re.escape(path))
    known = {each.name: each for each in MEASURES}
    if last not in known:
        raise InputError(f"{quote(name)} is no measure of a study; {suggest(last, known)}")
    whole = known[last]
    if not part:
        return whole
    pattern = f"{re.escape(part)}/{whole.pattern.rpartition('.*/')[2]}"
    title = f"{whole.title} of {part.replace('/', ' ')}"
    return replace(whole, name=f"{part}/{last}", title=title, pattern=pattern)


@dataclass(frozen=True)
class Bound:
    measure: Measure
    sign: str
    value: float

    def holds(self, peaks: Iterable[Peak]) -> bool:
        found = self.measure.of(peaks)
        return found is not None and _COMPARE[self.sign](found, self.value)

    def excess(self, found: float) -> float:
        """How far a value lies beyond the limit, as a share of it. Negative within it."""
        beyond = found - self.value if "<" in self.sign else self.value - found
        return beyond / (abs(self.value) or 1.0)

    def __str__(self) -> str:
        return f"{self.measure.name} {self.sign} {write(self.value, self.measure.kind)}"


def bounds(limits: Limits) -> tuple[Bound, ...]:
    """From texts such as "eccentricity < 0.8", or from each measure's worst allowed value."""
    if isinstance(limits, Mapping):
        return tuple(_bound(name, "", value) for name, value in limits.items())
    found = []
    for text in [limits] if isinstance(limits, str) else limits or ():
        typed = str(text).replace("≤", "<=").replace("≥", ">=")
        if not (parts := re.fullmatch(r"([^<>=]+)(?:([<>]=?)|=)([^<>=]+)", typed)):
            raise InputError(
                f'{quote(text)} is no limit; write one such as "eccentricity < 0.8", in quotes'
            )
        found.append(_bound(*parts.groups()))
    return tuple(found)


def _bound(name: str, sign: str | None, value: Any) -> Bound:
    limited = measure(name)
    with blaming(f"the limit on {limited.name}"):
        number = parse(value, limited.kind)
    return Bound(limited, sign or (">=" if limited.more_is_better else "<="), number)
