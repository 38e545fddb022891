"""The steady film of one thrust pad: pressure, cavitation, lining deflection and tilt together.

Lengths along the pad are in outer radii R. Films are in gaps g, the rigid film over the land or
the pivot. Pressures are in mu w R^2 / g^2.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from rotorsim.arrays import Array
from rotorsim.errors import SolverError
from rotorsim.tribology import reynolds
from rotorsim.tribology.oil.pad_shape import PadShape

_TOLERANCE, _ITERATIONS = 1e-5, 40
_TOUCHING = 0.01  # gaps
_SMALL = 1e-7  # gaps
_FIRST_TILT = 0.6  # gaps for each chord


class PadFigures(NamedTuple):
    """One pad's figures, each beside its unit."""

    load: float  # mu w R^4 / g^2
    damping: float  # mu R^4 / g^3
    torque: float  # mu w R^4 / g
    inflow: float  # w R^2 g, over the leading edge
    outflow: float  # w R^2 g, over the trailing edge
    peak: float  # mu w R^2 / g^2
    thinnest: float  # g
    #: The peak pressure over the gap, plus the same over the wedge's rise.
    yielding: float  # mu w R^2 / g^3


class PadFilm:
    """Newton's method on the pressures and the tilt. Each solution is the start of the next."""

    def __init__(self, shape: PadShape, fineness: int) -> None:
        self.shape = shape
        self.grid = grid = reynolds.Grid(*shape.faces(fineness), polar=True)
        self.pressure = np.zeros(grid.areas.shape)
        self.tilt = _FIRST_TILT if shape.tilts and shape.lifts else 0.0
        #: How much thicker the film grows outward over the pad's width.
        self.roll = 0.0
        #: The collar's speed, and the oil that is fed into each cell.
        self._sliding, self._fed = 1.0, np.zeros(self.pressure.size)
        #: The share that is film, and not recess: of the links along and across, and of the cells.
        self._lands: Any = (1.0, 1.0, 1.0)
        self._cavitates = shape.crowned or bool(shape.point)
        angle, radius = grid.centers
        # Each face along is flanked by two half cells, so that a step lies between two films.
        knots = np.concatenate([grid.along[:1], angle[:, 0], grid.along[-1:]])[:, None]
        faces = grid.along[:, None]
        self._halves = np.array([faces - knots[:-1], knots[1:] - faces])
        self._spans = self._halves.sum(axis=0)
        self._rises = np.diff(np.concatenate([grid.across[:1], radius[0], grid.across[-1:]]))
        self._places = (
            (np.array([faces + knots[:-1], faces + knots[1:]]) / 2, radius),
            (angle, grid.across[None, :]),
            (angle, radius),
        )
        self._levers = [shape.lever(*place) for place in self._places]
        self._outwards = [shape.outward(*place) for place in self._places]
        #: How each of the pad's own motions thickens the film.
        self._rockings = [self._levers] * shape.tilts + [self._outwards] * bool(shape.point)
        self._reliefs = [shape.relief(*place) for place in self._places]
        rim = np.linspace(0, shape.angle, 801)[:, None], np.array([[shape.inner, 1.0]])
        self._rim_lever, self._rim_relief = shape.lever(*rim), shape.relief(*rim)
        self._rim_outward = shape.outward(*rim)
        self._open = np.ones(self.pressure.size, bool)

    def solve(self, depth: float, softness: float = 0.0) -> PadFigures:
        """`depth` is that of the relief, and `softness` the deflection under unit pressure."""
        linear, idle = not (softness or self.shape.tilts), not (self.shape.lifts or self._fed.any())
        for _ in range(_ITERATIONS):
            if self._rim_film(depth).min() < _TOUCHING:
                break
            self._set_films(depth, softness)
            if idle or self._step(depth, softness) < _TOLERANCE or linear:
                return self._figures(depth)
        cure = "outward or back" if self.shape.point else "back"
        raise SolverError(f"the pad finds no equilibrium; move its pivot {cure}, or crown it")

    def plane_response(self, depth: float) -> tuple[Array, Array, Array]:
        """Loads, stiffness and damping of the rigid pad last solved, for a collar that adds a plane
        to the film. Its three parts are 1, x and y, with x along the leading edge.
        """
        planes = [
            [1 + 0 * angle * radius, radius * np.cos(angle), radius * np.sin(angle), *own]
            for (angle, radius), *own in zip(self._places, *self._rockings, strict=True)
        ]
        pressure, excesses = self.pressure.ravel(), []
        for added in (*zip(*planes, strict=True), (0.0, 0.0, 0.0)):
            self._set_films(depth, 0.0, [_SMALL * each for each in added])
            excesses.append((self._matrix @ pressure - self._source) / _SMALL)
        motions = (np.array(planes[2]) * self.grid.areas).reshape(len(planes[2]), -1)
        stiffness = motions @ self._inverse(self._matrix, *(excesses[:-1] - excesses[-1])).T
        damping = motions @ self._inverse(self._matrix, *motions).T
        stiffness = _rocked(stiffness, 3) if self.shape.lifts else stiffness[:3, :3]
        return motions[:3] @ pressure, stiffness, _rocked(damping, 3)

    @property
    def shear(self) -> float:
        """The torque of sliding alone."""
        grid = self.grid
        return float((grid.areas * self._lands[2] * grid.centers[1] ** 2 / self._cells).sum())

    def field(self) -> tuple[Array, Array, Array]:
        """Angles, radii and the pressure there, edges included."""
        grid = self.grid
        angles, radii = (
            np.concatenate([faces[:1], centres.ravel(), faces[-1:]])
            for faces, centres in zip((grid.along, grid.across), grid.centers, strict=True)
        )
        return angles, radii, np.pad(np.maximum(self.pressure, 0.0), 1)

    def _set_films(self, depth: float, softness: float, added: Any = (0.0, 0.0, 0.0)) -> None:
        """The films on the faces and in the cells, and Reynolds' equation on them."""
        halves, across, cells = (
            1 + depth * relief + self.tilt * lever + self.roll * outward + more
            for relief, lever, outward, more in zip(
                self._reliefs, self._levers, self._outwards, added, strict=True
            )
        )
        # Sliding carries a deflection downstream, so a face leans upstream by its Peclet number.
        peclet = 6 * softness * self.grid.centers[1] ** 2 * self._spans / halves.min(axis=0) ** 3
        lean = peclet / np.hypot(peclet, 6)
        self._upstream, self._downstream = (1 + lean) / 2, (1 - lean) / 2
        self._upstream[-1], self._downstream[0] = lean[-1], 0.0
        sunk = np.pad(softness * np.maximum(self.pressure, 0.0), ((1, 1), (0, 0)))
        halves += self._upstream * sunk[:-1] + self._downstream * sunk[1:]
        across[:, 1:-1] += (sunk[1:-1, 1:] + sunk[1:-1, :-1]) / 2
        self._across, self._cells = across, cells + sunk[1:-1]
        resistance = (self._halves / halves**3).sum(axis=0)
        self._cubed = self._spans / resistance / self._lands[0]
        self._cubed_across = across**3 / self._lands[1]
        self._along = (self._halves / halves**2).sum(axis=0) / resistance

        def conductance(angle: Array, _: Array) -> Array:
            return (self._cubed if angle.size == self.grid.along.size else self._cubed_across) / 12

        self._matrix = reynolds.pressure_flow(self.grid, conductance)[0]
        dragged = reynolds.inflow(self.grid, carried=lambda _, r: r * self._along / 2).ravel()
        self._source = self._sliding * dragged + self._fed

    def _rim_film(self, depth: float) -> Array:
        """Along the inner and the outer edge, where no lining yields and the film is thinnest."""
        rocked = self.tilt * self._rim_lever + self.roll * self._rim_outward
        return 1 + depth * self._rim_relief + rocked

    def _pressure_flows(self) -> tuple[Array, Array]:
        """Through the faces along and across."""
        grid, padded = self.grid, np.pad(self.pressure, 1)
        slope = np.diff(padded[:, 1:-1], axis=0) / (self._spans * grid.centers[1])
        outward = np.diff(padded[1:-1], axis=1) / self._rises
        along = -self._cubed / 12 * slope * np.diff(grid.across)
        return along, -self._cubed_across / 12 * outward * np.outer(
            np.diff(grid.along), grid.across
        )

    def _dragged(self) -> Array:
        return np.asarray(self._along * self.grid.centers[1] * np.diff(self.grid.across) / 2)

    def _step(self, depth: float, softness: float) -> float:
        """One step of Newton's method. Returns its relative size."""
        pressure, matrix = self.pressure.ravel(), self._matrix
        excess = matrix @ pressure - self._source
        if self._cavitates and pressure.any():  # Reynolds' condition, as an active set
            self._open = pressure * matrix.diagonal() > excess
        along, across = self._pressure_flows()
        # How each face's flow grows with its film.
        along = (self._sliding * self._dragged() + 3 * along) / self._along
        across = 3 * across / self._across
        if softness:
            matrix = matrix + softness * self._by_deflection(along, across)
        by_rocking = [
            -(np.diff(along * halves.mean(axis=0), axis=0) + np.diff(across * aside)).ravel()
            for halves, aside, _ in self._rockings
        ]
        closed = pressure * ~self._open
        change, *per_turn = self._inverse(matrix, matrix @ closed - excess, *by_rocking)
        change -= closed
        if self.shape.tilts:
            turns = self._turns(depth, pressure + change, np.array(per_turn))
            change += turns @ per_turn
            self.tilt, self.roll = self.tilt + turns[0], self.roll + turns[1:].sum()
        self.pressure = self.pressure + change.reshape(self.pressure.shape)
        return float(np.abs(change).max() / np.abs(self.pressure).max())

    def _by_deflection(self, along: Array, across: Array) -> Any:
        """How each cell's outflow grows with each cell's film, from the growth on each face."""
        columns = along.shape[1]
        behind, ahead = along * self._upstream, along * self._downstream
        outward = np.pad(across[:, 1:-1], ((0, 0), (0, 1))).ravel()[:-1] / 2
        own = np.diff(np.pad(outward, 1)) + (behind[1:] - ahead[:-1]).ravel()
        bands = [-behind[1:-1].ravel(), -outward, own, outward, ahead[1:-1].ravel()]
        return sparse.diags_array(bands, offsets=[-columns, -1, 0, 1, columns], format="csc")

    def _turns(self, depth: float, pressure: Array, per_turn: Array) -> Array:
        """The changes of tilt and roll that bring the centre of pressure toward the pivot."""
        areas, arms = self.grid.areas.ravel(), np.array([c.ravel() for *_, c in self._rockings])
        load = areas @ pressure
        centre = (areas * arms) @ pressure / load
        try:
            turns = -np.linalg.solve((areas * (arms - centre[:, None])) @ per_turn.T, centre * load)
        except np.linalg.LinAlgError:
            raise SolverError("the pad's film has no steady pressure") from None
        # Neither the wedge at the inlet nor the film anywhere may vanish in one step.
        wedge = self.tilt + 8 * depth * self.shape.crowned * arms[0].max()
        film = self._rim_film(depth)
        most_tilt = (film / np.maximum(np.abs(self._rim_lever), 1e-9)).min()
        backward = most_tilt if self._fed.any() else min(wedge, most_tilt)
        if not self.shape.point:
            return np.asarray(np.clip(turns, -0.3 * backward, 0.3 * most_tilt))
        closing = np.abs(turns[0] * self._rim_lever + turns[1] * self._rim_outward) / film
        return np.asarray(turns * 0.3 / max(0.3, closing.max(), -turns[0] / abs(backward)))

    def _inverse(self, matrix: Any, *sources: Array) -> Array:
        """The pressures that the sources raise, with the cavitated cells kept at zero."""
        pressures = np.zeros((len(sources), self._open.size))
        try:
            inverse = reynolds.factorised(matrix, self._open)
        except RuntimeError:
            raise SolverError("the pad's film has no steady pressure") from None
        pressures[:, self._open] = inverse(np.array(sources).T[self._open]).T
        return pressures

    def _squeezed(self, *more: Array) -> Array:
        """The damping of the gap, and of `more` ways to press oil into the cells."""
        areas = self.grid.areas.ravel()
        motions = np.array([areas, *more, *(areas * c.ravel() for *_, c in self._rockings)])
        return _rocked(motions @ self._inverse(self._matrix, *motions).T, 1 + len(more))

    def _figures(self, depth: float) -> PadFigures:
        grid, shape, pressure = self.grid, self.shape, self.pressure
        along, across = self._pressure_flows()
        rises = np.diff(np.pad(pressure, ((1, 1), (0, 0))), axis=0)
        inflow = (self._sliding * self._dragged() + along)[0].sum()
        outflow = inflow + self._fed.sum() - (across[:, -1] - across[:, 0]).sum()
        if not (shape.lifts or self._fed.any()):  # only what passes the thinnest film gets through
            inflow = outflow = (1 - shape.inner**2) / 4
        rigid = self._rim_film(depth)
        return PadFigures(
            load=(grid.areas * pressure).sum(),
            damping=self._squeezed()[0, 0],
            torque=self._sliding * self.shear + (self._dragged() * rises).sum(),
            inflow=inflow,
            outflow=outflow,
            peak=pressure.max(),
            thinnest=rigid.min() if shape.tilts else 1.0,
            yielding=pressure.max() * (1 + 1 / max(np.ptp(rigid), 1e-9)),
        )


def _rocked(matrix: Array, kept: int) -> Array:
    """A stiffness or damping of the first motions, once the pad has rocked until free of moment."""
    own = np.linalg.solve(matrix[kept:, kept:], matrix[kept:, :kept])
    return np.asarray(matrix[:kept, :kept] - matrix[:kept, kept:] @ own)
