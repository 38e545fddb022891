"""The `gas_force` table: the thrust, the side load and the cross-coupling of one wheel."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, NamedTuple

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.alford import CROSS_STIFFNESS, MAX_ROWS, TorqueCurve, alford_force
from rotorsim.elements.element import AroundRotor, Direction, Duty, Setting
from rotorsim.elements.law import Law
from rotorsim.elements.port import X, Y
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault
from rotorsim.input.tables import Table
from rotorsim.input.units import Angle, Kind, Length, NotNegative, Number, Positive, Time, show
from rotorsim.input.units.kinds import PRESSURE, TEMPERATURE, TORQUE
from rotorsim.model.force import as_table, signed_speeds
from rotorsim.model.operation import value_or_table
from rotorsim.outputs.signals import Rating, Signal
from rotorsim.properties.gas import ATMOSPHERE

_MASS_FLOW = Kind("mass flow", "kg/s", ("kg/s", "g/s", "kg/h"))
_GAS_CONSTANT = 287.05  # J/(kg K), of air; that of exhaust gas is within 1 % of it
_SOUND = 1.4  # the speed of sound squared, over the gas constant and the temperature
_FINE_ROWS = 256  # the flow's momentum is not linear between a table's rows, so they are split
_PRESSURES = ("eye_pressure", "tip_pressure", "back_pressure", "housing_pressure")
_OF_THE_FLOW = (*_PRESSURES, "mass_flow", "eye_temperature")
#: The keys that each key cannot do without.
_NEEDS = {
    "faces": ("eye_diameter", "seal_diameter", "eye_pressure", "tip_pressure"),
    "side_coefficient": ("blade_height", "eye_pressure", "tip_pressure"),
    "alford": ("blade_height",),
    "mass_flow": ("faces", "eye_temperature"),
    "eye_temperature": ("mass_flow",),
    "side_angle": ("side_coefficient",),
    "torque": ("alford",),
} | dict.fromkeys(
    ("eye_diameter", "seal_diameter", "back_pressure", "housing_pressure"), ("faces",)
)


Pressures = Annotated[float | Table, *value_or_table(PRESSURE, "time", "speed")]
MassFlows = Annotated[float | Table, *value_or_table(_MASS_FLOW, "time", "speed")]
Temperatures = Annotated[float | Table, *value_or_table(TEMPERATURE, "time", "speed")]
Torques = Annotated[float | Table, *value_or_table(TORQUE, "speed")]


class GasLoad(NamedTuple):
    """A force that the wheel's motion does not change: `amount` along a unit vector."""

    direction: tuple[float, float, float]
    amount: Table


