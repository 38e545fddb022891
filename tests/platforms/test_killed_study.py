import subprocess
import sys
import time

import pytest

import rotorsim as rs

psutil = pytest.importorskip("psutil")


def runs(process):
    """An orphan that has ended may stay a zombie for long."""
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_workers_end_with_their_study_on_any_system(tmp_path):
    options = ["--vary", "run.duration=100, 101 s", "--workers", "2", "-o", tmp_path]
    with subprocess.Popen(
        [sys.executable, "-m", "rotorsim", "study", "jeffcott", *options]
    ) as study:
        try:
            while not any(rs.open_result(path).samples > 1 for path in tmp_path.glob("case_*.h5")):
                assert study.poll() is None
                time.sleep(0.05)
            workers = psutil.Process(study.pid).children(recursive=True)
        finally:
            study.kill()
    deadline = time.monotonic() + 10
    while (left := list(filter(runs, workers))) and time.monotonic() < deadline:
        time.sleep(0.05)
    for worker in left:
        worker.kill()
    assert len(workers) >= 2 and not left
