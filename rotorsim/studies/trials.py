"""The designs that a search tries: their values, their cases and their scores."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError, blaming
from rotorsim.input.units.numerals import quote
from rotorsim.model.dotted import Keys, Vary, is_whole, keyed
from rotorsim.model.model import Model
from rotorsim.model.values import read_range, typed
from rotorsim.studies import grid, sampling
from rotorsim.studies.bench import Bench
from rotorsim.studies.measures import Bound, Measure
from rotorsim.studies.outcome import Case
from rotorsim.studies.search import Score

_WIDE = 20  # a range whose ends are further apart than this ratio is searched by ratios
_TINY = 1e-300


@dataclass(frozen=True)
class Free:
    """A key, or several that share a value, and the range in which it may be chosen."""

    keys: Keys
    low: float
    high: float
    unit: str
    is_whole: bool

    @property
    def name(self) -> str:
        return ", ".join(self.keys)

    @property
    def is_wide(self) -> bool:
        return 0 < _WIDE * self.low < self.high

    def at(self, share: float) -> str:
        width = self.high - self.low
        if self.is_wide:
            value = width = self.low * (self.high / self.low) ** share
        else:
            value = self.low + share * width
        value = round(value) if self.is_whole else sampling.rounded(value, width)
        return typed(min(max(value, self.low), self.high), self.unit)


def read_free(model: Model, free: Vary) -> list[Free]:
    found: dict[Keys, Free] = {}
    advice = 'say what may be chosen, as in {"damper.film.clearance": "40 to 140 um"}'
    for keys, given in keyed(free, advice):
        with blaming(", ".join(keys)):
            if keys in found:
                raise InputError("has two ranges; drop one")
            if not (ends := read_range(given)):
                raise InputError(f'{quote(given)} is no range; write one such as "40 to 140 um"')
        found[keys] = Free(keys, *ends, is_whole(model, keys))
    return list(found.values())


@dataclass(frozen=True)
class Trial:
    """A design: its nominal machine and, if there are tolerances, its samples."""

    point: grid.Point
    nominal: Case
    samples: tuple[Case, ...]


class Trials:
    """Computes each design once. With "auto", a case that has no stable orbit is run."""

    def __init__(
        self,
        bench: Bench,
        free: Sequence[Free],
        goal: Measure,
        limits: Sequence[Bound],
        plan: sampling.Plan | None,
        wanted: float,
        analysis: str,
        advance: Callable[..., Any],
    ) -> None:
        self._bench, self._free, self._plan, self._advance = bench, free, plan, advance
        self._goal, self._limits, self.analysis = goal, limits, analysis
        self._groups = [each.keys for each in free]
        #: How many of the samples must keep the limits.
        self.needed = math.ceil(wanted * len(plan) - 1e-9) if plan else 0
        self.tried: dict[tuple[str, ...], Trial] = {}
        #: For each limit, the share by which runs have shown that it must be tightened.
        self.margins = np.zeros(len(limits))

    def point(self, values: Sequence[str]) -> grid.Point:
        bench, chosen = self._bench, dict(zip(self._groups, values, strict=True))
        return grid.drawn(bench.model, chosen, bench.above, bench.after)

    def at(self, places: Sequence[Array]) -> list[Trial]:
        bench, plan, designs = self._bench, self._plan, [self.values(place) for place in places]
        new = {values: self.point(values) for values in designs if values not in self.tried}
        nominal = self._cases(self._groups, list(new.values()))
        for (values, point), case in zip(new.items(), nominal, strict=True):
            samples: list[Case] = []
            if plan and case.status == "complete":
                drawn = plan.about(bench.model, self._groups, point, bench.above, bench.after)
                samples = self._cases(plan.groups(self._groups), list(drawn))
            case = replace(case, number=len(self.tried) + 1)
            self.tried[values] = Trial(point, case, tuple(samples))
            self._advance(case, len(self.tried))
        return [self.tried[values] for values in designs]

    def values(self, place: Array) -> tuple[str, ...]:
        return tuple(each.at(share) for each, share in zip(self._free, place.tolist(), strict=True))

    def scores(self, places: Sequence[Array]) -> list[Score]:
        return [self._score(trial) for trial in self.at(places)]

    def excess(self, case: Case) -> Array:
        """For each limit; infinite where the case has no figure."""
        values = ((bound, bound.measure.of(case.peaks)) for bound in self._limits)
        return np.array([math.inf if v is None else bound.excess(v) for bound, v in values])

    def at_yield(self, trial: Trial) -> float:
        """The goal's value that the needed share of the samples keeps."""
        sign = -1 if self._goal.more_is_better else 1
        values = (self._goal.of(case.peaks) for case in trial.samples)
        return sign * sorted(math.inf if v is None else sign * v for v in values)[self.needed - 1]

    def run(self, point: grid.Point) -> Case:
        """By a run, whatever the analysis."""
        return self._runs(self._groups, [point])[0]

    def _score(self, trial: Trial) -> Score:
        if (value := self._goal.of(trial.nominal.peaks)) is None:
            return Score(math.inf)
        excess = (self.excess(trial.nominal) + self.margins).tolist()
        if trial.samples:
            value = self.at_yield(trial)
            if self._limits:  # unlike the yield itself, this varies without steps
                worst = sorted((self.excess(case) + self.margins).max() for case in trial.samples)
                excess.append(float(worst[self.needed - 1]))
        if not math.isfinite(value):
            return Score(math.inf)
        cost = math.log(max(value, _TINY))
        return Score(-cost if self._goal.more_is_better else cost, tuple(excess))

    def _cases(self, groups: Sequence[Keys], points: list[grid.Point]) -> list[Case]:
        if self.analysis == "run":
            return self._runs(groups, points)
        cases = self._bench.finished(groups, [replace(p, analysis="steady") for p in points])
        if self.analysis == "auto":
            lost = [i for i, case in enumerate(cases) if case.failure and not points[i].fault]
            for index, case in zip(
                lost, self._runs(groups, [points[i] for i in lost]), strict=True
            ):
                cases[index] = case
        return cases

    def _runs(self, groups: Sequence[Keys], points: list[grid.Point]) -> list[Case]:
        cases, bench = self._bench.finished(groups, points), self._bench
        low, high = bench.model.spin.range
        if self.analysis == "run" or bench.after or low != high:
            return cases
        return [_settled(case) for case in cases]  # orbits know no start, so runs must not either


def _settled(case: Case) -> Case:
    peaks = (p if p.settled is None else replace(p, value=p.settled) for p in case.peaks)
    return replace(case, peaks=tuple(peaks))
