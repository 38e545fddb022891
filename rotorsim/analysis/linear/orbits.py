"""A linear system whose dampers whirl on the orbits that the unbalance gives them at each speed."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy import linalg

from rotorsim.analysis.linear.orbit_search import OrbitSearch, Trial
from rotorsim.analysis.linear.printing import rpm, rpm_span
from rotorsim.analysis.linear.roots import SLOWEST
from rotorsim.analysis.linear.system import ORBIT, USUAL_ECCENTRICITY, Linearised, LinearSystem
from rotorsim.arrays import Array, Complex
from rotorsim.elements.port import MOTIONS, TILT_X, TILT_Y, X, Y
from rotorsim.elements.protocols import Orbit
from rotorsim.errors import InputError, SolverError
from rotorsim.machine.tangent import RestingElement
from rotorsim.model.model import Model

_RUN_UP = 1.02  # from one speed of a run-up to the next
_WALL = 0.98  # for a law that names no eccentricity at which it rubs
_FLAT, _FELT = 0.5, 0.3  # an ellipse's axes' ratio, and an eccentricity at which its shape matters


class _Found(NamedTuple):
    """Lists have an entry for each film."""

    orbits: list[Orbit]
    eccentricities: list[float]
    size: float = 0.0
    #: What is doubtful here: the film concerned, and words that follow the span of speeds.
    warnings: tuple[tuple[str, str], ...] = ()


class _Film:
    """One whirling body at one speed. Its circle is a row: offset, and slope times `lever`."""

    def __init__(self, element: RestingElement, speed: float, position: Array, lever: float):
        self.element, self._speed, self._position, self._lever = element, speed, position, lever
        law, ring = element.law_at(speed), element.inner_orbit
        self._length = law.length
        signal = ring.signal if ring else "eccentricity"
        walls = [limit.value for limit in law.limits if limit.signal == signal]
        self.wall = min(max(walls, default=_WALL), 1.0)
        # A ring's offset carries the shaft along, so its first rows are the ring's x and y.
        self._picks = (ring.offset if ring else np.eye(MOTIONS))[[X, TILT_X, Y, TILT_Y]]
        self._per_length = self._eccentricity(np.array([1, 0j])) if ring else 0.0

    def circle(self, moved: Complex) -> tuple[Complex, float, float]:
        """An ellipse's larger circle, grown to its major axis; its eccentricity; its roundness."""
        x, y = (self._picks @ moved).reshape(2, 2) * [1, self._lever] / self._length
        circles = np.array([x + 1j * y, x - 1j * y]) / 2
        circles = circles.conj() if self._speed < 0 else circles  # seen from the other end
        least = 1e-9 * np.abs(circles).max()
        sizes = [self.eccentricity(each) if np.abs(each).max() > least else 0.0 for each in circles]
        if not (whole := sum(sizes)):
            return circles[0], 0.0, 1.0
        return circles[np.argmax(sizes)] * whole / max(sizes), whole, np.ptp(sizes) / whole

    def eccentricity(self, circle: Complex) -> float:
        return abs(circle[0]) * self._per_length or self._eccentricity(circle)

    def _eccentricity(self, circle: Complex) -> float:
        """The law is evaluated for a small copy, as it tells of nothing beyond its wall."""
        if not (scale := 10 * float(np.abs(circle).sum())):
            return 0.0
        small = circle / [1, self._lever] * self._length / scale
        position = np.concatenate([small.real, small.imag]) @ self._picks
        return scale * self.element.eccentricity(self._speed, self.element.offset(position))

    def orbit(self, circle: Complex) -> Orbit:
        if self.element.inner_orbit:
            return min(self.eccentricity(circle), self.wall)
        offset, slope = circle * self._length / [1, self._lever]
        return complex(offset), complex(slope)

    def impedance(self, orbit: Orbit) -> Complex:
        """Its forces and rates, by its position, in synchronous motion."""
        self.element.orbit = orbit
        return self.element.dynamic(self._speed, self._position, self._speed).at(self._speed)