class GasForce(AroundRotor):
    """What the gas does to a compressor or turbine wheel. Pressures are absolute.

    `faces` brings in the thrust, `side_coefficient` the volute's side load, and `alford` the
    cross-coupling. Pressures, flow and temperature are values, or tables against speed or time.
    """

    is_linear: ClassVar[bool] = True

    type: Literal["compressor", "turbine"]
    #: Over the blades' tips: a compressor's exducer, or a turbine's inducer.
    diameter: Annotated[Length, Positive]
    #: The width of the gas's passage at `diameter`.
    blade_height: Annotated[Length, Positive] | None = None
    #: The way in which its eye looks, away from its back face.
    faces: Direction | None = None
    #: A compressor's inducer, or a turbine's exducer.
    eye_diameter: Annotated[Length, Positive] | None = None
    #: Of the seal behind it. Inside that acts `housing_pressure`.
    seal_diameter: Annotated[Length, NotNegative] | None = None
    eye_pressure: Pressures | None = None
    tip_pressure: Pressures | None = None
    #: The mean on its back face. By default `tip_pressure`.
    back_pressure: Pressures | None = None
    #: By default one standard atmosphere.
    housing_pressure: Pressures | None = None
    mass_flow: MassFlows | None = None
    eye_temperature: Temperatures | None = None
    #: The side load, over (`tip_pressure` - `eye_pressure`) `diameter` `blade_height`.
    side_coefficient: Number | None = None
    #: Where the side load points, from x toward y. By default along x.
    side_angle: Angle | None = None
    #: The thrust and the side load grow smoothly from zero until this time.
    rise_time: Annotated[Time, NotNegative] = 0.0
    #: Alford's beta: the cross stiffness, over `torque` / (`diameter` `blade_height`).
    alford: Number | None = None
    #: Without sign: one value, or a table against speed. A driven run takes the drive's.
    torque: Torques | None = None

    def faults(self) -> Iterator[Fault]:
        given = {key for key, value in self if value is not None}
        missing = {n: key for key in _NEEDS if key in given for n in _NEEDS[key] if n not in given}
        for needed, key in missing.items():
            yield Fault(needed, f"is missing, and {key} needs it; add it, or remove {key}")
        if not given & {"faces", "side_coefficient", "alford"} and not missing:
            yield Fault(
                "faces", "is missing; give it for the thrust, or side_coefficient or alford"
            )
        for key in ("eye_diameter", "seal_diameter"):
            if (getattr(self, key) or 0.0) > self.diameter:
                yield Fault(key, "is over the diameter, which is that of the tips; reduce it")
        yield from self._value_faults(given)

    def _value_faults(self, given: set[str]) -> Iterator[Fault]:
        for key in (key for key in (*_OF_THE_FLOW, "torque") if key in given):
            value = getattr(self, key)
            least = min(value.y) if isinstance(value, Table) else value
            if key in _PRESSURES and least <= 0:
                yield Fault(key, "must be absolute, and so above zero; add the atmosphere's to it")
            elif least < 0 or (key == "eye_temperature" and not least):
                yield Fault(key, "must be positive; the wheel's type gives the sign")
            yield from signed_speeds(key, as_table(value))
        flow = [(key, table) for key, table in self.tables.items() if key != "torque"]
        for key, table in flow:
            if table.against != flow[0][1].against:
                yield Fault(key, f"must be against {flow[0][1].against}, like {flow[0][0]}")
        if isinstance(self.torque, Table) and len(self.torque.x) > MAX_ROWS:
            yield Fault("torque", f"has over {MAX_ROWS} rows; give fewer")

    def faults_in(self, setting: Setting) -> Iterator[Fault]:
        if self.alford and self.torque is None and not setting.driven_torque:
            cure = 'add it, such as "2 N*m", or a [drive]'
            yield Fault("torque", f"is missing, and alford needs it; {cure}")

    def notes(self, setting: Setting) -> Iterator[str]:
        yield from self._flow_notes()
        if curve := setting.driven_torque:
            key = "drive.torque" if self.type == "turbine" else "drive.load"
            if not (curve.drag or any(curve.table.y)):
                yield f"{key} is zero, so a run has no Alford's force on this wheel"
            elif self.torque is not None:
                yield f"a run takes {key}, and only the other analyses its torque; remove that"

    def linear_notes(self, setting: Setting) -> Iterator[str]:
        yield from self._flow_notes()
        if self._torque_curve(setting).is_forecast:
            yield (
                "the drive's torque changes in time, and Alford's force takes it as it is when "
                "the run is expected to reach each speed. To see another case, give it a torque"
            )

    def _flow_notes(self) -> Iterator[str]:
        _, flow = self._flow()
        if self.eye_pressure is not None:
            if (least := min(flow[key].min() for key in _PRESSURES)) < 0.2 * ATMOSPHERE:
                yield (
                    f"a pressure of {show(least, 'Pa')} is nearly a vacuum; these pressures are "
                    "absolute, and a bare number means Pa"
                )
            if np.all(flow["tip_pressure"] < flow["eye_pressure"]):
                yield "tip_pressure is under eye_pressure; a turbine too has the higher at its tips"
        sound = np.sqrt(_SOUND * _GAS_CONSTANT * flow["eye_temperature"])
        if self.mass_flow is not None and np.any(self._eye_velocity(flow) > sound):
            yield "its mass_flow would pass its eye faster than sound; check the units"

    @property
    def tables(self) -> dict[str, Table]:
        return {key: value for key, value in self if isinstance(value, Table)}

    @property
    def loads(self) -> dict[str, GasLoad]:
        """The "thrust" and the "side load", of which it may lack either."""
        (against, places), flow = self._flow()
        loads = {}
        if self.faces:
            thrust = self._toward_the_back(flow) * (1.0 if self.faces == "-z" else -1.0)
            loads["thrust"] = GasLoad((0.0, 0.0, 1.0), Table(against, places, tuple(thrust)))
        if self.side_coefficient:
            side = (
                self.side_coefficient
                * self._section
                * (flow["tip_pressure"] - flow["eye_pressure"])
            )
            toward = math.cos(self.side_angle or 0.0), math.sin(self.side_angle or 0.0), 0.0
            loads["side load"] = GasLoad(toward, Table(against, places, tuple(side)))
        return loads

    def law(self, setting: Setting) -> Law:
        torque = self._torque_curve(setting)
        data = alford_force.data(
            per_torque=self.alford / self._section if self.alford else 0.0,
            is_turbine=self.type == "turbine",
            sense=torque.sense,
            drag=torque.drag,
            rows=len(torque.table.x),
            speeds=torque.table.x,
            torques=torque.table.y,
        )
        return Law(alford_force, data, (CROSS_STIFFNESS,) if self.alford else (), moments=False)

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        duty.refuse("radial", "axial", "film", because="gas forces follow from the speed alone")
        readings, loads = {}, self.loads
        if any(table.against == "time" for table in self.tables.values()):
            raise InputError("its tables are against time, so a speed does not settle them; run it")
        for label, signal in (
            ("thrust", Signal("thrust", "N", "thrust toward +z")),
            ("side load", Signal("side_load", "N", "side load")),
        ):
            if load := loads.get(label):
                readings[signal] = float(np.interp(abs(duty.speed), load.amount.x, load.amount.y))
        if self.alford:
            coupling = self.law(setting).evaluate(speed=duty.speed).stiffness[X, Y]
            readings[Signal("kxy", "N/m", "cross stiffness kxy, which is -kyx")] = float(coupling)
        return Rating(readings)

    def _torque_curve(self, setting: Setting) -> TorqueCurve:
        if self.torque is None and setting.driven_torque:
            return setting.driven_torque
        return TorqueCurve(
            as_table(self.torque or 0.0, "speed"), 1 if self.type == "turbine" else -1
        )

    @property
    def _section(self) -> float:
        return self.diameter * (self.blade_height or 0.0)

    def _flow(self) -> tuple[tuple[str, tuple[float, ...]], dict[str, Array]]:
        """The times or speeds of all its tables, and each quantity of the flow there."""
        tables = {key: table for key, table in self.tables.items() if key in _OF_THE_FLOW}
        places = np.unique([x for table in tables.values() for x in table.x] or [0.0, 1.0])
        if self.mass_flow and tables.keys() & {"mass_flow", "eye_pressure", "eye_temperature"}:
            rows, pieces = np.arange(len(places)), min(_FINE_ROWS // len(places) + 1, 16)
            places = np.interp(np.arange(rows[-1] * pieces + 1) / pieces, rows, places)
        flow = {
            key: np.interp(places, tables[key].x, tables[key].y)
            if key in tables
            else np.full(len(places), getattr(self, key) or 0.0)
            for key in _OF_THE_FLOW
        }
        if self.back_pressure is None:
            flow["back_pressure"] = flow["tip_pressure"]
        if self.housing_pressure is None:
            flow["housing_pressure"] += ATMOSPHERE
        against = next((table.against for table in tables.values()), "time")
        return (against, tuple(places)), flow

    def _eye_velocity(self, flow: dict[str, Array]) -> Array:
        volume = flow["mass_flow"] * _GAS_CONSTANT * flow["eye_temperature"] / flow["eye_pressure"]
        return volume / _area(self.eye_diameter)

    def _toward_the_back(self, flow: dict[str, Array]) -> Array:
        """Gas that enters an eye is stopped, and gas that leaves one recoils: both push back."""
        eye, tip, seal = map(_area, (self.eye_diameter, self.diameter, self.seal_diameter))
        on_shroud = (flow["eye_pressure"] + flow["tip_pressure"]) / 2
        front = eye * flow["eye_pressure"] + (tip - eye) * on_shroud
        back = (tip - seal) * flow["back_pressure"] + seal * flow["housing_pressure"]
        return front + flow["mass_flow"] * self._eye_velocity(flow) - back


def _area(diameter: float | None) -> float:
    return math.pi / 4 * (diameter or 0.0) ** 2
