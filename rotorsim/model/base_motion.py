"""The motion of the ground: the `base_motion` tables."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Annotated, Literal

import numpy as np

from rotorsim.arrays import Array
from rotorsim.input.schema import Fault
from rotorsim.input.tables import Table
from rotorsim.input.units import ACCELERATION, Kind, Length, NotNegative, Positive, Time, show
from rotorsim.model.force import as_table
from rotorsim.model.harmonic import Harmonic
from rotorsim.model.operation import value_or_table

TURNING_RATE = Kind("turning rate", "rad/s", ("deg/s",), bare=False)
STANDARD_GRAVITY = 9.80665

_CHORDS = 64  # of a half sine; they lack 0.02 % of its area
_SHARE = 0.999  # of a table's variance, which lies below its highest frequency
_SAMPLES = (4096, 1 << 20)  # in which a table's frequencies are sought


_Accelerations = Annotated[float | Table, *value_or_table(ACCELERATION, "time")]
_Rates = Annotated[float | Table, *value_or_table(TURNING_RATE, "time")]


class BaseMotion(Harmonic):
    """The ground's `acceleration` along `direction`, or its `turning_rate` about that axis.

    Either is one value or a table against time. With a `frequency`, or an `order` of the
    `engine_speed`, it is the amplitude of a cosine. With a `duration` the acceleration is the peak
    of a half-sine shock that begins at `start`. The ground turns about the point of the shaft's
    axis at z = `pivot`, by default the rotor's centre of mass.
    """

    direction: Literal["x", "y", "z"]
    acceleration: _Accelerations | None = None
    turning_rate: _Rates | None = None
    pivot: Length | None = None
    duration: Annotated[Time, Positive] | None = None
    start: Annotated[Time, NotNegative] | None = None
    rise_time: Annotated[Time, NotNegative] | None = None

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.acceleration is None and self.turning_rate is None:
            yield Fault("acceleration", 'is missing; add it, such as "5 g", or a turning_rate')
        elif self.acceleration is not None and self.turning_rate is not None:
            yield Fault("turning_rate", "give it a table of its own, apart from the acceleration")
        elif self.turns:
            yield from self._turning_faults()
        else:
            yield from self._shaking_faults()
        if self.phase and not (self.frequency or self.order):
            yield Fault("phase", "only an oscillation has one; add a frequency or an order")

    def _turning_faults(self) -> Iterator[Fault]:
        if self.direction == "z":
            yield Fault(
                "direction", 'turning about the shaft has no gyroscopic moment; give "x" or "y"'
            )
        for key in ("duration", "start", "rise_time"):
            if getattr(self, key):
                yield Fault(key, "is for an acceleration; give the turning_rate as a table")

    def _shaking_faults(self) -> Iterator[Fault]:
        if self.pivot is not None:
            yield Fault("pivot", "only a turning_rate has one; remove it")
        if not self.duration:
            if self.start:
                yield Fault("start", 'only a shock has one; add its duration, such as "11 ms"')
            return
        if self.angular_frequency or self.rise_time or isinstance(self.acceleration, Table):
            yield Fault(
                "duration",
                "makes this a half-sine shock, which takes one peak acceleration and no "
                "frequency, order or rise_time; remove them, or the duration",
            )
        elif self.duration < 1e-9 * (self.start or 0.0):
            yield Fault("duration", "is lost in the round-off of its start; check both units")

    @property
    def turns(self) -> bool:
        return self.turning_rate is not None

    @property
    def amount_key(self) -> str:
        return "turning_rate" if self.turns else "acceleration"

    @property
    def amount(self) -> float | Table:
        """The acceleration or the turning rate, as it was given."""
        return (self.turning_rate if self.turns else self.acceleration) or 0.0

    @property
    def table(self) -> Table:
        """The amount against time. An oscillation's cosine multiplies it."""
        if isinstance(amount := self.amount, Table) or not self.duration:
            return as_table(amount)
        shares = np.linspace(0.0, 1.0, _CHORDS + 1)
        pulse = amount * np.sin(np.pi * np.minimum(shares, 1 - shares))
        return Table("time", tuple((self.start or 0.0) + self.duration * shares), tuple(pulse))

    def turns_about(self, center_of_mass: float) -> float:
        return center_of_mass if self.pivot is None else self.pivot

    def top_frequency(self, end_time: float) -> float:
        """The highest that matters until then, in rad/s."""
        if self.duration:
            return math.tau / self.duration
        of_table = _bandwidth(self.amount, end_time) if isinstance(self.amount, Table) else 0.0
        return self.angular_frequency + of_table

    def describe(self) -> str:
        peak = max(map(abs, self.amount.y)) if isinstance(self.amount, Table) else self.amount
        size = f"{math.degrees(peak):.4g} deg/s" if self.turns else in_g(peak)
        words = f"a table up to {size}" if isinstance(self.amount, Table) else size
        words += f" {'about' if self.turns else 'along'} {self.direction}"
        if self.duration:
            return (
                f"{words}, a half sine of {1e3 * self.duration:.4g} ms from {self.start or 0:g} s"
            )
        if self.angular_frequency:
            words += f" at {show(self.angular_frequency / math.tau, 'Hz')}"
        if self.order and self.engine_speed:
            words += f", order {self.order:g} of {show(self.engine_speed, 'rad/s')}"
        return words


def in_g(acceleration: float) -> str:
    return f"{show(acceleration / STANDARD_GRAVITY, '1')} g"


def course(table: Table, end_time: float) -> tuple[Array, Array]:
    """Times from 0 to the end of the run or of the table, and the values between which it runs."""
    end = min(end_time, table.x[-1]) if table.x[-1] > 0 else end_time
    times = np.union1d([0.0, end], np.clip(table.x, 0.0, end))
    return times, np.interp(times, table.x, table.y)


@lru_cache(maxsize=16)
def _bandwidth(table: Table, end_time: float) -> float:
    times, values = course(table, end_time)
    if not np.ptp(values):
        return 0.0
    count = int(np.clip(4 * times[-1] / np.diff(times).min(), *_SAMPLES))
    even = np.interp(np.linspace(0.0, times[-1], 1 << math.ceil(math.log2(count))), times, values)
    # Followed by its mirror image, the record has no jump from its end to its start.
    power = np.cumsum(np.abs(np.fft.rfft(np.append(even, even[::-1]))[1:]) ** 2)
    return float((1 + np.searchsorted(power, _SHARE * power[-1])) * math.pi / times[-1])
