"""Whether the film round a journal is laminar, as every law here takes it to be."""

import math
from collections.abc import Iterator

from rotorsim.properties.gas import Gas
from rotorsim.properties.oil import Oil

_TAYLOR_ONSET = 41.2  # the value of Re sqrt(c / R) at which the flow breaks into vortices


def turbulence_notes(
    fluid: Oil | Gas | None, speed: float, diameter: float, clearance: float
) -> Iterator[str]:
    """A warning if it is not."""
    if fluid:
        radius = diameter / 2
        reynolds = fluid.density * speed * radius * clearance / fluid.viscosity
        if reynolds > (onset := _TAYLOR_ONSET * math.sqrt(radius / clearance)):
            yield (
                f"The film's Reynolds number reaches {reynolds:.0f}, and its flow is laminar "
                f"only up to {onset:.0f}. Beyond that the true loss and load are higher."
            )
