"""Results go to standard output and all else to standard error, always as plain text."""

import io
import json
import logging
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rotorsim.outputs.streams import say, tell


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        tell(f"Warning: {message}")


def say_json(content: Mapping[str, Any]) -> None:
    """Print one object in strict JSON, where a number that is not finite becomes null."""
    loose = json.dumps(content, default=lambda array: array.tolist())
    say(json.dumps(json.loads(loose, parse_constant=lambda _: None), indent=2))


def say_pairs(rows: Sequence[tuple[str, str]]) -> None:
    width = max((len(name) for name, _ in rows), default=0)
    for name, value in rows:
        say(f"{name:{width}}  {value}".rstrip())


class _Teller(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def prepared() -> Iterator[None]:
    """Show the library's messages, and escape letters that the terminal's encoding lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    logger, teller = logging.getLogger("rotorsim"), _Teller()
    level = logger.level
    logger.addHandler(teller)
    logger.setLevel(logging.INFO)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn([str(message)])
            yield
    finally:
        logger.removeHandler(teller)
        logger.setLevel(level)
