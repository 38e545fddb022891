"""Reynolds' equation for an isothermal gas around a journal, in a bore that yields to it.

    div(P H^3 grad P) = bearing_number d(P H) / d(angle) + 2 bearing_number d(P H) / d(shaft angle)
    H = 1 + relief - growth bearing_number^2 - x cos(angle) - y sin(angle) + deflection
    deflection = compliance * felt pressure

P is in ambient pressures, H in clearances and other lengths in radii. The bore yields evenly along
its length, to the mean gauge pressure there. Without `suction` it feels only the positive part, and
so does the journal. The load acts along x, and the journal turns toward y. With slip, P H^3 gains
6 knudsen H^2.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from rotorsim.arrays import Array
from rotorsim.errors import SolverError
from rotorsim.tribology.gas.gas_cells import MEAN, SLOPE, UPSTREAM, strips
from rotorsim.tribology.gas.slip import flow_gain, shear_share
from rotorsim.tribology.reynolds import factorised

_TOLERANCE = 1e-6  # of the last step; what it leaves is far less
_NEAR = 1e-3  # a step so small leaves the slopes good for the next
_ITERATIONS, _ATTEMPTS = 14, 40
_NUDGE = 1e-7
# Stands for a centred journal, at which dropped suction leaves the force no derivative.
_LEAST_ECCENTRICITY = 1e-5


class Steady(NamedTuple):
    bearing_number: float
    #: The journal's x + i y.
    position: complex
    #: Gauge, with the shape (cells, strips).
    pressure: Array
    deflection: Array

    def moved(self, by: Array) -> "Steady":
        """`by` holds the pressures, the deflections, x and y."""
        count = self.pressure.size
        return self._replace(
            position=self.position + complex(*by[-2:]),
            pressure=self.pressure + by[:count].reshape(self.pressure.shape),
            deflection=self.deflection + by[count:-2],
        )


def eccentricity(state: Steady) -> float:
    return abs(state.position)


#: A quantity that rises with the load.
Measure = Callable[[Steady], float]


class GasJournal:
    """Forces are in units of ambient pressure times radius times length.

    `ratio` is length over diameter. `relief` has a value for each cell, the first at the angle 0,
    and must leave no force on a centred journal. `knudsen` is that of the clearance at the ambient
    pressure, and zero without slip.
    """

    def __init__(
        self,
        ratio: float,
        compliance: float,
        suction: bool,
        relief: Array,
        points: int = 5,
        *,
        knudsen: float = 0.0,
        growth: float = 0.0,
    ) -> None:
        self.knudsen, self.growth = knudsen, growth
        self.compliance, self.suction, self.strips = compliance, suction, strips(points, ratio)
        self._relief, cells = relief, relief.size
        self.step = math.tau / cells
        self.angles = np.arange(cells) * self.step
        self._normals = np.array([np.cos(self.angles), np.sin(self.angles)])
        same, each = sparse.eye_array(cells), sparse.eye_array(points)

        def around(weights: tuple[float, ...]) -> Any:
            rows = [np.roll(np.eye(cells), k - 2, 1) * weight for k, weight in enumerate(weights)]
            return sparse.csr_array(sum(rows))

        def pair(left: Any, right: Any) -> Any:
            return sparse.csr_array(sparse.kron(left, right))

        self._spread = pair(same, np.ones((points, 1)))
        self._average = pair(same, self.strips.weights[None, :])
        self._quarter_rise = around((0, -0.25, 0, 0.25))
        self._face, self._slope = pair(around(MEAN), each), pair(around(SLOPE), each) / self.step
        self._net = sparse.csr_array(-self._slope.T)
        self._drag = self._net @ pair(around(UPSTREAM), each)
        self._bend = pair(same, self.strips.curvature)

    def start(self, bearing_number: float) -> Steady:
        """Next to the centre."""
        nothing = np.zeros((self.angles.size, self.strips.weights.size))
        centred = Steady(bearing_number, 0j, nothing, nothing[:, 0])
        if self._relief.any():
            slow = min(0.1, 0.5 / math.sqrt(self.growth or 1.0))
            centred = centred._replace(bearing_number=min(bearing_number, slow))
            centred = self.reach(centred, None, 0.0, bearing_number)
        way = complex(*np.linalg.solve(self.impedance(centred, 0.0), [1.0, 0.0]))
        nudged = centred._replace(position=_LEAST_ECCENTRICITY * way / abs(way))
        return self.reach(self.reach(nudged, None, 0.0), eccentricity, _LEAST_ECCENTRICITY)

    def reach(
        self, state: Steady, measure: Measure | None, target: float, bearing_number: float = 0.0
    ) -> Steady:
        """The film at which `measure` is `target`, found in as many steps from `state` as needed.

        Without a measure the journal stays where it is.
        """
        goals = [(bearing_number or state.bearing_number, target)]
        for _ in range(_ATTEMPTS):
            number, value = goals[-1]
            with np.errstate(all="ignore"), suppress(RuntimeError, np.linalg.LinAlgError):
                if found := self._newton(state._replace(bearing_number=number), measure, value):
                    state = found
                    goals.pop()
                    if not goals:
                        return state
                    continue
            halfway = (value + measure(state)) / 2 if measure else value
            goals.append((math.sqrt(number * state.bearing_number), halfway))
        raise SolverError(
            f"the gas film did not converge past an eccentricity of {abs(state.position):.3g}, at "
            f"a bearing number of {state.bearing_number:.3g}; check the speed and the dimensions"
        )

    def film(self, state: Steady) -> Array:
        return 1 + self._opening(state)

    def force(self, state: Steady) -> complex:
        """On the journal, as x + i y."""
        return complex(*(-self.step * self._normals @ self._felt(state)[0]))

    def torque(self, state: Steady) -> float:
        """Against the spin, in units of force times clearance."""
        film, mean = self.film(state), self._average @ state.pressure.ravel()
        sliding = (
            shear_share(self.knudsen / (film * (1 + mean))) * state.bearing_number / (6 * film)
        )
        shear = sliding + film / self.step * (self._quarter_rise @ mean)
        return float(self.step * shear.sum())

    def impedance(self, state: Steady, whirl_ratio: float, loss: float = 0.0) -> Any:
        """Stiffness plus i times frequency times damping, at `whirl_ratio` times the shaft speed.

        `loss` is the bore's loss factor at that frequency.
        """
        matrix, by_motion = self._slopes(state, 2j * state.bearing_number * whirl_ratio, loss)
        pressures = factorised(matrix)(-by_motion)[: state.pressure.size]
        return self.step * self._normals @ (self._felt_slopes(state) @ pressures)

    def _opening(self, state: Steady) -> Array:
        closing = np.array([state.position.real, state.position.imag]) @ self._normals
        closing += self.growth * state.bearing_number**2
        return np.asarray(self._relief + state.deflection - closing)

    def _felt(self, state: Steady) -> tuple[Array, Array, Array]:
        """The pressure that counts in each cell, and its derivatives by the mean and by the rise.

        Where the pressure changes sign within a cell, it is taken as straight across that cell.
        """
        mean = self._average @ state.pressure.ravel()
        if self.suction:
            return mean, np.ones_like(mean), 0 * mean
        rise = self._quarter_rise @ mean
        size = np.abs(rise) + 1e-200
        share = (1 + np.clip(mean, -size, size) / size) / 2
        felt = np.where(mean > size, mean, size * share**2)
        return felt, share, np.sign(rise) * share * (1 - share)

    def _felt_slopes(self, state: Steady) -> Any:
        _, by_mean, by_rise = self._felt(state)
        return (_rows(by_mean) + _rows(by_rise) @ self._quarter_rise) @ self._average

    def _misfits(self, state: Steady) -> Array:
        """Of each cell's flows, and of the bore's deflection."""
        gauge, opening = state.pressure.ravel(), self._spread @ self._opening(state)
        film, slip = 1 + opening, flow_gain(self.knudsen) - 1
        inflow = -state.bearing_number * (self._drag @ (opening + gauge * film))
        for power, driving in ((3, gauge + gauge**2 / 2), (2, slip * gauge)):
            inflow += self._net @ ((self._face @ film) ** power * (self._slope @ driving))
            inflow += film**power * (self._bend @ driving)
        return np.append(inflow, self.compliance * self._felt(state)[0] - state.deflection)

    def _slopes(self, state: Steady, squeeze: complex = 0.0, loss: float = 0.0) -> Any:
        """The misfits' derivatives by the unknowns, and by the journal's x and y."""
        gauge, cells = state.pressure.ravel(), state.deflection.size
        film, potential = self._spread @ self.film(state), gauge + gauge**2 / 2
        at_faces, slope, bend = self._face @ film, self._slope @ potential, self._bend @ potential
        dragged = state.bearing_number * self._drag
        if squeeze:
            dragged = dragged + _rows(np.full(film.size, squeeze))
        spreading = self._net @ _rows(at_faces**3) @ self._slope + _rows(film**3) @ self._bend
        by_pressure = spreading @ _rows(1 + gauge) - dragged @ _rows(film)
        by_film = self._net @ _rows(3 * at_faces**2 * slope) @ self._face
        by_film += _rows(3 * film**2 * bend) - dragged @ _rows(1 + gauge)
        if slip := flow_gain(self.knudsen) - 1:
            slipping = self._net @ _rows(at_faces**2) @ self._slope + _rows(film**2) @ self._bend
            by_pressure += slip * slipping
            widening = self._net @ _rows(at_faces * (self._slope @ gauge)) @ self._face
            by_film += 2 * slip * (widening + _rows(film * (self._bend @ gauge)))
        by_film = by_film @ self._spread
        springs = _rows(np.full(cells, -1 - 1j * loss if squeeze else -1.0))
        blocks = [[by_pressure, by_film], [self.compliance * self._felt_slopes(state), springs]]
        by_motion = np.pad(-by_film @ self._normals.T, ((0, cells), (0, 0)))
        return sparse.block_array(blocks, format="csc"), by_motion

    def _newton(self, state: Steady, measure: Measure | None, target: float) -> Steady | None:
        if self.film(state).min() <= 0:  # the journal has outgrown the film of a lower speed
            return None
        size = math.inf
        for _ in range(_ITERATIONS):
            if size > _NEAR:
                matrix, by_motion = self._slopes(state)
                inverse = factorised(matrix)
            changes = inverse(-np.column_stack([self._misfits(state), by_motion]))
            # The first column mends the film. The others move the journal, and the film with it.
            moves = np.vstack([changes, np.eye(2, 3, 1)])
            move = moves[:, 0]
            if measure:
                move = move + moves[:, 1:] @ self._shift(state, moves, measure, target)
            if not np.isfinite(move).all():
                return None
            after, shift = state.moved(move), math.hypot(*move[-2:])
            change = np.abs(after.pressure - state.pressure).max() / np.abs(after.pressure).max()
            size = max(change, shift / max(abs(after.position), 1e-3))
            if size < _TOLERANCE:
                return after
            # No step may take most of a film, a pressure or the eccentricity, or run far out.
            taken = max(
                np.max(1 - self.film(after) / self.film(state)),
                np.max((state.pressure - after.pressure) / (1 + state.pressure)),
                shift / (1 + abs(state.position)),
                (1 - after.position / state.position).real / 1.5 if measure else 0.0,
            )
            state = state.moved(move / max(1.0, taken / 0.6))
        return None

    def _shift(self, state: Steady, moves: Array, measure: Measure, target: float) -> Array:
        """The journal's step that meets the target and leaves no force across the load."""
        now, nudges = measure(state), _NUDGE * np.array([1, *[max(abs(state.position), 1e-3)] * 2])
        rates = np.array([measure(state.moved(move)) - now for move in (moves * nudges).T]) / nudges
        felt = self._felt_slopes(state) @ moves[: state.pressure.size]
        across = -self.step * self._normals[1] @ felt
        wanted = [target - now - rates[0], -self.force(state).imag - across[0]]
        return np.asarray(np.linalg.solve([rates[1:], across[1:]], wanted), float)


def _rows(factors: Any) -> Any:
    places = np.arange(len(factors) + 1)  # several times quicker than `diags_array`
    return sparse.csr_array((factors, places[:-1], places), shape=(len(factors),) * 2)
