"""The `tilting-pad` bearing: the law that its keys make, and where that law stops holding."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, Self

from rotorsim.elements.clearance import require_radial
from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.heat import (
    FILM,
    HeatPaths,
    ThermalState,
    dragged_flow,
    film_paths,
    gas_film_paths,
    warm_clearance,
)
from rotorsim.elements.journal.film import mixed_lubrication
from rotorsim.elements.journal.kernel import FILM_MIN
from rotorsim.elements.journal.thinning import sheared_film_limit
from rotorsim.elements.law import Law
from rotorsim.elements.readings import BEARING_NUMBER
from rotorsim.elements.registry import register
from rotorsim.elements.tilting_pad.gas_film import GasFilm
from rotorsim.elements.tilting_pad.keys import TiltingPadKeys
from rotorsim.elements.tilting_pad.law import CONTACT, coarse_limit, gas_law, loose_limits, oil_law
from rotorsim.elements.turbulence import turbulence_notes
from rotorsim.outputs.signals import LOSS_POWER, Limit, Rating

_RESOLVED_GAS_PADS = 4
_SIMPLER_FILM = (
    "Runs and linear analyses take one viscosity for all pads: that of [oil], unless [thermal] "
    "warms it. For them alone, you may give [oil] the rating's film_temperature."
)


@register
class TiltingPadBearing(TiltingPadKeys):
    """A shaft on pads that each tilt about a pivot, on films of oil or gas."""

    type: Literal["tilting-pad"] = "tilting-pad"

    def notes(self, setting: Setting) -> Iterator[str]:
        if self.needs_gas and self.pads > _RESOLVED_GAS_PADS and not setting.rated:
            yield (
                f"With {self.pads} gas pads, runs and linear analyses have few points on each. "
                "Their stiffness and damping can be a quarter off, most of all on soft pivots. "
                "A rating gives them in full."
            )
        yield from self.thermal_notes(setting, _SIMPLER_FILM)
        if self.temperature_limit and not self.thermal:
            yield "Without thermal = true, temperature_limit is not checked."
        fluid = setting.oil if self.needs_oil else setting.gas
        yield from turbulence_notes(fluid, setting.top_speed, self.diameter, self.radial_clearance)

    def limits(self, setting: Setting) -> tuple[Limit, ...]:
        if self.needs_gas:
            return (setting.ambient.continuum_limit(),)
        mixed = mixed_lubrication(FILM_MIN.name, self.radial_clearance, self.roughness)
        if setting.heat_balanced:
            return (mixed,)
        return mixed, sheared_film_limit(LOSS_POWER.name, setting.lubricant, self._wetted_size)

    @property
    def _wetted_size(self) -> tuple[float, float, float]:
        """Of a whole bore with the pads' area."""
        covered = self.pads * self.pad_angle / math.tau
        return self.diameter, covered * self.length, self.radial_clearance

    def law(self, setting: Setting) -> Law:
        pads, limits = self.geometry(setting), self.limits(setting)
        if self.needs_oil:
            viscosity = setting.lubricant.viscosity
            limits += tuple(loose_limits(pads, viscosity))
            return replace(oil_law(pads, viscosity, self.peaks, setting.sense), limits=limits)
        rubs = (
            "The journal rubs on its pads with up to {value}. That is usual below the lift-off "
            "speed; above it, the bearing is overloaded or a pad has tipped onto its edge."
        )
        coarse = coarse_limit(pads, setting.ambient, setting.top_speed)
        limits += (Limit(CONTACT.name, "above", 0.0, rubs), coarse)
        return replace(gas_law(pads, setting.ambient, self.peaks, setting.sense), limits=limits)

    def heat_paths(self, setting: Setting, speed: float) -> HeatPaths:
        """The films conduct as if centred, and the pads are as warm as their housing."""
        diameter, length, clearance = self._wetted_size
        if self.needs_gas:
            area = math.pi * diameter * length
            return gas_film_paths(setting.ambient, area, clearance, diameter, self.length)
        paths = film_paths(setting.lubricant, speed, diameter, length, clearance)
        return replace(paths, flows={FILM: dragged_flow(speed, *self.size)}, width=self.length)

    def warmed(self, setting: Setting, thermal: ThermalState) -> tuple[Self, Setting]:
        """Pivots and pads expand with their housing, so both clearances narrow alike."""
        growth, temperature = self.diameter / 2 * thermal.closing, thermal.temperatures[FILM]
        warm = self.with_clearance(
            warm_clearance(self.radial_clearance, growth),
            pad_clearance=self.machined_clearance - growth,
            preload=None,
        )
        if self.needs_gas:
            return warm, replace(setting, gas=setting.ambient.at(temperature))
        return warm, replace(setting, oil=setting.lubricant.at(temperature))

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """With `duty.radial` along -y, or at the load that leaves `duty.film`."""
        from rotorsim.elements.tilting_pad.oil_film import OilFilm
        from rotorsim.elements.tilting_pad.rating import find_state, rating_of

        require_radial(duty, "journal bearing", "at rest the journal lies on its pads")
        pads, speed = self.geometry(setting), abs(duty.speed)
        pads = pads if duty.speed > 0 else pads.mirrored()
        if self.needs_gas:
            gas = GasFilm(pads, setting.ambient, speed)
            rating = rating_of(self, gas, duty, find_state(self, gas, duty), self.limits(setting))
            return replace(rating, readings={**rating.readings, BEARING_NUMBER: gas.bearing_number})
        if self.thermal:
            from rotorsim.elements.tilting_pad.thermal import rate_hot_pads

            limits = tuple(each for each in self.limits(setting) if each.signal == FILM_MIN.name)
            return rate_hot_pads(self, setting, pads, duty, limits)
        film = OilFilm(pads, setting.lubricant.viscosity, speed)
        return rating_of(self, film, duty, find_state(self, film, duty), self.limits(setting))
