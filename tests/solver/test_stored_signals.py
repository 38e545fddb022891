"""A run that stores some signals, filtered ones, or none at all."""

import numpy as np
import pytest
from drive_cases import sprung_disc

import rotorsim as rs
from rotorsim.solver.decimation import decimated
from rotorsim.solver.history import UnstoredRun
from rotorsim.summary.survey import Survey

SHORT = {"run.duration": 0.2, "run.solver": "native"}


@pytest.mark.parametrize("name", ("turbocharger", "turbocharger_on_engine"))
@pytest.mark.parametrize(("above", "after"), [(0, 0), (3500, 0.03)])
def test_a_summary_without_a_file_is_that_of_the_file(name, above, after):
    model = rs.load(name, SHORT)
    stored = rs.simulate(model).summary(f"{above} rad/s", after=after)
    run = UnstoredRun(model)
    survey = Survey(run, run.duration, above, after)
    for block in run.blocks():
        survey.add(block)
    alone = survey.summary()
    assert (alone.peaks, alone.warnings) == (stored.peaks, stored.warnings)
    assert alone.energy == pytest.approx(stored.energy)
    for bearing, life in stored.life.items():
        assert alone.life[bearing].shortest == pytest.approx(life.shortest)


@pytest.mark.parametrize("name", ("turbocharger", "turbocharger_on_engine"))
def test_a_choice_of_signals_keeps_their_values_and_the_verdict(name, tmp_path):
    model = rs.load(name, {**SHORT, "probe.turbine_nose.clearance": "20 um"})
    whole, some = rs.simulate(model), rs.simulate(model.replace({"run.signals": "probe/comp*/x"}))
    assert "ground/force_x" not in some
    assert some.path.stat().st_size < 0.4 * whole.path.stat().st_size
    for path in ("probe/compressor_nose/y", "loss_power"):
        assert np.array_equal(some[path], whole[path])
    assert some.summary().exceeded == whole.summary().exceeded != ()
    assert some.summary().life == whole.summary().life
    with pytest.raises(rs.InputError, match='"state" among run'):
        some.probe("50 mm")
    assert "Verdict" in rs.report(some, tmp_path / "some.html").read_text(encoding="utf-8")


def test_an_unknown_signal_is_refused_before_the_run(tmp_path):
    with pytest.raises(rs.InputError, match=r'no signal "probe/disk/x"; did you mean "probe/disc'):
        rs.simulate(rs.load("jeffcott", {"run.signals": ["probe/disk/x"]}), tmp_path / "r.h5")
    assert not (tmp_path / "r.h5").exists()


@pytest.mark.parametrize("length", (9, 4001))
def test_the_filter_keeps_a_straight_line_whatever_the_blocks(length):
    ramp = np.tile(np.arange(length, dtype=float), (2, 1))
    rows = np.hstack(list(decimated(np.array_split(ramp, 7, axis=1), ["time", "probe/a/x"], 4)))
    assert rows == pytest.approx(ramp[:, ::4], abs=1e-9)


def shaken(**run):
    forces = {
        str(hertz): {"at": 0.1, "direction": "x", "amount": 1e-5 * hertz**2, "frequency": hertz}
        for hertz in (390, 610)
    }
    run = {"duration": 2, "sample_rate": 1000, "tolerance": 1e-8, **run}
    return sprung_disc(None, run, force=forces).replace({"force.610.phase": "70 deg"})


def test_a_line_above_half_the_sample_rate_does_not_alias():
    def line(result):
        time, x = (result.read(path, 900, 1900) for path in ("time", "probe/disc/x"))
        return 2 * np.mean(x * np.exp(-2j * np.pi * 390 * time))

    rate = 2 * np.pi * 390
    exact = 1e-5 * 390**2 / (8e4 - 2 * rate**2 + 40j * rate)
    assert line(rs.simulate(shaken(anti_alias=True))) == pytest.approx(exact, rel=5e-4)
    assert abs(line(rs.simulate(shaken())) / exact - 1) > 0.9


def test_a_filtered_run_resumes_without_a_seam(tmp_path):
    model = shaken(anti_alias=True, signals=["probe", "state"], duration=0.5)

    def interrupt(time, _):
        if time > 0.02:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rs.simulate(model, tmp_path / "run.h5", progress=interrupt)
    resumed, whole = rs.simulate(model, tmp_path / "run.h5", resume=True), rs.simulate(model)
    assert np.array_equal(resumed["time"], whole["time"])
    x = whole["probe/disc/x"]
    assert resumed["probe/disc/x"] == pytest.approx(x, abs=1e-4 * abs(x).max())
    assert any("anti_alias" in each for each in whole.summary().warnings)
