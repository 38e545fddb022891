"""`tilt = false`: each land acts at its mid-plane, in closed form or from tables."""

import math
from collections.abc import Sequence

import numpy as np

from rotorsim.arrays import Array, Complex
from rotorsim.elements.damper.keys import DamperKeys, Land
from rotorsim.elements.damper.midplane_kernels import FULL, HALF, SUPPLIED, kernel_for
from rotorsim.elements.damper.signals import SIGNALS
from rotorsim.elements.damper.wall import Wall
from rotorsim.elements.law import Law
from rotorsim.elements.port import MOTIONS, TILT_X, TILT_Y, X, Y
from rotorsim.properties.oil import Oil


def midplane_law(damper: DamperKeys, oil: Oil, lands: Sequence[Land] = ()) -> Law:
    """Of all the lands, or only of these."""
    lands, wall, extent = lands or damper.lands, Wall(damper), _extent(damper)
    clearance, radius = damper.radial_clearance, damper.diameter / 2
    lengths = np.array([land.length for land in lands])
    flow_path = lengths if damper.theory == "short" else np.full(len(lands), radius)
    pressure_unit = oil.viscosity * (flow_path / clearance) ** 2
    kernel = kernel_for(damper.theory, extent)
    data = kernel.data(
        **wall.data,
        lands=len(lands),
        offset=[land.at - damper.position for land in lands],
        scale=pressure_unit * radius * lengths,
        extent=extent,
        margin=-(damper.cavitation_pressure or 0.0) / pressure_unit,
        drop=(damper.supply_pressure or 0.0) / pressure_unit,
        spring=damper.centering_stiffness / len(damper.lands) * clearance,
        wall=wall.modulus * lengths * clearance,
        **({"table": _tables(damper, lands)} if damper.theory == "finite" else {}),
    )
    mass = _at_port(damper, lands, np.array([_added_mass(damper, land, oil) for land in lands]))
    return Law(kernel, data, SIGNALS, (wall.limit,), length=clearance, mass=mass)


def midplane_coefficients(
    damper: DamperKeys, oil: Oil, orbit: Complex, whirl: float
) -> tuple[Array, Array, Array]:
    """Stiffness and damping that give each land's force on its orbit. The mass is the law's."""
    by_land = []
    for land in damper.lands:
        radius = max(
            float(abs(orbit @ (1, land.at - damper.position))), 1e-6 * damper.radial_clearance
        )
        force = midplane_law(damper, oil, [land]).evaluate([radius], [0.0, whirl * radius]).force
        by_land.append((-force[X] / radius, -force[Y] / (whirl * radius)))
    stiffness, damping = (_at_port(damper, damper.lands, each) for each in np.transpose(by_land))
    return stiffness, damping, 0 * damping


def open_end_share(length_ratio: float) -> float:
    """A centred open-ended land's damping over a sealed one's."""
    return 1 - math.tanh(length_ratio) / length_ratio


def _extent(damper: DamperKeys) -> int:
    return FULL if damper.cavitation == "none" else SUPPLIED if damper.margin else HALF


def _tables(damper: DamperKeys, lands: Sequence[Land]) -> Array:
    from rotorsim.tribology.oil.squeeze_tables import finite_film_table

    share = (damper.supply_pressure or 0.0) / damper.margin if _extent(damper) == SUPPLIED else None
    return np.array([finite_film_table(land.length / damper.diameter, share) for land in lands])


def _added_mass(damper: DamperKeys, land: Land, oil: Oil) -> float:
    """Of a small centred orbit with a parabolic flow profile: rho c^2 / (10 mu) times Ct."""
    if not damper.fluid_inertia:
        return 0.0
    radius, ratio = damper.diameter / 2, land.length / damper.diameter
    sealed = 1.2 * math.pi * oil.density * radius**3 * land.length / damper.radial_clearance
    share = {"short": ratio**2 / 3, "long": 1.0, "finite": open_end_share(ratio)}[damper.theory]
    return sealed * share * (0.5 if _extent(damper) == HALF else 1.0)


def _at_port(damper: DamperKeys, lands: Sequence[Land], values: Array) -> Array:
    """The port matrix of one isotropic coefficient at each land."""
    levers = np.array([(1.0, land.at - damper.position) for land in lands])
    matrix = np.zeros((MOTIONS, MOTIONS))
    for plane in ((X, TILT_X), (Y, TILT_Y)):
        matrix[np.ix_(plane, plane)] = (levers.T * values) @ levers
    return matrix
