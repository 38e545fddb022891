"""How a channel joins the heat network: at one body, or at a row of nodes along the shaft."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from rotorsim.errors import SolverError
from rotorsim.input.schema import Fault
from rotorsim.input.units import show
from rotorsim.properties.materials import Material
from rotorsim.properties.oil import Oil
from rotorsim.rotor.shaft import Shaft
from rotorsim.thermal.channel import Channel, Exchange
from rotorsim.thermal.network import Network, Stream

Temperatures = Mapping[str, float]

_LEAST_NODES, _MOST_NODES = 16, 96
_SAME = 1e-6
_ITERATIONS, _SETTLED = 100, 1e-3  # and K, of a channel's wall


@dataclass
class CooledBody:
    """`inlet` and `body` are nodes."""

    channel: Channel
    oil: Oil | None
    inlet: str
    body: str

    def connect(self, network: Network, wall: float) -> None:
        network.set(self.body, self.inlet, self.channel.transfer(wall, self.oil).conductance)

    def is_connected(self, network: Network) -> bool:
        return bool(network.links[self.body, self.inlet])

    def wall(self, network: Network, temperatures: Temperatures) -> float:
        return temperatures[self.body]

    def exchange(self, network: Network, temperatures: Temperatures, speed: float) -> Exchange:
        return self.channel.exchange(temperatures[self.body], self.oil)


class CooledShaft:
    """Each node at the bore stands for the length to half way to its neighbours.

    Its heat crosses the shaft's wall and then the coolant's layer, whose coefficient is the mean.
    """

    def __init__(
        self,
        channel: Channel,
        oil: Oil | None,
        inlet: str,
        shaft: Shaft,
        materials: Mapping[str, Material],
        at: Mapping[str, float],
    ) -> None:
        self.channel, self.oil, self.inlet = channel, oil, inlet
        low, high = _ends(channel)
        near = _SAME * shaft.length
        inside = sorted(
            (n for n, z in at.items() if low - near <= z <= high + near), key=at.__getitem__
        )
        places = [at[node] for node in inside]
        cuts = np.clip([low, *((a + b) / 2 for a, b in pairwise(places)), high], low, high)
        #: By node, in the order of the flow: its length, and its wall's resistance times length.
        self._stations = {
            node: (length, _radial_resistance(shaft, materials, z, channel.hydraulic_diameter))
            for node, z, length in list(
                zip(inside, (cuts[:-1] + cuts[1:]) / 2, np.diff(cuts).tolist(), strict=True)
            )[:: 1 if channel.inlet_at == low else -1]
            if length > 0
        }

    def connect(self, network: Network, wall: float) -> None:
        mean, nusselt, _, capacity = self.channel.transfer(wall, self.oil)
        layer = 1 / (math.pi * nusselt * mean.conductivity)
        shares = {
            node: -math.expm1(-length / (layer + radial) / capacity)
            for node, (length, radial) in self._stations.items()
        }
        network.streams[self.inlet] = Stream(capacity, shares)

    def is_connected(self, network: Network) -> bool:
        return self.inlet in network.streams

    def wall(self, network: Network, temperatures: Temperatures) -> float:
        """The mean temperature of the bore's surface."""
        lengths = [length for length, _ in self._stations.values()]
        return float(np.average(self._walls(network, temperatures), weights=lengths))

    def exchange(self, network: Network, temperatures: Temperatures, speed: float) -> Exchange:
        channel, heat = self.channel, network.outflows(temperatures)[self.inlet]
        walls = self._walls(network, temperatures)
        mean = channel.exchange(self.wall(network, temperatures), self.oil, speed, walls)
        outlet = channel.inlet_temperature + heat / network.streams[self.inlet].capacity
        return replace(mean, heat_removed=heat, outlet_temperature=outlet)

    def _walls(self, network: Network, temperatures: Temperatures) -> list[float]:
        uptakes = network.streams[self.inlet].uptakes(temperatures[self.inlet], temperatures)
        return [
            temperatures[node] - heat * radial / length
            for (node, heat), (length, radial) in zip(uptakes, self._stations.values(), strict=True)
        ]


