"""From raw tables, with changes by dotted key, to a validated model."""

import copy
import os
import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, ModelError, Part, faults_of, key_prefixes, suggest
from rotorsim.input.tables import is_table
from rotorsim.properties.materials import BUNDLED_MATERIALS, WHEEL_ALLOYS, material_named

P = TypeVar("P", bound=Part)

# Setting one of these replaces the other.
RIVALS = {"clearance": "diametral_clearance", "damping": "damping_ratio", "amount": "grade"}
RIVALS |= {second: first for first, second in RIVALS.items()}
_TABLE_KEYS = re.compile(
    r"(run\.speed|thrust\.force|force\..+\.amount|drive\.(torque|load)|gas_force\..+"
    r"|base_motion\..+\.(acceleration|turning_rate))(\.file)?"
)
MAX_DEPTH = 100  # of a dotted key, and of tables within tables
TOO_DEEP = f"a key has over {MAX_DEPTH} parts, which is the limit; no model is nested so deeply"
STRING_OR_COMMENT = r""""(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*"""
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MAX_DEPTH}}}")
_STEP = re.compile(r"""\s*(?:"([^"]+)"|'([^']+)')\s*(?=\.|$)|([^.]+)""")


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    """`KEY=VALUE` texts from a command line."""
    changes: dict[str, Any] = {}
    for setting in settings:
        key, equals, text = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f'"{setting}" must be KEY=VALUE, as in "damper.film.clearance=50 um"')
        if not text.strip():  # often a shell variable that was never set
            raise InputError(f'"{setting}" has no value; give one, or null to remove the key')
        changes.pop(key.strip(), None)  # the last one given must also be applied last
        changes[key.strip()] = parse_value(text)
    return changes


def parse_value(text: str) -> Any:
    """A TOML value, whose quotes a shell may have eaten. `null` means None."""
    text = text.strip()
    if text == "null":
        return None
    if text[:1] not in ("[", "{", '"', "'") and text not in ("true", "false"):
        return text  # numbers stay text, for the one reader that knows their traps
    if has_long_key(text):
        raise InputError(TOO_DEEP)
    requoted = re.sub(
        r"(?<=[\[,=])\s*([^\[\]{},=\"'\s][^\[\]{},=\"']*?)\s*(?=[\],}])", r'"\1"', text
    )
    for attempt in (text, requoted):
        try:
            return tomllib.loads(f"value = {attempt}")["value"]
        except (tomllib.TOMLDecodeError, RecursionError):
            continue
    return text


def has_long_key(toml: str) -> bool:
    """Asked before parsing, since tomllib's time and memory grow as the square of a key's parts."""
    return bool(_LONG_KEY.search(re.sub(STRING_OR_COMMENT, "text", toml)))


def build(
    kind: type[P], tables: Mapping[str, Any], changes: Mapping[str, Any], source: str, folder: Path
) -> P:
    """Validate, and on failure report every fault that can be found."""
    try:
        tables = _editable(tables)
    except InputError as error:
        raise ModelError(source, [Fault("", str(error))]) from None
    names = {key: dict.fromkeys(parts) for key, parts in tables.items() if isinstance(parts, dict)}
    names = {
        key: old
        for key, old in names.items()
        if all(isinstance(tables[key][name], dict) for name in old)
    }
    faults, absent = [], []
    for key, value in changes.items():
        try:
            _assign(tables, key_steps(key), _editable(_located(key, value, folder)), ())
        except _AbsentError as error:
            absent.append((key, error))
        except InputError as error:
            faults.append(Fault(key, str(error), value))
    try:
        model = kind.model_validate(tables, context={"folder": folder})
    except ValidationError as error:
        found = faults_of(error)
        found += _hidden_faults(kind, tables, found, folder)
        faults += _blame_new_names(found, tables, names)
    else:
        faults += [Fault(key, str(why)) for key, why in absent if not _is_key(model, why.path)]
    if faults:
        raise ModelError(source, dict.fromkeys(map(_hashable, faults)))
    return model


class _AbsentError(InputError):
    """Nothing is there to remove. That is no fault if the key exists, and is only not set."""

    def __init__(self, path: tuple[str, ...], present: Iterable[str]) -> None:
        super().__init__(f"there is no {path[-1]} to remove; {suggest(path[-1], present)}")
        self.path = path


def _is_key(model: Part, path: tuple[str, ...]) -> bool:
    owner: Any = model
    for step in path[:-1]:
        if isinstance(owner, Mapping):
            owner = owner.get(step)
        elif isinstance(owner, tuple):
            owner = owner[int(step)] if int(step) < len(owner) else None
        else:
            owner = getattr(owner, step, None)
    return isinstance(owner, Part) and path[-1] in type(owner).model_fields


def _located(key: str, value: Any, folder: Path) -> Any:
    """A file named in a change is sought in the working folder first, then beside the model."""
    if _TABLE_KEYS.fullmatch(key) and isinstance(value, Mapping) and "file" in value:
        return {**value, "file": _located(key, value["file"], folder)}
    if _TABLE_KEYS.fullmatch(key) and isinstance(value, str | os.PathLike) and is_table(value):
        path = os.path.expanduser(value)
        if os.path.exists(path) or not os.path.exists(folder / path):
            return Path(path).absolute()
    return value


def _hashable(fault: Fault) -> Fault:
    plain = isinstance(fault.value, str | int | float)
    return fault if plain else Fault(fault.key, fault.message)


