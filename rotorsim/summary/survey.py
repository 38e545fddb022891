"""A summary that is gathered as the samples pass, from a file or straight from a run."""

import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.outputs.signals import (
    DISPLACEMENT,
    GAP,
    RATING_LIFE,
    Limit,
    Signal,
    film_ratio,
    part_key,
)
from rotorsim.summary.impacts import MISSED_SHARE, Impacts
from rotorsim.summary.life import Life, Lives, rolling_bearings
from rotorsim.summary.quantities import (
    AMPLITUDE,
    AXIAL,
    RADIAL,
    Breaches,
    Quantity,
    Worst,
    quantities_of,
)
from rotorsim.summary.spool import Spool
from rotorsim.summary.summary import Check, Peak, Summary
from rotorsim.summary.swing import Swing

if TYPE_CHECKING:
    from rotorsim.model.model import Model

_MINOR_PEAK = 0.1  # of the highest of its kind
# The share of a run that is its start. A change of speed brings new peaks, so less is left out.
_START_AT_ONE_SPEED, _START_OF_A_SWEEP = 0.5, 0.1


class Surveyed(Protocol):
    """What is known of a run without its samples."""

    samples: int
    interval: float
    attributes: dict[str, Any]

    @property
    def signals(self) -> Mapping[str, Signal]: ...
    @property
    def limits(self) -> list[Limit]: ...
    @property
    def model(self) -> "Model": ...


def first_sample_at(time: float, interval: float) -> int:
    return math.ceil(time / interval - 1e-6)


def stretches(speeds: Array, above: float) -> Iterator[slice]:
    """The unbroken runs of samples that are at least so fast."""
    fast = np.abs(speeds) >= above * (1 - 1e-12)
    edges = np.flatnonzero(np.diff(fast, prepend=False, append=False))
    return (slice(*ends) for ends in edges.reshape(-1, 2))


