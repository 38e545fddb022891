"""How fits and rotation move a bearing's races, by Lamé's solutions in plane stress.

Each ring is a plain cylinder, on a solid shaft or in a thick housing of the ring's own material.
"""

from typing import NamedTuple

from rotorsim.properties.materials import Material


class InnerGrowth(NamedTuple):
    """The race's radius grows by the larger of `fit + held speed^2` and `loose speed^2`."""

    fit: float
    held: float
    loose: float

    @property
    def loosening_speed(self) -> float:
        return float((self.fit / (self.loose - self.held)) ** 0.5)


def inner_growth(bore: float, race: float, interference: float, metal: Material) -> InnerGrowth:
    """From the diameters of the bore and the race, and the diametral interference."""
    a, b, poisson = bore / 2, race / 2, metal.poisson_ratio
    scale = metal.density / (4 * metal.youngs_modulus)
    loose = scale * b * ((3 + poisson) * a * a + (1 - poisson) * b * b)
    return InnerGrowth(interference / 2 * a / b, scale * (1 - poisson) * b**3, loose)


def outer_shrinking(race: float, outside: float, interference: float) -> float:
    """Of the race's radius."""
    return interference / 2 * race / outside
