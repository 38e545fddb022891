"""Parameters crossed into cases, each a validated model."""

import hashlib
import math
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import Any

import numpy as np

from rotorsim.errors import InputError, blaming
from rotorsim.input.schema import ModelError
from rotorsim.input.tables import is_table
from rotorsim.input.units import SPEED, parse
from rotorsim.model.dotted import KIND_OF_UNIT, Level, Vary, keyed, level_of, places
from rotorsim.model.model import Model
from rotorsim.model.operation import Run
from rotorsim.model.overrides import RIVALS, key_steps, parse_value
from rotorsim.model.values import MOST_CASES, read_values, require_few_enough
from rotorsim.version import __version__

_LONG_NUMERAL = re.compile(r"\.\d{13}")
_MOST_FAULTS = 20


@dataclass(frozen=True)
class Point:
    """A case before it is run. Its model is built again when needed, to spare memory."""

    changes: dict[str, Any]
    levels: tuple[Level, ...]
    #: Changes whenever the answer might.
    digest: str
    samples: int
    top_speed: float
    #: "run" or "steady".
    analysis: str = "run"
    #: Whether its record must hold the peaks against speed too.
    curves: bool = False
    #: Why its values make no valid model, if they were drawn and not typed.
    fault: str = ""


def parameters(model: Model, vary: Vary) -> dict[tuple[str, ...], list[Any]]:
    """The values of each group of keys. A key that comes again adds to its values."""
    found: dict[tuple[str, ...], list[Any]] = {}
    advice = 'say what to vary, as in {"damper.film.clearance": ["50 um", "90 um"]}'
    for keys, given in keyed(vary, advice):
        with blaming(", ".join(keys)):
            found.setdefault(keys, []).extend(_listed(model, keys, given))
        require_few_enough(math.prod(map(len, found.values())))
    return found


def _listed(model: Model, keys: tuple[str, ...], given: Any) -> list[Any]:
    if isinstance(given, str):
        text = given.strip()
        if re.fullmatch(r"\[[^\[\]]*\]", text):  # one value if the key takes a list, else several
            with suppress(InputError):
                model.replace(dict.fromkeys(keys, parse_value(text)))
                return [parse_value(text)]
            text = text[1:-1]
        return read_values(text)
    try:
        values = [given] if isinstance(given, Mapping) else list(islice(given, MOST_CASES + 1))
    except TypeError:
        values = [given]
    if not values:
        raise InputError("has no values; give at least one")
    return values


def cross(
    model: Model, varied: dict[tuple[str, ...], list[Any]], above: str | None, after: float = 0.0
) -> list[Point]:
    """Every distinct case, the last parameter changing fastest. Raises all faults at once."""
    points: dict[str, Point] = {}
    faults: dict[str, str] = {}
    for values in product(*varied.values()):
        chosen = dict(zip(varied, values, strict=True))
        changes = {key: value for keys, value in chosen.items() for key in keys}
        try:
            case = _variant(model, changes, above, after)
        except InputError as error:
            where = ", ".join(f"{key}={value}" for key, value in changes.items())
            for fault in map(str, error.faults if isinstance(error, ModelError) else [error]):
                own = len(varied) == 1 and fault.startswith(f"{next(iter(changes))} = ")
                faults.setdefault(fault, fault if own else f"{fault} (first with {where})")
            if len(faults) >= _MOST_FAULTS:
                break
            continue
        if not faults:
            point = _point(case, chosen, changes)
            points.setdefault(point.digest, point)
    if faults:
        raise InputError("\n  ".join(["no case was run, as some are invalid:", *faults.values()]))
    return list(points.values())


def drawn(
    model: Model, chosen: dict[tuple[str, ...], Any], above: str | None, after: float
) -> Point:
    """The case of values that chance or a search chose. If they are invalid, it says why."""
    changes = {key: value for keys, value in chosen.items() for key in keys}
    try:
        case = _variant(model, changes, above, after)
    except InputError as error:
        fault = "; ".join(map(str, error.faults if isinstance(error, ModelError) else [error]))
        return Point(changes, tuple(map(level_of, chosen.values())), "", 0, 0.0, fault=fault)
    return _point(case, chosen, changes)


def with_units(points: list[Point]) -> list[Point]:
    """Give the values of the invalid cases in SI too, as the valid ones tell their kinds."""
    valid = next((point for point in points if not point.fault), None)
    if not valid:
        faults = list(dict.fromkeys(point.fault for point in points))[:3]
        raise InputError("\n  ".join(["no case was run, as all are invalid:", *faults]))

    def like(level: Level, other: Level) -> Level:
        if other.units:
            with suppress(InputError):
                return Level(parse(level.text, KIND_OF_UNIT[other.units]), other.units, level.text)
        return Level(math.nan if other.units else level.text, other.units, level.text)

    return [
        replace(point, levels=tuple(map(like, point.levels, valid.levels)))
        if point.fault
        else point
        for point in points
    ]


def _variant(model: Model, changes: dict[str, Any], above: str | None, after: float) -> Model:
    case = model.replace(changes)
    case.require("shaft", "run", to="run a study")
    assert case.run
    _require_samples(case.sampled_run, above, after)
    return case


def _point(case: Model, chosen: dict[tuple[str, ...], Any], changes: dict[str, Any]) -> Point:
    levels = _levels(case, chosen)
    return Point(changes, levels, _digest(case), case.sampled_run.samples, case.top_frequency)


def _require_samples(run: Run, above: str | None, after: float) -> None:
    """Refuse a choice of speeds and times that leaves nothing to compare."""
    run.require_time(after)
    if above is None:
        return
    run.require_speed(above)
    times, speeds = run.knots()
    fastest = np.abs(np.interp(np.maximum(times, after), times, speeds)).max()
    if abs(parse(above, SPEED)) > fastest * (1 + 1e-12):
        raise InputError(f"the run never reaches {above} after {after:g} s; give a lower speed")


def _levels(model: Model, chosen: dict[tuple[str, ...], Any]) -> tuple[Level, ...]:
    tables, levels = model.model_dump(exclude_none=True), []
    owners: dict[tuple[str, ...], tuple[str, ...]] = {}
    for keys, given in chosen.items():
        for key in keys:
            for *above, last in places(tables, key_steps(key)):
                place = (*above, min(last, RIVALS.get(last, last)))
                if owners.setdefault(place, keys) != keys:
                    raise InputError(f"{owners[place][0]} and {key} set the same value; drop one")
        taken = next(iter(places(tables, key_steps(keys[0]), exact=True).values()), None)
        as_given = taken is None or isinstance(taken, dict)
        as_given |= isinstance(given, str | os.PathLike) and is_table(given)  # a file, by its name
        level = level_of(given if as_given else taken)
        if isinstance(given, str) and _LONG_NUMERAL.search(level.text):  # converted, as from degF
            level = level._replace(text=given)
        levels.append(level)
    return tuple(levels)


def _digest(model: Model) -> str:
    """Of the model, this version, and the code of any bearing from outside the package."""
    parts = [__version__, model.to_toml()]
    if model.run and os.path.isfile(model.run.start):
        parts.append(str(os.stat(model.run.start).st_mtime_ns))
    for bearing in model.bearing.values():
        if not type(bearing).__module__.startswith("rotorsim."):
            from rotorsim.compiled.fingerprint import fingerprint

            kernel = bearing.law(model.setting(bearing)).kernel
            parts.append(fingerprint(type(bearing).law, kernel.function))
    return hashlib.sha256("\0".join(parts).encode(errors="replace")).hexdigest()[:16]
