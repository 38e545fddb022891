"""The best values of a few keys: a search, and a run that tests its answer."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rotorsim.errors import InputError, SolverError, worded
from rotorsim.input.units import NUMBER, parse, show
from rotorsim.input.units.numerals import quote
from rotorsim.model.dotted import Vary
from rotorsim.model.model import Model, require_a_model
from rotorsim.outputs.progress import following
from rotorsim.studies import foresight, grid, sampling, search
from rotorsim.studies.bench import Bench, read_analysis
from rotorsim.studies.folder import SUMMARY
from rotorsim.studies.measures import Limits, measure
from rotorsim.studies.optimum import Optimum
from rotorsim.studies.outcome import Case, Comparison
from rotorsim.studies.trials import Free, Trial, Trials, read_free
from rotorsim.studies.yields import Yield, gist, percent

_PRECISION, _PRECISION_OF_SAMPLES = 1e-3, 5e-3  # of each range
_ROUNDS = 4  # of a search and its run
_SPARE = 2e-3  # of a limit, beyond what the last run lacked
_AGREEMENT = 0.05
_USUAL_YIELD, _FEWEST_SAMPLES = 0.95, 32
_DESIGNS_A_KEY = 30  # only paces the bar


def optimize(
    model: Model,
    free: Vary,
    output: str | os.PathLike[str] | None = None,
    *,
    best: str = "amplitude",
    limits: Limits = None,
    tolerances: Vary | None = None,
    yield_: float | str | None = None,
    samples: int | None = None,
    seed: int | None = None,
    analysis: str = "auto",
    above: str | None = None,
    after: str | float | None = None,
    workers: int | None = None,
    executor: Any = None,
    scheduler: str | None = None,
    force: bool = False,
    progress: Callable[[Case, int], object] | bool | None = None,
) -> Optimum:
    """Find the values of a few keys that are best by a measure, within limits.

    The ranges are scanned, the best valleys are followed, and the answer is tested by a run. If no
    values keep the limits, nothing is raised: look at the result's `status`.

    Parameters
    ----------
    model : Model
        The model whose values are chosen.
    free : mapping
        For each dotted key, a range such as "40 to 140 um", or a pair of values.
    output : path, optional
        A folder for `summary.csv` and the records from which a search is resumed.
    best : str
        The measure that decides, as in `study`.
    limits : iterable of str, or mapping, optional
        The rules to keep, such as "eccentricity < 0.8".
    tolerances : mapping, optional
        As in `study`. One on a key of `free` follows that key's value.
    yield_ : float or str, optional
        With tolerances, the share of the samples that must keep the limits. The search then
        improves the value of `best` that this share reaches. The default is 0.95, or "95 %".
    samples : int, optional
        The machines drawn for each design. The default lets two fail, and is at least 32.
    seed : int, optional
        Chooses the samples. The default is 0.
    analysis : str
        "steady" or "run". With "auto", only a case without stable orbits is run.
    above : str, optional
        Speeds below this one are left out of the peaks.
    after : str or float, optional
        Times before this one are left out of a run's peaks.
    workers : int, optional
        The number of processes. The default is one for each core.
    executor : Executor or Dask client, optional
        Computes the cases in place of the search's own processes.
    scheduler : str, optional
        The address of a Dask scheduler that is to compute the cases.
    force : bool
        Whether to compute again the cases that `output` holds.
    progress : bool or callable, optional
        True shows a bar. A function is called as `progress(case, tried)` after each design.

    Returns
    -------
    Optimum
        Its `status` is "confirmed", "unconfirmed" or "infeasible". It has the best `values` and
        the run's `measures` in SI units, the `model` with those values, all `cases`, `warnings`
        and `plot()`.

    Examples
    --------
    >>> jeffcott = rs.load("jeffcott", {"run.speed": "2000 rpm", "run.duration": "1 s"})
    >>> free = {"bearing.dashpot.damping": "50 to 400 N*s/m"}
    >>> found = rs.optimize(jeffcott, free, best="amplitude", workers=1)
    >>> found.status, found.values
    ('confirmed', {'bearing.dashpot.damping': 400.0})
    """
    require_a_model(model, "optimize")
    analysis = read_analysis(analysis, ("auto", "steady", "run"))
    ranges, goal, wanted = read_free(model, free), measure(best), _read_yield(yield_, tolerances)
    usual = max(_FEWEST_SAMPLES, math.ceil(2 / (1 - wanted) - 1e-9)) if wanted < 1 else None
    plan = sampling.plan(model, tolerances, samples, seed, usual or sampling.SAMPLES)
    bench = Bench(model, output, above, after, False, force)
    bench.employ(workers, executor, scheduler)
    blank = Comparison(*bench.blank, keeper=bench.folder, after=bench.after).judged(best, limits)

    def describe(case: Case, tried: int) -> tuple[float, str]:
        return 1 - math.exp(-tried / (_DESIGNS_A_KEY * len(ranges) / 2)), f"{case} {case.status}"

    with following(progress, describe) as advance:
        trials = Trials(bench, ranges, goal, blank.limits, plan, wanted, analysis, advance)
        spread = [trials.point(trials.values(np.full(len(ranges), s / 10))) for s in range(11)]
        valid = [point for point in grid.with_units(spread) if not point.fault]
        foresight.require_measures(blank, model, valid)
        if plan:  # a misspelt key or a wrong unit must not pass for a low yield
            groups = [each.keys for each in ranges]
            plan.points(model, groups, [valid[len(valid) // 2]], above, bench.after)
        with bench.open([SUMMARY]):
            status, trial, run = _search(trials, len(ranges), bool(plan))
            tried = replace(blank, cases=_alike(trials, valid[0]))
            bench.folder.publish(SUMMARY, tried.write_csv, force)
    if trial.nominal.failure:
        raise SolverError(f"every design failed, such as {trial.nominal}: {trial.nominal.failure}")
    wide = tuple(each.name for each in ranges if each.is_wide)
    chosen = model.replace(trial.point.changes)
    found = Optimum(status, goal, tried, chosen, trial.nominal, run, wide=wide)
    if plan:
        design = Yield.of(trial.nominal.levels, trial.samples, tried.allowed)
        found = replace(found, samples=design, wanted_yield=wanted, at_yield=trials.at_yield(trial))
    warnings = [*_warnings(found, trials, trial, ranges), *(plan.notes if plan else ())]
    return replace(found, warnings=tuple(map(worded, warnings)))


def _read_yield(given: float | str | None, tolerances: object) -> float:
    if given is None:
        return _USUAL_YIELD
    if not tolerances:
        raise InputError('a yield needs a tolerance, such as "+- 15 um" on a clearance; add one')
    advice = InputError(f'{quote(given)} is no yield; write a share such as 0.95 or "95 %"')
    try:
        in_percent = isinstance(given, str) and given.strip().endswith("%")
        share = parse(str(given).strip()[:-1], NUMBER) / 100 if in_percent else parse(given, NUMBER)
    except InputError:
        raise advice from None
    if not 0 < share <= 1:
        raise advice
    return share


def _search(trials: Trials, keys: int, has_samples: bool) -> tuple[str, Trial, Case | None]:
    """Where the run breaks a limit that the orbits keep, tighten it by the difference."""
    refuted: tuple[str, Trial, Case | None] | None = None
    for _ in range(_ROUNDS):
        precision = _PRECISION_OF_SAMPLES if has_samples else _PRECISION
        place, score = search.minimum(trials.scores, keys, precision)
        (trial,) = trials.at([place])
        if not score.is_within:
            if refuted:
                break
            return "infeasible", trial, None
        run = trial.nominal if trial.nominal.analysis == "run" else trials.run(trial.point)
        excess = trials.excess(run)
        if not run.failure and (excess <= 0).all():
            return "confirmed", trial, run
        refuted = "unconfirmed", trial, run
        if run.failure:
            break
        lacking = excess - trials.excess(trial.nominal) + _SPARE
        trials.margins = np.where(excess > 0, lacking, trials.margins)
    assert refuted
    return refuted


def _alike(trials: Trials, valid: grid.Point) -> tuple[Case, ...]:
    """The nominal cases, the invalid ones with their values in SI too."""
    tried = list(trials.tried.values())
    points = grid.with_units([valid, *(trial.point for trial in tried)])[1:]
    return tuple(
        replace(trial.nominal, levels=dict(zip(trial.nominal.levels, point.levels, strict=True)))
        for trial, point in zip(tried, points, strict=True)
    )


def _warnings(
    found: Optimum, trials: Trials, trial: Trial, ranges: Sequence[Free]
) -> Iterator[str]:
    limits, run = found.tried.limits, found.run
    for each in dict.fromkeys([found.goal, *(bound.measure for bound in limits)]):
        if run and run.peaks:
            ran, searched = run[each.name], found.case[each.name]
            if abs(ran - searched) > _AGREEMENT * abs(searched):
                unit = each.kind.si_unit
                yield (
                    f"The run and the search disagree on {each.name}: {show(ran, unit)} by the "
                    f"run, {show(searched, unit)} by steady orbits. A run may pass a peak too "
                    "quickly, miss a second stable orbit, or hold motion that is not periodic. "
                    'To search by runs, set --analysis to "run"'
                )
    for bound, margin in zip(limits, trials.margins, strict=True):
        if margin and found.status == "confirmed":
            yield (
                f"A run broke {bound} where the orbits kept it, so the search stayed "
                f"{100 * margin:.2g} % within that limit"
            )
    for free in ranges:
        if (value := trial.point.changes[free.keys[0]]) in (free.at(0), free.at(1)):
            yield f"{free.name} = {value} is an end of its range; a better value may lie beyond it"
    design, wanted = found.samples, found.wanted_yield
    if design and wanted and found.status != "infeasible":
        if design.interval[0] < wanted:
            yield (
                f"The values were fitted to these {len(design.cases)} samples, which show only "
                f"that the yield is over {percent(design.interval[0])}. Check it by a study with "
                "more samples and another seed"
            )
        if design.within_parts < design.passed:
            yield (
                f"The yield counts only your limits; {design.passed - design.within_parts} of the "
                "samples that pass exceed a part's own limit"
            )
    yield from filter(None, [replace(found.tried, cases=(run or found.case,)).caveat])
    of_run = run.warnings if run else ()
    yield from of_run
    if found.case is not run:  # an orbit that the run never met may break a part's limit
        met = {gist(warning) for warning in of_run}
        lead = "On a steady orbit, " * (found.case.analysis == "steady")
        yield from (lead + warning for warning in found.case.warnings if gist(warning) not in met)
