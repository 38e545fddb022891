"""Figures in a notebook: each shows once, when its cell ends, whatever the backend.

pyplot would do the same, but it keeps figures alive, and opens windows under other backends.
"""

import io
import sys
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

_DOTS_PER_INCH = 100

_waiting: list[Figure] = []


class NotebookFigure(Figure):
    def _repr_png_(self) -> bytes:
        self.savefig(image := io.BytesIO(), format="png", dpi=_DOTS_PER_INCH)
        return image.getvalue()

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        """IPython calls this at every display, even where `%matplotlib inline` draws the image."""
        if self in _waiting:
            _waiting.remove(self)
        return {}


def figure(**options: Any) -> Figure:
    """A new figure. In a notebook it waits to be shown, and elsewhere it is a plain one."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    if shell is None or not hasattr(shell, "kernel"):  # IPython in a terminal shows no images
        return Figure(**options)
    if _show_waiting not in shell.events.callbacks["post_execute"]:
        shell.events.register("post_execute", _show_waiting)
    new = NotebookFigure(**options)
    _waiting[:] = [*filter(_is_unclaimed, _waiting), new]
    return new


def _is_unclaimed(waiting: Figure) -> bool:
    """Whoever gives a figure a canvas, as a report or a window does, shows it there."""
    return type(waiting.canvas) is FigureCanvasBase


def _show_waiting() -> None:
    figures, _waiting[:] = list(filter(_is_unclaimed, _waiting)), []
    for each in figures:
        if any(ax.has_data() for ax in each.axes):  # a plot that was refused leaves empty axes
            sys.modules["IPython.display"].display(each)
