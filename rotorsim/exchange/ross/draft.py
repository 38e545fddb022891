"""The model's tables while they are gathered, with a record of all that was changed."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count
from typing import Any

_NAMES_LISTED = 8


def tidy(value: float, digits: int = 12) -> float:
    """Without the round-off that makes 0.3 read 0.30000000000000004."""
    return float(f"{value:.{digits}g}") if abs(value) >= 1e-30 else 0.0


@dataclass
class Draft:
    tables: dict[str, Any] = field(default_factory=dict)
    #: z of each node of the shaft, by its number in ROSS.
    nodes: dict[int, float] = field(default_factory=dict)
    #: z of each node that is added where a sleeve ends within an element.
    cuts: list[float] = field(default_factory=list)
    #: Where each part came from, by its table and name.
    origins: dict[tuple[str, str], str] = field(default_factory=dict)
    _changes: dict[str, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))

    def add(self, table: str, tag: str, origin: str, **values: Any) -> str:
        """Add a part under a plain name made from `tag`, and return that name."""
        parts = self.tables.setdefault(table, {})
        stem = re.sub(r"[\W_]+", "_", tag.lower()).strip("_") or table
        names = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
        name = next(name for name in names if name not in parts)
        parts[name] = {k: tidy(v) if isinstance(v, float) else v for k, v in values.items()}
        self.origins[table, name] = origin
        return name

    def note(self, subject: str, change: str) -> None:
        """Record what could not be carried over as it was."""
        self._changes[change][subject] = None

    @property
    def notes(self) -> tuple[str, ...]:
        """One line for each change, however many elements share it."""
        lines = []
        for change, subjects in self._changes.items():
            names = ", ".join(list(subjects)[:_NAMES_LISTED])
            rest = len(subjects) - _NAMES_LISTED
            lines.append(f"{names}{f' and {rest} more' if rest > 0 else ''}: {change}")
        return tuple(lines)
