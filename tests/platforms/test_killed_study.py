import subprocess
import sys
import time

import pytest

import rotorsim as rs

psutil = pytest.importorskip("psutil")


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
    left = psutil.wait_procs(workers, timeout=10)[1]
    left = [worker for worker in left if worker.status() != psutil.STATUS_ZOMBIE]
    for worker in left:
        worker.kill()
    assert len(workers) >= 2 and not left
