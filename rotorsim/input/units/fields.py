"""Field types for pydantic models: floats in SI that are read and written with units."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, GetCoreSchemaHandler
from pydantic_core import core_schema

from rotorsim.errors import InputError
from rotorsim.input.units import kinds
from rotorsim.input.units.numerals import quote
from rotorsim.input.units.reading import parse
from rotorsim.input.units.writing import write


@dataclass(frozen=True)
class Quantity:
    """Makes a float field a quantity: ``Velocity = Annotated[float, Quantity(VELOCITY)]``."""

    kind: kinds.Kind

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        # The same as a BeforeValidator and a PlainSerializer, in a fraction of their time to build.
        writer = core_schema.plain_serializer_function_ser_schema(
            lambda value: write(value, self.kind), return_schema=core_schema.str_schema()
        )
        return core_schema.no_info_before_validator_function(
            lambda value: _physical(parse(value, self.kind)),
            handler.generate_schema(source),
            serialization=None if self.kind == kinds.NUMBER else writer,
        )


def _physical(value: float) -> float:
    """Beyond this range, powers and products of a model's values overflow."""
    if value and not 1e-30 <= abs(value) <= 1e30:
        raise InputError("lies outside 1e-30 to 1e30 in SI units; check its exponent")
    return value


def _positive(value: float | None) -> float | None:
    if value is not None and not value > 0:
        raise InputError("must be greater than zero")
    return value


def _not_negative(value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise InputError("must be zero or more")
    return value


def _count(value: object) -> int:
    not_whole = InputError(f"{quote(value)} is not a whole number; write one such as 11")
    try:
        number = parse(value, kinds.NUMBER)
    except InputError:
        raise not_whole from None
    if not number.is_integer():
        raise not_whole
    return value if type(value) is int else int(number)


Positive = AfterValidator(_positive)
NotNegative = AfterValidator(_not_negative)
Count = Annotated[int, BeforeValidator(_count)]

Length = Annotated[float, Quantity(kinds.LENGTH)]
Area = Annotated[float, Quantity(kinds.AREA)]
Mass = Annotated[float, Quantity(kinds.MASS)]
Inertia = Annotated[float, Quantity(kinds.INERTIA)]
Unbalance = Annotated[float, Quantity(kinds.UNBALANCE)]
Time = Annotated[float, Quantity(kinds.TIME)]
Speed = Annotated[float, Quantity(kinds.SPEED)]
Frequency = Annotated[float, Quantity(kinds.FREQUENCY)]
Angle = Annotated[float, Quantity(kinds.ANGLE)]
Temperature = Annotated[float, Quantity(kinds.TEMPERATURE)]
Force = Annotated[float, Quantity(kinds.FORCE)]
Torque = Annotated[float, Quantity(kinds.TORQUE)]
Power = Annotated[float, Quantity(kinds.POWER)]
Pressure = Annotated[float, Quantity(kinds.PRESSURE)]
Density = Annotated[float, Quantity(kinds.DENSITY)]
Acceleration = Annotated[float, Quantity(kinds.ACCELERATION)]
Viscosity = Annotated[float, Quantity(kinds.VISCOSITY)]
KinematicViscosity = Annotated[float, Quantity(kinds.KINEMATIC_VISCOSITY)]
PressureViscosity = Annotated[float, Quantity(kinds.PRESSURE_VISCOSITY)]
Stiffness = Annotated[float, Quantity(kinds.STIFFNESS)]
Damping = Annotated[float, Quantity(kinds.DAMPING)]
TiltStiffness = Annotated[float, Quantity(kinds.TILT_STIFFNESS)]
TiltDamping = Annotated[float, Quantity(kinds.TILT_DAMPING)]
HertzConstant = Annotated[float, Quantity(kinds.HERTZ_CONSTANT)]
Flow = Annotated[float, Quantity(kinds.FLOW)]
HeatCapacity = Annotated[float, Quantity(kinds.HEAT_CAPACITY)]
Conductivity = Annotated[float, Quantity(kinds.CONDUCTIVITY)]
Number = Annotated[float, Quantity(kinds.NUMBER)]
