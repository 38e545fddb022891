"""Every way to read a unit as typed, such as "N s/m", "kgmm2" or "W/m K"."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from rotorsim.errors import InputError
from rotorsim.input.units.numerals import plain, quote
from rotorsim.input.units.symbols import (
    AMBIGUOUS,
    JOINABLE,
    ONE,
    SECOND_MEANINGS,
    SYMBOLS,
    Unit,
    from_pint,
)

MAX_POWER = 6
MAX_NAMES = 6
MAX_LENGTH = 100


class Factor(NamedTuple):
    """(name^power)^outer. In "kgmm2" the power belongs to the last symbol of the name alone."""

    name: str
    power: float
    outer: float


_TOKEN = re.compile(
    r"""[ *.]* (?:-(?=[A-Za-z]))?
    (?: (?P<slash>/|(?i:per)\b) | (?P<open>[(\[]) | (?P<one>1(?=\ ?/))
      | (?P<name>[^\W\d]+|%|[)\]])
        (?: \ ?\^\ ?\((?P<ratio>[-+]?\d+(?:\.\d+)?(?:/[1-9])?)\)
          | (?:\ ?\^\ ?\+?)? (?P<power>-?\d+(?:[.,]\d+)?) )? )""",
    re.VERBOSE,
)


def respell(unit: str) -> str:
    """The same unit with names in place of signs."""
    unit = plain(unit).replace("**", "^").replace('"', " in")
    unit = re.sub(r"\bK(?=[gG]|N|Pa)", "k", unit)  # "Kg" is never a kelvin times a gram
    unit = re.sub(r"(?i)(?:°|\bdeg(?:rees?)?\.?) ?(K|celsius|fahrenheit)\b", r" \1", unit)
    unit = re.sub(r"(?i)(?:°|\bdeg(?:rees?)?\.?) ?([CF])\b", r" deg\1", unit)
    return unit.replace("°", " deg").strip()


def readings(unit: str, rare: bool = True) -> Iterator[set[Unit]]:
    """What `unit` may mean, likeliest group first. Only `rare` names need pint."""
    unit = respell(unit)
    if unit in ("", "1", "-"):
        yield {ONE}
        return
    # "J/kg K" means J/(kg K), but "N/m s" may mean N s/m.
    groupings = [_factors(unit, slash_takes_all) for slash_takes_all in (True, False)]
    with_pint = [_from_table_or_pint] if rare else []
    for meanings in (_from_table, _in_any_case, *with_pint):
        yield {
            math.prod(choice, start=ONE)
            for factors in groupings
            for choice in itertools.product(
                *({u**outer for u in meanings(name, power)} for name, power, outer in factors)
            )
        }


def _factors(unit: str, slash_takes_all: bool) -> list[Factor]:
    unreadable = InputError(
        f"cannot read the unit {quote(unit)}; write one number and one unit, as in '2.5 N*s/m'"
    )
    if len(unit) > MAX_LENGTH:
        raise unreadable
    factors: list[Factor] = []
    outer: list[tuple[list[Factor], int]] = []
    sign, position, expects_name = 1, 0, True
    unit = unit.rstrip(".")
    while position < len(unit):
        token = _TOKEN.match(unit, position)
        if not token or (token["one"] and factors):
            raise unreadable
        if expects_name and position and (token["slash"] or token["name"] in (")", "]")):
            raise unreadable
        position, expects_name = token.end(), bool(token["slash"] or token["open"])
        if token["slash"]:
            sign = -1
        elif token["open"]:
            outer.append((factors, sign))
            factors, sign = [], 1
        elif token["name"]:
            power = _power(token["ratio"] or token["power"] or "1")
            if token["name"] not in ")]":
                factors.append(Factor(token["name"], power, sign))
            elif outer:
                inner, (factors, sign) = factors, outer.pop()
                factors += [each._replace(outer=each.outer * sign * power) for each in inner]
            else:
                raise unreadable
            sign = sign if slash_takes_all else 1
    if outer or expects_name or not 0 < len(factors) <= MAX_NAMES:
        raise unreadable
    for name, power, outer_power in factors:
        if meanings := AMBIGUOUS.get(name.lower()):
            raise InputError(f"{quote(name)} is ambiguous: it may be {meanings}")
        if not all(0 < abs(p) <= MAX_POWER for p in (power, outer_power, power * outer_power)):
            raise InputError(f"{quote(unit)} has a power of 0 or over {MAX_POWER}; check the unit")
    return factors


def _power(text: str) -> float:
    over, _, under = text.replace(",", ".").partition("/")
    return float(over) / int(under or 1)


def _symbol(name: str) -> list[Unit]:
    return [table[name] for table in (SYMBOLS, SECOND_MEANINGS) if name in table]


def _from_table(name: str, power: float) -> list[Unit]:
    if name in SYMBOLS:
        return [unit**power for unit in _symbol(name)]
    return _products(_cuts(name, 3, str), power)


def _products(cuts: Iterable[tuple[str, ...]], power: float) -> list[Unit]:
    return [
        math.prod(units[:-1], start=units[-1] ** power)
        for symbols in cuts
        for units in itertools.product(*map(_symbol, symbols))
        if len({unit.powers for unit in units}) == len(units)  # "Nmm" is not N m m
    ]


def _cuts(name: str, pieces: int, case: Callable[[str], str]) -> Iterator[tuple[str, ...]]:
    """Each way to cut a name into symbols, which are compared after `case`."""
    if not name:
        yield ()
    elif pieces:
        for symbol in (each for each in JOINABLE if case(name).startswith(case(each))):
            yield from ((symbol, *rest) for rest in _cuts(name[len(symbol) :], pieces - 1, case))


def _in_any_case(name: str, power: float) -> list[Unit]:
    """Forgives "GPA" and "NS", but not "Mm" or "Mg": those are megametres and megagrams."""
    if exact := _from_table(name, power):
        return exact
    if re.fullmatch("M[a-z]+", name) and name[1:] in SYMBOLS:
        return []
    alike = [symbol for symbol in SYMBOLS if symbol.lower() == name.lower()]
    mega = [symbol for symbol in alike if symbol[0] == name[0] == "M"]
    cuts = [cut for cut in _cuts(name, 3, str.lower) if len(cut) > 1 and cut[0] != "K"]
    return _products([*((symbol,) for symbol in mega or alike), *cuts], power)


def _from_table_or_pint(name: str, power: float) -> list[Unit]:
    unit = None if name in SYMBOLS else from_pint(name)
    if not unit and name not in SYMBOLS and len(name) > 4:  # a word, such as "Millimetres"
        unit = from_pint(name.lower())
    return _in_any_case(name, power) + ([unit**power] if unit else [])
