"""A run from its model to its result file."""

import os
import shutil
import tempfile
import time
import weakref
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from rotorsim.arrays import Array
from rotorsim.errors import InputError, SolverError, worded
from rotorsim.input.units import show
from rotorsim.model.model import Model, require_a_model
from rotorsim.outputs.files import InUseError, move, output_path, writable_path
from rotorsim.outputs.progress import following
from rotorsim.outputs.signals import Signal
from rotorsim.result import Result
from rotorsim.solver.history import History
from rotorsim.solver.integrator import COUNTS
from rotorsim.storage.destination import beside, claim, earlier_run, require_unused
from rotorsim.storage.reader import Reader
from rotorsim.storage.writer import Contents, Writer, require_space

Progress = Callable[[float, float], object]


def simulate(
    model: Model,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    resume: bool = False,
    progress: Progress | bool | None = None,
) -> Result:
    """Run the model in time, and stream every signal to an HDF5 file.

    A run that diverges raises `SolverError`. What came before is kept, as it is after Ctrl-C.

    Parameters
    ----------
    model
        It needs a shaft that its bearings hold, and a `run` table.
    output
        The result file. Without one the file is temporary, and lives as long as the result.
    force
        Replace an existing file, once the new one is whole.
    resume
        Carry on with an unfinished run of the same model in `output`.
    progress
        True shows a bar. A function `progress(time, speed)` is called at each checkpoint.

    Returns
    -------
    Result
        The stored signals, with their `summary`.

    Examples
    --------
    >>> import rotorsim as rs
    >>> result = rs.simulate(rs.load("jeffcott", {"run.duration": "0.1 s"}))
    >>> result.status
    'complete'
    """
    require_a_model(model, "simulate")
    model.require("shaft", "run", to="run it in time")
    if output is None:
        return _simulate_temporarily(model, progress)
    assert model.run
    duration = model.run.end_time

    def describe(time: float, speed: float) -> tuple[float, str]:
        return time / duration, f"{time:#.3g} of {duration:g} s, {show(speed, 'rad/s')}"

    with following(progress, describe) as advance:
        target = writable_path(output)
        with claim(target), threadpool_limits(1):  # threads only slow matrices this small
            if not (force or resume):
                require_unused(target, model)
            earlier = earlier_run(target, model, force) if resume else None
            done = earlier.path if earlier and earlier.status == "complete" else None
            _put_in_place(done or _run(model, target, earlier, advance), target)
            return Result(target)


def _put_in_place(finished: Path, target: Path) -> None:
    try:
        if finished.absolute() != target.absolute():
            move(finished, target)
    except (InUseError, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else "one is open in another program"
        raise InputError(
            f"the run is complete in {finished}, but that cannot replace {target}: {cause}. "
            "Close both, and run again with --resume, which only moves the file"
        ) from None


def _simulate_temporarily(model: Model, progress: Progress | bool | None) -> Result:
    folder = tempfile.mkdtemp(prefix="rotorsim-")
    try:
        result = simulate(model, Path(folder, "run.h5"), progress=progress)
    except InputError:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    weakref.finalize(result, shutil.rmtree, folder, ignore_errors=True)
    return result


def _run(model: Model, target: Path, earlier: Reader | None, progress: Progress) -> Path:
    """Returns the finished file, which lies beside `target` if that holds an older one."""
    run, began = model.sampled_run, time.perf_counter()
    for replaced in (target, beside(target)):
        if os.path.exists(replaced):
            output_path(replaced, force=True)
    if not earlier:  # the least that any run takes, known before compiling
        least = dict.fromkeys("abcd" if run.signals else "abcdefghij", Signal("", "", ""))
        require_space(target, Contents(least), run.samples)
    history = History(model, earlier)
    recorder, stepper, run = history.recorder, history.stepper, history.run
    start: Iterator[Array]
    if earlier:
        path, blocks = earlier.path, earlier.blocks(*recorder.signals, size=1 << 14)
        start = (np.array(block) for block in blocks)
    else:
        path = beside(target) if target.exists() and target.stat().st_size else target
        start = history.first_sample()
    before = earlier.attributes if earlier else {}

    def statistics() -> dict[str, float]:
        counts = {
            key: int(before.get(key, 0)) + stepper.integrator.statistics[key] for key in COUNTS
        }
        return {**counts, "seconds": float(before.get("seconds", 0) + time.perf_counter() - began)}

    # The stored text stays as it is, since a key that it lacks stands for a released law.
    contents = recorder.contents(run, before.get("model"))
    writer = Writer(path, contents, run.samples, start, statistics)

    def kept() -> str:
        return f"The first {show((writer.samples - 1) * run.interval, 's')} are kept in {path}"

    try:
        for rows in history.later_samples():
            writer.append(rows)
            progress(float(rows[0, -1]), float(rows[1, -1]))
        writer.complete()
    except SolverError as error:
        writer.abandon(status="failed", failure=str(error))
        raise SolverError(f"{error}. {kept()}") from None
    except BaseException as error:
        writer.abandon(status="interrupted")
        note = kept() + "; carry on with --resume" * bool(recorder.state_paths)
        if isinstance(error, OSError):
            raise SolverError(f"cannot write {path}: {error.strerror or error}. {note}") from None
        error.add_note(worded(note))
        raise
    return path
