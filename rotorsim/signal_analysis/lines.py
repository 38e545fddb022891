"""From a frame of samples to a spectrum whose peaks are the amplitudes of its lines.

A line that falls between bins, or moves during the frame, is spread out, but keeps its energy.
So each lobe is scaled until its peak is the amplitude of a sine with the lobe's energy. Unlike a
flat-top window or resampling by angle, this holds for fixed and moving lines at once.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebval
from numpy.typing import NDArray
from scipy import fft

from rotorsim.arrays import Array
from rotorsim.signal_analysis.channel import Frame

# Nuttall's four terms with a continuous first derivative: side lobes at -93 dB, falling fast.
_TERMS = (0.355768, 0.487396, 0.144232, 0.012604)
#: Half the width of a steady line's lobe, in cycles a frame.
LOBE = len(_TERMS)
_PADDING = 2
_MARGIN = 1.25  # a lobe at the end of the range needs its far side too
_FINE = 16  # points to the shortest wave, between which straight lines will do


class Lines(NamedTuple):
    """`energy` adds up over a lobe to the line's amplitude squared."""

    axis: Array
    energy: Array


def taper(places: Array) -> Array:
    """The window, at places from -1 to 1."""
    # cos(k t) is the k-th Chebyshev polynomial of cos(t), so one cosine serves for all terms.
    return np.asarray(chebval(np.cos(math.pi * places.clip(-1, 1)), _TERMS)).clip(0)


@lru_cache(maxsize=1)
def _window(size: int) -> tuple[Array, Array, Array]:
    """The window; rows that give a frame's mean and drift under it; and those two, windowed."""
    ramp = np.linspace(-1, 1, size)
    window = taper(ramp)
    shapes = np.array([window, window * ramp])
    return window, shapes / [[window.sum()], [shapes[1] @ ramp]], shapes


def _windowed(values: NDArray[Any]) -> tuple[NDArray[Any], Array]:
    """Less the mean and a steady drift, which would pass for a slow vibration."""
    window, weights, shapes = _window(len(values))
    if np.iscomplexobj(values):
        return _windowed(values.real)[0] + 1j * _windowed(values.imag)[0], window
    return window * values - weights @ values @ shapes, window


def _transform(values: NDArray[Any], weight: float, step: float, top: float) -> Lines:
    """Of windowed values `step` apart. `weight` is the sum of the window's squares."""
    size = fft.next_fast_len(_PADDING * len(values), real=True)
    count = min(math.ceil(_MARGIN * top * size * step) + 2 * _PADDING * LOBE, (size - 1) // 2)
    if np.iscomplexobj(values):
        bins = np.arange(-count, count + 1)
        transform = fft.fft(values, size)[bins]
    else:
        bins = np.arange(count + 1)
        transform = 2 * fft.rfft(values, size)[bins]
    return Lines(bins / (size * step), (transform.real**2 + transform.imag**2) / (size * weight))


def in_frequency(frame: Frame, interval: float, top: float) -> Lines:
    """Up to `top` Hz. A probe's positive frequencies whirl the way the shaft turns."""
    backward = frame.speed[len(frame.speed) // 2] < 0
    values, window = _windowed(frame.values.conj() if backward else frame.values)
    return _transform(values, float(window @ window), interval, top)


def in_orders(frame: Frame, interval: float, top: float) -> Lines:
    """Up to order `top`, from a frame in which the shaft turns one way.

    The windowed frame is low-pass filtered and refined by its transform, and only then read at
    even steps of angle.
    """
    turns = (frame.angle - frame.angle[0]) / math.tau
    values, window = _windowed(frame.values.conj() if turns[-1] < 0 else frame.values)
    turns, count = np.abs(turns), len(turns)
    size = fft.next_fast_len(count)
    cycles = _MARGIN * top * np.abs(frame.speed).max() / math.tau * size * interval
    kept = np.arange(min(math.ceil(cycles) + 2 * LOBE, (size - 1) // 2))
    fine = fft.next_fast_len(_FINE * len(kept), real=True)
    gain = fine / size / np.sinc(kept / fine) ** 2  # makes up for the straight lines

    step = turns[-1] / fine
    places = np.interp(step * np.arange(fine), turns, np.arange(count) * (fine / size))
    below = places.astype(int)

    def resampled(part: Array) -> Array:
        refined = fft.irfft(gain * fft.rfft(part, size)[kept], fine)
        low, high = refined[below], refined.take(below + 1, mode="wrap")
        return np.asarray(low + (places - below) * (high - low))

    even: NDArray[Any] = resampled(values.real)
    if np.iscomplexobj(values):
        even = even + 1j * resampled(values.imag)
    return _transform(even, float(window**2 @ np.gradient(turns)) / step, step, top)


def amplitudes(energy: Array) -> Array:
    """Each lobe, from one dip to the next, scaled so that its peak is its line's amplitude."""
    falling = np.diff(energy) < 0
    starts = np.concatenate([[0], 1 + np.flatnonzero(falling[:-1] & ~falling[1:])])
    peaks = np.maximum.reduceat(energy, starts)
    scales = np.add.reduceat(energy, starts) / np.where(peaks > 0, peaks, 1.0)
    return np.sqrt(energy * np.repeat(scales, np.diff(starts, append=len(energy))))


def on_grid(lines: Lines, grid: Array) -> Array:
    """Amplitudes on an even grid, finer or coarser. The nearest point takes each peak whole."""
    values = amplitudes(lines.energy)
    row = np.interp(grid, lines.axis, values)
    peaks = 1 + np.flatnonzero((values[1:-1] >= values[:-2]) & (values[1:-1] > values[2:]))
    # The lobe is nearly Gaussian, so a parabola through its logarithm finds the centre.
    left, middle, right = (np.log(values[peaks + side] + 1e-300) for side in (-1, 0, 1))
    shift = (left - right) / (2 * np.minimum(left - 2 * middle + right, -1e-12))
    centres = lines.axis[peaks] + shift * (lines.axis[1] - lines.axis[0])
    nearest = np.rint((centres - grid[0]) / (grid[1] - grid[0])).astype(int)
    inside = (nearest >= 0) & (nearest < len(grid))
    np.maximum.at(row, nearest[inside], values[peaks[inside]])
    return np.asarray(row)
