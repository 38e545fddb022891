"""Shafts that nothing holds, against a closed form and a measurement."""

from pathlib import Path

import numpy as np
import pytest

import rotorsim as rs

DTU_HERTZ = (388, 930, 1689, 2624)
# The roots of cos x cosh x = 1, for a steel rod 1 m long with a radius of gyration of 5 mm.
_ROOTS = np.array([4.730041, 7.853205, 10.995608])
UNIFORM_HERTZ = _ROOTS**2 * 0.005 * np.sqrt(210e9 / 7850) / (2 * np.pi)


def uniform_beam():
    sections = [{"length": "1 m", "diameter": "20 mm"}]
    return rs.Model(shaft={"sections": sections, "shear": False, "rotary_inertia": False})


def dtu_shaft():
    return rs.load(Path(__file__).parents[1] / "data" / "dtu_shaft.toml")


def bending(model):
    """One frequency of each pair at rest, without the rigid motions."""
    modes = rs.modes(model, "0 rpm", count=24)
    return [m.frequency for m in modes if m.kind == "lateral" and m.frequency > 1][::2]


def test_a_uniform_beam_has_euler_and_bernoullis_modes():
    assert bending(uniform_beam())[:3] == pytest.approx(UNIFORM_HERTZ, rel=1e-3)


def test_a_stepped_shaft_has_its_measured_modes():
    """The sources differ on the shaft's ends, and give its modulus to one figure."""
    assert bending(dtu_shaft())[:4] == pytest.approx(DTU_HERTZ, rel=0.03)
