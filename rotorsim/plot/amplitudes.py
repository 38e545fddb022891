"""One spectrum, and one order's amplitude and phase."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from rotorsim.input.units import show
from rotorsim.plot import canvas, run_axes
from rotorsim.plot.waterfalls import named_orders
from rotorsim.signal_analysis import spectra
from rotorsim.signal_analysis.channel import Source, opened
from rotorsim.signal_analysis.tracking import track_order

_RANGE = 3e4  # the window's side lobes lie just below this


def spectrum(
    result: Source,
    signal: str,
    speed: str | None = None,
    *,
    max_frequency: str | float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a signal's amplitude against frequency at one speed.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    signal : str
        A path in the result, such as "probe/compressor_nose/x". A probe's name gives the full
        spectrum, with forward whirl at positive frequencies and backward whirl at negative ones.
    speed : str, optional
        A speed of the run, such as "60000 rpm". The default is the final speed.
    max_frequency : str or float, optional
        Where the range ends. The default covers 3X and the ball-pass frequency at top speed.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.spectrum(result, "probe/compressor_nose/x", "60000 rpm")
    """
    result = opened(result)
    found = spectra.spectrum(result, signal, speed=speed, max_frequency=max_frequency)
    ax = canvas.new_axes(ax, 8.0)
    both = found.frequency[0] < 0
    canvas.label_axis(ax.xaxis, "frequency, backward below 0" if both else "frequency", "Hz", 0.0)
    ax.set_yscale("log")
    peak = found.amplitude.max()
    to_shown = canvas.label_axis(ax.yaxis, "amplitude, 0 to peak", found.units, peak)
    amplitude = to_shown(found.amplitude) - to_shown(0.0)
    top = amplitude.max() or 1.0
    ax.set(ylim=(top / _RANGE, 3 * top), xmargin=0)
    ax.plot(found.frequency, amplitude, color=canvas.BLUE, linewidth=1.0)
    for name, order in named_orders(result).items():
        if 0 < (place := order * abs(found.speed) / math.tau) < found.frequency[-1]:
            ax.axvline(place, color=canvas.GREY, linewidth=0.6, dashes=(4, 4), zorder=1)
            style = {"size": 8.5, "color": canvas.GREY, "rotation": 90, "ha": "right", "va": "top"}
            ax.text(place, 0.99, name, style, transform=ax.get_xaxis_transform())
    canvas.title(ax, run_axes.heading(result, "Spectrum", found.signal, found.speed))
    return ax


def bode(result: Source, signal: str, order: float = 1) -> Figure:
    """Draw the amplitude and phase of one order. The phase is against the shaft's angle.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    signal : str
        A path in the result, such as "probe/compressor_nose/x".
    order : float
        The multiple of shaft speed, such as 1 or 0.5.

    Returns
    -------
    Figure
        A new figure.

    Examples
    --------
    >>> figure = rs.plot.bode(result, "probe/compressor_nose/x")
    """
    result = opened(result)
    track = track_order(result, signal, order)
    figure = canvas.new_figure(7.5, 5.6)
    upper, lower = map(canvas.styled, figure.subplots(2, sharex=True, height_ratios=(3, 2)))
    along, peak = run_axes.along(lower.xaxis, track), int(track.amplitude.argmax())
    size = track.amplitude[peak]
    to_shown = canvas.label_axis(upper.yaxis, "amplitude, 0 to peak", track.units, size)
    amplitude = to_shown(track.amplitude) - to_shown(0.0)
    phase = canvas.label_axis(lower.yaxis, "phase", "rad", 0.0)(track.phase)
    gaps = run_axes.gaps(track.time)
    for ax, values in ((upper, amplitude), (lower, phase)):
        ax.plot(*np.insert([along, values], gaps, np.nan, axis=1), color=canvas.BLUE, linewidth=1.4)
        ax.margins(x=0)
    (dot,) = upper.plot(along[peak], amplitude[peak], "o", color=canvas.RED, markersize=4)
    words = f"{show(size, track.units)} at {show(track.speed[peak], 'rad/s')}"
    canvas.legend(upper, [(dot, words)])
    upper.set_ylim(0, 1.15 * (amplitude[peak] or 1.0))
    lower.set_ylim(phase.min() - 15, phase.max() + 15)
    lower.yaxis.set_major_locator(MaxNLocator(6, steps=(1, 1.5, 3, 4.5, 9, 10)))
    canvas.title(upper, run_axes.heading(result, f"{order:g}X", track.signal))
    return figure
