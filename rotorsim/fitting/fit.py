"""Chosen keys of a model, fitted to a measurement."""

import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from rotorsim.analysis.linear.scope import read_speed, require_count
from rotorsim.arrays import Array
from rotorsim.errors import InputError, SolverError, worded
from rotorsim.fitting import estimation, frequencies, track_sources
from rotorsim.fitting.estimation import Precision, Solution
from rotorsim.fitting.outcome import Fit
from rotorsim.fitting.sheet import read_sheet
from rotorsim.fitting.target import Curve, Target
from rotorsim.fitting.tracks import Tracks
from rotorsim.fitting.unknowns import Unknown, changes_at, read_unknowns
from rotorsim.input.tables import is_table
from rotorsim.model.model import Model, require_a_model
from rotorsim.outputs.progress import following
from rotorsim.result import Result, open_result

_DIGITS = 7
_AT_THE_END = 2e-3  # of a range
_VAGUE = 0.29  # of a range: the standard deviation of a blind guess within it
_APART = 0.02  # of a range, between two solutions that count as different
_AS_GOOD = 4.0  # variances, by which the sum of squares may be higher
_TRIES_A_KEY = 12  # only paces the bar


def fit(
    model: Model,
    free: Any,
    to: Any,
    *,
    speed: str | None = None,
    channel: Mapping[str, str] | None = None,
    order: float = 1.0,
    phase: bool | None = None,
    min_speed: str | None = None,
    max_speed: str | None = None,
    starts: int = 3,
    progress: Callable[[int, float], object] | bool | None = None,
) -> Fit:
    """Fit a few keys to measured natural frequencies or order tracks, by least squares.

    Parameters
    ----------
    model : Model
        The model whose values are fitted.
    free : mapping, or list of str
        For each dotted key, a range such as "40 to 140 um", or None. Without a range, a key may
        go from a tenth to ten times its value.
    to : str, path, Result or list
        Natural frequencies, as in "388 Hz, 930 Hz"; a table of frequencies or of order tracks, as
        a CSV file or a workbook; or the result of a sweep, imported or simulated.
    speed : str, optional
        The speed at which frequencies were measured. The default is rest.
    channel : mapping, optional
        The channels to fit, each with its probe, as in {"ch1": "nose/x"}. By default channels and
        probes are paired by name.
    order : float
        The multiple of shaft speed that is tracked.
    phase : bool, optional
        Whether phase is fitted too. By default it is, where the shaft's true angle is known.
    min_speed, max_speed : str, optional
        The parts of a track beyond these speeds are left out.
    starts : int
        From how many places the search starts. The first is the model's own values.
    progress : bool or callable, optional
        True shows a bar. A function is called as `progress(tried, misfit)` after each model.

    Returns
    -------
    Fit
        It has the `values` and their standard `uncertainty` in SI units, the fitted `model`, the
        keys that are `indistinguishable` or `unseen`, `warnings`, `plot()` and `save(path)`.

    Examples
    --------
    >>> found = rs.fit(rs.load("jeffcott"), ["wheel.disc.mass"], "40 Hz")
    >>> round(found.values["wheel.disc.mass"], 2)
    1.22
    """
    require_a_model(model, "fit")
    model.require("shaft", to="fit a rotor")
    require_count("starts", starts, 1, 100)
    unknowns = read_unknowns(model, free)
    target = _target(model, to, speed, channel, order, phase, (min_speed, max_speed))

    def describe(tried: int, misfit: float) -> tuple[float, str]:
        share = 1 - math.exp(-tried / (_TRIES_A_KEY * starts * len(unknowns)))
        return share, f"{tried} models tried, misfit {100 * misfit:.2g} %"

    with threadpool_limits(1), np.errstate(all="ignore"), following(progress, describe) as advance:
        return _fitted(model, unknowns, target, starts, advance)


def _target(
    model: Model,
    to: Any,
    speed: str | None,
    channel: Mapping[str, str] | None,
    order: float,
    phase: bool | None,
    ends: tuple[str | None, str | None],
) -> Target:
    if not 0 < order < math.inf:
        raise InputError(f"the order must be above zero, such as 1 or 2, not {order:g}")
    is_file = isinstance(to, os.PathLike) or (
        isinstance(to, str)
        and (os.path.isfile(os.path.expanduser(to)) or is_table(to) or to.endswith(".h5"))
    )
    spin = read_speed(speed) if speed else 0.0
    lines: tuple[list[frequencies.Line], list[str]] | None = None
    if isinstance(to, Result) or (is_file and _is_result(Path(to).expanduser())):
        sweep = track_sources.of_result(open_result(to), model, channel, order, phase)
    elif not is_file:
        lines = frequencies.listed(to, spin), []
    elif (column := (sheet := read_sheet(Path(to).expanduser())).frequency_column) is None:
        sweep = track_sources.of_table(sheet, model, channel, phase)
    else:
        lines = frequencies.tabled(sheet, column, spin)
    if lines is not None:
        if channel or order != 1 or phase or any(ends):
            raise InputError(
                "these are natural frequencies, which have no channels, order, phase or range of "
                "speeds; leave those options out"
            )
        return frequencies.Frequencies(*lines)
    if speed:
        raise InputError("tracks have their own speeds; narrow them with --min-speed, --max-speed")
    low, high = (abs(read_speed(end)) if end else None for end in ends)
    return Tracks(sweep, model, order, low or 0.0, math.inf if high is None else high)


