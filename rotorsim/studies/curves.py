"""A case's peaks against speed: the worst in each of a few bins, from a run or from orbits."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from rotorsim.analysis.steady.outcome import Steady, pieces
from rotorsim.arrays import Array
from rotorsim.storage.reader import Reader
from rotorsim.studies.measures import MEASURES
from rotorsim.summary.quantities import AMPLITUDE, quantities_of
from rotorsim.summary.stored import chosen_blocks
from rotorsim.summary.summary import Summary
from rotorsim.summary.survey import Surveyed, first_sample_at, stretches
from rotorsim.summary.swing import Swing

#: "speed" holds the bins' middles, and each path of the summary its peaks. Empty at one speed.
Curves = dict[str, list[float]]

_BINS, _BLOCK = 48, 1 << 16
_TURNS_A_BIN = 8  # with fewer, an amplitude would read short
_MEASURED = re.compile("|".join([*(each.pattern for each in MEASURES), ".*/force_(radial|axial)"]))


class RunCurves:
    """Gathered as the samples pass. `add` each stretch that the summary covers, in order."""

    def __init__(self, run: Surveyed, speeds: Iterable[Array]) -> None:
        """The `speeds` of those stretches set the bins, so they must be known beforehand."""
        low, high, turns = math.inf, -math.inf, 0.0
        for each in speeds:
            low, high = min(low, each.min()), max(high, each.max())
            turns += np.abs(each).sum() * run.interval / math.tau
        count = min(_BINS, int(turns / _TURNS_A_BIN))
        is_sweep = count >= 2 and high - low > 0.01 * max(high, -low)
        self._edges = np.linspace(low, high, count + 1) if is_sweep else np.zeros(0)
        quantities = quantities_of(run.signals) if is_sweep else {}
        self._quantities = {p: each for p, each in quantities.items() if _MEASURED.fullmatch(p)}
        self._worst = {path: np.full(count, np.nan) for path in self._quantities}
        #: The search for each probe's amplitude, by its path and the bin.
        self._swings: dict[tuple[str, int], Swing] = defaultdict(partial(Swing, run.samples))
        #: The signals that it reads, besides the speed.
        self.paths = sorted({path for each in self._quantities.values() for path in each.paths})

    def add(self, numbers: Array, block: Mapping[str, Array]) -> None:
        bins = np.searchsorted(self._edges[1:-1], block["speed"])
        starts = np.flatnonzero(np.diff(bins, prepend=-1))
        for path, (signal, paths, formula) in self._quantities.items():
            columns = [block[each] for each in paths]
            if signal == AMPLITUDE:
                for first, stop in pairwise([*starts, len(bins)]):
                    piece = (each[first:stop] for each in (block["speed"], numbers, *columns))
                    self._swings[path, bins[first]].add(*piece)
            else:
                worse = _worse(signal.peak)
                worse.at(self._worst[path], bins[starts], worse.reduceat(formula(*columns), starts))

    def found(self) -> Curves:
        """Once, at the end."""
        if not self._edges.size:
            return {}
        for (path, place), swing in self._swings.items():
            # No amplitude is read in the fall from the start.
            self._worst[path][place] = swing.found().value or np.nan
        return _middles(self._edges) | {path: each.tolist() for path, each in self._worst.items()}


def of_result(result: Reader, above: float, after: float) -> Curves:
    curves = RunCurves(result, (speeds for speeds, _ in chosen_blocks(result, above, after)))
    for speeds, numbers, *values in chosen_blocks(result, above, after, *curves.paths):
        curves.add(numbers, dict(zip(curves.paths, values, strict=True), speed=speeds))
    return curves.found()


def prescribed_speeds(run: Surveyed, above: float, after: float) -> Iterator[Array]:
    """Those that a summary will cover, in a run whose shaft is not driven."""
    spin = run.model.spin
    for first in range(first_sample_at(after, run.interval), run.samples, _BLOCK):
        speeds = spin.at(run.interval * np.arange(first, min(first + _BLOCK, run.samples)))
        yield from (speeds[part] for part in stretches(speeds, above))


def of_orbits(steady: Steady, summary: Summary) -> Curves:
    """Where several orbits are stable, the worst counts."""
    if steady.is_listed:
        return {}
    stable = [piece for branch in steady.branches for kept, piece in pieces(branch) if kept]
    stable = [sorted(piece, key=lambda orbit: orbit.speed) for piece in stable]
    courses = [np.array([orbit.speed for orbit in piece]) for piece in stable]
    edges = np.linspace(min(c[0] for c in courses), max(c[-1] for c in courses), _BINS + 1)
    found = _middles(edges)
    for peak in (each for each in summary.peaks if _MEASURED.fullmatch(each.path)):
        worst, worse = np.full(_BINS, np.nan), _worse(peak.kind)
        for piece, speeds in zip(stable, courses, strict=True):
            values = [orbit.peaks[peak.path] for orbit in piece]
            at_edges = np.interp(edges, speeds, values, left=np.nan, right=np.nan)
            worst = worse.reduce([worst, at_edges[:-1], at_edges[1:]])
            worse.at(worst, np.searchsorted(edges[1:-1], speeds), values)
        found[peak.path] = worst.tolist()
    return found


def _middles(edges: Array) -> Curves:
    return {"speed": ((edges[:-1] + edges[1:]) / 2).tolist()}


def _worse(kind: str | None) -> Any:
    """The function that picks the worse of two peaks of this kind."""
    return np.fmin if kind == "lowest" else np.fmax
