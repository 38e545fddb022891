"""Palmgren's and SKF's friction, and inlet heating, against catalogue and worked figures."""

from dataclasses import replace
from math import exp, radians, sin, sqrt, tan

import numpy as np
import pytest
from bearing_cases import RPM, SETTING, ball
from scipy.optimize import brentq

import rotorsim as rs
from rotorsim.elements.element import Duty
from rotorsim.elements.rolling.roller import RollerBearing
from rotorsim.input.schema import ModelError
from rotorsim.properties.oil import Oil
from rotorsim.tribology.rolling import skf

ROW = {"balls": 15, "ball_diameter": "15.875 mm", "pitch_diameter": "85 mm"}
RINGS = {"bore": "60 mm", "outer_diameter": "110 mm", "static_rating": "56.5 kN"}
ROLLERS = {"rollers": 16, "roller_diameter": "14 mm", "roller_length": "14 mm"}


def spindle(angle="40 deg", sealed=False, **friction):
    return ball(**ROW, **RINGS, contact_angle=angle, sealed=sealed, friction=friction)


def roller(**friction):
    return RollerBearing(**ROLLERS, **RINGS, pitch_diameter="85 mm", friction=friction)


def setting(centistokes, rpm):
    oil = Oil(viscosity=centistokes * 880e-6, density=880.0, pressure_viscosity=2e-8)
    return replace(SETTING, oil=oil, top_speed=abs(rpm) * RPM)


def rated(bearing, rpm, centistokes=20, **loads):
    return bearing.rate(setting(centistokes, rpm), Duty(rpm * RPM, **loads))


def torques(rating, *parts):
    """In N mm, once they are seen to make up the whole."""
    values = [rating[f"friction_{part}"] for part in parts]
    assert sum(values) == pytest.approx(rating["friction_torque"], rel=1e-12)
    return 1e3 * np.array(values)


def test_the_catalogues_inlet_heating_and_starvation():
    assert skf.inlet_heating(3500, 68, 60) == pytest.approx(0.85, abs=0.005)
    starvation = exp(-skf.starvation_constant(3e-8, 5.5, 40, 80) * 68 * 3500)
    assert starvation == pytest.approx(0.80, abs=0.005)


@pytest.mark.parametrize(
    ("n", "nu", "lubrication", "krs"),
    [(6000, 68, "oil-air", 6e-8), (-3000, 20, "bath", 3e-8), (100, 10, "grease", 6e-8)],
)
def test_skf_angular_contact_by_the_formulas(n, nu, lubrication, krs):
    bearing = spindle(model="skf", lubrication=lubrication, drag_factor=2e-4, sealed=True)
    rating = rated(bearing, n, nu, radial=200.0, axial=350.0)
    n = abs(n)
    heating = 1 / (1 + 1.84e-9 * (n * 85) ** 1.28 * nu**0.64)
    starvation = exp(-krs * nu * n * 170 * sqrt(4.4 / 100))
    g_rr = 5.03e-7 * 85**1.97 * (200 + 1.9e-12 * 85**4 * n**2 + 1.97 * 350) ** 0.54
    g_sl = 0.013 * 85**0.26 * ((200 + 1.91e-12 * 85**4 * n**2) ** (4 / 3) + 0.68 * 350 ** (4 / 3))
    expected = [
        heating * starvation * g_rr * (nu * n) ** 0.6,
        g_sl * (0.05 + 0.1 * exp(-2.6e-8 * (n * nu) ** 1.4 * 85)),
        0.014 * (85 - 0.6 * 15.875) ** 2 + 10,
        2e-4 * 4.4 * 170 / 50 * 1e-12 * 85**5 * n**2,
    ]
    assert torques(rating, "rolling", "sliding", "seal", "drag") == pytest.approx(expected, 1e-5)
    assert rating["inlet_heating_factor"] == pytest.approx(heating)
    assert rating["starvation_factor"] == pytest.approx(starvation)
    assert rating["loss_power"] == pytest.approx(1e-3 * sum(expected) * n * RPM, 1e-5)


def test_skf_deep_groove_and_roller_at_rest_have_their_starting_torques():
    def starting(bearing, **loads):
        return torques(rated(bearing, 0, radial=2000.0, **loads), "sliding")[0] / 0.15

    groove, sine = spindle("0 deg", model="skf"), sin(radians(24.6 * (500 / 56500) ** 0.24))
    assert starting(groove) == pytest.approx(3.23e-3 * 85**-0.26 * 2000 ** (5 / 3), 1e-5)
    loads = (2000**5 + 36.5 * 85**1.5 * 500**4 / sine) ** (1 / 3)
    assert starting(groove, axial=500.0) == pytest.approx(3.23e-3 * 85**-0.145 * loads, 1e-5)
    assert starting(roller(model="skf")) == pytest.approx(0.0015 * 85 * 2000, 1e-5)


