"""A probe's range along each of 24 directions, and its longest climb and fall, in a window."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from rotorsim.arrays import Array
from rotorsim.compiled.jit import entry_point
from rotorsim.compiled.lanes import NARROW, if_positive, store
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.memory import layout

_DIRECTIONS = 24  # a chord between two of them reads at most 0.2 % short
_ANGLES = np.arange(_DIRECTIONS) * math.pi / _DIRECTIONS
_COS, _SIN = np.cos(_ANGLES), np.sin(_ANGLES)

WINDOW = layout(
    "first",  # sample
    "last",
    "slowest",
    "fastest",
    low=(_DIRECTIONS,),
    high=(_DIRECTIONS,),
    # The longest climb and the longest fall, and the sample and speed at which each ends.
    **dict.fromkeys(("leg", "leg_sample", "leg_speed"), (2, _DIRECTIONS)),
)


def empty_windows(speeds: Array, samples: Array) -> Any:
    """One that begins at each of these."""
    windows = np.zeros(len(speeds), WINDOW)
    windows["first"], windows["last"] = samples, samples - 1
    windows["slowest"] = windows["fastest"] = speeds
    windows["low"], windows["high"] = np.inf, -np.inf
    windows["leg_sample"], windows["leg_speed"] = samples[:, None, None], speeds[:, None, None]
    return windows


def extend(windows: Any, edges: Any, *columns: Array) -> None:
    """Give each window the x, y, speeds and sample numbers between two neighbouring `edges`."""
    _compiled()(windows, edges.astype(np.int64), *(np.ascontiguousarray(c, float) for c in columns))


def _swing_search(windows: Any, edges: Any, x: Any, y: Any, speeds: Any, samples: Any) -> None:
    for index in range(len(windows)):
        own, start, stop = windows[index], edges[index], edges[index + 1]
        for i in range(start, stop):
            own.slowest, own.fastest = min(own.slowest, speeds[i]), max(own.fastest, speeds[i])
            own.last = samples[i]
        for up in range(0, _DIRECTIONS, NARROW):
            down = up + _DIRECTIONS
            low, high = load(own.low, up), load(own.high, up)
            climb, fall = load(own.leg, up), load(own.leg, down)
            climb_at, fall_at = load(own.leg_sample, up), load(own.leg_sample, down)
            climb_speed, fall_speed = load(own.leg_speed, up), load(own.leg_speed, down)
            for i in range(start, stop):
                along = load(_COS, up) * x[i] + load(_SIN, up) * y[i]
                low, high = min(low, along), max(high, along)
                climbed, fell = along - low - climb, high - along - fall
                climb, fall = max(climb, along - low), max(fall, high - along)
                climb_at = if_positive(climbed, samples[i], climb_at)
                fall_at = if_positive(fell, samples[i], fall_at)
                climb_speed = if_positive(climbed, speeds[i], climb_speed)
                fall_speed = if_positive(fell, speeds[i], fall_speed)
            store(own.low, up, low)
            store(own.high, up, high)
            for at, leg, sample, speed in (
                (up, climb, climb_at, climb_speed),
                (down, fall, fall_at, fall_speed),
            ):
                store(own.leg, at, leg)
                store(own.leg_sample, at, sample)
                store(own.leg_speed, at, speed)


@cache
def _compiled() -> Callable[..., None]:
    return entry_point(_swing_search, np.zeros(1, WINDOW), np.zeros(1, np.int64), *[_ANGLES] * 4)
