"""The keys and Hertz contacts of a row of balls, shared by the `ball` and `hertz` bearings."""

import math
from collections.abc import Iterator
from typing import Annotated

from rotorsim.compiled.memory import Record, record
from rotorsim.elements.element import Setting
from rotorsim.elements.rolling.bearing import MAX_ROLLING_ELEMENTS, RollingBearing
from rotorsim.elements.rolling.report import REPORT, race_data
from rotorsim.input.schema import Fault
from rotorsim.input.units import Angle, Count, Length, NotNegative, Number, Positive, show
from rotorsim.tribology.rolling.ehl import point_films
from rotorsim.tribology.rolling.hertz import PointContact, effective_modulus, point_contact
from rotorsim.tribology.rolling.life import STEEPEST_ANGLE, ball_ratings


class BallRow(RollingBearing):
    """One row of balls. `contact_angle` is the free angle, before any load."""

    balls: Count
    ball_diameter: Annotated[Length, Positive]
    contact_angle: Annotated[Angle, NotNegative] = 0.0
    inner_conformity: Number
    outer_conformity: Number
    ball_material: str = "steel"
    #: The other row of a pair or of a double-row bearing, with which it is also rated as one.
    paired_with: str | None = None

    @property
    def count(self) -> int:
        return self.balls

    @property
    def element_diameter(self) -> float:
        return self.ball_diameter

    @property
    def nominal_angle(self) -> float:
        return self.contact_angle

    @property
    def groove_distance(self) -> float:
        """Between the two grooves' centres of curvature, when a ball just touches both."""
        return (self.inner_conformity + self.outer_conformity - 1) * self.ball_diameter

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if not 3 <= self.balls <= MAX_ROLLING_ELEMENTS:
            yield Fault("balls", f"must be from 3 to the limit of {MAX_ROLLING_ELEMENTS}")
        elif self.ball_diameter > self.pitch_diameter * math.sin(math.pi / self.balls):
            widest = show(self.pitch_diameter * math.sin(math.pi / self.balls), "m")
            yield Fault("balls", f"the balls overlap; use fewer, or a ball_diameter under {widest}")
        if self.contact_angle > math.radians(60):
            yield Fault("contact_angle", "must be 60 deg or less")
        for key in ("inner_conformity", "outer_conformity"):
            if not 0.5 < getattr(self, key) <= 1:
                yield Fault(key, "is groove radius over ball diameter: above 0.5, at most 1")
        if 0 < self.groove_distance * math.cos(self.contact_angle) <= self.radial_clearance:
            yield Fault(
                self._clearance_key, "is so wide that the balls leave the grooves; reduce it"
            )

    def notes(self, setting: Setting) -> Iterator[str]:
        yield from super().notes(setting)
        if self.contact_angle > STEEPEST_ANGLE:
            yield "life and static safety are extrapolated beyond a contact angle of 45 deg"
        if min(self.inner_conformity, self.outer_conformity) < 0.505:
            yield (
                "a conformity under 0.505 makes the contact ellipse outgrow the groove; "
                "real grooves have 0.52 to 0.55"
                + ". Under race control its forces can then be a few percent off"
                * self.knows_its_contacts
            )
        if self.damping is not None and self.damping_ratio is not None:
            yield "damping is given directly, so damping_ratio is not used"
        yield from self.linear_notes(setting)

    def standard_ratings(self) -> tuple[float, float]:
        shape = (
            self.diameter_ratio,
            self.contact_angle,
            self.inner_conformity,
            self.outer_conformity,
        )
        return ball_ratings(self.balls, self.ball_diameter, *shape)

    def modulus(self, setting: Setting) -> float:
        pair = (setting.materials[name] for name in (self.ball_material, self.ring_material))
        return effective_modulus(*((each.youngs_modulus, each.poisson_ratio) for each in pair))

    def rolling_radii(self) -> tuple[float, float]:
        """Reduced radii of the inner and the outer contact, along the rolling direction."""
        radius = self.ball_diameter / 2
        return radius * (1 - self.diameter_ratio), radius * (1 + self.diameter_ratio)

    def contacts(self, setting: Setting) -> list[PointContact]:
        """The inner and the outer contact, at the nominal angle."""
        conformities = (self.inner_conformity, self.outer_conformity)
        return [
            point_contact(along, f * self.ball_diameter / (2 * f - 1), self.modulus(setting))
            for along, f in zip(self.rolling_radii(), conformities, strict=True)
        ]

    def mass_radius(self, setting: Setting) -> float:
        """One ball's centrifugal force over the square of its orbital speed."""
        mass = setting.materials[self.ball_material].density * math.pi * self.ball_diameter**3 / 6
        return mass * self.pitch_diameter / 2

    def report_data(self, setting: Setting) -> Record:
        oil, modulus = setting.lubricant, self.modulus(setting)
        barus = oil.barus_coefficient or 0.0
        inner, outer = (
            race_data(
                contact.peak_pressure,
                1 / 3,
                point_films(radius, contact.ellipticity, modulus, oil.viscosity, barus),
            )
            for contact, radius in zip(self.contacts(setting), self.rolling_radii(), strict=True)
        )
        return record(
            REPORT,
            rolling_radius=self.pitch_diameter * (1 - self.diameter_ratio**2) / 4,
            inner=inner,
            outer=outer,
            friction=self.friction_data(setting),
        )
