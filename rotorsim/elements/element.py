"""The contract that every bearing, damper and support keeps."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from rotorsim.elements.alford import TorqueCurve
from rotorsim.elements.heat import HeatPaths, ThermalState
from rotorsim.elements.law import Law
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import Length
from rotorsim.outputs.signals import Rating
from rotorsim.properties.gas import Gas
from rotorsim.properties.materials import Material
from rotorsim.properties.oil import Oil
from rotorsim.rotor.bodies import Connection, housing_or_ground, wheel_or_shaft

Direction = Literal["+z", "-z"]


@dataclass(frozen=True)
class Setting:
    """All that an element may know of the machine around it."""

    materials: Mapping[str, Material] = field(default_factory=dict)
    oil: Oil | None = None
    #: Its part across the shaft, which a law takes to act along -y.
    gravity: float = 0.0
    #: The highest speed of the run, unsigned. Zero without a run.
    top_speed: float = 0.0
    #: This element's even share of the rotor's mass. Zero without a rotor.
    carried_mass: float = 0.0
    #: Its share of the reduced mass of the two bodies that it joins.
    vibrating_mass: float = 0.0
    #: How much heat has narrowed its radial clearance. It may exceed the clearance.
    #: Oil films leave it at zero: their `warmed` gives a part with the warm clearance.
    radial_growth: float = 0.0
    #: How far heat has moved its inner part toward +z, against its outer part.
    axial_growth: float = 0.0
    gas: Gas | None = None
    #: The lowest speed of the run, unsigned.
    least_speed: float = 0.0
    #: For each of the five motions, the stiffness beside which the rest of the machine is soft.
    rigid_above: tuple[float, ...] = (math.inf,) * 5
    #: Where an element may keep slow results that heat does not change. Warm copies share it.
    memo: dict[object, Any] = field(default_factory=dict, compare=False, repr=False)
    #: Whether a heat balance finds the temperature of its films.
    heat_balanced: bool = False
    #: Of the wheel or the shaft that an element lies around, and whether it is only a guess.
    rotor_diameter: float = 0.0
    diameter_is_guessed: bool = False
    #: What a drive puts on a wheel of this element's kind.
    driven_torque: TorqueCurve | None = None
    #: Whether torque sets the shaft's speed, so that all which it drags along takes its energy.
    driven: bool = False
    #: For a warm part whose temperatures are states: where the balance has them, and its paths.
    balance: tuple[ThermalState, HeatPaths] | None = None
    #: Whether the element is rated alone, so that notes on runs do not apply.
    rated: bool = False
    #: The shaft at a bearing's station: its narrowest bore, and the material of its surface.
    shaft_bore: float = 0.0
    shaft_material: str = "steel"
    #: The sign of the run's first speed that is not zero. Zero if there is none.
    sense: float = 0.0

    @property
    def lubricant(self) -> Oil:
        """The oil, for an element that has declared `needs_oil`."""
        if self.oil is None:
            raise InputError("this part runs in oil; add an [oil] table")
        return self.oil

    @property
    def ambient(self) -> Gas:
        """The gas, for an element that has declared `needs_gas`."""
        if self.gas is None:
            raise InputError("this part runs in a gas; add a [gas] table")
        return self.gas


@dataclass(frozen=True)
class Grip:
    """What an element resists, so that a rotor which nothing holds is refused before it runs."""

    #: Positions along z at which it resists radial motion.
    radial: tuple[float, ...] = ()
    #: Whether it alone can keep a shaft from tipping.
    tilt: bool = False
    #: Directions in which it keeps the shaft from being pushed.
    thrust: tuple[Direction, ...] = ()
    #: Its force on the shaft along z, at rest.
    push: float = 0.0
    #: Whether its warm law heeds `Setting.axial_growth`. If not, growth is counted from it.
    follows_growth: bool = False
    #: How far its collar starts from its face, if it has one.
    axial_gap: float = 0.0


@dataclass(frozen=True)
class Duty:
    """A steady operating point for a rating. What the user left out is None."""

    speed: float = 0.0
    radial: float | None = None
    axial: float | None = None
    film: float | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and not math.isfinite(value):
                raise InputError(f"--{name} must be a finite number")

    def refuse(self, *names: str, because: str) -> None:
        """Reject given values that a part cannot use, rather than ignore them."""
        for name in names:
            if getattr(self, name):
                raise InputError(f"leave out --{name}: {because}")


class Element(Part):
    """A force between two bodies. To add a kind:

    1. Subclass `Bearing` and declare the table's keys as fields, with `type` as a `Literal`.
    2. Write a `kernel`: forces from the motions at one port (see `rotorsim.elements.port`).
    3. Implement `law`, which packs the fields into the kernel's data and names its signals.
    4. Implement `grip` unless the element holds the shaft radially and in no other way.
    5. Decorate the class with `register`.

    Linear analyses need nothing more: they use the law's derivatives at the static equilibrium.
    `faults`, `faults_in` and `notes` are optional, and must compile nothing. Ratings, heat and
    films without an equilibrium are in `rotorsim.elements.protocols`.

    A field whose name ends in `material` is checked against the model's materials.
    """

    needs_oil: ClassVar[bool] = False
    needs_gas: ClassVar[bool] = False
    #: True promises derivatives that depend on speed alone, so no equilibrium need be found.
    is_linear: ClassVar[bool] = False

    housing: str | None = None

    @property
    def position(self) -> float:
        """Where along z the port lies."""
        raise NotImplementedError

    @property
    def connection(self) -> Connection:
        """Its two bodies, and the station at which it joins them."""
        raise NotImplementedError

    def law(self, setting: Setting) -> Law:
        """A new law, with data of its own."""
        raise NotImplementedError

    def grip(self) -> Grip:
        return Grip(radial=(self.position,))

    def faults_in(self, setting: Setting) -> Iterator[Fault]:
        """What makes the element impossible in this machine."""
        return iter(())

    def notes(self, setting: Setting) -> Iterator[str]:
        """Warnings that need no run: doubtful values, and laws used outside their range."""
        return iter(())

    def linear_notes(self, setting: Setting) -> Iterator[str]:
        """The notes that bear on small motions."""
        return self.notes(setting)


class Bearing(Element):
    """Joins the shaft, at `at`, to a housing or to ground."""

    type: str
    at: Length | None = None
    #: A wheel, on whose rigid extension it acts in place of the shaft.
    on: str | None = None

    @property
    def position(self) -> float:
        return self.at or 0.0

    @property
    def connection(self) -> Connection:
        return Connection(wheel_or_shaft(self.on), housing_or_ground(self.housing), self.position)

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """The bearing alone at a steady duty."""
        raise InputError("this kind of part has no rating")


class AroundRotor(Element):
    """Acts between the rotor, at `at`, and a housing or the ground, but does not hold it."""

    at: Length
    #: A wheel, on whose rigid extension it acts in place of the shaft.
    on: str | None = None

    @property
    def position(self) -> float:
        return self.at

    @property
    def connection(self) -> Connection:
        return Connection(wheel_or_shaft(self.on), housing_or_ground(self.housing), self.at)

    def grip(self) -> Grip:
        return Grip()


class Mount(Element):
    """Joins a `housing` to an `outer` one, or to ground."""

    housing: str
    outer: str | None = None

    @property
    def connection(self) -> Connection:
        inner, outer = map(housing_or_ground, (self.housing, self.outer))
        return Connection(inner, outer, self.position)
