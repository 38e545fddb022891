"""A tolerance study's bands, histograms, sensitivities and yields."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rotorsim.errors import InputError
from rotorsim.plot import canvas
from rotorsim.plot.canvas import BLUE, GREEN, INK, LITERAL, RED, label_axis, shortened
from rotorsim.studies.measures import Measure
from rotorsim.studies.scatter import Scatter
from rotorsim.studies.sensitivity import indices
from rotorsim.studies.yields import percent

_MOST_BARS = 10
_MOST_TICKS = 12


def overview(study: Scatter, measures: Sequence[Measure]) -> Figure:
    """A row for each measure, under the yields of a grid."""
    design = study.chosen
    measures = [each for each in measures if np.isfinite(design.values(each)).any()]
    if not measures:
        raise InputError("no complete sample has such a measure, so there is nothing to draw")
    has_grid = len(study.yields) > 1
    draws = [_bands] * any(case.curves for case in design.cases) + [_histogram, _influences]
    rows = len(measures) + has_grid
    figure = canvas.new_figure(4.0 * len(draws), 2.9 * rows + 0.5)
    strips = figure.subfigures(rows, 1, squeeze=False)[:, 0]
    if has_grid:
        _yields(canvas.styled(strips[0].add_subplot()), study)
    for strip, each in zip(strips[has_grid:], measures, strict=True):
        for place, draw in enumerate(draws, start=1):
            draw(canvas.styled(strip.add_subplot(1, len(draws), place)), study, each)
    words = f"Yield {design}" + f", with {design.design}" * has_grid
    words += f"; {design.failed} of {len(design.cases)} samples failed" * bool(design.failed)
    figure.suptitle(shortened(words, 36 * len(draws) + 30), size=11, color=INK, **LITERAL)
    return figure


def _limits(study: Scatter, measure: Measure) -> list[float]:
    return [bound.value for bound in study.limits if bound.measure == measure]


def _bands(ax: Axes, study: Scatter, measure: Measure) -> None:
    band = study.bands(measure.name)
    x = label_axis(ax.xaxis, "speed", "rad/s", np.abs(band["speed"]).max())(band["speed"])
    typical = np.nanmax(band["highest"])
    up = label_axis(ax.yaxis, shortened(measure.title), measure.kind.si_unit, typical)
    shade = {"color": BLUE, "lw": 0}
    every = ax.fill_between(x, up(band["lowest"]), up(band["highest"]), alpha=0.15, **shade)  # type: ignore[arg-type]
    most = ax.fill_between(x, up(band["5 %"]), up(band["95 %"]), alpha=0.35, **shade)  # type: ignore[arg-type]
    (median,) = ax.plot(x, up(band["median"]), color=BLUE)
    for limit in _limits(study, measure):
        ax.axhline(up(limit), color=RED, ls="--", lw=1)
    ax.margins(x=0)
    canvas.legend(ax, [(median, "median"), (most, "5 to 95 %"), (every, "all samples")])


def _histogram(ax: Axes, study: Scatter, measure: Measure) -> None:
    values = study.chosen.values(measure)
    passes = np.array([study.allowed(case) for case in study.chosen.cases])
    known = np.isfinite(values)
    along = label_axis(
        ax.xaxis, shortened(measure.title), measure.kind.si_unit, values[known].max()
    )
    low, high = along(values[known].min()), along(values[known].max())
    spare = max(1e-3 * abs(high) - (high - low), 0.0) / 2  # round-off is no scatter
    heights = [along(values[known & passes]), along(values[known & ~passes])]
    count = int(np.clip(1.5 * np.sqrt(known.sum()), 5, 40))
    *_, bars = ax.hist(
        heights, count, range=(low - spare, high + spare), stacked=True, color=[BLUE, RED]
    )
    for limit in _limits(study, measure):
        ax.axvline(along(limit), color=INK, ls="--", lw=1)  # red would vanish in the red bars
    ax.set_ylabel("samples", color=INK)
    ax.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    canvas.legend(ax, [(bars[0][0], "pass"), (bars[1][0], "beyond a limit")])  # type: ignore[index]


def _influences(ax: Axes, study: Scatter, measure: Measure) -> None:
    found = study.influences.get(measure.name)
    total = (found or indices(study.plan.shares, study.chosen.values(measure))).total
    order = np.argsort(-np.nan_to_num(total), kind="stable")[:_MOST_BARS]
    ax.barh(range(len(order)), 100 * np.nan_to_num(total[order]), 0.35, color=BLUE)
    for place, index in enumerate(order):
        name = shortened(study.plan.tolerances[index].name, 40)
        words = f"{name}: {percent(round(total[index], 2))}"
        ax.text(1, place - 0.22, words, size=8.5, color=INK, va="bottom", **LITERAL)
    ax.set(xlim=(0, 100), ylim=(max(len(order), 3) - 0.5, -0.9), yticks=[])
    ax.set_xlabel("part in its variance (%)", color=INK)


def _yields(ax: Axes, study: Scatter) -> None:
    shares = 100 * np.array([each.share for each in study.yields])
    ends = 100 * np.array([each.interval for each in study.yields]).T
    places = np.arange(len(shares))
    ax.errorbar(places, shares, np.abs(ends - shares), fmt="o", color=BLUE, ms=5, capsize=3)
    best = next(place for place, each in enumerate(study.yields) if each is study.chosen)
    ax.plot(best, shares[best], "o", ms=13, mfc="none", mec=GREEN, mew=2.2)
    ticks = places[:: -(-len(places) // _MOST_TICKS)]
    labels = [
        "\n".join(shortened(level.text, 16) for level in study.yields[tick].levels.values())
        for tick in ticks
    ]
    ax.set_xticks(ticks, [label.replace(" um", " µm") for label in labels], **LITERAL)
    ax.set_xlabel(shortened("; ".join(study.chosen.levels), 100), color=INK, **LITERAL)
    ax.set_ylabel("yield (%)", color=INK)
    ax.set(xlim=(-0.5, len(places) - 0.5), ylim=(-6, 108))
