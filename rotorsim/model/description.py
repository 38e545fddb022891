"""The tables of a model file, and what follows from them at once. `Model` adds the checks."""

import math
import unicodedata
from collections.abc import Mapping
from typing import Annotated, TypeVar

import numpy as np
from pydantic import (
    AfterValidator,
    BeforeValidator,
)

from rotorsim.arrays import Array
from rotorsim.elements.damper import Damper
from rotorsim.elements.element import Element
from rotorsim.elements.linear import Support
from rotorsim.elements.pin import Pin
from rotorsim.elements.registry import AnyBearing
from rotorsim.elements.rub import Rub
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, ModelError, Named, Part
from rotorsim.input.tables import Table
from rotorsim.input.units import Acceleration, NotNegative
from rotorsim.model.base_motion import BaseMotion
from rotorsim.model.drive import Drive
from rotorsim.model.force import Direction, Force, Thrust, unit_vector
from rotorsim.model.forecast import ceiling, forecast
from rotorsim.model.gas_force import GasForce
from rotorsim.model.housing import Housing
from rotorsim.model.operation import SAMPLES_A_REVOLUTION, Run
from rotorsim.model.probe import Probe
from rotorsim.model.spin import AT_REST, Spin
from rotorsim.model.unbalance import Unbalance
from rotorsim.properties.gas import Gas
from rotorsim.properties.materials import Material, with_bundled
from rotorsim.properties.oil import Oil
from rotorsim.rotor.bodies import SHAFT, Point
from rotorsim.rotor.inertia import MassProperties, mass_properties
from rotorsim.rotor.rotor import Rotor
from rotorsim.rotor.shaft import Shaft
from rotorsim.rotor.wheel import Wheel
from rotorsim.thermal.channel import Channel
from rotorsim.thermal.table import Thermal

FORMAT = 1
MAX_PARTS = 1000  # of each kind
MAX_HOUSINGS = 200  # finding a loose one costs the cube of their number