def cooled_temperatures(
    network: Network, heat: Mapping[str, float], cooled: Collection[CooledBody | CooledShaft]
) -> dict[str, float]:
    """The network's, once each channel has the conductance of its own wall temperature."""
    for each in cooled:
        if not each.is_connected(network):
            each.connect(network, each.channel.inlet_temperature)
    temperatures = network.temperatures(heat)
    if not cooled:
        return temperatures
    walls = [each.wall(network, temperatures) for each in cooled]
    for _ in range(_ITERATIONS):
        for each, wall in zip(cooled, walls, strict=True):
            each.connect(network, wall)
        temperatures = network.temperatures(heat)
        before, walls = walls, [each.wall(network, temperatures) for each in cooled]
        if np.allclose(walls, before, rtol=0, atol=_SETTLED):
            return temperatures
    raise SolverError("the cooling channels' walls find no steady temperature; change the flow")


def bore_nodes(name: str, channel: Channel) -> dict[str, float]:
    """Places on the shaft, about half the bore apart, that resolve the decay beside a hot seat."""
    wanted = math.ceil(2 * channel.path_length / channel.hydraulic_diameter)
    places = np.linspace(*_ends(channel), min(max(wanted, _LEAST_NODES), _MOST_NODES) + 1)
    return {f"shaft/{name}/{k:02}": z for k, z in enumerate(places.tolist())}


def without_bore_nodes(temperatures: Mapping[str, Any]) -> dict[str, Any]:
    """For tables and figures, which so many nodes would swamp."""
    return {n: t for n, t in temperatures.items() if not re.fullmatch(r"shaft/.+/\d\d", n)}


def bore_faults(channel: Channel, shaft: Shaft, others: Mapping[str, Channel]) -> Iterator[Fault]:
    """A bore must lie in the shaft, in sections that are hollow, and apart from the `others`."""
    low, high = _ends(channel)
    if high > shaft.length * (1 + _SAME):
        key = "outlet_at" if channel.outlet_at == high else "inlet_at"
        yield Fault(key, f"lies beyond the shaft's end, at {show(shaft.length, 'm')}")
    elif min(_bores(channel, shaft)) < channel.hydraulic_diameter * (1 - _SAME):
        yield Fault("diameter", "is wider than the shaft is hollow; give its sections this bore")
    for name, other in others.items():
        if other.type == "shaft" and _ends(other)[0] < high and low < _ends(other)[1]:
            yield Fault("inlet_at", f"shares a length of the bore with cooling.{name}; part them")


def is_narrower_than_the_bore(channel: Channel, shaft: Shaft) -> bool:
    return max(_bores(channel, shaft)) > 1.05 * channel.hydraulic_diameter


def _ends(channel: Channel) -> tuple[float, float]:
    assert channel.inlet_at is not None and channel.outlet_at is not None
    return min(channel.inlet_at, channel.outlet_at), max(channel.inlet_at, channel.outlet_at)


def _bores(channel: Channel, shaft: Shaft) -> Iterator[float]:
    """Of the shaft, at both ends of each section's stretch of the channel."""
    low, high = _ends(channel)
    for section, (start, end) in zip(shaft.sections, pairwise(shaft.ends), strict=True):
        first, last = max(low, start), min(high, end)
        if last - first > _SAME * (high - low):
            for share in ((first - start) / section.length, (last - start) / section.length):
                yield min(tube.diameters(share)[1] for tube in section.tubes)


def _radial_resistance(
    shaft: Shaft, materials: Mapping[str, Material], z: float, bore: float
) -> float:
    """From the surface to the bore, times the length. Sleeves count as the section's material."""
    section, share = shaft.section_at(z)
    outer = max(tube.diameters(share)[0] for tube in section.tubes)
    conductivity = materials[section.material or shaft.material].thermal.conductivity
    return math.log(max(outer / bore, 1.0)) / (math.tau * conductivity)
