"""Motion as it is: orbits, once-a-turn sections and the deflected shaft."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline

from rotorsim.arrays import Array, Complex
from rotorsim.errors import InputError
from rotorsim.result import Result
from rotorsim.signal_analysis.channel import Channel, Frame, Source, opened
from rotorsim.signal_analysis.course import Course
from rotorsim.storage.shaft import ShaftMotion

_ORBIT_TURNS, _ORBITS = 8, 6
_SECTION_TURNS = {"passing": 24, "held": 500}
_SLICES, _SLICE_TURNS = 400, 24
_PLACES, _SHAFT_TURNS, _SHAFT_SAMPLES = 81, 2, 2048


@dataclass(frozen=True, eq=False)
class Orbit:
    """A probe's `path` as x + i y. `marks` are where it is as the shaft's angle passes zero."""

    probe: str
    speed: float
    path: Complex = field(repr=False)
    marks: Complex = field(repr=False)


@dataclass(frozen=True, eq=False)
class Bifurcation:
    """A signal's `values` as the shaft's angle passes zero."""

    signal: str
    units: str
    is_sweep: bool
    time: Array = field(repr=False)
    speed: Array = field(repr=False)
    values: Array = field(repr=False)


@dataclass(frozen=True, eq=False)
class Deflection:
    """`motion[i, j]` is x + i y at `z[i]`, in sample j of two turns."""

    speed: float
    z: Array = field(repr=False)
    motion: Complex = field(repr=False)


def orbits(result: Source, probe: str, speeds: list[str] | str | None = None) -> list[Orbit]:
    """A few turns at each speed; by default at six along a sweep."""
    channel = Channel.of_probe(result, probe)
    course = Course(channel.result)
    if speeds:
        chosen = [course.reached(s) for s in ([speeds] if isinstance(speeds, str) else speeds)]
    else:
        shares = np.arange(1, _ORBITS + 1) / _ORBITS
        chosen = np.unique(course.low + shares * (course.high - course.low)).tolist()
    return [_orbit(channel, course, speed, _ORBIT_TURNS, _ORBIT_TURNS) for speed in chosen]


def poincare(result: Source, probe: str, speed: str | None = None) -> Orbit:
    """An orbit of many turns, for its marks. The default speed is the last."""
    channel = Channel.of_probe(result, probe)
    course = Course(channel.result)
    at = None if speed is None else course.reached(speed)
    orbit = _orbit(channel, course, at, **_SECTION_TURNS)
    if not orbit.marks.size:
        raise InputError("the shaft completes no turn there; choose a higher speed, or run longer")
    return orbit


def bifurcation(result: Source, signal: str) -> Bifurcation:
    """Up to 24 turns in a row from each of 400 slices of the run."""
    channel = Channel.of_signal(result, signal)
    result, course = channel.result, Course(channel.result)
    course.require_sweep("a bifurcation diagram")
    edges = np.linspace(0, result.samples - 1, min(_SLICES, result.samples // 32) + 1).astype(int)
    found = []
    for start, end in zip(edges.tolist(), edges[1:].tolist(), strict=False):
        speed = float(channel.frame(start, start + 1).speed[0])
        frame = channel.frame(start, min(end + 1, start + course.samples_in(_SLICE_TURNS, speed)))
        if (places := _zero_passings(frame.angle)).size:
            speeds = np.interp(places, np.arange(len(frame.speed)), frame.speed)
            found.append([(start + places) * result.interval, speeds, _between(frame, places)])
    if not found:
        raise InputError(f"the shaft completes no turn in {result.path.name}; run longer")
    return Bifurcation(channel.name, channel.units, course.is_sweep, *np.hstack(found))


def deflection(result: Source, speed: str | None = None) -> Deflection:
    """The whole shaft over two turns; by default where a sweep whirls it widest."""
    result = opened(result)
    course, shaft = Course(result), ShaftMotion(result)
    z = np.linspace(shaft.nodes[0], shaft.nodes[-1], _PLACES)
    if speed is not None:
        at: float | None = course.reached(speed)
    else:
        at = _widest(result, shaft, z[::10]) if course.is_sweep else None
    count = min(course.samples_in(_SHAFT_TURNS, at), 8 * _SHAFT_SAMPLES)
    start, stop = course.stretch(at, count, count)
    x, y = shaft.along(z, start, stop)
    return Deflection(float(result.read("speed", start, stop).mean()), z, x + 1j * y)


def _widest(result: Result, shaft: ShaftMotion, z: Array) -> float:
    size = min(max(result.samples // 60, 32), _SHAFT_SAMPLES)
    widest, sample = -1.0, 0
    # The first stretch holds the drop from rest, which is no whirl.
    for start in np.linspace(size, result.samples - size, 60).astype(int).tolist():
        motion = shaft.along(z, start, start + size)
        radii = np.hypot(*(motion - motion.mean(axis=2, keepdims=True))).max(axis=0)
        if radii.max() > widest:
            widest, sample = radii.max(), start + int(radii.argmax())
    return float(result.read("speed", sample, sample + 1)[0])


def _orbit(channel: Channel, course: Course, speed: float | None, passing: int, held: int) -> Orbit:
    counts = (course.samples_in(turns, speed) for turns in (passing, held))
    frame = channel.frame(*course.stretch(speed, *counts))
    marks = _between(frame, _zero_passings(frame.angle))
    return Orbit(channel.name, float(frame.speed.mean()), frame.values.copy(), marks)


def _zero_passings(angle: Array) -> Array:
    """In samples, with their fractions."""
    turns = angle / math.tau
    whole = np.floor(turns)
    before = np.flatnonzero(np.diff(whole))
    mark = np.maximum(whole[before], whole[before + 1])
    return np.asarray(before + (mark - turns[before]) / (turns[before + 1] - turns[before]))


def _between(frame: Frame, places: Array) -> NDArray[Any]:
    samples = np.arange(len(frame.values))
    return np.asarray(make_interp_spline(samples, frame.values, k=5)(places))
