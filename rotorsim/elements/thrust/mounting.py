"""The keys that all thrust bearings share: a ring that faces a collar on one side or both."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from rotorsim.elements.element import Bearing, Direction, Grip, Setting
from rotorsim.elements.heat import ThermalState, warm_clearance
from rotorsim.elements.law import Law
from rotorsim.elements.thrust.faces import CONTACT_FORCE, TILT_SHARE
from rotorsim.elements.thrust.stations import evenly_spaced
from rotorsim.input.schema import Fault
from rotorsim.input.units import Length, Positive
from rotorsim.outputs.signals import Limit

# Assumed: the gap of a single face, and the pressure that squashes the roughness by one metre.
_USUAL_GAP = 50e-6
_CONTACT_MODULUS = 2e13
#: The share of a gas film that tilt may close at the rim. The load is then about a tenth off.
SMALL_TILT = 0.3

TOUCHING = Limit(
    CONTACT_FORCE.name,
    "above",
    0.0,
    "The film cannot carry the load: the collar rubs with up to {value}. That is usual at a "
    "loaded start or stop; otherwise lower the thrust or enlarge the bearing.",
)


class ThrustBearing(Bearing):
    """It resists thrust and tilt. Two faces are mirror images, and the collar starts midway."""

    inner_diameter: Annotated[Length, Positive]
    outer_diameter: Annotated[Length, Positive]
    carries_thrust: Literal["+z", "-z", "both"] | None = None
    end_play: Annotated[Length, Positive] | None = None
    gap: Annotated[Length, Positive] | None = None
    roughness: Annotated[Length, Positive] = 0.4e-6
    tilt: bool = True

    @property
    def directions(self) -> tuple[Direction, ...]:
        if self.carries_thrust == "both" or (self.end_play and not self.carries_thrust):
            return "+z", "-z"
        return (self.carries_thrust or "+z",)

    @property
    def starting_gap(self) -> float:
        return self.end_play / 2 if self.end_play else self.gap or _USUAL_GAP

    @property
    def mean_diameter(self) -> float:
        return (self.inner_diameter + self.outer_diameter) / 2

    def grip(self) -> Grip:
        """Two faces keep their end play, as the collar is taken to be as warm as their spacer."""
        one_face = len(self.directions) == 1
        return Grip(thrust=self.directions, follows_growth=one_face, axial_gap=self.starting_gap)

    def warmed(self, setting: Setting, thermal: ThermalState) -> tuple[Self, Setting]:
        if not self.grip().follows_growth:
            return self, setting
        growth = setting.axial_growth * (1 if self.directions == ("+z",) else -1)
        gap = warm_clearance(self.starting_gap, growth, "gap")
        return self.model_copy(update={"gap": gap}), setting

    def faults(self) -> Iterator[Fault]:
        if not 1e-3 <= self.inner_diameter / self.outer_diameter <= 0.999:
            yield Fault("inner_diameter", "must lie between 0.1 and 99.9 % of outer_diameter")
        both, given = len(self.directions) == 2, "end_play" if self.end_play else "gap"
        if both and not self.end_play:
            yield Fault("end_play", 'is missing; add the whole axial travel, such as "80 um"')
        elif both and self.gap:
            yield Fault("gap", "is for a single face; two faces share end_play, so remove it")
        elif self.end_play and not both:
            yield Fault("end_play", 'needs carries_thrust = "both"; a single face takes gap')
        elif (self.end_play or self.gap or 0.0) > self.outer_diameter / 10:
            yield Fault(given, 'is no thin film at this diameter; check the unit, as in "80 um"')
        elif self.roughness > self.starting_gap / 5:
            yield Fault("roughness", 'must be under a fifth of a face\'s gap, such as "0.4 um"')

    def mounting(self, area: float, friction: float, compliance: float = 0.0) -> dict[str, Any]:
        """The values of `faces.FIELDS`. `compliance` is a lining's deflection over pressure."""
        inner, outer = self.inner_diameter / 2, self.outer_diameter / 2
        return {
            "gap": self.starting_gap,
            "area": area,
            "roughness": self.roughness,
            "contact": area / (1 / _CONTACT_MODULUS + compliance),
            "rubbing_arm": friction * 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2),
            "radius": outer,
            "bore": inner,
            "tilts": self.tilt,
            **evenly_spaced(1),
            "faces": len(self.directions),
            "side": [1.0 if direction == "+z" else -1.0 for direction in self.directions],
        }

    def finished(self, law: Law, pressure: float, most_tilt: float = SMALL_TILT) -> Law:
        """The law with what tilt adds. A usual `pressure` gives the size of its stiffness."""
        law = replace(law, moments=self.tilt, gives_torque=True)
        if not self.tilt:
            return law
        message = (
            "The collar's tilt closes {value} of the film at the rim. Beyond "
            f"{most_tilt} the film's load and moment lose accuracy. Align the shaft, or hold it "
            "more stiffly."
        )
        law.data.tilt_signal = len(law.signals)
        return replace(
            law,
            signals=(*law.signals, TILT_SHARE),
            limits=(*law.limits, Limit(TILT_SHARE.name, "above", most_tilt, message, about="law")),
            tilt_stiffness=pressure * self.ring_area * self.mean_diameter**2 / 4 / law.length,
        )

    @property
    def ring_area(self) -> float:
        return math.pi / 4 * (self.outer_diameter**2 - self.inner_diameter**2)
