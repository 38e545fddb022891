"""Any signals against speed, drawn as the overview draws its own."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rotorsim.errors import InputError
from rotorsim.plot import canvas, run_axes
from rotorsim.plot.envelope import Envelope
from rotorsim.plot.trends import Curve, Panel, Trends, draw
from rotorsim.result import Result, open_result
from rotorsim.signal_analysis.channel import Source

_BINS = 300


def against_speed(result: Source, *signals: str, ax: Axes | None = None) -> Axes | Figure:
    """Draw signals as bands from their lowest to their highest value.

    A sweep is drawn against speed, and any other run against time.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    *signals : str
        Paths in the result. A name without a path, such as "film_min_inner", stands for every part
        that has it.
    ax : Axes, optional
        The axes to draw on, if all the signals have one unit.

    Returns
    -------
    Axes or Figure
        The axes if the signals have one unit, or else a figure with axes for each unit.

    Examples
    --------
    >>> ax = rs.plot.against_speed(result, "hertz_pressure_inner")
    """
    result = open_result(result)
    if not signals:
        raise InputError('name at least one signal to draw, such as "loss_power"')
    trends = Trends.of(result)
    by_units: dict[str, list[str]] = {}
    for path in dict.fromkeys(path for name in signals for path in _paths(result, name)):
        by_units.setdefault(result.signal(path).units, []).append(path)
    if len(by_units) == 1:
        _panel(ax := canvas.new_axes(ax), trends, *by_units.values())
        return ax
    if ax is not None:
        raise InputError(f"{' and '.join(by_units)} cannot share one axis; leave out ax")
    figure = canvas.new_figure(7.5, 3.0 * len(by_units))
    for one, paths in zip(figure.subplots(len(by_units)), by_units.values(), strict=True):
        _panel(canvas.styled(one), trends, paths)
    return figure


def _paths(result: Result, name: str) -> list[str]:
    if name in result:
        return [name.strip("/")]
    return [path for path in result.signals if path.endswith(f"/{name}")] or [name]


def _panel(ax: Axes, trends: Trends, paths: list[str]) -> None:
    result, curves = trends.result, []
    about = [result.signal(path) for path in paths]
    alike = len({signal.name for signal in about}) == 1
    for path, colour in zip(paths, cycle(canvas.PALETTE)):
        values = Envelope(result.samples, _BINS)
        for (block,) in result.blocks(path):
            values.add(block)
        name = path.split("/")[1] if alike and path.count("/") == 2 else path.split("/", 1)[-1]
        name = name if len(name) <= 32 else f"…{name[-31:]}"
        curves.append(Curve(name, trends.along(trends.sweep), values, colour))
    quantity = " / ".join(dict.fromkeys(s.long_name.partition(",")[0] for s in about))
    title = about[0].long_name if alike else quantity
    worse = np.minimum if all(signal.peak == "lowest" for signal in about) else np.maximum
    heading = run_axes.heading(result, title[:1].upper() + title[1:])
    draw(ax, Panel(heading, quantity, about[0].units, (), worse), curves, trends.sweep)
