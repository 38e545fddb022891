"""File systems that lack a call, and workers that lack the study's folder."""

import errno
import os
import pickle
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import h5py
import numpy as np
import pytest

import rotorsim as rs
from rotorsim.outputs import locks

fcntl = pytest.importorskip("fcntl")

MODEL = rs.load("jeffcott", {"run.speed": "2000 rpm", "run.duration": "2 s"})
VARY = {"bearing.dashpot.damping": [100, 200]}
AMPLITUDES = pytest.approx([22.23e-6, 16.37e-6], rel=2e-3)  # of the Jeffcott rotor's closed form


def refusing(number):
    def call(*_):
        raise OSError(number, os.strerror(number))

    return call


@pytest.fixture(params=[errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP], ids=errno.errorcode.get)
def without_locks(request, monkeypatch):
    rs.simulate(MODEL)  # loads the kernels, whose cache has locks and tests of its own
    monkeypatch.setattr(fcntl, "flock", refusing(request.param))


def test_without_locks_old_lock_files_bar_nothing_but_a_live_run_does(tmp_path, without_locks):
    def intrude(*_):
        with pytest.raises(rs.InputError, match="another run is writing"):
            rs.simulate(MODEL, path, force=True)

    path = tmp_path / "r.h5"
    (old := tmp_path / ".r.h5.lock").touch()
    assert rs.simulate(MODEL, path, progress=intrude).status == "complete"
    assert set(tmp_path.iterdir()) == {path, old}


def test_a_killed_runs_lease_is_taken_over_at_once(tmp_path, without_locks):
    script = f"""
import fcntl, os, pathlib
from rotorsim.outputs.locks import locked
fcntl.flock = lambda *_: os.close(-1)
with locked(pathlib.Path({str(tmp_path / ".r.h5.lock")!r}), wait=False):
    os._exit(0)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert (tmp_path / ".r.h5.lease").exists()
    assert rs.simulate(MODEL, tmp_path / "r.h5").status == "complete"


def test_another_nodes_lease_holds_until_it_is_not_renewed(tmp_path, without_locks):
    (lease := tmp_path / ".r.h5.lease").write_text("4711 another-node")
    with pytest.raises(rs.InputError, match="lapses within 60 s"):
        rs.simulate(MODEL, tmp_path / "r.h5")
    os.utime(lease, (time.time() - 70,) * 2)
    assert rs.simulate(MODEL, tmp_path / "r.h5").status == "complete"


def test_a_lease_is_renewed_and_waited_for(tmp_path, without_locks, monkeypatch):
    def follow():
        with locks.locked(tmp_path / "a.lock", wait=True):
            order.append("second")

    monkeypatch.setattr(locks, "_RENEWAL", 0.01)
    order, second = [], threading.Thread(target=follow)
    with locks.locked(tmp_path / "a.lock", wait=True):
        os.utime(tmp_path / "a.lease", (0, 0))
        while not (tmp_path / "a.lease").stat().st_mtime:
            time.sleep(0.01)
        second.start()
        second.join(0.3)
        order.append("first")
    second.join()
    assert order == ["first", "second"]


def test_reading_takes_no_lock(tmp_path):
    """A held lock fails HDF5's own attempt, as a file system without locks does."""
    path = rs.simulate(MODEL, tmp_path / "r.h5").path
    with path.open("rb") as other:
        fcntl.flock(other, fcntl.LOCK_EX)
        assert rs.open_result(path)["time"][-1] == pytest.approx(2)
    with h5py.File(path) as file:
        assert np.array_equal(rs.open_result(path)["time"], file["time"])


@pytest.mark.parametrize("number", [errno.EOPNOTSUPP, errno.EINVAL, errno.ENOSYS])
@pytest.mark.parametrize("call", ["posix_fallocate", "fsync", "statvfs"])
def test_a_run_does_without_a_call_that_the_file_system_lacks(monkeypatch, call, number):
    usual = rs.simulate(MODEL)
    monkeypatch.setattr(os, call, refusing(number), raising=False)
    assert np.array_equal(rs.simulate(MODEL)["probe/disc/x"], usual["probe/disc/x"])


def test_a_full_disk_is_still_refused(monkeypatch):
    monkeypatch.setattr(os, "posix_fallocate", refusing(errno.ENOSPC), raising=False)
    with pytest.raises(rs.InputError, match="No space left"):
        rs.simulate(MODEL)


class Elsewhere(ThreadPoolExecutor):
    """Workers to whom these of a job's paths lead to a disk of their own."""

    def __init__(self, disk, paths=("path", "stop", "beacon")):
        super().__init__(1)
        self.disk, self.paths = disk, paths

    def submit(self, work, packed):
        job = pickle.loads(packed)[0]
        moved = {name: self.disk / getattr(job, name).name for name in self.paths}
        return super().submit(work, replace(job, **moved).packed())


@pytest.mark.parametrize("paths", [("path", "stop", "beacon"), ("path",)])
def test_a_case_whose_file_never_arrives_fails_and_runs_again(tmp_path, monkeypatch, paths):
    monkeypatch.setattr("rotorsim.studies.folder._NETWORK_PAUSES", (0.0, 0.01, 0.04))  # in vain
    with Elsewhere(tmp_path / "node", paths) as workers:
        lost = rs.study(MODEL, VARY, tmp_path / "study", executor=workers)
    assert ["does not share the folder" in case.failure for case in lost.failed] == [True, True]
    assert (tmp_path / "node").exists() == ("beacon" not in paths)
    with ThreadPoolExecutor(1) as workers:
        again = rs.study(MODEL, VARY, tmp_path / "study", executor=workers)
    assert all(case.file.exists() and not case.reused for case in again)


def test_summaries_need_no_shared_folder(tmp_path):
    with Elsewhere(tmp_path / "node") as workers:
        found = rs.study(MODEL, VARY, tmp_path / "study", executor=workers, summaries_only=True)
    assert found["amplitude"] == AMPLITUDES
    assert not (tmp_path / "node").exists()


@pytest.mark.parametrize(
    "rule",
    [
        {"limits": "hertz_pressure < 2 GPa"},
        {"limits": ["amplitude < 1 mm", "bearing/dashpot/eccentricity < 0.8"]},
        {"limits": "bearing/dashpot/amplitude < 1 mm"},
        {"best": "damper_film"},
    ],
)
def test_a_measure_that_no_case_has_is_refused_before_any_runs(tmp_path, rule):
    with pytest.raises(rs.InputError, match=r"no case has .*choose from: amplitude, displacement"):
        rs.study(MODEL, VARY, tmp_path / "study", **rule)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["jeffcott", "turbocharger"])
def test_the_measures_foreseen_are_those_found(name):
    model = rs.load(name, {"run.duration": "5 ms"})
    with ThreadPoolExecutor(1) as workers:
        found = rs.study(model, {"gravity": [9.81]}, executor=workers)
    with pytest.raises(rs.InputError) as refusal:
        rs.study(model, {"gravity": [9.81]}, best=f"probe/{next(iter(model.probe))}/film_min")
    assert str(refusal.value).endswith(": " + ", ".join(each.name for each in found.measures))


def test_a_measure_that_only_a_later_case_has_is_taken():
    vary = {"probe.extra": [None, {"at": 0.1}]}
    model = MODEL.replace({"probe.extra": {"at": 0.1}})
    with ThreadPoolExecutor(1) as workers:
        found = rs.study(model, vary, executor=workers, best="probe/extra/amplitude")
    assert found.best().number == 2
