"""The `unbalance` table."""

from typing import Annotated

from rotorsim.input import units
from rotorsim.input.units import Angle, NotNegative
from rotorsim.rotor.bodies import Point


class Unbalance(Point):
    """Mass times radius, at `angle` from x when the run starts."""

    amount: Annotated[units.Unbalance, NotNegative]
    angle: Angle = 0.0
