"""A damper's lands, grooves, ends and holes as the data of its film."""

import math
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from rotorsim.arrays import Array
from rotorsim.elements.damper.keys import DamperKeys, Groove, Land
from rotorsim.properties.oil import Oil
from rotorsim.tribology.oil.damper_film.blocks import MAX_SIZE
from rotorsim.tribology.oil.damper_film.finite import MOST_POINTS
from rotorsim.tribology.oil.damper_film.grid import MAX_BANDS, MAX_NODES, angles

_NO_CAVITY = 1e30  # Pa
_OPEN = 1e7  # an open end passes this much more easily than its land


@dataclass
class Strip:
    """A band of the grid: a groove, a land, or a land's piece between holes."""

    band: Land | Groove
    low: float
    high: float
    #: Whether it shares its first node with the strip before.
    joined: bool
    #: Its nodes, from -1 to 1, and their weights.
    places: Array = field(default_factory=lambda: np.zeros(0))
    weights: Array = field(default_factory=lambda: np.zeros(0))
    first_node: int = 0
    film: int = 0

    @property
    def half(self) -> float:
        return (self.high - self.low) / 2

    @property
    def nodes(self) -> slice:
        return slice(self.first_node, self.first_node + len(self.places))

    @property
    def z(self) -> Array:
        return self.low + self.half * (1 + self.places)

    def ends(self) -> list[tuple[int, int]]:
        """The side and the node of each end that is its land's own."""
        own = zip((self.low, self.high), self.band.edges, strict=True)
        nodes = self.nodes.start, self.nodes.stop - 1
        return [(side, nodes[side]) for side, (a, b) in enumerate(own) if a == b and self.is_land]

    @property
    def is_land(self) -> bool:
        return isinstance(self.band, Land)


