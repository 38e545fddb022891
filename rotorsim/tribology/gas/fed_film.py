"""An isothermal gas film without sliding, fed through holes, slots or a porous wall.

    d(p h) / dt = div(h^3 grad p^2) + feed

Pressures are in ambient ones, lengths in a radius R and films in a gap c. So mass flow is in
c^3 pa^2 / (24 mu Rg T) and time in 24 mu R^2 / (pa c^2). At rest the film is linear in its `lift`,
p^2 - 1, and only the holes' flows need iterating.
"""

import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from rotorsim.arrays import Array
from rotorsim.errors import SolverError
from rotorsim.tribology.gas import orifice
from rotorsim.tribology.gas.fed_layout import Layout
from rotorsim.tribology.gas.fed_wall import flow_along_slots, flow_along_wall
from rotorsim.tribology.reynolds import Field, factorised, pressure_flow

#: The lift, or a change of it: in each cell, and behind each hole.
Lifts = tuple[Array, Array]

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True)
class Feed:
    """What lies between the supply and the film."""

    supply: float
    gamma: float = 1.4
    #: A hole's flow for each unit of `orifice.flux`, through its whole bore.
    hole: float = 0.0
    #: The film below which the curtain around the hole is narrower than its bore, and throttles.
    curtain: float = 0.0
    pocket_volume: float = 0.0
    #: For each unit of a porous wall's area: its flow over the fall of p^2, and its pores' volume.
    #: The same for each unit of a slot's length.
    seepage: float = 0.0
    pores: float = 0.0
    #: The wall's thickness, if gas also flows along it. Only for a face with one cell all round.
    wall: float = 0.0
    #: A slot's depth over its radius.
    slot: float = 0.0
    #: The pressure at a ring's inner edge.
    bore: float = 1.0


