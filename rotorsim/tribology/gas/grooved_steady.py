"""A `grooved_film` under a steady load, and its response to small motions, without dimensions."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy import linalg
from scipy.optimize import brentq

from rotorsim.arrays import Array
from rotorsim.compiled.jit import entry_point
from rotorsim.compiled.memory import Record, record
from rotorsim.errors import SolverError
from rotorsim.tribology.gas.grooved_film import FILM, film_rates, nearest_wall

#: Places in a state, after the gas held.
X, Y, NUMBER = -3, -2, -1
#: Places in an output, after the rates. It ends with the state's last three entries.
GAP, FORCE_X, FORCE_Y = -6, -5, -4
_NUDGE, _TOLERANCE = 1e-6, 1e-9
_ITERATIONS, _ATTEMPTS = 25, 40


def _grooved_films(film: Record, states: Array, outputs: Array) -> None:
    for row in range(states.shape[0]):
        state, output, count = states[row], outputs[row], film.cells * film.strips
        film.x, film.y, film.number = state[count], state[count + 1], state[count + 2]
        for k in range(count):
            film.held[k // film.strips, k % film.strips] = state[k]
        film_rates(film, states.shape[0] == 1)
        for k in range(count):
            output[k] = film.rate[k // film.strips, k % film.strips]
        output[count] = math.inf
        for k in range(film.arcs):
            output[count] = min(output[count], nearest_wall(film, k)[0])
        output[count + 1], output[count + 2] = film.force_x, film.force_y
        output[count + 3], output[count + 4], output[count + 5] = film.x, film.y, film.number


@cache
def _compiled() -> Callable[..., None]:
    return entry_point(_grooved_films, record(FILM), np.zeros((2, 2)), np.zeros((2, 2)))


class SteadyFilm:
    """A state holds the gas, the journal's x and y, and the bearing number."""

    def __init__(self, film: Record) -> None:
        self.film, self.count = film, int(film.cells * film.strips)

    def evaluate(self, state: Array) -> Array:
        """It also leaves the pressures and the friction of this state in the record."""
        return np.asarray(self._outputs(state[None, :])[0])

    def slopes(self, state: Array) -> Array:
        nudges = _NUDGE * np.eye(state.size)
        return (self._outputs(state + nudges) - self._outputs(state - nudges)).T / (2 * _NUDGE)

    def placed(self, number: float, x: float = 0.0, y: float = 0.0) -> Array:
        return self.reach(np.zeros(self.count + 3), {X: x, Y: y, NUMBER: number})

    def reach(self, state: Array, goals: dict[int, float]) -> Array:
        """The steady state with these three entries in its output, in as many steps as needed."""
        places, pending = list(goals), [np.array(list(goals.values()))]
        for _ in range(_ATTEMPTS):
            if (found := self._newton(state, places, pending[-1])) is None:
                pending.append((pending[-1] + self.evaluate(state)[places]) / 2)
                continue
            state = found
            pending.pop()
            if not pending:
                return state
        raise SolverError(
            f"the gas film did not converge past an eccentricity of "
            f"{math.hypot(state[X], state[Y]):.3g}, at a bearing number of {state[NUMBER]:.3g}; "
            "check the speed and the dimensions"
        )

    def _outputs(self, states: Array) -> Array:
        outputs = np.empty((len(states), self.count + 6))
        _compiled()(self.film, np.ascontiguousarray(states), outputs)
        return outputs

    def _newton(self, state: Array, places: list[int], goals: Array) -> Array | None:
        """The slopes are kept for as long as they serve."""
        rows, wanted = [*range(self.count), *places], np.append(np.zeros(self.count), goals)
        last, factors = math.inf, None
        for _ in range(_ITERATIONS):
            output = self.evaluate(state)
            if not factors:  # one-sided differences lead to the same state at half the cost
                nudged = self._outputs(state + _NUDGE * np.eye(state.size))
                factors = linalg.lapack.dgetrf((nudged - output).T[rows] / _NUDGE)[:2]
            step = linalg.lu_solve(factors, wanted - output[rows], check_finite=False)
            size = np.abs(step).max() / (1 + np.abs(state).max())
            if not size < 2 * last:
                return None
            if size < _TOLERANCE:
                return np.asarray(state + step)
            if self.evaluate(state := state + step)[GAP] < output[GAP] / 4:
                return None
            last, factors = size, factors if size < min(last / 4, 0.02) else None
        return None


class SmallMotions:
    """About a steady state. Frequencies are for each squeeze time."""

    def __init__(self, film: SteadyFilm, state: Array) -> None:
        slopes, gas, forces = film.slopes(state), slice(film.count), [FORCE_X, FORCE_Y]
        self._spin = 2 * abs(state[NUMBER])
        self._rates, self._forces = slopes[gas, :NUMBER], slopes[forces, :NUMBER]
        self._triangle, turn = linalg.rsf2csf(*linalg.schur(slopes[gas, gas]))
        self._pushed = turn.conj().T @ slopes[gas, X:NUMBER]
        self._felt = slopes[forces, gas] @ turn

    def impedance(self, frequency: float) -> Any:
        """Stiffness plus i times frequency times damping."""
        matrix = -self._triangle
        matrix.flat[:: len(matrix) + 1] += 1j * frequency
        gas = linalg.solve_triangular(matrix, self._pushed, check_finite=False)
        return -self._forces[:, -2:] - self._felt @ gas

    def threshold(self) -> tuple[float, float] | None:
        """The least mass that whirls, and its frequency. None if every mass is stable.

        There the impedance has a real eigenvalue, which is the mass times the frequency squared.
        """

        def damping(frequency: float) -> float:
            return float(np.linalg.eigvals(self.impedance(frequency)).imag.prod())

        shares = np.append(np.geomspace(1e-3, 0.03, 8), np.arange(0.035, 1.2, 0.01))
        frequencies = self._spin * np.append(shares, np.geomspace(1.25, 100, 25))
        found = []
        for k in np.flatnonzero(np.diff(np.sign([damping(each) for each in frequencies]))):
            frequency = brentq(damping, *frequencies[k : k + 2], rtol=1e-9)
            values = np.linalg.eigvals(self.impedance(frequency))
            stiffness = values[np.abs(values.imag).argmin()].real
            if stiffness > -1e-6 * np.abs(values).max():
                found.append((max(stiffness, 0.0) / frequency**2, frequency))
        least = min(found, default=None)
        light = least[0] / 2 if least else np.abs(self.impedance(self._spin)).max() / self._spin**2
        if light and (root := self._least_damped(light)).real > 0:
            return 0.0, abs(root.imag)
        return least

    def _least_damped(self, mass: float) -> complex:
        count = len(self._rates)
        matrix = np.zeros((count + 4, count + 4))
        matrix[:count, :-2], matrix[-2:, :-2] = self._rates, self._forces / mass
        matrix[-4:-2, -2:] = np.eye(2)
        roots = np.linalg.eigvals(matrix)
        return complex(roots[roots.real.argmax()])
