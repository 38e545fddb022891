"""An envelope spectrum, with the lines at which a bearing's defects show."""

import textwrap
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from rotorsim.input.units import show
from rotorsim.plot import canvas, run_axes
from rotorsim.signal_analysis import demodulation
from rotorsim.signal_analysis.channel import Source, opened

_COLOURS = {"ftf": canvas.GREY, "bpfo": canvas.RED, "bpfi": canvas.GREEN, "2 bsf": canvas.AMBER}
_DASHES = ((4, 3), (1, 2), (6, 2, 1, 2))


def envelope_spectrum(
    result: Source, signal: str, speed: str | None = None, *, ax: Axes | None = None, **options: Any
) -> Axes:
    """Draw an envelope spectrum, and mark the defect frequencies and their harmonics.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    signal : str
        A path in the result, such as "probe/compressor_nose/x".
    speed : str, optional
        A speed of the run, such as "60000 rpm". The default is the final speed.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.
    **options
        The other arguments of `rotorsim.envelope_spectrum`.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.envelope_spectrum(result, "bearing/turbine_side/force_y", orders=True)
    """
    result = opened(result)
    found = demodulation.envelope_spectrum(result, signal, speed=speed, **options)
    ax = canvas.new_axes(ax, 8.0)
    band = " to ".join(show(end, "Hz") for end in found.band)
    name, unit = ("order", "1") if found.orders else ("frequency", "Hz")
    canvas.label_axis(ax.xaxis, name, unit, 0.0)
    ax.set_xlabel(f"{ax.get_xlabel()} in the envelope of {band}")
    peak = found.amplitude.max()
    to_shown = canvas.label_axis(ax.yaxis, "amplitude, 0 to peak", found.units, peak)
    amplitude = to_shown(found.amplitude) - to_shown(0.0)
    ax.plot(found.lines, amplitude, color=canvas.BLUE, linewidth=1.1)
    ax.set(xlim=(0, found.lines[-1]), ylim=(0, 1.3 * (amplitude.max() or 1.0)))
    ax.grid(False, axis="x")
    if entries := list(_draw_marks(ax, found)):
        canvas.legend(ax, entries)
        ax.get_legend().set(loc="upper left", bbox_to_anchor=(1.0, 1.0))  # type: ignore[union-attr]
    for warning in found.warnings:
        warnings.warn(warning, stacklevel=2)
    if found.warnings:
        text, box = textwrap.fill(found.warnings[0], 95), {"color": "white", "alpha": 0.9}
        style = {"size": 8, "color": canvas.RED, "va": "top", **canvas.LITERAL}
        ax.text(0.01, 0.99, text, style, transform=ax.transAxes, bbox=box, in_layout=False)
    canvas.title(ax, run_axes.heading(result, "Envelope", found.signal, found.speed))
    return ax


def _draw_marks(ax: Axes, found: demodulation.EnvelopeSpectrum) -> Iterator[tuple[Any, str]]:
    """Bearings of one size share their marks."""
    sizes = {tuple(marks.items()): bearing for bearing, marks in found.marks.items()}
    for index, (marks, bearing) in enumerate(sizes.items()):
        for name, place in marks:
            style: dict[str, Any] = {"color": _COLOURS[name], "dashes": _DASHES[index % 3]}
            line = ax.axvline(place, linewidth=1.1, zorder=1, **style)
            for harmonic in place * np.arange(2, 2 if name == "ftf" else 11):
                ax.axvline(harmonic, linewidth=0.7, alpha=0.45, zorder=1, **style)
            where = f"{place:.3f}X" if found.orders else show(place, "Hz")
            yield line, f"{name} {where}" + (f", {bearing}" if len(sizes) > 1 else "")
