"""What a tolerance study found: the yield of each design, its scatter, and what causes that."""

import math
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError, worded
from rotorsim.input.units import show
from rotorsim.outputs.display import Block, Table, Title, Warnings
from rotorsim.studies.grid import Level
from rotorsim.studies.measures import Measure, measure
from rotorsim.studies.outcome import Case, Comparison
from rotorsim.studies.sampling import Plan
from rotorsim.studies.sensitivity import Indices, indices
from rotorsim.studies.yields import CONFIDENCE, Yield, gist, percent

#: The percentiles of a scatter, by their names.
SPREAD = {"lowest": 0, "5 %": 5, "median": 50, "95 %": 95, "highest": 100}
_WELL_EXPLAINED = 0.8
_MOST_LISTED = 5
_FEWEST_FAILURES = 8  # fewer could be blamed on any key


@dataclass(frozen=True, repr=False)
class Scatter(Comparison):
    """Cases that are samples of tolerances. `ToleranceStudy` adds the figure and the report."""

    plan: Plan = field(kw_only=True, default=Plan((), 0, np.zeros((0, 0))))
    #: The nominal values of each point of the grid. Its samples follow one another in `cases`.
    designs: tuple[dict[str, Level], ...] = field(kw_only=True, default=())

    def allowed(self, case: Case) -> bool:
        return super().allowed(case) and (bool(self.limits) or case.verdict != "exceeded")

    @cached_property
    def yields(self) -> list[Yield]:
        count = len(self.plan)
        return [
            Yield.of(levels, self.cases[index * count : (index + 1) * count], self.allowed)
            for index, levels in enumerate(self.designs)
        ]

    @cached_property
    def chosen(self) -> Yield:
        """The design of the highest yield. Of equals, the best by its median of the goal."""

        def rank(design: Yield) -> tuple[int, float]:
            goal = self.goal or next(iter(self.measures), None)
            if not goal or not np.isfinite(values := design.values(goal)).any():
                return design.passed, -math.inf
            return design.passed, float(np.nanmedian(values)) * (1 if goal.more_is_better else -1)

        return max(self.yields, key=rank)

    @property
    def yield_(self) -> float:
        """The share of the samples that keep the limits. With a grid, that of its best design."""
        return self.chosen.share

    @property
    def yield_interval(self) -> tuple[float, float]:
        return self.chosen.interval

    @cached_property
    def passed_throughout(self) -> int:
        """How many samples pass at every point of the grid, as with cold oil and with hot."""
        samples = zip(*(each.cases for each in self.yields), strict=True)
        return sum(all(map(self.allowed, cases)) for cases in samples)

    @cached_property
    def deciding(self) -> list[Measure]:
        """The goal, then the limited measures, the most often broken first."""
        complete = [case for case in self.chosen.cases if case.status == "complete"]
        limits = sorted(self.limits, key=lambda bound: sum(bound.holds(c.peaks) for c in complete))
        named = dict.fromkeys([self.goal, *(bound.measure for bound in limits)])
        return [each for each in named if each in self.measures and each] or self.measures[:1]

    @cached_property
    def influences(self) -> dict[str, Indices]:
        """By each deciding measure's name and, if many samples failed, by "failure"."""
        design = self.chosen
        found = {each.name: design.values(each) for each in self.deciding}
        if _FEWEST_FAILURES <= design.failed <= len(design.cases) - _FEWEST_FAILURES:
            found["failure"] = np.array([case.status != "complete" for case in design.cases], float)
        return {name: indices(self.plan.shares, values) for name, values in found.items()}

    @property
    def sensitivity(self) -> dict[str, float]:
        """For each tolerance, its total Sobol index of the measure that decides."""
        return self._by_key(next(iter(self.influences.values()), None))

    def _by_key(self, found: Indices | None) -> dict[str, float]:
        names = [each.name for each in self.plan.tolerances]
        totals = found.total.tolist() if found else [math.nan] * len(names)
        return dict(zip(names, totals, strict=True))

    def bands(self, name: str) -> dict[str, Array]:
        """A measure against "speed": its "lowest", "5 %", "median", "95 %" and "highest"."""
        wanted, rows, speeds = measure(name), [], None
        worse = np.fmin if wanted.more_is_better else np.fmax
        for case in self.chosen.cases:
            if own := [v for path, v in case.curves.items() if re.fullmatch(wanted.pattern, path)]:
                speeds = case.curves["speed"] if speeds is None else speeds
                rows.append(np.interp(speeds, case.curves["speed"], worse.reduce(own)))
        if speeds is None:
            raise InputError(f"no sample has {wanted.name} over a range of speeds")
        with warnings.catch_warnings(action="ignore"):  # of a speed at which no sample has a figure
            spread = np.nanpercentile(rows, list(SPREAD.values()), axis=0)
        return {"speed": speeds, **dict(zip(SPREAD, spread, strict=True))}

    @property
    def verdict(self) -> str:
        design = self.chosen
        rule = " and ".join(map(str, self.limits)) or "the parts' own limits"
        lead = f"Highest yield, with {design.design}" if design.levels else "Yield"
        words = f"{lead}: {design}. {design.passed} of {len(design.cases)} samples keep {rule}."
        if design.failed:
            words += f" Those that do not include {design.failed} that failed."
        if len(self.yields) > 1:
            every = replace(design, passed=self.passed_throughout)
            words += f" Samples that pass at every point of the grid: {every.passed}, or {every}."
        return words

    @property
    def remarks(self) -> list[str]:
        """How the parts' own limits count, and what else a reader of the yield must know."""
        design, found = self.chosen, []
        if self.limits and design.within_parts < design.passed:
            found.append(
                f"The yield counts only your limits. {design.passed - design.within_parts} of the "
                f"{design.passed} samples that pass exceed a part's own limit; counting those "
                f"limits too, the yield is {percent(design.within_parts / len(design.cases))}"
            )
        elif not self.limits and all(c.verdict in ("", "unchecked") for c in design.cases):
            found.append("No part has a limit, so every complete sample passes; add --limit")
        for name, influence in self.influences.items():
            if not influence.explained >= _WELL_EXPLAINED:
                found.append(
                    f"The sensitivity of {name} is uncertain, as the samples are too few for the "
                    "way in which it varies; raise --samples"
                )
        return [worded(words) for words in (*found, *self.plan.notes, self.caveat) if words]

    def common(self, kind: str) -> list[str]:
        """The "failure" or "warnings" of the cases, the commonest first, each with an example."""
        counts, first = Counter[str](), dict[str, str]()
        for case in self if kind == "failure" else self.chosen.cases:
            texts = filter(None, [case.failure]) if kind == "failure" else case.warnings
            for about, text in {gist(text): text for text in texts}.items():
                counts[about] += 1
                first.setdefault(about, f"as in case {case.number}: {text}")
        return [f"{n} sample{'s' * (n > 1)}, {first[about]}" for about, n in counts.most_common()]

    def tables(self) -> dict[str, Table]:
        """For people, by their titles."""
        found, design = {}, self.chosen
        if design.levels:
            heads = [
                *design.levels,
                "yield",
                "from",
                "to",
                "passed",
                "failed",
                "within parts' limits",
            ]
            rows = [
                [
                    *(level.text for level in each.levels.values()),
                    *map(percent, (each.share, *each.interval)),
                    *(each.passed, each.failed, each.within_parts),
                ]
                for each in self.yields
            ]
            found["Yield of each design"] = Table(heads, rows, range(len(heads)))
        spreads: list[list[object]] = []
        for each in self.measures:
            if np.isfinite(values := design.values(each)).any():
                spread = np.nanpercentile(values, list(SPREAD.values()))
                own = [bound for bound in self.limits if bound.measure == each]
                beyond = sum(
                    not all(bound.holds(case.peaks) for bound in own)
                    for case in design.cases
                    if case.status == "complete"
                )
                cells = (show(value, each.kind.si_unit) for value in spread)
                spreads.append([each.name, *cells, beyond if own else ""])
        if spreads:
            heads = ["measure", *SPREAD, "beyond limit"]
            found["Scatter of the complete samples"] = Table(heads, spreads, range(1, len(heads)))
        columns = [influence.total for influence in self.influences.values()]
        ranked = sorted(
            enumerate(self.plan.tolerances), key=lambda row: -columns[0][row[0]] if columns else 0
        )
        heads = ["tolerance", "", *self.influences]
        shares = [
            [each.name, each.text, *(percent(round(column[index], 2)) for column in columns)]
            for index, each in ranked
        ]
        title = "Share of the variance in which each tolerance has a part"
        return found | {title: Table(heads, shares, range(2, len(heads)))}

    def _blocks(self) -> Iterator[Block]:
        yield Title(f"{self.name or 'Study'}: {self.scope}")
        yield self.verdict
        for title, table in self.tables().items():
            yield from ("", Title(title), table)
        yield ""
        for lead, kind in (("Failed:", "failure"), ("Warning in", "warnings")):
            found = self.common(kind)
            yield from (f"{lead} {words}" for words in found[:_MOST_LISTED])
            if found[_MOST_LISTED:]:
                yield f"The table of cases has {len(found) - _MOST_LISTED} further kinds."
        yield Warnings(self.remarks)

    def rows(self) -> Iterator[dict[str, Any]]:
        for index, row in enumerate(super().rows()):
            design, sample = divmod(index, len(self.plan))
            nominal = {
                f"nominal {key}" + f" [{level.units}]" * bool(self.parameters[key]): (
                    level.value if self.parameters[key] else level.text
                )
                for key, level in self.designs[design].items()
            }
            yield row | nominal | {"sample": sample + 1, "passes": self.allowed(self.cases[index])}

    def to_dict(self) -> dict[str, Any]:
        designs = [
            {"values": {key: level.value for key, level in each.levels.items()}, **each.to_dict()}
            for each in self.yields
        ]
        bands = {}
        if any(case.curves for case in self.chosen.cases):
            bands = {each.name: self.bands(each.name) for each in self.deciding}
        return {
            **self.chosen.to_dict(),
            "confidence": CONFIDENCE,
            "seed": self.plan.seed,
            "sensitivity": self.sensitivity,
            "sensitivities": {name: self._by_key(each) for name, each in self.influences.items()},
            "yields": designs,
            "passed_throughout": self.passed_throughout,
            "bands": {n: {k: v.tolist() for k, v in band.items()} for n, band in bands.items()},
            "warnings": self.remarks,
            **super().to_dict(),
        }
