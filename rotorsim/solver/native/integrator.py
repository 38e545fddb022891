"""The native solver behind the integrators' contract."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from rotorsim.arrays import Array
from rotorsim.compiled.blocks import Arena
from rotorsim.compiled.jit import entry_point
from rotorsim.compiled.memory import address
from rotorsim.solver.integrator import COUNTS, Integrator
from rotorsim.solver.native.loop import DEEPEST_LEVEL, FIRST_LEVEL, native_solver
from rotorsim.solver.native.workspace import new_workspace

# Steps come in powers of two, so most lie far inside the bound. With this much leeway one
# tolerance gives about the same accuracy here as with scipy's solvers.
_LEEWAY = 10.0


@cache
def _compiled() -> Callable[..., int]:
    return entry_point(native_solver, np.zeros(1), np.zeros((1, 1)), 0, 0, 0)


class Native(Integrator):
    """Exponential Adams-Moulton of order 5. It takes at least one step for each sample."""

    #: The time and the state at which the last call ended. From there it keeps its history.
    _reached: Array = np.zeros(0)

    def _reset(self) -> None:
        self._arena, system = Arena(), self.system
        self._work = new_workspace(
            self._arena,
            system.coordinates,
            _LEEWAY * self.absolute,
            interval=self.interval,
            relative=_LEEWAY * self.relative,
            most_steps=self.most_steps,
            level=FIRST_LEVEL,
        )

    def advance(self, times: Array, state: Array, longest_step: float) -> Array:
        if not np.array_equal(self._reached, [times[0], *state]):
            self._reset()
        halvings = math.ceil(math.log2(self.interval / longest_step) - 1e-9)
        states = np.empty((len(times), self.system.size))
        states[0] = state
        least_level = min(max(halvings, 0), DEEPEST_LEVEL)
        done = _compiled()(times, states, least_level, address(self._work), self.system.address)
        for name in COUNTS:
            self.statistics[name] += int(self._work[name])
            self._work[name] = 0
        self._reached = np.append(times[-1], states[-1]) if done == len(times) - 1 else np.zeros(0)
        return states[1 : 1 + done]
