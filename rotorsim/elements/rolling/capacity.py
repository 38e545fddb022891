"""What a rolling bearing can carry: its fatigue life and static safety under given loads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rotorsim.elements.element import Duty
from rotorsim.input.units import show
from rotorsim.outputs.signals import RATING_LIFE, Rating, Signal, film_ratio
from rotorsim.tribology.rolling import life

#: Under this share of its rating a bearing counts as idle, and has no life to state.
IDLE = 1e-6

DYNAMIC_RATING = Signal("dynamic_rating", "N", "dynamic load rating C")
STATIC_RATING = Signal("static_rating", "N", "static load rating C0")
EQUIVALENT_LOAD = Signal("equivalent_load", "N", "equivalent dynamic load P")
REVOLUTIONS = Signal("life_revolutions", "1", "rating life L10, revolutions")
REFERENCE_LOAD = Signal("reference_load", "N", "reference load, from the balls' own loads")
REFERENCE_LIFE = Signal("reference_life", "s", "reference life L10r, from the balls' own loads")
STATIC_SAFETY = Signal("static_safety", "1", "static safety C0 / P0")


@dataclass(frozen=True)
class Capacity:
    """The radial ratings of ISO 281 and ISO 76, with what turns loads into equivalent ones."""

    dynamic: float
    static: float
    line_contact: bool
    angle: float
    count: int
    element_diameter: float
    #: True for two angular-contact rows that face opposite ways.
    opposed: bool = False

    def paired(self, opposed: bool) -> "Capacity":
        """Of two such rows side by side."""
        return replace(
            self,
            dynamic=2**0.7 * self.dynamic,
            static=2 * self.static,
            opposed=opposed and self.angle > 0,
        )

    @property
    def exponent(self) -> float:
        return 10 / 3 if self.line_contact else 3.0

    def dynamic_load(self, radial: Any, axial: Any) -> Any:
        if self.line_contact:
            return radial
        return life.dynamic_load(
            radial, axial, self.angle, self.count, self.element_diameter, self.opposed
        )

    def static_load(self, radial: Any, axial: Any) -> Any:
        x, y = (1.0, 0.0) if self.line_contact else life.static_factors(self.angle)
        return np.maximum(radial, (1 + self.opposed) * (x * radial + y * np.abs(axial)))

    def readings(
        self, load: float, static_load: float, speed: float, reference_load: float | None = None
    ) -> dict[Signal, float]:
        """For equivalent loads and a mean speed. What would be infinite is left out."""
        found = {DYNAMIC_RATING: self.dynamic, STATIC_RATING: self.static, EQUIVALENT_LOAD: load}
        if load > IDLE * self.dynamic:
            found[REVOLUTIONS] = self._revolutions(load)
            if speed:
                found[RATING_LIFE] = found[REVOLUTIONS] * math.tau / abs(speed)
        if reference_load is not None:
            found[REFERENCE_LOAD] = reference_load
            if speed and reference_load > IDLE * self.dynamic:
                found[REFERENCE_LIFE] = self._revolutions(reference_load) * math.tau / abs(speed)
        if static_load > IDLE * self.static:
            found[STATIC_SAFETY] = self.static / static_load
        return found

    def _revolutions(self, load: float) -> float:
        return float(life.RATED_REVOLUTIONS * (self.dynamic / load) ** self.exponent)

    def warnings(self, load: float, static_load: float) -> Iterator[str]:
        if static_load > self.static:
            yield f"static safety is {self.static / static_load:.3g}; under 1 the races dent"
        if load > self.dynamic / 2:
            yield (
                f"the equivalent load of {show(load, 'N')} is over half the dynamic rating, "
                "where the rating life no longer holds"
            )


def with_margins(rating: Rating, duty: Duty, capacity: Capacity, roughness: float) -> Rating:
    """A bearing's rating with its film ratios, life and static safety added."""
    readings = dict(rating.readings)
    for race in ("inner", "outer"):
        readings[film_ratio(race)] = rating[f"film_min_{race}"] / roughness
    forces = abs(duty.radial or 0.0), rating["load_axial"]
    loads = float(capacity.dynamic_load(*forces)), float(capacity.static_load(*forces))
    readings |= capacity.readings(*loads, duty.speed, readings.get(REFERENCE_LOAD))
    return Rating(readings, (*rating.warnings, *capacity.warnings(*loads)))
