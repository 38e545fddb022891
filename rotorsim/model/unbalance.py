"""The `unbalance` table."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import AfterValidator, model_serializer

from rotorsim.errors import InputError
from rotorsim.input import units
from rotorsim.input.schema import Fault
from rotorsim.input.units import Angle, NotNegative, Number, Positive, Speed
from rotorsim.rotor.bodies import Point

_GRADE = re.compile(r"(?:ISO\s*)?G?[\s-]*(\d+(?:[.,]\d{1,2})?)(?:\s*mm/s)?", re.IGNORECASE)
_FINEST, _COARSEST = 0.1, 4000.0  # mm/s; the standard's grades run from 0.4 to 4000


def _balance_grade(text: str) -> str:
    """The standard itself writes "G 2,5"."""
    match = _GRADE.fullmatch(text.strip())
    if not match or not _FINEST <= (number := float(match[1].replace(",", "."))) <= _COARSEST:
        raise InputError('is no balance grade; write one from "G0.1" to "G4000", such as "G2.5"')
    return f"G{number:g}"


class Unbalance(Point):
    """Mass times radius, at `angle` from x when the run starts.

    Give its `amount`, or a balance `grade` of ISO 21940-11 such as "G2.5". A grade holds at the
    service `speed`, by default the run's top speed, and this plane takes a `share` of what the
    grade permits the whole rotor. In a model, `amount` always holds the working value.
    """

    amount: Annotated[units.Unbalance, NotNegative] = 0.0
    angle: Angle = 0.0
    grade: Annotated[str, AfterValidator(_balance_grade)] | None = None
    speed: Annotated[Speed, Positive] | None = None
    share: Annotated[Number, Positive] | None = None

    @model_serializer(mode="wrap")
    def _as_given(self, dump: Any) -> Any:
        return {k: v for k, v in dump(self).items() if k != "amount" or not self.grade}

    def faults(self) -> Iterator[Fault]:
        has_amount = "amount" in self.model_fields_set
        if self.grade and has_amount:
            yield Fault("amount", "follows from the grade; remove one of the two")
        elif not self.grade and not has_amount:
            yield Fault("amount", 'is missing; add it, or a balance grade such as grade = "G2.5"')
        for key in ("speed", "share"):
            if not self.grade and getattr(self, key):
                yield Fault(key, "goes with a balance grade; remove it")
        if (self.share or 0.0) > 1:
            yield Fault("share", 'cannot pass 1; write a percentage with its sign, as in "50 %"')

    def graded(self, mass: float, top_speed: float) -> Self:
        """With the amount that its grade permits this much of the rotor's mass."""
        assert self.grade
        velocity = 1e-3 * float(self.grade[1:])  # of the centre of mass on its circle
        unbalance = self.model_copy()  # an `update` would count the amount as given
        vars(unbalance).update(amount=mass * velocity / (self.speed or top_speed))
        return unbalance
