"""A report's curves against speed or time: one run's parts together, or several runs overlaid."""

from collections.abc import Sequence
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from rotorsim.pages.painting import DOTS_PER_INCH, unhinted
from rotorsim.pages.runs import Run
from rotorsim.pages.shell import Gallery
from rotorsim.plot import canvas
from rotorsim.plot.run_overview import filled_panels
from rotorsim.plot.trends import SPEED, Curve, Panel, Trends, draw, part_name

_LEAD = "A band spans the lowest to the highest sample, and the line follows its worse side."
_LABEL_ROOM = 400  # letters times their size in points, beside a panel


def trend_gallery(runs: Sequence[Run]) -> Gallery:
    drawn = [(run, run.trends) for run in runs if run.trends]
    sweep = bool(drawn) and all(trends.sweep for _, trends in drawn)
    gallery = Gallery("Against speed" if sweep else "Against time", _LEAD if drawn else "")
    if len(runs) == 1 and drawn:
        panels = filled_panels(drawn[0][1], drawn[0][1].all_panels())
    else:
        panels = overlaid(drawn, sweep)
    sheet = _Sheet()
    for panel, curves in panels.items():
        gallery.embed(panel.title, sheet.painted(panel, curves, sweep), "", "third")
    for run in runs:
        if not run.trends:
            gallery.omit(run.titled("Curves"), "the run holds too few samples")
    if not sweep and any(trends.sweep for _, trends in drawn):
        gallery.omit("Curves against speed", "not every run is a sweep")
    return gallery


def overlaid(drawn: Sequence[tuple[Run, Trends]], sweep: bool) -> dict[Panel, list[Curve]]:
    """A panel for each quantity of each part, with a curve for each run that has it."""
    wanted = dict.fromkeys(panel for _, trends in drawn for panel in trends.all_panels())
    panels: dict[Panel, list[Curve]] = {}
    for panel in [*wanted] if sweep else [*wanted, SPEED]:
        for run, trends in drawn:
            for part, values in trends.curves(panel).items():
                title = f"{panel.title}\n{part_name(part)}" if panel is not SPEED else panel.title
                own = panel._replace(title=title, kind=part)
                curve = Curve(run.tag, trends.along(sweep), values, run.colour, run.dashes)
                panels.setdefault(own, []).append(curve)
    return panels


class _Sheet:
    """One set of axes for all panels, which share its ticks and the sizes of their texts."""

    def __init__(self) -> None:
        # Fixed margins line the panels up, and take half the time of a solved layout.
        figure = Figure(figsize=(4.6, 3.4), dpi=DOTS_PER_INCH, facecolor="white")
        figure.set_layout_engine("none")
        self._ax = canvas.styled(figure.add_axes((0, 0, 1, 1)))
        self._ax.patch.set_visible(False)
        self._surface: Any = FigureCanvasAgg(figure)
        self._backgrounds: dict[object, Any] = {}

    def painted(self, panel: Panel, curves: Sequence[Curve], sweep: bool) -> FigureCanvasAgg:
        """The x axis is painted once for all the panels that have the same."""
        self._draw(panel, curves, sweep)
        ax, surface = self._ax, self._surface
        key = ax.get_xlim(), ax.get_xlabel(), ax.get_position().bounds
        with unhinted():
            if key not in self._backgrounds:
                ax.xaxis.set_visible(True)
                ax.draw_artist(surface.figure.patch)
                ax.draw_artist(ax.xaxis)
                ax.xaxis.set_visible(False)
                self._backgrounds[key] = surface.copy_from_bbox(surface.figure.bbox)
            surface.restore_region(self._backgrounds[key])
            ax.draw_artist(ax)
        return surface

    def _draw(self, panel: Panel, curves: Sequence[Curve], sweep: bool) -> None:
        ax = self._ax
        for artist in filter(None, [*ax.lines, *ax.collections, ax.get_legend()]):
            artist.remove()
        ax.relim()
        ax.set_autoscale_on(True)
        ax.set_position((0.175, 0.15, 0.755, 0.69 if "\n" in panel.title else 0.74))
        draw(ax, panel, curves, sweep)
        ax.yaxis.label.set_fontsize(min(10, _LABEL_ROOM / max(len(ax.get_ylabel()), 1)))
        title = "\n".join(canvas.shortened(line, 36) for line in panel.title.split("\n"))
        ax.set_title(title, loc="left", y=1, size=10.5, weight="bold", **canvas.LITERAL)
