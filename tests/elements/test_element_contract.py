"""Every kernel's derivatives, and a bearing written outside the package.

The damper's derivatives are checked with its film.
"""

from typing import Literal

import numpy as np
import pytest
from bearing_cases import LEVER, SETTING, TOP, ball, lumped

from rotorsim.compiled.memory import layout
from rotorsim.elements.element import Bearing, Duty
from rotorsim.elements.law import Law, State, kernel
from rotorsim.elements.linear import LinearBearing
from rotorsim.elements.port import X, Y
from rotorsim.elements.registry import register
from rotorsim.errors import InputError
from rotorsim.input.units import Stiffness
from rotorsim.model.reading import from_toml
from rotorsim.outputs.signals import LOSS_POWER

MOVED, MOVING = np.array([3e-6, -4e-6, 2e-6, 3e-4, -2e-4]), np.array([0.01, 0.02, -0.03, 1, 2])
SPRUNG = {"preload": 60, "preload_spring": 2e6, "damping": 50}


@pytest.mark.parametrize("speed", [0.0, TOP])
@pytest.mark.parametrize(
    "element",
    [
        ball(preload=60, damping_ratio=0.05),
        ball(preload=10, carries_thrust="-z", ball_material="ceramic"),
        ball(contact_angle="0 deg", clearance="2 um"),
        ball(preload=60, damping_ratio=0.05, kinematics="nominal"),
        ball(**SPRUNG, kinematics="nominal"),
        ball(**SPRUNG),
        ball(**SPRUNG, carries_thrust="-z"),
        lumped(preload=60, clearance="1 um", damping_ratio=0.05),
        lumped(**SPRUNG, carries_thrust="-z"),
        LinearBearing(speeds=["0 rpm", "200 krpm"], kxy=[1e6, 3e6], cyx=40, tilt_stiffness=9),
    ],
)
def test_derivatives_match_differences(element, speed):
    law = element.law(SETTING)
    states = len(law.states)

    def at(point):
        return law.evaluate(point[:5], point[5:10], state=point[10:], speed=speed, angle=0.4)

    def answers(point):
        return np.concatenate([at(point).force, at(point).state_rate[:states]])

    point = np.concatenate([MOVED, MOVING, [1e-6] * states])
    steps = np.concatenate([1e-9 / LEVER, 1e-6 / LEVER, [1e-9] * states])
    changes = np.array([answers(point + s) - answers(point - s) for s in np.diag(steps)]).T / 2
    port, own = at(point), slice(states)
    of_force = [-port.stiffness, -port.damping, port.force_by_state[:, own]]
    of_rate = [port.rate_by_displacement, port.rate_by_velocity, port.rate_by_state[:, own]]
    predicted = np.vstack([np.hstack(of_force), np.hstack(of_rate)[own]]) * steps
    # The cage's lead is left out: it is not stiff, and steady analyses hold it still.
    kept = np.array([True] * 5 + [state.settles for state in law.states])
    columns = np.concatenate([[True] * 5, kept])
    predicted, changes = predicted[kept][:, columns], changes[kept][:, columns]
    assert np.all(np.abs(predicted - changes) <= 2e-5 * np.abs(changes).max(axis=1, keepdims=True))


@kernel(layout("stiffness"))
def rubber(data, port):
    """A hardening spring that relaxes along x, and cross-coupled damping."""
    stretch = port.displacement[X] - port.state[0]
    port.force[X] = -data.stiffness * stretch * (1 + (stretch / 1e-6) ** 2)
    port.force[Y] = -70 * port.velocity[X]
    port.state_rate[0] = 30 * stretch + 0.5 * port.velocity[Y]
    port.signal[0] = 1.5


@register
class RubberBearing(Bearing):
    type: Literal["test-rubber"] = "test-rubber"
    stiffness: Stiffness

    def law(self, setting):
        data = rubber.data(stiffness=self.stiffness)
        return Law(rubber, data, (LOSS_POWER,), states=(State("creep", 1e-6),))


FILE = 'format = 1\n[bearing.mine]\ntype = "test-rubber"\nstiffness = "2 N/um"\n'


def test_a_users_bearing_reads_from_a_file_and_gets_its_derivatives_for_free():
    model = from_toml(FILE)
    assert from_toml(model.to_toml()) == model
    bearing = model.bearing["mine"]
    law = bearing.law(model.setting(bearing))
    port = law.evaluate([3e-6], [0.1], state=[1e-6])
    assert port.force == pytest.approx([-20, -7, 0, 0, 0])
    assert (port.stiffness[X, X], port.force_by_state[X, 0]) == pytest.approx((26e6, 26e6))
    assert (port.damping[Y, X], port.damping[X, Y]) == pytest.approx((70, 0))
    rates = port.rate_by_displacement[0, X], port.rate_by_velocity[0, Y], port.rate_by_state[0, 0]
    assert rates == pytest.approx((30, 0.5, -30))
    assert law.readings(port) == {LOSS_POWER: 1.5}


def test_a_users_bearing_is_refused_like_any_other():
    with pytest.raises(InputError, match='did you mean "test-rubber"'):
        from_toml(FILE.replace("rubber", "ruber"))
    with pytest.raises(InputError, match="no rating"):
        RubberBearing(stiffness=1).rate(SETTING, Duty())
    with pytest.raises(InputError, match="`data` method"):
        Law(rubber, ball().law(SETTING).data)
