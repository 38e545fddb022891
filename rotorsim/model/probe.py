"""The `probe` table."""

from collections.abc import Iterator
from typing import Annotated

from rotorsim.input.schema import Fault
from rotorsim.input.units import Angle, Length, Positive, show
from rotorsim.outputs.signals import DISPLACEMENT, Limit
from rotorsim.rotor.bodies import BodyPoint


class Probe(BodyPoint):
    """A point whose motion is recorded, against the ground or `relative_to` a housing.

    Its x lies at `angle` from the machine's x, toward y. The verdict watches its `clearance`.
    """

    angle: Angle = 0.0
    relative_to: str | None = None
    clearance: Annotated[Length, Positive] | None = None

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.housing is not None and self.relative_to == self.housing:
            yield Fault("relative_to", "is the probe's own housing, so it would read nothing")

    def limits(self) -> Iterator[Limit]:
        if self.clearance:
            gap = show(self.clearance, "m")
            message = f"it moves {{value}} off the centre line, past its clearance of {gap}"
            yield Limit(DISPLACEMENT.name, "above", self.clearance, message)
