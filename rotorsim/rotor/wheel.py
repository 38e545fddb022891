"""The `wheel` table."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import model_serializer

from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import Inertia, Length, Mass, NotNegative, Positive

_INERTIAS = ("diametral_inertia", "polar_inertia")


class Wheel(Part):
    """A rigid body fixed to the shaft at `at`. Inertias are about its centre of mass.

    Give its `mass` and inertias, or describe a uniform disc by `diameter`, `width` and `bore`,
    with a `material` (the shaft's by default) or a weighed `mass`. In a model, `mass` and the
    inertias always hold the working values. Those that follow from a disc are never written.
    """

    at: Length
    mass: Annotated[Mass, NotNegative] = 0.0
    center_of_mass: Length | None = None
    diametral_inertia: Annotated[Inertia, NotNegative] = 0.0
    polar_inertia: Annotated[Inertia, NotNegative] = 0.0
    diameter: Annotated[Length, Positive] | None = None
    width: Annotated[Length, Positive] | None = None
    bore: Annotated[Length, NotNegative] | None = None
    material: str | None = None

    @model_serializer(mode="wrap")
    def _as_given(self, dump: Any) -> Any:
        derived = {"mass", *_INERTIAS} - self.model_fields_set if self.diameter else ()
        return {key: value for key, value in dump(self).items() if key not in derived}

    def faults(self) -> Iterator[Fault]:
        given = self.model_fields_set
        if self.diameter and self.width:
            if (self.bore or 0.0) >= self.diameter:
                yield Fault("bore", "must be less than the diameter")
            if self.material == "":
                yield Fault("material", "is blank; name one, or remove the key")
            if self.material and "mass" in given:
                yield Fault("mass", "follows from the disc and its material; remove one of the two")
            for key in (key for key in _INERTIAS if key in given):
                yield Fault(key, "follows from the diameter and width; remove it, or them")
        elif any(value is not None for value in (self.diameter, self.width, self.bore)):
            for key in (key for key in ("diameter", "width") if getattr(self, key) is None):
                yield Fault(key, "is missing; a disc needs a diameter and a width")
        elif "mass" not in given:
            yield Fault("mass", "is missing; add it, or a diameter and a width")
        elif self.material is not None:
            yield Fault("material", "goes with a diameter and a width, in place of the mass")

    @property
    def centre(self) -> float:
        return self.at if self.center_of_mass is None else self.center_of_mass

    def weighed(self, density: float) -> Self:
        """With the mass and inertias of its disc, if it is one. A given mass holds."""
        if not (self.diameter and self.width):
            return self
        outer, inner = self.diameter**2, (self.bore or 0.0) ** 2
        mass = density * math.pi / 4 * (outer - inner) * self.width
        mass = self.mass if "mass" in self.model_fields_set else mass
        polar = mass * (outer + inner) / 8
        diametral = polar / 2 + mass * self.width**2 / 12
        wheel = self.model_copy()  # an `update` would count these as given
        vars(wheel).update(mass=mass, polar_inertia=polar, diametral_inertia=diametral)
        return wheel
