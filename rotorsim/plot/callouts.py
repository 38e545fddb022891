"""A drawing to scale between two rows of labels, none of which touches another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from rotorsim.arrays import Array
from rotorsim.plot.canvas import LITERAL

_FONT_SIZE, _LINE, _GAP, _LEADER = 9.0, 12.0, 10.0, 20.0  # points
_MOST_OF_HEIGHT = 0.3  # for one row


class Callout(NamedTuple):
    """Text that points at (x, y), from above if y is positive and else from below."""

    x: float
    y: float
    text: str
    colour: str


class _Row:
    """Level if the labels fit side by side, else upright, and shrunk if they still do not."""

    def __init__(self, callouts: Sequence[Callout], width: float, height: float) -> None:
        self.callouts = sorted(callouts)
        sizes = np.array([_size(callout.text) for callout in self.callouts]).reshape(-1, 2)

        def shrink(sizes: Array) -> float:
            needed = np.array([(sizes[:, 0] + _GAP).sum(), sizes[:, 1].max(initial=0) + _LEADER])
            return 1 / max(1.0, *needed / (width, _MOST_OF_HEIGHT * height))

        self.upright = shrink(sizes[:, ::-1]) > shrink(sizes)
        sizes = sizes[:, ::-1] if self.upright else sizes
        self.shrink = shrink(sizes)
        self.widths = self.shrink * (sizes[:, 0] + _GAP)
        self.height = self.shrink * (sizes[:, 1].max(initial=0) + _LEADER) + _GAP / 2

    def draw(self, ax: Axes, edge: float, per_point: float) -> None:
        """Draw beyond y = `edge`. One point is `per_point` data units long."""
        wanted = np.array([callout.x for callout in self.callouts])
        places = _spread(wanted, self.widths * per_point, *ax.get_xlim())
        foot = edge + np.sign(edge) * self.shrink * _LEADER * per_point
        for callout, x in zip(self.callouts, places, strict=True):
            path = (callout.x, callout.x, x), (callout.y, edge, edge + 0.85 * (foot - edge))
            ax.plot(*path, color=callout.colour, linewidth=0.6, zorder=6)
            ax.text(
                x,
                foot,
                callout.text,
                color=callout.colour,
                size=_FONT_SIZE * self.shrink,
                rotation=90 * self.upright,
                ha="center",
                va="bottom" if edge > 0 else "top",
                in_layout=False,
                **LITERAL,
            )


def frame(ax: Axes, callouts: Sequence[Callout]) -> None:
    """Fit what is drawn about y = 0 into the axes at equal scales, and label it."""
    figure = ax.figure.figure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    width, height = (pixels * 72 / figure.dpi for pixels in (box.width, box.height))
    above = _Row([callout for callout in callouts if callout.y > 0], width, height)
    below = _Row([callout for callout in callouts if callout.y <= 0], width, height)

    drawn = ax.dataLim.frozen()
    edge = 1.05 * max(drawn.y1, -drawn.y0)
    room = max(height - above.height - below.height, height / 4)
    per_point = max(1.12 * drawn.width / width, 2 * edge / room)
    middle_x, middle_y = drawn.intervalx.mean(), (above.height - below.height) / 2 * per_point
    ax.set_xlim(middle_x - width / 2 * per_point, middle_x + width / 2 * per_point)
    ax.set_ylim(middle_y - height / 2 * per_point, middle_y + height / 2 * per_point)
    ax.set_aspect("equal", adjustable="box")
    above.draw(ax, edge, per_point)
    below.draw(ax, -edge, per_point)


def _size(text: str) -> tuple[float, float]:
    font, lines = FontProperties(size=_FONT_SIZE), text.split("\n")
    widths = (text_to_path.get_text_width_height_descent(line, font, False)[0] for line in lines)
    return 1.05 * max(widths), _LINE * len(lines)


def _spread(wanted: Array, widths: Array, low: float, high: float) -> Array:
    """Centres near the `wanted` ones. Less the widths before them, they need only be in order."""
    packed = np.cumsum(widths) - widths / 2
    slack = wanted - packed
    pushed_right, pushed_left = np.maximum.accumulate(slack), np.minimum.accumulate(slack[::-1])
    return packed + np.clip((pushed_right + pushed_left[::-1]) / 2, low, high - widths.sum())
