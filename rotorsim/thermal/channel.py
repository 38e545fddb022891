"""The `cooling` table: a channel of coolant in a wall of one temperature."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from rotorsim.errors import InputError
from rotorsim.input.units import (
    show,
)
from rotorsim.properties.oil import Oil
from rotorsim.thermal.channel_keys import ChannelKeys
from rotorsim.thermal.coolant import Coolant, Properties

if TYPE_CHECKING:
    from rotorsim.thermal.ducts import Helix, Straight

_RETURN_LOSS = 1.5  # assumed: a sudden exit into a cap, and a sharp entry from it
_SWIRLING = 0.5  # the wall's speed over the coolant's; assumed
_FASTEST = 15.0  # m/s; assumed, as several times what cooling circuits are laid out for
_THICK_AT_THE_WALL = 1.5  # times the bulk's viscosity; assumed


@dataclass(frozen=True)
class Exchange:
    """What a channel does at one wall temperature, in SI units."""

    heat_removed: float
    outlet_temperature: float
    #: Heat removed, over the wall's temperature less the inlet's.
    conductance: float
    heat_transfer_coefficient: float
    pressure_drop: float
    velocity: float
    reynolds_number: float
    prandtl_number: float
    nusselt_number: float
    friction_factor: float
    warnings: tuple[str, ...]


class Transfer(NamedTuple):
    """The coolant's uptake of heat at one wall temperature."""

    mean: Properties
    nusselt: float
    effectiveness: float
    #: Mass flow times heat capacity.
    capacity: float

    @property
    def conductance(self) -> float:
        return self.effectiveness * self.capacity


class Channel(ChannelKeys):
    """A helical or straight channel, holes drilled in a stator, or a bore along the shaft.

    It is round with a `diameter`, or `width` by `height`.
    """

    def duct(self) -> "Helix | Straight":
        """The laws of this shape."""
        from rotorsim.thermal.ducts import Helix, Straight

        aspect = None
        if self.width and self.height:
            aspect = min(self.width, self.height) / max(self.width, self.height)
        if self.coil_diameter and self.pitch:
            bend = self.coil_diameter * (1 + (self.pitch / (math.pi * self.coil_diameter)) ** 2)
            return Helix(self.hydraulic_diameter / bend, aspect)
        return Straight(self.path_length / self.passes / self.hydraulic_diameter, aspect)

    def transfer(self, wall_temperature: float, oil: Oil | None = None) -> Transfer:
        """The coolant nears the wall's temperature as exp(-h A / (m cp)).

        Properties are those at the mean of inlet and outlet. `oil` serves the coolant "oil".
        """
        from scipy.optimize import brentq

        if not math.isfinite(wall_temperature):
            raise InputError("the wall's temperature is not finite")
        coolant: Coolant = self.coolant
        duct, diameter, inlet = self.duct(), self.hydraulic_diameter, self.inlet_temperature
        flux, wall = self._mass_flux(oil), coolant.at(wall_temperature, oil)

        def following(effectiveness: float) -> Transfer:
            mean = coolant.at(inlet + effectiveness * (wall_temperature - inlet) / 2, oil)
            reynolds = flux * diameter / mean.viscosity
            nusselt = duct.nusselt(reynolds, mean.prandtl, mean.prandtl / wall.prandtl)
            surface = nusselt * mean.conductivity / diameter * self.wetted_area
            capacity = flux * self.area * self.branches * mean.heat_capacity
            return Transfer(mean, nusselt, -math.expm1(-surface / capacity), capacity)

        return following(brentq(lambda e: following(e).effectiveness - e, 0.0, 1.0, xtol=1e-10))

    def exchange(
        self,
        wall_temperature: float,
        oil: Oil | None = None,
        speed: float = 0.0,
        walls: Sequence[float] = (),
    ) -> Exchange:
        """The `transfer`, with the pressure drop and what is doubtful. `speed` is the shaft's.

        If the wall's temperature is a mean, the `walls` that it averages speak for the coolant.
        """
        from rotorsim.thermal.pressure_drop import mean_friction

        mean, nusselt, effectiveness, capacity = self.transfer(wall_temperature, oil)
        duct, diameter, flux = self.duct(), self.hydraulic_diameter, self._mass_flux(oil)
        excess = wall_temperature - self.inlet_temperature
        reynolds, velocity = flux * diameter / mean.viscosity, flux / mean.density

        def coolant(share: float) -> Properties:
            return self.coolant.at(wall_temperature - share * excess, oil)

        friction = duct.friction(reynolds)
        if self.varying_viscosity:
            flow = flux, diameter, self.path_length, effectiveness, nusselt
            friction = mean.density * mean_friction(duct, coolant, *flow)
        turns = (self.passes - 1) * (_RETURN_LOSS if self.return_loss is None else self.return_loss)
        resistance = friction * self.path_length / diameter + self.loss_coefficient + turns
        met = [self.inlet_temperature, wall_temperature, *walls]
        warnings = [
            *duct.warnings(reynolds, mean.prandtl),
            *self.coolant.warnings(min(met), max(met), self.pressure, oil),
        ]
        thickening = coolant(0.0).viscosity / mean.viscosity
        if thickening > _THICK_AT_THE_WALL and not self.varying_viscosity:
            warnings.append(
                f"the cold wall makes the coolant {thickening:.3g} times as viscous there, "
                "so the pressure drop is understated"
            )
        if velocity > _FASTEST:
            warnings.append(f"the coolant runs at {show(velocity, 'm/s')}; check the flow's unit")
        swirl = abs(speed) * diameter / 2 / velocity if self.type == "shaft" else 0.0
        if swirl > _SWIRLING and reynolds > duct.critical_reynolds:
            laminar = duct.nusselt(duct.critical_reynolds, mean.prandtl, 1.0) / nusselt
            warnings.append(
                f"the bore's wall turns {swirl:.3g} times as fast as the coolant flows, which "
                "damps its turbulence. That is left out: if the flow turned laminar, heat "
                f"transfer would fall to about {laminar:.0%}"
            )
        return Exchange(
            heat_removed=effectiveness * capacity * excess,
            outlet_temperature=self.inlet_temperature + effectiveness * excess,
            conductance=effectiveness * capacity,
            heat_transfer_coefficient=nusselt * mean.conductivity / diameter,
            pressure_drop=resistance * mean.density * velocity**2 / 2,
            velocity=velocity,
            reynolds_number=reynolds,
            prandtl_number=mean.prandtl,
            nusselt_number=nusselt,
            friction_factor=friction,
            warnings=tuple(warnings),
        )

    def _mass_flux(self, oil: Oil | None) -> float:
        density = self.coolant.at(self.inlet_temperature, oil).density
        return self.flow * density / (self.area * self.branches)
