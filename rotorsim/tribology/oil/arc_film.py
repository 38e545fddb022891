"""The force of an arc of film, from Reynolds' equation solved on the spot in one dimension.

The film's thickness does not vary along the shaft, so its pressure splits into axial modes. Each
obeys  -along (h^3 p')' + leak h^3 p = 12 v . n  around the arc: a tridiagonal system.

Vectors are complex numbers. Lengths are in the arc's own clearance, and forces in the units of
the long film in `rotorsim.tribology.oil.squeeze`.
"""

import cmath
import math
from functools import lru_cache
from typing import Any

import numpy as np

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, Lanes, if_positive, store, total
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.lanes import repeat_narrow as repeat
from rotorsim.compiled.memory import Record, layout

HALF, FULL, REYNOLDS = range(3)
MAX_CELLS, MAX_MODES = 64, 2

# Cells count from 1, with the ambient edges at 0 and `cells + 1`. Link j joins cells j and j + 1,
# at face j. Loops take a vector of cells at a time, but for the elimination, which is a chain.
_ROW = MAX_CELLS + 2 * NARROW
_PLACES = np.arange(float(NARROW))
_SCRATCH = (
    *("face_x", "face_y", "width", "lever_x", "lever_y", "link", "bulk", "source", "total"),
    *("fed", "wet", "ratio", "pressure"),  # of one mode
)
ARC = layout(
    "spread",  # the share of the position that the cells do not follow in gathering
    cells=int,
    modes=int,
    cavitation=int,
    open_ended=int,
    along=(MAX_MODES,),
    leak=(MAX_MODES,),
    weight=(MAX_MODES,),
    **dict.fromkeys(_SCRATCH, (_ROW,)),
)


@lru_cache(maxsize=32)
def axial_modes(theory: str, length_ratio: float) -> dict[str, Any]:
    """The modes' fields of `ARC`. A finite film's are Galerkin's, on two catenary profiles."""
    if theory != "finite":
        along, leak = (0.0, 3 / length_ratio**2) if theory == "short" else (1.0, 0.0)
        return {"modes": 1, "along": [along], "leak": [leak], "weight": [1.0]}
    from scipy.linalg import eigh

    nodes, weights = np.polynomial.legendre.leggauss(64)
    z, weights = (nodes + 1) / 2, weights / 2
    decay = np.array([[math.hypot(0.3, 1.2 * length_ratio)], [2 + 6 * length_ratio]])
    near, far = np.exp(decay * (z - 1)), np.exp(-decay * (z + 1))
    shape, slope = 1 + np.exp(-2 * decay) - near - far, decay * (far - near) / length_ratio
    leak, vectors = eigh(slope * weights @ slope.T, shape * weights @ shape.T)
    share = (vectors.T @ shape @ weights) ** 2
    return {"modes": 2, "along": [1.0, 1.0], "leak": leak, "weight": share}


@inline
def nearest_normal(position: complex, start: float, span: float) -> complex:
    """The direction of an arc's thinnest film, which may lie at one of its ends."""
    middle = start + span / 2
    aside = (math.atan2(position.imag, position.real) - middle + math.pi) % math.tau - math.pi
    return cmath.rect(1.0, middle + min(max(aside, -span / 2), span / 2))


@inline
def focus(position: complex, start: float, span: float) -> complex:
    """A position within the clearance circle that has the arc's thinnest film, in its place."""
    normal = nearest_normal(position, start, span)
    return normal * max((position * normal.conjugate()).real, 0.0)


@inline
def crowding(position: complex) -> complex:
    """The centre of the Moebius map that gathers cells around the thinnest film."""
    sommerfeld = position * (1 / (1 + math.sqrt(1 - _squared(position))))
    return sommerfeld * (1 / (1 + math.sqrt(1 - _squared(sommerfeld))))


@inline
def evened(centre: complex, angle: Any) -> Any:
    """The angle in which cells are evenly spaced. With `-centre`, the way back."""
    turned = centre * np.exp(-1j * angle)
    return angle + 2 * np.arctan2(-turned.imag, 1 - turned.real)


@subroutine
def arc_force(
    arc: Record, position: complex, velocity: complex, start: float, span: float
) -> tuple[complex, float]:
    """The force on the journal, and the integral of 1 / h, with ambient pressure at both ends."""
    shear = _lay_cells(arc, position, velocity, start, span)
    for mode in range(arc.modes):
        _solve(arc, arc.along[mode], arc.leak[mode])
        for j in range(1, arc.cells + 1, NARROW):
            store(arc.total, j, load(arc.total, j) + arc.weight[mode] * load(arc.pressure, j))
    arc.total[0], arc.total[arc.cells + 1] = arc.total[1], arc.total[arc.cells]
    force_x = force_y = repeat(0.0)
    for j in range(1, arc.cells + 1, NARROW):
        kept = load(arc.total, j)
        if arc.cavitation == HALF:
            # The positive part of a sloping pressure, so that the force has no kinks.
            rise = 0.25 * abs(load(arc.total, j + 1) - load(arc.total, j - 1))
            partly = (kept + rise) * (kept + rise) / (4 * rise)
            kept = if_positive(rise - abs(kept), partly, max(kept, 0.0))
        kept = _of_cells(arc, j, kept)
        force_x -= kept * load(arc.lever_x, j)
        force_y -= kept * load(arc.lever_y, j)
    return complex(total(force_x), total(force_y)), shear


@inline
def _of_cells(arc: Record, j: int, values: Lanes) -> Lanes:
    """Zero beyond the last."""
    return if_positive(arc.cells + 1 - j - load(_PLACES, 0), values, 0.0)


