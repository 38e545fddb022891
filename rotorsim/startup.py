"""A quick start and end for the processes that are rotorsim's own: a command and a worker.

A program that imports rotorsim is left as it is.
"""

import atexit
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import LazyLoader

#: scipy and numba import these for work that rotorsim seldom or never gives them.
_SELDOM_USED = ("numpy.f2py", "numpy.testing", "pycparser", "scipy.spatial", "yaml")


class _OnFirstUse:
    """An import finder by which a module runs when one of its names is first asked for."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, _: object = None, /) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in _SELDOM_USED else None
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
        return spec


def shorten_imports() -> None:
    sys.meta_path.insert(0, _OnFirstUse)
    # OpenBLAS's idle threads spin for 2^28 cycles by default, from the moment that it loads.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")


def run_and_exit(main: Callable[[], int]) -> None:
    """End with the status of `main`, without taking two thousand modules apart first."""
    status = None

    @atexit.register  # before the libraries' own handlers, so that it runs after them
    def leave() -> None:
        if status is not None:
            with suppress(OSError, ValueError):  # Python's own exit deals with a broken stream
                for stream in filter(None, (sys.stdout, sys.stderr)):
                    stream.flush()
                os._exit(status)

    sys.exit(status := main())
