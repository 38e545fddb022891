"""A rolling bearing in the heat balance: two rings, and the rolling elements with their oil."""

import math
from dataclasses import dataclass

from rotorsim.elements.heat import FILM, INNER, OUTER, HeatPaths, ThermalState
from rotorsim.outputs.signals import LOSS_POWER
from rotorsim.properties.materials import Material
from rotorsim.properties.oil import Oil

INNER_RING, OUTER_RING = "inner_ring", "outer_ring"

# All assumed. Each contact shares its loss evenly between its two bodies.
_SHARES = {INNER_RING: 0.25, FILM: 0.5, OUTER_RING: 0.25}
_PRESS_FIT, _SLIDING_FIT = 10e3, 4e3  # W/(m^2 K)
_SECTION, _WIDTH = 1.75, 1.7  # in diameters of a rolling element


@dataclass(frozen=True)
class Rings:
    """The rings expand freely: fits, and the stretch of a spinning ring, are left out."""

    pitch_diameter: float
    element_diameter: float
    angle: float
    bore: float | None
    outer_diameter: float | None
    ring: Material
    element: Material

    def paths(self, oil: Oil, cage_speed: float) -> HeatPaths:
        pitch, size = self.pitch_diameter, self.element_diameter
        bore = self.bore or max(pitch - _SECTION * size, (pitch - size) / 2)
        outside, width = self.outer_diameter or pitch + _SECTION * size, _WIDTH * size
        # The cage sweeps oil along the races, like laminar flow over a plate as long as the pitch
        # diameter. At rest the oil only conducts.
        reynolds = oil.density * abs(cage_speed) * pitch**2 / 2 / oil.viscosity
        prandtl = oil.viscosity * oil.heat_capacity / oil.conductivity
        nusselt = 0.664 * math.sqrt(reynolds) * prandtl ** (1 / 3)
        transfer = oil.conductivity * math.hypot(nusselt / pitch, 2 / size)

        def through_ring(race: float, seat: float, fit: float) -> float:
            wall = abs(math.log(race / seat)) / (2 * self.ring.thermal.conductivity)
            return math.pi * width / (wall + 1 / (fit * seat))

        links = {
            (INNER, INNER_RING): through_ring(pitch - size, bore, _PRESS_FIT),
            (INNER_RING, FILM): transfer * math.pi * (pitch - size) * width,
            (FILM, OUTER_RING): transfer * math.pi * (pitch + size) * width,
            (OUTER_RING, OUTER): through_ring(pitch + size, outside, _SLIDING_FIT),
        }
        return HeatPaths(links, {LOSS_POWER.name: _SHARES}, {FILM: 0.0}, outside, width)

    def growth(self, thermal: ThermalState) -> float:
        """The radial shift that squeezes the contacts as much as heat does.

        It is zero for a bearing of one material at one temperature.
        """
        inner, outer = (
            self.ring.thermal.expansion * thermal.rise(n) for n in (INNER_RING, OUTER_RING)
        )
        element = self.element.thermal.expansion * thermal.rise(FILM)
        along_the_contacts = self.element_diameter * (element - (inner + outer) / 2)
        return self.pitch_diameter / 2 * (inner - outer) + along_the_contacts / math.cos(self.angle)
