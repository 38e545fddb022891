"""Rows that share a time or a speed, made into rows that rise strictly."""

from collections.abc import Sequence
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

#: A step takes this share of the shorter interval beside it.
STEP_SHARE = 0.01
#: Two values at one time that differ by more, as a share of the table's peak, are no noise.
_LEAST_STEP = 0.1


class Point(NamedTuple):
    x: float
    y: float
    place: str


def merge_repeats(points: Sequence[Point], against: str) -> tuple[list[Point], list[str]]:
    """A pair that draws a step stays one. Other rows at one time give their mean."""
    groups = [list(group) for _, group in groupby(points, key=lambda point: point.x)]
    peak = max((abs(point.y) for point in points), default=0.0)
    merged, steps, means = [], [], []
    for index, group in enumerate(groups):
        first, last = group[0], group[-1]
        if first is last:
            merged.append(first)
            continue
        before = groups[index - 1][-1:] if index else []
        after = groups[index + 1][:1] if index + 1 < len(groups) else []
        flat = all(p.y == first.y for p in before) and all(p.y == last.y for p in after)
        jump = abs(last.y - first.y)
        if len(group) == 2 and len(groups) > 1 and jump and (flat or jump > _LEAST_STEP * peak):
            width = STEP_SHARE * min(abs(point.x - first.x) for point in before + after)
            start = first.x if after else first.x - width
            merged += [first._replace(x=start), last._replace(x=start + width if after else last.x)]
            steps.append(last.place)
        else:
            merged.append(first._replace(y=fmean(point.y for point in group)))
            means.append(last.place)
    outcomes = (
        (means, "the mean of its values is used"),
        (steps, f"that is taken as a step, over {100 * STEP_SHARE:g} % of the interval beside it"),
    )
    return merged, [f"a {against} is repeated at {listed(at)}; {how}" for at, how in outcomes if at]


def listed(places: Sequence[str]) -> str:
    more = f" and {len(places) - 3:,} more" if len(places) > 3 else ""
    return ", ".join(places[:3]) + more
