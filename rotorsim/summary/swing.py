"""A probe's vibration amplitude: half the longest chord of its orbit, without sag or drift.

A chord is the orbit's width along a direction. Drift goes one way, so only what the probe sweeps
there and back counts. The run is read a block at a time, and cut into windows of 16 turns.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rotorsim.arrays import Array

_WINDOW = 16 * math.tau  # of shaft angle; holds a whole swing down to a tenth of shaft speed
_START_ANGLE, _START_SHARE = 20 * math.tau, 0.1  # the start is over at the earlier of these
_ANGLES = np.arange(24) * math.pi / 24  # a chord between two of these reads at most 0.2 % short
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
# Slower whirl is what the probe sweeps in each of three stretches of this many windows.
_STRETCHES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
_STEADY = 1 / 3  # of the speed; a greater change within them could itself move the probe about
_BATCH = 1000  # windows


class Extreme(NamedTuple):
    value: float
    speed: float
    sample: float


def widest_swing(blocks: Iterable[Sequence[Array]], samples: int) -> Extreme:
    """The amplitude over blocks of speed, sample number, x, y and shaft angle.

    The fall from the concentric start of a run of `samples` is left out.
    """
    widest, recent = None, list[_Window]()
    for window in _windows(blocks, samples):
        if recent and (len(recent) >= _BATCH or window.first != recent[-1].last + 1):
            widest = _wider(widest, *_slow_swings(recent))
            recent = recent[-3 * _STRETCHES[-1] :] if len(recent) >= _BATCH else []
        widest = _wider(widest, window.amplitude)
        recent += [window] if window.last >= window.first else []
    return _wider(widest, *_slow_swings(recent))


def _wider(*swings: Extreme | None) -> Extreme:
    return max(filter(None, swings), key=lambda swing: swing.value)


class _Window:
    """The probe's range along each direction, and its longest climb and fall so far."""

    def __init__(self, speed: float, sample: float) -> None:
        self.first, self.last, self.speeds = sample, sample - 1, (speed, speed)
        self.low, self.high = np.full(len(_ANGLES), np.inf), np.full(len(_ANGLES), -np.inf)
        # Climb and fall, by direction: size, speed and sample.
        self._legs = np.tile([0.0, speed, sample], (2, len(_ANGLES), 1))

    def extend(self, both: Array, speeds: Array, numbers: Array) -> None:
        along = _DIRECTIONS @ both
        low = np.minimum(np.minimum.accumulate(along, axis=1), self.low[:, None])
        high = np.maximum(np.maximum.accumulate(along, axis=1), self.high[:, None])
        for legs, sizes in zip(self._legs, (along - low, high - along), strict=True):
            at = sizes.argmax(axis=1)
            found = np.column_stack([sizes[range(len(at)), at], speeds[at], numbers[at]])
            np.copyto(legs, found, where=found[:, :1] > legs[:, :1])
        self.low, self.high, self.last = low[:, -1], high[:, -1], numbers[-1]
        self.speeds = min(self.speeds[0], speeds.min()), max(self.speeds[1], speeds.max())

    @property
    def amplitude(self) -> Extreme:
        """Of the shorter of climb and fall, which a drift does not widen."""
        sizes = self._legs[..., 0]
        direction = sizes.min(axis=0).argmax()
        size, speed, sample = self._legs[sizes[:, direction].argmin(), direction]
        return Extreme(size / 2, speed, sample)


def _windows(blocks: Iterable[Sequence[Array]], samples: int) -> Iterator[_Window]:
    """A window may outlast any number of blocks. The first is empty, so that there is one."""
    window, label = None, math.nan
    for speeds, numbers, x, y, angle in blocks:
        window = window or _Window(speeds[0], numbers[0])
        begun = int(np.sum((numbers < _START_SHARE * samples) & (np.abs(angle) < _START_ANGLE)))
        labels, both = np.floor(angle / _WINDOW), np.array([x, y])
        starts = begun + np.flatnonzero(np.diff(labels[begun:], prepend=np.nan))
        for start, stop in pairwise([*starts, len(x)]):
            if labels[start] != label or numbers[start] != window.last + 1:
                yield window
                window, label = _Window(speeds[start], numbers[start]), labels[start]
            window.extend(both[:, start:stop], speeds[start:stop], numbers[start:stop])
    assert window
    yield window


def _slow_swings(windows: Sequence[_Window]) -> Iterator[Extreme]:
    """For each length of stretch, the most that three in a row have in common."""
    lows = np.array([[window.speeds[0], *window.low] for window in windows])
    highs = np.array([[window.speeds[1], *window.high] for window in windows])
    for length in (each for each in _STRETCHES if 3 * each <= len(windows)):
        low = sliding_window_view(lows, length, axis=0).min(axis=-1)
        high = sliding_window_view(highs, length, axis=0).max(axis=-1)
        low, high = (
            np.array([ends[: -2 * length], ends[length:-length], ends[2 * length :]])
            for ends in (low, high)
        )
        slowest, fastest = low[..., 0].min(axis=0), high[..., 0].max(axis=0)
        steady = fastest - slowest <= _STEADY * np.maximum(-slowest, fastest)
        common = (high.min(axis=0) - low.max(axis=0))[:, 1:].max(axis=1) * steady
        middle = windows[common.argmax() + 3 * length // 2]
        yield Extreme(common.max() / 2, sum(middle.speeds) / 2, (middle.first + middle.last) // 2)
