"""Running a study: validate all, skip what is done, and share out the rest."""

import logging
import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from rotorsim.errors import InputError
from rotorsim.model.dotted import Level, Vary
from rotorsim.model.model import Model, require_a_model
from rotorsim.outputs.progress import following
from rotorsim.studies import foresight, grid, sampling
from rotorsim.studies.bench import Bench, read_analysis
from rotorsim.studies.folder import REPORT, SUMMARY, Folder
from rotorsim.studies.measures import Limits
from rotorsim.studies.outcome import Case
from rotorsim.studies.study import Study, ToleranceStudy

_WRITING_SHARE = 0.02  # of the time, at most, goes into keeping a long table up to date


def study(
    model: Model,
    vary: Vary | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    analysis: str = "run",
    tolerances: Vary | None = None,
    samples: int | None = None,
    seed: int | None = None,
    above: str | None = None,
    after: str | float | None = None,
    best: str | None = None,
    limits: Limits = None,
    summaries_only: bool = False,
    report: bool = False,
    workers: int | None = None,
    executor: Any = None,
    scheduler: str | None = None,
    force: bool = False,
    progress: Callable[[Case, int, int], object] | bool | None = None,
) -> Study:
    """Compute a model for every combination of some values, or for samples of its tolerances.

    Finished cases are skipped and unfinished ones are resumed. An invalid case raises `InputError`
    before any case runs. A case that fails while it runs is recorded as failed, and so is a
    sample whose values are invalid.

    Parameters
    ----------
    model : Model
        The model whose values are varied.
    vary : mapping, optional
        For each dotted key, a list of values or a range such as "50 to 120 um step 10".
    output : path, optional
        The folder for `summary.csv` and the result files. Without it the files are temporary, and
        live as long as the study.
    analysis : str
        "run" integrates each case in time. "steady" takes the worst of its stable orbits.
    tolerances : mapping, optional
        For each dotted key, its scatter: "80 to 100 um" is uniform, and "90 +- 15 um" is normal,
        with three standard deviations given. "+- 10 %" lies about the model's own value. A
        tolerance on a key of `vary` follows that key's value.
    samples : int, optional
        The number of machines drawn for each combination of `vary`. The default is 128.
    seed : int, optional
        Chooses the scrambled Sobol sequence of the samples. The default is 0.
    above : str, optional
        Speeds below this one are left out of the peaks.
    after : str or float, optional
        Times before this one are left out of the peaks.
    best : str, optional
        The measure that decides which case is best, such as "bearing_load". The default is the
        first measure that the model has, usually "amplitude".
    limits : iterable of str, or mapping, optional
        The rules that the best case must keep, such as "eccentricity < 0.8". They decide the
        yield too. Without any, the parts' own limits decide it.
    summaries_only : bool
        Whether to keep only each case's summary, and no result file.
    report : bool
        Whether to write `report.html` into the folder.
    workers : int, optional
        The number of processes. The default is one for each core.
    executor : Executor or Dask client, optional
        Runs the cases in place of the study's own processes.
    scheduler : str, optional
        The address of a Dask scheduler that is to run the cases.
    force : bool
        Whether to run finished cases again.
    progress : bool or callable, optional
        True shows a bar. A function is called as `progress(case, ended, total)` when a case ends.

    Returns
    -------
    Study
        It prints as a table, and `study["amplitude"]` lists a measure for each of its `cases`. It
        has `best(by, limits)`, `failed`, `rows()`, `plot(*measures)` and `report(path)`. A case is
        indexed by a measure or a key, and has `status`, `verdict`, `warnings` and `file`.
        With tolerances it also has `yield_`, `yield_interval`, `sensitivity`, `bands(measure)`,
        and `yields`, with one entry for each combination of `vary`.

    Examples
    --------
    >>> short = model.replace({"run.speed": "60000 rpm", "run.duration": "10 ms"})
    >>> study = rs.study(short, {"damper.film.clearance": "60, 90 um"}, workers=1)
    >>> [case.status for case in study]
    ['complete', 'complete']
    >>> best = study.best("bearing_load", ["eccentricity < 0.9"])
    """
    require_a_model(model, "study")
    analysis = read_analysis(analysis, ("run", "steady"))
    if analysis == "steady" and after is not None:
        raise InputError("steady orbits have no start to leave out; do without --after")
    bench = Bench(model, output, above, after, not summaries_only, force)
    bench.employ(workers, executor, scheduler)
    folder = bench.folder
    plan = sampling.plan(model, tolerances, samples, seed)
    varied = {} if plan and not vary else grid.parameters(model, vary or {})
    blank = (ToleranceStudy if plan else Study)(*bench.blank, keeper=folder, after=bench.after)
    blank = blank.judged(best, limits)
    points, groups = grid.cross(model, varied, above, bench.after), list(varied)
    if plan and isinstance(blank, ToleranceStudy):
        blank = replace(blank, plan=plan, designs=tuple(_designs(groups, points)))
        points = plan.points(model, groups, points, above, bench.after)
        groups = plan.groups(groups)
    points = [replace(point, analysis=analysis, curves=bool(plan)) for point in points]
    foresight.require_measures(blank, model, points)

    def save() -> Study:
        so_far = replace(blank, cases=tuple(cases))
        folder.publish(SUMMARY, so_far.write_csv, force and SUMMARY not in folder.published)
        return so_far

    with following(progress, _describe) as advance, bench.open((SUMMARY, REPORT)[: 1 + report]):
        cases = bench.recalled(groups, points)
        due = sum(case.status == "unfinished" for case in cases)
        _announce(folder, points, due)
        ending, next_save = bench.start(points, cases), 0.0
        try:
            save()
            for ended, case in enumerate(ending, len(cases) - due + 1):
                if (began := time.monotonic()) > next_save:
                    save()
                    next_save = began + (time.monotonic() - began) / _WRITING_SHARE
                advance(case, ended, len(cases))
        except BaseException as error:
            with suppress(OSError, InputError):
                bench.halt()
                if output:
                    kept = save().scope.partition(";")[0]
                    error.add_note(
                        f"{kept} in {folder.published[SUMMARY]}; run it again to carry on"
                    )
            raise
        bench.dismiss()
        found = save()
        if report:
            folder.publish(REPORT, lambda draft: found.report(draft, force=True), force)
        return replace(found, written=tuple(folder.published.values()))


def _designs(groups: list[tuple[str, ...]], points: list[grid.Point]) -> list[dict[str, Level]]:
    return [dict(zip(map(", ".join, groups), point.levels, strict=True)) for point in points]


def _describe(case: Case, ended: int, total: int) -> tuple[float, str]:
    which = case if len(case.levels) < 3 else f"case {case.number}"  # a bar has one line
    return ended / total, f"{ended} of {total}: {which} {case.status}"


def _announce(folder: Folder, points: list[grid.Point], due: int) -> None:
    log = logging.getLogger("rotorsim")
    log.info(f"Cases: {len(points):,}, of which {len(points) - due:,} are already done.")
    if others := len(folder.found.keys() - {point.digest for point in points}):
        log.info(f"Results of other models in the folder, which are left as they are: {others:,}.")
