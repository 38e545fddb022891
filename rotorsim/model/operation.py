"""How the machine is driven: the `run` table."""

import math
import os
import re
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import (
    BeforeValidator,
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    ValidationInfo,
)

from rotorsim.arrays import Array
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part, suggest
from rotorsim.input.tables import Table, dump_table, is_table, read_table, write_table
from rotorsim.input.tables.clock import start_speed_log
from rotorsim.input.units import (
    SPEED,
    TIME,
    Frequency,
    Kind,
    Number,
    Positive,
    Time,
    parse,
    write,
)

Solver = Literal["lsoda", "bdf", "radau", "native"]

_STARTS = ("rest", "equilibrium", "steady")
_ON_AN_ORBIT = re.compile(r"steady(?: ([1-9]\d?))?")
SAMPLES_A_REVOLUTION = 25
_LEAST_INTERVALS = 1000
FASTEST = 1e7 * math.pi / 30


def read_value_or_table(
    value: Any, kind: Kind, against: tuple[str, ...], info: ValidationInfo
) -> Any:
    if is_table(value):
        return read_table(value, kind, against, (info.context or {}).get("folder", Path()))
    return parse(value, kind)


def _read_speed(value: Any, info: ValidationInfo) -> Any:
    if isinstance(value, list | tuple) and not is_table(value):
        if len(value) not in (1, 2):
            raise InputError('give one speed, [start, end], or rows like ["0 s", "5000 rpm"]')
        return parse(value[0], SPEED), parse(value[-1], SPEED)
    speed = read_value_or_table(value, SPEED, ("time",), info)
    return start_speed_log(speed) if isinstance(speed, Table) else speed


def write_value_or_table(value: Any, kind: Kind, info: SerializationInfo) -> Any:
    if isinstance(value, Table):
        # `Model.replace` dumps only what was set. A model file holds the plain rows.
        return dump_table(value, kind) if info.exclude_unset else write_table(value, kind)
    return [write(end, kind) for end in value] if isinstance(value, tuple) else write(value, kind)


def value_or_table(kind: Kind, *against: str) -> tuple[PlainValidator, PlainSerializer]:
    """For `Annotated`: a key that takes one value, or a table against time or speed."""
    return (
        PlainValidator(lambda value, info: read_value_or_table(value, kind, against, info)),
        PlainSerializer(lambda value, info: write_value_or_table(value, kind, info)),
    )


def _read_start(value: Any, info: ValidationInfo) -> str:
    """A result is not opened yet: the model must load again when that file is long gone."""
    value = getattr(value, "path", value)
    word = " ".join(value.lower().split()) if isinstance(value, str) else ""
    if word in _STARTS or _ON_AN_ORBIT.fullmatch(word):
        return word
    if not isinstance(value, str | os.PathLike) or not (
        Path(value).suffix or Path(value).is_file()
    ):
        raise InputError(f'is no result file, such as "runup.h5"; {suggest(value, _STARTS)}')
    path = Path(value).expanduser()
    beside_the_model = (info.context or {}).get("folder", Path()) / path
    is_abroad = PureWindowsPath(value).drive or os.fspath(value).startswith("/")
    found = beside_the_model if beside_the_model.is_file() else path
    return os.fspath(value) if is_abroad else str(found.absolute())


def _one_or_more(value: Any) -> Any:
    """No wish at all leaves the time, which a file's text can hold."""
    return [value] if isinstance(value, str) else ["time"] if value in ([], ()) else value


class Run(Part):
    """A run in time. `speed` is one value, `[start, end]`, or a table against time."""

    speed: Annotated[
        float | tuple[float, float] | Table,
        PlainValidator(_read_speed),
        PlainSerializer(lambda speed, info: write_value_or_table(speed, SPEED, info)),
    ]
    duration: Annotated[Time, Positive] | None = None
    sample_rate: Annotated[Frequency, Positive] | None = None
    solver: Solver = "lsoda"
    tolerance: Number = 1e-5
    #: "rest", "equilibrium", "steady", "steady 2" for the second orbit, or a result's path.
    start: Annotated[str, PlainValidator(_read_start), PlainSerializer(str)] = "rest"
    #: Paths, groups or patterns of the signals to store. By default, all and the state.
    signals: Annotated[tuple[str, ...] | None, BeforeValidator(_one_or_more)] = None
    #: Whether motions and forces are filtered before they are sampled.
    anti_alias: bool = False

    def faults(self) -> Iterator[Fault]:
        if not 1e-12 <= self.tolerance <= 1e-3:
            yield Fault("tolerance", "must lie between 1e-12 and 1e-3")
        if not self.end_time:
            yield Fault("duration", 'is missing; add it, such as "4 s"')
        elif self.top_speed > FASTEST:
            yield Fault("speed", "is over 10 million rpm; check its unit")
        elif self.sample_rate and not 1 - 1e-9 <= self.sample_rate * self.end_time < 1e15:
            yield Fault("sample_rate", "must give from 2 to 1e15 samples in the run's duration")

    @property
    def end_time(self) -> float:
        return self.duration or (self.speed.x[-1] if isinstance(self.speed, Table) else 0.0)

    @property
    def start_orbit(self) -> int | None:
        """The number of the steady orbit that it starts on, or 0 for the smallest stable one."""
        orbit = _ON_AN_ORBIT.fullmatch(self.start)
        return int(orbit[1] or 0) if orbit else None

    def knots(self) -> tuple[Array, Array]:
        """Times from 0 to the end, and the speeds there. Speed is linear between them."""
        if not isinstance(self.speed, Table):
            return np.array([0.0, self.end_time]), np.full(2, self.speed)
        logged = np.array(self.speed.x)
        times = np.r_[0.0, logged[(logged > 0) & (logged < self.end_time)], self.end_time]
        return times, np.asarray(np.interp(times, logged, self.speed.y))

    @property
    def top_speed(self) -> float:
        return float(np.abs(self.knots()[1]).max())

    def require_speed(self, speed: str) -> None:
        """Refuse, before any long work, a speed that the run never reaches."""
        if abs(parse(speed, SPEED)) > self.top_speed * (1 + 1e-12):
            raise InputError(f"the run never reaches {speed}; give a lower speed")

    def require_time(self, time: str | float) -> None:
        """The same for a time."""
        if not 0 <= parse(time, TIME) <= self.end_time:
            raise InputError(f"the run lasts {self.end_time:g} s; give --after a time within it")

    @property
    def samples(self) -> int:
        """How many points the time grid has, both ends included."""
        if self.sample_rate:
            return round(self.sample_rate * self.end_time) + 1
        turns = self.top_speed / math.tau * self.end_time
        return max(round(SAMPLES_A_REVOLUTION * turns), _LEAST_INTERVALS) + 1

    @property
    def interval(self) -> float:
        return self.end_time / (self.samples - 1)
