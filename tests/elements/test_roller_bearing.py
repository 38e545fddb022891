"""The cylindrical roller bearing against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from bearing_cases import LEVER, OIL, SETTING, rate
from defect_cases import ROLLER
from scipy.optimize import brentq

from rotorsim import InputError
from rotorsim.parts import RollerBearing

STEEL = SETTING.materials["steel"]
MODULUS = STEEL.youngs_modulus / (1 - STEEL.poisson_ratio**2)
D, L, PITCH, COUNT = 7.5e-3, 9e-3, 39e-3, 13


def roller(**keys):
    return RollerBearing(**{**ROLLER, **keys})


def palmgren(load):
    """One steel contact. The fit is for a modulus of about 206 GPa."""
    return 3.84e-8 * load**0.9 / (1e3 * L) ** 0.8 * (206e9 / STEEL.youngs_modulus) ** 0.9


def test_stribeck_factor_and_palmgren_deflection():
    rating = rate(roller(), radial=5000)
    assert rating["ball_load_max"] * COUNT / 5000 == pytest.approx(4.08, rel=0.005)
    assert "highest roller load" in str(rating)
    assert rating["displacement_radial"] == pytest.approx(
        2 * palmgren(rating["ball_load_max"]), 3e-3
    )
    assert rating["stiffness_radial"] == pytest.approx(
        10 / 9 * 5000 / rating["displacement_radial"]
    )


@pytest.mark.parametrize("speed", [500.0, -8000.0])
def test_pressure_film_and_centrifugal_load(speed):
    rating = rate(roller(clearance=5e-6), radial=3000, speed=speed)
    cage = abs(speed) * (1 - D / PITCH) / 2
    centrifugal = STEEL.density * np.pi * D**2 / 4 * L * PITCH / 2 * cage**2
    inner = rating["ball_load_max"]
    both = palmgren(inner) + palmgren(inner + centrifugal)
    assert rating["displacement_radial"] - 5e-6 == pytest.approx(both, rel=3e-3)
    for race, load, sign in (("inner", inner, -1), ("outer", inner + centrifugal, 1)):
        radius = 1 / (2 / D - sign * 2 / (PITCH + sign * D))
        half_width = np.sqrt(8 * load * radius / (np.pi * L * MODULUS))
        assert rating[f"hertz_pressure_{race}"] == pytest.approx(
            2 * load / (np.pi * half_width * L)
        )
        # Dowson and Higginson's formula in its dimensional form.
        film = 2.65 * OIL.pressure_viscosity**0.54 * (OIL.viscosity * cage * (PITCH + D) / 2) ** 0.7
        film *= radius**0.43 * MODULUS**-0.03 * (load / L) ** -0.13
        assert rating[f"film_min_{race}"] == pytest.approx(film)


def test_interference_and_growth_give_the_tilt_stiffness_of_a_bed_of_springs():
    port = roller(clearance=-1e-6, slices=51).law(replace(SETTING, radial_growth=3e-6)).evaluate()
    load = brentq(lambda q: 2 * palmgren(q) - 4e-6, 1, 1e5)
    assert port.stiffness[0, 0] == pytest.approx(COUNT / 2 * 10 / 9 * load / 4e-6, rel=3e-3)
    assert port.stiffness[3, 3] == pytest.approx(port.stiffness[0, 0] * L**2 / 12, rel=1e-3)


def test_derivatives_match_differences_and_nothing_acts_along_z():
    law = roller(crown=2e-6, clearance=2e-6, damping=100).law(SETTING)
    moved = np.array([5e-6, -9e-6, 1e-4, 8e-4, -5e-4])
    port = law.evaluate(moved, (0, 0, 1), speed=6000, angle=0.3)
    assert port.force[2] == 0
    for j, step in enumerate(np.diag(1e-10 / LEVER)):
        ahead, back = (law.evaluate(moved + s, speed=6000, angle=0.3) for s in (step, -step))
        slope = (back.force - ahead.force) / (2 * step[j])
        assert port.stiffness[:, j] == pytest.approx(slope, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"preload": 10}, "no thrust"),
        ({"carries_thrust": "+z"}, "no thrust"),
        ({"rollers": 17}, "overlap"),
        ({"rollers": 0, "defects": [{"on": "inner", "width": 1e-4}]}, "from 3"),
        ({"roller_length": 9}, "unit"),
        ({"clearance": -4}, "unit"),
        ({"slices": 1}, "from 3"),
    ],
)
def test_impossible_rollers_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        roller(**keys)


def test_a_rating_refuses_thrust():
    with pytest.raises(InputError, match="no thrust"):
        rate(roller(), axial=10)
