"""A roller on a race: its deflection, its Hertz pressure and its oil film.

Everywhere `radius` is the reduced radius along the rolling direction, and `modulus` is E'.
"""

import math

from rotorsim.tribology.rolling.ehl import FilmLaw

#: Load grows with overlap to this power.
LOAD_EXPONENT = 10 / 9


def line_constant(length: float, modulus: float) -> float:
    """K of one contact in Q = K delta^(10/9), from Palmgren's fit.

    For steel that is delta = 3.84e-5 Q^0.9 / length^0.8, in N and mm.
    """
    overlap = 3.81 * (2 / (math.pi * modulus)) ** 0.9 / length**0.8
    return float(overlap**-LOAD_EXPONENT)


def line_pressure(radius: float, length: float, modulus: float) -> float:
    """Hertz's peak pressure under 1 N. It grows with the square root of the load."""
    return math.sqrt(modulus / (2 * math.pi * radius * length))


def line_films(
    radius: float, length: float, modulus: float, viscosity: float, barus: float
) -> tuple[FilmLaw, FilmLaw]:
    """Minimum film by Dowson and Higginson, and central film by Dowson and Toyoda."""
    speed, material = viscosity / (modulus * radius), barus * modulus
    load = 1 / (modulus * radius * length)
    return (
        FilmLaw(2.65 * radius * speed**0.7 * material**0.54 * load**-0.13, 0.7, -0.13),
        FilmLaw(3.06 * radius * speed**0.69 * material**0.56 * load**-0.1, 0.69, -0.1),
    )
