"""From a file's columns to a record: one clock, a speed and an angle, and channels in SI."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rotorsim.errors import InputError, blaming
from rotorsim.exchange.records import roles, sampling, shaft
from rotorsim.exchange.records.columns import Column, Spool, Workspace
from rotorsim.exchange.records.integration import LOWEST_ORDER, integrate
from rotorsim.exchange.records.sampling import Clock, Grid, Span
from rotorsim.exchange.records.scaling import Scale, is_known, scale_of, through_sensor
from rotorsim.input.units import FREQUENCY, SPEED, parse, show
from rotorsim.input.units.numerals import quote, split_quantity

_FEWEST_SAMPLES = 8
_DERIVATIVES = {"m/s": (1, "velocity"), "m/s^2": (2, "acceleration")}
_LONGEST_GAPS = 10  # times the samples that there are


@dataclass(frozen=True)
class Wishes:
    """The options of `import_record`."""

    time: str | None
    rate: str | float | None
    speed: str | None
    tachometer: str | None
    pulses: int
    channels: Sequence[str]
    unit: Mapping[str, str]
    sensitivity: Mapping[str, str]
    displacement: Sequence[str]
    high_pass: str | float | None


@dataclass
class Channel:
    values: Spool
    scale: Scale
    #: Where its values are not measured ones, in seconds from the record's start.
    gaps: list[Span] = field(default_factory=list)


class Conversion:
    def __init__(self, columns: list[Column], wishes: Wishes, work: Workspace) -> None:
        self.wishes, self.work = wishes, work
        roles.name_uniquely(columns)
        self._times = [roles.one(columns, wishes.time)] if wishes.time else []
        self._times = self._times or roles.time_columns(columns)
        stated = roles.assigned(columns, wishes.unit, self._times)
        for column, unit in roles.assigned(columns, _named(wishes.unit)).items():
            column.unit = unit
        self._all = columns
        source, pulsed = self._source_of_speed()
        special = [*self._times, *filter(None, [source])]
        for column in (column for column in stated if column not in special):
            column.unit = stated[column]
        self._sensors = roles.assigned(columns, wishes.sensitivity, special)
        chosen = [found for wish in wishes.channels for found in roles.matching(columns, wish)]
        kept = [c for c in dict.fromkeys(chosen or columns) if c not in special]
        kept = [c for c in kept if (chosen or not roles.is_bookkeeping(c)) and self._is_filled(c)]
        if not kept:
            raise InputError("holds no channel beside its time and speed; check the file")
        self._clocks = self._find_clocks([*kept, *filter(None, [source])])
        self.grid = self._find_grid()
        self.channels = {column.name: self._channel(column) for column in kept}
        self.shaft = self._shaft(source, pulsed)
        self._warn_of_channels(kept)
        for column in dict.fromkeys(self._to_integrate(kept)):
            self._integrate(column.name)

    def _source_of_speed(self) -> tuple[Column | None, bool]:
        """The column, and whether it holds pulses."""
        wishes, columns = self.wishes, self._all
        if wishes.tachometer and wishes.speed is not None:
            raise InputError("give --speed or --tachometer, not both")
        if wishes.tachometer:
            return roles.one(columns, wishes.tachometer), True
        if wishes.speed is not None:
            constant = not isinstance(wishes.speed, str) or (
                (split_quantity(wishes.speed) or ("", ""))[1]
                and all(column.name != wishes.speed for column in columns)
            )
            return None if constant else roles.one(columns, wishes.speed), False
        if speed := roles.speed_column(columns):
            return speed, False
        return roles.tachometer_column(columns), True

    def _is_filled(self, column: Column) -> bool:
        filled = sum(int((abs(block) < math.inf).sum()) for _, block in column.values.blocks())
        if filled < 2:
            self.work.notes.append(f"Channel {quote(column.name)} is empty, and is left out.")
        return filled >= 2

    def _find_clocks(self, columns: Sequence[Column]) -> dict[Column, Clock]:
        rate, clocks = self.wishes.rate, {}
        if rate is not None and not (rate := parse(rate, FREQUENCY)) > 0:
            raise InputError('--rate must be above zero, such as "51.2 kHz"')
        read: dict[Column, Clock] = {}
        for column in columns:
            count, place = len(column.values), self._all.index(column)
            if count < 2 or max(len(other.values) for other in columns) < _FEWEST_SAMPLES:
                raise InputError(f"{quote(column.name)} has only {count} samples; check the file")
            # Where each channel has a time column of its own, that stands before it.
            times = [time for time in self._times if len(time.values) == count]
            times = [time for time in times if self._all.index(time) < place][-1:] or times
            if times and rate is None:
                if times[0] not in read:
                    read[times[0]] = self._clock_of(times[0])
                clocks[column] = read[times[0]]
            elif step := 1 / float(rate) if rate else column.interval:
                clocks[column] = Clock(column.start, step, column.start + (count - 1) * step)
            else:
                raise InputError(
                    f"found no time for {quote(column.name)}; give the sample rate with --rate, "
                    "or name the column of time with --time"
                )
        return clocks

    def _clock_of(self, time: Column) -> Clock:
        scale = scale_of(time.unit)
        if scale.units not in ("s", "1"):
            raise InputError(f"{quote(time.name)} is in {time.unit}, and so is no time")
        if scale.units == "1":
            self.work.notes.append(f"{quote(time.name)} has no unit, and is taken in seconds.")
        return sampling.clock_of(time.values, scale.size, self.work)

    def _find_grid(self) -> Grid:
        clocks = list({id(clock): clock for clock in self._clocks.values()}.values())
        grid, warnings = sampling.common_grid(clocks), self.work.warnings
        if grid.samples < _FEWEST_SAMPLES:
            raise InputError("its channels share no stretch of time; choose some with --channel")
        for clock in (clock for clock in clocks if clock.gaps):
            gaps = sampling.gaps_in_words(clock.gaps, grid.start)
            if (
                grid.samples > _LONGEST_GAPS * len(clock.times or ())
                and clock.interval == grid.interval
            ):
                raise InputError(f"it is mostly gaps ({gaps}); split the file into its records")
            warnings.append(f"the record has {gaps}. Straight lines bridge what is missing")
        length, longest = grid.samples * grid.interval, max(c.end - c.start for c in clocks)
        if length < 0.99 * longest:
            warnings.append(
                f"its channels share only {show(length, 's')} of {show(longest, 's')}, and the "
                "rest is left out; choose channels that belong together with --channel"
            )
        self.work.notes += [
            f"{quote(column.name)} is interpolated from {show(1 / clock.interval, 'Hz')}."
            for column, clock in self._clocks.items()
            if clock.interval > 1.001 * grid.interval
        ]
        if abs(grid.start) > grid.interval:
            self.work.notes.append(f"Time counts from {grid.start:.12g} s on the file's clock.")
        return grid

    def _channel(self, column: Column) -> Channel:
        scale, clock, origin = scale_of(column.unit), self._clocks[column], self.grid.start
        if column in self._sensors:
            with blaming(f"channel {quote(column.name)}"):
                scale = through_sensor(scale, self._sensors[column])
        values, blanks = sampling.on_grid(column.values, clock, self.grid, self.work)
        if blanks:
            self.work.warnings.append(
                f"{quote(column.name)} lacks values: {sampling.gaps_in_words(blanks, origin)}. "
                "They are interpolated"
            )
        gaps = [(start - origin, end - origin) for start, end in (*clock.gaps, *blanks)]
        return Channel(values, scale, gaps)

    def _shaft(self, source: Column | None, pulsed: bool) -> shaft.Shaft:
        grid, work, pulses = self.grid, self.work, self.wishes.pulses
        if source is None:
            if self.wishes.speed is None:
                work.warnings.append(
                    "the record has no speed, so it has spectra but no orders; give one with "
                    "--speed, or pulses with --tachometer"
                )
            speed = 0.0 if self.wishes.speed is None else parse(self.wishes.speed, SPEED)
            return shaft.at_constant_speed(speed, grid, work)
        if not self._is_filled(source):
            raise InputError(f"{quote(source.name)} is empty; give another source with --speed")
        channel, name = self._channel(source), quote(source.name)
        if pulsed:
            if pulses < 1 or pulses != int(pulses):
                raise InputError("--pulses must be a whole number, 1 or more")
            work.notes.append(f"Speed and angle come from the pulses of {name}, {pulses} a turn.")
            return shaft.from_pulses(channel.values, int(pulses), grid, work)
        if channel.scale.units != "rad/s":
            raise InputError(
                f'{name} has no unit of speed; state it, as in --unit "{source.name}=rpm", or if '
                "it holds pulses name it with --tachometer"
            )
        found = shaft.from_speed(channel.values, channel.scale.size, grid, work)
        angle = self.channels.get("angle")
        if angle and angle.scale.units == "rad" and len(self.channels) > 1:
            turned = (angle.values[-1] - angle.values[0]) * angle.scale.size
            if math.isclose(turned, found.angle[-1], rel_tol=0.01):
                measured = work.spool()
                for _, block in self.channels.pop("angle").values.blocks():
                    measured.append(block * angle.scale.size)
                work.notes.append(f'Speed comes from {name}, and the angle from "angle".')
                return found._replace(angle=measured, keyed=True)
        work.notes.append(f"Speed comes from {name}. Without a tachometer, phases have no mark.")
        return found

    def _warn_of_channels(self, columns: Sequence[Column]) -> None:
        bare = []
        for column in (column for column in columns if column.name in self.channels):
            if clipped := sampling.clipping(column.values, self._clocks[column], self.grid.start):
                pulsed = roles.tachometer_column([column])
                self.work.warnings += [] if pulsed else [f"{quote(column.name)} {clipped}"]
            if not is_known(self.channels[column.name].scale) and column.unit != "1":
                bare.append(quote(column.name) + (f" ({column.unit})" if column.unit else ""))
        if bare:
            self.work.warnings.append(
                f"no known unit for {', '.join(bare)}, whose numbers are kept as they are; "
                "state it with --unit"
            )

    def _to_integrate(self, columns: Sequence[Column]) -> list[Column]:
        columns = [column for column in columns if column.name in self.channels]
        chosen = []
        for wish in self.wishes.displacement:
            named = roles.matching(columns, wish)
            if not (fit := [c for c in named if self.channels[c.name].scale.units in _DERIVATIVES]):
                raise InputError(
                    f"{quote(wish)} is no acceleration or velocity, so it gives no displacement; "
                    "state its unit with --unit, or its sensor's with --sensitivity"
                )
            chosen += fit
        return chosen

    def _integrate(self, name: str) -> None:
        channel, wish = self.channels[name], self.wishes.high_pass
        cut_off = None if wish is None else parse(wish, FREQUENCY)
        if cut_off is not None and not 0 < cut_off < 0.25 / self.grid.interval:
            raise InputError("--high-pass must lie between zero and a quarter of the sample rate")
        times, quantity = _DERIVATIVES[channel.scale.units]
        found = integrate(channel.values, times, self.shaft.speed, cut_off, self.grid, self.work)
        gaps = [*channel.gaps, *found.faded]
        self.channels[name] = Channel(found.values, Scale("m", channel.scale.size), gaps)
        self.channels.setdefault(f"{name}_{quantity}", channel)
        low, high = (show(frequency, "Hz") for frequency in found.cut_offs)
        band = low if low == high else f"{LOWEST_ORDER:g}X ({low} to {high})"
        first, last = (show(end - start, "s") for start, end in found.faded)
        self.work.notes.append(
            f"{quote(name)} is integrated from {quantity}. Motion below {band} is lost, and it "
            f"fades over the first {first} and the last {last}."
        )


def _named(wishes: Mapping[str, str]) -> dict[str, str]:
    return {key: value for key, value in wishes.items() if "*" not in str(key)}
