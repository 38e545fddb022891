"""The analyses on real runs, against closed forms and kinematics."""

import numpy as np
import pytest
from signal_cases import RPM, X, peaks

import rotorsim as rs
from rotorsim.signal_analysis import motion
from rotorsim.signal_analysis.ball_loads import ball_loads


@pytest.fixture(scope="module")
def jeffcott():
    """A sweep lags the steady state by acceleration / (zeta wn)^2 at resonance: here 1.2 %."""
    run = {"speed": ["2000 rpm", "3400 rpm"], "duration": "60 s", "sample_rate": "1 kHz"}
    return rs.simulate(rs.load("jeffcott", {"run": run}))


def steady(speed):
    stiffness = 48 * 210e9 * np.pi * 0.01**4 / 64 / 0.4**3
    return 20e-6 * speed**2 / (stiffness - speed**2 + 28j * speed)


def test_a_slow_run_up_tracks_the_steady_response(jeffcott):
    track = rs.track_order(jeffcott, X)
    settled = track.time > 0.5
    assert track.phasor[settled] == pytest.approx(steady(track.speed[settled]), rel=0.02)
    found = rs.waterfall(jeffcott, X)
    expected = np.abs(steady(found.speed))
    assert found.amplitude.max(axis=1) == pytest.approx(expected, rel=0.02)


def test_the_deflected_shaft_is_a_beam_under_a_central_load(jeffcott):
    found = motion.deflection(jeffcott)
    assert found.speed == pytest.approx(2655 * RPM, rel=0.015)
    share = np.minimum(found.z, 0.4 - found.z) / 0.4
    expected = abs(steady(found.speed)) * (3 * share - 4 * share**3)
    assert np.abs(found.motion).mean(axis=1) == pytest.approx(expected, rel=0.02, abs=1e-12)


def test_ridges_lie_on_the_campbell_branches():
    """The start sets all four barely damped modes ringing, and they drift with speed."""
    settings = {
        "shaft.stiffness_damping": "0.05 us",
        "gravity": "9.81 m/s^2",
        "unbalance.disc.amount": "0.1 g*mm",
        "run.speed": ["3000 rpm", "7000 rpm"],
        "run.duration": "4 s",
        "run.tolerance": 1e-7,
    }
    model = rs.load("stodola", settings)
    modes = rs.campbell(model, max_frequency="500 Hz")
    result = rs.simulate(model)
    found = rs.waterfall(result, "disc", max_frequency="500 Hz")
    lateral = [branch for branch in modes.branches if branch.kind == "lateral"]
    by_frequency = sorted(lateral, key=lambda branch: branch.frequency[0])
    for branch, whirl in zip(by_frequency, (-1, 1, -1, 1), strict=True):
        expected = whirl * np.interp(found.speed, modes.speeds, branch.frequency)
        assert peaks(found, expected, 10)[1] == pytest.approx(expected, abs=0.5)
    drawn = rs.plot.waterfall(result, X, campbell=modes, max_frequency="500 Hz").lines
    assert len(drawn) == 4
    assert max(line.get_ydata()[-1] for line in drawn) == pytest.approx(expected[-1])


def test_a_bearing_with_clearance_shows_its_ball_pass_line():
    rotor = rs.load("turbocharger")
    settings = {
        "damper": None,
        "housing": None,
        "thrust": None,
        "unbalance": None,
        **{f"bearing.*.{key}": None for key in ("housing", "preload", "carries_thrust")},
        "bearing.*.contact_angle": "0 deg",
        "bearing.*.clearance": "5 um",
        "bearing.*.damping_ratio": 0.5,
        "run.speed": ["9000 rpm", "10000 rpm"],
        "run.duration": "1 s",
        "run.sample_rate": "10 kHz",
    }
    found = rs.waterfall(
        rs.simulate(rotor.replace(settings)), "bearing/turbine_side/force_y", orders=True
    )
    late = found.amplitude[found.time > 0.6]
    assert found.lines[late.argmax(axis=1)] == pytest.approx(
        11 / 2 * (1 - 3.175 / 16.014), abs=0.005
    )


@pytest.mark.parametrize("spring", [{}, {"bearing.turbine_side.preload_spring": "50 N/mm"}])
def test_ball_loads_are_those_that_a_run_would_have_stored(spring):
    model = rs.load("turbocharger", {"run.duration": "0.02 s", **spring})
    found = ball_loads(rs.simulate(model), "turbine_side", "90000 rpm")
    stored = rs.simulate(model.replace({"bearing.*.ball_signals": True}))
    sample = round(found.time / stored.interval)

    def each(name):
        return np.array(
            [stored[f"bearing/turbine_side/{name}_{i:03}"][sample] for i in range(1, 12)]
        )

    assert found.inner == pytest.approx(each("ball_load_inner"), rel=1e-4)
    assert found.outer == pytest.approx(each("ball_load_outer"), rel=1e-4)
    # The balls must push where the stored force points, but for the small damping force.
    push = -(found.inner * np.cos(each("contact_angle_inner"))) @ np.exp(1j * found.azimuth)
    x, y = (stored[f"bearing/turbine_side/force_{axis}"][sample] for axis in "xy")
    assert abs(np.angle(push / (x + 1j * y))) < 0.25


def test_a_ball_in_a_worn_pocket_is_shown_where_it_sits():
    worn = {"bearing.turbine_side.cage_defects": [{"element": 3, "shift": "4 deg"}]}
    result = rs.simulate(rs.load("turbocharger", {"run.duration": "2 ms", **worn}))
    gaps = np.degrees(np.diff(ball_loads(result, "turbine_side").azimuth)) % 360
    assert gaps - 360 / 11 == pytest.approx([0, 4, -4, *[0] * 7], abs=1e-9)
