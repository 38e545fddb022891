"""Narrow-groove theory against single grooves, a shot solution, and a film followed in time."""

import math

import numpy as np
import pytest
from scipy import sparse
from scipy.integrate import solve_ivp, trapezoid
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve

from rotorsim.tribology.gas.groove_tables import CREEPING, film_at, groove_table
from rotorsim.tribology.gas.grooves import Grooves, curvature_gain, strip_figures

RING = Grooves(inner=0.44, grooved=0.73, angle=math.radians(71.2), width=2 / 3, unrolled=False)
GAP = 0.4


def single_groove(count, along=300, around=24):
    """Load and torque of a liquid, by bilinear elements that follow one spiral.

    The units are 6 mu omega R^4 / h^2 and mu omega R^4 / h.
    """
    seal, slant, pitch = math.log(RING.seal_radius), math.tan(RING.angle), math.tau / count
    u = np.append(np.linspace(math.log(RING.inner), seal, along), np.linspace(seal, 0, along)[1:])
    i, j = (index.ravel() for index in np.indices((len(u) - 1, around)))
    du, dv = np.diff(u)[i, None], pitch / around
    h = np.where((i >= along - 1) & (j < RING.width * around - 0.5), 1 + 1 / GAP, 1.0)[:, None]
    nodes = np.stack([(i + a) * around + (j + b) % around for a in (0, 1) for b in (0, 1)], 1)
    square = np.exp(u[i] + u[i + 1])[:, None]
    matrices, drags = 0.0, 0.0
    for s, t in 0.5 + np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)]) / math.sqrt(12):
        by_angle = np.kron([1 - s, s], [-1, 1]) / dv + 0 * du
        by_u = np.kron([-1, 1], [1 - t, t]) / du + slant * by_angle
        products = sum(each[:, :, None] * each[:, None] for each in (by_angle, by_u))
        matrices += (h**3 * du * dv / 4)[..., None] * products
        drags += h * square * by_angle * du * dv / 4
    rows, columns = np.repeat(nodes, 4, axis=1).ravel(), np.tile(nodes, 4).ravel()
    matrix = sparse.csc_array((matrices.ravel(), (rows, columns)))
    right, free = np.bincount(nodes.ravel(), drags.ravel()), slice(around, -around)
    pressure = np.pad(spsolve(matrix[free, free], right[free]), around)
    load = (pressure[nodes] * square * du * dv / 4).sum()
    return count * load, count * ((square**2 / h * du * dv).sum() + 3 * right @ pressure)


def test_single_grooves_tend_to_the_narrow_groove_theory():
    pumping, conductance, shear, churn = RING.factors(GAP)
    film, drive = film_at(RING, GAP, CREEPING, 48), pumping / conductance / CREEPING
    seal = RING.seal_radius**4
    torque = math.pi / 2 * (seal - RING.inner**4 + (1 - seal) * (shear + churn))
    torque += 6 * math.pi * pumping * drive * film.pumping_moment[0]
    theory = np.array([drive * film.load[0], torque])
    few, some, many = (single_groove(count) / theory for count in (20, 60, 120))
    assert 2 * many - some == pytest.approx(1, abs=0.01)  # the error goes with the pitch
    assert few[0] == pytest.approx(0.9, abs=0.03)


def test_a_slow_ring_has_its_closed_form():
    strip = strip_figures(RING.inner, RING.grooved, RING.factors(GAP)[1])[0]
    load = film_at(RING, GAP, CREEPING).load[0] / CREEPING
    assert load == pytest.approx(strip * curvature_gain(RING, GAP), rel=1e-3)


@pytest.mark.parametrize("drive", [6.0, 60.0, -3.0])
def test_the_gas_film_converges_on_a_shot_solution_at_second_order(drive):
    conductance, seal = RING.factors(GAP)[1], RING.seal_radius
    radii = np.linspace(RING.inner, seal, 4001)

    def shoot(flow):
        def slopes(r, y):
            return flow / (conductance * r * y[0]) - drive * r, math.tau * r * (y[0] - 1)

        sealed = np.sqrt(1 + 2 * flow * np.log(radii / RING.inner))
        start = sealed[-1], trapezoid(math.tau * radii * (sealed - 1), radii)
        return solve_ivp(slopes, (seal, 1), start, "LSODA", rtol=1e-10, atol=1e-12).y[:, -1]

    coarse, fine = (film_at(RING, GAP, drive, cells) for cells in (12, 24))
    flow = brentq(lambda flow: shoot(flow)[0] - 1, 0.98 * fine.flow[0], 1.02 * fine.flow[0])
    errors = [film.load[0] / shoot(flow)[1] - 1 for film in (coarse, fine)]
    assert abs(errors[0]) < 2e-3
    assert math.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.3)
    assert coarse.flow[0] == pytest.approx(flow, rel=2e-3)


def test_the_impedance_is_that_of_a_shaken_film():
    """The film's mass is followed in time on a plain grid, where its damping is negative."""
    drive, frequency, amplitude = 6.0, 20.0, 1e-3
    faces = np.linspace(RING.inner, 1, 101)
    radii, width = (faces[1:] + faces[:-1]) / 2, faces[1] - faces[0]
    grooved = radii > RING.seal_radius
    number = drive * GAP**2 * RING.factors(GAP)[1] / RING.factors(GAP)[0]

    def gap(time):
        return GAP + amplitude * np.sin(frequency * time)

    def pressures(time, mass):
        return mass / (gap(time) + RING.width * grooved)

    def rates(time, mass):
        h, pressure = gap(time), np.pad(pressures(time, mass), 1, constant_values=1.0)
        pumping, conductance = RING.factors(h)[:2]
        resistance = np.pad(np.where(grooved, 1 / conductance, 1.0) * width / 2, 1)
        head = np.pad(grooved * number * pumping / conductance / h**2 * radii * width / 2, 1)
        push = np.diff(pressure) + head[1:] + head[:-1]
        flow = faces * (pressure[1:] + pressure[:-1]) / 2 * push
        return h**3 * np.diff(flow / (resistance[1:] + resistance[:-1])) / (radii * width)

    times = (7 + np.arange(16) / 16) * math.tau / frequency
    start = GAP + RING.width * grooved
    options = {"t_eval": times, "rtol": 1e-9, "atol": 1e-11, "lband": 1, "uband": 1}
    masses = solve_ivp(rates, (0, times[-1]), start, "LSODA", **options).y.T
    loads = np.array(list(map(pressures, times, masses))) @ (math.tau * radii * width)
    found = -2j * np.mean(loads * np.exp(-1j * frequency * times)) / amplitude
    assert found.imag < 0
    assert found == pytest.approx(film_at(RING, GAP, drive).impedance([frequency])[0, 0], rel=0.01)


@pytest.mark.parametrize(
    "shape", [(0.001, 0.95, 1.48, 0.05), (0.999, 0.05, 0.09, 0.95), (0.001, 0.05, 0.09, 0.5)]
)
def test_tables_exist_at_the_corners_of_what_is_allowed(shape):
    assert np.isfinite(groove_table(Grooves(*shape, False), True)).all()
