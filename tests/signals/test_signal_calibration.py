import tracemalloc

import numpy as np
import pytest
from signal_cases import RPM, X, made_result, peaks

import rotorsim as rs
from rotorsim.signal_analysis import motion

COURSES = {
    "slow": [(0, 20e3), (0.5, 20.1e3)],
    "fast": [(0, 20e3), (0.25, 60e3)],
    "down": [(0, 60e3), (1, 20e3)],
    "reversed": [(0, -20e3), (1, -60e3)],
    "table": [(0, 20e3), (0.4, 50e3), (0.7, 50e3), (1.2, 30e3)],
    "turning": [(0, 30e3), (0.5, 45e3), (0.55, 60e3), (1, 35e3)],
}
FIXED = 5432.1


def three_lines(time, angle):
    return (
        70
        + 10 * np.cos(angle - 0.7)
        + 3 * np.cos(3.5 * angle)
        + 10 * np.sin(2 * np.pi * FIXED * time)
    )


@pytest.mark.parametrize("orders", [False, True])
@pytest.mark.parametrize("course", COURSES)
def test_moving_and_fixed_lines_read_true_in_every_row(course, orders, tmp_path):
    result = made_result(tmp_path / "r.h5", COURSES[course], three_lines)
    top = min(10e3, 20 * np.abs(result["speed"]).max() / (2 * np.pi))
    found = rs.waterfall(result, X, orders=orders, max_frequency=top)
    shaft = np.abs(found.speed) / (2 * np.pi)
    per = shaft if orders else 1.0
    for hertz, amplitude in ((shaft, 10), (3.5 * shaft, 3), (FIXED, 10)):
        rows = np.broadcast_to(hertz / per < 0.95 * found.lines[-1], shaft.shape)
        read, place = peaks(found, hertz / per, 0.4 * shaft / per)
        assert rows.sum() > 50
        assert read[rows] == pytest.approx(amplitude, rel=0.01)
        assert (place * per / hertz)[rows] == pytest.approx(1, abs=0.02)
    assert found.is_sweep == (course not in ("table", "turning"))


@pytest.mark.parametrize("orders", [False, True])
def test_a_line_above_the_range_does_not_fold_into_it(orders, tmp_path):
    def signal(time, angle):
        return np.cos(angle) + 1000 * np.sin(2 * np.pi * 7777 * time)

    result = made_result(tmp_path / "r.h5", COURSES["down"], signal)
    found = rs.waterfall(result, X, orders=orders, max_order=2)
    assert found.amplitude.max() == pytest.approx(1e-6, rel=0.01)


@pytest.mark.parametrize("orders", [False, True])
def test_forward_means_with_the_spin_on_both_sides_of_standstill(orders, tmp_path):
    def ellipse(time, angle):
        return 5j + 10 * np.exp(1j * angle) + 4 * np.exp(-1j * angle)

    result = made_result(tmp_path / "r.h5", [(0, -30e3), (2, 30e3)], ellipse)
    found = rs.waterfall(result, "disc", orders=orders)
    line = 1.0 if orders else np.abs(found.speed) / (2 * np.pi)
    turning = np.abs(found.speed) > 4000 * RPM
    assert np.isfinite(found.amplitude).all() and np.ptp(np.sign(found.speed[turning])) == 2
    assert peaks(found, line, line / 2)[0][turning] == pytest.approx(10, rel=0.01)
    assert peaks(found, -line, line / 2)[0][turning] == pytest.approx(4, rel=0.01)


@pytest.mark.parametrize("knots", [*COURSES.values(), [(0, -30e3), (2, 30e3)]])
def test_order_tracking_gives_amplitude_and_phase(knots, tmp_path):
    result = made_result(tmp_path / "r.h5", knots, three_lines)
    assert rs.track_order(result, X).phasor == pytest.approx(10e-6 * np.exp(-0.7j), rel=0.002)
    assert rs.track_order(result, X, 3.5).phasor == pytest.approx(3e-6, rel=0.005)


def test_a_spectrum_skips_the_start_and_reads_true_between_bins(tmp_path):
    def settling(time, angle):
        return three_lines(time, angle) + 50 * np.exp(-40 * time) * np.sin(1000 * time)

    found = rs.spectrum(made_result(tmp_path / "r.h5", [(0, 12345), (1, 12345)], settling), X)
    assert found.times == pytest.approx((0.5, 1.0))
    assert found.amplitude.max() == pytest.approx(10e-6, rel=1e-3)
    assert found.frequency[found.amplitude.argmax()] == pytest.approx(12345 / 60, abs=1)
    assert found.amplitude[found.frequency < 180].max() < 1e-9


def test_a_speed_means_its_hold_if_it_has_one(tmp_path):
    result = made_result(tmp_path / "r.h5", COURSES["table"], three_lines, rate=100e3)
    assert rs.spectrum(result, X, speed="50000 rpm").times == pytest.approx((0.55, 0.7))
    assert rs.spectrum(result, X, speed="40000 rpm").speed == pytest.approx(40e3 * RPM, rel=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_half_speed_whirl_leaves_two_points(sign, tmp_path):
    def whirl(time, angle):
        return 10 * np.exp(1j * (angle + 1)) + 3 * np.exp(0.5j * angle)

    result = made_result(tmp_path / "r.h5", [(0, sign * 40e3), (1, sign * 90e3)], whirl)
    marks = 1e6 * motion.poincare(result, "disc", "80000 rpm").marks - 10 * np.exp(1j)
    assert len(marks) >= 20 and np.abs(marks) == pytest.approx(3, abs=0.005)
    assert marks[1:] == pytest.approx(-marks[:-1], abs=0.005)
    values = 1e6 * motion.bifurcation(result, X).values - 10 * np.cos(1)
    assert np.abs(values) == pytest.approx(3, abs=0.01) and abs(values.mean()) < 0.1


def test_memory_does_not_follow_the_length_of_the_run(tmp_path):
    def most(seconds):
        knots = [(0, 5e3), (seconds, 60e3)]
        result = made_result(tmp_path / f"{seconds}.h5", knots, three_lines)
        assert result.model
        tracemalloc.start()
        rs.waterfall(result, X)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert most(40) < 1.2 * most(4)
