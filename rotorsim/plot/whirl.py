"""Orbits, once-a-turn sections and the deflected shaft."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.plot import canvas, run_axes
from rotorsim.plot.canvas import BLUE, GREEN, GREY, INK, RED, SKY
from rotorsim.signal_analysis import motion
from rotorsim.signal_analysis.channel import Source, opened

_MOST_ORBITS = 24


def orbits(result: Source, probe: str, speeds: list[str] | str | None = None) -> Figure:
    """Draw a probe's orbit over eight turns at each speed, with a dot once a turn.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    probe : str
        The name of a probe.
    speeds : str or list of str, optional
        Up to 24 speeds. By default six are spread over a sweep.

    Returns
    -------
    Figure
        It has a panel for each speed, and each panel has its own scale.

    Examples
    --------
    >>> figure = rs.plot.orbits(result, "compressor_nose", ["50000 rpm", "70000 rpm"])
    """
    if isinstance(speeds, list | tuple) and len(speeds) > _MOST_ORBITS:
        raise InputError(f"a page holds at most {_MOST_ORBITS} orbits; give fewer speeds")
    result = opened(result)
    found = motion.orbits(result, probe, speeds)
    columns = 2 if len(found) == 4 else min(len(found), 3)
    rows = math.ceil(len(found) / columns)
    figure = canvas.new_figure(max(3.3 * columns, 5.0), max(3.2 * rows + 0.4, 5.0))
    heading = run_axes.heading(result, "Orbits", found[0].probe)
    figure.suptitle(heading, x=0.01, ha="left", size=13, color=INK, **canvas.LITERAL)
    for index, orbit in enumerate(found, start=1):
        ax = canvas.styled(figure.add_subplot(rows, columns, index))
        _draw(ax, orbit, BLUE)
        canvas.title(ax, f"{show(orbit.speed, 'rad/s')}{_sense(orbit)}")
    return figure


def poincare(
    result: Source, probe: str, speed: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw a probe's position once a turn, over its orbit. n dots mean a period of n turns.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    probe : str
        The name of a probe.
    speed : str, optional
        A speed of the run, such as "60000 rpm". The default is the final speed.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.poincare(result, "compressor_nose", "60000 rpm")
    """
    result = opened(result)
    orbit = motion.poincare(result, probe, speed)
    ax = canvas.new_axes(ax, 6.4, 5.6)
    _draw(ax, orbit, "#c4cad1")
    canvas.title(ax, run_axes.heading(result, "Poincaré", orbit.probe, orbit.speed))
    return ax


def bifurcation(result: Source, signal: str, *, ax: Axes | None = None) -> Axes:
    """Draw a signal once a turn along a sweep. A single curve means synchronous motion.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    signal : str
        A path in the result, such as "probe/compressor_nose/x".
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.bifurcation(result, "probe/compressor_nose/x")
    """
    result = opened(result)
    found = motion.bifurcation(result, signal)
    ax = canvas.new_axes(ax, 8.0)
    to_shown = canvas.label_axis(ax.yaxis, "once a turn", found.units, np.abs(found.values).max())
    along = run_axes.along(ax.xaxis, found)
    ax.plot(along, to_shown(found.values), ".", color=BLUE, markersize=2, rasterized=True)
    canvas.title(ax, run_axes.heading(result, "Bifurcation", found.signal))
    return ax


def deflected_shaft(result: Source, speed: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the shaft at its farthest from the axis, and the space it sweeps in two turns.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    speed : str, optional
        The default is the speed of a sweep's widest whirl, or else the final speed.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.deflected_shaft(result, "60000 rpm")
    """
    result = opened(result)
    found = motion.deflection(result, speed)
    ax = canvas.new_axes(ax, 8.0)
    radii = np.abs(found.motion)
    to_shown = canvas.label_axis(ax.yaxis, "displacement", "m", radii.max())
    z = canvas.label_axis(ax.xaxis, "z", "m", found.z[-1])(found.z)
    farthest, entries = radii.max(axis=0).argmax(), []
    for name, part, colour in (("x", found.motion.real, BLUE), ("y", found.motion.imag, RED)):
        shown = to_shown(part)
        low, high = shown.min(axis=1), shown.max(axis=1)
        band = ax.fill_between(z, low, high, color=SKY if name == "x" else RED, alpha=0.15, lw=0)
        (line,) = ax.plot(z, shown[:, farthest], color=colour, linewidth=2)
        entries += [(line, f"{name} at one instant"), (band, f"{name} over two turns")]
    ax.axhline(0, color=GREY, linewidth=0.6, dashes=(14, 4, 2, 4))
    model = result.model
    for kind, places, marker, colour in (
        ("bearing", [bearing.position for bearing in model.bearing.values()], "^", GREEN),
        ("wheel", [wheel.at for wheel in model.wheel.values()], "s", INK),
    ):
        if places:
            at = np.interp(places, found.z, z)
            entries.append((ax.plot(at, 0 * at, marker, color=colour)[0], kind))
    canvas.legend(ax, entries)
    canvas.title(ax, run_axes.heading(result, "Deflected shaft", speed=found.speed))
    return ax


def _draw(ax: Axes, orbit: motion.Orbit, colour: str) -> None:
    to_shown = run_axes.equal_plane(ax, np.abs(orbit.path).max())
    path, marks = to_shown(orbit.path), to_shown(orbit.marks)
    ax.plot(path.real, path.imag, color=colour, linewidth=0.9)
    ax.plot(marks.real, marks.imag, "o", color=RED, markersize=3.5)


def _sense(orbit: motion.Orbit) -> str:
    """Which way the orbit goes round, if it clearly does."""
    path = orbit.path - orbit.path.mean()
    swept = (path[:-1].conj() * path[1:]).imag * np.sign(orbit.speed)
    if abs(swept.sum()) <= 0.05 * np.abs(path[:-1]) @ np.abs(np.diff(path)):
        return ""
    return ", forward" if swept.sum() > 0 else ", backward"
