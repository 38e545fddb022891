"""The keys that all rolling bearings share, their checks, and the geometry that follows."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar

from rotorsim.elements.clearance import WithClearance
from rotorsim.elements.element import Bearing, Direction, Grip, Setting
from rotorsim.elements.rolling.capacity import Capacity
from rotorsim.elements.rolling.friction import Friction
from rotorsim.input.schema import Fault
from rotorsim.input.units import (
    Damping,
    Force,
    Length,
    NotNegative,
    Number,
    Positive,
    Stiffness,
    Time,
    show,
)
from rotorsim.tribology.rolling.life import roller_ratings

_SECTION = 1.75  # assumed, in diameters of a rolling element


class RollingKeys(WithClearance, Bearing):
    needs_oil: ClassVar[bool] = True
    #: True for rollers. It picks the friction constants and the life exponent.
    line_contact: ClassVar[bool] = False

    pitch_diameter: Annotated[Length, Positive]
    clearance: Length | None = None
    diametral_clearance: Length | None = None
    ring_material: str = "steel"
    carries_thrust: Direction | None = None
    preload: Annotated[Force, NotNegative] = 0.0
    preload_spring: Annotated[Stiffness, NotNegative] | None = None
    damping_ratio: Annotated[Number, NotNegative] | None = None
    damping: Annotated[Damping, NotNegative] | None = None
    #: True lets the dashpot act even while no rolling element touches.
    damping_in_gap: bool = False
    #: Combined r.m.s. roughness of ball and race. The default is assumed, for a precision bearing.
    roughness: Annotated[Length, Positive] = 0.04e-6
    inlet_heating: bool = False
    #: The thickness of the oil that enters a contact. Without it the contacts are flooded.
    oil_layer: Annotated[Length, Positive] | None = None
    friction: Friction = Friction()
    sealed: bool = False
    bore: Annotated[Length, Positive] | None = None
    outer_diameter: Annotated[Length, Positive] | None = None
    dynamic_rating: Annotated[Force, Positive] | None = None
    static_rating: Annotated[Force, Positive] | None = None
    required_life: Annotated[Time, Positive] | None = None

    @property
    def count(self) -> int:
        """How many rolling elements there are."""
        raise NotImplementedError

    @property
    def element_diameter(self) -> float:
        raise NotImplementedError

    @property
    def element_length(self) -> float:
        """The length of a roller's contact."""
        raise NotImplementedError

    @property
    def nominal_angle(self) -> float:
        return 0.0

    @property
    def knows_its_contacts(self) -> bool:
        """Whether it finds how its elements roll and spin."""
        return False

    @property
    def friction_law(self) -> Friction:
        return self.friction

    @property
    def ring_diameters(self) -> tuple[float, float]:
        """The bore and the outer diameter, as given or else assumed."""
        pitch, element = self.pitch_diameter, self.element_diameter
        bore = self.bore or max(pitch - _SECTION * element, (pitch - element) / 2)
        return bore, self.outer_diameter or pitch + _SECTION * element

    @property
    def side(self) -> float:
        """+1 if pushing the shaft toward +z loads the bearing, else -1."""
        return -1.0 if self.carries_thrust == "-z" else 1.0

    @property
    def diameter_ratio(self) -> float:
        return self.element_diameter * math.cos(self.nominal_angle) / self.pitch_diameter

    @property
    def orders(self) -> dict[str, float]:
        """The kinematic frequencies over shaft frequency: ftf, bpfo, bpfi and bsf."""
        return self.orders_at((1 - self.diameter_ratio) / 2)

    def orders_at(self, cage: float) -> dict[str, float]:
        """Those frequencies while the cage turns at this share of the shaft's speed."""
        spin = cage * self.pitch_diameter / self.element_diameter * (1 + self.diameter_ratio)
        return {
            "ftf": cage,
            "bpfo": self.count * cage,
            "bpfi": self.count * (1 - cage),
            "bsf": spin,
        }

    def faults(self) -> Iterator[Fault]:
        if self.clearance is not None and self.diametral_clearance is not None:
            yield Fault("clearance", "diametral_clearance is given too; keep one of them")
        if self.radial_clearance < 0:
            yield Fault(self._clearance_key, "must be zero or more; use preload to take up play")
        if self.preload_spring is not None and not self.preload:
            yield Fault("preload_spring", "needs the spring's force at rest; add preload")
        if (self.preload or self.nominal_angle) and self.at is not None and not self.carries_thrust:
            yield Fault("carries_thrust", 'is needed with a contact angle or preload: "+z" or "-z"')
        if self.friction.model == "contacts" and not self.knows_its_contacts:
            cure = 'is for type = "ball", with kinematics = "race-control" or "traction"'
            yield Fault("friction.model", cure)
        if self.sealed and not (self.bore and self.outer_diameter):
            yield Fault("sealed", "seal friction needs bore and outer_diameter; add them")
        if self.bore and self.bore >= self.pitch_diameter - self.element_diameter:
            yield Fault("bore", "leaves no inner ring; keep it under the inner race's")
        if (
            self.outer_diameter
            and self.outer_diameter <= self.pitch_diameter + self.element_diameter
        ):
            yield Fault("outer_diameter", "leaves no outer ring; make it larger")

    def faults_in(self, setting: Setting) -> Iterator[Fault]:
        if setting.oil and self.inlet_heating and not setting.oil.has_curve:
            yield Fault(
                "inlet_heating", "needs a grade in [oil], or viscosity_40 and viscosity_100"
            )
        if setting.oil and not setting.oil.barus_coefficient:
            yield Fault("", 'its film needs pressure_viscosity in [oil], such as "20 1/GPa"')

    def notes(self, setting: Setting) -> Iterator[str]:
        if setting.oil:
            duty = self.nominal_angle, self.pitch_diameter, setting.top_speed
            yield from self.friction_law.notes(setting.oil, *duty)
        # Along a contact angle, a squeeze shows in the axial force instead.
        pinch = setting.radial_growth - self.radial_clearance
        if pinch > 0 and not self.nominal_angle and self.friction_law.model != "contacts":
            yield (
                f"friction, life and static safety leave out the load of its interference of "
                f"{show(pinch, 'm')}, so the loss reads low and the other two high. Judge it by "
                "its Hertz pressure, or give it more clearance"
            )
        if self.friction_law.model == "skf" and not (self.bore and self.outer_diameter):
            yield "the skf friction model guesses the rings' size; give bore and outer_diameter"

    def linear_notes(self, setting: Setting) -> Iterator[str]:
        """Those above concern friction and life."""
        return iter(())

    def standard_ratings(self) -> tuple[float, float]:
        """The dynamic and the static load rating that follow from the geometry."""
        roller = self.element_diameter, self.element_length
        return roller_ratings(self.count, *roller, self.diameter_ratio)

    def capacity(self) -> Capacity:
        dynamic, static = self.standard_ratings()
        dynamic, static = self.dynamic_rating or dynamic, self.static_rating or static
        row = self.line_contact, self.nominal_angle, self.count, self.element_diameter
        return Capacity(dynamic, static, *row)

    def grip(self) -> Grip:
        one_way = self.carries_thrust and self.nominal_angle
        thrust: tuple[Direction, ...] = (self.carries_thrust or "+z",) if one_way else ("+z", "-z")
        if self.preload_spring == 0:
            thrust = ()
        return Grip(
            (self.position,), thrust=thrust, push=-self.side * self.preload, follows_growth=True
        )
