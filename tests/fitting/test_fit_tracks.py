"""Fits to order tracks, against the Jeffcott rotor's closed form and against runs."""

import math
from pathlib import Path

import numpy as np
import pytest

import rotorsim as rs

AMOUNT, ANGLE, DAMPING = "unbalance.disc.amount", "unbalance.disc.angle", "bearing.dashpot.damping"
STIFFNESS = 48 * 210e9 * math.pi * 0.01**4 / 64 / 0.4**3
RPM = np.linspace(1000, 5000, 30)


def closed_form(rpm):
    """With 35 g mm at 200 deg, and 60 N s/m."""
    speed = rpm * math.pi / 30
    return 35e-6 * np.exp(1j * math.radians(200)) * speed**2 / (STIFFNESS - speed**2 + 60j * speed)


def table(folder, headings, *columns):
    np.savetxt(
        path := folder / "track.csv",
        np.transpose(columns),
        "%.7g",
        ",",
        header=headings,
        comments="",
    )
    return path


@pytest.mark.parametrize(
    ("headings", "size", "sign"),
    [
        ("amplitude [um],phase [deg]", 1e6, 1),
        ("Disc X (mil pp),Phase lag (deg)", 2 / 25.4e-6, -1),
        ("disc_y [mm/s rms],disc_y phase [deg]", 1e3 * RPM * math.pi / 30 / 2**0.5, 1),
    ],
)
def test_a_table_gives_unbalance_and_damping(tmp_path, headings, size, sign):
    track = closed_form(RPM) * size  # y lags x by as much as its velocity leads it
    path = table(
        tmp_path, f"speed [rpm],{headings}", RPM, abs(track), sign * np.angle(track, deg=True)
    )
    found = rs.fit(rs.load("jeffcott"), [AMOUNT, ANGLE, DAMPING], path, starts=1)
    assert list(found.values.values()) == pytest.approx([35e-6, math.radians(200), 60], rel=1e-4)
    assert not found.warnings


def test_a_turned_phase_is_named_and_can_be_left_out(tmp_path):
    track = closed_form(RPM) * np.exp(1j * math.radians(-170))
    path = table(tmp_path, "rpm,ch1 [m],phase [rad]", RPM, abs(track), np.angle(track))
    model, options = rs.load("jeffcott"), {"channel": {"ch1": "disc/x"}, "starts": 1}
    with pytest.raises(rs.InputError, match="pair them"):
        rs.fit(model, AMOUNT, path)
    assert "Free the unbalance's angle" in str(rs.fit(model, [AMOUNT, DAMPING], path, **options))
    found = rs.fit(model, [AMOUNT, ANGLE, DAMPING], path, phase=False, **options)
    assert found.values[AMOUNT] == pytest.approx(35e-6, rel=1e-4) and found.unseen == [ANGLE]


def test_uncertainties_match_the_scatter_under_correlated_noise(tmp_path):
    random, rpm, scores = np.random.default_rng(1), np.linspace(1000, 5000, 40), []
    model = rs.load("jeffcott", {ANGLE: "200 deg", DAMPING: 60})
    for _ in range(25):
        noise = np.convolve(random.normal(size=(43, 2)) @ [1, 1j], np.ones(4), "valid")
        track = closed_form(rpm) + 2e-6 * noise
        path = table(tmp_path, "rpm,disc [m],phase [rad]", rpm, abs(track), np.angle(track))
        found = rs.fit(model, AMOUNT, path, starts=1)
        scores.append((found.values[AMOUNT] - 35e-6) / found.uncertainty[AMOUNT])
    # Taking the errors as independent would give 1.9.
    assert 0.65 < np.sqrt(np.mean(np.square(scores))) < 1.35


def test_a_quick_sweep_is_named():
    model = rs.load("jeffcott", {"run.duration": "3 s"})
    assert "too quick" in str(rs.fit(model, DAMPING, rs.simulate(model), starts=1))


CLEARANCE, UNBALANCE = "damper.f.clearance", "unbalance.u.amount"
TRUTH = {CLEARANCE: 70e-6, UNBALANCE: 90e-6}


@pytest.fixture(scope="module")
def damped():
    path = Path(__file__).parents[1] / "data/bistable.toml"
    return rs.load(path, {"run.duration": "12 s", "run.sample_rate": "4 kHz"})


@pytest.fixture(scope="module")
def sweep(damped, tmp_path_factory):
    """A run as a test stand would save it, with 2 um of noise, and a mark on the shaft."""
    run, random = (
        rs.simulate(damped.replace(TRUTH | {"run.solver": "native"})),
        np.random.default_rng(0),
    )
    x, y = (1e6 * run[f"probe/p/{axis}"] + random.normal(0, 2, run.samples) for axis in "xy")
    mark = 5 * np.clip(0.5 + np.sin(run["angle"] - 1.0), 0, 1)
    headings = "time [s],speed [rpm],mark [V],p_x [um],p_y [um]"
    return table(
        tmp_path_factory.mktemp("stand"),
        headings,
        run["time"],
        run["speed"] * 30 / math.pi,
        mark,
        x,
        y,
    )


@pytest.mark.parametrize("tachometer", [None, "mark"])
def test_a_noisy_record_gives_back_clearance_and_unbalance(damped, sweep, tmp_path, tachometer):
    path = tmp_path / "record.h5"
    record = rs.import_record(sweep, path, tachometer=tachometer, channels=["p_x", "p_y"])
    free = [*TRUTH, "unbalance.u.angle"] if tachometer else list(TRUTH)
    found = rs.fit(damped, free, record, starts=1)
    assert {key: found.values[key] for key in TRUTH} == pytest.approx(TRUTH, rel=0.015)
    assert ("amplitude and phase" in str(found)) == bool(tachometer)
    assert len(found.plot().axes) == (4 if tachometer else 2)
    if tachometer:  # the mark passes 1 rad after the unbalance
        assert found.values["unbalance.u.angle"] == pytest.approx(1.0, abs=0.03)
