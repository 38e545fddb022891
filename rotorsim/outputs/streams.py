"""Plain text on the standard streams, whatever state they are in."""

import os
import re
import sys
from contextlib import suppress
from typing import TextIO

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(text: object = "") -> None:
    """Print a result."""
    _write(sys.stdout, text)


def tell(text: object) -> None:
    """Print progress, a warning or an error. A run goes on if nobody listens any more."""
    with suppress(OSError):
        _write(sys.stderr, text)


def _write(stream: TextIO | None, text: object) -> None:
    if stream is None:  # the process was started with this stream closed
        return
    try:
        print(_CONTROL.sub("?", str(text)), file=stream, flush=True)
    except OSError:
        # Otherwise Python fails again as it flushes the stream on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
