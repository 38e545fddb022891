"""The gas that the parts run in."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import (
    HeatCapacity,
    Number,
    Positive,
    Pressure,
    Temperature,
    Viscosity,
    show,
)
from rotorsim.outputs.signals import Limit

#: Mean free path over film, above which a gas slips along the walls.
SLIP_KNUDSEN = 0.01
#: The same, above which first-order slip no longer holds.
RAREFIED_KNUDSEN = 0.1
#: The standard one, in Pa.
ATMOSPHERE = 101325.0
_SUTHERLAND = 110.4  # K; that of air, assumed for every gas


class Gas(Part):
    """An ideal gas around the bearings. `pressure` is absolute. The defaults are dry air's."""

    viscosity: Annotated[Viscosity, Positive]
    pressure: Annotated[Pressure, Positive] = ATMOSPHERE
    temperature: Annotated[Temperature, Positive] = 293.15
    gas_constant: Annotated[HeatCapacity, Positive] = 287.05
    heat_capacity_ratio: Number = 1.4

    def faults(self) -> Iterator[Fault]:
        if not 1e-6 <= self.viscosity <= 3e-4:
            yield Fault("viscosity", 'is that of no gas; write it like "18.5 uPa*s"')
        if not 100 <= self.pressure <= 1e8:
            cure = 'write it like "101.3 kPa"'
            yield Fault("pressure", f"is absolute, and must be from 100 Pa to 100 MPa; {cure}")
        if not 2 <= self.temperature <= 3000:
            yield Fault("temperature", 'must be from 2 to 3000 K; write it like "20 degC"')
        if not 10 <= self.gas_constant <= 5000:
            yield Fault("gas_constant", 'is for a unit of mass; air has "287.05 J/(kg*K)"')
        if not 1 < self.heat_capacity_ratio <= 1.7:
            yield Fault("heat_capacity_ratio", "must be above 1 and at most 1.7; air has 1.4")

    def at(self, temperature: float) -> "Gas":
        """The same gas at another temperature in K, with its viscosity by Sutherland's law."""
        gain = (temperature / self.temperature) ** 1.5
        gain *= (self.temperature + _SUTHERLAND) / (temperature + _SUTHERLAND)
        return self.model_copy(
            update={"temperature": temperature, "viscosity": gain * self.viscosity}
        )

    @property
    def conductivity(self) -> float:
        """By Eucken's rule."""
        return self.viscosity * (self.heat_capacity + 1.25 * self.gas_constant)

    @property
    def density(self) -> float:
        return self.pressure / (self.gas_constant * self.temperature)

    @property
    def heat_capacity(self) -> float:
        """At constant pressure."""
        return self.gas_constant * self.heat_capacity_ratio / (self.heat_capacity_ratio - 1)

    @property
    def speed_of_sound(self) -> float:
        return math.sqrt(self.heat_capacity_ratio * self.gas_constant * self.temperature)

    @property
    def mean_free_path(self) -> float:
        """Of hard spheres that have this viscosity, at the ambient pressure."""
        thermal_speed = math.sqrt(math.pi * self.gas_constant * self.temperature / 2)
        return self.viscosity / self.pressure * thermal_speed

    def continuum_limit(self, signal: str = "film_min", knudsen: float = SLIP_KNUDSEN) -> Limit:
        """For a law's `limits`: warns when the film `signal` is too thin for a gas without slip."""
        film = self.mean_free_path / knudsen
        return Limit(
            signal,
            "below",
            film,
            f"The film thins to {{value}}. Below {show(film, 'm')} its Knudsen number at ambient "
            f"pressure is over {knudsen:g}: the gas slips along the walls, and carries less than "
            "this continuum theory says.",
            about="law",
        )

    def slip_limit(self, slip: bool, signal: str = "film_min") -> Limit:
        """In place of `continuum_limit`, for a law that has first-order slip by its key `slip`."""
        if not slip:
            limit = self.continuum_limit(signal)
            return replace(limit, message=f"{limit.message} Set slip = true.")
        film = self.mean_free_path / RAREFIED_KNUDSEN
        message = (
            f"The film thins to {{value}}. Below {show(film, 'm')} its Knudsen number at ambient "
            f"pressure is over {RAREFIED_KNUDSEN:g}: the gas is too rarefied for first-order "
            "slip, and carries less than that says."
        )
        return Limit(signal, "below", film, message, about="law")
