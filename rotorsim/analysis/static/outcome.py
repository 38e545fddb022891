"""The result of `static`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.static.bent_shaft import BentShaft
from rotorsim.arrays import Array
from rotorsim.errors import InputError
from rotorsim.input.schema import suggest
from rotorsim.input.units import LENGTH, parse, show
from rotorsim.model.model import Model
from rotorsim.outputs.display import Block, Table, Title, Warned, Warnings, without_nan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_UNITS = {"deflection": "m", "shear": "N", "moment": "N*m", "axial_force": "N", "stress": "Pa"}
_ROUND_OFF = 1e-7  # of the largest reaction


@dataclass(frozen=True, eq=False)
class Static(Warned):
    """Index it for an array along the shaft, such as "z", "deflection_y", "moment" or "stress"."""

    model: Model
    speed: float
    #: By path: the forces and moments that each part puts on the shaft or on its housing.
    reactions: Mapping[str, Mapping[str, float]]
    #: The forces on the ground.
    ground: Mapping[str, float]
    along: Mapping[str, Array]
    warnings: tuple[str, ...]
    _shaft: BentShaft

    def __getitem__(self, name: str) -> Array:
        if name not in self.along:
            raise InputError(f'the statics have no "{name}"; {suggest(name, self.along)}')
        return self.along[name]

    def at(self, z: float | str, *, before: bool = False) -> dict[str, Any]:
        """All values at one place. Where they jump, those just after it, or just `before` it."""
        place, length = parse(z, LENGTH), float(self["z"][-1])
        if not -1e-9 <= place / length <= 1 + 1e-9:
            raise InputError(f"z must lie on the shaft, from 0 to {show(length, 'm')}")
        after = place < 1e-9 * length or not (before or place > (1 - 1e-9) * length)
        found = self._shaft.at(np.array([place]), np.array([after]))
        return {name: values[..., 0].tolist() for name, values in found.items()}

    def largest(self, name: str) -> tuple[float, float]:
        """The value of the greatest size, and its z."""
        at = np.abs(self[name]).argmax()
        return float(self[name][at]), float(self["z"][at])

    def to_dict(self) -> dict[str, Any]:
        return {
            "speed": self.speed,
            "reactions": {path: dict(forces) for path, forces in self.reactions.items()},
            "ground": dict(self.ground),
            "largest": {n: dict(zip(("value", "z"), self.largest(n), strict=True)) for n in _UNITS},
            **{name: without_nan(values) for name, values in self.along.items()},
            "warnings": list(self.warnings),
        }

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Deflection, shear, moment and stress. Given axes, it draws the deflection alone."""
        from rotorsim.plot.static_diagrams import diagrams

        return diagrams(self.model, f"Statics at {rpm(self.speed)}", self.along, ax)

    def _blocks(self) -> list[Block]:
        every = {**self.reactions, "on the ground": self.ground}
        least = _ROUND_OFF * max(abs(x) for forces in every.values() for x in forces.values())
        names = ["force_x", "force_y", "force_z"]
        for name in ("moment_x", "moment_y"):
            names += [name] * any(abs(own[name]) > least for own in self.reactions.values())
        reactions = [
            [path]
            + [
                show(own[n] * (abs(own[n]) > least), "N" if "force" in n else "N*m")
                for n in names
                if n in own
            ]
            for path, own in every.items()
        ]
        largest = [
            (name.replace("_", " "), show(value, units), show(z, "m"))
            for name, units in _UNITS.items()
            for value, z in [self.largest(name)]
            if name != "axial_force" or abs(value) > least
        ]
        return [
            Title(f"Statics at {rpm(self.speed)}"),
            "",
            Table(("reaction", *(name.replace("_", " ") for name in names)), reactions),
            "",
            Table(("largest", "value", "at"), largest),
            Warnings(self.warnings),
        ]
