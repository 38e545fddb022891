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
from rotorsim.compiled.memory import Record, layout

HALF, FULL, REYNOLDS = range(3)
MAX_CELLS, MAX_MODES = 64, 2

# Cells count from 1, with the ambient edges at 0 and `cells + 1`. Link j joins cells j and j + 1.
_SCRATCH = (
    *("lever_x", "lever_y", "link", "bulk", "source", "total"),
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
    **dict.fromkeys(_SCRATCH, (MAX_CELLS + 2,)),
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
        for j in range(1, arc.cells + 1):
            arc.total[j] += arc.weight[mode] * arc.pressure[j]
    force_x = force_y = 0.0
    for j in range(1, arc.cells + 1):
        kept = arc.total[j]
        if arc.cavitation == HALF:
            # The positive part of a sloping pressure, so that the force has no kinks.
            rise = abs(arc.total[min(j + 1, arc.cells)] - arc.total[max(j - 1, 1)]) / 4
            kept = (kept + rise) ** 2 / (4 * rise) if abs(kept) < rise else max(kept, 0.0)
        force_x -= kept * arc.lever_x[j]
        force_y -= kept * arc.lever_y[j]
    return complex(force_x, force_y), shear


@inline
def _squared(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


@inline
def _lay_cells(
    arc: Record, position: complex, velocity: complex, start: float, span: float
) -> float:
    x, y = position.real, position.imag
    thinnest = focus(position, start, span) if arc.open_ended else position
    centre = crowding(thinnest * (1 - arc.spread))
    first = evened(centre, start)
    even = cmath.rect(1.0, first)
    turn = cmath.rect(1.0, (evened(centre, start + span) - first) / arc.cells)
    face, last_width, shear = cmath.rect(1.0, start), 0.0, 0.0
    for j in range(1, arc.cells + 1):
        even *= turn
        below = 1 + centre.conjugate() * even
        next_face = (even + centre) * below.conjugate() * (1 / _squared(below))
        lever_x, lever_y = next_face.imag - face.imag, face.real - next_face.real
        chord = math.sqrt(lever_x * lever_x + lever_y * lever_y)
        width = chord * (1 + chord * chord / 24)
        film = 1 - (x * lever_x + y * lever_y) / chord
        arc.link[j - 1] = 2 * (1 - x * face.real - y * face.imag) ** 3 / (width + last_width)
        arc.lever_x[j], arc.lever_y[j], arc.total[j] = lever_x, lever_y, 0.0
        arc.bulk[j] = width * film**3
        arc.source[j] = 12 * (velocity.real * lever_x + velocity.imag * lever_y)
        shear += width / film
        face, last_width = next_face, width
    arc.link[arc.cells] = 2 * (1 - x * face.real - y * face.imag) ** 3 / last_width
    return shear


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
