"""Transmitted forces in a study, a report's trends and a response's figure, by closed forms."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.plot.trends import Trends

ROTOR, CASING, BEARINGS, MOUNTS, FORCE, HERTZ = 2.0, 5.0, 4e5 + 600j, 3e5 + 1500j, 10.0, 60


def spring(impedance):
    return {"stiffness": impedance.real, "damping": impedance.imag}


BEARING = {"type": "linear", "housing": "casing", **spring(BEARINGS / 2)}
MODEL = rs.Model(
    gravity=0,
    shaft={"model": "rigid", "sections": [{"length": 0.2, "diameter": 1e-4}]},
    wheel={"disc": {"at": 0.1, "mass": ROTOR, "diametral_inertia": 4e-3}},
    housing={"casing": {"at": 0.1, "mass": CASING}},
    bearing={"a": {**BEARING, "at": 0.0}, "b": {**BEARING, "at": 0.2}},
    support={"mounts": {"housing": "casing", "at": 0.1, **spring(MOUNTS)}},
    force={"shaker": {"at": 0.1, "direction": "y", "amount": FORCE, "frequency": HERTZ}},
    probe={"rotor": {"at": 0.1}},
    run={"speed": "1500 rpm", "duration": 0.6, "sample_rate": "6 kHz"},
)


def transmitted(mounts=MOUNTS):
    w = 2 * np.pi * HERTZ
    a, b = (each.real + 1j * w * each.imag for each in (BEARINGS, mounts))
    chain = [[a - ROTOR * w**2, -a], [-a, a + b - CASING * w**2]]
    return abs(b * np.linalg.solve(chain, [FORCE, 0])[1])


def test_a_study_chooses_mounts_by_the_force_on_the_ground():
    path, values = "support/mounts/force_radial", [3e5, 9e5]
    options = {"after": 0.5, "best": "ground_force", "limits": [f"{path} < 1 kN"]}
    with ThreadPoolExecutor(1) as executor:
        study = rs.study(MODEL, {"support.mounts.stiffness": values}, executor=executor, **options)
    exact = [transmitted(value + 1j * MOUNTS.imag) for value in values]
    for name in ("ground_force", "ground/force_radial", path):
        assert study[name] == pytest.approx(exact, rel=5e-3)
    assert study.best().number == 1 + np.argmin(exact)
    assert {"ground_force", path} <= set(study.table()[0])
    assert study["bearing_load"] == pytest.approx(study["bearing/b/force_radial"])


def test_a_force_of_no_part_is_refused_before_any_run():
    with pytest.raises(rs.InputError, match="support/mounts"):
        rs.study(MODEL, {"gravity": [0]}, best="support/mount/force_radial")


def test_trends_show_the_support_and_the_ground():
    trends = Trends.of(rs.simulate(MODEL))
    drawn = {panel.title: trends.curves(panel) for panel in trends.all_panels()}
    for title in ("Support force", "Radial force on the ground"):
        (curve,) = drawn[title].values()
        assert curve.high[-30:].max() == pytest.approx(transmitted(), rel=5e-3)


def test_the_response_figure_shows_the_forces_and_the_axis_that_moves():
    upper, phases, forces = rs.response(MODEL, points=3).plot().figure.axes
    assert upper.get_title("left") == "Response to force.shaker at 60 Hz"
    assert phases.get_ylabel().startswith("phase of y")
    assert [text.get_text() for text in forces.get_legend().get_texts()] == ["mounts", "ground"]
    for line in forces.lines:
        assert line.get_ydata() == pytest.approx(transmitted(), rel=1e-3)
