"""The shaft with its wheels as finite elements. The rotor is round, so one plane tells all."""

from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache

import numpy as np

from rotorsim.arrays import Array
from rotorsim.properties.materials import Material
from rotorsim.rotor.beam import BeamElement, rigidity
from rotorsim.rotor.inertia import mass_properties
from rotorsim.rotor.mesh import cut
from rotorsim.rotor.shaft import Shaft
from rotorsim.rotor.wheel import Wheel

# A fit, a search or a continuation builds the same shaft hundreds of times.
_matrices = lru_cache(maxsize=1024)(BeamElement.matrices)


class Rotor:
    """Coordinates are deflection and slope, node after node.

    With w = x + i y they obey M w'' - i speed G w' + K w = f.
    """

    def __init__(
        self,
        shaft: Shaft,
        wheels: Mapping[str, Wheel],
        materials: Mapping[str, Material],
        stations: Iterable[float] = (),
    ) -> None:
        self.shaft, self.wheels, self.materials = shaft, wheels, materials
        self.body = mass_properties(shaft, wheels.values(), materials)
        spans = cut(shaft, [*stations, *(wheel.at for wheel in wheels.values())])
        self.nodes = np.array([0.0, *(span.end for span in spans)])
        #: For each span, the elements of its section and of its sleeves.
        self.elements = [
            [
                BeamElement(span, tube, materials[tube.material or shaft.material], shaft.shear)
                for tube in span.section.tubes
            ]
            for span in spans
        ]
        self.size = 2 * len(self.nodes)
        self.mass, self.gyroscopic, self.stiffness = np.zeros((3, self.size, self.size))
        self._add_shaft()
        self._add_wheels()
        #: What each span's section states.
        self.axial_forces = np.array([span.section.axial_force for span in spans])

    def geometric(self, tensions: Array) -> Array:
        """The stiffness of a tension in each span, from loads that keep their direction.

        Unlike `stiffness`, it resists a rigid tilt.
        """
        matrix = np.zeros((self.size, self.size))
        for index in np.flatnonzero(tensions):
            block = (slice(2 * index, 2 * index + 4),) * 2
            matrix[block] += tensions[index] * self.elements[index][0].geometric()
        return matrix

    @cached_property
    def loaded_stiffness(self) -> Array:
        """With the sections' axial forces."""
        if not self.axial_forces.any():
            return self.stiffness
        return self.stiffness + self.geometric(self.axial_forces)

    @property
    def pinned_stiffness(self) -> float:
        """About that at the middle of the whole shaft, between pins at its ends."""
        turn = sum(layers[0].span.length / rigidity(layers) for layers in self.elements)
        return 48 / (turn * self.shaft.length**2)

    def _add_shaft(self) -> None:
        for index, layers in enumerate(self.elements):
            block = (slice(2 * index, 2 * index + 4),) * 2
            for element in layers:
                mass, gyroscopic, stiffness = _matrices(element, self.shaft.rotary_inertia)
                self.stiffness[block] += stiffness
                if self.shaft.model != "massless":
                    self.mass[block] += mass
                    if self.shaft.gyroscopic:
                        self.gyroscopic[block] += gyroscopic

    def _add_wheels(self) -> None:
        for name, wheel in self.wheels.items():
            rows = self.motion_at(wheel.centre, on=name)
            moved = np.flatnonzero(rows.any(axis=0))
            block, (deflection, slope) = np.ix_(moved, moved), rows[:, moved]
            self.mass[block] += wheel.mass * np.outer(deflection, deflection)
            self.mass[block] += wheel.diametral_inertia * np.outer(slope, slope)
            self.gyroscopic[block] += wheel.polar_inertia * np.outer(slope, slope)

    def refined(self) -> "Rotor":
        """The same with each element halved, and at least as fine as the automatic mesh."""
        shaft = self.shaft.automatically_meshed()
        middles = (self.nodes[:-1] + self.nodes[1:]) / 2
        return Rotor(shaft, self.wheels, self.materials, [*self.nodes, *middles])

    def node_near(self, z: float) -> int:
        return int(np.abs(self.nodes - z).argmin())

    def motion_at(self, z: float, on: str | None = None) -> Array:
        """Two rows that give deflection and slope at `z`, on the shaft or on a wheel."""
        if on is not None:
            hub = self.wheels[on].at
            return np.array([[1.0, z - hub], [0.0, 1.0]]) @ self.motion_at(hub)
        rows = np.zeros((2, self.size))
        node = self.node_near(z)
        if abs(self.nodes[node] - z) < 1e-9 * self.nodes[-1]:
            rows[:, 2 * node : 2 * node + 2] = np.eye(2)
            return rows
        index = min(max(int(np.searchsorted(self.nodes, z)) - 1, 0), len(self.elements) - 1)
        element = self.elements[index][0]
        fraction = np.array((z - element.span.start) / element.span.length)
        rows[:, 2 * index : 2 * index + 4] = element.shapes(fraction)[:2]
        return rows

    def rigid_motions(self, about: float = 0.0) -> Array:
        """Two columns: a unit shift, and a unit slope about z = `about`."""
        motions = np.zeros((self.size, 2))
        motions[::2, 0] = motions[1::2, 1] = 1.0
        motions[::2, 1] = self.nodes - about
        return motions
