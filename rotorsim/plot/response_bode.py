"""The linear unbalance response as a Bode plot."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from rotorsim.plot import canvas
from rotorsim.plot.campbell_diagram import orbit_caption
from rotorsim.plot.subjects import Response

_WIDE_RANGE = 30  # peaks this far above the usual amplitude call for a logarithmic axis
_MOST_IN_LEGEND = 12


def response(steady: Response, *, ax: Axes | None = None) -> Axes:
    """Draw a linear response as a Bode plot: each probe's orbit size, and the phase of its x.

    Parameters
    ----------
    steady : Response
        The result of `rotorsim.response`.
    ax : Axes, optional
        The axes on which to draw the sizes alone. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that show the sizes.

    Examples
    --------
    >>> ax = rs.plot.response(rs.response(model, points=20))
    """
    lower = None
    if ax is None:
        panels = canvas.new_figure(8.0, 6.0).subplots(2, height_ratios=(2, 1))
        ax, lower = map(canvas.styled, panels)
    orbits = {name: steady.orbit(name) for name in steady.peaks}
    usual = float(max(np.median(orbit) for orbit in orbits.values()))
    highest = max(orbit.max() for orbit in orbits.values())
    if logarithmic := highest > _WIDE_RANGE * usual > 0:
        ax.set_yscale("log")
    to_rpm = canvas.label_axis(ax.xaxis, "speed", "rad/s", steady.speeds[-1])
    to_shown = canvas.label_axis(ax.yaxis, "amplitude, zero to peak", "m", usual)
    speeds, marker = to_rpm(steady.speeds), "." if steady.speeds.size < 20 else ""
    entries = []
    for (name, orbit), colour in zip(orbits.items(), cycle(canvas.PALETTE)):
        (line,) = ax.plot(speeds, to_shown(orbit), color=colour, linewidth=1.6, marker=marker)
        entries.append((line, name))
        for peak in steady.peaks[name]:
            ax.plot(to_rpm(peak.speed), to_shown(peak.amplitude), "o", color=colour, mfc="white")
        if lower:
            x = steady.signals[f"probe/{name}/x"]
            phase = np.full(x.size, np.nan)
            # The nudge makes an undamped resonance's half turn a lag, as damping would.
            lean = 1e-9 * np.flatnonzero(x)
            phase[x != 0] = np.unwrap(np.angle(x[x != 0]) + lean) - lean
            lower.plot(speeds, np.degrees(phase), color=colour, linewidth=1.4, marker=marker)
    ax.set_ylim(*(to_shown(np.array([usual / 100, 2 * highest])) if logarithmic else (0, None)))
    ax.margins(x=0)
    canvas.title(ax, canvas.shortened(steady.model.name or "Unbalance response", 48))
    orbit_caption(ax, steady.eccentricity)
    if len(entries) <= _MOST_IN_LEGEND:
        canvas.legend(ax, entries)
    if lower:
        canvas.label_axis(lower.xaxis, "speed", "rad/s", steady.speeds[-1])
        canvas.label_axis(lower.yaxis, "phase of x", "rad", 1.0)
        lower.locator_params(axis="y", nbins=5, steps=[1, 1.8, 4.5, 9, 10])
        lower.set_xlim(ax.get_xlim())
    return ax
