"""What the plots of a result's signals share: the speed axis, headings and gaps."""

from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes

from rotorsim.arrays import Array
from rotorsim.input.units import show
from rotorsim.plot import canvas
from rotorsim.result import Result


class AlongRun(Protocol):
    @property
    def is_sweep(self) -> bool: ...
    @property
    def time(self) -> Array: ...
    @property
    def speed(self) -> Array: ...


def along(axis: Any, found: AlongRun) -> Array:
    """Label an axis with speed, or with time unless the run is a sweep, and give its values."""
    name, units, values = (
        ("speed", "rad/s", found.speed) if found.is_sweep else ("time", "s", found.time)
    )
    axis.get_major_locator().set_params(nbins=7)
    return np.asarray(canvas.label_axis(axis, name, units, np.abs(values).max())(values))


def gaps(time: Array) -> list[int]:
    """Before which of some evenly spaced times others were left out."""
    steps = np.diff(time)
    return (1 + np.flatnonzero(steps > 2.5 * np.median(steps))).tolist() if steps.size else []


def heading(result: Result, kind: str, path: str = "", speed: float | None = None) -> str:
    text = f"{kind}: {canvas.shortened(path, 44)}" if path else kind
    text += "" if speed is None else f" at {show(speed, 'rad/s')}"
    return text if result.status == "complete" else f"{text} ({result.status} run)"


def equal_plane(ax: Axes, size: float) -> Any:
    """Axes for x and y at one scale. Gives the converter from metres."""
    ax.set_aspect("equal", adjustable="datalim")
    ax.locator_params(nbins=6, steps=(1, 2, 2.5, 5, 10))
    canvas.label_axis(ax.xaxis, "x", "m", size)
    return canvas.label_axis(ax.yaxis, "y", "m", size)
