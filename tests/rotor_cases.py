"""Small steel rotors, and their linear answers, for the tests of the structure."""

import numpy as np
from scipy import linalg

from rotorsim.machine.assembly import Machine
from rotorsim.model.model import Model
from rotorsim.rotor.bodies import SHAFT, wheel_or_shaft

E, POISSON, DENSITY = 210e9, 0.3, 7850.0
G = E / (2 * (1 + POISSON))


def area(diameter, bore=0.0):
    return np.pi * (diameter**2 - bore**2) / 4


def second_moment(diameter, bore=0.0):
    return np.pi * (diameter**4 - bore**4) / 64


def pins(*places):
    return {f"pin {at}": {"type": "pinned", "at": at} for at in places}


def springs(stiffness, *places):
    return {f"spring {at}": {"type": "linear", "at": at, "stiffness": stiffness} for at in places}


def rotor_model(sections, bearing, shaft=None, **tables):
    return Model(shaft={"sections": sections, **(shaft or {})}, bearing=bearing, **tables)


def matrices(machine, speed=0.0):
    """M, C + speed G and K of the free lateral coordinates, and the map from those."""
    damping, stiffness = machine.damping + speed * machine.gyroscopic, machine.stiffness.copy()
    for fitted, rows in zip(machine.elements, machine.ports, strict=True):
        port = fitted.law.evaluate(speed=speed)
        damping += rows.T @ port.damping @ rows
        stiffness += rows.T @ port.stiffness @ rows
    free = machine.free[:, np.abs(machine.free[machine.axial]) < 0.5]
    return *(free.T @ matrix @ free for matrix in (machine.mass, damping, stiffness)), free


def frequencies(model, speed=0.0, up_to=1e4):
    """Damped frequencies in rad/s, lowest first. At rest each comes twice."""
    mass, damping, stiffness, _ = matrices(Machine(model, up_to), speed)
    # In 1 / root, the lowest modes are the most accurate.
    slow = -linalg.solve(stiffness, np.hstack([mass, damping]))
    roots = 1 / linalg.eigvals(np.vstack([np.eye(len(mass), 2 * len(mass), len(mass)), slow]))
    return np.sort(roots.imag[roots.imag > 1e-3 * np.abs(roots)])


def sag(model, at):
    machine = Machine(model, 1e3)
    *_, stiffness, free = matrices(machine)
    return (
        -machine.motion(SHAFT, at)[1]
        @ free
        @ linalg.solve(stiffness, free.T @ machine.loads[0].column.real)
    )


def orbit(machine, speed, at, on=None):
    """The complex amplitude in x of the steady unbalance response."""
    mass, damping, stiffness, free = matrices(machine, speed)
    dynamic = stiffness + 1j * speed * damping - speed**2 * mass
    motion = free @ np.linalg.solve(dynamic, speed**2 * free.T @ machine.loads[1].column)
    return machine.motion(wheel_or_shaft(on), at)[0] @ motion


def in_rad_s(speeds):
    """An array, which unlike a list of two is never taken for a range."""
    return np.array([f"{speed} rad/s" for speed in speeds])
