"""The two ways a job ends badly, and advice in the words of whoever asked.

Messages are written for the command line: "replace it with --force". Outside a command, an error
words its advice for Python: "replace it with force=True".
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class RotorsimError(Exception):
    """Base of every error that rotorsim raises on purpose."""

    def __init__(self, *args: object) -> None:
        super().__init__(*(worded(arg) if isinstance(arg, str) else arg for arg in args))

    def add_note(self, note: str) -> None:
        super().add_note(worded(note))


class InputError(RotorsimError, ValueError):
    """The user must change something. The message names the file, the key and the cure."""


class SolverError(RotorsimError):
    """A computation gave no trustworthy answer. The message says where it stopped, and why."""


@contextmanager
def blaming(subject: object) -> Iterator[None]:
    """Within this, an `InputError` begins with the key or the file that it concerns."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


_in_command = ContextVar("in_command", default=False)

_SWITCHES = ("force", "resume", "summaries_only")
_COMMANDS = {
    "`rotorsim run`": "`rotorsim.simulate`",
    "rotorsim plot R.h5 spectrum SIGNAL": "rotorsim.plot.spectrum",
}
# A flag is advice only after one of these words, or before "must" or "needs".
_LEADS = (
    "a|add|an|and|as|by|change|choose|earlier|either|for|give|higher|in|larger|later|lower|of|or|"
    "out|raise|reverse|set|shorter|smaller|to|try|use|with|without"
)
_FLAG = r"--[a-z]+(?:-[a-z]+)*"
_SETTING = r'--set "([^"=]+)=([^"]*)"'
_IN_A_FILE_NAME = r"[^;:,]*?\.(?:h5|toml|csv|html|png|svg|pdf|mat|uff)\b"
_ADVICE = re.compile(
    rf"""(?P<quoted>"[^"\n]*"|(?<!\w)'[^'\n]*'(?!\w))"""
    rf"|(?P<command>{'|'.join(map(re.escape, _COMMANDS))})"
    rf"|(?P<settings>{_SETTING}(?: {_SETTING})*)"
    rf"|(?<!\S)(?P<subject>{_FLAG})(?= (?:must|needs) )"
    rf'|(?<!\S)(?P<lead>(?i:{_LEADS}) )(?!--set ")'
    rf"(?P<flags>--solver [a-z]+|{_FLAG}(?:, {_FLAG})*)"
    rf"(?=[.,;:)]?(?:\s|$))(?!{_IN_A_FILE_NAME})"
)


@contextmanager
def command_line() -> Iterator[None]:
    """Within this, advice names flags."""
    token = _in_command.set(True)
    try:
        yield
    finally:
        _in_command.reset(token)


def worded(message: str) -> str:
    """The message with its advice fit for the caller. Quoted text and paths stay as they are.

    Errors do this themselves. Call it for a warning, or for a note on another kind of exception.
    """
    if _in_command.get() or not ("--" in message or "rotorsim " in message):
        return message
    return _ADVICE.sub(_for_python, message)


def _for_python(advice: re.Match[str]) -> str:
    if advice["quoted"]:
        return advice[0]
    if advice["command"]:
        return _COMMANDS[advice[0]]
    if advice["settings"]:
        pairs = (f'"{key}": "{value}"' for key, value in re.findall(_SETTING, advice[0]))
        return f"model.replace({{{', '.join(pairs)}}})"
    flags = (advice["subject"] or advice["flags"]).split(", ")
    return (advice["lead"] or "") + ", ".join(map(_argument, flags))


def _argument(flag: str) -> str:
    name, _, value = flag.removeprefix("--").replace("-", "_").partition(" ")
    if name == "solver":
        return f'run.solver = "{value}"' if value else "run.solver"
    if name == "bearing":
        return "`bearings`"
    if name == "set":
        return "model.replace"
    return f"{name}=True" if name in _SWITCHES else f"`{name}`"
