"""The `pad-thrust` bearing: the law that its keys make, and where that law stops holding."""

import math
from collections.abc import Iterator
from typing import Any, ClassVar, Literal

from rotorsim.compiled.memory import Record
from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.heat import SUPPLY, HeatPaths
from rotorsim.elements.journal.thinning import marked_rise, thinning_limit
from rotorsim.elements.law import Law
from rotorsim.elements.registry import register
from rotorsim.elements.thrust import faces, pad_kernel
from rotorsim.elements.thrust.linings import LININGS
from rotorsim.elements.thrust.mounting import TOUCHING
from rotorsim.elements.thrust.pad_heating import pressure_that_warms
from rotorsim.elements.thrust.pad_keys import PadThrustKeys
from rotorsim.elements.thrust.pad_rating import rate_pads
from rotorsim.elements.thrust.stations import evenly_spaced
from rotorsim.input.units import (
    show,
)
from rotorsim.outputs.signals import LOSS_POWER, Limit, Rating, Signal
from rotorsim.properties.oil import Oil
from rotorsim.tribology.oil.pad_lean import lean_table, swirl
from rotorsim.tribology.oil.pad_tables import pad_table

_PEAK_TO_VALLEY = 5.0  # Rz over the r.m.s. roughness; assumed
_USUAL_PRESSURE = 1e6  # assumed
_MOST_TILT = 0.8  # of the film, closed at the rim
_SIMPLER_FILM = (
    "Runs and linear analyses take one temperature for each pad, and no crown but the given one."
)
_MOST_STATIONS = 16  # more pads than this are sampled


