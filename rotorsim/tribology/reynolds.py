"""Reynolds' equation by second-order finite volumes, on any rectangle, cylinder or ring sector.

    div(conductance grad p) = d(carried) / d(along) - squeeze

For a liquid the conductance is h^3 / (12 mu), `carried` is the flow U h / 2 that the sliding
surface drags along, and `squeeze` is -dh/dt. Any consistent units serve. `solve_ruptured` adds
cavitation. For other nonlinear films, `pressure_flow` and `inflow` give the system to iterate on.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import linalg, sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from rotorsim.arrays import Array
from rotorsim.errors import InputError, SolverError

#: A function of (along, across) that broadcasts.
Field = Callable[[Array, Array], ArrayLike]
#: The pressures at the low and the high edge of one direction. None seals an edge.
Edges = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells between the given faces, whose spacing should vary smoothly.

    The surface slides `along`, which wraps around if `periodic`. If `polar`, `along` is an angle
    and `across` a radius. Values on cells have the shape (along, across).
    """

    along: Array
    across: Array
    periodic: bool = False
    polar: bool = False

    def __post_init__(self) -> None:
        if not all(len(f) > 1 and np.all(np.diff(f) > 0) for f in (self.along, self.across)):
            raise InputError("a grid needs two or more faces each way, in rising order")
        if self.polar and self.across[0] < 0:
            raise InputError("a polar grid's radii must be zero or more")

    @cached_property
    def centers(self) -> tuple[Array, Array]:
        """A column and a row, which broadcast to every cell."""
        return _middles(self.along)[:, None], _middles(self.across)[None, :]

    @cached_property
    def areas(self) -> Array:
        return np.outer(np.diff(self.along), np.diff(self.across)) * self.metric(self.centers[1])

    def metric(self, across: Array) -> Array:
        """Length for each unit of `along`."""
        return across if self.polar else np.ones_like(across)


def solve(
    grid: Grid,
    conductance: Field,
    *,
    squeeze: ArrayLike = 0.0,
    carried: Field | None = None,
    ends: Edges = (0.0, 0.0),
    sides: Edges = (0.0, 0.0),
) -> Array:
    """The pressure in each cell, negative values kept.

    `ends` bound `along`, unless it is periodic, and `sides` bound `across`. Leading axes of
    `squeeze` hold several cases, which share one factorisation.
    """
    matrix, from_edges = pressure_flow(grid, conductance, ends=ends, sides=sides)
    source = inflow(grid, squeeze, carried) + from_edges
    cases = source.reshape(-1, matrix.shape[0]).T
    pressure = factorised(matrix)(cases)
    if not np.isfinite(pressure).all():
        raise SolverError("Reynolds' equation gave a pressure that is not finite")
    return pressure.T.reshape(source.shape)


class Ruptured(NamedTuple):
    pressure: Array
    #: The cells that the film fills.
    wet: NDArray[np.bool_]


def solve_ruptured(
    grid: Grid,
    conductance: Field,
    *,
    squeeze: ArrayLike = 0.0,
    carried: Field | None = None,
    ends: Edges = (0.0, 0.0),
    sides: Edges = (0.0, 0.0),
    guess: NDArray[np.bool_] | None = None,
    keep_guess: bool = False,
) -> Ruptured:
    """The pressure under Reynolds' condition: never negative, and level where the film ruptures.

    An active-set search, which ends because the matrix is an M-matrix. The rupture line moves about
    a cell in each step, so a `guess` at the wet cells saves most of them.

    The pressure jumps a little whenever a cell wets, which would ruin a derivative by differences.
    So perturb a solved film with its own wet cells as the `guess`, and with `keep_guess`.
    """
    matrix, from_edges = pressure_flow(grid, conductance, ends=ends, sides=sides)
    source = (inflow(grid, squeeze, carried) + from_edges).ravel()
    wet = source > 0 if guess is None else guess.ravel()
    for step in range(source.size + 2):
        pressure = np.zeros(source.size)
        if wet.any():
            inverse = factorised(matrix, wet)
            pressure[wet] = inverse(source[wet])
        if not np.isfinite(pressure).all():
            break
        # After the first step the film only grows; holding it to that keeps round-off from cycling.
        after = np.where(wet, (pressure > 0) | (step > 0), source > matrix @ pressure)
        if keep_guess or np.array_equal(after, wet):
            # The film ends between cells, on a parabola. A dry cell draws on its neighbours so that
            # the pressure's derivatives do not jump as it wets.
            draws = ~wet & (source < 0)
            unmet = np.divide(source - matrix @ pressure, source, where=draws, out=0 * source)
            if wet.any():
                pressure[wet] += inverse((pressure * (matrix @ unmet) / 2)[wet])
            shape = from_edges.shape
            return Ruptured(np.maximum(pressure, 0).reshape(shape), wet.reshape(shape))
        wet = after
    raise SolverError("Reynolds' equation gave no cavitation boundary")


