"""The bodies of a machine, and the places at which things act on them."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import Length


class Body(NamedTuple):
    """The shaft, a wheel's rigid extension, a housing or the ground."""

    kind: Literal["shaft", "wheel", "housing", "ground"]
    name: str = ""

    @property
    def turns(self) -> bool:
        return self.kind in ("shaft", "wheel")

    @property
    def wheel(self) -> str | None:
        return self.name if self.kind == "wheel" else None


SHAFT, GROUND = Body("shaft"), Body("ground")


class Connection(NamedTuple):
    """An element acts on the `inner` body at the station `at`, and oppositely on the `outer`."""

    inner: Body
    outer: Body
    at: float


def wheel_or_shaft(name: str | None) -> Body:
    return SHAFT if name is None else Body("wheel", name)


def housing_or_ground(name: str | None) -> Body:
    return GROUND if name is None else Body("housing", name)


class Point(Part):
    """A place on the shaft or, with `on`, on that wheel's rigid extension."""

    at: Length
    on: str | None = None

    @property
    def body(self) -> Body:
        return wheel_or_shaft(self.on)


class BodyPoint(Point):
    """The same or, with `housing`, a place on that housing's axis."""

    housing: str | None = None

    @property
    def body(self) -> Body:
        return super().body if self.housing is None else Body("housing", self.housing)

    def faults(self) -> Iterator[Fault]:
        if self.on is not None and self.housing is not None:
            yield Fault("housing", "a point lies on a wheel or on a housing; give only one")
