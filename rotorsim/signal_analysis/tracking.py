"""Order tracking: the amplitude and phase of one multiple of shaft speed along a run."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from rotorsim.arrays import Array, Complex
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.outputs.display import Block, Displayed, Table, Title
from rotorsim.signal_analysis.channel import Channel, Frame, Source
from rotorsim.signal_analysis.course import Course
from rotorsim.signal_analysis.lines import LOBE, taper
from rotorsim.signal_analysis.strongest import level, spread
from rotorsim.storage import measured

_POINTS = 600
_LONGEST_HALF = 1 << 12  # samples, unless the turns need more
_HIGHEST = 0.45  # of the sample rate
_MOST_MISSING = 0.003  # of a frame of a measured record
_SPEED_ERROR = 0.01  # of a measured speed without a tachometer
_CLOSEST = 1 / 16  # to a whole order, that is still kept apart from it


@dataclass(frozen=True, eq=False)
class OrderTrack(Displayed):
    """This part of the signal is `amplitude * cos(order * shaft angle + phase)`."""

    signal: str
    units: str
    order: float
    is_sweep: bool
    time: Array = field(repr=False)
    speed: Array = field(repr=False)
    #: amplitude * exp(i phase)
    phasor: Complex = field(repr=False)

    @property
    def amplitude(self) -> Array:
        return np.abs(self.phasor)

    @property
    def phase(self) -> Array:
        """In rad, without jumps of a whole turn."""
        return np.unwrap(np.angle(self.phasor))

    def _blocks(self) -> Iterator[Block]:
        amplitude, degrees = self.amplitude, np.degrees(self.phase)
        rows = [
            (
                show(self.time[row], "s"),
                show(self.speed[row], "rad/s"),
                level(amplitude[row], self.units),
                f"{degrees[row]:z.1f} deg",
                "highest" if row == amplitude.argmax() else "",
            )
            for row in sorted({*spread(len(self.time)), int(amplitude.argmax())})
        ]
        yield Title(f"{self.order:g}X of {self.signal}: {len(rows)} of {len(self.time)} points")
        yield Table(("time", "speed", "amplitude, 0 to peak", "phase", ""), rows, range(4))
        yield "rotorsim.plot.bode draws them all."


def track_order(result: Source, signal: str, order: float = 1.0) -> OrderTrack:
    """Follow the amplitude and phase of one order along a run whose speed changes.

    The signal is demodulated by the shaft's own angle. Points are left out near standstill, and
    where the order outruns the sample rate.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    signal : str
        A path in the result, such as "probe/compressor_nose/x".
    order : float
        The multiple of shaft speed, such as 1 or 0.5.

    Returns
    -------
    OrderTrack
        It has the arrays `time`, `speed`, `amplitude`, `phase` and `phasor`, in SI units. The
        tracked part of the signal is `amplitude * cos(order * shaft angle + phase)`.

    Examples
    --------
    >>> track = rs.track_order(result, "probe/compressor_nose/x")
    >>> worst_speed = track.speed[track.amplitude.argmax()]
    >>> track.units
    'm'
    """
    if not 0 < order < math.inf:
        raise InputError(f"the order must be above zero, such as 1 or 0.5, not {order:g}")
    channel = Channel.of_signal(result, signal)
    result, course = channel.result, Course(channel.result)
    course.require_sweep("order tracking")
    gap = min(abs(order - round(order)), 0.5)
    turns = LOBE / max(gap, _CLOSEST) if gap > 1e-9 else 2.0 * LOBE
    last, points = result.samples - 1, []
    gaps, keyed = measured.gaps(result, channel.name), result.attributes.get("keyed", True)
    if result.is_measured:  # noise asks for longer frames, where the sweep is slow enough
        turns = max(turns, min(float(np.ptp(result.read("angle", step=last))) / math.tau / 80, 24))
    for centre in np.unique(np.linspace(0, last, _POINTS).astype(int)).tolist():
        speed = float(channel.frame(centre, centre + 1).speed[0])
        half = max(course.samples_in(turns, speed) // 2, min(2 * last // _POINTS, _LONGEST_HALF))
        half = min(half, centre, last - centre)
        frame = channel.frame(centre - half, centre + half + 1)
        sampled = order * np.abs(frame.speed).max() / math.tau * result.interval < _HIGHEST
        reach = float(np.abs(frame.angle[[0, -1]] - frame.angle[half]).min())
        start, end = (centre - half) * result.interval, (centre + half) * result.interval
        if np.diff(gaps.clip(start, end)).sum() > _MOST_MISSING * (end - start):
            continue
        if sampled and reach >= 0.6 * math.pi * turns and (frame.speed * speed >= 0).all():
            points.append((centre * result.interval, speed, _phasor(frame, order, reach, keyed)))
    if not points and result.is_measured:
        raise InputError(
            f"order {order:g} cannot be tracked in {result.path.name}: that takes {turns:.0f} "
            "turns without a gap, sampled at over twice its frequency"
        )
    if not points:
        raise InputError(
            f"order {order:g} cannot be tracked in {result.path.name}: that takes {turns:.0f} "
            "turns, sampled at over twice its frequency; raise run.duration or run.sample_rate"
        )
    times, speeds, phasors = map(np.array, zip(*points, strict=True))
    return OrderTrack(channel.name, channel.units, order, course.is_sweep, times, speeds, phasors)


def _phasor(frame: Frame, order: float, reach: float, keyed: bool) -> complex:
    middle = frame.angle[len(frame.angle) // 2]
    weights = taper((frame.angle - middle) / reach) * np.abs(frame.speed)
    weights /= weights.sum()
    values = frame.values - weights @ frame.values
    terms = 2 * weights * values * np.exp(-1j * order * frame.angle)
    if keyed:
        return complex(terms.sum())
    # An angle that is only the integral of a speed drifts, so the line lies a little aside.
    starts = np.unique(np.linspace(0, len(terms), 128, endpoint=False).astype(int))
    places = np.add.reduceat(frame.angle - middle, starts) / np.diff(starts, append=len(terms))
    lag = places * min(_SPEED_ERROR * order, 8 * math.pi / reach)
    farthest = np.add.reduceat(terms, starts) * np.exp(1j * lag)
    trials = farthest @ np.vander(np.exp(-1j * lag / 40), 81)  # in even steps to the other side
    return complex(trials[np.abs(trials).argmax()])
