"""What every page shares: embedded figures, templates that escape all text, and writing."""

import base64
import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from rotorsim.errors import RotorsimError
from rotorsim.input.units import show
from rotorsim.outputs.files import replacing
from rotorsim.pages.painting import painted, png
from rotorsim.version import __version__

#: The share of a wide page that a picture takes. On a phone each has the whole width.
Span = Literal["third", "half", "whole"]

_HALF_SIZE = (7.4, 5.0)  # inches; pictures that share a row have one height and one size of letter


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str
    span: Span
    source: str
    width: int
    height: int


@dataclass(frozen=True)
class Table:
    """A few rows of text that stand beside a picture."""

    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()


@dataclass
class Gallery:
    """The figures of one section, and a line for each that is left out."""

    title: str
    lead: str = ""
    pictures: list[Picture] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    omissions: list[str] = field(default_factory=list)

    def add(
        self, title: str, draw: Callable[[], Figure | Axes], caption: str = "", span: Span = "half"
    ) -> None:
        """Embed what `draw` returns. If it refuses, its reason takes the figure's place."""
        try:
            plot: Any = draw().figure
        except RotorsimError as error:
            self.omit(title, str(error))
            return
        if span == "half":
            plot.figure.set_size_inches(_HALF_SIZE)
        self.embed(title, painted(plot.figure), caption, span)

    def embed(self, title: str, surface: FigureCanvasAgg, caption: str, span: Span) -> None:
        source = data_address(png(surface), "image/png")
        self.pictures.append(Picture(title, caption, span, source, *surface.get_width_height()))

    def omit(self, title: str, reason: str) -> None:
        self.omissions.append(f"{title}: {reason.rstrip('.')}.")


def data_address(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def quantity(value: float, si_unit: str) -> str:
    """As `show`, with the proper signs and a space that does not break."""
    number, _, unit = show(value, si_unit).partition(" ")
    number = re.sub(r"(?<![\d.])\d{5,}", lambda digits: f"{int(digits[0]):,}", number)
    unit = {"um": "µm", "degC": "°C"}.get(unit, unit)
    return f"{number}\N{NO-BREAK SPACE}{unit}".rstrip().replace("-", "\N{MINUS SIGN}")


def write_page(template: str, path: str | os.PathLike[str], force: bool, **content: Any) -> None:
    """Fill a template that extends `base.html`, which needs a `title`."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["quantity"] = quantity
    page = environment.get_template(template).render(version=__version__, **content)
    with replacing(path, force) as draft:
        draft.write_text(page, encoding="utf-8", errors="replace")  # a file's name may be no text
