"""A spring that is as good as rigid acts as a constraint, and still reports its force."""

from pathlib import Path

import numpy as np
import pytest

import rotorsim as rs

STIFF = rs.load(Path(__file__).parents[1] / "data/machines/stiff_bearing.toml")
PINS = {"bearing.left": {"type": "pinned", "at": 0}, "bearing.right": {"type": "pinned", "at": 0.4}}
RPM = np.pi / 30


def sprung(stiffness):
    return STIFF.replace({f"bearing.{side}.stiffness": stiffness for side in ("left", "right")})


def figures(model):
    response = rs.response(model, "2000 rpm")
    summary = rs.simulate(model).summary()
    campbell = rs.campbell(model)
    assert campbell.onset is None
    return [
        campbell.critical_speeds[-1].speed / RPM,
        1e6 * response.orbit("disc")[0],
        summary["bearing/left/force_radial"].value,
        abs(response["bearing/left/force_x"][0]),
    ]


@pytest.mark.parametrize("stiffness", [1e12, 1e14, 1e16, 1e21, 1e30])
def test_any_huge_stiffness_is_a_pin(stiffness):
    found = figures(sprung(stiffness))
    assert found == pytest.approx(figures(STIFF.replace(PINS)), rel=1e-4)
    assert found[:3] == pytest.approx([2505, 30.58, 11.88], rel=2e-3)


def test_a_reaction_in_a_response_is_the_force_of_a_spring_just_too_soft_to_be_held():
    held, spring = (rs.response(sprung(k), "2000 rpm") for k in (1e20, 1e11))
    assert held["bearing/left/force_y"] == pytest.approx(spring["bearing/left/force_y"], rel=1e-4)


def test_a_huge_tilt_stiffness_is_a_clamp():
    keys = dict.fromkeys(("stiffness", "tilt_stiffness", "axial_stiffness"), 1e20)
    clamped = rs.load("stodola")
    model = clamped.replace({"bearing.root": {"type": "linear", "at": 0, **keys}})
    found, expected = ([m.frequency for m in rs.modes(x, "3000 rpm")] for x in (model, clamped))
    assert found == pytest.approx(expected, rel=1e-9)


def test_a_huge_support_is_the_ground():
    soft = sprung(1e5)
    on_pedestal = soft.replace(
        {
            "housing.foot": {"at": 0, "mass": 2},
            "support.foot": {"housing": "foot", "at": 0, "stiffness": 1e20},
            "bearing.left.housing": "foot",
        }
    )
    assert figures(on_pedestal) == pytest.approx(figures(soft), rel=2e-3)


def test_redundant_springs_share_a_load_by_their_stiffness():
    model = STIFF.replace(
        {
            "bearing.left.axial_stiffness": 3e20,
            "bearing.right.axial_stiffness": 1e20,
            "thrust.force": "100 N",
            "run.duration": "10 ms",
        }
    )
    result = rs.simulate(model)
    forces = [result[f"bearing/{side}/force_z"][-1] for side in ("left", "right")]
    assert forces == pytest.approx([-75, -25])


def test_a_rigid_shaft_keeps_the_modes_of_its_stiff_bearings():
    model = sprung(1e13).replace({"shaft.model": "rigid", "bearing.dashpot": None})
    bounce = np.sqrt(2e13 / model.mass_properties().mass) / (2 * np.pi)
    assert rs.modes(model, "0 rpm")[0].frequency == pytest.approx(bounce, rel=1e-6)
