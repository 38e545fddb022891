"""The contract of a time integrator."""

from collections import Counter

from rotorsim.arrays import Array
from rotorsim.machine.system import System
from rotorsim.model.operation import Run

COUNTS = ("steps", "evaluations", "jacobians")


class Integrator:
    """Carries the state across one chunk of samples after another. To add one:

    1. Implement `advance`. Its times are `interval` apart.
    2. Keep each step's error below `relative` times the state plus `absolute`.
    3. Take no step over `longest_step`, and at most `most_steps` between two samples.
    4. Count "steps", "evaluations" and "jacobians" in `statistics`.
    5. Name it in `stepping.INTEGRATORS` and in `rotorsim.model.operation.Solver`.
    """

    def __init__(self, system: System, run: Run, most_steps: int) -> None:
        self.system, self.interval, self.most_steps = system, run.interval, most_steps
        self.relative = run.tolerance
        self.absolute = self.relative * system.typical_state()
        self.statistics: Counter[str] = Counter()

    def advance(self, times: Array, state: Array, longest_step: float) -> Array:
        """The states at `times[1:]`, a row each. Fewer rows mean that the solver gave up."""
        raise NotImplementedError
