"""Where a journal and its pads settle under a steady load, and how they answer a small whirl.

The shaft turns from x toward y; mirror the pads for the other way. Any `PadFilm` serves.
"""

import math
from functools import cache
from typing import Any, NamedTuple, Protocol

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.tilting_pad.geometry import Pads
from rotorsim.errors import InputError, SolverError

_TOLERANCE, _ROUGH = 1e-6, 1e-3  # of the forces; a film's rupture makes them a little rough
_ITERATIONS, _HALVINGS, _RETREATS = 80, 3, 12
_TIPPED = 0.05  # of the film at the pivot; no balanced pad leaves less at its edge
_UNLOADED = 1e-6  # of a film's unit of force


class PadFilm(Protocol):
    """The film on the pad at an index. Vectors are in that pad's frame: see `geometry`."""

    #: A usual force of one pad.
    unit: float

    def force(self, pad: int, seen: complex) -> complex:
        """On the journal."""

    def gap(self, pad: int, seen: complex) -> float:
        """The thinnest film."""

    def impedance(self, pad: int, seen: complex, whirl: float) -> Any:
        """2 by 2: stiffness plus i `whirl` times damping, with the pad held. `whirl` may be 0."""


class Settled(NamedTuple):
    position: complex
    #: For each pad. An unloaded one has no force, and lies where its film just fails to press.
    seen: list[complex]
    forces: list[complex]
    gives: Array

    def gap(self, film: PadFilm) -> float:
        return min(film.gap(pad, seen) for pad, seen in enumerate(self.seen))

    def tilts(self, pads: Pads) -> Array:
        return np.imag(np.array(self.seen) - self.position / np.array(pads.pivots)) / pads.lever


class OverloadError(InputError):
    """The film closes before it carries the load."""


class TippingError(InputError):
    """A pad has no tilt at which its moment vanishes."""


def settle(
    pads: Pads, film: PadFilm, load: complex, closed: float, start: Settled | None = None
) -> Settled:
    """By Newton's method on the journal's position and the pivots' give, with each pad balanced.

    `load` acts on the journal. A film thinner than `closed` is an `OverloadError`.
    """
    pivots, count = np.array(pads.pivots), len(pads.angles)
    shift = pads.pad_clearance - pads.clearance
    # What each unknown adds to the real and the imaginary part of each `seen`.
    sideways = np.column_stack([-pivots.imag, pivots.real, np.zeros((count, count))])
    rows = np.column_stack([pivots.real, pivots.imag, -np.eye(count)])
    position = start.position if start else 0.2 * pads.clearance * load / (abs(load) or 1.0)
    point = np.array([position.real, position.imag, *(start.gives if start else np.zeros(count))])
    seen = start.seen if start else [complex(shift, 0.3 * pads.clearance)] * count
    last, last_misfit, halvings, retreats, reach = 0 * point, math.inf, 0, 0, 0.5
    for _ in range(_ITERATIONS):
        depths = rows @ point + shift
        level = depths + 1j * (sideways @ point)
        try:
            each = [_balance(pads, film, pad, level[pad], seen[pad]) for pad in range(count)]
        except TippingError:  # perhaps only because the step went too far
            if (retreats := retreats + 1) > _RETREATS:
                raise
            point = (point + last) / 2
            continue
        seen, forces = [one[0] for one in each], [one[1] for one in each]
        now = Settled(complex(*point[:2]), seen, forces, point[2:])
        net = load + complex(pivots @ np.array(forces))
        excess = (now.gives + np.real(forces) / pads.pivot_stiffness) / pads.clearance
        size = max(abs(load), *np.abs(forces), _UNLOADED * film.unit)
        error = max(abs(net) / size, np.abs(excess).max())
        misfit = math.hypot(abs(net), film.unit * np.linalg.norm(excess))
        if error < _TOLERANCE or (error < _ROUGH and misfit > last_misfit / 2):
            if now.gap(film) < closed:
                break
            return now
        # A pad that is just taking up load is endlessly stiff, and full steps would hop across it.
        if misfit > last_misfit and halvings < _HALVINGS:
            point, halvings = (point + last) / 2, halvings + 1
            continue
        if now.gap(film) < closed / 4:
            break
        slopes = np.array([_slopes(pads, film, pad, now) for pad in range(count)])
        of_forces = slopes[:, :1] * rows + slopes[:, 1:] * sideways
        of_net, of_gives = pivots @ of_forces / size, of_forces.real / pads.pivot_stiffness
        of_gives[:, 2:] -= np.eye(count)
        matrix = np.vstack([of_net.real, of_net.imag, of_gives / pads.clearance])
        # A weak spring to the centre gives a direction where no pad is loaded yet.
        matrix[:2, :2] += np.eye(2) * 1e-3 / pads.clearance
        move = np.linalg.solve(matrix, [net.real / size, net.imag / size, *excess])
        taken = np.max(rows @ move / (pads.pad_clearance - depths))
        # Where even halving did not help, the same long step would come round again.
        reach = reach / 4 if misfit > last_misfit else reach
        last, last_misfit, halvings = point, misfit, 0
        point = point + move / max(1.0, taken / reach)
    if now.gap(film) < closed:
        raise OverloadError("the film closes")
    raise SolverError("no position was found at which the pads carry this load")