class Survey:
    """Of the samples at or above a speed, and at or after a time. `add` them all, in order."""

    def __init__(self, run: Surveyed, duration: float, above: float, after: float) -> None:
        self._run, self._duration, self._above, self._after = run, duration, above, after
        self._quantities = quantities = quantities_of(run.signals)
        # Which start applies shows only at the end, so the peaks are sought from each time on.
        times = {
            max(after, share * duration) for share in (0, _START_OF_A_SWEEP, _START_AT_ONE_SPEED)
        }
        self._counts = dict.fromkeys(times, 0)
        self._searches = {
            time: {
                path: Swing(run.samples) if each.signal == AMPLITUDE else Worst(each.signal)
                for path, each in quantities.items()
            }
            for time in times
        }
        self._rolling = rolling_bearings(run.signals, lambda: run.model)
        self._lives = Lives(self._rolling, run.signals)
        known = {path: Quantity(each, (path,)) for path, each in run.signals.items()} | quantities
        self._breaches = {
            each: Breaches(each, known[each.signal]) for each in run.limits if each.signal in known
        }
        self._impacts = [Impacts(path) for path, each in quantities.items() if each.signal == GAP]
        self._spool = Spool(run.model, run.signals) if "drive/torque" in run.signals else None
        self._seen, self._speeds = 0, (math.inf, -math.inf)
        #: Each is given the sample numbers and the signals of every stretch that is covered.
        self.followers: list[Callable[[Array, Mapping[str, Array]], None]] = []

    @property
    def paths(self) -> list[str]:
        """The signals that it reads."""
        read = [*self._quantities.values(), *(each.quantity for each in self._breaches.values())]
        paths = ["speed", *(path for each in read for path in each.paths), *self._lives.paths]
        return list(dict.fromkeys(paths + (self._spool.paths if self._spool else [])))

    def add(self, block: Mapping[str, Array]) -> None:
        if self._spool:
            self._spool.add(block, self._run.interval)
        first, self._seen = self._seen, self._seen + len(block["speed"])
        skipped = max(self._first_at(self._after) - first, 0)
        numbers = np.arange(first + skipped, self._seen, dtype=np.float64)
        for part in stretches(block["speed"][skipped:], self._above):
            self._take(numbers[part], {path: each[skipped:][part] for path, each in block.items()})

    @property
    def _top_speed(self) -> float:
        return float(max(-self._speeds[0], self._speeds[1]))

    @property
    def _is_at_one_speed(self) -> bool:
        return self._speeds[1] - self._speeds[0] <= 0.01 * self._top_speed

    @property
    def _start(self) -> float:
        return self._duration * (
            _START_AT_ONE_SPEED if self._is_at_one_speed else _START_OF_A_SWEEP
        )

    def _first_at(self, time: float) -> int:
        return first_sample_at(time, self._run.interval)

    def _take(self, numbers: Array, block: Mapping[str, Array]) -> None:
        @cache
        def values(each: Quantity) -> Sequence[Array]:
            columns = [block[path] for path in each.paths]
            return columns if each.signal == AMPLITUDE else [each.formula(*columns)]

        speeds, (slowest, fastest) = block["speed"], self._speeds
        self._speeds = min(slowest, speeds.min()), max(fastest, speeds.max())
        for time, searches in self._searches.items():
            if time > max(self._after, self._start):  # the start never grows longer again
                continue
            if (cut := max(self._first_at(time) - int(numbers[0]), 0)) < len(numbers):
                self._counts[time] += len(numbers) - cut
                for path, search in searches.items():
                    columns = speeds, numbers, *values(self._quantities[path])
                    search.add(*(each[cut:] for each in columns))
        for breaches in self._breaches.values():
            breaches.add(speeds, numbers, *values(breaches.quantity))
        for impacts in self._impacts:
            impacts.add(numbers, block[impacts.path])
        self._lives.add(block)
        for follower in self.followers:
            follower(numbers, block)

    def summary(self, status: str = "complete", unfinished: str = "") -> Summary:
        run, above, after = self._run, self._above, self._after
        head = str(run.attributes["name"]), status, self._duration, above
        notes = tuple(json.loads(run.attributes["warnings"]))
        if not self._counts[after]:
            refuse_an_empty_choice(self._duration, above, after)
            return Summary(*head, (), unfinished, (), notes, {}, after)
        start = self._start
        peaks, life = list(self._peaks(start)), self._lives.found()
        lives = {f"bearing/{n}/{RATING_LIFE.name}": life[n] for n in self._rolling if n in life}
        checks = tuple(
            _life_check(limit, lives[limit.signal])
            if limit.signal in lives
            else self._breaches[limit].check(self._counts[after], run.interval, start)
            for limit in run.limits
            if limit.signal in lives or limit in self._breaches
        )
        notes += tuple(c.warning for c in checks if c.warning and c.limit.about == "law")
        notes += tuple(self._missed_peaks(self._top_speed))
        for each in self._impacts:
            notes += tuple(each.missed(1 / run.interval))
            with suppress(InputError):  # a kind of part in its model may not be installed here
                if asked := run.model.run:
                    notes += tuple(each.blurred(asked.solver, asked.tolerance))
        unwatched, energy = tuple(_unwatched(self._quantities, lives, checks)), {}
        if self._spool:
            of_speed, missed = self._spool.peaks()
            peaks, notes = of_speed + peaks, (*notes, *missed * (not unfinished))
            energy = self._spool.energies()
        times = after, max(after, start)
        return Summary(
            *head, tuple(peaks), unfinished, checks, notes, life, *times, unwatched, energy
        )

    def _peaks(self, start: float) -> Iterator[Peak]:
        settled, interval = max(self._after, start), self._run.interval
        for path, (signal, *_) in self._quantities.items():
            value, speed, sample = map(float, self._searches[self._after][path].found())
            later = value if self._counts[settled] else None
            if sample * interval < start and self._counts[settled]:
                later = float(self._searches[settled][path].found().value)
            about = path, signal.long_name, signal.units, str(signal.peak)
            peak = Peak(*about, value + 0.0, speed, sample * interval)
            yield (peak := replace(peak, settled=None if later is None else later + 0.0))
            part, is_film, race = path.rpartition("/film_min_")
            if is_film and (bearing := self._rolling.get(part.removeprefix("bearing/"))):
                yield _film_ratio(peak, f"{part}/", race, bearing.roughness)

    def _missed_peaks(self, top_speed: float) -> Iterator[str]:
        """A warning if the top of a turn's motion, or of a sharp peak, may lie between samples."""
        rate, step = 1 / self._run.interval, top_speed * self._run.interval
        if (missed := 1 - math.cos(min(step, math.pi) / 2)) > MISSED_SHARE:
            yield (
                f"run.sample_rate: {show(rate, 'Hz')} gives {math.tau / step:.3g} samples a turn, "
                f"so amplitudes and peaks may read up to {100 * missed:.0f} % low. Run again at "
                f"{show(25 * top_speed / math.tau, 'Hz')} or more"
            )
            return
        sharp = []
        for signal in (DISPLACEMENT, RADIAL, AXIAL):
            alike = {
                path: search
                for path, search in self._searches[self._after].items()
                if path.endswith(f"/{signal.name}") and isinstance(search, Worst)
            }
            least = _MINOR_PEAK * max((each.found().value for each in alike.values()), default=0)
            for path, search in alike.items():
                # A parabola rises at most an eighth of its second difference above its samples.
                top = search.found().value
                if top > least and (2 * top - sum(search.around)) / 8 > MISSED_SHARE * top:
                    sharp.append(part_key(path))
        if sharp:
            yield (
                f"run.sample_rate: {show(rate, 'Hz')} is too low for the peaks of "
                f"{', '.join(dict.fromkeys(sharp))}, which may read over "
                f"{100 * MISSED_SHARE:g} % low. Run again at {show(5 * rate, 'Hz')} or more"
            )


def refuse_an_empty_choice(duration: float, above: float, after: float) -> None:
    if after > duration:
        raise InputError(f"the run ends at {show(duration, 's')}; give an earlier time to --after")
    if above:
        when = f" after {show(after, 's')}" if after else ""
        raise InputError(f"the run never reaches {show(above, 'rad/s')}{when}; give a lower speed")


def _film_ratio(film: Peak, part: str, race: str, roughness: float) -> Peak:
    ratio, settled = film_ratio(race), film.settled and film.settled / roughness
    about = part + ratio.name, ratio.long_name, ratio.units, film.kind
    return Peak(*about, film.value / roughness, film.speed, film.time, settled)


def _life_check(limit: Limit, life: Life) -> Check:
    worst = life.shortest
    words = f"{limit.part}: {limit.warning(worst, 's')}" if worst < limit.value else ""
    return Check(limit, worst, words, RATING_LIFE)


def _unwatched(
    quantities: Mapping[str, Quantity], lives: Mapping[str, Life], checks: Sequence[Check]
) -> Iterator[str]:
    watched = {check.limit.signal for check in checks}
    probes = [path for path, quantity in quantities.items() if quantity.signal == DISPLACEMENT]
    if not probes and GAP not in (quantity.signal for quantity in quantities.values()):
        yield "tip clearance; add a probe with a clearance at each wheel's tip"
    if bare := [part_key(path) for path in probes if path not in watched]:
        yield f"tip clearance; give a clearance to {', '.join(bare)}"
    if bare := [part_key(path) for path in lives if path not in watched]:
        yield f"required life; give a required_life to {', '.join(bare)}"
