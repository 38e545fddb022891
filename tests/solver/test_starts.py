"""A run from its static equilibrium, and from the end of another result."""

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.machine.system import System
from rotorsim.machine.warm_run import running_machine
from rotorsim.solver.native.integrator import Native

NOSE = "probe/compressor_nose/y"


@pytest.mark.parametrize(
    ("name", "speed"),
    [
        ("jeffcott", "3000 rpm"),
        ("turbocharger", "0 rpm"),
        ("turbocharger_thermal", "0 rpm"),
        ("jeffcott_floating_ring", "3000 rpm"),
        ("turbocharger_semi_floating", "8000 rpm"),
    ],
)
def test_a_balanced_machine_stays_in_its_equilibrium(name, speed):
    run = {"speed": speed, "duration": "5 ms", "start": "equilibrium"}
    result = rs.simulate(
        rs.load(name, {"run": run, "unbalance": None, "thrust": None, "gravity": 9.81})
    )
    for path in (path for path in result if path.startswith("probe/") and path.endswith("y")):
        assert np.ptp(result[path]) < 1e-3 * np.abs(result[path]).max() > 1e-9


def test_a_cartridge_without_a_spring_starts_on_its_wall():
    run = {"speed": "0 rpm", "duration": "1 ms", "start": "equilibrium"}
    result = rs.simulate(rs.load("turbocharger", {"run": run}))
    assert result["damper/film/eccentricity"][0] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("solver", ["lsoda", "native"])
def test_two_runs_in_a_row_are_one(solver, tmp_path):
    hum = {"at": 0, "direction": "x", "amount": 5, "frequency": 333}
    changes = {"force.hum": hum, "thrust.rise_time": "15 ms", "run.solver": solver}
    model = rs.load("turbocharger", {**changes, "run.tolerance": 1e-7})

    def run(low, high, duration, **more):
        keys = {"speed": [f"{low} rpm", f"{high} rpm"], "duration": duration, **more}
        return model.replace({f"run.{key}": value for key, value in keys.items()})

    whole = rs.simulate(run(60000, 64000, 0.02))
    first = rs.simulate(run(60000, 62000, 0.01), tmp_path / "first.h5")
    second = rs.simulate(run(62000, 63000, 0.005, start=first))
    third = run(63000, 64000, 0.005, start=second.path)

    def stop(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rs.simulate(third, tmp_path / "third.h5", progress=stop)
    del second  # resuming needs it no longer
    last = rs.simulate(third, tmp_path / "third.h5", resume=True)
    for path in (NOSE, "bearing/turbine_side/force_x", "bearing/turbine_side/force_z", "angle"):
        assert last[path][-1] == pytest.approx(whole[path][-1], abs=1e-3 * np.ptp(whole[path]))


def test_a_run_with_more_modes_carries_on_without_a_jolt():
    model = rs.load("turbocharger", {"run.speed": "60000 rpm", "run.duration": "10 ms"})
    first = rs.simulate(model)
    then = rs.simulate(model.replace({"run.start": first, "shaft.modes": 7}))
    for path in (NOSE, "bearing/turbine_side/force_x", "damper/film/force_y"):
        assert then[path][0] == pytest.approx(first[path][-1], abs=1e-3 * np.ptp(first[path]))
    jump = rs.simulate(model.replace({"run.start": first, "run.speed": "30000 rpm"}))
    assert any("the speed jumps" in note for note in jump.summary().notes)


def test_a_result_that_does_not_fit_is_refused(tmp_path):
    other = rs.simulate(rs.load("jeffcott", {"run.duration": "10 ms"}))
    for start, words in ((other, "another length"), (tmp_path / "none.h5", "no such result")):
        with pytest.raises(rs.InputError, match=f"run.start: .*{words}"):
            rs.simulate(rs.load("turbocharger", {"run.start": start}))


def test_the_native_solver_starts_from_the_state_that_it_is_handed():
    model = rs.load("jeffcott", {"run.duration": "0.1 s"})
    system = System(running_machine(model), model.spin)
    solver, times = Native(system, model.run, 1000), model.run.interval * np.arange(50)
    first, again = (solver.advance(times, np.zeros(system.size), 1.0) for _ in range(2))
    assert np.array_equal(first, again) and first.any()