def impedance(pads: Pads, film: PadFilm, state: Settled, whirl: float) -> Any:
    """In x and y: stiffness plus i `whirl` times damping, with the pads free to follow."""
    total = np.zeros((2, 2), complex)
    radial = pads.pivot_stiffness - pads.mass * whirl**2 + 1j * whirl * pads.pivot_damping
    tilting = (pads.flexure_stiffness - pads.inertia * whirl**2) / pads.lever**2
    free = slice(0 if pads.gives else 1, 2)
    for pad, pivot in enumerate(pads.pivots):
        if state.forces[pad]:
            held = film.impedance(pad, state.seen[pad], whirl)
            own = (held + np.diag([radial, tilting]))[free, free]
            turn = np.array([[pivot.real, -pivot.imag], [pivot.imag, pivot.real]])
            total += turn @ (held - held[:, free] @ np.linalg.solve(own, held[free])) @ turn.T
    return total


def _slopes(pads: Pads, film: PadFilm, pad: int, state: Settled) -> Any:
    """How fast a pad's force falls as the journal moves toward its pivot, and across that."""
    if not state.forces[pad]:
        return np.zeros(2, complex)
    held = film.impedance(pad, state.seen[pad], 0.0).real
    own = held[1, 1] + pads.flexure_stiffness / pads.lever**2
    return np.array([1, 1j]) @ (held - np.outer(held[:, 1], held[1]) / own)


def _balance(
    pads: Pads, film: PadFilm, pad: int, level: complex, before: complex
) -> tuple[complex, complex]:
    """A pad's `seen` and force, at the stable tilt that leaves no moment about its pivot.

    `level` is `seen` without any tilt.
    """
    from scipy.optimize import brentq

    depth = float(level.real)
    at_pivot, spring = pads.pad_clearance - depth, pads.flexure_stiffness / pads.lever**2
    force = cache(lambda sway: film.force(pad, complex(depth, sway)))

    def moment(sway: float) -> float:
        return float(force(sway).imag - spring * (sway - level.imag))

    def is_idle(sway: float) -> bool:
        return abs(force(sway)) + abs(moment(sway)) < _UNLOADED * film.unit

    def gap(sway: float) -> float:
        return film.gap(pad, complex(depth, sway))

    sway = before.imag * at_pivot / (pads.pad_clearance - before.real)
    step = 0.02 * at_pivot
    if sway <= 0 or is_idle(sway if gap(sway) > 0 else 0.0):
        sway, step = at_pivot, 0.1 * at_pivot  # from a steep wedge, so as to miss no loaded tilt
    while gap(sway) < 0.1 * gap(0.0):
        sway *= 0.7
    way = math.copysign(1, moment(sway))
    while not is_idle(sway):
        while gap(end := sway + way * step) < gap(sway) / 2:
            step /= 2
        if gap(end) < _TIPPED * at_pivot:
            raise TippingError(
                f"pad {pad + 1} finds no balance, and tips until its edge touches the journal. "
                "Try more preload, a pivot further back or less load"
            )
        if way * moment(end) < 0 and not is_idle(end):
            sway = brentq(moment, sway, end, xtol=1e-9 * at_pivot)
            return complex(depth, sway), force(sway)
        sway, step = end, min(2 * step, 0.15 * at_pivot)
    sway = sway if spring else max(sway, min(depth, 0.0) * math.tan(pads.last_edge))
    return complex(depth, sway), 0j
