"""Real processes are stopped at real moments."""

import signal
import subprocess
import sys
import time

import h5py
import numpy as np
import pytest

import rotorsim as rs

CHANGES = {"run.duration": "0.6 s", "run.speed": ["40000 rpm", "90000 rpm"]}
NOSE = "probe/compressor_nose/x"
SCRIPT = f"""
import sys
import rotorsim as rs
model = rs.load("turbocharger", {CHANGES})
rs.simulate(model, sys.argv[1], resume=True, progress=lambda time, _: print(time, flush=True))
"""


@pytest.fixture(scope="module")
def model():
    return rs.load("turbocharger", CHANGES)


@pytest.fixture(scope="module")
def unbroken(model):
    return rs.simulate(model)


def start(path):
    command = [sys.executable, "-c", SCRIPT, str(path)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def interrupt(model, path, at, **options):
    def stop(time, _):
        if time > at:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rs.simulate(model, path, progress=stop, **options)


def assert_like(result, unbroken):
    assert np.array_equal(result["time"], unbroken["time"][: result.samples])
    error = np.abs(result[NOSE] - unbroken[NOSE][: result.samples]).max()
    assert error < 1e-3 * np.abs(unbroken[NOSE]).max()


def test_a_run_killed_again_and_again_ends_like_an_unbroken_one(tmp_path, model, unbroken):
    path, saved = tmp_path / "r.h5", 0
    moments = [(signal.SIGKILL, 1, 0.0), (signal.SIGINT, 3, 0.002), (signal.SIGKILL, 4, 0.03)]
    for how, checkpoints, delay in moments:
        with start(path) as process:
            reported = [float(process.stdout.readline()) for _ in range(checkpoints)][-1]
            time.sleep(delay)
            process.send_signal(how)
            process.communicate()
        with h5py.File(path) as file:
            assert file.attrs["status"] == ("running" if how == signal.SIGKILL else "interrupted")
            assert file["time"][-1] >= reported
            assert len(file["time"]) > saved
            saved = len(file["time"])
        assert_like(rs.open_result(path), unbroken)
    result = rs.simulate(model, path, resume=True)
    assert (result.status, result.samples) == ("complete", unbroken.samples)
    assert_like(result, unbroken)
    assert list(tmp_path.iterdir()) == [path]


def test_a_second_run_is_kept_off_a_file_in_use_but_may_read_it(tmp_path, model, unbroken):
    path = tmp_path / "r.h5"
    with start(path) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGSTOP)
        try:
            for options in ({}, {"force": True}, {"resume": True}):
                with pytest.raises(rs.InputError, match="another run"):
                    rs.simulate(model, path, **options)
            assert "still going" in rs.open_result(path).summary().warnings[0]
        finally:
            process.send_signal(signal.SIGCONT)
        process.communicate()
    assert np.array_equal(rs.open_result(path)[NOSE], unbroken[NOSE])


def test_force_keeps_the_old_result_until_the_new_one_is_whole(tmp_path, model, unbroken):
    path = tmp_path / "r.h5"
    rs.simulate(model.replace({"run.duration": 0.01}), path)
    old = path.read_bytes()
    with pytest.raises(rs.InputError, match="force=True"):
        rs.simulate(model, path)
    interrupt(model, path, 0.1, force=True)
    assert path.read_bytes() == old
    assert rs.open_result(tmp_path / "r.h5.partial").status == "interrupted"
    assert_like(rs.simulate(model, path, resume=True), unbroken)
    assert list(tmp_path.iterdir()) == [path]


def test_resume_starts_afresh_leaves_finished_work_and_refuses_changes(tmp_path):
    path, model = tmp_path / "r.h5", rs.load("jeffcott", {"run.duration": 1})
    path.touch()
    interrupt(model, path, 0.01, resume=True)
    part = path.read_bytes()
    with pytest.raises(rs.InputError, match=r"changed in wheel\.disc\.mass"):
        rs.simulate(model.replace({"wheel.disc.mass": 2}), path, resume=True)
    assert path.read_bytes() == part
    assert rs.simulate(model, path, resume=True).status == "complete"
    finished = path.stat()
    rs.simulate(model, path, resume=True)
    assert (path.stat().st_ino, path.stat().st_mtime_ns) == (finished.st_ino, finished.st_mtime_ns)


@pytest.mark.parametrize("when", ["before", "during"])
def test_a_disk_that_takes_no_more_loses_nothing(tmp_path, model, unbroken, when):
    path = tmp_path / "r.h5"
    limit = "resource.setrlimit(resource.RLIMIT_FSIZE, (2_000_000, 2_000_000))"
    script = f"""
import resource
import rotorsim as rs
model = rs.load("turbocharger", {CHANGES})
{limit if when == "before" else ""}
try:
    rs.simulate(model, {str(path)!r}, progress=lambda time, _: time > 0.05 and {limit})
except rs.RotorsimError as error:
    print(error)
"""
    said = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert "cannot write" in said.stdout
    if when == "during":
        kept = rs.open_result(path)
        assert kept.status != "complete" and kept["time"][-1] > 0.05
        assert_like(kept, unbroken)
    assert_like(rs.simulate(model, path, resume=True), unbroken)
    assert list(tmp_path.iterdir()) == [path]


def test_running_again_over_an_unfinished_run_advises_to_resume(model, tmp_path):
    interrupt(model, tmp_path / "r.h5", 0.0)
    with pytest.raises(rs.InputError, match="carry on with resume=True"):
        rs.simulate(model, tmp_path / "r.h5")
    with pytest.raises(rs.InputError, match="choose another name"):
        rs.simulate(model.replace({"gravity": 0}), tmp_path / "r.h5")
