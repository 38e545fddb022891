"""The amplitude is half the longest chord of the orbit, without sag or drift."""

from pathlib import Path

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.summary.swing import widest_swing

MACHINES = Path(__file__).parents[1] / "data/machines"
TURNS = np.arange(50_000) / 25


def amplitude(orbit, speed=1000.0, size=7000, turns=TURNS):
    numbers = np.arange(len(orbit), dtype=float)
    columns = np.array([speed + 0 * numbers, numbers, orbit.real, orbit.imag, 2 * np.pi * turns])
    blocks = (columns[:, first : first + size] for first in range(0, len(orbit), size))
    return widest_swing(blocks, len(orbit)).value


def whirl(order):
    return np.exp(2j * np.pi * order * TURNS)


@pytest.mark.parametrize("size", [7, 100, 10_000])
@pytest.mark.parametrize("turns", [0, 3, 100])
def test_it_does_not_depend_on_the_blocks_that_are_read(size, turns):
    numbers = np.arange(2401.0)
    orbit = 3.0 * np.sin(2 * np.pi * numbers / 120) + 5.0 + 0.1j * numbers
    found = amplitude(orbit, size=size, turns=turns * numbers / 2400)
    assert found == pytest.approx(3.0)


@pytest.mark.parametrize("degrees", [0, 11, 45, 86, 133])
def test_it_is_the_same_however_the_axes_are_turned(degrees):
    ellipse = (4 * whirl(1.01) + 3 * whirl(-1.01)) * np.exp(1j * np.radians(degrees))
    assert amplitude(ellipse - 20j) == pytest.approx(7.0, rel=3e-3)


@pytest.mark.parametrize("order", [0.43, 0.091, 0.045, 0.0123, 0.0031])
def test_whirl_counts_however_slow(order):
    assert amplitude(9 * whirl(order) + whirl(1)) == pytest.approx(10.0, rel=5e-3)


@pytest.mark.parametrize(
    "centre",
    [
        -50j * (1 - np.exp(-TURNS / 300)),
        -50j * np.sin(np.pi * TURNS / TURNS[-1]) ** 2,
    ],
    ids=["sinking", "sinking and lifting off"],
)
def test_drift_does_not_count(centre):
    assert amplitude(centre + whirl(1.01)) == pytest.approx(1.0, rel=0.02)


def test_a_journal_that_rises_and_falls_with_its_speed_does_not_vibrate():
    speed = 1000 + 900 * np.sin(2 * np.pi * TURNS / 400)
    assert amplitude(speed / 900 + whirl(1.01), speed) == pytest.approx(1.0, rel=0.02)


def test_a_tilted_ellipse_has_the_amplitude_of_the_linear_response():
    model = rs.load(MACHINES / "tilted_ellipse.toml")
    (peak,) = rs.response(model).peaks["disc"]
    found = rs.simulate(model).summary()["probe/disc/amplitude"].value
    assert found == pytest.approx(peak.amplitude, rel=5e-3)
    assert found == pytest.approx(105.3e-6, rel=5e-3)


def test_whirl_at_a_twentieth_of_shaft_speed_has_the_chord_of_its_signal():
    result = rs.simulate(rs.load(MACHINES / "slow_whirl.toml", {"run.duration": "0.12 s"}))
    chord = max(np.ptp(result.read(f"probe/nose/{axis}", -2000)) for axis in "xy")
    found = result.summary()["probe/nose/amplitude"].value
    assert found == pytest.approx(chord / 2, rel=5e-3)
    assert found == pytest.approx(96.0e-6, rel=0.01)
