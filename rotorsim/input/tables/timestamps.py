"""Times as a logger stamps them: a time of day, with or without its date."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from functools import lru_cache

from rotorsim.errors import InputError

_DAY = 86400
_STAMP = re.compile(
    r"""(?: (?: (?P<iso>\d{4}[-/]\d\d[-/]\d\d)
              | (?P<date> (?:\d{1,2}[./\ -]\w{1,9} | [a-z]{3,9}\ \d{1,2},?) [./\ -]\d{2,4} ) )
            (?:T|,?\ +) )?
    (?P<first>\d{1,3}) : (?P<second>[0-5]\d) (?: :(?P<third>[0-5]\d) )? (?P<fraction>[.,]\d{1,12})?
    \ ?(?P<half>[AP]M)? \ ?(?P<zone>Z|UTC|[-+]\d\d:?\d\d)?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


def is_timestamp(cell: object) -> bool:
    """Whether the cell is text such as "14:03:07.5", or a date or time object."""
    return bool(_STAMP.fullmatch(str(cell).strip()))


def seconds(cells: Sequence[object], layout: str = "") -> Iterator[float]:
    """Seconds since midnight, or since 1970 where the date is in ISO order.

    `layout` is the heading's unit, such as "mm:ss". Other dates are not read, since 01/02 may be
    in either month: there a clock that falls by over half a day has passed midnight.
    """
    days, before = 0, None
    for cell in cells:
        stamp = _STAMP.fullmatch(str(cell).strip())
        if stamp is None:
            raise InputError("is not a clock time, as others in its column are; correct it")
        time = _time_of_day(stamp, layout.lower())
        if before and _form(before[0]) != _form(stamp):
            raise InputError("is written unlike the time before it; write all in one form")
        if stamp["iso"]:
            time += _midnight(stamp["iso"], stamp["zone"])
        elif before and before[1] - time > _DAY // 2:
            days += 1
        elif before and before[0]["date"] != stamp["date"]:
            raise InputError("is on another day; write the dates as in 2024-01-31")
        before = stamp, time
        yield float(time + days * _DAY)


def _form(stamp: re.Match[str]) -> tuple[bool, bool]:
    return bool(stamp["iso"]), bool(stamp["zone"])


def _time_of_day(stamp: re.Match[str], layout: str) -> Decimal:
    first, second = int(stamp["first"]), int(stamp["second"])
    fraction = Decimal((stamp["fraction"] or "0").replace(",", "."))
    if not (stamp["third"] or stamp["iso"] or stamp["date"] or stamp["half"]):
        if fraction or stamp["fraction"] or re.match("m(m|in)?:s", layout):
            return 60 * first + second + fraction
        if not re.fullmatch("hh?:m(m|in)?", layout):
            raise InputError(
                'may be hours or minutes; head the column "time [mm:ss]" or "time [hh:mm]"'
            )
    if stamp["half"]:
        first = first % 12 + (12 if stamp["half"].upper() == "PM" else 0)
    return 3600 * first + 60 * second + int(stamp["third"] or 0) + fraction


@lru_cache(maxsize=16)
def _midnight(date: str, zone: str | None) -> int:
    offset = zone if zone and zone[0] in "+-" else ""
    try:
        day = datetime.fromisoformat(f"{date.replace('/', '-')}T00:00{offset}")
    except ValueError:
        raise InputError("is not a possible date; write it as year-month-day") from None
    return int(day.replace(tzinfo=day.tzinfo or UTC).timestamp())
