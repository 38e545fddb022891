"""The contract of a time integrator."""

from collections import Counter

from rotorsim.arrays import Array
from rotorsim.machine.system import System

COUNTS = ("steps", "evaluations", "jacobians")


class Integrator:
    """Carries the state across one chunk of samples after another. To add one:

    1. Implement `advance`. A call starts where the last one ended, unless that one gave up.
    2. Keep each step's error below `relative` times the state plus `absolute`.
    3. Take no step over `longest_step`, and at most `most_steps` between two samples.
    4. Count "steps", "evaluations" and "jacobians" in `statistics`.
    5. Name it in `stepping.INTEGRATORS` and in `rotorsim.model.operation.Solver`.
    """

    def __init__(self, system: System, most_steps: int) -> None:
        self.system, self.most_steps = system, most_steps
        self.relative = system.run.tolerance
        self.absolute = self.relative * system.typical_state()
        self.statistics: Counter[str] = Counter()

    def advance(self, times: Array, state: Array, longest_step: float) -> Array:
        """The states at `times[1:]`, a row each. Fewer rows mean that the solver gave up."""
        raise NotImplementedError