def _usable_name(name: str) -> str:
    """A name becomes an HDF5 group and a step of a dotted key."""
    if not name.strip(". ") or name != name.strip():
        raise InputError("a name cannot be blank, all dots, or have a space at an end; rename it")
    if any(letter in "/*=" or unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise InputError('a name cannot hold "/", "*", "=" or a control character; rename it')
    return unicodedata.normalize("NFC", name)


def _known_format(number: object) -> object:
    if isinstance(number, bool) or number not in (FORMAT, str(FORMAT)):
        raise InputError(f"this rotorsim reads format {FORMAT}; a later format needs an upgrade")
    return FORMAT


def _at_most(limit: int) -> BeforeValidator:
    def counted(parts: object) -> object:
        if isinstance(parts, Mapping) and len(parts) > limit:
            raise InputError(f"{len(parts):,} parts are over the limit of {limit:,}; use fewer")
        return parts

    return BeforeValidator(counted)


T = TypeVar("T")
Name = Annotated[str, AfterValidator(_usable_name)]
ByName = Annotated[
    Mapping[Name, T], AfterValidator(lambda parts: Named(parts)), _at_most(MAX_PARTS)
]


class Description(Part):
    format: Annotated[int, BeforeValidator(_known_format)] = FORMAT
    name: str = ""
    gravity: Annotated[Acceleration, NotNegative] = 9.81
    gravity_direction: Direction = "-y"
    oil: Oil | None = None
    gas: Gas | None = None
    material: ByName[Material] = Named()
    shaft: Shaft | None = None
    wheel: ByName[Wheel] = Named()
    unbalance: ByName[Unbalance] = Named()
    housing: Annotated[ByName[Housing], _at_most(MAX_HOUSINGS)] = Named()
    bearing: ByName[AnyBearing] = Named()
    damper: ByName[Damper] = Named()
    support: ByName[Support] = Named()
    pin: ByName[Pin] = Named()
    rub: ByName[Rub] = Named()
    thermal: Thermal | None = None
    cooling: ByName[Channel] = Named()
    thrust: Thrust | None = None
    force: ByName[Force] = Named()
    gas_force: ByName[GasForce] = Named()
    base_motion: ByName[BaseMotion] = Named()
    probe: ByName[Probe] = Named()
    drive: Drive | None = None
    run: Run | None = None

    def require(self, *tables: str, to: str) -> None:
        """Refuse a job for which the model lacks a table."""
        missing = [table for table in tables if not getattr(self, table)]
        if missing:
            faults = (Fault(table, f"is missing; add this table to {to}") for table in missing)
            raise ModelError(self.name or "model", faults)

    @property
    def materials(self) -> dict[str, Material]:
        """The model's own materials, and the bundled ones that it does not redefine."""
        return with_bundled(self.material)

    @property
    def elements(self) -> dict[str, Element]:
        """Every force element, by its dotted key."""
        # A pin needs its bearings' torque first.
        kinds = ("bearing", "rub", "gas_force", "damper", "support", "pin")
        return {
            f"{kind}.{name}": element
            for kind in kinds
            for name, element in getattr(self, kind).items()
        }

    @property
    def points(self) -> dict[str, Point]:
        """Every part that is a place on a body, by its dotted key."""
        kinds = ("unbalance", "force", "probe")
        return {f"{kind}.{name}": p for kind in kinds for name, p in getattr(self, kind).items()}

    @property
    def stations(self) -> list[float]:
        """Where forces act on the shaft."""
        places = [c.at for c in (e.connection for e in self.elements.values()) if c.inner == SHAFT]
        loads = (*self.unbalance.values(), *self.force.values())
        places += [point.at for point in loads if point.body == SHAFT]
        return places + [wheel.at for wheel in self.wheel.values()]

    @property
    def spin(self) -> Spin:
        """The shaft's speed in time: zero without a run, and a forecast with a drive."""
        if not self.run:
            return AT_REST
        times, speeds = self.run.knots()
        if not (self.drive and self.shaft):
            return Spin(times, speeds)
        start, body = float(speeds[0]), self.mass_properties()
        if not (inertia := body.polar_inertia + self.drive.inertia):  # which the checks refuse
            return Spin(times, speeds)
        radius = max(tube.diameter for each in self.shaft.sections for tube in each.tubes) / 2
        gyration = math.sqrt(body.polar_inertia / body.mass) if body.polar_inertia else radius
        most = ceiling(self.drive, start, self.run.sample_rate, radius, gyration)
        return forecast(self.drive, start, self.run.end_time, inertia, most)

    @property
    def polar_inertia(self) -> float:
        """Of the rotor, with what a drive adds."""
        return self.mass_properties().polar_inertia + (self.drive.inertia if self.drive else 0.0)

    @property
    def gravity_vector(self) -> Array:
        return self.gravity * np.array(unit_vector(self.gravity_direction))

    @property
    def load_tables(self) -> dict[str, Table]:
        """Each load that is given as a table, by its dotted key."""
        amounts = {"thrust.force": self.thrust.force} if self.thrust else {}
        amounts |= {f"force.{name}.amount": force.amount for name, force in self.force.items()}
        for name, wheel in self.gas_force.items():
            amounts |= {f"gas_force.{name}.{key}": table for key, table in wheel.tables.items()}
        for name, motion in self.base_motion.items():
            amounts[f"base_motion.{name}.{motion.amount_key}"] = motion.amount
        amounts |= {f"drive.{k}": t for k, t in self.drive.tables.items()} if self.drive else {}
        return {key: amount for key, amount in amounts.items() if isinstance(amount, Table)}

    @property
    def top_frequency(self) -> float:
        """The run's highest speed or the highest frequency of a load, in rad/s."""
        spin = self.spin
        rates = [force.angular_frequency(spin.fastest) for force in self.force.values()]
        rates += [motion.top_frequency(spin.times[-1]) for motion in self.base_motion.values()]
        rates += [each.angular_frequency for each in self.drive.pulsation] if self.drive else []
        return max([spin.fastest, *rates])

    @property
    def sampled_run(self) -> Run:
        """The run, with a default sample rate that serves forces faster than the shaft too.

        If the shaft is driven, its speed is the highest that the run is prepared for.
        """
        assert self.run
        run, top_frequency = self.run, self.top_frequency
        if self.drive:
            run = run.model_copy(update={"speed": self.spin.fastest, "duration": run.end_time})
        rate = SAMPLES_A_REVOLUTION * top_frequency / math.tau
        if run.sample_rate or top_frequency == run.top_speed:
            return run
        return run.model_copy(update={"sample_rate": max(rate, 1 / run.interval)})

    def rotor(self) -> Rotor:
        """The shaft and wheels as finite elements, with a node wherever a force acts."""
        self.require("shaft", to="describe a rotor")
        assert self.shaft
        return Rotor(self.shaft, self.wheel, self.materials, self.stations)

    def mass_properties(self) -> MassProperties:
        """Find the mass, centre of mass and inertias of the shaft with its wheels.

        Returns
        -------
        MassProperties
            Those values, in SI units.

        Examples
        --------
        >>> mass = model.mass_properties().mass
        """
        self.require("shaft", to="describe a rotor")
        assert self.shaft
        return mass_properties(self.shaft, self.wheel.values(), self.materials)
