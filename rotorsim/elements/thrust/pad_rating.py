"""What a pad bearing's rating adds to its law: the pressure field, and warnings about the duty."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.element import Duty
from rotorsim.elements.law import Law
from rotorsim.elements.thrust.duty import gap_at, steady_port, steady_rating
from rotorsim.outputs.signals import PressureField, Rating
from rotorsim.properties.oil import Oil
from rotorsim.tribology.oil.pad_shape import PadShape
from rotorsim.tribology.oil.pad_tables import pad_pressure, pad_table

_TURBULENT = 600.0  # rho U h / mu, at the mean radius and the thinnest film; assumed


def rate_pads(law: Law, shape: PadShape, oil: Oil, duty: Duty) -> Rating:
    port = steady_port(law, duty)
    rating, data = steady_rating(law, port), law.data
    viscosity = oil.viscosity_at(rating["film_temperature"]) if data.heated else oil.viscosity
    sliding = abs(duty.speed) * data.radius * (1 + shape.inner) / 2
    warnings = _warnings(shape, duty.speed, oil.density * sliding * rating["film_min"] / viscosity)

    gap = max(gap_at(law, port), data.roughness)
    unit = viscosity * abs(duty.speed) * (data.radius / gap) ** 2
    reach = pad_table(shape, bool(data.compliance)).reach
    angles, radii, field = pad_pressure(
        shape, data.depth / gap, data.compliance * unit / gap, reach
    )
    if duty.speed < 0:
        angles, field = shape.angle - angles[::-1], field[::-1]
    starts: Array = np.arange(data.pads) * math.tau / data.pads
    pads = (PressureField(at + angles, data.radius * radii, unit * field, True) for at in starts)
    return replace(rating, warnings=(*rating.warnings, *warnings), pressure=tuple(pads))


def _warnings(shape: PadShape, speed: float, reynolds_number: float) -> Iterator[str]:
    if speed and not shape.lifts:
        yield "The pads form no wedge at this sense of rotation, and carry no load."
    if reynolds_number > _TURBULENT:
        yield (
            f"The film's Reynolds number is {reynolds_number:.0f}, so it may be turbulent, with "
            "more loss than this laminar one."
        )
