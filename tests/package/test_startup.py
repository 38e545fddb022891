"""The short cuts at the start and the end of a command lose nothing."""

import subprocess
import sys

PROGRAM = """
import atexit, sys
from rotorsim.startup import run_and_exit, shorten_imports

def main():
    shorten_imports()
    atexit.register(print, "tidied")
    from scipy import spatial
    print("scipy.spatial.distance" in sys.modules, spatial.distance.euclidean([0, 3], [4, 0]))
    return 3

run_and_exit(main)
"""


def test_a_deferred_module_works_and_the_exit_keeps_handlers_output_and_status():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert (done.stdout.split(), done.returncode) == (["False", "5.0", "tidied"], 3), done.stderr
