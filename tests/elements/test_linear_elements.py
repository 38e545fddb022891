"""Linear bearings, supports under a housing, and rigid supports."""

import numpy as np
import pytest

from rotorsim.elements.element import Setting
from rotorsim.elements.linear import LinearBearing, Support
from rotorsim.elements.rigid import RigidSupport
from rotorsim.errors import InputError

SPEEDS = ["100 rad/s", "200 rad/s", "400 rad/s"]


def test_every_key_lands_in_its_place():
    bearing = LinearBearing(
        **{
            "stiffness": 1,
            "kyy": 2,
            "kxy": 3,
            "kyx": -4,
            "axial_stiffness": 5,
            "tilt_stiffness": 6,
        },
        **{"damping": 10, "cxx": 20, "cxy": 30, "cyx": 40, "axial_damping": 50, "tilt_damping": 60},
        added_mass="2 kg",
    )
    stiffness, damping = np.diag([1.0, 2, 5, 6, 6]), np.diag([20.0, 10, 50, 60, 60])
    stiffness[0, 1], stiffness[1, 0], damping[0, 1], damping[1, 0] = 3, -4, 30, 40
    moved, moving = np.random.default_rng(0).normal(size=(2, 5))
    law = bearing.law(Setting())
    port = law.evaluate(moved, moving)
    assert port.force == pytest.approx(-stiffness @ moved - damping @ moving)
    assert port.signal[0] == pytest.approx(moving @ damping @ moving)
    assert law.mass == pytest.approx(np.diag([2, 2, 0, 0, 0]))


@pytest.mark.parametrize("speed", [0, 100, 150, 200, 350, -350, 400, 1e4])
def test_a_table_is_linear_between_its_speeds_and_flat_beyond(speed):
    port = LinearBearing(speeds=SPEEDS, kxx=[1, 5, 2], cyy=7).law(Setting()).evaluate(speed=speed)
    assert port.stiffness[0, 0] == pytest.approx(np.interp(abs(speed), [100, 200, 400], [1, 5, 2]))
    assert port.damping[1, 1] == pytest.approx(7)


def test_a_table_reads_back_and_says_where_it_ends():
    bearing = LinearBearing(speeds=SPEEDS, stiffness=["1 N/um", "2 N/um", 3e6], damping="5 N*s/m")
    assert LinearBearing(**bearing.model_dump(exclude_none=True)) == bearing
    assert not list(bearing.notes(Setting(least_speed=100, top_speed=400)))
    assert "last row holds" in next(bearing.notes(Setting(least_speed=100, top_speed=500)))
    assert "negative" in next(LinearBearing(kxx=-1).notes(Setting()))


def test_only_stiffness_holds_a_rotor():
    assert not LinearBearing(at=0.1, damping=5).grip().radial
    assert not LinearBearing(at=0.1, kxx=5).grip().radial
    grip = Support(housing="base", at=0.1, stiffness=1, axial_stiffness=1, tilt_stiffness=1).grip()
    assert (grip.radial, grip.tilt, grip.thrust) == ((0.1,), True, ("+z", "-z"))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "stiffness: is missing"),
        ({"stiffness": -1}, "zero or more"),
        ({"stiffness": "3 kg"}, 'stiffness = "3 kg"'),
        ({"stiffness": [1, 2]}, "one for each"),
        ({"speeds": SPEEDS, "kxy": [1, 2]}, "one for each"),
        ({"speeds": SPEEDS[::-1], "stiffness": 1}, "must rise"),
        ({"speeds": [f"{i} rpm" for i in range(201)], "stiffness": 1}, "at most 200"),
    ],
)
def test_bad_tables(keys, words):
    with pytest.raises(InputError, match=words):
        LinearBearing(**keys)


@pytest.mark.parametrize(
    ("keys", "held"),
    [
        ({"type": "pinned"}, (0, 1, 2)),
        ({"type": "pinned", "holds_axially": False}, (0, 1)),
        ({"type": "clamped"}, (0, 1, 2, 3, 4)),
    ],
)
def test_rigid_supports_hold_motions_and_add_no_force(keys, held):
    law = RigidSupport(**keys).law(Setting())
    assert law.held == held
    assert not law.evaluate([1] * 5, [1] * 5).force.any()
