"""The `wheel` table."""

from typing import Annotated

from rotorsim.input.schema import Part
from rotorsim.input.units import Inertia, Length, Mass, NotNegative


class Wheel(Part):
    """A rigid body fixed to the shaft at `at`. Inertias are about its centre of mass."""

    at: Length
    mass: Annotated[Mass, NotNegative]
    center_of_mass: Length | None = None
    diametral_inertia: Annotated[Inertia, NotNegative] = 0.0
    polar_inertia: Annotated[Inertia, NotNegative] = 0.0

    @property
    def centre(self) -> float:
        return self.at if self.center_of_mass is None else self.center_of_mass
