"""What sits on the shaft: wheels, unbalances and probes."""

from collections.abc import Iterator
from typing import Annotated

from rotorsim.input import units
from rotorsim.input.schema import Part
from rotorsim.input.units import Angle, Inertia, Length, Mass, NotNegative, Positive, show
from rotorsim.outputs.signals import DISPLACEMENT, Limit
from rotorsim.rotor.bodies import Body, wheel_or_shaft


class Wheel(Part):
    """A rigid body fixed to the shaft at `at`. Inertias are about its centre of mass."""

    at: Length
    mass: Annotated[Mass, NotNegative]
    center_of_mass: Length | None = None
    diametral_inertia: Annotated[Inertia, NotNegative] = 0.0
    polar_inertia: Annotated[Inertia, NotNegative] = 0.0

    @property
    def centre(self) -> float:
        return self.at if self.center_of_mass is None else self.center_of_mass


class Point(Part):
    """A place on the shaft or, with `on`, on that wheel's rigid extension."""

    at: Length
    on: str | None = None

    @property
    def body(self) -> Body:
        return wheel_or_shaft(self.on)


class Probe(Point):
    """A point whose motion is recorded. The verdict watches its radial `clearance`, if given."""

    clearance: Annotated[Length, Positive] | None = None

    def limits(self) -> Iterator[Limit]:
        if self.clearance:
            gap = show(self.clearance, "m")
            message = f"it moves {{value}} off the centre line, past its clearance of {gap}"
            yield Limit(DISPLACEMENT.name, "above", self.clearance, message)


class Unbalance(Point):
    """Mass times radius, at `angle` from x when the run starts."""

    amount: Annotated[units.Unbalance, NotNegative]
    angle: Angle = 0.0
