"""Which speeds an analysis covers, and a reduction that is accurate for its modes."""

import math
from collections.abc import Sequence
from contextlib import suppress
from numbers import Integral

import numpy as np

from rotorsim.analysis.linear.orbits import linear_system
from rotorsim.analysis.linear.roots import RootFinder
from rotorsim.analysis.linear.system import ORBIT
from rotorsim.arrays import Array
from rotorsim.elements.linear import LinearBearing
from rotorsim.elements.port import X
from rotorsim.errors import InputError, SolverError, blaming
from rotorsim.input.schema import Named
from rotorsim.input.units import SPEED, parse
from rotorsim.model.model import Model
from rotorsim.model.operation import FASTEST

Speed = str
Speeds = Speed | Sequence[Speed | None] | Array | None

LEAST_FREQUENCY = 1000.0  # rad/s
MOST_POINTS = 10_000


def read_speed(given: object) -> float:
    with blaming(f"speed {given!r}"):
        speed = parse(given, SPEED)
    if not abs(speed) <= FASTEST:
        raise InputError(f"speed {given!r} must be finite and at most 10 million rpm")
    return speed


def require_count(name: str, count: object, least: int, most: int) -> None:
    if not isinstance(count, Integral) or not least <= int(count) <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}")


def read_speeds(model: Model, speeds: Speeds, points: int, eccentricity: float | str) -> Array:
    """Rising speeds. A pair that is no array is a range, in which None is the usual end."""
    model.require("shaft", to="analyse a rotor")
    require_count("points", points, 2, MOST_POINTS)
    if speeds is None:
        speeds = (None, None)
    if isinstance(speeds, list | tuple) and len(speeds) == 2:
        low, high = (None if end is None else read_speed(end) for end in speeds)
        if low is None or high is None:
            low, high = _completed(model, low, high, eccentricity)
        if low == high:
            raise InputError("the range of speeds is empty; give two different ends")
        return np.linspace(min(low, high), max(low, high), points)
    listed = list(speeds) if np.ndim(speeds) else [speeds]  # type: ignore[arg-type]
    require_count("the number of speeds", len(listed), 1, MOST_POINTS)
    return np.unique([read_speed(speed) for speed in listed])


def _completed(
    model: Model, low: float | None, high: float | None, eccentricity: float | str
) -> tuple[float, float]:
    ran = sorted(set(model.spin.range))
    ran = ran if len(ran) > 1 else sorted([0.0, *ran])
    if high is not None:
        return (ran[0] if ran[0] < high else 0.0), high
    high = ran[1] if any(ran) else _past_the_first_modes(model, low or 0.0, eccentricity)
    if low is not None and low >= high:
        raise InputError("the lowest speed is above the usual range; give the highest too")
    return (ran[0] if low is None else low), high


def _past_the_first_modes(model: Model, speed: float, eccentricity: float | str) -> float:
    """Half as much again as the fourth lateral mode, rounded up to two figures in rpm."""
    roots = covering(model, [speed], 4, 0.0, eccentricity).at(speed)
    lateral = roots.values[~roots.axial][:4].imag
    if not lateral.size:
        raise InputError("this model suggests no range of speeds; give one, or add a [run] table")
    top = 1.5 * max(lateral[-1], speed) * 30 / math.pi
    step = 10.0 ** (math.floor(math.log10(top)) - 1)
    return min(float(math.ceil(top / step) * step * math.pi / 30), FASTEST)


def refined(model: Model, bending_modes: int) -> Model:
    """The same machine, with at least this many bending modes in each plane."""
    model.require("shaft", to="analyse a rotor")
    assert model.shaft
    shaft = model.shaft.model_copy(update={"modes": max(model.shaft.modes or 0, bending_modes)})
    return model.model_copy(update={"shaft": shaft})


def _on_springs(model: Model) -> Model:
    """A rigid shaft has modes only through its bearings, so those must not all become rigid."""
    bearings = [(b, b.law(model.setting(b))) for b in model.bearing.values() if b.is_linear]
    held = {bearing.position for bearing, law in bearings if X in law.held_stiffness}
    if len(held) < 2:
        return model
    bearings_as_springs = {
        name: each.model_copy(update={"rigid_if_stiff": False})
        if isinstance(each, LinearBearing)
        else each
        for name, each in model.bearing.items()
    }
    return model.model_copy(update={"bearing": Named(bearings_as_springs)})


def covering(
    model: Model,
    speeds: Sequence[float],
    count: int,
    frequency: float,
    eccentricity: float | str,
    axial_modes: int = 1,
) -> RootFinder:
    """Accurate for the `count` lowest lateral modes at `speeds`, and for all below `frequency`."""
    model, reach = refined(model, count // 2 + 2), max(frequency, LEAST_FREQUENCY)
    if eccentricity == ORBIT:  # the orbits are a response at the shaft's speed
        reach = max(reach, *map(abs, speeds))
    if model.shaft and model.shaft.model == "rigid" and not model.housing:
        model = _on_springs(model)
    while True:
        finder, needed = RootFinder(linear_system(model, reach, eccentricity, axial_modes)), 0.0
        for speed in speeds:
            with suppress(SolverError):  # whoever asks for this speed meets the error again
                roots = finder.at(speed)
                lateral = roots.values[~roots.axial]
                wanted = (np.arange(lateral.size) < count) | (lateral.imag < frequency)
                needed = np.abs(lateral[wanted]).max(initial=needed)
        if needed <= 1.2 * reach:
            return finder
        reach = needed
