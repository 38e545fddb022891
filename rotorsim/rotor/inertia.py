"""The rotor as one rigid body."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from rotorsim.properties.materials import Material
from rotorsim.rotor.shaft import Shaft
from rotorsim.rotor.wheel import Wheel

# Three Gauss points are exact for a tapered tube.
_GAUSS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))


@dataclass(frozen=True)
class MassProperties:
    """In SI units. The inertias are about the centre of mass."""

    mass: float
    center_of_mass: float
    diametral_inertia: float
    polar_inertia: float


def mass_properties(
    shaft: Shaft, wheels: Iterable[Wheel], materials: Mapping[str, Material]
) -> MassProperties:
    discs = [(w.mass, w.centre, w.diametral_inertia, w.polar_inertia) for w in wheels]
    for section, start in zip(shaft.sections, shaft.ends, strict=False):
        for tube in section.tubes if shaft.model != "massless" else ():
            density = materials[tube.material or shaft.material].density
            for share, weight in _GAUSS:
                per_area = density * weight * section.length
                inertia = per_area * tube.second_moment(share)
                place = start + share * section.length
                discs.append((per_area * tube.area(share), place, inertia, 2 * inertia))
    mass, place, diametral, polar = np.array(discs).reshape(-1, 4).T
    centre = float(mass @ place / mass.sum()) if mass.any() else 0.0
    about_centre = diametral.sum() + mass @ (place - centre) ** 2
    return MassProperties(float(mass.sum()), centre, float(about_centre), float(polar.sum()))
