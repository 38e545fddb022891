"""Whether the samples of a rub's gap are close enough, and exact enough, to show its touches."""

from collections.abc import Iterator

import numpy as np

from rotorsim.arrays import Array
from rotorsim.input.units import show
from rotorsim.outputs.signals import part_key

MISSED_SHARE = 0.02
# In tolerances: the shares of a motion, and of its energy, that lsoda and bdf blur in a few swings.
_BLURRED_DEPTH, _BLURRED_ENERGY = 70, 1000


class Impacts:
    """Under its lowest sample a smooth dip hides at most an eighth of its second difference, and a
    bounce too short to be sampled hides at most the whole.
    """

    def __init__(self, path: str) -> None:
        self.path, self._deepest, self._hidden = path, 0.0, 0.0
        self._next, self._recent = 0.0, np.empty(0)
        self._widest = self._fastest = self._fastest_touch = 0.0

    def add(self, numbers: Array, gap: Array) -> None:
        gap = np.append(self._recent, gap) if numbers[0] == self._next else gap
        self._next, self._recent = numbers[-1] + 1, gap[-2:]
        before, low, after = gap[:-2], gap[1:-1], gap[2:]
        bend = before + after - 2 * low
        sharp = (low <= np.minimum(before, after)) & (bend / 8 > -MISSED_SHARE * low)
        self._deepest = gap.min(initial=self._deepest)
        self._hidden = (low - bend)[sharp].min(initial=self._hidden)
        steps, touching = np.abs(np.diff(gap)), np.minimum(gap[:-1], gap[1:]) < 0
        self._widest = gap.max(initial=self._widest)
        self._fastest = steps.max(initial=self._fastest)
        self._fastest_touch = steps[touching].max(initial=self._fastest_touch)

    def missed(self, rate: float) -> Iterator[str]:
        """A warning if the deepest touch may lie between samples."""
        if self._hidden < self._deepest:
            touches = self._deepest < 0
            doubt = "its peaks may read far too low" if touches else "it may touch between samples"
            yield (
                f"run.sample_rate: {show(rate, 'Hz')} is too low for the impacts of "
                f"{part_key(self.path)}, so {doubt}. Run again at {show(5 * rate, 'Hz')} or more"
            )

    def blurred(self, solver: str, tolerance: float) -> Iterator[str]:
        """A warning if even the hardest touch is a graze within the solver's error."""
        shallow = -self._deepest < _BLURRED_DEPTH * tolerance * self._widest
        slow = self._fastest_touch**2 < _BLURRED_ENERGY * tolerance * self._fastest**2
        if self._deepest < 0 and solver in ("lsoda", "bdf") and (shallow or slow):
            yield (
                f"run.tolerance: {part_key(self.path)} is only grazed, within what {solver} "
                f"resolves at {tolerance:g}, so its force may read far too high. Run again with "
                f'run.solver = "native", or at {tolerance / 100:g}'
            )
