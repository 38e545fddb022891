"""Coefficients of films that rupture or cavitate: smooth in the load, and of the right sign."""

from pathlib import Path

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.elements.element import Duty, Setting
from rotorsim.parts import Damper, JournalBearing
from rotorsim.properties.oil import Oil

SETTING = Setting(oil=Oil(viscosity=0.02, density=860))
SPEED = 1500 * np.pi / 30
BORE = {"diameter": 0.1, "length": 0.05, "cavitation": "reynolds", "roughness": 5e-8}
LOBED = JournalBearing(**BORE, clearance=50e-6, lobes=2, preload=0.5, groove_width="10 deg")


def test_a_cell_that_wets_does_not_upset_a_rating():
    """At the first load a cell of the grid is about to wet."""
    at_the_edge, beside = (LOBED.rate(SETTING, Duty(SPEED, load)) for load in (5952.38, 5952.4))
    for name in ("stiffness", "damping"):
        assert np.array(at_the_edge[name]) == pytest.approx(np.array(beside[name]), rel=1e-3)
    assert np.array(at_the_edge["damping"])[:, 0] == pytest.approx([578e3, -525e3], rel=3e-3)


def test_damping_stays_symmetric_over_many_loads():
    """Reynolds' operator is self-adjoint, and a jump in a difference would break that."""
    for load in np.linspace(5900, 6000, 12):
        damping = np.array(LOBED.rate(SETTING, Duty(SPEED, load))["damping"])
        assert damping[0, 1] == pytest.approx(damping[1, 0], rel=5e-3)


@pytest.mark.parametrize("pressures", [(3e5, 0.0), (3e5, -1e5), (0.0, -1e5)])
@pytest.mark.parametrize("eccentricity", [0.02, 0.1, 0.5])
def test_a_supplied_finite_land_never_pushes_outward(pressures, eccentricity):
    """A flooded film has no radial force, and a cavity can only add one toward the centre."""
    damper = Damper(
        housing="h",
        diameter=18e-3,
        clearance=40e-6,
        lands=[{"at": 0, "length": 7e-3}],
        theory="finite",
        supply_pressure=pressures[0],
        cavitation_pressure=pressures[1],
    )
    law = damper.law(SETTING)
    speeds = np.geomspace(1e-5, 100, 200)
    forces = np.array([law.evaluate([eccentricity * 40e-6], [0, v]).force[:2] for v in speeds])
    inward = forces[:, 0] / forces[:, 1]
    assert inward[0] == pytest.approx(0, abs=1e-12)
    assert inward.min() > -1e-12
    half = damper.model_copy(update={"supply_pressure": None, "cavitation_pressure": None})
    starved = half.law(SETTING).evaluate([eccentricity * 40e-6], [0, speeds[-1]]).force[:2]
    assert forces[-1] == pytest.approx(starved, rel=0.01)


def test_a_cartridge_on_a_supplied_film_is_stable():
    model = rs.load(Path(__file__).parents[1] / "data" / "machines" / "car.toml")
    assert rs.campbell(model, ("20000 rpm", "40000 rpm"), points=5).onset is None


def test_an_onset_names_the_root_that_grows():
    """Past 1000 rad/s the rotor drifts away. Its damped modes have no part in that."""
    model = rs.load(Path(__file__).parents[1] / "data" / "machines" / "drift.toml")
    for points in (5, 6, 7, 8):
        onset = rs.campbell(model, ("100 rad/s", "1900 rad/s"), points=points).onset
        assert onset.speed == pytest.approx(
            1001, rel=1e-5
        )  # -k / c passes the slowest root that counts
        assert onset.mode is None
