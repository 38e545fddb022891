"""Whole thrust faces under a tilted collar, solved in two dimensions without the laws' tables.

A slope is complex, dx/dz + i dy/dz, and so is a moment. Each face resists +z.
"""

import math

import numpy as np
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import splu

from rotorsim.elements.element import Setting
from rotorsim.elements.port import TILT_X, TILT_Y, Z
from rotorsim.parts import AerostaticBearing, Gas, Oil, PadThrustBearing, SpiralGrooveBearing
from rotorsim.tribology import reynolds
from rotorsim.tribology.spacing import crowded

OIL, AIR, AMBIENT = 0.007, 18.5e-6, 1e5
SETTING = Setting(oil=Oil(viscosity=OIL, density=820), gas=Gas(viscosity=AIR, pressure=AMBIENT))
BORE, RIM, GAP = 0.011, 0.025, 12e-6
RING = {"inner_diameter": 2 * BORE, "outer_diameter": 2 * RIM, "gap": GAP}


def pads(**keys):
    relief = {} if keys.get("profile") == "tilting" else {"depth": 15e-6}
    return PadThrustBearing(**RING | {"pads": 6, "pad_angle": "50 deg"} | relief | keys)


def grooves(**keys):
    shape = {"groove_depth": 20e-6, "groove_to_land_ratio": 2, "grooved_fraction": 0.6}
    return SpiralGrooveBearing(**RING | shape | keys)


def porous(**keys):
    wall = {"supply_pressure": 4e5, "permeability": 3e-15, "wall_thickness": 3e-3}
    wall["flow_along_wall"] = False  # as in `GasRing`
    return AerostaticBearing(**RING | wall | keys)


def reaction(bearing, speed, slope=0j, rate=0j):
    """The law's load and moment."""
    motions = ([0, 0, 0, each.real, each.imag] for each in (slope, rate))
    force = bearing.law(SETTING).evaluate(*motions, speed=speed).force
    return -force[Z], complex(force[TILT_X], force[TILT_Y])


def impedance(bearing, speed, whirl):
    """The law's restoring moment for a small tilt that whirls forward."""
    port, s = bearing.law(SETTING).evaluate(speed=speed), 1j * whirl
    count = port.states
    lags = np.linalg.solve(
        s * np.eye(count) - port.rate_by_state[:count, :count], s * port.rate_by_velocity[:count]
    )
    matrix = port.stiffness + s * port.damping - port.force_by_state[:, :count] @ lags
    return matrix[TILT_X, TILT_X] - 1j * matrix[TILT_X, TILT_Y]


def pad_reaction(bearing, speed, slope=0j, rate=0j):
    """Each pad's ruptured film. A pivoted pad turns until it bears no moment."""
    arc, load, moment = bearing.pad_angle, 0.0, 0j
    grid = reynolds.Grid(np.linspace(0, arc, 51), crowded(BORE, RIM, 24), polar=True)
    angles, radii = grid.centers

    def lever(angle, radius):
        return radius * np.sin(0.6 * arc - angle)

    def pressure(start, pitch):
        def film(angle, radius):
            plane = (radius * np.exp(-1j * (start + angle)) * slope).real
            ahead = angle / arc if bearing.rotation == "positive" else 1 - angle / arc
            relief = np.maximum(1 - ahead / 0.8, 0) * (bearing.depth or 0.0)
            return GAP + plane + relief + pitch * lever(angle, radius)

        return reynolds.solve_ruptured(
            grid,
            lambda a, r: film(a, r) ** 3 / (12 * OIL),
            squeeze=-(radii * np.exp(-1j * (start + angles)) * rate).real,
            carried=lambda a, r: speed * r * film(a, r) / 2,
        ).pressure

    def turning(pitch, start):
        forces = pressure(start, pitch) * grid.areas
        return (forces * lever(angles, radii)).sum() / forces.sum()

    for start in np.arange(bearing.pads) * math.tau / bearing.pads:
        pitch = 0.0
        if bearing.profile == "tilting":
            pivot = np.exp(-1j * (start + 0.6 * arc)) * slope
            most = (GAP + min(BORE * pivot.real, RIM * pivot.real)) / (RIM * 0.4 * arc)
            pitch = pivot.imag + brentq(
                lambda p, at=start, by=pivot.imag: turning(p + by, at), 0.1 * most, 0.9 * most
            )
        forces = pressure(start, pitch) * grid.areas
        load += forces.sum()
        moment += (forces * radii * np.exp(1j * (start + angles))).sum()
    return load, moment


