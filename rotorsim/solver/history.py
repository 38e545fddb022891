"""A run as a stream of its signals, for a file or for a summary."""

import json
from collections.abc import Iterator
from itertools import chain

import numpy as np

from rotorsim.arrays import Array
from rotorsim.machine.ringing import quenching
from rotorsim.machine.system import System
from rotorsim.machine.warm_run import running_machine
from rotorsim.model.model import Model
from rotorsim.solver.decimation import REACH, decimated, oversampling
from rotorsim.solver.divergence import stopped
from rotorsim.solver.recorder import Recorder
from rotorsim.solver.start import resuming, starting
from rotorsim.solver.stepping import Stepper
from rotorsim.storage.reader import Reader


class History:
    """From the start, or from where an `earlier` run of the same model stopped."""

    def __init__(self, model: Model, earlier: Reader | None = None) -> None:
        machine, run = running_machine(earlier.model if earlier else model), model.sampled_run
        if run.solver == "lsoda" and machine.has_massless_seat:
            # LSODA begins each chunk with its non-stiff method, and here often never leaves it.
            run = run.model_copy(update={"solver": "bdf"})
        self.run, self._factor = run, oversampling(model, run)
        self._stored = earlier.samples if earlier else 1
        self._first = max(self._stored - 1 - REACH * run.anti_alias, 0)  # the filter looks back
        start = resuming(machine, earlier, self._first) if earlier else starting(machine, run)
        self._state = start.state
        machine.warnings += start.warnings
        if run.anti_alias:
            rate = self._factor * (run.samples - 1) / run.end_time
            run = run.model_copy(update={"sample_rate": rate})
        system = System(machine, start.spin, run.tolerance, quenching(machine, run.interval))
        self.recorder, self.stepper = Recorder(system), Stepper(system, run)
        if earlier:
            self.recorder.keep_only([*earlier.signals, *self.recorder.state_paths])

    def first_sample(self) -> Iterator[Array]:
        time = self._first / (self.run.samples - 1) * self.run.end_time
        return self._checked(np.array([time]), self._state[None])

    def later_samples(self) -> Iterator[Array]:
        """Those that no earlier run holds, as blocks with a row for each signal."""
        chunks = self.stepper.chunks(self._first * self._factor, self._state)
        blocks = (rows for times, states in chunks for rows in self._checked(times, states))
        if not self.run.anti_alias:
            yield from blocks
            return
        known, paths = self._stored - self._first, list(self.recorder.signals)
        for rows in decimated(chain(self.first_sample(), blocks), paths, self._factor):
            if rows.shape[1] > known:
                yield rows[:, known:]
            known = max(known - rows.shape[1], 0)

    def _checked(self, times: Array, states: Array) -> Iterator[Array]:
        """The signals, as far as they are finite."""
        with np.errstate(all="ignore"):
            rows = self.recorder.rows(times, states)
        finite = np.isfinite(rows)
        if finite.all():
            yield rows
            return
        sample = int(finite.all(axis=0).argmin())
        if sample:
            yield rows[:, :sample]
        fine = zip(self.recorder.signals, finite[:, sample], strict=True)
        broken = [path for path, is_finite in fine if not is_finite]
        # The sums and the linear signals inherit a fault; an element's own signal shows its source.
        own = [path for path in broken if path.count("/") == 2 and not path.startswith("probe/")]
        own = [path for path in own if "/force_" not in path] or own or broken
        raise stopped(times[sample], rows[1, sample], f"{own[0]} is not finite; check that part")


class UnstoredRun:
    """A run that writes no file. It tells a `Survey` what a result would."""

    def __init__(self, model: Model) -> None:
        self.model, self._history = model, History(model)
        recorder, run = self._history.recorder, self._history.run
        recorder.keep_only(recorder.signals.keys() - {*recorder.state_paths})
        self.samples, self.interval, self.duration = run.samples, run.interval, run.end_time
        self.signals, self.limits = recorder.signals, recorder.limits()
        self.attributes = {"name": model.name, "warnings": json.dumps(recorder.warnings())}

    def blocks(self) -> Iterator[dict[str, Array]]:
        """Run it, and give its signals a few samples at a time."""
        for rows in chain(self._history.first_sample(), self._history.later_samples()):
            yield dict(zip(self.signals, rows, strict=True))
