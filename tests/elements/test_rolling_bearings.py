"""Preload, damping, the lumped law, warnings and refusals of the rolling bearings."""

from dataclasses import replace

import numpy as np
import pytest
from bearing_cases import ANGLE, BALLS, SETTING, TOP, ball, contacts, lumped, rate
from scipy.optimize import brentq

from rotorsim.errors import InputError
from rotorsim.properties.oil import Oil

both_kinds = pytest.mark.parametrize("kind", [ball, lumped])


def test_speed_raises_a_fixed_preload_but_not_a_springs():
    fixed, soft, firm, stiff = (
        rate(ball(preload=60, preload_spring=spring), speed=TOP) for spring in (None, 0, 5e6, 1e14)
    )
    assert soft["load_axial"] == pytest.approx(60)
    assert soft["displacement_axial"] < 0
    assert firm["load_axial"] == pytest.approx(60 - 5e6 * firm["displacement_axial"])
    assert 61 < firm["load_axial"] < fixed["load_axial"]
    assert stiff["load_axial"] == pytest.approx(fixed["load_axial"], rel=1e-5)


@pytest.mark.parametrize("way", ["+z", "-z"])
def test_a_sliding_ring_comes_to_rest_where_the_rating_says(way):
    bearing = ball(preload=60, preload_spring=5e6, carries_thrust=way)
    law = bearing.law(SETTING)
    ring = brentq(
        lambda s: law.evaluate(speed=TOP, state=[s]).state_rate[0], -1e-4, 1e-4, (), 1e-16
    )
    force = law.evaluate(speed=TOP, state=[ring]).force[2]
    assert -bearing.side * force == pytest.approx(rate(bearing, speed=TOP)["load_axial"])


@both_kinds
def test_an_unloaded_rating_stops_where_the_balls_let_go(kind):
    squeeze = rate(kind(), axial=60.0)["displacement_axial"]
    released = rate(kind(preload=60), axial=0.0)["displacement_axial"]
    assert released == pytest.approx(-squeeze, rel=2e-4)


def test_damping_follows_the_radial_stiffness_under_preload_or_weight():
    for keys, duty in (
        ({"preload": 60}, {}),
        ({"contact_angle": "0 deg", "damping_in_gap": True}, {"radial": 0.32 * 9.81}),
    ):
        bearing = ball(**keys, damping_ratio=0.05)
        expected = 0.1 * np.sqrt(rate(bearing, **duty)["stiffness_radial"] * 0.023)
        damping = bearing.law(SETTING).evaluate().damping
        assert damping == pytest.approx(expected * np.diag([1, 1, 1, 0, 0]), rel=1e-4)


@both_kinds
def test_damping_resists_motion_and_its_work_is_the_loss(kind):
    law, velocity = kind(preload=60, damping=80).law(SETTING), np.array([0.1, -0.2, 0.3])
    port = law.evaluate([], velocity)
    assert (port.force - law.evaluate().force)[:3] == pytest.approx(-80 * velocity)
    assert port.signal[0] == pytest.approx(80 * velocity @ velocity)


def test_lumped_radial_law_is_the_ball_bearings_under_a_ball():
    crude, full = (rate(kind(contact_angle="0 deg"), radial=300.0) for kind in (lumped, ball))
    for name in (
        "displacement_radial",
        "stiffness_radial",
        "ball_load_max",
        "hertz_pressure_outer",
    ):
        assert crude[name] == pytest.approx(full[name], rel=1e-5)


def test_lumped_axial_law_keeps_the_nominal_angle():
    load = 100 / (BALLS * np.sin(ANGLE))
    overlap = sum((load / contact[0]) ** (2 / 3) for contact in contacts(lumped()))
    rating = rate(lumped(), axial=100.0)
    assert rating["ball_load_max"] == pytest.approx(load)
    assert rating["displacement_axial"] == pytest.approx(overlap / np.sin(ANGLE))


def test_lumped_constants_and_clearance_as_given():
    law = lumped(radial_constant=2e10, axial_constant=3e9, clearance="5 um").law(SETTING)
    assert not law.evaluate([3e-6, -3e-6, -1e-6], speed=TOP).force.any()
    radial = 2e10 * 5e-6**1.5
    expected = [-0.6 * radial, 0.8 * radial, -3e9 * 4e-6**1.5, 0, 0]
    assert law.evaluate([6e-6, -8e-6, 4e-6], speed=TOP).force == pytest.approx(expected)