def _is_result(path: Path) -> bool:
    import h5py

    return path.suffix.lower() in (".h5", ".hdf5") or h5py.is_hdf5(path)


def _fitted(
    model: Model,
    unknowns: list[Unknown],
    target: Target,
    starts: int,
    advance: Callable[..., object],
) -> Fit:
    failures: list[InputError | SolverError] = []
    misfits: list[float] = []

    def curves_of(changes: Mapping[str, str]) -> list[Curve] | None:
        try:
            return target.curves(model.replace(changes))
        except (InputError, SolverError) as error:
            failures.append(error)
            return None

    @cache
    def remembered(shares: tuple[float, ...]) -> Array | None:
        if (curves := curves_of(changes_at(unknowns, shares))) is None:
            return None
        found = target.residuals(curves)
        misfits.append(float(np.sqrt(np.mean(found**2))))
        advance(len(misfits), min(misfits))
        return found

    def residuals(shares: Array) -> Array | None:
        return remembered(tuple(shares.round(12).tolist()))

    before = curves_of({})
    if not (places := estimation.starting_places(residuals, unknowns, starts)):
        raise failures[0]
    found = [estimation.descend(residuals, unknowns, place) for place in places]
    best, rivals = _best(found, unknowns, target)
    if target.reweigh(model.replace(changes_at(unknowns, best.shares))):
        remembered.cache_clear()
        others = [x for x in rivals if _distances(unknowns, x.shares, best.shares).max() > _APART]
        found = [estimation.descend(residuals, unknowns, x.shares) for x in (best, *others)]
        best, rivals = _best(found, unknowns, target)
    slopes = estimation.jacobian(residuals, unknowns, best.shares, central=True)
    precision = estimation.precision(slopes, lambda rank: target.scatter(best.residuals, rank))
    changes = changes_at(unknowns, best.shares, _DIGITS)
    after = target.curves(fitted := model.replace(changes))
    warnings = [
        *_warnings(unknowns, best, rivals, precision, residuals),
        *target.warnings(fitted, after),
    ]
    notes = tuple(dict.fromkeys(map(worded, warnings)))
    shares = tuple(best.shares.tolist())
    return Fit(
        fitted,
        changes,
        tuple(unknowns),
        shares,
        precision,
        target,
        before,
        after,
        best.converged,
        notes,
    )


def _distances(unknowns: Sequence[Unknown], first: Array, second: Array) -> Array:
    apart = first - second
    return np.abs(np.where([bool(each.turn) for each in unknowns], apart - apart.round(), apart))


def _best(
    found: list[Solution], unknowns: Sequence[Unknown], target: Target
) -> tuple[Solution, list[Solution]]:
    """Of those that the data cannot rank, the nearest to the model's own values, and the rest."""
    least = min(found, key=lambda each: each.cost)
    scatter = target.scatter(least.residuals, min(len(unknowns), len(least.residuals)))
    variance = max(float(np.nan_to_num(np.diag(scatter.covariance)).mean()), 1e-10)
    good = [each for each in found if each.cost <= least.cost + _AS_GOOD * variance]
    own = np.array([each.start for each in unknowns])
    nearest = min(
        good, key=lambda each: float(np.linalg.norm(_distances(unknowns, each.shares, own)))
    )
    same = [
        each for each in good if _distances(unknowns, each.shares, nearest.shares).max() < _APART
    ]
    return min(same, key=lambda each: each.cost), good


def _warnings(
    unknowns: Sequence[Unknown],
    best: Solution,
    rivals: list[Solution],
    precision: Precision,
    residuals: estimation.Residuals,
) -> Iterator[str]:
    if not best.converged:
        yield "the search did not settle; fit again from these values, or free fewer keys"
    for group in precision.confounded:
        names = " and ".join(unknowns[index].name for index in group)
        if np.isinf(precision.deviations[group]).any():
            how = "only a combination of them is fixed, and these values are one choice of many"
        else:
            worst = max(
                (precision.correlations[i, j] for i in group for j in group if i != j), key=abs
            )
            how = f"their errors have a correlation of {worst:+.3f}"
        yield f"the data cannot tell {names} apart: {how}. Fix one of them, or measure more"
    grouped = {index for group in precision.confounded for index in group}
    for index, (unknown, share) in enumerate(zip(unknowns, best.shares, strict=True)):
        if index in precision.unseen:
            yield f"the data do not see {unknown.name}, so its value is not fitted; leave it out"
            continue
        if precision.deviations[index] > _VAGUE and index not in grouped:
            yield f"the data barely see {unknown.name}: its uncertainty spans its range"
        step = _AT_THE_END * np.eye(len(unknowns))[index]
        if not unknown.turn and min(share, 1 - share) < _AT_THE_END:
            yield (
                f"{unknown.name} is at an end of its range, so its uncertainty means little; "
                "widen the range, or look for what else is wrong in the model"
            )
        elif any(residuals(best.shares + side * step) is None for side in (1, -1)):
            yield f"{unknown.name} is at the edge of the values for which the model has an answer"
    reach = np.maximum(_APART, 3 * precision.deviations)
    for rival in rivals:
        if (_distances(unknowns, rival.shares, best.shares) > reach).any():
            values = ", ".join(
                f"{k} = {v}" for k, v in changes_at(unknowns, rival.shares, 4).items()
            )
            yield f"other values fit about as well: {values}. Narrow the ranges, or measure more"
    yield from precision.scatter.warnings