@register
class PadThrustBearing(PadThrustKeys):
    """Equal sector pads in oil: tapered, stepped, or tilting on a radial line or a point."""

    needs_oil: ClassVar[bool] = True

    type: Literal["pad-thrust"] = "pad-thrust"

    def notes(self, setting: Setting) -> Iterator[str]:
        yield from self.thermal_notes(setting, _SIMPLER_FILM)
        if self.thermal and setting.rated and self._pumps_at(setting.top_speed):
            yield "Jacked pads have no thermal solution. For one, rate them above jacking_until."
        elif self.thermal and setting.rated and self.recess_diameter:
            yield "The thermal solution leaves out the recesses, which thin the film a little."
        width = min(self.outer_diameter - self.inner_diameter, self.mean_diameter * self.pad_angle)
        if (self.lining_thickness or 0.0) > width / 10:
            yield (
                "The lining is over a fifth as thick as the pad is wide or long. It is taken as "
                "a thin layer, which misses its bulging at the edges."
            )
        if self.recess_diameter and self.lining_thickness:
            yield "A jacked pad is taken as rigid, so its lining only insulates it."
        if self.tilt and self.pads < 3:
            yield (
                "With under three pads the moment depends on where they lie, and is rough. The "
                "first is taken to reach from x toward y."
            )
        if self.temperature_limit and not self._heated(setting.lubricant) and not self.thermal:
            yield "Without a heat balance, temperature_limit is not checked."

    def law(self, setting: Setting) -> Law:
        oil, lining = setting.lubricant, LININGS[self.lining]
        compliance = 0.0 if self.recess_diameter else lining.compliance(self.lining_thickness or 0)
        ways = [pad_table(self.shape(speed), bool(compliance)) for speed in (1.0, -1.0)]
        data = pad_kernel.pad_thrust_bearing.data(
            **self.mounting(self.area, lining.dry_friction, compliance) | self._lean(),
            **self._heat(oil),
            pads=self.pads,
            depth=self.depth or self.crown or self.starting_gap,
            viscosity=oil.viscosity,
            compliance=compliance,
            span=[way.span for way in ways],
            table=[way.values for way in ways],
        )
        signals: tuple[Signal, ...] = faces.SIGNALS + pad_kernel.PAD_SIGNALS
        signals += pad_kernel.HEAT_SIGNALS if data.heated else ()
        signals += pad_kernel.LINING_SIGNALS if compliance else ()
        limits = tuple(
            limit for limit in self._limits() if limit.signal in (s.name for s in signals)
        )
        if not data.heated:
            limits += (self._thinning_limit(data, setting),)
        length = min(self.starting_gap, 10e-6)
        law = Law(pad_kernel.pad_thrust_bearing, data, signals, limits, length=length)
        if self.recess_diameter:
            law = self._jacked(law, [self.shape(1.0), self.shape(-1.0)], self._mirrored, oil)
        polymer_limit = lining.pressure_limit if lining.is_polymer else None
        law = self._started(law, self._least_film, polymer_limit)
        return self.finished(law, _USUAL_PRESSURE, _MOST_TILT)

    def heat_paths(self, setting: Setting, speed: float) -> HeatPaths:
        """The pads' own balance hands their whole loss to the oil, so none enters the network."""
        return HeatPaths(sources={LOSS_POWER.name: {SUPPLY: 1.0}}, diameter=self.outer_diameter)

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """`duty.axial` is the net load, and `duty.film` the thinnest film of the loaded face."""
        if self.thermal and not self._pumps_at(duty.speed):
            from rotorsim.elements.thrust.pad_thermal import rate_hot_pads

            return rate_hot_pads(self, setting, duty, self._limits())
        shape = self.shape(duty.speed)
        shape = self.recessed(shape) if self.recess_diameter else shape
        return rate_pads(self.law(setting), shape, setting.lubricant, duty)

    def _pumps_at(self, speed: float) -> bool:
        return bool(self.recess_diameter) and abs(speed) < 1.1 * (self.jacking_until or math.inf)

    @property
    def _mirrored(self) -> list[bool]:
        """Whether the leading edge is a pad's far end, forward and backward."""
        return [False, True] if self.profile == "tilting" else [self.rotation == "negative"] * 2

    @property
    def _least_film(self) -> float:
        """DIN 31654: a quarter above the film at which mixed friction begins."""
        mixed = math.sqrt(self.mean_diameter * _PEAK_TO_VALLEY * self.roughness / 12000)
        return self.film_limit or 1.25 * mixed

    def _lean(self) -> dict[str, Any]:
        if not self.tilt:
            return {}
        stations, shapes = min(self.pads, _MOST_STATIONS), [self.shape(1.0), self.shape(-1.0)]
        return {
            "padded": True,
            **evenly_spaced(stations),
            "swirl": [swirl(shape) for shape in shapes],
            "lean": [lean_table(*way) for way in zip(shapes, self._mirrored, strict=True)],
        }

    def _heated(self, oil: Oil) -> bool:
        return oil.temperature is not None and self.heat_balance is not False

    @property
    def _cooling(self) -> float:
        """The conductance from one pad's film into its body."""
        insulation = (self.lining_thickness or 0.0) / LININGS[self.lining].conductivity
        return self.area / self.pads * self.pad_cooling / (1 + self.pad_cooling * insulation)

    def _thinning_limit(self, data: Record, setting: Setting) -> Limit:
        oil = setting.lubricant
        table = data.table[int(self.rotation == "negative")]
        rise = marked_rise(oil)  # under a given load, a thinner oil warms just as much
        pressure = pressure_that_warms(
            data, table, oil, rise, setting.top_speed, self.carry_over, self._cooling
        )
        cure = "Set heat_balance = true."
        if oil.temperature is None:
            cure = "Give [oil] a grade and a temperature, for the pads' heat balance."
        what = "The film's mean pressure reaches {value}"
        return thinning_limit(faces.MEAN_PRESSURE.name, pressure, oil, what, cure)

    def _heat(self, oil: Oil) -> dict[str, Any]:
        if oil.temperature is None or not self._heated(oil):
            return {}
        return {
            "heated": True,
            "supply_temperature": oil.temperature,
            "heat_capacity": oil.density * oil.heat_capacity,
            "carry_over": self.carry_over,
            "cooling": self._cooling,
            "thinning": pad_kernel.thinning_curve(oil, oil.temperature),
        }

    def _limits(self) -> Iterator[Limit]:
        lining, film = LININGS[self.lining], self._least_film
        message = f"The film thins to {{value}}, below its limit of {show(film, 'm')}."
        yield Limit(faces.FILM_MIN.name, "below", film, f"{message} Expect mixed friction.")
        for signal, value in (
            (faces.MEAN_PRESSURE, self.pressure_limit or lining.pressure_limit),
            (pad_kernel.OUTLET_TEMPERATURE, self.temperature_limit or lining.temperature_limit),
        ):
            what, limit = signal.name.replace("_", " "), show(value, signal.units)
            message = (
                f"The {what} reaches {{value}}, above the {self.lining} pads' limit of {limit}."
            )
            yield Limit(signal.name, "above", value, message)
        yield TOUCHING
        yield Limit(
            pad_kernel.YIELDING.name,
            "above",
            1.0,
            "The lining yields {value} times as far as the model reaches, so the figures are "
            "those of a stiffer one, and the film may collapse. Try a thinner lining.",
            about="law",
        )
