"""The load on each ball, around the bearing."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rotorsim.plot import canvas, run_axes
from rotorsim.signal_analysis import ball_loads as analysis
from rotorsim.signal_analysis.channel import Source, opened


def ball_loads(
    result: Source, bearing: str, speed: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw each ball's load on both races, at the instant of the highest ball load.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    bearing : str
        The name of a ball bearing.
    speed : str, optional
        The speed near which to look for that instant. By default the whole run is searched.
    ax : Axes, optional
        Polar or plain axes to draw on. By default a new polar plot is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = rs.plot.ball_loads(result, "turbine_side")
    """
    result = opened(result)
    loads = analysis.ball_loads(result, bearing, speed)
    ax = ax or canvas.new_figure(6.8, 5.6).add_subplot(projection="polar")
    polar = ax.name == "polar"
    turn = math.tau if polar else 360.0
    azimuth, pitch = loads.azimuth * turn / math.tau, turn / len(loads.azimuth)
    outer = ax.bar(azimuth, loads.outer, 0.6 * pitch, color=canvas.SKY, alpha=0.55, zorder=2)
    inner = ax.bar(azimuth, loads.inner, 0.3 * pitch, color=canvas.BLUE, zorder=2)
    ax.set_ylim(0, 1.08 * (max(loads.outer.max(), loads.inner.max()) or 1.0))
    canvas.legend(
        ax,
        [
            (inner[0], f"inner race, up to {loads.inner.max():.4g} N"),
            (outer[0], f"outer race, up to {loads.outer.max():.4g} N"),
        ],
    )
    if polar:
        _as_bearing(ax, float(loads.azimuth[loads.outer.argmin()]) + pitch / 2)
    else:
        ax.set(xlabel="azimuth from x toward y (deg)", ylabel="ball load (N)")
    canvas.title(ax, run_axes.heading(result, "Ball loads", loads.bearing, loads.speed))
    return ax


def _as_bearing(ax: Any, free_azimuth: float) -> None:
    ax.set_rorigin(-0.45 * ax.get_ylim()[1])
    ax.set_xticks(np.arange(4) * math.pi / 2, ["+x", "+y", "-x", "-y"])
    ax.set_yticks(MaxNLocator(4, prune="both").tick_values(*ax.get_ylim()))
    ax.yaxis.set_major_formatter("{x:g} N")
    ax.set_rlabel_position(math.degrees(free_azimuth))
    ax.tick_params(labelcolor=canvas.INK, labelsize=9)
    ax.grid(color=canvas.FAINT)
    ax.spines[:].set_color(canvas.GREY)
    ax.get_legend().set(loc="upper center", bbox_to_anchor=(0.5, -0.06))
