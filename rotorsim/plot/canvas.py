"""What every plot shares: new axes, colours, units, users' text, and saving."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import AutoLocator, MaxNLocator, StrMethodFormatter

from rotorsim.errors import InputError
from rotorsim.input.units import display_unit
from rotorsim.outputs.files import output_path, replacing
from rotorsim.plot import notebook

# Okabe and Ito's colours, which stay apart for colour-blind readers.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
BLUE, RED, GREEN, PINK, AMBER, SKY = PALETTE
INK, GREY, FAINT = "#22282e", "#76808a", "#e4e7eb"

#: Text properties under which a user's `$` is a dollar sign.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}

_FORMATS = ("png", "svg", "pdf", "eps", "jpg", "jpeg", "tif", "tiff", "webp")
_DOTS_PER_INCH = 150


def new_figure(width: float, height: float) -> Figure:
    """Sizes are in inches."""
    layout = ConstrainedLayoutEngine(w_pad=0.1, h_pad=0.1)
    return notebook.figure(figsize=(width, height), layout=layout, facecolor="white")


def new_axes(ax: Axes | None, width: float = 7.0, height: float = 4.2) -> Axes:
    """The caller's axes as they are, or styled ones on a new figure."""
    return ax or styled(new_figure(width, height).add_subplot())


def styled(ax: Axes) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)
    ax.tick_params(color=GREY, labelcolor=INK, labelsize=9)
    ax.grid(color=FAINT, linewidth=0.7)
    ax.set_axisbelow(True)
    return ax


class _RoomyLocator(AutoLocator):
    """Fewer ticks where labels are long. matplotlib allows each only three letters' heights."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        axis: Any = self.axis
        ticks = super().tick_values(vmin, vmax)
        ems = axis.axes.bbox.width * 72 / axis.figure.dpi / axis.majorTicks[0].label1.get_size()
        for bins in range(len(ticks) - 1, 1, -1):
            letters = max(len(f"{tick:,.10g}") for tick in ticks)
            if ems * abs(ticks[1] - ticks[0]) >= (0.6 * letters + 1.5) * abs(vmax - vmin):
                break
            ticks = MaxNLocator(bins, steps=[1, 2, 2.5, 5, 10]).tick_values(vmin, vmax)
        return ticks


def label_axis(axis: Any, name: str, si_unit: str, typical: float) -> Callable[[Any], Any]:
    """Label `ax.xaxis` or `ax.yaxis`, and return the converter from SI to the unit shown."""
    unit, convert = display_unit(si_unit, typical)
    unit = {"um": "µm", "degC": "°C"}.get(unit, unit)
    axis.set_label_text(f"{name} ({unit})" if unit else name, color=INK, **LITERAL)
    axis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    if axis.axis_name == "x" and type(axis.get_major_locator()) is AutoLocator:
        axis.set_major_locator(_RoomyLocator())
    return convert


def shortened(text: str, letters: int = 32) -> str:
    """A user's text on one line, short enough to leave room for the plot."""
    line = "".join(letter if letter.isprintable() else " " for letter in text)
    return line if len(line) <= letters else f"{line[: letters - 1]}…"


def title(ax: Axes, text: str) -> None:
    ax.set_title(shortened(text, 90), loc="left", size=11, weight="bold", color=INK, **LITERAL)


def legend(ax: Axes, entries: Sequence[tuple[Artist, str]]) -> None:
    """Names are filled in afterwards, as matplotlib may drop one that starts with `_`."""
    handles = [handle for handle, _ in entries]
    box = ax.legend(handles, ["name"] * len(handles), fontsize=8.5, edgecolor="none")
    for text, (_, name) in zip(box.get_texts(), entries, strict=True):
        text.set(text=shortened(name), **LITERAL)


def figure_path(path: str | os.PathLike[str], force: bool) -> Path:
    """Check that a figure may be written there. Call it before any long work."""
    if Path(path).suffix[1:].lower() not in _FORMATS:
        endings = ", ".join(f".{ending}" for ending in _FORMATS)
        raise InputError(f"{path}: a figure's name must end in one of {endings}")
    return output_path(path, force)


def save(plot: Figure | Axes, path: str | os.PathLike[str], *, force: bool = False) -> Path:
    """Write a figure to a file.

    Parameters
    ----------
    plot : Figure or Axes
        What a plotting function returned.
    path : path
        The file to write. Its ending sets the format, such as .png, .svg or .pdf.
    force : bool
        Whether to replace an existing file.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> rs.plot.save(rs.plot.sketch(model), "rotor.png").name
    'rotor.png'
    """
    figure_path(path, force)
    figure: Any = plot.figure
    with replacing(path, force) as draft:
        figure.figure.savefig(draft, format=Path(path).suffix[1:].lower(), dpi=_DOTS_PER_INCH)
    return Path(path).expanduser()
