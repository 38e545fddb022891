"""The keys that only the ball-by-ball bearing has, with their faults and warnings."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from rotorsim.elements.element import Setting
from rotorsim.elements.rolling.ball_geometry import BallRow
from rotorsim.elements.rolling.defects import BearingWithDefects
from rotorsim.elements.rolling.friction import Friction
from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import Angle, Count, Length, Mass, NotNegative, Number, Positive, show
from rotorsim.tribology.rolling.rings import InnerGrowth, inner_growth


class CageDefect(Part):
    """A worn or broken pocket, whose ball sits `shift` ahead of its place. Balls count from 1."""

    element: Count
    shift: Angle


class BallKeys(BearingWithDefects, BallRow):
    shoulder_height: Annotated[Length, Positive] | None = None
    kinematics: Literal["nominal", "race-control", "traction"] = "race-control"
    #: The share by which the cage may lag under `traction`. The default is assumed.
    slip_limit: Annotated[Number, Positive] = 0.05
    cage_mass: Annotated[Mass, NotNegative] | None = None
    cage_defects: tuple[CageDefect, ...] = ()
    #: Puts each contact's oil film in series with it.
    elastic_film: bool = False
    #: Both are diametral.
    shaft_interference: Annotated[Length, NotNegative] = 0.0
    housing_interference: Annotated[Length, NotNegative] = 0.0
    centrifugal_growth: bool = False
    ball_signals: bool = False

    @property
    def knows_its_contacts(self) -> bool:
        return self.kinematics != "nominal"

    @property
    def friction_law(self) -> Friction:
        """What drives a slipping cage also gives the loss."""
        if self.kinematics == "traction":
            return self.friction.model_copy(update={"model": "contacts"})
        return self.friction

    def pocket_shifts(self) -> list[float]:
        balls = range(1, self.balls + 1)
        return [sum(each.shift for each in self.cage_defects if each.element == n) for n in balls]

    def inner_growth(self, setting: Setting) -> InnerGrowth:
        race = self.pitch_diameter * (1 - self.diameter_ratio)
        metal = setting.materials[self.ring_material]
        growth = inner_growth(self.ring_diameters[0], race, self.shaft_interference, metal)
        return growth if self.centrifugal_growth else InnerGrowth(growth.fit, 0.0, 0.0)

    def faults(self) -> Iterator[Fault]:
        yield from (found := list(super().faults()))
        if (self.shoulder_height or 0.0) > self.ball_diameter / 2:
            yield Fault("shoulder_height", "must be at most half the ball diameter")
        if self.slip_limit >= 1:
            yield Fault("slip_limit", "is a share of the cage's speed; keep it under 1")
        for key in ("shaft_interference", "housing_interference"):
            if getattr(self, key) > 0.005 * self.pitch_diameter:
                yield Fault(key, 'would burst the ring; check the unit, as in "6 um"')
        for index, defect in enumerate(self.cage_defects):
            if not 1 <= defect.element <= self.balls:
                yield Fault(f"cage_defects.{index}.element", f"must be from 1 to {self.balls}")
        if self.cage_defects and not found:
            room = math.tau / self.balls - 2 * math.asin(self.ball_diameter / self.pitch_diameter)
            shifts = self.pocket_shifts()
            if any(shifts[ball - 1] - shifts[ball] > room for ball in range(self.balls)):
                yield Fault(
                    "cage_defects", f"two balls overlap; {show(room, 'rad')} lie between them"
                )

    def notes(self, setting: Setting) -> Iterator[str]:
        yield from super().notes(setting)
        if self.kinematics == "traction" and self.friction.model in ("palmgren", "skf"):
            yield f'with "traction" the contacts give the loss, not the {self.friction.model} model'
        if (self.shaft_interference or self.centrifugal_growth) and not self.bore:
            yield "the inner ring's growth rests on a guessed bore; give bore"
        if self.housing_interference and not self.outer_diameter:
            yield "the outer ring's fit rests on a guessed size; give outer_diameter"
        fitted = self.shaft_interference and self.centrifugal_growth
        if fitted and (speed := self.inner_growth(setting).loosening_speed) < setting.top_speed:
            yield (
                f"its inner ring comes loose on the shaft above {show(speed, 'rad/s')}; "
                "raise shaft_interference, or clamp the ring"
            )

    def linear_notes(self, setting: Setting) -> Iterator[str]:
        if self.contact_angle and self.radial_clearance:
            cos = math.cos(self.contact_angle) - self.radial_clearance / self.groove_distance
            yield (
                f"its clearance steepens the free contact angle to {show(math.acos(cos), 'rad')}. "
                "A catalogue's contact_angle holds the play already; then leave the clearance out"
            )
