"""The `foil-thrust` bearing: the law that its keys make, and where that law stops holding."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, Self

from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.foil import thrust_kernel
from rotorsim.elements.foil.thrust_keys import FoilThrustKeys, rounded
from rotorsim.elements.heat import FILM, HeatPaths, ThermalState, gas_film_paths
from rotorsim.elements.law import Law
from rotorsim.elements.registry import register
from rotorsim.elements.thrust import faces
from rotorsim.elements.thrust.lags import lag_states
from rotorsim.elements.thrust.mounting import TOUCHING
from rotorsim.elements.thrust.stations import evenly_spaced
from rotorsim.input.units import show
from rotorsim.outputs.signals import Limit, Rating
from rotorsim.properties.gas import Gas
from rotorsim.tribology.gas.foil_tables import LAGS, RATES, Span, foil_table

_WAVY = 3e-6  # assumed: a film no thicker than a real foil is wavy
_FASTEST_RIM = 1000.0  # m/s; where the table ends
_LEAST_PACE = 1500.0  # rad/s; about that of a rotor on its foils
_WARMER = 1.4  # the second table's temperature over the first's
_COLD = "temperature of the cold gas"


@register
class FoilThrustBearing(FoilThrustKeys):
    """Tapered sector pads in gas, each a foil that rests on bumps."""

    type: Literal["foil-thrust"] = "foil-thrust"

    def law(self, setting: Setting) -> Law:
        gas, radius = setting.ambient, self.outer_diameter / 2
        # Heat only moves the weight between two tables, which a run can follow at no cost.
        cold = gas.at(setting.memo.get(_COLD, gas.temperature))
        gases = [cold, cold.at(_WARMER * cold.temperature)]
        warmth = (gas.viscosity / cold.viscosity - 1) / (gases[1].viscosity / cold.viscosity - 1)
        span = Span(
            thrust_kernel.THINNEST * self.roughness / self.depth,
            rounded(_FASTEST_RIM / radius * self.time(cold)),
            rounded(_LEAST_PACE * self.time(cold)),
        )
        tables = [
            foil_table(self.pad(replace(setting, gas=each)), self.bumps(each), span)
            for each in gases[: 1 + (_COLD in setting.memo)]
        ]
        yielding = self.yielding(setting) * self.depth / gas.pressure
        mounting = self.mounting(self.area, self.friction, yielding)
        mounting["contact"] *= max(1 - self.taper_fraction, 0.1)  # only the lands touch
        data = thrust_kernel.foil_thrust_bearing.data(
            **mounting | evenly_spaced(self.pads if self.tilt else 1),
            suction=gas.pressure * self.area,
            depth=self.depth,
            ambient=gas.pressure,
            time=self.time(gas),
            sense=1.0 if self.rotation == "positive" else -1.0,
            force=self.pads * gas.pressure * radius**2,
            yielding=yielding,
            thinnest=span.thinnest,
            knee=span.knee,
            row_step=span.row_step,
            column_step=span.column_step,
            least_pace=span.least_pace,
            warmth=warmth,
            rates=RATES,
            table=tables,
        )
        law = Law(
            thrust_kernel.foil_thrust_bearing,
            data,
            faces.SIGNALS + thrust_kernel.SIGNALS,
            tuple(self._limits(gas)),
            lag_states(LAGS, gas.pressure * self.area, radius, self.tilt),
            length=min(self.starting_gap, self.depth / 4),
        )
        return self.finished(law, gas.pressure / 4, most_tilt=0.6)

    def _limits(self, gas: Gas) -> Iterator[Limit]:
        yield TOUCHING
        yield self.travel_limit()
        yield gas.slip_limit(self.slip)
        if not self.is_rigid:
            message = (
                f"The film thins to {{value}} at the pads' edges. Below about {show(_WAVY, 'm')} "
                "the foil's bending and waviness, which are left out, decide whether it rubs."
            )
            yield Limit(faces.FILM_MIN.name, "below", _WAVY, message, about="law")
        message = (
            "The damping of slow motion falls to {value}, so the rotor may shake axially by "
            "itself. Lower the thrust, or raise the bumps' loss factor."
        )
        yield Limit(thrust_kernel.SLOW_DAMPING.name, "below", 0.0, message)

    def heat_paths(self, setting: Setting, speed: float) -> HeatPaths:
        """Each face conducts at its starting gap, and the foil is as warm as its housing."""
        area = self.area * len(self.directions)
        return gas_film_paths(setting.ambient, area, self.starting_gap, self.outer_diameter, 0.0)

    def warmed(self, setting: Setting, thermal: ThermalState) -> tuple[Self, Setting]:
        cold = setting.ambient
        memo = {_COLD: cold.temperature, **setting.memo}
        warm = replace(setting, gas=cold.at(thermal.temperatures[FILM]), memo=memo)
        return super().warmed(warm, thermal)

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """`duty.axial` is the net load, and `duty.film` that at the edges of the loaded lands."""
        from rotorsim.elements.foil.thrust_rating import rate_foil_thrust

        return rate_foil_thrust(self, self.law(setting), setting, duty)
