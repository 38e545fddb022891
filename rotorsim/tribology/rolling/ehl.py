"""The elastohydrodynamic film of a rolling contact: isothermal and fully flooded."""

import math
from typing import NamedTuple

from rotorsim.compiled.jit import inline


class FilmLaw(NamedTuple):
    """thickness = factor * rolling_speed^speed_exponent * load^load_exponent, all in SI."""

    factor: float
    speed_exponent: float
    load_exponent: float


@inline
def inlet_heating(loading: float) -> float:
    """The film with shear heating of the inlet over the isothermal one, in pure rolling.

    Murch and Wilson's fit. `loading` is (-d viscosity / dT) rolling_speed^2 / conductivity.
    """
    return 1 / (1 + 0.254 * math.pow(loading, 0.62))


@inline
def starvation(supply: float) -> float:
    """The starved film over the flooded one. `supply` is the oil that enters, over that film.

    Chevalier's form, with an exponent of 3.
    """
    return supply / math.pow(1 + supply**3, 1 / 3)


def point_films(
    radius: float, ellipticity: float, modulus: float, viscosity: float, barus: float
) -> tuple[FilmLaw, FilmLaw]:
    """Minimum and central film by Hamrock and Dowson, as in Sarovec (2017), (2.54) and (2.55).

    `radius` is the reduced radius along the rolling direction, and `modulus` is E'.
    """

    def law(shape: float, of_speed: float, of_material: float, of_load: float) -> FilmLaw:
        speed_group = viscosity / (modulus * radius)
        load_group = 1 / (modulus * radius**2)
        groups = speed_group**of_speed * (barus * modulus) ** of_material * load_group**of_load
        return FilmLaw(radius * shape * groups, of_speed, of_load)

    return (
        law(3.63 * (1 - math.exp(-0.68 * ellipticity)), 0.68, 0.49, -0.073),
        law(2.69 * (1 - 0.61 * math.exp(-0.73 * ellipticity)), 0.67, 0.53, -0.067),
    )
