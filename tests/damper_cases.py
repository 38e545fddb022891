"""One damper, and its film's force by direct integration of the pressure."""

from functools import cache

import numpy as np
from scipy.linalg import solve

from rotorsim.elements.damper import Damper
from rotorsim.elements.element import Setting
from rotorsim.properties.oil import Oil

MU, RHO, R, L, C = 7e-3, 820.0, 0.012, 0.012, 90e-6
SETTING = Setting(oil=Oil(viscosity=MU, density=RHO))
THEORIES = ["short", "long", "finite"]
MODES = {
    "half": {},
    "none": {"cavitation": "none"},
    "supply": {"supply_pressure": 2e5},
    "suction": {"supply_pressure": 1e5, "cavitation_pressure": -8e4},
}
TWO_LANDS = [{"at": 0.038, "length": L}, {"at": 0.062, "length": 0.008}]
#: Gives the bundled `turbocharger` the laws of its reference figures.
TEXTBOOK = {
    "damper.film.tilt": False,
    "damper.film.fluid_inertia": False,
    "bearing.compressor_side.kinematics": "nominal",
    "bearing.turbine_side.kinematics": "nominal",
}


def damper(length=L, **keys):
    usual = {"housing": "cartridge", "diameter": 2 * R, "clearance": C}
    return Damper(**{**usual, "lands": [{"at": 0.05, "length": length}], **keys})


def law(length=L, **keys):
    return damper(length, **keys).law(SETTING)


def midplane_law(length=L, **keys):
    return law(length, tilt=False, **keys)


def motions(count, top):
    """Positions out to an eccentricity of `top`, with velocities of every direction and size."""
    random = np.random.default_rng(1)
    for eccentricity in np.linspace(0, top, count):
        position, velocity = np.exp(2j * np.pi * random.random(2))
        position, velocity = position * eccentricity * C, velocity * 10 ** random.uniform(-3, 0)
        yield np.array([position.real, position.imag]), np.array([velocity.real, velocity.imag])


def integrated_force(theory, position, velocity, length=L, **keys):
    angle = np.linspace(0, 2 * np.pi, 4096, endpoint=False)
    normal = np.array([np.cos(angle), np.sin(angle)])
    z, weights = _across()
    h, closing = C - position @ normal, velocity @ normal
    supply = keys.get("supply_pressure", 0.0)
    if theory == "short":
        pressure = np.outer(6 * MU * length**2 * closing / h**3, z * (1 - z)) + supply * z
    elif theory == "finite":
        pressure = _finite_pressure(position, velocity, length, angle, z) + supply * z
    else:
        pressure = np.outer(_long_pressure(position, velocity, angle), np.ones_like(z)) + supply
    if keys.get("cavitation") != "none":
        pressure = np.maximum(pressure, keys.get("cavitation_pressure", 0.0))
    return -2 * np.pi * R * length * normal @ (pressure @ weights) / angle.size


@cache
def _across():
    nodes, weights = np.polynomial.legendre.leggauss(120)
    return (nodes + 1) / 2, weights / 2


def _long_pressure(position, velocity, angle):
    """Sommerfeld's solution, in the polar form of the textbooks."""
    eps, attitude = np.hypot(*position) / C, np.arctan2(position[1], position[0])
    moving = complex(*velocity) * np.exp(-1j * attitude)
    cos, sin = np.cos(angle - attitude), np.sin(angle - attitude)
    shape = (2 - eps * cos) / (1 - eps * cos) ** 2
    return 6 * MU * R**2 / C**3 * shape * (moving.real * cos + 2 * moving.imag * sin / (2 + eps**2))


def _finite_pressure(position, velocity, length, angle, z):
    """A Galerkin solution in Fourier terms both ways, which shares nothing with finite volumes."""
    orders, waves = np.arange(-48, 49), np.arange(1, 80, 2)
    normal = np.array([np.cos(angle), np.sin(angle)])
    cubed = np.fft.fft((C - position @ normal) ** 3)[orders[:, None] - orders]
    closing = 12 * MU * R**2 * np.fft.fft(velocity @ normal)[orders]
    spectrum = np.zeros((angle.size, waves.size), complex)
    for i, wave in enumerate(waves):
        operator = cubed * (np.outer(orders, orders) + (wave * np.pi * R / length) ** 2)
        spectrum[orders, i] = solve(operator, closing * 4 / (np.pi * wave)) * angle.size
    return np.fft.ifft(spectrum, axis=0).real @ np.sin(np.pi * np.outer(waves, z))
