"""Mode shapes along the shaft, one above another."""

import numpy as np
from matplotlib.axes import Axes

from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.plot import canvas
from rotorsim.plot.campbell_diagram import STYLES
from rotorsim.plot.subjects import Modes

_HEIGHT = 0.42  # of the distance between two modes


def mode_shapes(modes: Modes, *, ax: Axes | None = None, count: int = 8) -> Axes:
    """Draw the shapes of the lowest modes, one above another.

    A line is the shape at its peak, and a band is the size of the orbits. Axial motion and twist
    are drawn across the shaft too.

    Parameters
    ----------
    modes : Modes
        The result of `rotorsim.modes`.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.
    count : int
        How many modes to draw.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.mode_shapes(rs.modes(model, "60000 rpm"), count=4)
    """
    if count < 1 or not (shown := list(modes)[:count]):
        raise InputError("there is no mode to draw")
    ax = canvas.new_axes(ax, 7.5, 1.3 + 0.65 * len(shown))
    along = 1e3 * shown[0].positions
    bearings = [1e3 * bearing.position for bearing in modes.model.bearing.values()]
    wheels = [1e3 * wheel.at for wheel in modes.model.wheel.values()]
    for level, mode in enumerate(shown):
        x, y, z = mode.shape
        line, band = z.real, np.abs(z)
        if mode.kind == "lateral":
            line = max(x, y, key=lambda motion: np.abs(motion).max()).real
            band = (np.abs(x + 1j * y) + np.abs(x - 1j * y)) / 2
        scale, colour = _HEIGHT / (band.max() or 1.0), STYLES[mode.label]["color"]
        edges = level - scale * band, level + scale * band
        ax.fill_between(along, *edges, color=colour, alpha=0.15, linewidth=0)
        ax.plot(along, level + scale * line, color=colour, linewidth=1.8)
        ax.plot(wheels, level + scale * np.interp(wheels, along, line), "o", color=colour, ms=6)
        ax.plot(bearings, [level] * len(bearings), "^", color=canvas.INK, markersize=5)
    names = [
        f"{show(mode.frequency, 'Hz')}, {mode.label}\nlog dec. {show(mode.log_decrement, '1')}"
        for mode in shown
    ]
    ax.set_yticks(range(len(shown)), names)
    ax.set_ylim(-0.6, len(shown) - 0.4)
    ax.set_xlabel("z (mm); triangles are bearings, dots are wheels", color=canvas.INK)
    if isinstance(stated := modes.eccentricity, str):
        orbit = ", dampers on their own orbits"
    else:
        orbit = "" if stated is None else f", damper eccentricity {stated:g}"
    canvas.title(ax, f"Mode shapes at {show(modes.speed, 'rad/s')}{orbit}")
    return ax
