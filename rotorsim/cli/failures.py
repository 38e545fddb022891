"""However a command ends, the user gets a message and an exit status, not a traceback."""

import functools
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import typer

from rotorsim.cli.terminal import tell
from rotorsim.errors import InputError, RotorsimError, command_line

_FAILED, _BAD_INPUT, _BROKEN_PIPE = 1, 2, 141
_STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")
_TIME_TO_CLOSE = 2.0  # s


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guard(**options: Any) -> None:
        stops = _Stops()
        try:
            with stops, command_line():
                command(**options)
        except BrokenPipeError:
            raise typer.Exit(_BROKEN_PIPE) from None
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("ROTORSIM_TRACEBACK"):
                raise
            # A library that is interrupted may raise an error of its own in its place.
            if stops.received or isinstance(error, KeyboardInterrupt):
                message, status = "Interrupted.", 128 + (stops.received or signal.SIGINT)
            else:
                message = f"Error: {_cause(error)}"
                status = _BAD_INPUT if isinstance(error, InputError) else _FAILED
            tell("\n".join([message, *getattr(error, "__notes__", ())]))
            raise typer.Exit(status) from None

    return guard


def _cause(error: BaseException) -> str:
    if isinstance(error, RotorsimError | OSError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory; use a smaller model, or close other programs"
    return (
        f"unexpected {type(error).__name__}: {error}\n"
        "This is a fault in rotorsim. Set ROTORSIM_TRACEBACK=1 to see where it lies."
    )


class _Stops:
    """Turns every polite request to stop into KeyboardInterrupt, so that files are closed."""

    def __init__(self) -> None:
        self.received = 0
        self._deaf_until = 0.0
        self._handlers: dict[int, Any] = {}

    def __enter__(self) -> None:
        self._hook, sys.unraisablehook = sys.unraisablehook, self._repeat_if_swallowed
        if threading.current_thread() is threading.main_thread():
            for number in (getattr(signal, name, 0) for name in _STOP_SIGNALS):
                if number and signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
                    self._handlers[number] = signal.signal(number, self._interrupt)

    def __exit__(self, *_: object) -> None:
        sys.unraisablehook = self._hook
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def _interrupt(self, number: int, _: object) -> None:
        # `timeout` and impatient fingers signal twice, which would cut the closing short.
        if time.monotonic() >= self._deaf_until:
            self.received, self._deaf_until = number, time.monotonic() + _TIME_TO_CLOSE
            raise KeyboardInterrupt

    def _repeat_if_swallowed(self, event: Any) -> None:
        """Python drops an interrupt that lands in a finaliser or a callback from the compiler."""
        if event.exc_type is not KeyboardInterrupt:
            self._hook(event)
            return
        self._deaf_until = 0.0
        again = threading.Timer(0.05, signal.raise_signal, [self.received or signal.SIGINT])
        again.daemon = True
        again.start()
