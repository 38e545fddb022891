"""What a column's heading says: a name, a unit, and perhaps a multiplier."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rotorsim.errors import InputError
from rotorsim.input.units import SPEED, TIME, Kind
from rotorsim.input.units.reading import scale

_BRACKETED = re.compile(r"(.*?)(?:\[(.*)\]|\((.*)\))\W*")
_POWER_OF_TEN = r"(1[,. ]000|10{1,6}|10\^\d|1e\d)(?![\d.,^])"
_TIMES = re.compile(rf"(?:(?<![a-z])x|(?<=rpm)x|\*) ?{_POWER_OF_TEN}", re.IGNORECASE)
_LEADING = re.compile(rf"(?:^|(?<=[\[(])){_POWER_OF_TEN} ?[x*]? ?(?=[a-z/]|1/)", re.IGNORECASE)
_OVER = re.compile(rf"(?<=[a-z\])]) ?/ ?{_POWER_OF_TEN}(?=[\])]?$)", re.IGNORECASE)


class Heading(NamedTuple):
    name: str  # in plain lower-case words
    unit: str
    factor: int = 1


@lru_cache(maxsize=4096)
def fits(unit: str, kind: Kind, rare: bool = False) -> bool:
    try:
        return bool(unit and scale(unit, kind, rare))
    except InputError:
        return False


def read_heading(heading: str, kind: Kind) -> Heading:
    heading, factor = _without_multiplier(heading[:200], kind)
    if match := _BRACKETED.fullmatch(heading):
        name, unit = match[1], (match[2] or match[3] or "").strip()
    else:
        name, unit = next((cut for cut in _cuts(heading) if fits(cut[1], kind)), (heading, ""))
    return Heading(words(name).removesuffix(" in"), unit, factor)


def words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.lower()))


def _without_multiplier(heading: str, kind: Kind) -> tuple[str, int]:
    """As on a tachometer, 5 under "rpm x 1000" is 5000 rpm. Beside a time it might mean ms."""
    patterns = () if kind == TIME else (_TIMES, _LEADING, *([_OVER] if kind == SPEED else []))
    for pattern in patterns:
        if match := pattern.search(heading):
            power = re.fullmatch(r"(?:10\^|1[eE])(\d)", match[1])
            rest = heading[: match.start()] + heading[match.end() :]
            rest = re.sub(r"\(\s*\)|\[\s*\]", "", re.sub(r"(^|[\[(]) ?/", r"\g<1>1/", rest))
            return rest.strip(" _"), 10 ** (int(power[1]) if power else match[1].count("0"))
    return heading, 1


def _cuts(heading: str) -> Iterator[tuple[str, str]]:
    """Ways to cut "speed_rad_s" or "n / rpm" into a name and a unit, longest unit first."""
    if heading == "n":  # the symbol for speed, not a careless newton
        return
    for start in (0, *(gap.end() for gap in re.finditer(r"[ _/,:.-]+", heading))):
        unit = heading[start:].replace("_per_", "/")
        yield heading[:start], unit.replace("_", "/")
        yield heading[:start], unit.replace("_", " ")
