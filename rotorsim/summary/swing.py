"""A probe's vibration amplitude: half the longest chord of its orbit, without sag or drift.

A chord is the orbit's width along a direction. Drift goes one way, so only what the probe sweeps
there and back counts. The run is read a block at a time, and cut into windows of 16 turns.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from rotorsim.arrays import Array

_WINDOW = 16 * math.tau  # of shaft angle; holds a whole swing down to a tenth of shaft speed
_START_ANGLE, _START_SHARE = 20 * math.tau, 0.1  # the start is over at the earlier of these
# Slower whirl is what the probe sweeps in each of three stretches of this many windows.
_STRETCHES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
_STEADY = 1 / 3  # of the speed; a greater change within them could itself move the probe about
_BATCH = 1000  # windows


class Extreme(NamedTuple):
    value: float
    speed: float
    sample: float


def widest_swing(blocks: Iterable[Sequence[Array]], samples: int) -> Extreme:
    """The amplitude over blocks of what `Swing.add` takes."""
    swing = Swing(samples)
    for block in blocks:
        swing.add(*block)
    return swing.found()


class Swing:
    """The fall from the concentric start of a run of `samples` is left out."""

    def __init__(self, samples: int) -> None:
        self._samples, self._label = samples, math.nan
        self._widest: Extreme | None = None
        #: Arrays of `windows.WINDOW`, without a gap in time. The very last may still grow.
        self._recent: list[Any] = []

    def add(self, speeds: Array, numbers: Array, x: Array, y: Array, angle: Array) -> None:
        """Of samples that follow each other. A window may outlast any number of such blocks."""
        from rotorsim.summary.windows import empty_windows, extend

        self._widest = self._widest or Extreme(0.0, speeds[0], numbers[0])
        starting = (numbers < _START_SHARE * self._samples) & (np.abs(angle) < _START_ANGLE)
        if (begun := int(starting.sum())) == len(numbers):
            return
        if self._recent and numbers[begun] != self._recent[-1]["last"][-1] + 1:
            self._search()
            self._recent, self._label = [], math.nan
        labels = np.floor(angle[begun:] / _WINDOW)
        starts = begun + np.flatnonzero(np.append(labels[0] != self._label, np.diff(labels)))
        edges, self._label = np.append(starts, len(x)), labels[-1]
        if edges[0] > begun:
            extend(self._recent[-1][-1:], np.array([begun, edges[0]]), x, y, speeds, numbers)
        if len(starts):
            if sum(map(len, self._recent)) >= _BATCH:
                self._recent = [self._search()[-3 * _STRETCHES[-1] :]]
            self._recent.append(empty_windows(speeds[starts], numbers[starts]))
            extend(self._recent[-1], edges, x, y, speeds, numbers)

    def found(self) -> Extreme:
        """Once, at the end."""
        if self._recent:
            self._search()
        assert self._widest
        return self._widest

    def _search(self) -> Any:
        windows = np.concatenate(self._recent)
        swings = self._widest, _fast_swing(windows), *_slow_swings(windows)
        self._widest = max(filter(None, swings), key=lambda swing: swing.value)
        return windows


def _fast_swing(windows: Any) -> Extreme:
    """The widest within one window, of the shorter of climb and fall: a drift leaves that alone."""
    shorter = np.minimum(windows["leg"][:, 0], windows["leg"][:, 1])
    window, direction = np.unravel_index(shorter.argmax(), shorter.shape)
    at = window, windows["leg"][window, :, direction].argmin(), direction
    return Extreme(windows["leg"][at] / 2, windows["leg_speed"][at], windows["leg_sample"][at])


def _slow_swings(windows: Any) -> Iterator[Extreme]:
    """For each length of stretch, the most that three in a row have in common."""
    lows = np.column_stack([windows["slowest"], windows["low"]])
    highs = np.column_stack([windows["fastest"], windows["high"]])
    for length in range(1, min(_STRETCHES[-1], len(windows) // 3) + 1):
        if length > 1:  # each row now covers so many windows
            lows, highs = np.minimum(lows[:-1], lows[1:]), np.maximum(highs[:-1], highs[1:])
        if length not in _STRETCHES:
            continue
        low, high = (
            np.array([ends[: -2 * length], ends[length:-length], ends[2 * length :]])
            for ends in (lows, highs)
        )
        slowest, fastest = low[..., 0].min(axis=0), high[..., 0].max(axis=0)
        steady = fastest - slowest <= _STEADY * np.maximum(-slowest, fastest)
        common = (high.min(axis=0) - low.max(axis=0))[:, 1:].max(axis=1) * steady
        middle = windows[common.argmax() + 3 * length // 2]
        speed = (middle["slowest"] + middle["fastest"]) / 2
        yield Extreme(common.max() / 2, speed, (middle["first"] + middle["last"]) // 2)