@inline
def _squared(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


@inline
def _lay_faces(arc: Record, centre: complex, start: float, span: float) -> None:
    first = evened(centre, start)
    step = cmath.rect(1.0, (evened(centre, start + span) - first) / arc.cells)
    even, turn = cmath.rect(1.0, first), 1 + 0j
    for j in range(NARROW):
        arc.face_x[j], arc.face_y[j] = (even * turn).real, (even * turn).imag
        turn *= step
    x, y = load(arc.face_x, 0), load(arc.face_y, 0)
    for j in range(0, arc.cells + 1, NARROW):
        # (even + centre) / (1 + even conj(centre)), which on the unit circle needs only one square.
        moved_x, moved_y = x + centre.real, y + centre.imag
        scale = 1 / (moved_x * moved_x + moved_y * moved_y)
        real, imag = (moved_x * moved_x - moved_y * moved_y) * scale, 2 * moved_x * moved_y * scale
        store(arc.face_x, j, real * x + imag * y)
        store(arc.face_y, j, imag * x - real * y)
        x, y = x * turn.real - y * turn.imag, x * turn.imag + y * turn.real


@inline
def _lay_cells(
    arc: Record, position: complex, velocity: complex, start: float, span: float
) -> float:
    x, y, shear = position.real, position.imag, repeat(0.0)
    thinnest = focus(position, start, span) if arc.open_ended else position
    _lay_faces(arc, crowding(thinnest * (1 - arc.spread)), start, span)
    for j in range(1, arc.cells + 1, NARROW):
        lever_x = load(arc.face_y, j) - load(arc.face_y, j - 1)
        lever_y = load(arc.face_x, j - 1) - load(arc.face_x, j)
        chord: Lanes = math.sqrt(lever_x * lever_x + lever_y * lever_y)
        width = chord * (1 + chord * chord * (1 / 24))
        film = 1 - (x * lever_x + y * lever_y) / chord
        store(arc.lever_x, j, lever_x)
        store(arc.lever_y, j, lever_y)
        store(arc.width, j, width)
        store(arc.total, j, repeat(0.0))
        store(arc.bulk, j, width * film * film * film)
        store(arc.source, j, 12 * (velocity.real * lever_x + velocity.imag * lever_y))
        shear += _of_cells(arc, j, width / film)
    arc.width[arc.cells + 1] = 0.0
    for j in range(0, arc.cells + 1, NARROW):
        film = 1 - x * load(arc.face_x, j) - y * load(arc.face_y, j)
        store(arc.link, j, 2 * film * film * film / (load(arc.width, j) + load(arc.width, j + 1)))
    return float(total(shear))


@inline
def _solve(arc: Record, along: float, leak: float) -> None:
    """One mode's pressure. Under Reynolds' condition the film grows out from where it is squeezed.

    Sweeps each way in turn wet every cell that oil flows into, until no more does.
    """
    ruptures = arc.cavitation == REYNOLDS
    for j in range(1, arc.cells + 1):
        arc.wet[j], arc.fed[j] = 1.0 if arc.source[j] > 0 or not ruptures else 0.0, arc.source[j]
    for sweep in range(arc.cells):
        _sweep(arc, along, leak, 1 if sweep % 2 == 0 else -1)
        if not (ruptures and _spills(arc, along)):
            break
    if ruptures:
        _refine_ruptures(arc, along)
        _sweep(arc, along, leak, 1)


@inline
def _refine_ruptures(arc: Record, along: float) -> None:
    """Let the film end between cells, as `rotorsim.tribology.reynolds.solve_ruptured` does."""
    for j in range(1, arc.cells + 1):
        if not arc.wet[j] and arc.source[j] < 0:
            unmet = 0.5 * along * _inflow(arc, along, j) / arc.source[j]
            arc.fed[j - 1] -= unmet * arc.link[j - 1] * arc.pressure[j - 1]
            arc.fed[j + 1] -= unmet * arc.link[j] * arc.pressure[j + 1]


@inline
def _spills(arc: Record, along: float) -> bool:
    for j in range(1, arc.cells + 1):
        if not arc.wet[j] and _inflow(arc, along, j) > 0:
            arc.wet[j] = 1.0
            return True
    return False


@inline
def _inflow(arc: Record, along: float, j: int) -> Any:
    pushed = arc.link[j - 1] * arc.pressure[j - 1] + arc.link[j] * arc.pressure[j + 1]
    return arc.source[j] + along * pushed


@inline
def _sweep(arc: Record, along: float, leak: float, step: int) -> None:
    """Thomas' algorithm over the wet cells, which takes in dry ones as it reaches them."""
    j = 1 if step > 0 else arc.cells
    ratio = pressure = 0.0
    for _ in range(arc.cells):
        behind, ahead = along * arc.link[j - (step > 0)], along * arc.link[j - (step < 0)]
        inflow = arc.fed[j] + behind * pressure
        if arc.wet[j] or inflow > 0:
            over_pivot = 1 / (behind + ahead + leak * arc.bulk[j] - behind * ratio)
            arc.wet[j], ratio, pressure = 1.0, ahead * over_pivot, inflow * over_pivot
        else:
            ratio = pressure = 0.0
        arc.ratio[j], arc.pressure[j] = ratio, pressure
        j += step
    pressure = 0.0
    for _ in range(arc.cells):
        j -= step
        pressure = arc.pressure[j] + arc.ratio[j] * pressure
        arc.pressure[j] = pressure
