"""The machine's equations for small motions at a speed: E z' = A z.

z holds the free coordinates, the elements' own states, and the coordinates' velocities.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rotorsim.analysis.linear.breaches import Breaches
from rotorsim.analysis.linear.printing import rpm_span
from rotorsim.analysis.linear.warm import resting_elements
from rotorsim.arrays import Array, Complex
from rotorsim.elements.law import WITHOUT_DEFECTS
from rotorsim.elements.port import MOTIONS, X, Y
from rotorsim.elements.protocols import COULD_STICK, passing_order
from rotorsim.errors import InputError, SolverError
from rotorsim.input.units import show
from rotorsim.machine.assembly import Machine
from rotorsim.machine.axial_loads import axial_load_warnings
from rotorsim.machine.equilibrium import Statics
from rotorsim.machine.loads import Load, load_warnings
from rotorsim.machine.tangent import Tangent, effects, placements
from rotorsim.model.model import Model
from rotorsim.model.warnings import input_warnings
from rotorsim.rotor.convergence import mesh_warnings

USUAL_ECCENTRICITY = 0.1
ORBIT = "orbit"  # in place of an eccentricity: each damper's own, at each speed
OFF_CENTRE = 0.2  # of the clearance; a short film then damps a fifth more than when centred
_VELOCITIES = ("m/s", "rad/s")  # an element with such a state holds a body, like a floating ring


class Linearised(NamedTuple):
    """Rows are the net forces on the coordinates, then the rates of the states."""

    by_position: Array
    by_velocity: Array
    #: What multiplies the coordinates' accelerations, with the films' added mass at this speed.
    inertia: Array
    #: For each element: where it rests, and its derivatives there.
    positions: list[Array]
    tangents: list[Tangent]


class LinearSystem:
    """Accurate up to `frequency`, in rad/s."""

    def __init__(
        self, model: Model, frequency: float, eccentricity: float | str, axial_modes: int = 1
    ) -> None:
        if not (isinstance(eccentricity, int | float) and 0 <= eccentricity < 1):
            raise InputError(
                'the eccentricity is a share of the clearance: from 0 to below 1, or "orbit"'
            )
        self.model, self.frequency = model, frequency
        self.machine = machine = Machine(model, frequency, axial_modes)
        self.free = free = machine.free
        self.coordinates = free.shape[1]
        if not self.coordinates:
            raise InputError("nothing can move between these supports; use a beam, or bearings")
        self.elements, self._balance = resting_elements(machine, eccentricity)
        whirling = any(each.whirls or each.inner_orbit for each in self.elements)
        #: The stated orbit, or None if no part needs one.
        self.eccentricity: float | str | None = eccentricity if whirling else None
        self.rows = placements(self.elements, machine.ports @ free)
        self.effects = effects(self.rows, machine.rings, free)
        self.size = self.coordinates + sum(element.states for element in self.elements)
        #: Which of the coordinates and states only lag, such as a gas film's pressures.
        self.massless = np.zeros(self.size, bool)
        for element, rows in zip(self.elements, self.rows, strict=True):
            states = element.mounted.law.states
            has_body = any(state.units in _VELOCITIES and not state.per_speed for state in states)
            lagging = [not has_body or state.units == "1" for state in states]
            self.massless |= rows[MOTIONS:][lagging].any(axis=0)
        mass, self._damping, self._gyroscopic, self._stiffness = (
            free.T @ matrix @ free
            for matrix in (machine.mass, machine.damping, machine.gyroscopic, machine.stiffness)
        )
        # What multiplies the coordinates' accelerations, in their own rows and in the rings'.
        self._inertia = np.pad(mass, ((0, self.size - self.coordinates), (0, 0)))
        self._inertia[self.coordinates :][machine.rings.states] = machine.rings.housing @ free
        self._statics = Statics(machine, self.elements)
        self._slack: dict[str, float] = {}
        self._sags: dict[str, float] = {}
        self._breaches = Breaches()
        self._sticking: dict[str, list[float]] = {}
        self._fastest, self._slowest = 0.0, np.inf

    def at(self, speed: float, whirl_speed: float | None = None) -> Linearised:
        """Films without an equilibrium whirl at `whirl_speed`: by default with the shaft."""
        linear = self.linearised(speed, speed if whirl_speed is None else whirl_speed)
        if self.machine.rotor.axial_forces.min() < 0:
            springs = zip(self.machine.ports, linear.tangents, strict=True)
            held = (-rows.T @ each.by_position[:MOTIONS, :MOTIONS] @ rows for rows, each in springs)
            self.machine.require_unbuckled(sum(held, 0 * self.machine.mass), self.free)
        self._fastest = max(speed, self._fastest, key=abs)
        self._slowest = min(abs(speed), self._slowest)
        for path in self._statics.sticking(speed) if speed else ():
            self._sticking.setdefault(path, []).append(speed)
        for element, position, tangent in zip(
            self.elements, linear.positions, linear.tangents, strict=True
        ):
            part = element.mounted.element
            loose = not (part.is_linear or element.whirls or tangent.by_position[[X, Y]].any())
            if loose and part.grip().radial:
                self._slack.setdefault(element.mounted.path, speed)
            if element.whirls or element.inner_orbit:
                sag = element.eccentricity(speed, element.offset(position))
                self._sags[element.mounted.path] = max(
                    sag, self._sags.get(element.mounted.path, 0.0)
                )
            if not passing_order(part):  # a mean over the cage's angles would hide their peaks
                self._breaches.note(element, speed, position)
        return linear

    def linearised(self, speed: float, whirl_speed: float) -> Linearised:
        """About the elements' present orbits. It leaves no trace in the warnings."""
        count, positions = self.coordinates, self._statics.positions(speed)
        by_position, by_velocity = np.zeros((self.size, self.size)), np.zeros((self.size, count))
        by_position[:count, :count] = -self._stiffness
        by_velocity[:count] = -self._damping - speed * self._gyroscopic
        inertia, tangents = self._inertia.copy(), []
        parts = zip(self.elements, self.rows, self.effects, positions, strict=True)
        for element, rows, effect, position in parts:
            tangents.append(tangent := element.dynamic(speed, position, whirl_speed))
            by_position += effect @ tangent.by_position @ rows
            by_velocity += effect @ tangent.by_velocity @ rows[:MOTIONS, :count]
            inertia -= effect @ tangent.by_acceleration @ rows[:MOTIONS, :count]
        if not all(np.isfinite(each).all() for each in (by_position, by_velocity, inertia)):
            raise SolverError(f"a part has no finite stiffness at {show(speed, 'rad/s')}")
        return Linearised(by_position, by_velocity, inertia, positions, tangents)

    def load(self, loads: Sequence[Load], speed: float) -> Complex:
        """The amplitude of loads that share a frequency, on the coordinates and states."""
        rings, total = self.machine.rings, np.zeros(self.size, complex)
        for load in loads:
            amount = load.amplitude(speed, self.machine.spin)
            total[: self.coordinates] += amount * load.column @ self.free
            total[self.coordinates :][rings.states] += amount * load.on_rings(rings)
        return total

    def eccentricities(self, speeds: Array) -> dict[str, Array]:
        """Of the orbits found, by path; NaN at a speed not solved. Empty for a stated orbit."""
        return {}

    def dynamic_matrix(self, linear: Linearised, rate: complex) -> Array:
        """What multiplies the coordinates and states when they go as exp(rate t)."""
        count, own = self.coordinates, np.arange(self.coordinates, self.size)
        matrix = -linear.by_position.astype(type(rate))
        matrix[:, :count] -= rate * linear.by_velocity
        matrix[:, :count] += rate**2 * linear.inertia
        matrix[own, own] += rate
        return matrix

    def axial_warnings(self, speeds: Sequence[float]) -> list[str]:
        return list(axial_load_warnings(self.machine, speeds, (self.elements, self._statics)))

    def warnings(self, frequency: float = 0.0, rod_modes: int = 0) -> list[str]:
        """About the speeds met so far, which may lie beyond the run's and past a table's end.

        The mesh is judged up to those speeds or `frequency`, and by so many modes of each rod.
        """
        notes = [f"{e.path}: {WITHOUT_DEFECTS}" for e in self.machine.elements if e.law.flawless]
        parts = {e.path: (e.element, e.setting) for e in self.machine.elements}
        if self._balance:
            state = self._balance.at(self._fastest)
            parts, notes = state.warm, [*notes, *self._balance.warnings(state)]
        for path, (part, setting) in parts.items():
            at_top = replace(setting, top_speed=abs(self._fastest), least_speed=self._slowest)
            notes += [f"{path}: {note}" for note in part.linear_notes(at_top)]
        is_linear = all(part.is_linear for part, _ in parts.values())
        felt = (load for load in self.machine.loads if load.oscillates or not is_linear)
        notes += load_warnings(felt, self.machine.spin)
        notes += [f"{path}, {rpm_span(at)}: {COULD_STICK}" for path, at in self._sticking.items()]
        reach = max(frequency, abs(self._fastest))
        notes += mesh_warnings(self.machine.rotor, self.machine.seats, reach, rod_modes)
        notes += input_warnings(self.model)
        ends = (math.copysign(self._slowest, self._fastest), self._fastest)
        notes += self.axial_warnings(ends if np.isfinite(self._slowest) else ())
        notes += self._breaches.warnings()
        notes += [
            f"{path} is taken as centred, but under its load it sags by {sag:.2g} of its "
            "clearance, where its film is stiffer. Give it a stiffer spring, or use a run."
            for path, sag in self._sags.items()
            if sag > OFF_CENTRE
        ]
        return notes + [
            f"{path} carries no load at {show(speed, 'rad/s')}, so small motions meet no "
            "stiffness there. Give it a preload or a weight to carry, or use a run."
            for path, speed in self._slack.items()
        ]


def orbit_note(eccentricity: float | str | None) -> list[str]:
    """The line that goes with every result which rests on an orbit."""
    if eccentricity is None:
        return []
    if eccentricity == ORBIT:
        return ["Dampers are linearised about their own centred orbits under the unbalance."]
    return [f"Dampers are linearised about a centred orbit of eccentricity {eccentricity:g}."]
