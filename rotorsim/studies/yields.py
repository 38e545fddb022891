"""The yield of one design: the share of its samples that pass, and how sure that share is."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rotorsim.arrays import Array
from rotorsim.studies.grid import Level
from rotorsim.studies.measures import Measure
from rotorsim.studies.outcome import Case

CONFIDENCE = 0.95
_NUMBERS = re.compile(r"(?<![\w.])-?\d[\d.,e+-]*")


def interval(passed: int, samples: int) -> tuple[float, float]:
    """Clopper and Pearson's, which holds the true share at least as often as it claims."""
    from scipy.special import betaincinv

    tail, lost = (1 - CONFIDENCE) / 2, samples - passed
    low = betaincinv(passed, lost + 1, tail) if passed else 0.0
    return float(low), float(betaincinv(passed + 1, lost, 1 - tail) if lost else 1.0)


def percent(share: float) -> str:
    """Only all is "100 %"."""
    if not math.isfinite(share):
        return "-"
    digits = math.ceil(-math.log10(1 - share)) if 0.999 < share < 1 else 3
    return f"{100 * share:.{digits}g} %"


def gist(message: str) -> str:
    """What messages have in common that differ only in their figures."""
    return _NUMBERS.sub("", message.partition(" (")[0])


@dataclass(frozen=True)
class Yield:
    """The samples of one design. `levels` are its nominal values, if any were varied."""

    levels: dict[str, Level]
    cases: tuple[Case, ...] = field(repr=False)
    passed: int
    #: Of those that passed, how many keep the parts' own limits too.
    within_parts: int

    @classmethod
    def of(
        cls, levels: dict[str, Level], cases: tuple[Case, ...], allowed: Callable[[Case], bool]
    ) -> "Yield":
        passed = list(filter(allowed, cases))
        return cls(levels, cases, len(passed), sum(case.verdict != "exceeded" for case in passed))

    @property
    def share(self) -> float:
        return self.passed / len(self.cases)

    @property
    def interval(self) -> tuple[float, float]:
        return interval(self.passed, len(self.cases))

    @property
    def failed(self) -> int:
        return sum(case.status != "complete" for case in self.cases)

    @property
    def design(self) -> str:
        return ", ".join(f"{key} = {level.text}" for key, level in self.levels.items())

    def values(self, of: Measure) -> Array:
        """NaN for a sample that has no figure."""
        return np.array([of.of(case.peaks) for case in self.cases], float)

    def __str__(self) -> str:
        low, high = map(percent, self.interval)
        return f"{percent(self.share)} ({low} to {high} at {percent(CONFIDENCE)} confidence)"

    def to_dict(self) -> dict[str, Any]:
        return {
            "yield": self.share,
            "yield_interval": self.interval,
            "yield_within_parts": self.within_parts / len(self.cases),
            "samples": len(self.cases),
            "passed": self.passed,
            "failed": self.failed,
        }
