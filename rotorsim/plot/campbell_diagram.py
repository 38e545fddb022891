"""Frequency and log decrement against speed."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from rotorsim.elements.rolling.bearing import RollingBearing
from rotorsim.errors import InputError
from rotorsim.plot import canvas
from rotorsim.plot.subjects import Campbell

#: Colour and line style, by a mode's label.
STYLES: dict[str, dict[str, Any]] = {
    "forward": {"color": canvas.BLUE, "linestyle": "-"},
    "backward": {"color": canvas.AMBER, "linestyle": "--"},
    "mixed": {"color": canvas.SKY, "linestyle": "-"},
    "axial": {"color": canvas.GREEN, "linestyle": "-."},
    "torsional": {"color": canvas.PINK, "linestyle": "-."},
}
_MOST_DECREMENT = 5.0  # a mode damped more than this is of no concern

_Entries = list[tuple[Artist, str]]


def campbell(
    diagram: Campbell, *, ax: Axes | None = None, orders: Sequence[float] = (1, 2)
) -> Axes:
    """Draw the natural frequencies against speed.

    Branches are styled by their whirl. The plot also shows order lines, the frequencies of rolling
    bearings, the critical speeds and any instability.

    Parameters
    ----------
    diagram : Campbell
        The result of `rotorsim.campbell`.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.
    orders : sequence of float
        The multiples of shaft speed to draw as lines.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.campbell(diagram, orders=(0.5, 1))
    """
    if not all(isinstance(order, int | float) and 0 < order < math.inf for order in orders):
        raise InputError("an order must be a number above zero, such as 1 or 0.5")
    ax = canvas.new_axes(ax, 8.5, 5.2)
    _legend(ax, _frequencies(diagram, ax, orders))
    return ax


def log_decrement(diagram: Campbell, *, ax: Axes | None = None) -> Axes:
    """Draw the damping of each branch against speed. Below zero a mode is unstable.

    Parameters
    ----------
    diagram : Campbell
        The result of `rotorsim.campbell`.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.log_decrement(diagram)
    """
    ax = canvas.new_axes(ax, 8.5, 4.2)
    _legend(ax, _decrements(diagram, ax))
    return ax


def campbell_page(diagram: Campbell, *, orders: Sequence[float] = (1, 2)) -> Figure:
    """Draw the Campbell diagram above the log decrements.

    Parameters
    ----------
    diagram : Campbell
        The result of `rotorsim.campbell`.
    orders : sequence of float
        The multiples of shaft speed to draw as lines.

    Returns
    -------
    Figure
        A new figure.

    Examples
    --------
    >>> figure = rs.plot.campbell_page(diagram)
    """
    figure = canvas.new_figure(9.0, 7.6)
    upper, lower = figure.subplots(2, height_ratios=(2.2, 1))
    campbell(diagram, ax=canvas.styled(upper), orders=orders)
    _decrements(diagram, canvas.styled(lower))
    return figure


def orbit_caption(ax: Axes, eccentricity: float | str | None) -> None:
    if eccentricity is not None:
        own = isinstance(eccentricity, str)
        text = "damper orbit: " + (
            "found at each speed" if own else f"eccentricity {eccentricity:g}"
        )
        ax.set_title(text, loc="right", size=8.5, color=canvas.GREY)


def _frequencies(diagram: Campbell, ax: Axes, orders: Sequence[float]) -> _Entries:
    to_rpm, entries = _branches(diagram, ax, "frequency")
    canvas.label_axis(ax.yaxis, "damped frequency", "Hz", diagram.max_frequency)
    ax.set_ylim(0, diagram.max_frequency)
    for order in orders:
        _ray(diagram, ax, to_rpm, order, f"{order:g}\N{MULTIPLICATION SIGN}", canvas.INK, "-")
    bearings = (b for b in diagram.model.bearing.values() if isinstance(b, RollingBearing))
    rays = {(name, round(order, 6)) for b in bearings for name, order in b.orders.items()}
    for name, order in sorted(rays):
        _ray(diagram, ax, to_rpm, order, name, canvas.GREY, ":")
    if criticals := diagram.critical_speeds:
        places = [to_rpm(each.speed) for each in criticals], [each.frequency for each in criticals]
        (marks,) = ax.plot(*places, "o", color=canvas.INK, mfc="white", markersize=6, zorder=5)
        entries.append((marks, "critical speed"))
    canvas.title(ax, canvas.shortened(diagram.model.name or "Campbell diagram", 44))
    orbit_caption(ax, diagram.eccentricity)
    return entries + _unstable(diagram, ax, to_rpm, "frequency")


def _decrements(diagram: Campbell, ax: Axes) -> _Entries:
    to_rpm, entries = _branches(diagram, ax, "log_decrement")
    canvas.label_axis(ax.yaxis, "log decrement", "1", 1.0)
    values = np.concatenate([[0.0], *(branch.log_decrement for branch in diagram.branches)])
    low, high = max(np.nanmin(values), -_MOST_DECREMENT), min(np.nanmax(values), _MOST_DECREMENT)
    margin = 0.06 * (high - low) or 0.1
    ax.set_ylim(low - margin, high + margin)
    ax.axhline(0, color=canvas.INK, linewidth=0.8, zorder=1)
    return entries + _unstable(diagram, ax, to_rpm, "log_decrement")


def _branches(diagram: Campbell, ax: Axes, key: str) -> tuple[Callable[[Any], Any], _Entries]:
    to_rpm = canvas.label_axis(ax.xaxis, "speed", "rad/s", diagram.speeds[-1])
    speeds, drawn = to_rpm(diagram.speeds), set()
    ax.set_xlim(speeds[0], speeds[-1])
    for branch in diagram.branches:
        # A step takes the whirl of its faster end, since whirl at standstill means little.
        labels = np.array([mode.label if mode else "" for mode in branch.modes])
        labels = np.where(speeds[1:] > 0, labels[1:], labels[:-1])
        for label in STYLES:
            if (steps := labels == label).any():
                ends = np.append(steps, False) | np.insert(steps, 0, False)
                values = np.where(ends, getattr(branch, key), np.nan)
                ax.plot(speeds, values, linewidth=1.6, **STYLES[label])
                drawn.add(label)
    return to_rpm, [(Line2D([], [], **STYLES[name]), name) for name in STYLES if name in drawn]


def _ray(
    diagram: Campbell,
    ax: Axes,
    to_rpm: Callable[[Any], Any],
    order: float,
    name: str,
    colour: str,
    style: str,
) -> None:
    """A frequency in step with the shaft, named where it leaves the plot."""
    low, high = diagram.speeds[[0, -1]]
    speeds = np.array([low, np.clip(0.0, low, high), high])
    line = order * np.abs(speeds) / math.tau
    ax.plot(to_rpm(speeds), line, color=colour, linestyle=style, linewidth=0.9, zorder=1)
    reach = 0.96 * math.tau * diagram.max_frequency / order
    end = float(np.clip(max(low, high, key=abs), -reach, reach))
    if low <= end <= high:
        place = to_rpm(end), order * abs(end) / math.tau
        side = "right" if end > 0 else "left"
        ax.text(*place, f" {name} ", color=colour, size=8.5, ha=side, va="bottom", clip_on=True)


def _unstable(diagram: Campbell, ax: Axes, to_rpm: Callable[[Any], Any], key: str) -> _Entries:
    if diagram.onset is None:
        return []
    for branch in diagram.branches:
        values = np.where(branch.log_decrement < 0, getattr(branch, key), np.nan)
        ax.plot(to_rpm(diagram.speeds), values, color=canvas.RED, linewidth=6, alpha=0.35)
    speed = to_rpm(diagram.onset.speed)
    return [(ax.axvline(speed, color=canvas.RED, linewidth=1.2), f"unstable from {speed:,.0f} rpm")]


def _legend(ax: Axes, entries: _Entries) -> None:
    """Beside the plot, since branches leave no corner free."""
    if entries:
        handles, names = zip(*entries, strict=True)
        ax.legend(handles, names, fontsize=8.5, frameon=False, loc=2, bbox_to_anchor=(1, 1))
