"""Applied loads: the `thrust` and `force` tables, and the direction of gravity."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part
from rotorsim.input.tables import Table
from rotorsim.input.units import (
    FORCE,
    NUMBER,
    Angle,
    Frequency,
    NotNegative,
    Number,
    Positive,
    Time,
    parse,
)
from rotorsim.model.operation import value_or_table
from rotorsim.rotor.bodies import BodyPoint

_AXES = {
    f"{sign}{axis}": tuple(float(f"{sign}1") * (axis == other) + 0.0 for other in "xyz")
    for sign in "+-"
    for axis in "xyz"
}


def _read_direction(value: Any) -> Any:
    if isinstance(value, str):
        name = value.strip().lower().replace("\N{MINUS SIGN}", "-")
        if (name := name.rjust(2, "+")) in _AXES:
            return name
    elif (
        isinstance(value, list | tuple | np.ndarray)
        and len(value) == 3
        and any(vector := tuple(parse(each, NUMBER) for each in value))
    ):
        return vector
    raise InputError('must be an axis such as "-z", or three numbers such as [0, -1, 1]')


Amount = Annotated[float | Table, *value_or_table(FORCE, "time", "speed")]
Direction = Annotated[
    str | tuple[float, ...], PlainValidator(_read_direction), PlainSerializer(lambda value: value)
]


def unit_vector(direction: str | tuple[float, ...]) -> tuple[float, ...]:
    vector = _AXES[direction] if isinstance(direction, str) else direction
    return tuple(each / math.hypot(*vector) for each in vector)


def as_table(amount: float | Table, against: str = "time") -> Table:
    return amount if isinstance(amount, Table) else Table(against, (0.0, 1.0), (amount, amount))


def signed_speeds(key: str, table: Table) -> Iterator[Fault]:
    if table.against == "speed" and table.x[0] < 0:
        yield Fault(key, "the table serves both ways of turning; give speeds without sign")


class Thrust(Part):
    """Axial force on the rotor toward +z: one value, or a table against time or speed."""

    force: Amount
    rise_time: Annotated[Time, NotNegative] = 0.0

    def faults(self) -> Iterator[Fault]:
        return signed_speeds("force", self.table)

    @property
    def table(self) -> Table:
        return as_table(self.force)


class Force(BodyPoint):
    """A force along a fixed axis, on the shaft, a wheel or a housing.

    It is `amount` cos(2 pi `frequency` t + `phase`), or `amount` cos(`order` angle + `phase`) with
    the shaft's angle. Without either it is `amount`: one value, or a table against time or speed.
    """

    direction: Literal["x", "y", "z"]
    amount: Amount
    frequency: Annotated[Frequency, Positive] | None = None
    order: Annotated[Number, Positive] | None = None
    phase: Angle = 0.0
    rise_time: Annotated[Time, NotNegative] = 0.0

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from signed_speeds("amount", self.table)
        if self.frequency and self.order:
            yield Fault("order", "a force has a frequency or an order; give only one")
        if self.phase and not self.oscillates:
            yield Fault("phase", "a steady force has none; add a frequency or an order")

    @property
    def table(self) -> Table:
        return as_table(self.amount)

    @property
    def oscillates(self) -> bool:
        return bool(self.frequency or self.order)

    def angular_frequency(self, speed: float) -> float:
        """In rad/s, at this shaft speed."""
        return math.tau * (self.frequency or 0.0) + (self.order or 0.0) * speed
