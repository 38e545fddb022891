"""Compile on first use, once a machine, into a cache that cannot go stale."""

import logging
import os
import shutil
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
import platformdirs
from numba.core import event
from numba.core.errors import NumbaError
from numba.extending import register_jitable

from rotorsim.compiled.fingerprint import fingerprint
from rotorsim.garbage import collecting_seldom
from rotorsim.outputs.locks import locked

F = TypeVar("F", bound=Callable[..., Any])

# Fused multiply-adds and reciprocals, but NaN and infinity keep their meaning.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "arcp", "nsz"}}
HELPER: dict[str, Any] = {**_OPTIONS, "no_cfunc_wrapper": True}
with suppress(ImportError):  # numba's own pipeline gives the same results, but compiles for longer
    from rotorsim.compiled.deferred import HelperCompiler

    HELPER["pipeline_class"] = HelperCompiler
_config_lock = threading.RLock()
_dispatchers: list[Any] = []  # an entry point dies with its dispatcher


def inline(function: F) -> F:
    """Let kernels call `function`, at no cost. From Python it stays an ordinary function."""
    return register_jitable(forceinline=True, **HELPER)(function)


def subroutine(function: F) -> F:
    """Like `inline`, for code that is large or seldom run and so is better called than copied."""
    return register_jitable(forceinline=False, **HELPER)(function)


def c_function(function: Callable[..., None], *records: np.dtype) -> Any:
    """Compile a function of records into a C function that takes their addresses."""
    signature = numba.void(*map(numba.from_dtype, records))

    def build(cache: bool) -> Any:
        return numba.cfunc(signature, cache=cache, **_OPTIONS)(function)

    return _cached(build, function, records)


def entry_point(function: Callable[..., Any], *examples: object) -> Callable[..., Any]:
    """Compile `function` for arguments like `examples`, which may be numba types too.

    The result skips numba's type checks, which cost as much as a small kernel. It must be called
    with exactly those types.
    """
    signature = tuple(e if isinstance(e, numba.types.Type) else numba.typeof(e) for e in examples)

    def build(cache: bool) -> Any:
        dispatcher = numba.njit(cache=cache, **_OPTIONS)(function)
        _dispatchers.append(dispatcher)
        return dispatcher.compile(signature)

    return _cached(build, function, str(signature))


def cache_folder() -> Path:
    chosen = os.environ.get("ROTORSIM_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen or platformdirs.user_cache_dir("rotorsim"))


@collecting_seldom()  # searching the compiler's objects would take a seventh of its time
def _cached(build: Callable[[bool], Any], function: Callable[..., Any], signature: object) -> Any:
    folder = cache_folder() / f"{function.__name__}-{fingerprint(function, signature)}"
    keep = Path(function.__code__.co_filename).is_file() and _is_writable(folder)
    with event.install_listener("numba:run_pass", _Announcer(function.__name__, keep)):
        if not keep:
            return build(False)
        try:
            with _config_lock, locked(Path(f"{folder}.lock"), wait=True):  # workers compile once
                return _build_in(folder, build)
        except OSError:  # a full disk must not stop the work
            return build(False)


def _build_in(folder: Path, build: Callable[[bool], Any]) -> Any:
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return build(True)
    except (NumbaError, OSError):
        raise
    except Exception:  # a damaged cache file fails to unpickle in many ways
        shutil.rmtree(folder)
        return build(True)
    finally:
        numba.config.CACHE_DIR = usual


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


class _Announcer(event.Listener):
    """Tells the user when numba really compiles, and keeps quiet when it loads."""

    def __init__(self, name: str, kept: bool) -> None:
        how_often = "first run only" if kept else "every run, as it cannot be cached"
        self.message = f"Compiling {name.strip('_').replace('_', ' ')} ({how_often})..."

    def on_start(self, _: object) -> None:
        if self.message:
            logging.getLogger("rotorsim").warning(self.message)
            self.message = ""

    def on_end(self, _: object) -> None:
        pass
