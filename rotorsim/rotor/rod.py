"""The shaft in tension or in torsion: two-node elements with consistent inertia."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from rotorsim.arrays import Array
from rotorsim.rotor.rotor import Rotor

_SPRING, _SHARES = np.array([[1.0, -1.0], [-1.0, 1.0]]), np.array([[2.0, 1.0], [1.0, 2.0]]) / 6
_MODE_RANGE = 3.0  # keep free modes up to this multiple of the highest frequency of interest


def along(nodes: Array, z: float) -> Array:
    """The row that interpolates nodal values at `z`."""
    place = float(np.interp(z, nodes, np.arange(len(nodes))))
    return np.clip(1 - np.abs(np.arange(len(nodes)) - place), 0.0, None)


@dataclass(frozen=True)
class Rod:
    """One coordinate a node, and free at both ends."""

    rotor: Rotor
    inertia: Array
    stiffness: Array

    @classmethod
    def axial(cls, rotor: Rotor) -> "Rod":
        return cls._assembled(rotor, False, (wheel.mass for wheel in rotor.wheels.values()))

    @classmethod
    def torsional(cls, rotor: Rotor) -> "Rod":
        return cls._assembled(rotor, True, (wheel.polar_inertia for wheel in rotor.wheels.values()))

    @classmethod
    def _assembled(cls, rotor: Rotor, twists: bool, of_wheels: Iterable[float]) -> "Rod":
        inertia, stiffness = np.zeros((2, len(rotor.nodes), len(rotor.nodes)))
        for index, layers in enumerate(rotor.elements):
            block = (slice(index, index + 2),) * 2
            for element in layers:
                material, (area, second_moment) = element.material, element.sections()
                amount = 2 * second_moment.sum() if twists else area.sum()
                modulus = material.shear_modulus if twists else material.youngs_modulus
                stiffness[block] += modulus * amount / element.span.length**2 * _SPRING
                if rotor.shaft.model != "massless":
                    inertia[block] += material.density * amount * _SHARES
        for wheel, amount in zip(rotor.wheels.values(), of_wheels, strict=True):
            row = along(rotor.nodes, wheel.at)
            inertia += amount * np.outer(row, row)
        return cls(rotor, inertia, stiffness)

    def modes(self) -> tuple[Array, Array]:
        """Undamped frequencies in rad/s, rising, and their shapes. Rigid motion is left out."""
        size, total = len(self.inertia), self.inertia.sum()
        if self.rotor.shaft.model == "rigid" or not total:
            return np.zeros(0), np.zeros((size, 0))
        # Motion against the first node, less the rigid motion that cancels its momentum.
        momentum = self.inertia.sum(axis=0)[1:]
        inertia = self.inertia[1:, 1:] - np.outer(momentum, momentum) / total
        flexibility, vectors = linalg.eigh(inertia, self.stiffness[1:, 1:])
        softest = total * np.sum(-1 / self.stiffness.diagonal(1))
        real = np.flatnonzero(flexibility > 1e-13 * softest)[::-1]
        shapes = np.vstack([np.zeros(real.size), vectors[:, real]])
        return flexibility[real] ** -0.5, shapes - momentum @ vectors[:, real] / total

    def elastic_shapes(self, places: Sequence[float], frequency: float, least: int) -> Array:
        """With rigid motion, these span the low modes and the statics of forces at `places`."""
        if self.rotor.shaft.model == "rigid":
            return np.zeros((len(self.inertia), 0))
        frequencies, modes = self.modes()
        count = max(int(np.sum(frequencies < _MODE_RANGE * frequency)), 2 * least)
        weights = self.inertia.sum(axis=0) / self.inertia.sum()
        loads = np.reshape(
            [along(self.rotor.nodes, z) - weights for z in places], (-1, len(weights))
        ).T
        statics = np.linalg.solve(self.stiffness[1:, 1:], loads[1:])
        shapes = np.hstack([modes[1:, :count] - modes[0, :count], statics])
        sizes = np.linalg.norm(shapes, axis=0)
        if not sizes.any():
            return np.zeros((len(self.inertia), 0))
        shapes = linalg.orth(shapes[:, sizes > 0] / sizes[sizes > 0], 1e-9)
        shapes = np.vstack([np.zeros(shapes.shape[1]), shapes])
        return np.asarray(shapes - weights @ shapes)
