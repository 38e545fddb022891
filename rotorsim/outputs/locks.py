"""Keeping other processes off a file, also on the file systems of clusters that have no locks."""

import os
import platform
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from rotorsim.outputs.files import discard

_RENEWAL, _EXPIRY, _POLL = 5.0, 60.0, 0.1  # s


class LockedError(Exception):
    """Another process holds the lock. The text says what more a user should know, if anything."""


def locked(path: Path, wait: bool) -> AbstractContextManager[None]:
    """Hold the lock named `path`, or without `wait` raise `LockedError` if another process does.

    A holder that is killed does not keep it.
    """
    if _has_locks(path.parent):
        return _system_lock(path, wait)
    # A lock file says nothing by being there, so a lease needs a name of its own.
    return _lease(path.with_suffix(".lease"), wait)


def _has_locks(folder: Path) -> bool:
    if sys.platform == "win32":
        return True
    import fcntl

    with tempfile.TemporaryFile(dir=folder) as trial:
        try:
            fcntl.flock(trial.fileno(), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:  # nobody else can hold this file
            return False
    return True


@contextmanager
def _system_lock(path: Path, wait: bool) -> Iterator[None]:
    lock = FileLock(path, blocking=wait)
    try:
        lock.acquire()
    except Timeout:
        raise LockedError from None
    try:
        yield
    finally:
        if not wait:  # those who wait must all keep to one file
            discard(path)
        lock.release()


@contextmanager
def _lease(path: Path, wait: bool) -> Iterator[None]:
    """A file that names its holder, who keeps touching it."""
    mine = f"{os.getpid()} {platform.node()}"
    while not _create(path, mine):
        with suppress(FileNotFoundError):  # given back meanwhile
            if _has_lapsed(path):
                path.unlink()
            elif wait:
                time.sleep(_POLL)
            else:
                raise LockedError(f"If that run was killed, its claim lapses within {_EXPIRY:g} s")
    ended = threading.Event()

    def renew() -> None:
        while not ended.wait(_RENEWAL):
            with suppress(OSError):
                os.utime(path)

    try:
        threading.Thread(target=renew, daemon=True).start()
        yield
    finally:
        ended.set()
        with suppress(OSError):
            if path.read_text("utf-8", "replace") == mine:
                path.unlink()


def _create(path: Path, text: str) -> bool:
    with suppress(FileExistsError), path.open("x", encoding="utf-8") as file:
        file.write(text)
        return True
    return False


def _has_lapsed(lease: Path) -> bool:
    with tempfile.TemporaryFile(dir=lease.parent) as clock:  # the file server's, not this node's
        now = os.fstat(clock.fileno()).st_mtime
    process, _, node = lease.read_text("utf-8", "replace").partition(" ")
    if node == platform.node() and process.isdecimal():
        try:
            os.kill(int(process), 0)  # only asks; Windows, where it would kill, never comes here
        except ProcessLookupError:
            return True
        except PermissionError:  # another user's, and alive
            pass
    return now - lease.stat().st_mtime > _EXPIRY
