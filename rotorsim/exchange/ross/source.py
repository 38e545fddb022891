"""A ROSS file as entries whose values are checked when they are read."""

import json
import os
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError
from rotorsim.input.textfile import read_text

_CURE = "save the rotor again in ROSS with rotor.save()"
# ROSS's TOML writer saves a numpy scalar as its repr: "np.int64(3)", or "3" before numpy 2.
_NUMPY_NUMBER = re.compile(r"(?:(?:np|numpy)\.\w+\()?'?([-+]?[\d.]+(?:e[-+]?\d+)?)'?\)?")
_NUMPY_SWITCHES = {"np.True_": True, "np.False_": False, "True": True, "False": False}


@dataclass(frozen=True)
class Entry:
    """One table of the file, headed `Class_tag`. A null in JSON counts as a key left out."""

    file: str
    heading: str
    values: Mapping[str, Any]

    @property
    def kind(self) -> str:
        return self.heading.partition("_")[0]

    @property
    def tag(self) -> str:
        return self.heading.partition("_")[2] or self.heading

    def __contains__(self, key: str) -> bool:
        return self.values.get(key) is not None

    def refuse(self, key: str, cause: str) -> NoReturn:
        raise InputError(f'{self.file}: "{self.heading}": {key} {cause}; {_CURE}')

    def array(self, key: str, default: float | None = None) -> Array:
        value = self.values[key] if key in self else default
        if value is None:
            self.refuse(key, "is missing")
        try:
            cells = np.atleast_1d(np.array(value, dtype=object))
            cells = np.vectorize(_number, otypes=[object])(cells)
            numeric = all(type(cell) in (int, float) for cell in cells.ravel())
        except ValueError:
            numeric = False
        if not (numeric and cells.size and all(abs(cell) <= 1e30 for cell in cells.ravel())):
            self.refuse(key, f"= {repr(value)[:60]} must hold finite numbers in SI units")
        return cells.astype(float)

    def number(self, key: str, default: float | None = None) -> float:
        numbers = self.array(key, default)
        if numbers.size != 1:
            self.refuse(key, "must be one number")
        return numbers.item()

    def size(self, key: str, default: float | None = None) -> float:
        if (number := self.number(key, default)) < 0:
            self.refuse(key, f"= {number:g} must not be negative")
        return number

    def node(self, key: str = "n") -> int:
        if not (number := self.size(key)).is_integer():
            self.refuse(key, f"= {number:g} must be a whole node number")
        return int(number)

    def switch(self, key: str) -> bool:
        value = self.values[key] if key in self else True
        value = _NUMPY_SWITCHES.get(str(value), value)
        if value not in (True, False):
            self.refuse(key, "must be true or false")
        return bool(value)

    def table(self, key: str) -> "Entry":
        if not isinstance(self.values.get(key), Mapping):
            self.refuse(key, "is missing, or is no table")
        return Entry(self.file, f"{self.heading}.{key}", self.values[key])


@dataclass(frozen=True)
class RossFile:
    name: str
    version: str
    parameters: Entry
    entries: tuple[Entry, ...]

    @property
    def major_version(self) -> int:
        """The earliest files state none, and behave as version 2."""
        digits = re.match(r"\d{1,3}", self.version)
        return int(digits[0]) if digits else 2


def read_ross(path: str | os.PathLike[str]) -> RossFile:
    name = os.fspath(path)
    tables = _parse(read_text(os.path.expanduser(name)), name)
    if not isinstance(tables, dict) or not any(key.startswith("ShaftElement") for key in tables):
        if isinstance(tables, dict) and "shaft" in tables:
            raise InputError(
                f"{name} is no ROSS rotor; it looks like a model, which needs no import"
            )
        raise InputError(f"{name} is no ROSS rotor: it has no ShaftElement; {_CURE}")
    version = str(tables.pop("ross_version", ""))
    kept = {key: values for key, values in tables.items() if not key.startswith("_")}
    listed: dict[str, Any] = {"parameters": {}} | kept
    for heading, values in listed.items():
        if not isinstance(values, dict):
            raise InputError(f'{name}: "{heading}" is no table of an element; {_CURE}')
    parameters, *entries = (Entry(name, heading, values) for heading, values in listed.items())
    return RossFile(name, version, parameters, tuple(entries))


def _number(cell: object) -> object:
    if isinstance(cell, str) and (match := _NUMPY_NUMBER.fullmatch(cell)):
        with suppress(ValueError):
            return float(match[1])
    return cell


def _parse(text: str, name: str) -> Any:
    if not text.strip():
        raise InputError(f"{name} is no ROSS rotor: it is empty; {_CURE}")
    is_json = text.lstrip().startswith("{") or (name.lower().endswith(".json") and "=" not in text)
    try:
        return json.loads(text, object_pairs_hook=_no_repeats) if is_json else tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        language = "JSON" if is_json else "TOML"
        raise InputError(
            f"{name} is damaged, or no ROSS rotor: not valid {language} ({error}); {_CURE}"
        ) from None


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Left to itself, json keeps the last of two elements with one name."""
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f'"{key}" appears twice')
        table[key] = value
    return table
