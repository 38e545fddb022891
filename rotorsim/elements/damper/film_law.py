"""The law whose gap varies along each land, and its coefficients on a circular orbit."""

import math

import numpy as np

from rotorsim.arrays import Array, Complex
from rotorsim.compiled.memory import Record
from rotorsim.elements.damper.kernels import SPRINGS, finite_damper, short_damper
from rotorsim.elements.damper.keys import DamperKeys, Land
from rotorsim.elements.damper.mesh import Mesh
from rotorsim.elements.damper.signals import ECCENTRICITY, FLOW, SIGNALS, SQUEEZE_RATIO
from rotorsim.elements.damper.wall import Wall
from rotorsim.elements.law import Law
from rotorsim.elements.port import MOTIONS, TILT_X, TILT_Y, X, Y
from rotorsim.outputs.signals import Limit, PressureField
from rotorsim.properties.oil import Oil
from rotorsim.tribology.oil.damper_film.grid import LEVELS, angles, columns_of

# The eccentricities up to which 16, 32 and 64 columns keep a force within about 1 %.
_SHORT_LEVELS, _FINITE_LEVELS = (0.55, 0.86, 0.96, 0.0), (0.42, 0.72, 0.9, 0.0)
_SMALL = 1e-4  # of the clearance

_DRAWS_AIR = Limit(
    SQUEEZE_RATIO.name,
    "above",
    1.0,
    "The squeeze opens the film up to {value} times as fast as its oil flow can fill it, so it "
    "would draw air at its open ends and damp less than computed. Feed it more, or seal its ends.",
    share=0.05,
    about="law",
)
_COARSE = Limit(
    ECCENTRICITY.name,
    "above",
    0.85,
    "The eccentricity reaches {value}. If the damper is strongly tilted then, its grid misses part "
    "of the pressure at an end: the force can be 10 % off at 0.9, and 20 % at 0.95.",
    about="law",
)


def film_law(damper: DamperKeys, oil: Oil) -> Law:
    mesh, wall, clearance = Mesh(damper), Wall(damper), damper.radial_clearance
    kernel, levels = (
        (short_damper, _SHORT_LEVELS) if mesh.is_short else (finite_damper, _FINITE_LEVELS)
    )
    contact, exposed = np.zeros((len(mesh.strips), 2)), np.zeros(len(mesh.strips))
    for index, strip in enumerate(mesh.strips):
        for side, _ in strip.ends():
            contact[index, side] = wall.modulus * strip.band.length / 2 * clearance
        exposed[index] = isinstance(strip.band, Land) and "open" in damper.ends_of(strip.band)
    springs = _springs(damper)
    data = kernel.data(
        **wall.data,
        even_flow=mesh.even_flow(oil),
        finer_at=(0.0, *levels[1:]) if damper.holes else levels,
        wall=contact,
        exposed=exposed,
        springs=len(springs),
        **dict(
            zip(
                ("lever", "stiffness", "damping", "loss", "rest_x", "rest_y"),
                springs.T,
                strict=True,
            )
        ),
        solved_for=np.full((LEVELS, 9), math.inf),
    )
    mesh.fill(data.film, oil)
    supplied = bool(damper.supply_pressure)
    law = Law(
        kernel,
        data,
        (*SIGNALS, FLOW, SQUEEZE_RATIO) if supplied else SIGNALS,
        (wall.limit, *[_DRAWS_AIR] * supplied, *[_COARSE] * (not mesh.is_short)),
        length=clearance,
        feels_acceleration=damper.fluid_inertia,
    )
    data.centred_flow = data.even_flow
    if supplied and damper.names_its_feed:
        data.centred_flow = law.readings(law.evaluate(derivatives=False))[FLOW]
    return law


def _springs(damper: DamperKeys) -> Array:
    """Rows of lever, stiffness, damping, loss factor, and the x and y at which it is relaxed."""
    each, rest = damper.centering_stiffness / len(damper.lands), damper.centering_offset or (0, 0)
    rows = [(land.at - damper.position, each, 0, 0, *rest) for land in damper.lands if each]
    rows += [
        (ring.at - damper.position, ring.stiffness, ring.damping, ring.loss_factor, 0, 0)
        for ring in damper.o_rings
    ]
    return np.reshape(rows, (-1, 6)).astype(float)


def on_orbit(law: Law, orbit: Complex, whirl: float) -> Record:
    """The port at one instant of a forward circle, given as x + i y of the offset and the slope."""
    rates = (1.0, 1j * whirl, -(whirl**2))
    place, velocity, acceleration = (
        np.insert((rate * orbit).view(float), 2, 0.0) for rate in rates
    )
    return law.evaluate(place, velocity, speed=whirl, acceleration=acceleration, derivatives=False)