class _Condensed:
    """The machine at one speed, as its films see it."""

    def __init__(self, system: "OrbitingSystem", speed: float) -> None:
        indices = system.whirling
        for index in indices:
            system.elements[index].orbit = USUAL_ECCENTRICITY
        linear = system.linearised(speed, speed)
        assert system.model.shaft
        lever = system.model.shaft.length / 10
        self.films = [_Film(system.elements[i], speed, linear.positions[i], lever) for i in indices]
        self._stated = linalg.block_diag(*(linear.tangents[i].at(speed) for i in indices))
        self._ends = np.cumsum([len(system.rows[i]) for i in indices])[:-1]
        inputs = np.column_stack(
            [system.load(system.synchronous, speed), *(system.effects[i] for i in indices)]
        )
        moved = np.linalg.solve(system.dynamic_matrix(linear, 1j * speed), inputs)
        moved = np.vstack([system.rows[i] for i in indices]) @ moved
        self._driven: Complex = moved[:, 0].astype(complex)
        self._receptance = moved[:, 1:]

    def circles(self, rows: Complex | None = None) -> list[tuple[Complex, float, float]]:
        """Each film's `circle`, if the films act as on these rows, or as on the usual orbit."""
        moved = self._driven
        if rows is not None:
            films = (f.impedance(f.orbit(row)) for f, row in zip(self.films, rows, strict=True))
            change = self._receptance @ (linalg.block_diag(*films) - self._stated)
            moved = np.asarray(np.linalg.solve(np.eye(len(moved)) - change, moved), complex)
        if not np.isfinite(moved).all():
            raise np.linalg.LinAlgError
        own = np.split(moved, self._ends)
        return [film.circle(each) for film, each in zip(self.films, own, strict=True)]

    def respond(self, rows: Complex | None = None) -> tuple[Complex, float]:
        circles = self.circles(rows)
        size = max(each[1] / film.wall for film, each in zip(self.films, circles, strict=True))
        return np.array([each[0] for each in circles]), size


class OrbitingSystem(LinearSystem):
    """Where several orbits exist, it takes the one that a slow run-up from standstill is on."""

    def __init__(self, model: Model, frequency: float, axial_modes: int = 1) -> None:
        super().__init__(model, frequency, USUAL_ECCENTRICITY, axial_modes)
        self.whirling = [i for i, e in enumerate(self.elements) if e.whirls or e.inner_orbit]
        self.synchronous = [x for x in self.machine.loads if (x.frequency, x.order) == (0, 1)]
        if self.whirling and not self.synchronous:
            raise InputError(
                "the model has no unbalance, so its dampers have no orbit of their own; add one, "
                "or state an eccentricity"
            )
        self.eccentricity = ORBIT if self.whirling else None
        self._paths = [self.elements[index].mounted.path for index in self.whirling]
        self._found: dict[float, _Found] = {}
        self._evaluated: set[float] = set()

    def at(self, speed: float, whirl_speed: float | None = None) -> Linearised:
        for index, orbit in zip(self.whirling, self._find(speed).orbits, strict=True):
            self.elements[index].orbit = orbit
        self._evaluated.add(speed)
        return super().at(speed, whirl_speed)

    def eccentricities(self, speeds: Array) -> dict[str, Array]:
        absent = [math.nan] * len(self._paths)
        rows = [
            self._find(speed).eccentricities if speed in self._evaluated or not speed else absent
            for speed in speeds.tolist()
        ]
        return dict(zip(self._paths, np.transpose(rows), strict=True))

    def warnings(self, frequency: float = 0.0, rod_modes: int = 0) -> list[str]:
        return [*self._orbit_warnings(), *super().warnings(frequency, rod_modes)]

    def _orbit_warnings(self) -> Iterator[str]:
        warnings = {speed: self._find(speed).warnings for speed in sorted(self._evaluated)}
        for warning in dict.fromkeys(each for own in warnings.values() for each in own):
            marked = [(warning in own, speed) for speed, own in warnings.items()]
            stretches = (list(run) for has, run in groupby(marked, lambda pair: pair[0]) if has)
            spans = (rpm_span([speed for _, speed in stretch]) for stretch in stretches)
            yield f"{warning[0]}, {' and '.join(spans)}: {warning[1]}"

    def _find(self, speed: float) -> _Found:
        """A speed with several orbits waits for slower ones, down to one that has a single orbit.

        Those lie on a fixed ladder, so the answer does not depend on what was asked before.
        """
        waiting: list[tuple[float, _Condensed, OrbitSearch]] = []
        at, size = speed, 0.0
        while at not in self._found:
            try:
                begun = self._begin(at)
            except SolverError:
                if at == speed:
                    raise
                break  # bearings that carry nothing so slowly: the run-up starts above
            if begun is None:
                self._found[at] = _Found([0.0] * len(self._paths), [0.0] * len(self._paths))
                break
            waiting.append((at, *begun))
            if len(begun[1].brackets) == 1:
                break
            rung = math.ceil(math.log(abs(at), _RUN_UP) - 1e-6) - 1
            at = math.copysign(_RUN_UP**rung, at)
        else:
            size = self._found[at].size
        for at, machine, search in reversed(waiting):
            self._found[at] = _settled(machine, search, size)
            size = self._found[at].size
        return self._found[speed]

    def _begin(self, speed: float) -> tuple[_Condensed, OrbitSearch] | None:
        """None if nothing whirls."""
        if abs(speed) < SLOWEST or not self.whirling:
            return None
        try:
            machine = _Condensed(self, speed)
            rows, size = machine.respond()
            return (machine, OrbitSearch(machine.respond, rows / size)) if size else None
        except np.linalg.LinAlgError:
            where = f"{' and '.join(self._paths)} at {rpm(speed)}"
            raise SolverError(f"no orbit was found for {where}; state an eccentricity") from None


