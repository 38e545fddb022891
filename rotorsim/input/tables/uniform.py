"""A column that a program wrote, converted at once. Cell by cell, a long log takes seconds."""

import re
from collections.abc import Collection
from decimal import Decimal
from numbers import Integral
from typing import NamedTuple

from rotorsim.input.units import Kind
from rotorsim.input.units.numerals import plain
from rotorsim.input.units.reading import scale

_NUMERAL = r"-?[0-9]{1,20}+(?:[.,][0-9]{1,25}+)?+(?:[eE][-+]?[0-9][0-9]?)?+"
_CELL = re.compile(rf"{_NUMERAL}((?: ?[^\W\d]| 1/[a-z]).*)?")
_THOUSANDS = r"-?[1-9]\d{0,2}[.,]\d{3}$"
#: A numeral whose mark may stand for thousands, and one whose mark cannot.
_TELLING = rf"(?m)^{_THOUSANDS}", rf"(?m)^(?!{_THOUSANDS})-?\d+[.,]"


class Uniform(NamedTuple):
    """Numerals with one kind of mark, at most once in each, and one unit or none."""

    numerals: list[str]  # with a decimal point
    unit: str
    #: The positions of cells that stand for all: any other is written like one of them.
    samples: list[int]

    def values(self, unit: str, kind: Kind) -> list[float]:
        """In SI, rounded once as by `parse`, if the mark is decimal."""
        size, zero = scale(unit, kind) if unit else (1, 0)
        if (size, zero) == (1, 0):
            return [float(numeral) + 0.0 for numeral in self.numerals]
        times, plus = size.numerator * zero.denominator, zero.numerator * size.denominator
        over = size.denominator * zero.denominator
        ratios = map(Decimal.as_integer_ratio, map(Decimal, self.numerals))
        return [(top * times + bottom * plus) / (bottom * over) for top, bottom in ratios]


def as_uniform(cells: Collection[object]) -> Uniform | None:
    types = set(map(type, cells))
    if types != {str} and not all(issubclass(each, float | Integral) for each in types):
        return None
    text = "\n".join(map(str, cells)) + "\n"
    if not (first := _CELL.match(text)) or text.count("\n") != len(cells):
        return None
    ending = f"{first[1] or ''}\n"
    if not re.fullmatch(f"(?:{_NUMERAL}{re.escape(ending)})*+", text):
        return None
    text = text.replace(ending, "\n")
    if "." in text and "," in text:
        return None
    found = (re.search(pattern, text) for pattern in _TELLING)
    samples = [0, *(text.count("\n", 0, match.start()) for match in found if match)]
    return Uniform(text.replace(",", ".").split(), plain(ending), samples)
