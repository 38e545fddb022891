"""A cage that the oil drives, and the loss from the contacts."""

import math

import numpy as np
import pytest
from ball_cases import BALL, COUNT, PITCH, ROW, SPINDLE, rated, rotor

import rotorsim as rs


def test_the_slip_grows_as_the_thrust_falls_and_the_least_preload_meets_its_limit():
    slips = [rated(120000, thrust, kinematics="traction") for thrust in (200, 60, 35, 5)]
    assert 0 < slips[0]["cage_slip"] < 0.01
    assert np.all(np.diff([each["cage_slip"] for each in slips]) > 0)
    assert slips[0]["cage_speed"] == pytest.approx(rated(120000, 200)["cage_speed"], rel=0.01)
    assert [any("balls skid" in w for w in each.warnings) for each in slips] == [False] * 3 + [True]
    keys = {"kinematics": "traction", "slip_limit": 0.02}
    least = rated(120000, 60, **keys)["least_preload"]
    assert rated(120000, least, **keys)["cage_slip"] == pytest.approx(0.02, rel=0.02)


def test_a_fast_spool_up_skids_and_closes_its_energy_balance():
    keys = {"kinematics": "traction", "preload": 30, "cage_mass": "0.4 g", "damping_ratio": 0}
    speed = [["0 ms", "10000 rpm"], ["2 ms", "90000 rpm"], ["40 ms", "90000 rpm"]]
    model = rotor(speed, "40 ms", **keys).replace({"gravity": 0})
    result = rs.simulate(model)
    time, slip, cage = (result[p] for p in ("time", "bearing/a/cage_slip", "bearing/a/cage_speed"))
    settled = rs.rate(model, "a", speed="90000 rpm")["cage_slip"]
    assert slip.max() > 5 * settled
    assert slip[-1] == pytest.approx(settled, rel=0.01)
    kept = result["bearing/a/friction_torque"] * result["speed"] - result["bearing/a/loss_power"]
    ball = rs.Model().materials["steel"].density * math.pi * BALL**3 / 6
    spin = PITCH / BALL + math.cos(math.radians(15))
    inertia = (COUNT * ball + 4e-4) * PITCH**2 / 4 + COUNT * ball * BALL**2 / 10 * spin**2
    gained = inertia * (cage[-1] ** 2 - cage[0] ** 2) / 2
    assert np.trapezoid(kept, time) == pytest.approx(gained, rel=5e-3)


def test_a_rating_warns_of_a_skid_that_lasts_in_a_run():
    """A skid heats the oil, which then drags less."""
    keys = {"kinematics": "traction", "preload": 14, "preload_spring": 0}
    sudden = [["0 ms", "10000 rpm"], ["2 ms", "120000 rpm"], ["40 ms", "120000 rpm"]]
    steady, spooled = (
        rotor(s, "40 ms", **keys).replace({"gravity": 0}) for s in ("120000 rpm", sudden)
    )
    steady, spooled = (m.replace({"bearing.b.preload_spring": 1e7}) for m in (steady, spooled))
    rating = rs.rate(steady, "a", speed="120000 rpm")
    assert any("would last" in words for words in rating.warnings)
    gripping = rs.simulate(steady.replace({"run.start": "equilibrium"}))
    assert gripping["bearing/a/cage_slip"][-1] == pytest.approx(rating["cage_slip"], rel=0.01)
    assert any("a: its balls skid" in words for words in rs.simulate(spooled).summary().exceeded)


def test_linear_analyses_and_heat_find_the_cages_own_speed():
    heated = rs.load("turbocharger_thermal", {"bearing.*.kinematics": "traction"})
    rolling = heated.replace({"bearing.*.kinematics": "race-control"})
    rolling = rolling.replace({"bearing.*.friction": {"model": "contacts"}})
    slipping, gripping = (
        [mode.frequency for mode in rs.modes(m, speed="90000 rpm")] for m in (heated, rolling)
    )
    assert slipping == pytest.approx(gripping, rel=0.01)


def test_spin_on_a_dry_contact_has_the_classical_moment():
    """With one friction coefficient, the moment is 3/8 of that times load and half length."""
    keys = {"roughness": "1 mm", "friction": {"model": "contacts"}, **SPINDLE}
    found = rated(20000, 600, **keys)
    load, angle = found["ball_load_max"], found["contact_angle_inner"]
    half_length = math.sin(found["contact_edge_angle"] - angle) * 0.0045
    spin = found["spin_roll_ratio"] * (1 - found["ftf"] * 60 / 20000) * 0.07 / 0.009
    assert found["friction_spin"] == pytest.approx(
        19 * 3 / 8 * 0.08 * load * half_length * spin, rel=0.04
    )


@pytest.mark.parametrize("rpm", [1000, 3000, 6000])
def test_the_contacts_loss_is_about_half_the_catalogues_inside_their_range(rpm):
    """On a bearing of the standard proportions that the catalogues assume."""
    keys = {"balls": 14, "ball_diameter": "14.3 mm", "pitch_diameter": "77.5 mm"}
    keys |= {"contact_angle": "40 deg", "bore": "55 mm", "outer_diameter": "100 mm"}
    own, skf, palmgren = (
        rated(rpm, 1000, **keys, friction={"model": model})
        for model in ("contacts", "skf", "palmgren")
    )
    parts = ("rolling", "spin", "sliding", "drag", "cage", "seal")
    assert sum(own[f"friction_{part}"] for part in parts) == pytest.approx(own["friction_torque"])
    # Nothing is fitted, and the cage's pockets and the steel's hysteresis are left out.
    assert 0.4 < own["friction_torque"] / skf["friction_torque"] < 0.6
    assert 0.5 < own["friction_torque"] / palmgren["friction_torque"] < 0.8


def test_a_pinched_bearing_loses_more_though_its_net_force_is_zero():
    keys = {"contact_angle": "0 deg", "friction": {"model": "contacts"}, "bore": "10 mm"}
    free, pinched = (rated(30000, **keys, shaft_interference=i)["loss_power"] for i in (0, 2e-5))
    assert pinched > 3 * free


def test_a_bearing_pinched_by_its_own_heat_runs_away():
    row = {**ROW, **SPINDLE, "contact_angle": "0 deg", "carries_thrust": None, "housing": "h"}
    row |= {"clearance": "2 um", "friction": {"model": "contacts"}}
    mount = {"housing": "h", "stiffness": 1e9, "axial_stiffness": 1e9}
    channel = {"type": "straight", "housing": "h", "coolant": "water", "flow": "5 l/min"}
    channel |= {"diameter": "8 mm", "length": "1 m", "inlet_temperature": "20 degC"}
    model = rs.Model(
        oil={"grade": "ISO VG 22", "temperature": "40 degC"},
        shaft={"model": "rigid", "sections": [{"length": 0.2, "diameter": 0.05}]},
        housing={"h": {"at": 0.1, "mass": 8, "diametral_inertia": 0.05}},
        support={"a": {**mount, "at": 0}, "b": {**mount, "at": 0.2}},
        bearing={"a": {**row, "at": 0.05}, "b": {**row, "at": 0.15}},
        cooling={"jacket": channel},
        thermal={},
    )
    catalogue = model.replace({"bearing.*.friction": {}})
    assert rs.heat(catalogue, "30000 rpm").loop_gain < 0 < rs.heat(model, "30000 rpm").loop_gain
    with pytest.raises(rs.SolverError, match="thermal runaway"):
        rs.heat(model, "80000 rpm")
