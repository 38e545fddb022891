"""The loop over a run's chunks. Between two of them Python can write, report and be stopped."""

import logging
import math
from collections.abc import Iterator
from pkgutil import resolve_name

import numpy as np

from rotorsim.arrays import Array
from rotorsim.machine.system import System
from rotorsim.model.operation import Run
from rotorsim.solver.divergence import diagnosis, finite_rows, ran_away, within_the_ceiling
from rotorsim.solver.pace import Pace

# Imported on demand, as scipy's solvers take a third of a second to load.
INTEGRATORS = {
    "lsoda": "rotorsim.solver.scipy_solvers:Lsoda",
    "bdf": "rotorsim.solver.scipy_solvers:Bdf",
    "radau": "rotorsim.solver.scipy_solvers:Radau",
    "native": "rotorsim.solver.native.integrator:Native",
}

# A chunk is sized by work done, not by the clock, so that a run repeats exactly.
_FIRST_CHUNK, _LONGEST_CHUNK, _GROWTH = 16, 8192, 4
_EVALUATIONS_A_CHUNK = 40_000
_LEAST_STEPS_A_TURN, _LEAST_STEPS_A_PULSE = 8, 4
# More steps than this between two samples mean that the solver is stuck.
_MOST_STEPS, _MOST_STEPS_A_SECOND = 20_000, 2e7


class Stepper:
    def __init__(self, system: System, run: Run) -> None:
        self.system, self.run, spin = system, run, system.spin
        most_steps = min(_MOST_STEPS + _MOST_STEPS_A_SECOND * run.interval, 2e9)
        self.integrator = resolve_name(INTEGRATORS[run.solver])(system, run, int(most_steps))
        self._fell_back = False
        drive = system.machine.model.drive
        tables = [load.amount for load in system.machine.loads]
        tables += drive.tables.values() if drive else ()
        self._table_times = [np.array(t.x) for t in tables if t and t.against == "time"]
        self._table_times += [] if system.is_driven else [spin.times]
        fastest = system.machine.model.top_frequency
        self._turn = math.tau / fastest if fastest else run.end_time

    def chunks(self, sample: int, state: Array) -> Iterator[tuple[Array, Array]]:
        """Times and states after `sample`, to the end. Divergence raises after the finite part."""
        last, length, counted = self.run.samples - 1, _FIRST_CHUNK, self.integrator.statistics
        pace = Pace(self.run)
        while sample < last:
            times = np.arange(sample, min(sample + length, last) + 1) / last * self.run.end_time
            before = counted["evaluations"]
            longest = self._longest_step(times, state)
            states = self._advance(times, state, longest)
            finite = finite_rows(self.system, states)
            kept = within_the_ceiling(self.system, states[:finite])
            if kept:
                yield times[1 : 1 + kept], states[:kept]
            if kept < finite:
                raise ran_away(self.system, times[1 + kept])
            if finite < len(times) - 1:
                raise diagnosis(self.system, times, np.vstack([state, states]), finite, longest)
            sample, state = sample + finite, states[-1]
            pace.note(sample, counted)
            growth = min(_EVALUATIONS_A_CHUNK / max(counted["evaluations"] - before, 1), _GROWTH)
            length = min(math.ceil(length * growth), _LONGEST_CHUNK)

    def _advance(self, times: Array, state: Array, longest_step: float) -> Array:
        """Each solver has its blind spot, so BDF tries whatever another gives up."""
        states = self.integrator.advance(times, state, longest_step)
        done, chosen = len(states), self.run.solver
        if done == len(times) - 1 or chosen == "bdf" or finite_rows(self.system, states) < done:
            return states
        fallback = resolve_name(INTEGRATORS["bdf"])(
            self.system, self.run, self.integrator.most_steps
        )
        rest = fallback.advance(times[done:], states[-1] if done else state, longest_step)
        self.integrator.statistics.update(fallback.statistics)
        if len(rest) == len(times) - 1 - done and not self._fell_back:
            message = f"{chosen} got stuck at {times[done]:.4g} s; bdf steps in where needed."
            logging.getLogger("rotorsim").warning(message)
            self._fell_back = True
        return np.vstack([states, rest])

    def _longest_step(self, times: Array, state: Array) -> float:
        """Short enough that a quiet solver cannot stride over a turn, or a pulse of any kind."""
        longest = self._turn / _LEAST_STEPS_A_TURN
        pulse = min(mounted.law.pulse_angle for mounted in self.system.machine.elements)
        if pulse < math.inf:
            spin = self.system.spin
            fastest = np.abs(spin.at(spin.times.clip(times[0], times[-1]))).max()
            if self.system.is_driven:  # it has strayed from its forecast, by at most the rise ahead
                fastest = abs(state[-2]) + np.ptp(spin.at(times))
            longest = min(longest, pulse / _LEAST_STEPS_A_PULSE / fastest) if fastest else longest
        for knots in self._table_times:
            first, last = np.searchsorted(knots, times[[0, -1]])
            near = knots[max(first - 2, 0) : last + 2]
            longest = (near[2:] - near[:-2]).min(initial=2 * longest) / 2
        return float(longest)
