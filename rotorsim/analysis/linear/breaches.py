"""Limits that elements pass at their equilibrium, gathered over the speeds of an analysis."""

from collections.abc import Iterator
from typing import NamedTuple

from rotorsim.analysis.linear.printing import rpm_span
from rotorsim.arrays import Array
from rotorsim.machine.tangent import RestingElement
from rotorsim.outputs.signals import FORCES


class _Breach(NamedTuple):
    excess: float
    speed: float
    warning: str


class Breaches:
    def __init__(self) -> None:
        # A limit goes by its place in the law, as a warm law makes its limits anew at each speed.
        self._found: dict[tuple[str, int], list[_Breach]] = {}

    def note(self, element: RestingElement, speed: float, position: Array) -> None:
        for limit, value in element.breaches(speed, position):
            law = element.mounted.law
            units = next(s.units for s in (*FORCES, *law.signals) if s.name == limit.signal)
            found = self._found.setdefault((element.mounted.path, law.limits.index(limit)), [])
            found.append(_Breach(limit.excess(value), speed, limit.warning(value, units)))

    def warnings(self) -> Iterator[str]:
        """Each limit's own words for its worst value, with the speeds at which it is passed."""
        for (path, _), found in self._found.items():
            yield f"{path}, {rpm_span([each.speed for each in found])}: {max(found).warning}"
