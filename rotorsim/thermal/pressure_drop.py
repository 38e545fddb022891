"""A channel's loss to friction, with the viscosity as it varies along it and toward its wall."""

import math
from collections.abc import Callable

import numpy as np

from rotorsim.arrays import Array
from rotorsim.thermal.coolant import Properties
from rotorsim.thermal.ducts import Helix, Straight
from rotorsim.thermal.graetz import march

_TURBULENT_EXPONENT = 0.24  # of the wall's viscosity over the bulk's; assumed
_LEVEQUE = 1.615  # the mean Nusselt number of a thin layer, times the cube root of L / (d Re Pr)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_SAMPLES = 17


def mean_friction(
    duct: Helix | Straight,
    coolant: Callable[[float], Properties],
    flux: float,
    diameter: float,
    length: float,
    effectiveness: float,
    nusselt: float,
) -> float:
    """The mean of Darcy's factor over the density, along a `length` that passes this mass `flux`.

    `coolant` gives the properties at an excess over the wall, which is 1 at the inlet.
    """
    mean, wall = coolant(1 - effectiveness / 2), coolant(0.0).viscosity
    transfer_units = nusselt * 4 * length * mean.conductivity / (flux * mean.heat_capacity)
    excess = np.exp(-transfer_units / diameter**2 * (_NODES + 1) / 2)
    stations, weights = [coolant(each) for each in excess.tolist()], _WEIGHTS / 2
    bulk = np.array([station.viscosity for station in stations])
    graetz = mean.conductivity / (flux * diameter * mean.heat_capacity)  # 1 / (Re Pr)
    laminar = 1.0
    if coolant(1.0).viscosity != wall and flux * diameter / bulk.max() < duct.turbulent_from:
        if isinstance(duct, Straight):
            # A rectangle counts as the round tube that cools as fast.
            each = duct.length_in_diameters * graetz * duct.developed_nusselt / 3.66
            passes = round(length / diameter / duct.length_in_diameters)
            found = march(_viscosity(coolant, 1.0), each, passes)
            laminar = found.effective_viscosity / float(weights @ bulk)
        else:
            # A coil's swirl renews the layer, as if after the length that gives its Nusselt number.
            renewed = min((_LEVEQUE / nusselt) ** 3, length / diameter * graetz)
            found = march(_viscosity(coolant, float(weights @ excess)), renewed)
            laminar = found.effective_viscosity / found.bulk_viscosity
    return sum(
        weight
        * duct.friction(flux * diameter / mu, laminar, (wall / mu) ** _TURBULENT_EXPONENT)
        / station.density
        for weight, mu, station in zip(weights.tolist(), bulk.tolist(), stations, strict=True)
    )


def _viscosity(coolant: Callable[[float], Properties], top: float) -> Callable[[Array], Array]:
    """As a quick function of the share of the excess `top`."""
    shares = np.linspace(0, 1, _SAMPLES)
    logarithms = [math.log(coolant(top * share).viscosity) for share in shares.tolist()]
    return lambda share: np.exp(np.interp(share, shares, logarithms))
