"""Speeds that are solved for: where a mode meets the shaft's speed, and where stability ends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.optimize import brentq

from rotorsim.analysis.linear.mode import Mode
from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.linear.roots import SLOWEST, RootFinder, Roots
from rotorsim.outputs.display import Block, Displayed

_PRECISION = 1e-7
_HALVINGS = 6


@dataclass(frozen=True, eq=False)
class Crossing(Displayed):
    """A speed in rad/s, and the mode concerned. A static instability has none."""

    speed: float
    mode: Mode | None

    @property
    def frequency(self) -> float:
        return self.mode.frequency if self.mode else 0.0

    @property
    def log_decrement(self) -> float:
        return self.mode.log_decrement if self.mode else 0.0

    @property
    def whirl(self) -> str:
        return self.mode.whirl if self.mode else "mixed"

    def to_dict(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("speed", "whirl", "frequency", "log_decrement")}

    def _blocks(self) -> list[Block]:
        return [f"{rpm(self.speed)}: {self.mode or 'drift'}"]


def critical_speeds(finder: RootFinder, sweep: Sequence[Roots]) -> Iterator[Crossing]:
    """Where a lateral mode's damped frequency equals the speed.

    The n-th highest frequency is continuous whatever the branches do, so it is bracketed.
    """

    def excess(speed: float, rung: int) -> float:
        height = min(finder.at(speed).ladder[rung], 10 * finder.system.frequency)
        return float(height - max(abs(speed), SLOWEST))

    for low, high in (part for ends in pairwise(sweep) for part in _unbroken(finder, *ends)):
        above = [roots.ladder > max(abs(roots.speed), SLOWEST) for roots in (low, high)]
        for rung in np.flatnonzero(above[0] != above[1]).tolist():
            speed = brentq(excess, low.speed, high.speed, (rung,), rtol=_PRECISION, maxiter=500)
            roots = finder.at(speed)
            if abs(speed) > 2 * SLOWEST and abs(excess(speed, rung)) < 1e-3 * abs(speed):
                chosen = np.flatnonzero((roots.rungs == rung) & ~roots.axial)
                yield from (Crossing(speed, mode) for mode in finder.modes(roots, chosen))


def _unbroken(
    finder: RootFinder, low: Roots, high: Roots, halvings: int = _HALVINGS
) -> Iterator[tuple[Roots, Roots]]:
    """A mode that comes or goes shifts the rungs, and could mask a crossing: close in on it."""
    if low.values.size == high.values.size or not halvings:
        yield low, high
        return
    middle = finder.at((low.speed + high.speed) / 2)
    yield from _unbroken(finder, low, middle, halvings - 1)
    yield from _unbroken(finder, middle, high, halvings - 1)


def onset(finder: RootFinder, sweep: Sequence[Roots]) -> Crossing | None:
    """The unstable speed nearest to standstill."""
    unstable = [index for index, roots in enumerate(sweep) if roots.growth > 0]
    if not unstable:
        return None
    first = min(unstable, key=lambda index: abs(sweep[index].speed))
    speed = sweep[first].speed
    slower = first - 1 if speed > 0 else first + 1
    if 0 <= slower < len(sweep) and sweep[slower].growth <= 0:
        speed = _first_unstable(finder, sweep[slower].speed, speed)
    roots = finder.at(speed)
    worst = complex(roots.least_stable.real, abs(roots.least_stable.imag))
    chosen = np.flatnonzero(np.isclose(roots.values, worst, rtol=1e-9))
    return Crossing(speed, next(iter(finder.modes(roots, chosen)), None))


def _first_unstable(finder: RootFinder, stable: float, unstable: float) -> float:
    """A speed just past the threshold.

    A root may grow from the moment that it appears. Just short of that, the least stable root is
    another one, which has no part in the instability.
    """
    growing = [unstable]

    def growth(speed: float) -> float:
        if (value := finder.at(speed).growth) > 0:
            growing.append(speed)
        return value

    threshold = brentq(growth, stable, unstable, rtol=_PRECISION, maxiter=500)
    return min(growing, key=lambda speed: abs(speed - threshold))
