"""One line of the validation table: a figure, its reference, and where that comes from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

CLOSED_FORM, PUBLISHED, COMPUTED, OWN = "closed form", "published", "computed", "own solution"
MEASURED = "measured"
HEADING = (
    "| case | kind of reference | reference | rotorsim | difference | allowed |\n"
    "|---|---|---|---|---|---|"
)
_MOST_SHOWN = 6
_ROUND_OFF = 1e-6  # smaller differences vary from one computer to the next


@dataclass(frozen=True)
class Row:
    """`allowed` bounds the relative difference. None marks a source that is known not to be met."""

    case: str
    kind: str
    reference: ArrayLike
    found: ArrayLike
    allowed: float | None

    @property
    def difference(self) -> float:
        reference, found = np.ravel(self.reference), np.ravel(self.found)
        if reference.shape != found.shape:
            raise ValueError(f"{self.case}: {found.size} values for {reference.size} references")
        return float(np.max(np.abs(found / reference - 1)))

    @property
    def failed(self) -> bool:
        return self.allowed is not None and not self.difference <= self.allowed

    def __str__(self) -> str:
        small = self.difference < _ROUND_OFF
        difference = f"< {_percent(_ROUND_OFF)}" if small else _percent(self.difference)
        allowed = "[not met](#sources-that-are-not-met)"
        if self.allowed is not None:
            allowed = _percent(self.allowed) + (" **FAILED**" if self.failed else "")
        values = _values(self.reference), _values(self.found)
        return f"| {' | '.join((self.case, self.kind, *values, difference, allowed))} |"


def _percent(share: float) -> str:
    return f"{_digits(100 * share, 2)} %"


def _digits(value: float, count: int) -> str:
    return np.format_float_positional(value, count, fractional=False, trim="-")


def _values(values: ArrayLike) -> str:
    flat = np.ravel(values)
    if flat.size > _MOST_SHOWN or np.iscomplexobj(flat):
        return f"{flat.size} values"
    return ", ".join(_digits(float(value), 5) for value in flat)
