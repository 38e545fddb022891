"""Defects and waviness: their geometry, and their lines in simulated signals."""

import numpy as np
import pytest
from bearing_cases import PITCH, SETTING, D, ball, contacts
from defect_cases import BALL, ORDERS, ROLLER, SHAFT_HZ, rig, strongest

import rotorsim as rs

FORCE = "bearing/left/force_y"


def pit(on, **more):
    return [{"on": on, "width": 0.5e-3, **more}]


@pytest.mark.parametrize("on", ["inner", "outer", "ball"])
@pytest.mark.parametrize(
    ("bearing", "solver", "rpm"),
    [(BALL, "lsoda", 6000), (BALL, "bdf", -6000), (BALL, "radau", 6000), (ROLLER, "native", -6000)],
)
def test_a_defect_shows_at_its_frequency(tmp_path, bearing, solver, rpm, on):
    run = {"solver": solver, "speed": f"{rpm} rpm"}
    if solver == "radau":  # its loop is in Python
        run |= {"duration": 0.05, "tolerance": 1e-3}
    nominal = {"kinematics": "nominal"} if bearing is BALL else {}  # as the published orders are
    result = rs.simulate(rig(bearing, run, defects=pit(on), **nominal), tmp_path / "r.h5")
    order = ORDERS[bearing["type"]][on]
    found = rs.envelope_spectrum(result, "bearing/left/force_z" if bearing is BALL else FORCE)
    lines, step = found.lines / SHAFT_HZ, found.lines[1] / SHAFT_HZ
    assert strongest(lines, found.amplitude, 2, 20) == pytest.approx(order, abs=step)
    mark = {"inner": "bpfi", "outer": "bpfo", "ball": "2 bsf"}[on]
    assert found.marks["left"][mark] == pytest.approx(order * SHAFT_HZ, rel=1e-4)


@pytest.mark.parametrize("solver", ["lsoda", "bdf", "radau", "native"])
def test_no_solver_strides_over_a_pulse(tmp_path, solver):
    """Without weight all is still between two blows, so nothing else keeps the steps short."""
    run = {"solver": solver, "duration": 0.012, "tolerance": 1e-4}
    model = rig(BALL, run, defects=pit("outer", width=0.15e-3, angle="-70 deg"))
    motion = rs.simulate(model.replace({"gravity": 0}), tmp_path / "r.h5").read("probe/end/y")
    period = round(200e3 / (3.5848 * SHAFT_HZ))
    blows = np.ptp(motion[: 4 * period].reshape(4, period), axis=1)
    assert blows.min() > 1e-9
    assert blows == pytest.approx(blows.mean(), rel=0.15)


@pytest.mark.parametrize(("on", "waves", "order"), [("outer", 10, 3.5848), ("inner", 10, 6.4152)])
def test_waviness_shows_at_its_frequency(tmp_path, on, waves, order):
    """One wave more than balls gives bpfo on the outer race, and bpfi + 1 on the inner."""
    model = rig(BALL, waviness=[{"on": on, "waves": waves, "amplitude": 0.2e-6}])
    found = rs.spectrum(rs.simulate(model, tmp_path / "r.h5"), "probe/end/x", max_frequency=2000)
    line = strongest(found.frequency, found.amplitude, 100, 2000)
    assert line == pytest.approx(order * SHAFT_HZ, abs=found.frequency[1])


@pytest.mark.parametrize(("on", "sign"), [("inner", -1), ("outer", 1)])
@pytest.mark.parametrize("depth", [1e-6, 1e-3])
def test_a_ball_sinks_until_it_rests_on_both_edges_or_the_floor(on, sign, depth):
    width, race = 0.3e-3, (PITCH + sign * D) / 2
    edge, chord = np.sqrt(race**2 - width**2 / 4), np.sqrt(D**2 - width**2) / 2
    sunk = min(depth, abs(edge - sign * chord - PITCH / 2))
    bearing = ball(contact_angle="0 deg", defects=pit(on, width=width, depth=depth))
    law = bearing.model_copy(update={"ball_signals": True}).law(SETTING)
    loads = {s.name: v for s, v in law.readings(law.evaluate((0, -20e-6))).items()}
    constant = sum(k ** (-2 / 3) for k, *_ in contacts(bearing)) ** -1.5
    assert 20e-6 - (loads["ball_load_inner_001"] / constant) ** (2 / 3) == pytest.approx(sunk, 0.01)
    assert any("sinks only" in note for note in bearing.notes(SETTING)) == (depth > sunk)


@pytest.mark.parametrize("bearing", [BALL, ROLLER])
def test_steady_analyses_take_the_bearing_as_sound_and_say_so(bearing):
    intact, defective = rig(bearing), rig(bearing, defects=pit("outer"))
    first, second = (rs.rate(model, "left", radial=500) for model in (intact, defective))
    assert dict(first) == dict(second)
    assert any("without its defects" in warning for warning in second.warnings)
    first, second = (rs.modes(model, speed="6000 rpm") for model in (intact, defective))
    assert [mode.frequency for mode in first] == pytest.approx([m.frequency for m in second], 1e-12)
    assert any("without its defects" in warning for warning in second.warnings)


def test_a_sample_rate_that_misses_the_pulse_is_named(tmp_path):
    model = rig(BALL, {"sample_rate": "20 kHz"}, defects=pit("outer"))
    result = rs.simulate(model, tmp_path / "r.h5")
    assert "cannot resolve" in rs.envelope_spectrum(result, FORCE).warnings[0]
    with pytest.warns(UserWarning, match="cannot resolve"):
        rs.plot.envelope_spectrum(result, FORCE, orders=True)


@pytest.mark.parametrize(
    ("defects", "words"),
    [
        ({"defects": pit("outer", width=0.5)}, "no local defect"),
        ({"defects": pit("outer", width=1e-7)}, "too fast"),
        ({"defects": pit("outer", element=2)}, "no meaning"),
        ({"defects": pit("ball", element=10)}, "from 1 to 9"),
        ({"defects": pit("inner") * 17}, "limit of 16"),
        ({"waviness": [{"on": "inner", "waves": 3, "amplitude": 1}]}, "too high"),
    ],
)
def test_impossible_defects_are_refused(defects, words):
    with pytest.raises(rs.InputError, match=words):
        rig(BALL, **defects)