def test_lumped_centrifugal_load_acts_on_the_outer_race():
    keys = {"contact_angle": "0 deg", "clearance": "10 um"}
    crude, full = (rate(kind(**keys), speed=TOP) for kind in (lumped, ball))
    assert crude["hertz_pressure_outer"] == pytest.approx(full["hertz_pressure_outer"])
    assert crude["hertz_pressure_outer"] > 1e9 and crude["hertz_pressure_inner"] == 0


@pytest.mark.parametrize(
    ("keys", "duty", "words"),
    [
        ({"preload": 60}, {}, []),
        ({"contact_angle": "55 deg", "kinematics": "nominal"}, {"axial": 100.0}, []),
        ({"contact_angle": "50 deg"}, {"axial": 200.0}, []),
        (
            {"contact_angle": "0 deg"},
            {"radial": 1800.0},
            ["Hertz pressure on the inner race", "static safety", "half the dynamic"],
        ),
        ({"preload": 60, "roughness": "1 um"}, {}, ["film on the inner", "film on the outer"]),
        ({"preload": 60}, {"axial": 3.0}, ["90 % of its preload"]),
        ({"preload": 60, "carries_thrust": "-z"}, {"axial": 3.0}, ["90 % of its preload"]),
        ({"clearance": "10 um"}, {}, ["no ball touches"]),
        ({"shoulder_height": "0.1 mm"}, {"axial": 200.0}, ["outgrows the groove"]),
        ({"inner_conformity": 0.5008}, {"axial": 400.0}, ["outgrows the groove"]),
    ],
)
def test_warnings(keys, duty, words):
    warnings = rate(ball(**keys), speed=TOP / 2, **duty).warnings
    assert len(warnings) == len(words), warnings
    assert all(part in warning for part, warning in zip(words, warnings, strict=True))


def test_thrust_the_wrong_way_is_warned_of_in_a_run():
    law = ball().law(SETTING)
    warnings = law.rating(law.evaluate([0, 0, -1.2e-4], speed=TOP), {}).warnings
    assert any("come apart" in warning for warning in warnings)


def test_notes():
    assert not list(ball().notes(SETTING))
    tight, doubled = ball(inner_conformity=0.5008, damping=1, damping_ratio=0.1).notes(SETTING)
    assert "conformity" in tight and "damping_ratio is not used" in doubled
    (fault,) = ball().faults_in(replace(SETTING, oil=Oil(viscosity=0.01, density=850)))
    assert "pressure_viscosity" in fault.message


@pytest.mark.parametrize(
    ("kind", "keys", "words"),
    [
        (ball, {"balls": 16}, "overlap"),
        (ball, {"balls": 201}, "limit of 200"),
        (ball, {"balls": 0}, "balls"),
        (ball, {"inner_conformity": 0.5}, "above 0.5"),
        (ball, {"contact_angle": "80 deg"}, "60 deg"),
        (ball, {"clearance": "-1 um"}, "use preload"),
        (ball, {"clearance": "1 mm"}, "leave the grooves"),
        (ball, {"clearance": 0, "diametral_clearance": 0}, "keep one"),
        (ball, {"preload_spring": 1e5}, "add preload"),
        (ball, {"at": 0.0}, "carries_thrust"),
        (ball, {"sealed": True}, "bore and outer_diameter"),
        (ball, {"shoulder_height": "2 mm"}, "half the ball"),
        (lumped, {"contact_angle": "0 deg", "preload": 10}, "needs a contact_angle"),
    ],
)
def test_bad_tables(kind, keys, words):
    with pytest.raises(InputError, match=words):
        kind(**keys)


@both_kinds
@pytest.mark.parametrize(
    ("duty", "words"),
    [
        ({"axial": -10.0}, "one way"),
        ({"film": 1e-6}, "`film`"),
        ({"radial": 1e12}, "cannot carry"),
        ({"speed": np.nan}, "finite"),
    ],
)
def test_impossible_duties(kind, duty, words):
    with pytest.raises(InputError, match=words):
        rate(kind(), **duty)


def test_play_beside_a_contact_angle_is_warned_of():
    loose = ball(clearance=10e-6)
    (note,) = loose.linear_notes(SETTING)
    assert f"{np.degrees(rate(loose, axial=0.01)['contact_angle_inner']):.2f} deg" in note
    assert note in loose.notes(SETTING)
    assert "keeps its radial play" in " ".join(lumped(clearance=10e-6).notes(SETTING))
    assert not list(ball(clearance=10e-6, contact_angle="0 deg").linear_notes(SETTING))
