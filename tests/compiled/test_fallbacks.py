"""The two shortcuts through numba's and numpy's insides are in use, and kernels work without."""

import os
import runpy
import subprocess
import sys

import pytest

from rotorsim.compiled import deferred, jit, raw

PROGRAM = """
import sys
import numpy as np
{before}
from rotorsim.compiled import jit, raw
{after}

@jit.subroutine
def doubled(value):
    return 2 * value

def kernel(source, target):
    for i in range(3):
        raw.floats(target, (3, 2))[i, 1] = doubled(raw.floats(source, 3)[i])
    return target

source, target = np.arange(4.0)[1:], np.zeros((3, 2))
compiled, held = jit.entry_point(kernel, raw.RAW, raw.RAW), sys.getrefcount(target)
assert compiled(source, target) is target
assert sys.getrefcount(target) == held
print(target.tolist(), "pipeline_class" in jit.HELPER)
"""


def test_the_shortcuts_suit_the_installed_libraries():
    assert jit.HELPER["pipeline_class"] is deferred.HelperCompiler
    assert raw.DATA_OFFSET and not raw._holds_address(raw.DATA_OFFSET + 8)


@pytest.mark.parametrize(
    "before, after, defers",
    [
        ("", "", True),
        ("sys.modules['rotorsim.compiled.deferred'] = None", "raw.DATA_OFFSET = None", False),
    ],
    ids=["with", "without"],
)
def test_a_kernel_gives_the_same_either_way(tmp_path, before, after, defers):
    command = [sys.executable, "-c", PROGRAM.format(before=before, after=after)]
    environment = {**os.environ, "ROTORSIM_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.stdout.strip() == f"[[0.0, 2.0], [0.0, 4.0], [0.0, 6.0]] {defers}", done.stderr


def test_a_changed_code_library_is_noticed(monkeypatch):
    monkeypatch.setattr("numba.core.codegen.JITCodeLibrary", type("Changed", (), {}))
    with pytest.raises(ImportError, match="has changed"):
        runpy.run_path(deferred.__file__)
