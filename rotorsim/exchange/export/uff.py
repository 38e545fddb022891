"""Universal File Format in ASCII: dataset 164 for the units, then a dataset 58 for each signal."""

import math
from pathlib import Path

from rotorsim.errors import InputError
from rotorsim.result import Result

_MOST_SAMPLES = 2**31 - 1  # readers hold the count in a 32-bit integer
_DELIMITER = f"{-1:6d}\n"
_TIME_RESPONSE, _REAL_DOUBLE, _EVEN, _TIME = 1, 4, 1, 17
_DIRECTIONS = {"x": 1, "y": 2, "z": 3}
#: The format's data type, and the exponents of length, force and temperature. Others are unknown.
_TYPES = {
    "m": (8, 1, 0, 0),
    "N": (9, 0, 1, 0),
    "Pa": (15, -2, 1, 0),
    "K": (5, 0, 0, 1),
    "W": (1, 1, 1, 0),
    "N*m": (1, 1, 1, 0),
    "s": (_TIME, 0, 0, 0),
    "m/s": (11, 1, 0, 0),
    "m/s^2": (12, 1, 0, 0),
    "Hz": (18, 0, 0, 0),
    "rpm": (19, 0, 0, 0),
}
#: The format's only type for a speed of rotation is rpm.
_CONVERSIONS = {"rad/s": ("rpm", 30 / math.pi)}
_SI, _ABSOLUTE_TEMPERATURE = 1, 1


def size(samples: int, signals: int) -> int:
    """At most, in bytes."""
    if samples > _MOST_SAMPLES:
        raise InputError(
            f"{samples:,} samples are over UFF's limit of {_MOST_SAMPLES:,} a signal; use CSV"
        )
    return (81 * math.ceil(samples / 4) + 1100) * signals + 400


def write(result: Result, signals: list[str], path: Path) -> None:
    places = _places(signals)
    with path.open("w", encoding="ascii", newline="") as file:
        file.write(_DELIMITER + _units() + _DELIMITER)
        for number, signal in enumerate(signals, start=1):
            stored = result.signal(signal).units
            units, factor = _CONVERSIONS.get(stored, (stored, 1.0))
            file.write(_DELIMITER + _header(result, signal, units, number, *places[signal]))
            for (values,) in result.blocks(signal, size=1 << 16):  # whole lines of four
                lines, rest = divmod(len(values), 4)
                layout = ("%20.12E" * 4 + "\n") * lines + ("%20.12E" * rest + "\n") * bool(rest)
                file.write(layout % tuple((factor * values).tolist()))
            file.write(_DELIMITER)


def _units() -> str:
    """Length, force and temperature are SI as they stand, and temperatures have no offset."""
    one, zero = (f"{number:25.17E}".replace("E", "D") for number in (1, 0))
    records = (f"{164:6d}", f"{_SI:10d}{'SI':20}{_ABSOLUTE_TEMPERATURE:10d}", 3 * one, zero)
    return "".join(f"{record:80}\n" for record in records)


def _places(signals: list[str]) -> dict[str, tuple[int, int]]:
    """A node and a direction for each signal. Readers tell signals apart by these two.

    A part's first vector has the part's number. Its other quantities are numbered after all parts.
    """
    split = {}
    for path in signals:
        part, _, name = path.rpartition("/")
        stem, gap, axis = name.rpartition("_")
        direction = _DIRECTIONS.get(axis, 0)
        split[path] = (part, f"{stem}{gap}*" if direction else name), direction
    quantities = dict.fromkeys(quantity for quantity, _ in split.values())
    leading = dict.fromkeys((part for part, _ in quantities), "")
    for part, name in sorted(quantities, key=lambda quantity: not quantity[1].endswith("*")):
        leading[part] = leading[part] or name
    in_order = dict.fromkeys([*leading.items(), *quantities])
    nodes = {quantity: node for node, quantity in enumerate(in_order, 1)}
    return {path: (nodes[quantity], direction) for path, (quantity, direction) in split.items()}


def _header(result: Result, path: str, units: str, number: int, node: int, direction: int) -> str:
    signal = result.signal(path)
    status = "complete run" if result.status == "complete" else f"partial run: {result.status}"
    titles = (path, signal.long_name, "NONE", status, f"interval {result.interval!r} s")
    # The field has 13 columns: a short exponent leaves room for two more digits.
    mantissa, exponent = f"{result.interval:.7E}".split("E")
    interval = f"{mantissa}E{int(exponent):+d}"
    records = [
        f"{58:6d}",
        *(_field(title, 80) for title in titles),
        f"{_TIME_RESPONSE:5d}{number:10d}{0:5d}{0:10d}"
        f" {'NONE':10}{node:10d}{direction:4d} {'NONE':10}{0:10d}{0:4d}",
        f"{_REAL_DOUBLE:10d}{result.samples:10d}{_EVEN:10d}{0:13.5E}{interval:>13}{0:13.5E}",
        _axis("time", "s"),
        _axis(signal.name, units),
        _axis("NONE", "NONE"),
        _axis("NONE", "NONE"),
    ]
    return "".join(f"{record:80}\n" for record in records)


def _axis(label: str, units: str) -> str:
    kind, *exponents = _TYPES.get(units, (0, 0, 0, 0))
    powers = "".join(f"{exponent:5d}" for exponent in exponents)
    return f"{kind:10d}{powers} {_field(label, 20)} {_field(units, 20)}"


def _field(text: str, width: int) -> str:
    """Columns are bytes, and a run of spaces before "-1" would read as the end of the dataset."""
    plain = " ".join(text.split()).encode("ascii", "backslashreplace").decode()
    if len(plain) > width:
        plain = f"{plain[: width // 2 - 1]}~{plain[-width // 2 :]}"
    return plain.ljust(width)
