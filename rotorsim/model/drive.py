"""The `drive` table: the torques that turn the shaft, whose speed is then a result."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, PlainSerializer, PlainValidator, ValidationInfo

from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part
from rotorsim.input.tables import Table
from rotorsim.input.units import TORQUE, Inertia, NotNegative, Number, Positive, Speed, Torque
from rotorsim.model.force import as_table, signed_speeds
from rotorsim.model.harmonic import Harmonic
from rotorsim.model.operation import read_value_or_table, value_or_table, write_value_or_table


class Pulsation(Harmonic):
    """A ripple on the drive's torque, such as exhaust pulses. `amplitude` is a share of it."""

    amplitude: Annotated[Number, NotNegative]

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if not (self.frequency or self.order or self.engine_speed):
            yield Fault("frequency", "is missing; give it, or an order with its engine_speed")
        if self.amplitude > 2:
            yield Fault("amplitude", "is a share of the mean torque; write 0.3 for 30 %")


class QuadraticLoad(Part):
    """A compressor's or a fan's: `torque` at `speed`, and in proportion to speed squared."""

    torque: Annotated[Torque, NotNegative]
    speed: Annotated[Speed, Positive]


def _read_load(value: Any, info: ValidationInfo) -> Any:
    is_one_point = isinstance(value, Mapping) and not (
        "file" in value or any(np.ndim(np.array(each, object)) for each in value.values())
    )
    if is_one_point or isinstance(value, QuadraticLoad):
        return QuadraticLoad.model_validate(value)
    load = read_value_or_table(value, TORQUE, ("time", "speed"), info)
    if min(as_table(load).y) < 0:
        raise InputError("a load opposes the motion by itself; give it without a sign")
    return load


def _write_load(value: Any, info: Any) -> Any:
    if isinstance(value, QuadraticLoad):
        return value.model_dump()
    return write_value_or_table(value, TORQUE, info)


def _one_or_more(value: Any) -> Any:
    return [value] if isinstance(value, Mapping | Pulsation) else value


class Drive(Part):
    """A turbine or a motor, and what it drives. With it, `run.speed` is the starting speed."""

    #: One value, or a table against time or speed. Without it the shaft coasts.
    torque: Annotated[float | Table, *value_or_table(TORQUE, "time", "speed")] = 0.0
    pulsation: Annotated[tuple[Pulsation, ...], BeforeValidator(_one_or_more)] = ()
    #: It opposes the motion: `{ torque, speed }`, one value, or a table.
    load: Annotated[
        QuadraticLoad | float | Table, PlainValidator(_read_load), PlainSerializer(_write_load)
    ] = 0.0
    #: Of parts that turn with the shaft but are not in the model.
    inertia: Annotated[Inertia, NotNegative] = 0.0
    #: The summary gives the time until the shaft first reaches it.
    target_speed: Annotated[Speed, NotNegative] | None = None
    #: The run is prepared for speeds up to this one, and stops beyond it.
    max_speed: Annotated[Speed, Positive] | None = None

    def faults(self) -> Iterator[Fault]:
        for key, table in self.tables.items():
            yield from signed_speeds(key, table)

    @property
    def tables(self) -> dict[str, Table]:
        """Those of its keys that are given as tables."""
        given = {"torque": self.torque, "load": self.load}
        return {key: value for key, value in given.items() if isinstance(value, Table)}

    @property
    def drag(self) -> float:
        """The quadratic load's torque over the speed squared."""
        load = self.load
        return load.torque / load.speed**2 if isinstance(load, QuadraticLoad) else 0.0

    @property
    def load_table(self) -> Table:
        """The rest of the load."""
        return as_table(0.0 if isinstance(self.load, QuadraticLoad) else self.load)
