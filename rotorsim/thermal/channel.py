"""The `cooling` table: a channel of coolant in a wall of one temperature."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal

from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part, suggest
from rotorsim.input.units import (
    Flow,
    Length,
    NotNegative,
    Number,
    Positive,
    Pressure,
    Temperature,
    show,
)
from rotorsim.properties.oil import Oil
from rotorsim.thermal.coolant import Coolant, NamedOrGiven

if TYPE_CHECKING:
    from rotorsim.thermal.ducts import Helix, Straight

_Size = Annotated[Length, Positive]
_OWN_KEYS = {"helical": ("coil_diameter", "pitch", "turns"), "straight": ("length",)}
_FASTEST = 15.0  # m/s; assumed, as several times what cooling circuits are laid out for
_LEAST_PRANDTL = 0.3
_THICK_AT_THE_WALL = 1.5  # times the bulk's viscosity; assumed


@dataclass(frozen=True)
class Exchange:
    """What a channel does at one wall temperature, in SI units."""

    heat_removed: float
    outlet_temperature: float
    #: Heat removed, over the wall's temperature less the inlet's.
    conductance: float
    heat_transfer_coefficient: float
    pressure_drop: float
    velocity: float
    reynolds_number: float
    prandtl_number: float
    nusselt_number: float
    friction_factor: float
    warnings: tuple[str, ...]


class Channel(Part):
    """A helical or straight channel: round with a `diameter`, or `width` by `height`."""

    type: Literal["helical", "straight"]
    diameter: _Size | None = None
    #: In a helix, the width lies along the axis and the height is radial.
    width: _Size | None = None
    height: _Size | None = None
    coil_diameter: _Size | None = None
    pitch: _Size | None = None
    turns: Annotated[Number, Positive] | None = None
    length: _Size | None = None
    flow: Annotated[Flow, Positive]
    inlet_temperature: Temperature
    coolant: NamedOrGiven
    #: The sum over bends, inlet and outlet, on the channel's own velocity.
    loss_coefficient: Annotated[Number, NotNegative] = 0.0
    #: Absolute, at the outlet. It sets the boiling point only.
    pressure: Pressure = 101325.0
    #: What it cools in a heat balance. Without it, the frame.
    housing: str | None = None
    #: For `rate` only: a heat balance finds its own.
    wall_temperature: Temperature | None = None

    def faults(self) -> Iterator[Fault]:
        for kind, keys in _OWN_KEYS.items():
            for key in keys:
                if kind == self.type and getattr(self, key) is None:
                    yield Fault(key, f"is missing; a {kind} channel needs it")
                elif kind != self.type and getattr(self, key) is not None:
                    yield Fault(key, f"is for a {kind} channel; remove it")
        if self.diameter and (self.width or self.height):
            yield Fault("diameter", "is for a round section; remove it, or width and height")
        elif not self.diameter and not (self.width and self.height):
            key = "height" if self.width else "width"
            yield Fault(key, "is missing; give width and height, or a diameter")
        elif self.coil_diameter and self.pitch and self.turns:
            if self.coil_diameter <= 2 * max(self.height or 0.0, self.hydraulic_diameter):
                yield Fault("coil_diameter", "must be over twice the size of the section")
            if self.turns > 1 and self.pitch < (self.diameter or self.width or 0.0):
                yield Fault("pitch", "is less than the channel's width, so turns overlap; raise it")
        for key in ("inlet_temperature", "wall_temperature"):
            if (value := getattr(self, key)) is not None and not 213.15 <= value <= 673.15:
                yield Fault(key, "must lie between -60 and 400 degC")
        if not 1e3 <= self.pressure <= 1e7:
            yield Fault("pressure", 'is absolute, from 0.01 to 100 bar; write it like "2 bar"')
        if not self.coolant.fluid and self.coolant.at(0.0).prandtl < _LEAST_PRANDTL:
            yield Fault("coolant", "has a Prandtl number below 0.3, where no law here holds")

    def faults_in(self, housings: Collection[str], oil: Oil | None) -> Iterator[Fault]:
        """What only the whole model shows."""
        if self.housing is not None and self.housing not in housings:
            yield Fault("housing", f"no such housing; {suggest(self.housing, housings)}")
        if self.coolant.fluid == "oil" and oil is None:
            yield Fault("coolant", 'is "oil", but there is no [oil] table; add it, or name a grade')

    @property
    def area(self) -> float:
        """Of the section."""
        if self.width and self.height:
            return self.width * self.height
        return math.pi / 4 * self.hydraulic_diameter**2

    @property
    def hydraulic_diameter(self) -> float:
        if self.width and self.height:
            return 2 * self.width * self.height / (self.width + self.height)
        assert self.diameter
        return self.diameter

    @property
    def path_length(self) -> float:
        if self.length:
            return self.length
        assert self.turns and self.coil_diameter and self.pitch
        return self.turns * math.hypot(math.pi * self.coil_diameter, self.pitch)

    @property
    def wetted_area(self) -> float:
        return 4 * self.area / self.hydraulic_diameter * self.path_length

    def duct(self) -> "Helix | Straight":
        """The laws of this shape."""
        from rotorsim.thermal.ducts import Helix, Straight

        aspect = None
        if self.width and self.height:
            aspect = min(self.width, self.height) / max(self.width, self.height)
        if self.coil_diameter and self.pitch:
            bend = self.coil_diameter * (1 + (self.pitch / (math.pi * self.coil_diameter)) ** 2)
            return Helix(self.hydraulic_diameter / bend, aspect)
        return Straight(self.path_length / self.hydraulic_diameter, aspect)

    def exchange(self, wall_temperature: float, oil: Oil | None = None) -> Exchange:
        """The coolant nears the wall's temperature as exp(-h A / (m cp)).

        Properties are those at the mean of inlet and outlet. `oil` serves the coolant "oil".
        """
        from scipy.optimize import brentq

        if not math.isfinite(wall_temperature):
            raise InputError("the wall's temperature is not finite")
        coolant: Coolant = self.coolant
        duct, diameter, inlet = self.duct(), self.hydraulic_diameter, self.inlet_temperature
        excess = wall_temperature - inlet
        mass_flow = self.flow * coolant.at(inlet, oil).density
        flux, wetted = mass_flow / self.area, self.wetted_area
        wall = coolant.at(wall_temperature, oil)

        def transfer(effectiveness: float) -> tuple[float, float]:
            """The Nusselt number and the effectiveness that follow from a guess at the latter."""
            mean = coolant.at(inlet + effectiveness * excess / 2, oil)
            reynolds = flux * diameter / mean.viscosity
            nusselt = duct.nusselt(reynolds, mean.prandtl, mean.prandtl / wall.prandtl)
            surface = nusselt * mean.conductivity / diameter * wetted
            return nusselt, -math.expm1(-surface / (mass_flow * mean.heat_capacity))

        guess = brentq(lambda share: transfer(share)[1] - share, 0.0, 1.0, xtol=1e-10)
        nusselt, effectiveness = transfer(guess)
        mean = coolant.at(inlet + guess * excess / 2, oil)
        reynolds, velocity = flux * diameter / mean.viscosity, flux / mean.density
        friction = duct.friction(reynolds)
        resistance = friction * self.path_length / diameter + self.loss_coefficient
        conductance = effectiveness * mass_flow * mean.heat_capacity
        coldest, hottest = sorted((inlet, wall_temperature))
        warnings = [
            *duct.warnings(reynolds, mean.prandtl),
            *coolant.warnings(coldest, hottest, self.pressure, oil),
        ]
        if (thickening := wall.viscosity / mean.viscosity) > _THICK_AT_THE_WALL:
            warnings.append(
                f"the cold wall makes the coolant {thickening:.3g} times as viscous there, "
                "so the pressure drop is understated"
            )
        if velocity > _FASTEST:
            warnings.append(f"the coolant runs at {show(velocity, 'm/s')}; check the flow's unit")
        return Exchange(
            heat_removed=conductance * excess,
            outlet_temperature=inlet + effectiveness * excess,
            conductance=conductance,
            heat_transfer_coefficient=nusselt * mean.conductivity / diameter,
            pressure_drop=resistance * mean.density * velocity**2 / 2,
            velocity=velocity,
            reynolds_number=reynolds,
            prandtl_number=mean.prandtl,
            nusselt_number=nusselt,
            friction_factor=friction,
            warnings=tuple(warnings),
        )