def inflow(grid: Grid, squeeze: ArrayLike = 0.0, carried: Field | None = None) -> Array:
    """The flow that squeezing and sliding force into each cell."""
    flow = np.asarray(squeeze) * grid.areas
    if carried is None:
        return flow
    through = _on_faces_along(grid, carried) * np.diff(grid.across)
    return flow - np.diff(through, axis=0)


def pressure_flow(
    grid: Grid, conductance: Field, *, ends: Edges = (0.0, 0.0), sides: Edges = (0.0, 0.0)
) -> tuple[Any, Array]:
    """A symmetric M-matrix A and an array b: A p - b is the pressure flow out of each cell."""
    if all(edge is None for edge in (sides if grid.periodic else sides + ends)):
        raise InputError("a film sealed all round has no pressure level; give one edge a pressure")
    along, across = grid.centers
    gaps_along, gaps_across = _gaps(grid.along), _gaps(grid.across)
    if grid.periodic:
        gaps_along[[0, -1]] = gaps_along[0] + gaps_along[-1]
    on_along = _on_faces_along(grid, conductance)
    on_across = _sample(conductance, along, grid.across[None, :])
    if not (np.all(on_along > 0) and np.all(on_across > 0)):
        raise InputError("the film must be thicker than zero everywhere")
    links_along = on_along * np.diff(grid.across) / (grid.metric(across) * gaps_along[:, None])
    links_across = on_across * np.outer(np.diff(grid.along), grid.metric(grid.across) / gaps_across)

    cell = np.arange(along.size * across.size).reshape(along.size, across.size)
    pairs = [(cell[:-1], cell[1:], links_along[1:-1])]
    pairs.append((cell[:, :-1], cell[:, 1:], links_across[:, 1:-1]))
    edges = [(cell[:, i], links_across[:, i], sides[i]) for i in (0, -1)]
    if grid.periodic:
        pairs.append((cell[-1], cell[0], links_along[0]))
    else:
        edges += [(cell[i], links_along[i], ends[i]) for i in (0, -1)]

    entries = []
    for one, other, link in pairs:
        entries += [(one, one, link), (other, other, link)]
        entries += [(one, other, -link), (other, one, -link)]
    from_edges = np.zeros(cell.size)
    for inside, link, pressure in edges:
        if pressure is not None:
            entries.append((inside, inside, link))
            from_edges[inside] += link * pressure
    rows, columns, values = (np.concatenate(part, axis=None) for part in zip(*entries, strict=True))
    matrix = sparse.csc_array((values, (rows, columns)), shape=(cell.size, cell.size))
    return matrix, from_edges.reshape(cell.shape)


def factorised(matrix: Any, among: NDArray[np.bool_] | None = None) -> Callable[[Any], Any]:
    """A function that solves a film's equations, or those `among` some of its cells.

    The matrix is in compressed columns. A singular one raises `RuntimeError`.
    """
    values, rows, size = matrix.data, matrix.indices, matrix.shape[0]
    columns = np.repeat(np.arange(size), np.diff(matrix.indptr))
    if among is not None:
        kept, places = among[rows] & among[columns], np.cumsum(among) - 1
        values, rows, columns = values[kept], places[rows[kept]], places[columns[kept]]
        size = np.count_nonzero(among)
    if not size:
        return np.asarray
    order = places = np.arange(size)
    widest = 30 * np.sqrt(values.size / size)  # measured: beyond it sparse factors beat a band
    if np.abs(rows - columns).max() > widest:  # as in any film that wraps around
        starts = np.searchsorted(columns, np.arange(size + 1))
        part = sparse.csc_array((values, rows, starts), shape=(size, size))
        order = reverse_cuthill_mckee(part)
        places = np.argsort(order)
        rows, columns = places[rows], places[columns]
    if (width := np.abs(rows - columns).max()) > widest:
        return splu(part, permc_spec="MMD_AT_PLUS_A", relax=4, panel_size=1).solve
    bands = np.zeros((3 * width + 1, size), values.dtype, order="F")
    bands[2 * width + rows - columns, columns] = values
    factorise, substitute = linalg.get_lapack_funcs(("gbtrf", "gbtrs"), (bands,))
    factors, pivots, singular = factorise(bands, width, width, overwrite_ab=True)
    if singular:
        raise RuntimeError("the film's matrix is singular")

    def inverse(right: Any) -> Any:
        if not right.size:
            return right
        return substitute(factors, width, width, right[order], pivots)[0][places]

    return inverse


def _middles(faces: Array) -> Array:
    return (faces[:-1] + faces[1:]) / 2


def _gaps(faces: Array) -> Array:
    """The distance that each face's pressure difference spans."""
    return np.diff(np.concatenate([faces[:1], _middles(faces), faces[-1:]]))


def _sample(field: Field, along: Array, across: Array) -> Array:
    return np.asarray(field(along, across)) * np.ones((along.size, across.size))


def _on_faces_along(grid: Grid, field: Field) -> Array:
    values = _sample(field, grid.along[:, None], grid.centers[1])
    if grid.periodic:
        values[-1] = values[0]  # one face, so one flow
    return values
