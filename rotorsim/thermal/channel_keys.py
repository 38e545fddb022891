"""The keys of the `cooling` table, their checks, and the shape that they give a channel."""

import math
from collections.abc import Collection, Iterator
from typing import Annotated, Literal

from rotorsim.input.schema import Fault, Part, suggest
from rotorsim.input.units import (
    Count,
    Flow,
    Length,
    NotNegative,
    Number,
    Positive,
    Pressure,
    Temperature,
)
from rotorsim.properties.gas import ATMOSPHERE
from rotorsim.properties.lubricant import COLDEST, HOTTEST
from rotorsim.properties.oil import Oil
from rotorsim.thermal.coolant import NamedOrGiven

_Size = Annotated[Length, Positive]
_OWN_KEYS = {
    "helical": ("coil_diameter", "pitch", "turns"),
    "straight": ("length",),
    "drilled": ("length", "holes"),
    "shaft": ("inlet_at", "outlet_at"),
}
_MOST_HOLES = 200
_LEAST_PRANDTL = 0.3


class ChannelKeys(Part):
    type: Literal["helical", "straight", "drilled", "shaft"]
    diameter: _Size | None = None
    #: In a helix, the width lies along the axis and the height is radial.
    width: _Size | None = None
    height: _Size | None = None
    coil_diameter: _Size | None = None
    pitch: _Size | None = None
    turns: Annotated[Number, Positive] | None = None
    #: Of a straight channel, or of each drilled hole.
    length: _Size | None = None
    holes: Annotated[Count, Positive] | None = None
    #: How many equal branches share the flow and the holes. Without it, all lie in series.
    parallel: Annotated[Count, Positive] | None = None
    #: The loss coefficient of each turn from one hole into the next.
    return_loss: Annotated[Number, NotNegative] | None = None
    #: Where along the shaft the coolant enters its bore, and leaves it.
    inlet_at: Annotated[Length, NotNegative] | None = None
    outlet_at: Annotated[Length, NotNegative] | None = None
    flow: Annotated[Flow, Positive]
    inlet_temperature: Temperature
    coolant: NamedOrGiven
    #: The sum over bends, inlet and outlet, on the channel's own velocity.
    loss_coefficient: Annotated[Number, NotNegative] = 0.0
    #: Whether the pressure drop follows the viscosity along the channel and toward its wall.
    varying_viscosity: bool = True
    #: Absolute, at the outlet. It sets the boiling point only.
    pressure: Pressure = ATMOSPHERE
    #: What it cools in a heat balance. Without it, the frame.
    housing: str | None = None
    #: For `rate` only: a heat balance finds its own.
    wall_temperature: Temperature | None = None

    def faults(self) -> Iterator[Fault]:
        needed = _OWN_KEYS[self.type]
        for key in dict.fromkeys(key for keys in _OWN_KEYS.values() for key in keys):
            if key in needed and getattr(self, key) is None:
                yield Fault(key, f"is missing; a {self.type} channel needs it")
            elif key not in needed and getattr(self, key) is not None:
                kinds = " or ".join(kind for kind, keys in _OWN_KEYS.items() if key in keys)
                yield Fault(key, f"is for a {kinds} channel; remove it")
        yield from self._layout_faults()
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
            if (value := getattr(self, key)) is not None and not COLDEST <= value <= HOTTEST:
                yield Fault(key, "must lie between -60 and 400 degC")
        if not 1e3 <= self.pressure <= 1e7:
            yield Fault("pressure", 'is absolute, from 0.01 to 100 bar; write it like "2 bar"')
        if not self.coolant.fluid and self.coolant.at(0.0).prandtl < _LEAST_PRANDTL:
            yield Fault("coolant", "has a Prandtl number below 0.3, where no law here holds")

    def _layout_faults(self) -> Iterator[Fault]:
        for key in ("parallel", "return_loss"):
            if self.type != "drilled" and getattr(self, key) is not None:
                yield Fault(key, "is for a drilled channel; remove it")
        if self.holes and self.holes > _MOST_HOLES:
            yield Fault("holes", f"must be at most {_MOST_HOLES}")
        elif self.holes and self.holes % self.branches:
            yield Fault("parallel", f"must divide the {self.holes} holes into equal branches")
        if self.type == "shaft":
            if self.width or self.height:
                yield Fault("width", "does not suit a shaft's bore; give its diameter")
            if self.housing is not None:
                yield Fault("housing", "means nothing to a bore in the shaft; remove it")
            if self.inlet_at is not None and self.inlet_at == self.outlet_at:
                yield Fault("outlet_at", "is where the inlet is; move one of them")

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
    def branches(self) -> int:
        return self.parallel or 1

    @property
    def passes(self) -> int:
        """The holes in each branch."""
        return (self.holes or 1) // self.branches

    @property
    def path_length(self) -> float:
        """From the inlet to the outlet, along one branch."""
        if self.length:
            return self.length * self.passes
        if self.inlet_at is not None and self.outlet_at is not None:
            return abs(self.outlet_at - self.inlet_at)
        assert self.turns and self.coil_diameter and self.pitch
        return self.turns * math.hypot(math.pi * self.coil_diameter, self.pitch)

    @property
    def wetted_area(self) -> float:
        return 4 * self.area / self.hydraulic_diameter * self.path_length * self.branches
