"""From a figure to the bytes of a PNG, sooner than by `savefig`."""

import struct
import zlib
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine, TightLayoutEngine
from PIL import Image

DOTS_PER_INCH = 140
_MARGIN = 0.8  # in heights of a letter


def unhinted() -> AbstractContextManager[None]:
    """A browser scales the picture, so fitting letters to its pixels is time lost."""
    return rc_context({"text.hinting": "no_hinting"})


def painted(figure: Figure) -> FigureCanvasAgg:
    figure.set_dpi(DOTS_PER_INCH)
    is_solved = isinstance(figure.get_layout_engine(), ConstrainedLayoutEngine)
    if is_solved and _is_plain(figure):  # then one pass over the labels finds the margins
        figure.set_layout_engine(TightLayoutEngine(pad=_MARGIN))
        for ax in _flat(figure):
            # Each of these would have the ticks found and measured again.
            ax.spines[:].set_in_layout(False)
            if not ax.get_title():
                ax.set_title("", y=1)
    surface = FigureCanvasAgg(figure)
    with unhinted():
        surface.draw()
    return surface


def _flat(figure: Figure) -> list[Axes]:
    return [ax for ax in figure.axes if ax.name == "rectilinear"]


def _is_plain(figure: Figure) -> bool:
    """Whether it is one grid of axes that may stretch, with no legend or colour bar beside it."""
    if any(ax.get_aspect() != "auto" and ax.get_adjustable() == "box" for ax in _flat(figure)):
        return False
    grids = {ax.get_gridspec() for ax in figure.axes}
    return len(grids) == 1 and None not in grids and not (figure.legends or figure.subfigs)


def png(surface: Any) -> bytes:
    """Without filters, which on flat colours take most of Pillow's time and save nothing."""
    pixels = np.asarray(Image.fromarray(np.asarray(surface.buffer_rgba())).convert("RGB"))
    height, width, _ = pixels.shape
    rows = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))  # each starts with its filter: 0
    header = struct.pack(">2I5B", width, height, 8, 2, 0, 0, 0)  # eight bits each of R, G and B
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 3), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
