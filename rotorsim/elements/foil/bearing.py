"""The `foil` bearing: the law that its keys make, and where that law stops holding."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, Self

import numpy as np

from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.foil.kernel import (
    CONTACT,
    SIGNALS,
    foil_bearing,
)
from rotorsim.elements.foil.keys import FoilKeys
from rotorsim.elements.heat import FILM, HeatPaths, ThermalState, gas_film_paths, warm_clearance
from rotorsim.elements.journal.kernel import FILM_MIN
from rotorsim.elements.law import Law, State
from rotorsim.elements.registry import register
from rotorsim.elements.turbulence import turbulence_notes
from rotorsim.outputs.signals import Limit, Rating
from rotorsim.tribology.gas.gas_cells import cell_angles, strips

_PEAK_STIFFNESS = 1e12  # assumed: the pressure for each metre that the roughness is squashed


@register
class FoilBearing(FoilKeys):
    """A shaft on a gas film, in a foil that rests on bumps, or in a rigid bore."""

    type: Literal["foil"] = "foil"

    def notes(self, setting: Setting) -> Iterator[str]:
        if gas := setting.gas:
            yield from turbulence_notes(
                gas, setting.top_speed, self.diameter, self.radial_clearance
            )
            surface = setting.top_speed * self.diameter / 2
            if surface > gas.speed_of_sound:
                yield (
                    f"The journal's surface reaches Mach {surface / gas.speed_of_sound:.2g}. The "
                    "film then heats itself markedly, which this isothermal theory leaves out."
                )
            yield from self._loss_notes(setting, "whirl", "whirl")
            yield from self.growth_notes(setting, setting.top_speed)

    def _likely_frequency(self, setting: Setting) -> float:
        """In rad/s, roughly: of its share of the rotor on half the foil, behind trapped gas."""
        area = math.pi / 4 * self.diameter * self.length
        trapped = setting.ambient.pressure * area / self.radial_clearance
        giving = 0.5 / (1 - self.preload) + self.yielding(setting)
        return math.sqrt(trapped / giving / setting.carried_mass)

    def limits(self, setting: Setting) -> tuple[Limit, ...]:
        return setting.ambient.slip_limit(self.slip), self.travel_limit()

    def _thinnest_resolved(self, cells: int) -> float:
        """How much the gap opens from its tightest point to the next cell."""
        step = math.tau / cells
        opening = self.relief(np.array(step - math.pi / 2)) + step**2
        return float(opening) * self.radial_clearance

    def law(self, setting: Setting) -> Law:
        clearance, pressure = self.radial_clearance, setting.ambient.pressure
        usual = min(self._most_cells, 32)
        cells = self.cells or usual - usual % (self.lobes or 1)
        angles, along = cell_angles(cells), strips(self.strips, self.length / self.diameter)
        data = foil_bearing.data(
            radius=self.diameter / 2,
            clearance=clearance,
            squeeze_time=self.squeeze_time(setting),
            cell_force=pressure * math.pi * self.diameter * self.length / cells,
            loss_speed=math.tau * (self.loss_frequency or 0.0),
            compliance=self.yielding(setting),
            loss_factor=self.loss_factor,
            roughness=self.peaks / clearance,
            peak_stiffness=_PEAK_STIFFNESS * clearance / pressure,
            friction=self.friction,
            knudsen=self.knudsen(setting),
            growth=self.growth(setting) / clearance,
            cells=cells,
            strips=self.strips,
            suction=self.keeps_suction,
            bore=1 + self.relief(angles),
            cos=np.cos(angles),
            sin=np.sin(angles),
            live=np.ones(cells),
            weights=along.weights,
            curvature=along.curvature,
        )
        names = [f"gas_{j}_{i}" for j in range(self.strips) for i in range(cells)]
        names += [] if self.is_rigid else [f"foil_{i}" for i in range(cells)]
        rubs = (
            "The journal rubs on its bore with up to {value}. That is usual below the lift-off "
            "speed; above it, the bearing is overloaded."
        )
        coarse = (
            f"The film thins to {{value}}, which {cells} cells resolve only roughly: that figure "
            "may be a third out, and severalfold in a drop or a blow. A rating at the same load "
            "gives a steady film in full."
        )
        limits = (
            *self.limits(setting),
            Limit(CONTACT.name, "above", 0.0, rubs),
            Limit(FILM_MIN.name, "below", self._thinnest_resolved(cells), coarse, about="law"),
        )
        states = tuple(State(name, 1.0, units="1") for name in names)
        return Law(
            foil_bearing,
            data,
            SIGNALS,
            limits,
            states,
            length=clearance,
            moments=False,
            gives_torque=True,
        )

    def heat_paths(self, setting: Setting, speed: float) -> HeatPaths:
        """The film conducts as if centred, and the foil is as warm as its housing."""
        cold = self.radial_clearance
        tightest = max(cold - self.growth(setting) * speed**2, self.peaks)
        widest = tightest + cold * self.preload / (1 - self.preload)
        gap = math.sqrt(tightest * widest)  # the lobes' harmonic mean
        area = math.pi * self.diameter * self.length
        return gas_film_paths(setting.ambient, area, gap, self.diameter, self.length)

    def warmed(self, setting: Setting, thermal: ThermalState) -> tuple[Self, Setting]:
        """The bore expands with its housing. Shims, bumps and roughness stay as they are."""
        cold, growth = self.radial_clearance, self.diameter / 2 * thermal.closing
        clearance = warm_clearance(cold, growth)
        warm = self.with_clearance(
            clearance,
            preload=1 - clearance / (clearance + cold * self.preload / (1 - self.preload)),
            compliance=self.compliance and self.compliance * cold / clearance,
            roughness=self.peaks,
            bump_travel=self.travel,
        )
        gas = setting.ambient.at(thermal.temperatures[FILM])
        return warm, replace(setting, gas=gas)

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """With `duty.radial` along -y, or at the load that leaves `duty.film`."""
        from rotorsim.elements.foil.rating import rate_foil

        return rate_foil(self, setting, duty)