class FedFilm:
    """The steady film of thickness `gap`, and its response to slow changes of that."""

    def __init__(self, layout: Layout, feed: Feed, gap: Field) -> None:
        self.layout, self.feed, self._gap = layout, feed, gap
        self.areas, self.gaps = layout.grid.areas.ravel(), self.on_cells(gap)
        cells, seeping = layout.cells, feed.seepage * layout.seeping
        self._matrix = self._flow_matrix(lambda a, b: np.asarray(gap(a, b)) ** 3)
        self._spreading = layout.spreading / self.gaps[cells] ** 3
        self._factorise(self._matrix)
        self._openings = feed.hole * self.gaps[cells] / np.maximum(self.gaps[cells], feed.curtain)

        head, self.drops = feed.supply**2 - 1, np.zeros(0)
        unfed = self._solve(seeping * head + self._to_bore(self._matrix) * (feed.bore**2 - 1))
        if len(cells):
            resistance = self._resistance * self._openings
            self.drops = orifice.balance(resistance, feed.supply, feed.gamma, unfed[cells])
        #: Through each hole.
        self.flows = self._openings * orifice.flux(self.drops, feed.gamma)
        self._lift = unfed + self._influence @ self.flows
        lift, behind = self._lift, unfed[cells] + self._resistance @ self.flows
        self.feed_pressure, self.pressure = np.sqrt(1 + behind), np.sqrt(1 + lift)
        if not np.isfinite(self.pressure).all():
            raise SolverError("the gas film has no finite pressure; check the sizes' units")
        self.gauge = lift / (1 + self.pressure)
        self.inflow = float(self.flows.sum() + seeping @ (head - self._lift))
        #: Over a ring's inner edge.
        self.into_bore = float(self._to_bore(self._matrix) @ (lift + 1 - feed.bore**2))

    @property
    def choked(self) -> Array:
        return np.asarray(1 - self.drops**2 < orifice.critical_ratio(self.feed.gamma))

    def on_cells(self, field: Field) -> Array:
        grid = self.layout.grid
        return np.broadcast_to(np.asarray(field(*grid.centers), float), grid.areas.shape).ravel()

    def slopes(self, shape: Field) -> tuple[Array, Array]:
        """Each cell's pressure by q and by dq/dt, as the film thickens by q `shape`, at most q.

        The second is the limit of slow motion. It counts the gas in film, pockets and pores.
        """
        widening = self._widening(shape)
        drawn = self._to_bore(widening) * (1 - self.feed.bore**2)
        return self._slopes(widening @ self._lift + drawn, self.on_cells(shape))

    def rocking(self) -> tuple[float, float]:
        """A flat face's stiffness and slow damping against tilt, for its sector of the ring.

        The film thickens by r exp(i angle). The pressure is that wave times a field which repeats
        from sector to sector, so each link turns by the angle that it spans.
        """
        angles, radii = self.on_cells(lambda a, _: a), self.on_cells(lambda _, r: r)
        sector = np.ptp(self.layout.grid.along)

        def turned(matrix: Any, share: float) -> Any:
            links = sparse.coo_array(matrix)
            span = (angles[links.col] - angles[links.row] + sector / 2) % sector - sector / 2
            values = links.data * np.exp(1j * share * span)
            return sparse.csc_array((values, (links.row, links.col)), shape=links.shape)

        matrix, widening = turned(self._matrix, 1.0), self._widening(lambda _, r: r)
        if len(self.layout.grid.along) == 2:  # one cell all round, which has no links that way
            around = self.areas * self.gaps**3 / radii**2
            around[self.layout.cells] *= 1e9  # a central feed has one pressure
            matrix = matrix + sparse.diags_array(around)
        halfway = turned(widening, 0.5)
        leaking = halfway @ self._lift + (widening - halfway).sum(axis=1) * self._lift
        leaking += self._to_bore(widening) * (1 - self.feed.bore**2)
        wave = copy.copy(self)
        wave._factorise(matrix, waves=1)
        static, moving = np.real(wave._slopes(leaking, radii)) @ (self.areas * radii)
        return -static / 2, -moving / 2

    def settling_time(self) -> float:
        """Of the slowest disturbance of the pressure between still walls, by power iteration."""
        lifts, time = (np.ones_like(self.areas), np.ones_like(self.flows)), 0.0
        for _ in range(12):
            in_cells, behind = self._lagging(lifts, 0.0)
            time = float(np.abs(in_cells).max())
            lifts = in_cells / time, behind / time
        return time

    def _factorise(self, matrix: Any, waves: int = 0) -> None:
        cells = self.layout.cells
        if self.feed.wall:
            matrix = matrix + self.feed.seepage * flow_along_wall(
                self.layout, self.feed.wall, waves
            )
        if self.feed.slot:
            along = flow_along_slots(self.layout, self.feed.slot, waves)
            matrix = matrix + self.feed.seepage * along
        seeping = sparse.diags_array(self.feed.seepage * self.layout.seeping)
        self._solve = factorised(sparse.csc_array(matrix + seeping))
        sources = np.zeros((len(self.areas), len(cells)))
        sources[cells, np.arange(len(cells))] = 1
        self._influence = self._solve(sources)
        self._resistance = self._influence[cells] + np.diag(self._spreading)

    def _to_bore(self, matrix: Any) -> Array:
        """Each cell's link to the inner edge, which is what its row of a flow matrix adds up to."""
        innermost = np.arange(len(self.areas)) % self.layout.grid.areas.shape[1] == 0
        return np.asarray(matrix.sum(axis=1) * innermost)

    def _widening(self, shape: Field) -> Any:
        """How the flow matrix grows as the film thickens by `shape`."""
        small = self.gaps.min() / 30

        def widened(along: Array, across: Array) -> Array:
            gap = np.asarray(self._gap(along, across))
            return np.asarray(gap**3 + 3 * small * gap**2 * np.asarray(shape(along, across)))

        return (self._flow_matrix(widened) - self._matrix) / small

    def _slopes(self, leaking: Array, thickening: Array) -> tuple[Array, Array]:
        cells = self.layout.cells
        more = self.flows * thickening[cells] / self.gaps[cells]
        opened = more * (self.gaps[cells] < self.feed.curtain)
        static = self._response(-leaking, opened, -3 * self._spreading * more)
        moving = self._lagging(static, self.pressure * thickening)
        return static[0] / (2 * self.pressure), moving[0] / (2 * self.pressure)

    def _flow_matrix(self, conductance: Field) -> sparse.csc_array:
        layout = self.layout
        return pressure_flow(layout.grid, layout.conducting(conductance), sides=layout.sides)[0]

    def _lagging(self, lifts: Lifts, swept: Array | float) -> Lifts:
        """The change of lift that draws in the gas for rising `lifts` and a `swept` volume."""
        feed, storage = self.feed, self.gaps / self.pressure
        if feed.pores:  # p^2 is linear through the wall, and pores fill from both sides
            pores = feed.pores * (self.layout.seeping / self.areas)
            for near, weight in zip((_NODES + 1) / 2, _WEIGHTS / 2, strict=True):
                within = np.sqrt(near * self.pressure**2 + (1 - near) * feed.supply**2)
                storage = storage + weight * pores * near**2 / within
        stored = self.areas * (swept + storage * lifts[0] / 2)
        in_pockets = feed.pocket_volume * lifts[1] / (2 * self.feed_pressure)
        return self._response(-stored, -in_pockets, 0.0)

    def _response(self, into_cells: Array, into_holes: Array, offset: Array | float) -> Lifts:
        """To small added flows, and to a small `offset` of the lift at the holes' rims."""
        lift = self._solve(into_cells)
        of_lift, of_flux = orifice.slopes(self.drops, self.feed.supply, self.feed.gamma)
        of_flow, at_rims = self._openings * of_flux, lift[self.layout.cells] + offset
        system = np.diag(of_lift) - self._resistance * of_flow
        drops = np.linalg.solve(system, at_rims + self._resistance @ into_holes)
        return lift + self._influence @ (of_flow * drops + into_holes), of_lift * drops
