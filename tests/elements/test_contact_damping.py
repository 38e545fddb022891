"""A rolling bearing's dashpot acts through its contacts, and through nothing else."""

from pathlib import Path

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.elements.element import Setting
from rotorsim.elements.rolling.statics import settle
from rotorsim.parts import BallBearing, HertzBearing, RollerBearing
from rotorsim.properties.materials import BUNDLED_MATERIALS
from rotorsim.properties.oil import Oil

SETTING = Setting(
    BUNDLED_MATERIALS,
    Oil(viscosity=7e-3, density=820, pressure_viscosity=12e-9),
    carried_mass=0.1,
    vibrating_mass=0.1,
)
BALLS = {
    "balls": 7,
    "ball_diameter": 2.381e-3,
    "pitch_diameter": 11.5e-3,
    "inner_conformity": 0.53,
    "outer_conformity": 0.53,
}
ROLLERS = {"rollers": 9, "roller_diameter": 3e-3, "roller_length": 4e-3, "pitch_diameter": 15e-3}
PRELOAD = {"contact_angle": "15 deg", "preload": 40, "carries_thrust": "+z"}
LOOSE = {
    "ball": BallBearing(**BALLS, clearance=20e-6, damping=300),
    "hertz": HertzBearing(**BALLS, clearance=20e-6, damping=300),
    "roller": RollerBearing(**ROLLERS, clearance=20e-6, damping=300),
}
TIGHT = {
    "preloaded ball": BallBearing(**BALLS, **PRELOAD, damping=300),
    "preloaded hertz": HertzBearing(**BALLS, **PRELOAD, damping=300),
    "pinched roller": RollerBearing(**ROLLERS, clearance=-1e-6, damping=300),
}
SPRUNG = {"sprung ball": BallBearing(**BALLS, **PRELOAD, preload_spring=1e5, damping=300)}


def each(bearings):
    return pytest.mark.parametrize("bearing", bearings.values(), ids=bearings)


@each(LOOSE)
def test_nothing_acts_across_the_gap_unless_asked(bearing):
    motion = (5e-6, -8e-6), (0.2, 0.1)
    port = bearing.law(SETTING).evaluate(*motion)
    assert not port.force.any()
    assert not port.damping.any()
    in_gap = bearing.model_copy(update={"damping_in_gap": True}).law(SETTING)
    assert in_gap.evaluate(*motion).force[:2] == pytest.approx([-60, -30])


@each(LOOSE)
@pytest.mark.parametrize("velocity", [-30.0, -0.1, 0.1, 30.0])
def test_the_force_sets_in_from_zero_and_never_pulls(bearing, velocity):
    law = bearing.law(SETTING)
    depths = 20e-6 + np.geomspace(1e-10, 20e-6, 30)
    forces = [law.evaluate((0, -depth), (0, velocity)).force[1] for depth in depths]
    assert min(forces) > -1e-9
    assert forces[0] < 0.02


@each({name: TIGHT[name] for name in ("preloaded ball", "preloaded hertz")})
def test_an_angular_contact_never_pulls_along_z(bearing):
    assert -1e-3 < bearing.law(SETTING).evaluate((), (0, 0, -5.0)).force[2] <= 0


@each(TIGHT)
def test_with_every_element_loaded_the_damping_is_as_stated(bearing):
    law, velocity = bearing.law(SETTING), np.array([2e-3, -1e-3, 3e-3])
    expected = 300 * np.array([1, 1, not bearing.line_contact])
    port, rest = law.evaluate((), velocity, angle=0.4), law.evaluate(angle=0.4)
    assert port.damping[:3, :3] == pytest.approx(np.diag(expected), abs=1e-9)
    assert (rest.force - port.force)[:3] == pytest.approx(expected * velocity)


@each(LOOSE)
def test_a_damping_ratio_holds_under_the_weight(bearing):
    law = bearing.model_copy(update={"damping": None, "damping_ratio": 0.05}).law(SETTING)
    port = settle(law, 0.0, 0.981, None)
    assert port.damping[1, 1] / (2 * np.sqrt(0.1 * port.stiffness[1, 1])) == pytest.approx(0.05)


@each(LOOSE | TIGHT | SPRUNG)
def test_derivatives_and_loss_follow_from_the_force(bearing):
    law, random = bearing.law(SETTING), np.random.default_rng(4)
    for _ in range(25):
        at = random.normal(size=5) * [2e-6, 2e-6, 3e-6, 1e-4, 1e-4]
        at[1] -= 23e-6 * (bearing.radial_clearance > 0)
        velocity = random.normal(size=5) * 10 ** random.uniform(-2, 0.5)
        port = law.evaluate(at, velocity)
        for j, unit in enumerate(np.eye(5)):
            step = 1e-11 if j < 3 else 1e-9
            less, more = (law.evaluate(at + s * unit, velocity).force for s in (-step, step))
            scale = np.abs(port.stiffness[:, j]).max() + 100  # round-off, where a column is zero
            assert (less - more) / (2 * step) == pytest.approx(
                port.stiffness[:, j], abs=2e-3 * scale
            )
            less, more = (law.evaluate(at, velocity + s * unit).force for s in (-1e-5, 1e-5))
            assert (less - more) / 2e-5 == pytest.approx(port.damping[:, j], abs=0.1)
        if not law.states:
            work = (law.evaluate(at).force - port.force) @ velocity
            assert port.signal[0] == pytest.approx(work, rel=1e-5, abs=1e-7)


def test_a_rotor_that_rattles_is_not_cushioned_by_its_play(tmp_path):
    """A dashpot across the gap let it float on 11 N. A separate integration gives about 35 um."""
    model = rs.load(Path(__file__).parents[1] / "data" / "machines" / "rattle.toml")
    result = rs.simulate(model, tmp_path / "rattle.h5")
    orbit = np.hypot(result["probe/p/x"], result["probe/p/y"])
    force = np.hypot(result["bearing/l/force_x"], result["bearing/l/force_y"])
    assert 28e-6 < orbit.max() < 42e-6
    assert force.max() > 400
    assert not force[np.asarray(result["bearing/l/ball_load_max"]) == 0].any()
