"""The folder and the workers of a study or a search, which turn points into finished cases."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from rotorsim.errors import InputError, worded
from rotorsim.input.schema import suggest
from rotorsim.input.units import SPEED, TIME, parse
from rotorsim.input.units.numerals import quote
from rotorsim.model.model import Model
from rotorsim.studies import foresight
from rotorsim.studies.folder import Folder, appears
from rotorsim.studies.grid import Point
from rotorsim.studies.outcome import Case
from rotorsim.studies.workers import DaskWorkers, LocalWorkers, dask_workers, outcomes
from rotorsim.summary.summary import Peak


def read_analysis(analysis: object, choices: Sequence[str]) -> str:
    if (name := str(analysis).strip().lower()) not in choices:
        raise InputError(f"{quote(analysis)} is no analysis; {suggest(name, choices)}")
    return name


class Bench:
    """Its workers start when the first case is due, and serve until it is closed."""

    def __init__(
        self,
        model: Model,
        output: str | os.PathLike[str] | None,
        above: str | None,
        after: str | float | None,
        keep: bool,
        force: bool,
    ) -> None:
        self.model, self.above, self._force = model, above, force
        self.after = 0.0 if after is None else parse(after, TIME)
        self._least_speed = least_speed = 0.0 if above is None else abs(parse(above, SPEED))
        place = output or tempfile.mkdtemp(prefix="rotorsim-")
        self.folder = Folder(place, least_speed, self.after, keep)
        if not output:  # the study and its cases hold the folder, and so keep its files
            weakref.finalize(self.folder, shutil.rmtree, self.folder.path, ignore_errors=True)
        #: The first fields of a `Comparison` that has no cases yet.
        self.blank: tuple[str, tuple[Case, ...], float, Path]
        self.blank = model.name, (), least_speed, self.folder.path
        self._stack, self._local = ExitStack(), LocalWorkers(0)
        self._executor: Any = None
        self._scheduler: str | None = None
        self._count, self._has_run = 1, False

    def employ(self, workers: int | None, executor: Any, scheduler: str | None) -> None:
        self._count, self._scheduler = _worker_count(workers, executor, scheduler), scheduler
        is_dask_client = hasattr(executor, "get_executor")
        self._executor = DaskWorkers(executor) if is_dask_client else executor

    @contextmanager
    def open(self, files: Sequence[str]) -> Iterator[None]:
        """Claim the folder, in which `files` are to be published."""
        with self._stack:
            self._stack.enter_context(self.folder.claimed())
            for name in () if self._force else files:
                self.folder.require_own(name)
            self._stack.callback(self.dismiss)
            yield

    def recalled(self, groups: Sequence[tuple[str, ...]], points: Sequence[Point]) -> list[Case]:
        """A case for each point: unfinished, unless it is invalid or the folder has its record."""
        names, cases = [", ".join(keys) for keys in groups], []
        for number, point in enumerate(points, start=1):
            levels = dict(zip(names, point.levels, strict=True))
            blank = Case(number, levels, keeper=self.folder, analysis=point.analysis)
            if point.fault:
                record = {"failure": f"the model is invalid: {point.fault}"}
            else:
                record = {} if self._force else self.folder.recall(point) or {}
            cases.append(self._filled(blank, point, record, reused=True))
        return cases

    def start(self, points: Sequence[Point], cases: list[Case]) -> Iterator[Case]:
        """Set to work on the unfinished `cases`. Each is replaced, and yielded, as it ends."""
        alike: dict[tuple[str, str], list[int]] = {}  # samples of a whole number repeat
        for index, (point, case) in enumerate(zip(points, cases, strict=True)):
            if case.status == "unfinished":
                alike.setdefault((point.digest, point.analysis), []).append(index)
        due = {indices[0]: indices for indices in alike.values()}
        if due and self._scheduler is not None and self._executor is None:
            self._executor = self._stack.enter_context(dask_workers(self._scheduler))
        self._local.count = max(self._local.count, min(self._count, len(due)))
        if self._executor is None:
            self._local.start()
        if not self._has_run:
            sizes = foresight.sizes(self.model, [points[index] for index in due], self.folder)
            self.folder.require_space(sizes, self._count)
            self._has_run = bool(sizes)
        return self._ending(points, cases, due)

    def finished(self, groups: Sequence[tuple[str, ...]], points: Sequence[Point]) -> list[Case]:
        cases = self.recalled(groups, points)
        try:
            list(self.start(points, cases))
        except BaseException:
            with suppress(OSError):
                self.halt()
            raise
        return cases

    def halt(self) -> None:
        """Stop the cases that are under way, on workers that are not the study's own too."""
        if self._executor is not None:
            self.folder.stop.touch()
        self.dismiss()

    def dismiss(self) -> None:
        self._local.close()

    def _ending(
        self, points: Sequence[Point], cases: list[Case], due: dict[int, list[int]]
    ) -> Iterator[Case]:
        from rotorsim.studies.job import Job, unshared

        folder = self.folder

        def pack(index: int) -> bytes:
            point = points[index]
            path, keep = folder.workplace(point), bool(folder.file(point))
            work = self.model.replace(point.changes), path, self._least_speed, self.after, keep
            signs = self._force, folder.stop, folder.beacon
            return Job(*work, *signs, point.analysis, point.curves).packed()

        ending = self._stack.enter_context(
            closing(outcomes(due, pack, self._local, self._executor))
        )
        for first, record in ending:
            if "failure" not in record and (file := folder.file(points[first])):
                record = record if appears(file) else {"failure": unshared(folder.path)}
            if "failure" not in record:
                folder.remember(points[first], record)
            for index in due[first]:
                cases[index] = self._filled(cases[index], points[first], record)
                yield cases[index]

    def _filled(
        self, case: Case, point: Point, record: dict[str, Any], reused: bool = False
    ) -> Case:
        file = self.folder.file(point)
        case = replace(case, file=file if file and file.exists() else None)
        if not record:
            return case
        if "failure" in record:
            return replace(case, status="failed", failure=worded(record["failure"]))
        curves = record.get("curves", {})
        return replace(
            case,
            status="complete",
            peaks=tuple(Peak(**peak) for peak in record["peaks"]),
            warnings=tuple(map(worded, record["warnings"])),
            verdict=record["verdict"],
            unwatched=tuple(record["unwatched"]),
            curves={path: np.array(values, float) for path, values in curves.items()},
            reused=reused,
        )


def _worker_count(workers: int | None, executor: Any, scheduler: str | None) -> int:
    if sum(choice is not None for choice in (workers, executor, scheduler)) > 1:
        raise InputError("give only one of --workers, --scheduler and an executor")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError("executor must be a concurrent.futures executor or a Dask client")
    if workers is None:
        from loky import cpu_count  # heeds affinity and a container's quota

        return int(cpu_count())
    if not hasattr(workers, "__index__") or workers < 1:
        raise InputError("--workers must be a whole number, 1 or more")
    return int(workers)
