"""Progress: a live bar in a terminal or a notebook, and a few plain lines in a log."""

import html
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from rotorsim.errors import InputError
from rotorsim.outputs.streams import tell

#: Takes the share that is done, from 0 to 1, and a few words on where the work stands.
Advance = Callable[[float, str], None]

_REDRAW = 0.1  # s
_LOG_STEPS = 10


def progress_bar() -> AbstractContextManager[Advance]:
    """Nothing shows until the first advance, so that compiling is not timed as work."""
    if _in_notebook():
        return _displayed()
    return _live() if sys.stderr and sys.stderr.isatty() else nullcontext(_logged())


@contextmanager
def following(
    progress: Callable[..., object] | bool | None, describe: Callable[..., tuple[float, str]]
) -> Iterator[Callable[..., object]]:
    """What to call as work advances, given a user's `progress`: a function, or True for a bar.

    `describe` turns the arguments of that function into the bar's share and words.
    """
    if callable(progress):
        yield progress
    elif not progress:
        yield lambda *_: None
    elif progress in (True,):  # numpy's too
        with progress_bar() as advance:
            yield lambda *state: advance(*describe(*state))
    else:
        raise InputError("progress must be True, False or a function")


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _line(share: float, detail: str) -> str:
    return f"[{'##' * _step(share):{2 * _LOG_STEPS}}] {share:4.0%}  {detail}"


def _step(share: float) -> int:
    return int(share * _LOG_STEPS + 1e-9)


@contextmanager
def _displayed() -> Iterator[Advance]:
    """One output that is updated in place, which needs no widgets."""
    display = sys.modules["IPython"].display.display
    output, latest, drawn = None, None, 0.0

    def draw(share: float, detail: str) -> None:
        nonlocal output, drawn
        bar = f'<progress value="{share:.3f}"></progress> {share:.0%}&ensp;{html.escape(detail)}'
        forms = {"text/html": bar, "text/plain": _line(share, detail)}
        if output:
            output.update(forms, raw=True)
        else:
            output = display(forms, raw=True, display_id=True)
        drawn = time.monotonic()

    def advance(share: float, detail: str) -> None:
        nonlocal latest
        latest = share, detail
        if time.monotonic() > drawn + _REDRAW:
            draw(*latest)

    try:
        yield advance
    finally:
        if latest:
            draw(*latest)


def _logged() -> Advance:
    shown = 0

    def advance(share: float, detail: str) -> None:
        nonlocal shown
        if _step(share) > shown:
            shown = _step(share)
            tell(_line(share, detail))

    return advance


@contextmanager
def _live() -> Iterator[Advance]:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.TimeRemainingColumn(elapsed_when_finished=True),
        console=Console(stderr=True, markup=False, highlight=False, emoji=False),
        auto_refresh=False,
        redirect_stdout=False,
    )
    drawn = 0.0

    def advance(share: float, detail: str) -> None:
        nonlocal drawn
        if not bar.tasks:
            bar.add_task(detail, total=100)
            bar.start()
        bar.update(bar.task_ids[0], completed=round(100 * share, 6), description=detail)
        if time.monotonic() > drawn + _REDRAW:
            drawn = time.monotonic()
            bar.refresh()

    try:
        yield advance
    finally:
        if bar.tasks:
            bar.stop()
