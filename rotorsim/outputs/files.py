"""Writing a file so that nothing is lost: whole or not at all, and never over another unasked."""

import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rotorsim.errors import InputError

# Virus scanners and search indexers hold a new file for a moment.
_PAUSES = (0.01, 0.03, 0.1, 0.3, 0.6)  # s


class InUseError(InputError):
    """Windows lets nobody replace a file while a program has it open."""


def writable_path(path: str | os.PathLike[str]) -> Path:
    """Check that there may be a file at `path`, and make its folder."""
    target = Path(path).expanduser()
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{target} is a folder or a device; name a file to write")
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}; choose another place") from None
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {target}: its folder is read-only; choose another place")
    return target.resolve() if target.is_symlink() else target


def output_path(path: str | os.PathLike[str], force: bool) -> Path:
    """Check that a file may be written now, and make its folder. Call it before any long work."""
    target = writable_path(path)
    if target.exists():
        if not force:
            named = Path(path).expanduser()
            raise InputError(f"{named} exists; choose another name, or replace it with --force")
        with suppress(OSError):  # any other refusal says nothing about a real move
            move(target, target)  # changes nothing, but Windows refuses it for an open file
    return target


def move(source: Path, target: Path) -> None:
    """Put `source` in the place of `target` in one step."""
    for pause in (*_PAUSES, 0):
        try:
            os.replace(source, target)
            return
        except PermissionError:
            time.sleep(pause)
    raise InUseError(
        f"cannot replace {target}: it is open in another program, or protected; "
        "close it, or choose another name"
    )


@contextmanager
def replacing(path: str | os.PathLike[str], force: bool) -> Iterator[Path]:
    """A draft to write, with the target's suffix. It takes the target's place if all goes well."""
    target = output_path(path, force)
    draft = target.with_name(f".{target.stem[:100]}.{os.getpid()}.draft{target.suffix}")
    try:
        yield draft
        move(draft, target)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"cannot write {target}: {cause}") from None
    finally:
        discard(draft)


def discard(path: Path) -> None:
    """Delete a file that is no longer needed. One that is gone, or in use, is no fault."""
    with suppress(OSError):
        path.unlink()


def free_space(folder: Path) -> float:
    """In bytes. It is infinite if the file system does not tell, as some network mounts do not."""
    with suppress(OSError):
        if (usage := shutil.disk_usage(folder)).total:
            return usage.free
    return float("inf")