def _editable(value: Any, depth: int = 0) -> Any:
    if depth > MAX_DEPTH:
        raise InputError(TOO_DEEP)
    if isinstance(value, str):  # first, for a long table's sake
        return value
    if isinstance(value, Part):
        typed = {"type": value.type} if hasattr(value, "type") else {}
        return _editable({**typed, **value.model_dump(exclude_none=True, exclude_unset=True)})
    if isinstance(value, Mapping):
        return {
            unicodedata.normalize("NFC", str(key)): _editable(inner, depth + 1)
            for key, inner in value.items()
        }
    if isinstance(value, list | tuple):
        return [_editable(inner, depth + 1) for inner in value]
    return value


def key_steps(key: str) -> list[str]:
    """The names in a dotted key. One in quotes is taken as it stands."""
    steps: list[str] = []
    for double, single, bare in _STEP.findall(unicodedata.normalize("NFC", key.strip())):
        steps += (
            [double or single] if not bare else re.sub(r"(?<! )\[(\d+)\]", r".\1", bare).split(".")
        )
    if len(steps) > MAX_DEPTH:
        raise InputError(TOO_DEEP)
    if not steps:
        raise InputError('a key is missing; write one such as "damper.film.clearance"')
    return steps


def _assign(parent: Any, steps: list[str], value: Any, path: tuple[str, ...]) -> None:
    if isinstance(parent, list):
        if steps[0] != "*" and not (steps[0].isdecimal() and int(steps[0]) < len(parent)):
            raise InputError(f"{'.'.join(path)} is a list; count from 0 to {len(parent) - 1}")
        keys: list[Any] = list(range(len(parent)))[::-1] if steps[0] == "*" else [int(steps[0])]
        rest = steps[1:]
    elif isinstance(parent, dict):
        # A part's name may hold dots, so the longest name that exists wins.
        taken = next((n for n in range(len(steps), 1, -1) if ".".join(steps[:n]) in parent), 1)
        keys, rest = list(parent) if steps[0] == "*" else [".".join(steps[:taken])], steps[taken:]
    else:
        raise InputError(f"{'.'.join(path)} is a single value and has no keys below it")
    if not keys:
        raise InputError(f"{'.'.join(path)} has no parts for * to stand for")
    if path == ("material",) and rest and material_named(keys[0], ()) in WHEEL_ALLOYS:
        # An alloy has several names, and the model may hold it under another.
        keys = [own if (own := material_named(key, parent)) in parent else key for key in keys]
    for key in keys:
        exists = isinstance(parent, list) or key in parent
        if value is None and not exists:
            if steps[0] != "*" and "*" not in path:
                raise _AbsentError((*path, key), parent)
        elif rest:
            if not exists:
                is_material = path == ("material",)
                bundled = is_material and BUNDLED_MATERIALS.get(material_named(key, ()))
                parent[key] = _editable(bundled or {})
            _assign(parent[key], rest, value, (*path, "*" if steps[0] == "*" else str(key)))
        elif value is None:
            del parent[key]
        else:
            parent[key] = copy.deepcopy(value)
            if key == "amount" and "grade" in parent:  # what qualifies the grade goes with it
                parent.pop("speed", None)
                parent.pop("share", None)
            if key in RIVALS:
                parent.pop(RIVALS[key], None)


def _blame_new_names(
    faults: list[Fault], tables: Mapping[str, Any], names: Mapping[str, Collection[str]]
) -> list[Fault]:
    """A misspelt name makes a new, half-empty part. Say that, not what the part lacks."""
    new = {
        f"{kind}.{name}": (name, old)
        for kind, old in names.items()
        if isinstance(tables.get(kind), dict)
        for name, part in tables[kind].items()
        if name not in old and isinstance(part, dict)
    }
    kept, lacking = [], defaultdict(list)
    for fault in faults:
        owners = [key for key in key_prefixes(fault.key) if key in new and key != fault.key]
        if owners and fault.message.startswith("is missing"):
            lacking[owners[-1]].append(fault.key.rpartition(".")[2])
        else:
            kept.append(fault)
    return kept + [
        Fault(key, f"no such part; {suggest(*new[key])} (a new one would need {', '.join(needs)})")
        for key, needs in lacking.items()
    ]


def _hidden_faults(
    kind: type[Part], tables: dict[str, Any], faults: list[Fault], folder: Path
) -> list[Fault]:
    """Faults of place and reference among the valid parts, which the faulty ones kept unseen."""
    faulty = {prefix for fault in faults for prefix in key_prefixes(fault.key)}
    kept, dropped = {}, set()
    for key, table in tables.items():
        if key not in faulty:
            kept[key] = table
        elif isinstance(table, dict) and all(isinstance(part, dict) for part in table.values()):
            kept[key] = {
                name: part for name, part in table.items() if f"{key}.{name}" not in faulty
            }
            dropped |= set(table) - set(kept[key])
    try:
        kind.model_validate(kept, context={"folder": folder})
    except ValidationError as error:
        local = (".at", ".on", ".housing", ".outer", ".relative_to", "material")
        lost = tuple(f"no such {key};" for key in tables if key not in kept)
        return [
            fault
            for fault in faults_of(error)
            if fault.key.endswith(local)
            and str(fault.value) not in dropped
            and not fault.message.startswith(lost)
        ]
    return []
