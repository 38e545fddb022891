"""One case's work, packed so that any process can do it."""

import io
import os
import pickle
import platform
import tempfile
import threading
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any

import cloudpickle
from threadpoolctl import threadpool_limits

from rotorsim.analysis.steady import steady
from rotorsim.compiled.fingerprint import fingerprint, overloads_of
from rotorsim.compiled.jit import inline
from rotorsim.elements.law import Kernel
from rotorsim.elements.registry import register
from rotorsim.errors import InputError, RotorsimError, command_line
from rotorsim.input.units import SPEED, write
from rotorsim.model.model import Model
from rotorsim.outputs.files import discard
from rotorsim.result import open_result
from rotorsim.solver.history import UnstoredRun
from rotorsim.solver.simulation import simulate
from rotorsim.studies import curves
from rotorsim.studies.folder import appears
from rotorsim.summary.stored import summarise
from rotorsim.summary.summary import Summary
from rotorsim.summary.survey import Survey

#: Plain data about a finished case: these parts of its summary, or its `failure`.
Record = dict[str, Any]
_RECORDED = ("peaks", "warnings", "verdict", "unwatched")

# A run holds the interpreter anyway, and sets the thread count of the whole process.
_one_at_a_time = threading.Lock()
_kernels: dict[str, Kernel] = {}
_unseen: set[Path] = set()  # beacons that this process has already waited for


@dataclass(frozen=True)
class Job:
    model: Model
    path: Path
    #: Slower and earlier parts of the run are left out.
    above: float
    after: float
    keep: bool
    afresh: bool
    #: Appears when the study is interrupted. It reaches workers that the study cannot signal.
    stop: Path
    #: A file that only the study's own folder holds.
    beacon: Path
    analysis: str = "run"
    curves: bool = False

    def packed(self) -> bytes:
        packer = _Packer(stream := io.BytesIO())
        # The two lists fill while the job is packed, and so they come after it.
        packer.dump((self, packer.helpers, packer.kernels))
        return stream.getvalue()


class _Packer(cloudpickle.Pickler):
    """Carries a bearing that a script or a notebook defines, without its machine code."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self.helpers: list[FunctionType] = []
        self.kernels: list[Kernel] = []

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, Kernel):
            self.kernels.append(thing)
            return Kernel, (thing.function, thing.layout, thing.gives_derivatives)
        if (
            isinstance(thing, FunctionType)
            and thing.__module__ == "__main__"
            and overloads_of(thing)
        ):
            self.helpers.append(thing)
        return super().reducer_override(thing)


def _unpacked(packed: bytes) -> Job:
    job: Job
    job, helpers, kernels = pickle.loads(packed)
    for helper in helpers:
        inline(helper)
    for kernel in kernels:  # each case brings a copy, which must not compile again
        first = _kernels.setdefault(fingerprint(kernel.function, kernel.layout), kernel)
        vars(kernel)["compiled"] = first.compiled
    for bearing in job.model.bearing.values():
        register(type(bearing))
    return job


def perform(packed: bytes) -> Record:
    """Run or resume a case, or find its orbits, and summarise it."""
    with _one_at_a_time, command_line():  # the study words any advice for its own caller
        job = _unpacked(packed)
        if os.path.exists(job.stop):
            raise _StoppedError
        if job.analysis == "steady":  # it writes no file
            return _of_orbits(job)
        # Curves need the range of speeds beforehand, which only a file tells of a driven shaft.
        if not (job.keep or (job.curves and job.model.drive)):
            return _without_a_file(job)
        if os.path.exists(job.beacon) or (job.beacon not in _unseen and appears(job.beacon)):
            return _summarised(job)
        _unseen.add(job.beacon)
        if job.keep:
            return {"failure": unshared(job.path.parent, f"its worker on {platform.node()}")}
        with tempfile.TemporaryDirectory(prefix="rotorsim-") as scratch:
            return _summarised(replace(job, path=Path(scratch, job.path.name)))


def unshared(folder: Path, worker: str = "its worker") -> str:
    return (
        f"{worker} does not share the folder {folder}; choose one that has the same path on every "
        "computer, or use --summaries-only"
    )


def _heed(job: Job, *_: float) -> None:
    if os.path.exists(job.stop):
        raise _StoppedError


def _without_a_file(job: Job) -> Record:
    try:
        with threadpool_limits(1):
            run = UnstoredRun(job.model)
            survey = Survey(run, run.duration, job.above, job.after)
            if job.curves:
                gathered = curves.RunCurves(
                    run, curves.prescribed_speeds(run, job.above, job.after)
                )
                survey.followers.append(gathered.add)
            for block in run.blocks():
                survey.add(block)
                _heed(job)
            record = _record(survey.summary())
    except RotorsimError as error:
        return {"failure": str(error)}
    return record | {"curves": gathered.found()} if job.curves else record


def _summarised(job: Job) -> Record:
    heed = partial(_heed, job)
    try:
        result = simulate(job.model, job.path, force=True, resume=not job.afresh, progress=heed)
        with result.held_open() as held:
            record = _record(summarise(held, job.above, job.after))
            if job.curves:
                record["curves"] = curves.of_result(held, job.above, job.after)
    except RotorsimError as error:
        record = {"failure": str(error) if job.keep else _cause(error, job.path)}
    if not job.keep:
        discard(job.path)
    return record


def _of_orbits(job: Job) -> Record:
    try:
        found = steady(job.model, _speeds(job.model, job.above))
        summary = found.summary()
    except RotorsimError as error:
        return {"failure": str(error)}
    record = _record(summary)
    return record | {"curves": curves.of_orbits(found, summary)} if job.curves else record


def _speeds(model: Model, least: float) -> Any:
    """The part of the run's range that is at least so fast, whichever way the shaft turns."""
    low, high = model.spin.range
    if least <= model.spin.slowest or low == high:
        return None
    if low < -least and high > least:
        raise InputError("the run turns both ways, which leaves two ranges; study each alone")
    ends = (least, high) if high > -low else (low, -least)
    if ends[1] - ends[0] <= 1e-9 * least:
        return write(ends[0], SPEED)
    return tuple(write(end, SPEED) for end in ends)


def _record(summary: Summary) -> Record:
    return {key: value for key, value in summary.to_dict().items() if key in _RECORDED}


def _cause(error: RotorsimError, path: Path) -> str:
    """Why a run failed. Its error also points to its file, which is about to be deleted."""
    try:
        stored = open_result(path).attributes.get("failure")
    except InputError:  # the run failed before it had a file
        return str(error)
    return str(stored or f"{error}. That file was deleted, as only summaries are kept")


class _StoppedError(Exception):
    pass
