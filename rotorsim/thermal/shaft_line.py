"""The shaft as a row of fins, with a node wherever heat may enter."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rotorsim.properties.materials import Material
from rotorsim.rotor.shaft import Shaft

# Air near 40 degC: kinematic viscosity, conductivity and Prandtl number.
_AIR_VISCOSITY, _AIR_CONDUCTIVITY, _AIR_PRANDTL = 17e-6, 0.027, 0.71
_SLICES = 4  # of a section, for tapers
_SHORTEST = 1e-6  # of the shaft; nodes at one place are joined by a sliver


class Span(NamedTuple):
    """The shaft between two nodes."""

    first: str
    second: str
    middle: float
    resistance: float
    surface: float
    diameter: float
    #: Its growth for each kelvin of its mean temperature.
    lengthening: float

    def conductances(self, speed: float, still_air: float) -> tuple[float, float]:
        """From end to end, and from each end to the air: exact for a uniform fin.

        Spin adds the assumed Nu = 0.133 Re^(2/3) Pr^(1/3), with Re = speed D^2 / nu.
        """
        reynolds = abs(speed) * self.diameter**2 / _AIR_VISCOSITY
        nusselt = 0.133 * reynolds ** (2 / 3) * _AIR_PRANDTL ** (1 / 3)
        transfer = still_air + nusselt * _AIR_CONDUCTIVITY / self.diameter
        decay = math.sqrt(self.resistance * transfer * self.surface)
        along = decay / math.sinh(min(decay, 100.0))
        return along / self.resistance, decay * math.tanh(decay / 2) / self.resistance

    def mean_share(self, speed: float, still_air: float) -> float:
        """The fin's mean excess over the air, as a share of the mean of its two ends'."""
        along, to_air = self.conductances(speed, still_air)
        decay = 2 * math.asinh(math.sqrt(to_air / along / 2))
        return math.tanh(decay / 2) / (decay / 2)


def spans(shaft: Shaft, materials: Mapping[str, Material], at: Mapping[str, float]) -> list[Span]:
    """Between the nodes `at` their positions, in the order of z."""
    found = []
    for (first, start), (second, end) in pairwise(sorted(at.items(), key=lambda node: node[1])):
        start = min(max(start, 0.0), (1 - _SHORTEST) * shaft.length)
        end = max(end, start + _SHORTEST * shaft.length)
        resistance = surface = lengthening = 0.0
        for section, (low, high) in zip(shaft.sections, pairwise(shaft.ends), strict=True):
            if min(end, high) <= max(start, low):
                continue
            cuts = np.linspace(max(start, low), min(end, high), _SLICES + 1).tolist()
            made_of = [materials[tube.material or shaft.material] for tube in section.tubes]
            for left, right in pairwise(cuts):
                share, length = ((left + right) / 2 - low) / section.length, right - left
                tubes = zip(section.tubes, made_of, strict=True)
                resistance += length / sum(t.area(share) * m.thermal.conductivity for t, m in tubes)
                surface += math.pi * length * max(t.diameters(share)[0] for t in section.tubes)
                lengthening += length * made_of[0].thermal.expansion
        diameter = surface / (math.pi * (end - start))
        middle = (start + end) / 2
        found.append(Span(first, second, middle, resistance, surface, diameter, lengthening))
    return found


def material_at(shaft: Shaft, materials: Mapping[str, Material], z: float) -> Material:
    return materials[shaft.section_at(z)[0].material or shaft.material]
