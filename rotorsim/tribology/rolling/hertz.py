"""Hertz's dry elliptical contact, with exact elliptic integrals."""

import math
from dataclasses import dataclass
from functools import lru_cache


def effective_modulus(*bodies: tuple[float, float]) -> float:
    """E' of two bodies, each given as (Young's modulus, Poisson's ratio)."""
    return 2 / sum((1 - poisson**2) / modulus for modulus, poisson in bodies)


def in_series(*constants: float) -> float:
    """K of contacts Q = K delta^1.5 that carry one load. Their overlaps add, not compliances."""
    return float(sum(constant ** (-2 / 3) for constant in constants) ** -1.5)


@dataclass(frozen=True)
class PointContact:
    """A contact under 1 N. Pressure and semi-axes grow with the cube root of the load."""

    #: K in Q = K delta^1.5.
    constant: float
    peak_pressure: float
    semi_axis_across: float
    semi_axis_along: float

    @property
    def ellipticity(self) -> float:
        return self.semi_axis_across / self.semi_axis_along


@lru_cache(maxsize=256)
def point_contact(radius_along: float, radius_across: float, modulus: float) -> PointContact:
    """Solve a contact from its reduced radii, along and across the rolling direction, and E'."""
    from scipy.optimize import brentq
    from scipy.special import elliprd, elliprf

    # Carlson's forms keep their accuracy as the ellipse becomes a circle.
    def radius_ratio(axis_ratio: float) -> float:
        return float(elliprd(0, 1, axis_ratio**-2) / elliprd(0, axis_ratio**-2, 1))

    wanted = radius_across / radius_along
    ellipticity = brentq(lambda k: radius_ratio(k) - wanted, 1e-6, 1e6, rtol=1e-14)
    squared = ellipticity**-2
    across = (2 * radius_across * elliprd(0, squared, 1) / (math.pi * modulus)) ** (1 / 3)
    along = across / ellipticity
    overlap = 3 * elliprf(0, squared, 1) / (math.pi * modulus * across)
    pressure = 1.5 / (math.pi * across * along)
    return PointContact(float(overlap**-1.5), float(pressure), float(across), float(along))
