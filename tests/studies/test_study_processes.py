"""Real processes: unguarded scripts, killed workers and Ctrl-C."""

import csv
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

import rotorsim as rs

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

SCRIPT = """
from typing import Literal
import rotorsim as rs
from rotorsim.compiled.jit import inline
from rotorsim.compiled.memory import layout
from rotorsim.elements.element import Bearing
from rotorsim.elements.law import Law, kernel
from rotorsim.elements.registry import register
from rotorsim.input.units import Damping

@inline
def drag(damping, velocity):
    return -damping * velocity

@kernel(layout("damping"))
def pot(data, port):
    port.force[0] = drag(data.damping, port.velocity[0])
    port.force[1] = drag(data.damping, port.velocity[1])

@register
class Pot(Bearing):
    type: Literal["pot"] = "pot"
    damping: Damping

    def law(self, setting):
        return Law(pot, pot.data(damping=self.damping))

model = rs.load("jeffcott", {"run.speed": "2000 rpm", "run.duration": "2 s"})
mine = model.replace({"bearing.dashpot": {"type": "pot", "at": 0.2, "damping": 1}})
print(*rs.study(mine, {"bearing.dashpot.damping": [100, 200]}, workers=1)["amplitude"])
"""


def test_an_unguarded_script_on_stdin_with_its_own_bearing():
    done = subprocess.run(
        [sys.executable], input=SCRIPT, capture_output=True, text=True, timeout=200
    )
    assert done.returncode == 0, done.stderr
    assert list(map(float, done.stdout.split())) == pytest.approx([22.23e-6, 16.37e-6], rel=2e-3)
    assert done.stderr.count("Compiling pot") == 2  # the script and its worker, not each case


@pytest.fixture
def started(tmp_path):
    """A study whose second case is in flight, with its child processes."""
    options = ["--vary", "run.duration=0.1, 100, 0.2 s", "--workers", "1", "--no-report"]
    command = [sys.executable, "-m", "rotorsim", "study", "jeffcott", *options, "-o", tmp_path]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            while not any(rs.open_result(p).samples > 1 for p in tmp_path.glob("case_100s*.h5")):
                assert process.poll() is None
                time.sleep(0.01)
            yield process, psutil.Process(process.pid).children(recursive=True)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def statuses(folder):
    with (folder / "summary.csv").open() as file:
        return [row["status"] for row in csv.DictReader(file)]


def test_a_killed_worker_costs_only_its_case_which_resumes(started, tmp_path):
    process, children = started
    (worker,) = (child for child in children if "popen_loky" in " ".join(child.cmdline()))
    assert worker.environ()["OPENBLAS_NUM_THREADS"] == "1"
    worker.kill()
    assert "1 of 3 cases failed" in process.communicate(timeout=100)[1]
    assert process.returncode == 1
    assert statuses(tmp_path) == ["complete", "failed", "complete"]
    again = rs.study(rs.load("jeffcott"), {"run.duration": [0.1, 100, 0.2]}, tmp_path)
    assert [case.reused for case in again] == [True, False, True]
    assert again["amplitude"][1] == pytest.approx(199e-6, rel=0.01)  # the steady peak


@pytest.mark.parametrize("how", ["Ctrl-C", "SIGKILL"])
def test_a_stopped_study_keeps_its_table_and_leaves_no_worker(started, tmp_path, how):
    process, children = started
    if how == "Ctrl-C":
        os.killpg(process.pid, signal.SIGINT)
    else:
        process.kill()
    errors = process.communicate(timeout=100)[1]  # ends once every child has closed the pipe
    if how == "Ctrl-C":
        assert process.returncode == 130
        assert "1 of 3 cases complete" in errors and "Traceback" not in errors
    for child in psutil.wait_procs(children, timeout=1)[1]:
        assert child.status() == psutil.STATUS_ZOMBIE
    assert statuses(tmp_path) == ["complete", "unfinished", "unfinished"]
