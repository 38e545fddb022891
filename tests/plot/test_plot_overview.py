import io

import numpy as np
import pytest

from rotorsim import plot
from rotorsim.model.reading import load
from rotorsim.plot.envelope import Envelope
from rotorsim.result import Result
from rotorsim.solver.simulation import simulate


def panels(result):
    return {ax.get_title("left"): ax for ax in plot.overview(result).axes}


@pytest.mark.parametrize("blocks", [1, 7, 1500])
def test_an_envelope_does_not_depend_on_the_blocks(blocks):
    values = np.random.default_rng(1).normal(size=1000)
    envelope = Envelope(1000, 50)
    for block in np.array_split(values, blocks):
        envelope.add(block)
    assert np.array_equal(envelope.low, values.reshape(50, 20).min(axis=1))
    assert np.array_equal(envelope.high, values.reshape(50, 20).max(axis=1))


def test_a_sweep_shows_its_true_extremes_against_speed(tmp_path):
    odd = "_tip $^$ <b>"
    model = load("turbocharger", {"run.duration": "0.05 s", "probe": {odd: {"at": "0 mm"}}})
    result = simulate(model, tmp_path / "r.h5")
    shown = panels(result)
    assert len(shown) == 6 and {ax.get_xlabel() for ax in shown.values()} == {"speed (rpm)"}
    motion, film = shown["Probe motion"], shown["Thinnest film"]
    assert motion.get_xlim() == pytest.approx((5000, 120000))
    radius = np.hypot(result[f"probe/{odd}/x"], result[f"probe/{odd}/y"])
    assert motion.get_ylabel().endswith("(µm)")
    assert motion.lines[0].get_ydata().max() == pytest.approx(radius.max() * 1e6)
    thinnest = result["bearing/compressor_side/film_min_inner"].min()
    assert film.lines[0].get_ydata().min() == pytest.approx(thinnest * 1e6)
    assert [text.get_text() for text in motion.get_legend().get_texts()] == [odd]
    motion.figure.savefig(io.BytesIO(), format="raw")


@pytest.mark.parametrize(
    ("speed", "axis", "speed_panel"),
    [
        (["3000 rpm", "0 rpm"], "speed (rpm)", False),
        ("3000 rpm", "time (s)", False),
        ([["0 s", "0 rpm"], ["0.02 s", "3000 rpm"], ["0.05 s", "3000 rpm"]], "time (s)", True),
    ],
)
def test_the_axis_and_the_panels_follow_the_run(speed, axis, speed_panel, tmp_path):
    model = load("jeffcott", {"run.speed": speed, "run.duration": "0.05 s"})
    shown = panels(simulate(model, tmp_path / "r.h5").path)
    assert shown["Probe motion"].get_xlabel() == axis
    assert ("Speed" in shown) == speed_panel and "Hertz pressure" not in shown


def test_a_partial_run_says_so(tmp_path):
    def stop(time, speed):
        if time > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        simulate(load("turbocharger"), tmp_path / "r.h5", progress=stop)
    result = Result(tmp_path / "r.h5")
    figure = plot.overview(result)
    assert "interrupted" in figure.get_suptitle()
    assert figure.axes[0].get_xlim()[1] == pytest.approx(result["speed"][-1] * 30 / np.pi)