class GasRing:
    """Linear triangles that follow every groove, or a plain ring on a porous wall."""

    def __init__(self, bearing, speed, slope=0j, count=120):
        grooved = bearing.type == "spiral-groove"
        seal, around = BORE + 0.4 * (RIM - BORE), 3 * count if grooved else 96
        radii = np.append(crowded(BORE, seal, 12), crowded(seal, RIM, 36)[1:])
        twist = -math.tan(bearing.groove_angle) if grooved else 0.0
        angles = twist * np.log(np.maximum(radii, seal))[:, None]
        nodes = radii[:, None] * np.exp(1j * (angles + np.arange(around) * math.tau / around))
        index = np.arange(nodes.size).reshape(nodes.shape)
        ahead = np.roll(index, -1, axis=1)
        halves = [[index[:-1], index[1:], ahead[:-1]], [ahead[:-1], index[1:], ahead[1:]]]
        self.corners = np.moveaxis(halves, 1, -1).reshape(-1, 3)
        self.nodes, self.free = nodes.ravel(), index[1:-1].ravel()
        points = self.nodes[self.corners]
        edges = np.roll(points, 1, axis=1) - np.roll(points, -1, axis=1)
        self.areas = (edges[:, 0].conj() * edges[:, 1]).imag / 2
        self.gradients = 1j * edges / (2 * self.areas[:, None])
        self.middles, self.speed = points.mean(axis=1), speed
        self.shares = self.stored(1.0)
        self.film = GAP + (self.middles.conj() * slope).real
        self.seepage, supply = 0 * self.shares, AMBIENT
        if grooved:
            deep = (radii[:-1, None] >= seal - 1e-12) & (np.arange(around) % 3 > 0)
            self.film += bearing.groove_depth * np.tile(deep.ravel(), 2)
        else:
            self.seepage = self.shares * bearing.permeability / (AIR * bearing.wall_thickness)
            supply += bearing.supply_pressure
        self.pressure = p = np.full(nodes.size, AMBIENT)
        leaks, drags = self.flows(self.film**3, self.film)
        leaks += sparse.diags_array(self.seepage)
        for _ in range(20):
            self.jacobian = leaks @ sparse.diags_array(p) - drags
            excess = leaks @ p**2 / 2 - drags @ p - self.seepage * supply**2 / 2
            change = self.solve(self.jacobian, excess)
            p -= change
            if np.abs(change).max() < 1e-3 * np.ptp(p):
                break
        self.load = self.shares @ (p - AMBIENT)
        self.moment = self.shares @ ((p - AMBIENT) * self.nodes)

    def stored(self, film):
        whole = np.zeros(len(self.nodes), np.result_type(film))
        np.add.at(whole, self.corners, (self.areas * film / 3)[:, None])
        return whole

    def flows(self, cube, film):
        slopes = self.gradients[:, :, None].conj()
        leaks = (slopes * self.gradients[:, None]).real * (cube / (12 * AIR))[:, None, None]
        drags = (slopes * 1j * self.speed * self.middles[:, None, None]).real / 6
        drags = drags * film[:, None, None] * np.ones(3)
        places = np.repeat(self.corners, 3, axis=1).ravel(), np.tile(self.corners, 3).ravel()
        return [
            sparse.csr_array(((each * self.areas[:, None, None]).ravel(), places))
            for each in (leaks, drags)
        ]

    def solve(self, matrix, right):
        whole, inside = 0 * right, sparse.csc_array(matrix[self.free][:, self.free])
        factors = splu(inside, permc_spec="MMD_AT_PLUS_A", relax=4, panel_size=1)
        whole[self.free] = factors.solve(right[self.free])
        return whole

    def impedance(self, whirl):
        wave, p = self.middles.conj(), self.pressure
        leaks, drags = self.flows(3 * self.film**2 * wave, wave)
        excess = leaks @ p**2 / 2 - drags @ p + 1j * whirl * self.stored(wave) * p
        matrix = self.jacobian + sparse.diags_array(1j * whirl * self.stored(self.film))
        return self.shares @ (self.solve(matrix, excess) * self.nodes) / 2


def endless_grooves(speed, whirls):
    """Impedances, carried on from 100 and 200 grooves: the leaks at their ends go as 1 / count."""
    few, many = (GasRing(grooves(), speed, count=count) for count in (100, 200))
    return [2 * many.impedance(whirl) - few.impedance(whirl) for whirl in whirls]
