"""A family of machines that differ in one key, all at one speed."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from rotorsim.analysis.linear.scope import refined
from rotorsim.errors import InputError, SolverError
from rotorsim.input.units.numerals import quote
from rotorsim.machine.assembly import Machine
from rotorsim.machine.refit import refitted
from rotorsim.machine.warm_run import running_machine
from rotorsim.model.dotted import Vary, held, is_whole, keyed, level_of
from rotorsim.model.model import Model
from rotorsim.model.spin import Spin
from rotorsim.model.values import read_range, typed
from rotorsim.outputs.signals import Signal
from rotorsim.periodic.continuation import Span
from rotorsim.periodic.orbit import Family
from rotorsim.periodic.turning import Turning

_ADVICE = 'vary one key over a range, as in "damper.film.clearance=50 to 120 um"'
_REACH = 0.2  # of the range


class Varying:
    """Its values are numbers of the unit that was typed."""

    def __init__(self, model: Model, vary: Vary, speed: float, clock: Spin) -> None:
        (self._keys, given), *others = keyed(vary, _ADVICE)
        if others or not (ends := read_range(given)):
            raise InputError(_ADVICE if others else f"{quote(given)} is no range; {_ADVICE}")
        *values, self._unit = ends
        self._model, self._speed, self._clock, self.span = model, speed, clock, Span(*values)
        name, models = ", ".join(self._keys), [self._variant(value) for value in self.span]
        levels = [level_of(next(iter(held(each, self._keys[0])), None)) for each in models]
        if is_whole(models[0], self._keys) or not levels[0].units or name.startswith("run."):
            raise InputError(f"{name} does not change an orbit smoothly; compare values by a study")
        self.signal = Signal(name, levels[0].units, name)
        self._ends = [float(level.value) for level in levels]
        #: Every member moves in this one's coordinates, which are the fuller end's.
        self._machines = sorted(map(running_machine, models), key=lambda each: -each.free.shape[1])
        self._turning = lru_cache(maxsize=8)(self._new_turning)
        self.family = Family(self._at, lambda _: _REACH * (self.span.high - self.span.low))

    def to_si(self, value: float) -> float:
        return float(np.interp(value, self.span, self._ends))

    def ends(self) -> Iterator[Turning]:
        return map(self._at, self.span)

    def _variant(self, value: float) -> Model:
        return self._model.replace(dict.fromkeys(self._keys, typed(value, self._unit)))

    def _at(self, value: float) -> Turning:
        # Newton's method scales the value, and its round-off is not worth another machine.
        return self._turning(float(f"{value:.14g}")).hold(self._speed)

    def _new_turning(self, value: float) -> Turning:
        reference, model = self._machines[0], self._variant(value)
        machine, count = running_machine(model), reference.free.shape[1]
        if machine.free.shape[1] < count:
            machine = running_machine(refined(model, reference.plane.shapes.shape[1]))
        if machine.free.shape[1] < count or machine.state_names() != reference.state_names():
            raise SolverError(
                f"the machine changes its form between the values of {self.signal.name}, so no "
                "orbit can be followed; narrow the range, or compare values by a study"
            )
        if not _moves_alike(machine, reference):
            machine.free = machine.free @ refitted(reference, machine, np.eye(count))
        return Turning(machine, self._clock)


def _moves_alike(one: Machine, other: Machine) -> bool:
    pairs = (one.free, other.free), (one.plane.shapes, other.plane.shapes)
    return all(np.array_equal(*pair) for pair in pairs)