def orbit_mean(law: Law, orbit: Complex, whirl: float) -> Record:
    """A port whose signals are their means over one turn of that circle."""
    ports = [on_orbit(law, phase * orbit, whirl) for phase in _phases(law)]
    ports[0].signal[:] = np.mean([port.signal for port in ports], axis=0)
    return ports[0]


def _phases(law: Law) -> Complex:
    """Feed holes and an off-centre spring add a force that does not turn with the orbit."""
    data = law.data
    count = 12 if data.film.grid.holes else 2 if data.rest_x.any() or data.rest_y.any() else 1
    return np.exp(1j * math.tau * np.arange(count) / count)


def film_coefficients(law: Law, orbit: Complex, whirl: float) -> tuple[Array, Array, Array]:
    """Stiffness, damping and mass.

    Each film keeps the proportions that it has on a small orbit, between shifting and tilting,
    and is scaled to take the work and the reactive power that it takes on this one.
    """
    grid = law.data.film.grid
    levers = np.array([1.0, 1 / (np.abs(grid.middle).max() + grid.half.max())])
    units = _SMALL * law.length * np.diag(levers).astype(complex)
    resisted = _resisted(law, [*units, orbit], whirl)
    density, grid.density = float(grid.density), 0.0
    viscous = _resisted(law, [*units, orbit], whirl) if density else resisted
    grid.density, law.data.solved_for[:] = density, math.inf

    def small(forces: Complex) -> Complex:
        return np.asarray(forces[:2].transpose(1, 2, 0) / units.diagonal())

    def scaled(shape: Array, power: Array) -> Array:
        """The films' shapes, each scaled to its power."""
        shape = (shape + shape.transpose(0, 2, 1)) / 2
        own = (orbit.conj() @ shape @ orbit).real
        return np.asarray(np.tensordot(np.divide(power, own, where=own > 0, out=0 * own), shape, 1))

    steady, drag = small(viscous).real, small(resisted).imag / whirl
    inertia = (steady - small(resisted).real) / whirl**2
    elastic = ((viscous[2] - steady @ orbit) @ orbit.conj()).real
    inertial = ((viscous[2] - resisted[2]) @ orbit.conj()).real / whirl**2
    damping = scaled(drag, (resisted[2] @ orbit.conj()).imag / whirl)
    stiffness = steady.sum(axis=0) + scaled(drag, elastic)
    return _at_port(stiffness), _at_port(damping), _at_port(scaled(inertia, inertial))


def _resisted(law: Law, orbits: list[Complex], whirl: float) -> Complex:
    """Minus the synchronous force and moment: by orbit, by film, and then the springs'."""
    grid = law.data.film.grid
    rows = [*range(grid.film[grid.nodes - 1] + 1), SPRINGS]
    phases = _phases(law)
    law.data.solved_for[:] = math.inf
    forces = np.zeros((len(orbits), len(rows), 2), complex)
    for index, orbit in enumerate(orbits):
        for phase in phases:
            on_orbit(law, phase * orbit, whirl)
            forces[index] -= grid.force[rows].view(complex) / (phase * len(phases))
    return forces


def _at_port(values: Array) -> Array:
    matrix = np.zeros((MOTIONS, MOTIONS))
    for plane in ((X, TILT_X), (Y, TILT_Y)):
        matrix[np.ix_(plane, plane)] = values
    return matrix


def pressure_fields(
    damper: DamperKeys, oil: Oil, orbit: Complex, whirl: float
) -> tuple[PressureField, ...]:
    """One for each connected film, on the finest grid."""
    law, mesh = film_law(damper, oil), Mesh(damper)
    law.data.finer_at[:] = 0.0
    on_orbit(law, orbit, whirl)
    grid, (first, count) = law.data.film.grid, columns_of(LEVELS - 1)
    around, nodes = slice(first, first + count + 1), slice(mesh.nodes)
    pressure = np.maximum(grid.pressure[nodes, around], -grid.margin[nodes, None])
    pressure = pressure + mesh.node_supply()[:, None]
    angle, fields = np.append(angles()[first : first + count], math.tau), []
    for film in range(mesh.films):
        own = np.flatnonzero(grid.film[nodes] == film)
        z, values = grid.lever[own] + damper.position, pressure[own]
        if mesh.is_short:  # its columns are turned, and Gauss's points leave out the ends
            turns = np.angle(law.data.film.turn[own].view(complex))
            values = np.array(
                [
                    np.interp(angle, angle + t, row, period=math.tau)
                    for t, row in zip(turns, values, strict=True)
                ]
            )
            land = mesh.strips[film].band
            assert isinstance(land, Land)
            low, high = law.data.film.edge_pressure[film] + mesh.even_supply(land)
            z = np.array([land.edges[0], *z, land.edges[1]])
            values = np.vstack([low + 0 * angle, values, high + 0 * angle])
        fields.append(PressureField(angle, z, values.T.copy()))
    return tuple(fields)