class Mesh:
    def __init__(self, damper: DamperKeys) -> None:
        self.damper = damper
        ends = [set(damper.ends_of(land)) for land in damper.lands]
        short = damper.theory == "short" and not (damper.grooves or damper.holes)
        #: Whether oil may flow around. Short theory cannot leave that out of a closed film.
        self.flows_around = not (short and all(own & {"open", "fed"} for own in ends))
        #: Whether each line along z has a closed form.
        self.is_short = short and all(own <= {"open", "fed"} for own in ends)
        self.strips = self._cut()
        self.nodes, self.films = 0, 0
        for index, strip in enumerate(self.strips):
            connected = strip.joined or any(s.joined for s in self.strips[index + 1 : index + 2])
            strip.places, strip.weights = self._rule(strip, connected)
            strip.first_node, strip.film = self.nodes - strip.joined, self.films - strip.joined
            self.nodes, self.films = strip.nodes.stop, strip.film + 1

    @property
    def fits(self) -> bool:
        films = [list(own) for _, own in groupby(self.strips, lambda strip: strip.film)]
        largest = max(own[-1].nodes.stop - own[0].first_node for own in films)
        return largest <= MAX_SIZE and self.nodes <= MAX_NODES and len(self.strips) < MAX_BANDS

    def even_supply(self, land: Land) -> tuple[float, float]:
        """The pressure at a land's two ends, if the damper does not say where its oil comes in.

        It then comes from the grooves or seals, or else from the end nearer the damper's middle.
        """
        damper = self.damper
        low, high = (end != "open" for end in damper.ends_of(land))
        if not (low or high):
            low, high = land.at >= damper.position, land.at < damper.position
        supply = 0.0 if damper.names_its_feed else damper.supply_pressure or 0.0
        return supply * low, supply * high

    def even_flow(self, oil: Oil) -> float:
        """The flow of that supply through the centred film."""
        damper, flow = self.damper, 0.0
        for land in damper.lands:
            pressures, ends = self.even_supply(land), damper.ends_of(land)
            flow += (
                np.ptp(pressures) * damper.radial_clearance**3 / (12 * oil.viscosity * land.length)
            )
            flow += sum(
                p * end for p, end in zip(pressures, ends, strict=True) if isinstance(end, float)
            )
        return math.pi * damper.diameter * flow

    def node_supply(self) -> Array:
        """That even supply at each node."""
        supply = np.zeros(self.nodes)
        for strip in self.strips:
            if isinstance(strip.band, Land):
                supply[strip.nodes] = np.interp(
                    strip.z, strip.band.edges, self.even_supply(strip.band)
                )
            elif not self.damper.names_its_feed:
                supply[strip.nodes] = self.damper.supply_pressure or 0.0
        return supply

    def fill(self, film: Any, oil: Oil) -> None:
        """Write the data of a short or a finite film."""
        _write(film.grid, self._grid(oil))
        if self.is_short:
            supply, lands = self.damper.supply_pressure or 0.0, (s.band for s in self.strips)
            fed = [
                [end == "fed" for end in getattr(land, "ends", None) or (0, 0)] for land in lands
            ]
            _write(film, {"is_fed": np.any(fed), "edge_pressure": supply * np.array(fed)})
        else:
            _write(film, self._finite(oil))
            _write(film.holes, self._holes(oil))

    def _cut(self) -> list[Strip]:
        damper, strips, before = self.damper, [], None
        for band in damper.bands:
            low, high = band.edges
            cuts = {h.at for h in damper.holes if low < h.at < high and isinstance(band, Land)}
            at_groove = isinstance(band, Groove) or isinstance(before, Groove)
            joined = bool(before and at_groove and damper.touch(before, band))
            for start, stop in pairwise([low, *sorted(cuts), high]):
                strips.append(Strip(band, start, stop, joined or start > low))
            before = band
        return strips

    def _rule(self, strip: Strip, connected: bool) -> tuple[Array, Array]:
        """A cavity that ends within a land needs more points than one that spans it."""
        clipped = bool(self.damper.margin) and self.damper.cavitation != "none"
        if self.is_short:
            bands = self.damper.bands  # a land far shorter than all of them can taper only a little
            is_narrow = 5 * strip.half < bands[-1].edges[1] - bands[0].edges[0]
            if is_narrow and not self.damper.margin:
                return _gauss_for_a_bulge()
            return _gauss(8 if clipped else 4)
        if not strip.is_land:
            return _lobatto(3)
        is_long = strip.half > self.damper.diameter / 4
        return _lobatto(MOST_POINTS if is_long or not connected else 6)

    def _grid(self, oil: Oil) -> dict[str, Any]:
        damper, strips, clearance = self.damper, self.strips, self.damper.radial_clearance
        lever, weight, film = np.zeros((3, self.nodes))
        for strip in strips:
            lever[strip.nodes], film[strip.nodes] = strip.z - damper.position, strip.film
            weight[strip.nodes] += strip.half * strip.weights
        margin = self.node_supply() - (damper.cavitation_pressure or 0.0)
        return {
            "radius": damper.diameter / 2,
            "viscous": 12 * oil.viscosity / clearance**2,
            "density": oil.density * damper.fluid_inertia,
            "reynolds": oil.density * clearance**2 / oil.viscosity,
            "bands": len(strips),
            "nodes": self.nodes,
            "holes": len(damper.holes),
            "middle": [strip.low + strip.half - damper.position for strip in strips],
            "half": [strip.half for strip in strips],
            "depth": [getattr(strip.band, "depth", 0.0) / clearance for strip in strips],
            "first_node": [strip.first_node for strip in strips],
            "band_nodes": [len(strip.places) for strip in strips],
            "lever": lever,
            "weight": weight,
            "margin": margin + _NO_CAVITY * (damper.cavitation == "none"),
            "film": film,
            "cos": np.cos(angles()),
            "sin": np.sin(angles()),
        }

    def _finite(self, oil: Oil) -> dict[str, Any]:
        damper, strips = self.damper, self.strips
        leak, outside = np.zeros((2, self.nodes))
        is_open = np.zeros(self.nodes, bool)
        place, share = np.zeros((2, len(strips), MOST_POINTS))
        slope = np.zeros((len(strips), MOST_POINTS, MOST_POINTS))
        for index, strip in enumerate(strips):
            own = slice(len(strip.places))
            place[index, own], share[index, own] = strip.places, strip.half * strip.weights
            slope[index, own, own] = _slopes(len(strip.places)) / strip.half
            for side, node in strip.ends():
                assert isinstance(strip.band, Land)
                end = damper.ends_of(strip.band)[side]
                if isinstance(end, float):
                    leak[node] = 12 * oil.viscosity * end / damper.radial_clearance**3
                    leak[node] = min(leak[node], _OPEN / strip.half)
                elif end in ("open", "fed"):
                    leak[node], is_open[node] = _OPEN / strip.half, end == "open"
                    outside[node] = (damper.supply_pressure or 0.0) * (end == "fed")
        starts = [index for index, strip in enumerate(strips) if not strip.joined]
        return {
            "along": damper.theory != "long",
            "around": self.flows_around,
            "films": self.films,
            "is_open": is_open,
            "first_band": [*starts, len(strips)],
            **{"place": place, "share": share, "slope": slope, "leak": leak, "outside": outside},
            "face_cos": np.cos(angles(0.5)),
            "face_sin": np.sin(angles(0.5)),
        }

    def _holes(self, oil: Oil) -> dict[str, Any]:
        """The viscous loss is Sampson's, for creeping flow through a hole in a thin wall."""
        holes, strips = self.damper.holes, self.strips
        bands = [next(i for i, s in enumerate(strips) if s.low <= h.at <= s.high) for h in holes]
        diameters = np.array([hole.diameter for hole in holes])
        throats = np.pi / 4 * diameters**2 * [hole.discharge_coefficient for hole in holes]
        return {
            "supply": self.damper.supply_pressure or 0.0,
            "resistance": 12 * oil.viscosity / self.damper.radial_clearance**3,
            "band": bands,
            "node": [
                strips[band].first_node + np.abs(strips[band].z - hole.at).argmin()
                for band, hole in zip(bands, holes, strict=True)
            ],
            "turn": [hole.angle / math.tau % 1.0 for hole in holes],
            "radius": diameters / 2,
            "viscous": 24 * oil.viscosity / diameters**3,
            "inertial": oil.density / (2 * throats**2),
        }


def _write(target: Any, values: dict[str, Any]) -> None:
    """In place, since a film's scratch space is too large to copy."""
    for name, value in values.items():
        if np.ndim(value):
            target[name][tuple(map(slice, np.shape(value)))] = value
        else:
            target[name] = value


@cache
def _gauss(count: int) -> tuple[Array, Array]:
    return legendre.leggauss(count)


def _gauss_for_a_bulge() -> tuple[Array, Array]:
    """For a pressure that vanishes at both ends, these three points are as exact as four."""
    return math.sqrt(3 / 7) * np.array([-1.0, 0.0, 1.0]), np.array([49, 64, 49]) / 90


@cache
def _lobatto(count: int) -> tuple[Array, Array]:
    highest = legendre.Legendre.basis(count - 1)
    places = np.array([-1.0, *highest.deriv().roots().real, 1.0])
    return places, 2 / (count * (count - 1) * highest(places) ** 2)


@cache
def _slopes(count: int) -> Array:
    """Of the polynomial through each of Lobatto's points, at each of them."""
    places = _lobatto(count)[0]
    by_degree = legendre.legval(places, legendre.legder(np.eye(count))).T
    return np.asarray(by_degree @ np.linalg.inv(legendre.legvander(places, count - 1)))
