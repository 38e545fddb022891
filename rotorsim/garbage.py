"""Python's garbage collector, held back while work makes a great many objects that last."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_SELDOM = 200_000  # new objects between two searches


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Only the caller that raised the threshold lowers it, so calls may nest or overlap."""
    usual = gc.get_threshold()
    if is_raised := 0 < usual[0] < _SELDOM:
        gc.set_threshold(_SELDOM)
    try:
        yield
    finally:
        if is_raised:
            gc.set_threshold(*usual)
