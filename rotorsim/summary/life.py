"""The fatigue life and static safety of a run's rolling bearings."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.storage.reader import Reader

if TYPE_CHECKING:
    from rotorsim.elements.rolling.bearing import RollingBearing
    from rotorsim.elements.rolling.capacity import Capacity

_LOADS = ("force_x", "force_y", "force_z", "reference_load")
CAVEAT = (
    "If this run is repeated without end. L10 is ISO 281's, which leaves out centrifugal load and "
    "tilt. L10r is ISO/TS 16281's, from each ball's own loads. Both take the balls as steel."
)


@dataclass(frozen=True)
class Life:
    """One bearing under the loads of a run, in SI units. None stands for no limit."""

    dynamic_rating: float
    static_rating: float
    #: The steady load that would do the same damage in the same number of revolutions.
    equivalent_load: float
    life_revolutions: float | None = None
    #: The time that nine bearings in ten outlast.
    rating_life: float | None = None
    #: The lowest of the run.
    static_safety: float | None = None
    warnings: tuple[str, ...] = ()
    #: The same two by ISO/TS 16281. The load is None too for a bearing without single balls.
    reference_load: float | None = None
    reference_life: float | None = None

    @property
    def shortest(self) -> float:
        """Of the two lives."""
        return min(self.rating_life or math.inf, self.reference_life or math.inf)

    def cells(self) -> dict[str, str]:
        """The figures for people, by their headings."""
        figures = {
            "rating life L10": (self.rating_life, "s"),
            "reference life L10r": (self.reference_life, "s"),
            "static safety": (self.static_safety, "1"),
            "load P": (self.equivalent_load, "N"),
            "rating C": (self.dynamic_rating, "N"),
            "rating C0": (self.static_rating, "N"),
        }
        cells = {
            heading: "no limit" if value is None else show(value, units)
            for heading, (value, units) in figures.items()
        }
        return cells | ({"reference life L10r": "not known"} if self.reference_load is None else {})


def rolling_bearings(result: Reader) -> dict[str, "RollingBearing"]:
    """By name. There are none if the model has a kind of part that is not installed here."""
    if not any(path.endswith("/film_min_inner") for path in result.signals):
        return {}
    from rotorsim.elements.rolling.bearing import RollingBearing

    try:
        bearings = result.model.bearing
    except InputError:
        return {}
    return {name: each for name, each in bearings.items() if isinstance(each, RollingBearing)}


def lives_of(
    result: Reader,
    bearings: Mapping[str, "RollingBearing"],
    blocks: Callable[..., Iterable[Sequence[Array]]],
) -> tuple[dict[str, Life], dict[str, Life]]:
    """Of each bearing, and of each pair. `blocks` reads signals after speed and sample number."""

    def loads(name: str) -> Iterable[Sequence[Array]]:
        paths = (f"bearing/{name}/{load}" for load in _LOADS)
        return blocks(*(path for path in paths if path in result.signals))

    pairs = {}
    for name, bearing in bearings.items():
        other = getattr(bearing, "paired_with", None)
        if other and f"{other} + {name}" not in pairs:
            capacity = bearing.capacity().paired(bearing.side != bearings[other].side)
            pairs[f"{name} + {other}"] = life_under(
                capacity, map(_joined, loads(name), loads(other))
            )
    return {
        name: life_under(each.capacity(), loads(name)) for name, each in bearings.items()
    }, pairs


def _joined(one: Sequence[Array], other: Sequence[Array]) -> list[Array]:
    """Two rows' forces add, and so do their chances of failing."""
    forces = (a + b for a, b in zip(one[2:5], other[2:5], strict=True))
    rows = zip(one[5:], other[5:], strict=True)
    return [*one[:2], *forces, *(2**0.7 * (a ** (10 / 3) + b ** (10 / 3)) ** 0.3 for a, b in rows)]


def life_under(capacity: "Capacity", blocks: Iterable[Sequence[Array]]) -> Life:
    """Miner's sum over blocks of speed, sample number, the forces and any reference load."""
    samples, turning, damage, static_load = 0, 0.0, 0.0, 0.0
    by_balls: list[float] = []
    for speed, _, x, y, axial, *reference in blocks:
        radial, weight = np.hypot(x, y), np.abs(speed)
        samples, turning = samples + len(speed), turning + float(weight.sum())
        damage += float(weight @ capacity.dynamic_load(radial, axial) ** capacity.exponent)
        by_balls += [float(weight @ load**capacity.exponent) for load in reference]
        static_load = max(static_load, float(capacity.static_load(radial, axial).max()))
    load, reference_load = (
        (each / turning) ** (1 / capacity.exponent) if turning else 0.0
        for each in (damage, sum(by_balls))
    )
    readings = capacity.readings(
        load, static_load, turning / samples, reference_load if by_balls else None
    )
    return Life(
        **{signal.name: value for signal, value in readings.items()},
        warnings=tuple(capacity.warnings(load, static_load)),
    )
