"""Where a turning journal settles under a steady load, in the units of `FullFilm`.

The search works on the thinnest film's logit and the journal's direction. In those the logarithm
of the force over the load is close to linear.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.journal.solution import FullFilm
from rotorsim.errors import SolverError

Force = Callable[[complex], complex]

#: The centre has no attitude, so an unloaded journal is read at this film.
THICKEST = 1 - 1e-6

_STEP, _LONGEST_MOVE, _ITERATIONS = 1e-5, np.array([2.5, 0.4]), 15


def settle(film: FullFilm, load: complex, thinnest: float, thickest: float = THICKEST) -> complex:
    """The position at which the film carries `load`, with the thinnest film between two bounds.

    If it would lie beyond a bound, it is the position there whose force has the right direction.
    """
    search = _Search(film, load, math.log(1 / thickest - 1), math.log(1 / thinnest - 1))
    point = np.array([np.clip(0.0, search.lowest, search.highest), cmath.phase(load) + film.spin])
    for force, tolerance in ((film.coarse_force, 1e-3), (film.force, 1e-6)):
        found = search.newton(force, point, tolerance)
        point = search.bracket(force, point, tolerance) if found is None else found
    if search.size(point, search.misfit(film.force, point)) > 1e-5:
        raise SolverError(
            "no position was found at which the film carries this load; if it points at a groove, "
            "turn the bore with groove_angle"
        )
    return search.place(point)


@dataclass
class _Search:
    film: FullFilm
    load: complex
    lowest: float
    highest: float

    def place(self, point: Array) -> complex:
        return cmath.rect(self.film.bore.reach(point[1], 1 / (1 + math.exp(point[0]))), point[1])

    def misfit(self, force: Force, point: Array) -> Array:
        ratio = cmath.log(-force(self.place(point)) / self.load or 1e-300)
        return np.array([ratio.real, ratio.imag])

    def size(self, point: Array, error: Array) -> float:
        beyond = point[0] == (self.lowest if error[0] > 0 else self.highest)
        return float(abs(error[1]) if beyond else math.hypot(*error))

    def newton(self, force: Force, point: Array, tolerance: float) -> Array | None:
        """With the coarse grid's slopes, which are cheap."""
        coarse = self.film.coarse_force
        for _ in range(_ITERATIONS):
            error = self.misfit(force, point)
            if self.size(point, error) < tolerance:
                return point
            base = error if force == coarse else self.misfit(coarse, point)
            nearby = [self.misfit(coarse, point + step) for step in _STEP * np.eye(2)]
            slopes = (np.array(nearby) - base).T / _STEP
            move = -np.linalg.lstsq(slopes, error)[0]
            move /= max(1.0, *np.abs(move) / _LONGEST_MOVE)
            logit = np.clip(point[0] + move[0], self.lowest, self.highest)
            if logit == point[0] and slopes[1, 1]:
                move[1] = np.clip(-error[1] / slopes[1, 1], -_LONGEST_MOVE[1], _LONGEST_MOVE[1])
            point = np.array([logit, point[1] + move[1]])
        return None

    def bracket(self, force: Force, start: Array, tolerance: float) -> Array:
        """Slower, but the corner between two lobes cannot throw it."""
        point = start.copy()

        def aim(direction: float) -> float:
            point[1] = direction
            return float(self.misfit(force, point)[1])

        def surplus(logit: float) -> float:
            point[0] = logit
            around = start[1] - math.pi, start[1] + math.pi
            point[1] = _rising_root(aim, point[1], *around, tolerance / 1000)
            return float(self.misfit(force, point)[0])

        surplus(_rising_root(surplus, start[0], self.lowest, self.highest, tolerance))
        return point


def _rising_root(
    function: Callable[[float], float], start: float, low: float, high: float, tolerance: float
) -> float:
    """The first root met on the way from `start`, or the bound if that comes first."""
    from scipy.optimize import brentq

    function = cache(function)  # a value near zero must keep its sign when evaluated again
    way, step = (-1 if function(start) > 0 else 1), 0.02
    while (end := min(max(start + way * step, low), high)) != start:
        if way * function(end) >= 0:
            return float(brentq(function, start, end, xtol=tolerance))
        start, step = end, min(2 * step, 0.5)
    return start
