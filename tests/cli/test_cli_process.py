"""What only a real process shows: imports, encodings, pipes, terminals and signals."""

import os
import signal
import subprocess
import sys

import pytest

from rotorsim.result import Result

ROTORSIM = [sys.executable, "-m", "rotorsim"]
SHORT_RUN = ["run", "jeffcott", "--set", "run.duration=0.05 s"]
NOT_FOR_A_RUN = {"matplotlib", "pint", "jinja2", "fluids", "ht", "CoolProp", "loky", "distributed"}
NOT_FOR_A_RUN |= {"scipy.signal", "scipy.stats", "scipy.interpolate"}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


def finished(command, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run(command, text=True, timeout=300, **options)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "pydantic", "rich", "numba", "matplotlib"}),
        (["run", "turbocharger", "--set", "run.duration=1 ms"], NOT_FOR_A_RUN),
    ],
)
def test_heavy_libraries_load_only_when_needed(arguments, unwanted, tmp_path):
    done = finished([sys.executable, "-X", "importtime", *ROTORSIM[1:], *arguments], cwd=tmp_path)
    imported = {line.split("|")[-1].strip() for line in done.stderr.split("\n")}
    assert done.returncode == 0 and "typer" in imported and not imported & unwanted


def test_an_ascii_terminal_gets_escapes():
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = finished([*ROTORSIM, "check", "jeffcott", "--set", "name=Läufer"], env=environment)
    assert done.returncode == 0 and r"L\xe4ufer" in done.stdout


@posix
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = finished([*ROTORSIM, "example"], stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


@posix
def test_a_terminal_gets_a_live_bar(tmp_path):
    screen, terminal = os.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    done = finished([*ROTORSIM, *SHORT_RUN], stderr=terminal, cwd=tmp_path, env=environment)
    shown = os.read(screen, 1 << 16)
    os.close(screen)
    os.close(terminal)
    assert done.returncode == 0 and b"100%" in shown and b"\x1b[?25h" in shown  # cursor is back


@posix
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_run_keeps_what_it_computed(stop, tmp_path):
    with subprocess.Popen(
        [*ROTORSIM, "run", "turbocharger", "-o", "r.h5"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        next(line for line in process.stderr if line.startswith("[#"))
        process.send_signal(stop)
        said = process.stderr.read()
    assert process.returncode == 128 + stop
    assert "Interrupted" in said and "r.h5" in said and "Traceback" not in said
    result = Result(tmp_path / "r.h5")
    assert result.status == "interrupted" and 0 < result.samples < 200_001