@pytest.mark.parametrize(
    ("make", "axial", "f0", "from_load"),
    [
        (lambda **f: spindle("15 deg", **f), 3000.0, 1.7, 0.001 * (1880 / 56500) ** 0.33 * 3000),
        (lambda **f: spindle("40 deg", load_rule="contact-angle", **f), 3000.0, 1.7,
         0.001 * (1280 / 56500) ** 0.33 * (2700 / tan(radians(40)) - 100)),
        (lambda **f: spindle("0 deg", **f), 1000.0, 1.0, 0.0005 * (1100 / 56500) ** 0.55 * 2900),
        (roller, None, 2.15, 0.0003 * 1000),
    ],
)  # fmt: skip
def test_palmgren_by_the_formulas(make, axial, f0, from_load):
    rating = rated(make(model="palmgren"), 4000, radial=1000.0, axial=axial)
    viscous = 4501 * f0 * (20e-6 * 4000 * RPM) ** (2 / 3) * 0.085**3  # its form in SI units
    expected = [from_load * 85, 1e3 * viscous, 0]
    assert torques(rating, "load", "viscous", "seal") == pytest.approx(expected, 2e-3)


def test_palmgren_meets_prochazkas_table_11():
    """The table omits the viscosity, so its first row sets that."""
    bearing = spindle("15 deg", model="palmgren")

    def loss(rpm, centistokes):
        return 4 * rated(bearing, rpm, centistokes, axial=350.0, radial=98.0)["loss_power"]

    viscosity = brentq(lambda centistokes: loss(2000, centistokes) - 130.1, 2, 250)
    losses = [loss(rpm, viscosity) for rpm in range(3000, 7000, 1000)]
    assert losses == pytest.approx([253.4, 407.2, 588.7, 795.8], rel=0.005)


@pytest.mark.parametrize(
    ("keys", "centistokes", "rpm", "words"),
    [
        ({"angle": "15 deg"}, 20, 3000, "precision bearing"),
        ({"model": "palmgren"}, 20, 20000, "above 11760 rpm"),
        ({}, 400, 3000, "400 mm^2/s"),
        ({"lubrication": "bath"}, 20, 3000, "drag"),
        ({"coefficient": 0.002}, 20, 3000, "not used"),
    ],
)
def test_a_model_outside_its_range_says_so(keys, centistokes, rpm, words):
    assert not list(spindle(model="skf").notes(setting(20, 3000)))
    (note,) = spindle(**{"model": "skf", **keys}).notes(setting(centistokes, rpm))
    assert words in note


@pytest.mark.parametrize("keys", [{"series": 99}, {"drag_factor": 2}, {"lubrication": "water"}])
def test_impossible_friction_is_refused(keys):
    with pytest.raises(ModelError, match=next(iter(keys))):
        spindle(model="skf", **keys)


def test_inlet_heating_thins_all_four_films():
    oil = Oil(viscosity_40="60 mPa*s", viscosity_100="8 mPa*s", density=880, temperature="60 degC")
    warm, duty = replace(SETTING, oil=oil), Duty(60000 * RPM, axial=60.0)
    plain, heated = (
        ball(inlet_heating=on, kinematics="nominal").rate(warm, duty) for on in (False, True)
    )
    rolling = duty.speed * 16.014e-3 * (1 - (3.175 * np.cos(radians(15)) / 16.014) ** 2) / 4
    slope = oil.at("59.5 degC").viscosity - oil.at("60.5 degC").viscosity
    factor = 3.94 / (3.94 + (slope * rolling**2 / oil.conductivity) ** 0.62)
    for film in ("min_inner", "min_outer", "central_inner", "central_outer", "ratio_inner"):
        assert heated[f"film_{film}"] == pytest.approx(factor * plain[f"film_{film}"], 1e-3)
    assert plain["film_ratio_outer"] == pytest.approx(plain["film_min_outer"] / 0.04e-6)
    given = {**oil.model_dump(exclude_none=True), "temperature": None, "viscosity": oil.viscosity}
    assert Oil(**given).thinning == pytest.approx(oil.thinning)


def test_inlet_heating_needs_the_oils_curve():
    with pytest.raises(ModelError, match="viscosity_40"):
        rs.load("turbocharger").replace({"bearing.*.inlet_heating": True})


def test_a_run_records_each_models_parts_and_no_others(tmp_path):
    changes = {
        "run.duration": "2 ms",
        "bearing.compressor_side.friction": {"model": "skf"},
        "bearing.compressor_side.ball_signals": True,
    }
    result = rs.simulate(rs.load("turbocharger").replace(changes), tmp_path / "run.h5")
    own = "bearing/compressor_side/friction_"
    parts = sum(result[own + part] for part in ("rolling", "sliding", "seal", "drag"))
    assert parts == pytest.approx(result[own + "torque"])
    assert parts.min() > 0
    assert sum("turbine_side/friction" in path for path in result) == 1
    assert any("skf friction model is outside" in each for each in result.summary().warnings)
