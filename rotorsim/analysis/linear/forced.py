"""Steady synchronous motion at one speed."""

from typing import Any, NamedTuple

import numpy as np

from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.linear.system import LinearSystem
from rotorsim.arrays import Array, Complex
from rotorsim.elements.port import MOTIONS
from rotorsim.errors import SolverError
from rotorsim.machine.tangent import Tangent


def orbit_radius(x: Any, y: Any) -> Array:
    """Half the major axis: the forward circle's radius plus the backward one's."""
    return np.asarray((np.abs(x + 1j * y) + np.abs(x - 1j * y)) / 2)


class Steady(NamedTuple):
    """`motion` is the complex amplitude of the coordinates and states."""

    speed: float
    motion: Complex
    positions: list[Array]
    tangents: list[Tangent]

    def evaluate(self, system: LinearSystem, index: int) -> Complex:
        """The amplitude of one element's five forces, without its added mass."""
        moved, tangent = system.rows[index] @ self.motion, self.tangents[index]
        damping = 1j * self.speed * tangent.by_velocity @ moved[:MOTIONS]
        return np.asarray(tangent.by_position @ moved + damping)[:MOTIONS]


class Forced:
    def __init__(self, system: LinearSystem) -> None:
        self.system = system
        self._column = next(load.column for load in system.machine.loads if load.centrifugal)
        load = system.free.T @ self._column
        self._load = np.pad(load, (0, system.size - system.coordinates))
        machine = system.machine
        self._added_masses = np.array([each.law.mass for each in machine.elements]) @ machine.ports
        self._reactions = np.array([machine.reactions(i) for i in range(len(machine.elements))])

    def at(self, speed: float) -> Steady:
        system = self.system
        if not speed:  # nothing drives it, and a film may have no equilibrium
            sizes = [len(rows) for rows in system.rows]
            idle = [Tangent(np.zeros(n), np.zeros((n, n)), np.zeros((n, MOTIONS))) for n in sizes]
            return Steady(0.0, 0 * self._load, [tangent.value for tangent in idle], idle)
        linear = system.at(speed)
        try:
            matrix = system.dynamic_matrix(linear, 1j * speed)
            motion = np.linalg.solve(matrix, speed**2 * self._load)
        except np.linalg.LinAlgError:
            raise SolverError(f"the response at {rpm(speed)} is unbounded; add damping") from None
        return Steady(speed, np.asarray(motion), linear.positions, linear.tangents)

    def forces(self, steady: Steady) -> Complex:
        """The amplitude of each element's five forces on its inner body, reactions included."""
        system, machine, speed = self.system, self.system.machine, steady.speed
        moved = system.free @ steady.motion[: system.coordinates]
        forces = np.array([steady.evaluate(system, index) for index in range(len(system.elements))])
        damping = machine.damping + speed * machine.gyroscopic
        unbalanced = (machine.stiffness + 1j * speed * damping - speed**2 * machine.mass) @ moved
        unbalanced -= speed**2 * self._column + np.einsum("emc,em->c", machine.ports, forces)
        forces += speed**2 * self._added_masses @ moved
        return np.asarray(forces + self._reactions @ unbalanced)
