"""The `journal` bearing's table: its keys, its checks, and the law that they make."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar, Literal

from rotorsim.elements.element import Bearing, Duty, Setting
from rotorsim.elements.heat import FILM, HeatPaths, ThermalState, film_paths, warm_clearance
from rotorsim.elements.journal.bore import ADRIFT
from rotorsim.elements.journal.bore_keys import BoreKeys
from rotorsim.elements.journal.film import film_data, mixed_lubrication
from rotorsim.elements.journal.kernel import ECCENTRICITY, FILM_MIN, SIGNALS, journal_bearing
from rotorsim.elements.journal.thinning import sheared_film_limit
from rotorsim.elements.journal.working.journal import working_law
from rotorsim.elements.journal.working.keys import FedFilm, OilBearing
from rotorsim.elements.journal.working.rating import rate_working_journal
from rotorsim.elements.law import Law
from rotorsim.elements.registry import register
from rotorsim.elements.turbulence import turbulence_notes
from rotorsim.input.schema import Fault
from rotorsim.outputs.signals import LOSS_POWER, Limit, Rating

_OPEN_SIDE = (
    "partial arc cannot carry a load that points away from it; turn it toward the load with "
    "arc_angle, or use a full bore"
)
_LEAVES_THE_ARC = f"The journal drifts off by {{value}} clearances. Its {_OPEN_SIDE}."


@register
class JournalBearing(BoreKeys, FedFilm, OilBearing):
    """A shaft on an oil film, in a plain, grooved, lobed, partial or dammed bore."""

    needs_oil: ClassVar[bool] = True

    type: Literal["journal"] = "journal"

    @property
    def extent(self) -> str:
        """The cavitation in force. A short film ruptures where a half film ends."""
        return (
            "half" if (self.theory, self.cavitation) == ("short", "reynolds") else self.cavitation
        )

    def faults(self) -> Iterator[Fault]:
        yield from self._oil_film_faults("oil", self.roughness)
        yield from self._bore_faults()
        yield from self.feed_faults(self.is_fed)
        yield from self.working_faults(is_round=not self.bore.arcs)

    def notes(self, setting: Setting) -> Iterator[str]:
        ratio = round(self.land_length / self.diameter, 9)
        if self.theory == "short" and ratio > 0.5:
            yield f'At L/D = {ratio:.3g} short theory overstates the load. Set theory = "finite".'
        if self.theory == "long" and ratio < 4:
            yield (
                f"At L/D = {ratio:.3g} long theory holds only with sealed ends. For open ends set "
                'theory = "finite".'
            )
        clearance = self.radial_clearance + (self.dam_depth or 0.0)
        yield from turbulence_notes(setting.oil, setting.top_speed, self.diameter, clearance)

    def law(self, setting: Setting) -> Law:
        clearance = self.radial_clearance
        viscosity = 1.0 if self.is_working(setting) else setting.lubricant.viscosity
        film = film_data(
            *self.size,
            viscosity,
            self.theory,
            self.cavitation,
            self.roughness,
            self.bore,
            self.streamers,
        )
        data = journal_bearing.data(clearance=clearance, film=film)
        limits: tuple[Limit, ...] = (mixed_lubrication(FILM_MIN.name, clearance, self.roughness),)
        if self.arc:
            limits += (Limit(ECCENTRICITY.name, "above", ADRIFT, _LEAVES_THE_ARC),)
        if not (setting.heat_balanced or self.self_heating):
            limits += (sheared_film_limit(LOSS_POWER.name, setting.lubricant, self.wetted),)
        law = Law(
            journal_bearing,
            data,
            SIGNALS,
            limits,
            length=clearance,
            moments=False,
            gives_torque=True,
        )
        if self.is_working(setting):
            return working_law(self, self, law, self.heat_paths(setting, 0.0), setting)
        return law

    def open_side(self) -> str | None:
        return f"its {_OPEN_SIDE}" if self.arc else None

    def heat_paths(self, setting: Setting, speed: float) -> HeatPaths:
        paths = film_paths(setting.lubricant, speed, *self.wetted)
        wetted = self.arc / math.tau if self.arc else 1.0
        links = {pair: wetted * g for pair, g in paths.links.items()}
        own = self.flow_signals(film="flow")
        return replace(paths, links=links, width=self.length, flow_signals=own)

    def warmed(self, setting: Setting, thermal: ThermalState) -> tuple[Bearing, Setting]:
        """The bore expands with its housing. A lobe's own clearance narrows as the least does."""
        cold, growth = self.radial_clearance, self.diameter / 2 * thermal.closing
        clearance = warm_clearance(cold, growth)
        preload = 1 - clearance / (cold / (1 - self.preload) - growth) if self.preload else 0.0
        if self.self_heating:
            setting = replace(setting, balance=(thermal, self.heat_paths(setting, 0.0)))
        else:
            setting = replace(setting, oil=setting.lubricant.at(thermal.temperatures[FILM]))
        return self.with_clearance(clearance, preload=preload), setting

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """With `duty.radial` along -y, or at the load that leaves `duty.film`."""
        from rotorsim.elements.journal.rating import rate_journal
        from rotorsim.elements.journal.solution import FullFilm

        if self.is_working(setting):
            return rate_working_journal(self.law(replace(setting, heat_balanced=False)), duty)
        ratio, spin = self.length / self.diameter, math.copysign(1, duty.speed)
        film = FullFilm(self.bore, ratio, self.theory, self.extent, spin, self.streamers)
        return rate_journal(film, self.size, self.roughness, setting.lubricant, duty)
