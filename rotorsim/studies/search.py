"""The least of a costly function in the unit cube, under limits, where some points fail.

A scan of the whole cube finds the valleys. The deepest few are then followed without derivatives,
since the worst of several peaks has kinks.
"""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from rotorsim.arrays import Array
from rotorsim.studies.sampling import sobol

_LINE_POINTS, _POINTS_A_KEY, _MOST_CORNERS = 11, 12, 8
_VALLEYS = 3
_BEYOND, _FAILED = 1e3, 1e6  # merits: any point within the limits beats any beyond them
_HOPELESS = math.log(2)  # a valley that starts twice as high as the best bottom is left


class Score(NamedTuple):
    #: Lower is better. A logarithm, so that differences are shares. Infinite if the point failed.
    cost: float
    #: For each limit, the share by which it is broken. Not above zero if it is kept.
    excess: tuple[float, ...] = ()

    @property
    def merit(self) -> float:
        if not all(value < math.inf for value in (self.cost, *self.excess)):
            return _FAILED
        worst = max(self.excess, default=0.0)
        return self.cost if worst <= 0 else _BEYOND + math.log1p(worst)

    @property
    def is_within(self) -> bool:
        return self.merit < _BEYOND


#: Scores several points at once. It must remember them, as it is asked for some again.
Scorer = Callable[[Sequence[Array]], list[Score]]


class _Trail:
    """Keeps the best point met, whatever an optimiser ends on."""

    def __init__(self, scorer: Scorer) -> None:
        self._scorer = scorer
        self.best: tuple[Array, Score] = np.zeros(0), Score(math.inf)

    def scores(self, points: Sequence[Array]) -> list[Score]:
        points = [np.clip(point, 0.0, 1.0) for point in points]
        scores = self._scorer(points)
        for point, score in zip(points, scores, strict=True):
            if score.merit < self.best[1].merit or not self.best[0].size:
                self.best = point, score
        return scores

    def merit(self, point: Array) -> float:
        return self.scores([point])[0].merit


def minimum(scorer: Scorer, keys: int, precision: float) -> tuple[Array, Score]:
    """The best point found, to about `precision` along each key, and its score."""
    if keys == 1:
        scan = np.linspace(0, 1, _LINE_POINTS)[:, None]
    else:
        corners = list(product((0.0, 1.0), repeat=keys)) if 2**keys <= _MOST_CORNERS else []
        scan = np.vstack([np.full(keys, 0.5), *corners, sobol(keys, _POINTS_A_KEY * keys, 0)])
    trail = _Trail(scorer)
    scores = trail.scores(list(scan))
    for start in _valleys(scan, np.array([score.merit for score in scores])):
        best = trail.best[1]
        if best.is_within and scores[start].cost > best.cost + _HOPELESS:
            continue
        if keys == 1:
            _along_a_line(trail, float(scan[start, 0]), precision)
        else:
            _by_models(trail, scan[start], scores, precision)
    if keys > 1 and trail.best[1].merit < _FAILED:
        _by_simplex(trail, precision)
    return trail.best


def _valleys(scan: Array, merits: Array) -> list[int]:
    """The points that none of their neighbours beats, the best first."""
    keys = scan.shape[1]
    distances = np.linalg.norm(scan[:, None] - scan, axis=-1)
    nearest = np.argsort(distances, axis=1)[:, : 2 * keys + 1]
    if keys == 1:
        nearest = np.clip(np.arange(len(scan))[:, None] + [-1, 0, 1], 0, len(scan) - 1)
    lowest = (merits <= merits[nearest].min(axis=1)) & (merits < _FAILED)
    return [int(index) for index in np.argsort(merits, kind="stable") if lowest[index]][:_VALLEYS]


def _along_a_line(trail: _Trail, start: float, precision: float) -> None:
    """Brent's method, which falls back on golden sections at a kink, a limit or a failure."""
    from scipy.optimize import minimize_scalar

    def merit(place: float) -> float:
        return trail.merit(np.array([place - 1]))  # about 1, Brent's relative precision is absolute

    step = 1 / (_LINE_POINTS - 1)
    middle = min(max(start, 2 * precision), 1 - 2 * precision)  # does it fall from an end?
    bracket = [1 + place for place in (max(start - step, 0), middle, min(start + step, 1))]
    before, here, after = map(merit, bracket)
    if here < min(before, after):
        minimize_scalar(merit, bracket, method="brent", options={"xtol": precision / 3})
    elif 0 < start < 1 and here < max(before, after):  # level on one side
        options = {"xatol": precision}
        minimize_scalar(merit, bounds=bracket[::2], method="bounded", options=options)


def _by_models(trail: _Trail, start: Array, scanned: Sequence[Score], precision: float) -> None:
    """COBYQA, which slides along a limit. To it, a failure is a little worse than all seen."""
    from scipy.optimize import NonlinearConstraint, minimize

    finite = [score for score in scanned if score.merit < _FAILED]
    failure = Score(max(score.cost for score in finite) + 1, (1.0,) * len(finite[0].excess))

    def score(point: Array) -> Score:
        (found,) = trail.scores([point])
        return found if found.merit < _FAILED else failure

    # It nears a limit from both sides, so it aims a little within.
    limits = NonlinearConstraint(lambda point: score(point).excess, -np.inf, -precision / 10)
    minimize(
        lambda point: score(point).cost,
        start,
        method="COBYQA",
        bounds=[(0, 1)] * len(start),
        constraints=[limits] if failure.excess else (),
        options={"initial_tr_radius": 0.1, "final_tr_radius": precision, "maxfev": 25 * len(start)},
    )


def _by_simplex(trail: _Trail, precision: float) -> None:
    """Nelder and Mead's method goes on where smooth models stall: in a crease."""
    from scipy.optimize import minimize

    def merit(point: Array) -> float:  # clipping alone would flatten the simplex against a side
        return trail.merit(point) + float(np.abs(point - np.clip(point, 0, 1)).sum())

    start = trail.best[0]
    simplex = np.vstack([start, start + np.diag(np.where(start > 0.5, -0.03, 0.03))])
    trail.scores(list(simplex))
    options = {"xatol": precision, "fatol": np.inf, "maxfev": 40 * len(start)}
    minimize(merit, start, method="Nelder-Mead", options={"initial_simplex": simplex, **options})