def _settled(machine: _Condensed, search: OrbitSearch, size_before: float) -> _Found:
    (branch, trial), films = search.follow(size_before), machine.films
    rows = trial.size * trial.shape
    sizes = [film.eccentricity(row) for film, row in zip(films, rows, strict=True)]
    paths = [film.element.mounted.path for film in films]
    shares = np.array([size / film.wall for film, size in zip(films, sizes, strict=True)])
    leading = np.flatnonzero(shares >= 0.99 * shares.max())
    warnings = [(paths[i], words) for words in _verdicts(search, branch, trial) for i in leading]
    warnings += [
        (path, "its orbit is a flat ellipse, for which a circle is only an estimate. Use a run.")
        for path, (_, size, roundness) in zip(paths, machine.circles(rows), strict=True)
        if roundness < _FLAT and size > _FELT
    ]
    orbits = [film.orbit(row) for film, row in zip(films, rows, strict=True)]
    return _Found(orbits, sizes, trial.size, tuple(warnings))


def _verdicts(search: OrbitSearch, branch: int, trial: Trial) -> Iterator[str]:
    count = len(search.brackets)
    if trial.on_the_wall:
        yield (
            "no orbit inside its wall is reached, so it rubs. It is linearised at the wall, and "
            "the figures there do not hold. Use a run."
        )
    elif not trial.agrees:
        yield "the search for its orbit does not converge, so the figures do not hold. Use a run."
    if count > 1:
        which = "smallest" if not branch else "largest" if branch == count - 1 else "middle one"
        yield (
            f"it has several orbits, and may jump between them. The {which} is followed, as in a "
            "slow run-up; a run-down or a knock can leave it on another."
        )


def linear_system(
    model: Model, frequency: float, eccentricity: float | str, axial_modes: int = 1
) -> LinearSystem:
    """About the stated eccentricity, or about the dampers' own orbits."""
    if isinstance(eccentricity, str) and eccentricity == ORBIT:
        return OrbitingSystem(model, frequency, axial_modes)
    return LinearSystem(model, frequency, eccentricity, axial_modes)
