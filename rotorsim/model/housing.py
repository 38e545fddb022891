"""The `housing` table."""

from typing import Annotated

from rotorsim.input.schema import Part
from rotorsim.input.units import Inertia, Length, Mass, Positive


class Housing(Part):
    """A rigid body that does not turn, held axially. Without an inertia it does not tilt."""

    at: Length
    mass: Annotated[Mass, Positive]
    diametral_inertia: Annotated[Inertia, Positive] | None = None
    #: For its thermal expansion. The default is `thermal.housing_material`.
    material: str | None = None
