"""The kernel cache, as one process after another meets it."""

import os
import subprocess
import sys

import pytest

from rotorsim.compiled.fingerprint import fingerprint

CALLEE = """
from rotorsim.compiled.jit import inline

@inline
def scaled(x):
    return {factor} * x
"""
SCRIPT = """
import callee
from rotorsim.compiled.jit import entry_point

def tiny_kernel(x):
    return callee.scaled(x)

print(entry_point(tiny_kernel, 1.0)(10.0))
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)

    def start(factor=2, cache=tmp_path / "cache"):
        (tmp_path / "callee.py").write_text(CALLEE.format(factor=factor))
        return subprocess.Popen(
            [sys.executable, "-B", tmp_path / "script.py"],
            env={**os.environ, "ROTORSIM_CACHE_DIR": str(cache)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    return start


def finish(process):
    printed, said = process.communicate(timeout=120)
    assert process.returncode == 0, said
    return float(printed), said.strip()


COMPILING = "Compiling tiny kernel (first run only)..."


def test_only_the_first_process_compiles_until_a_callee_changes(start):
    assert finish(start()) == (20, COMPILING)
    assert finish(start()) == (20, "")
    assert finish(start(factor=3)) == (30, COMPILING)


@pytest.mark.skipif(os.name != "posix", reason="Windows always has locks")
@pytest.mark.parametrize("refusal", ["ENOSYS", "ENOLCK"])
def test_without_locks_an_old_lock_file_stops_nothing(start, tmp_path, refusal):
    finish(start())
    assert list((tmp_path / "cache").glob("*.lock"))
    without_locks = f"""
import errno, fcntl
def refuse(*_):
    raise OSError(errno.{refusal}, "no locks")
fcntl.flock = refuse
"""
    (tmp_path / "script.py").write_text(without_locks + SCRIPT)
    finish(start())
    assert finish(start()) == (20, "")


def test_a_damaged_cache_is_rebuilt(start, tmp_path):
    finish(start())
    for suffix in ("nbc", "nbi"):
        (file,) = (tmp_path / "cache").rglob(f"*.{suffix}")
        file.write_bytes(file.read_bytes()[:40])
        assert finish(start()) == (20, COMPILING)
    assert finish(start()) == (20, "")


def test_a_cache_that_cannot_be_written_is_done_without(start, tmp_path):
    locked = tmp_path / "locked"
    locked.mkdir(mode=0o500)
    if os.access(locked, os.W_OK):  # an administrator may write anywhere but inside a file
        locked = tmp_path / "script.py" / "cache"
    answer, said = finish(start(cache=locked))
    assert answer == 20 and "cannot be cached" in said


@pytest.mark.parametrize(
    ("source", "old", "new"),
    [
        ("K = 2.0\ndef f(x): return K * x", "2.0", "3.0"),
        ("K = np.arange(5000.0)\nK[2500] = 1\ndef f(x): return K[x]", "= 1", "= 2"),
        ("K = ((1, 2), (3,))\ndef f(x): return K[0][-1]", "(1, 2), (3,)", "(1,), (2, 3)"),
        ("def g(x, k=2): return k * x\ndef f(x): return g(x)", "k=2", "k=3"),
        (
            "def g(a, b): return a - b\ndef f(x): return g(a=x, b=1)",
            "a, b): return a - b",
            "b, a): return b - a",
        ),
        ("def make(k): return lambda x: k * x\nf = make(2)", "(2)", "(3)"),
        ("g = numba.njit(lambda x: 2 * x)\ndef f(x): return g(x)", "2 *", "3 *"),
        ("g = numba.vectorize(lambda x: 2 * x)\ndef f(x): return g(x)", "2 *", "3 *"),
        ("def g(x): pass\noverload(g)(lambda x: lambda x: 2)\ndef f(x): return g(x)", ": 2", ": 3"),
        ("g = intrinsic(lambda context: 2)\ndef f(x): return g()", ": 2", ": 3"),
        ("class K(IntEnum): A = 2\ndef f(x): return K.A * x", "= 2", "= 3"),
        ("class P(NamedTuple): k: int = 2\ndef f(x): return P().k", "= 2", "= 3"),
    ],
)
def test_every_way_into_a_kernel_changes_its_fingerprint(source, old, new):
    def digest(text):
        names = {"__name__": "mine"}
        exec(IMPORTS + text, names)
        return fingerprint(names["f"])

    assert digest(source) == digest(source) != digest(source.replace(old, new))


IMPORTS = """
import numba, numpy as np
from enum import IntEnum
from typing import NamedTuple
from numba.extending import intrinsic, overload
"""
