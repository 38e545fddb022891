"""The `probe` table."""

from collections.abc import Iterator
from typing import Annotated

from rotorsim.input.units import Length, Positive, show
from rotorsim.outputs.signals import DISPLACEMENT, Limit
from rotorsim.rotor.bodies import Point


class Probe(Point):
    """A point whose motion is recorded. The verdict watches its radial `clearance`, if given."""

    clearance: Annotated[Length, Positive] | None = None

    def limits(self) -> Iterator[Limit]:
        if self.clearance:
            gap = show(self.clearance, "m")
            message = f"it moves {{value}} off the centre line, past its clearance of {gap}"
            yield Limit(DISPLACEMENT.name, "above", self.clearance, message)
