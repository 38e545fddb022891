"""The base of every table of a model: frozen, validated, and blunt about all that is wrong."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NoReturn, Self, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import InitErrorDetails, PydanticCustomError

from rotorsim.errors import InputError

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)

T = TypeVar("T")

_FROZEN = "a model cannot be changed in place; make a copy with model.replace({key: value})"
_PLAIN_WORDS = {
    "missing": "is missing; add it",
    "model_type": "must be a table of keys and values, headed like [shaft] or [wheel.name]",
    "dict_type": "must be a table of named parts, each headed like [kind.name]",
    "mapping_type": "must be a table of named parts, each headed like [kind.name]",
    "tuple_type": "must be a list in square brackets",
    "too_short": "needs at least one entry",
    "string_type": "must be text in quotes",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
}


@dataclass(frozen=True)
class Fault:
    """One thing wrong: the dotted key, the cause with its cure, and the value as it was typed."""

    key: str
    message: str
    value: object = None

    def __str__(self) -> str:
        shown = ""
        if isinstance(self.value, str | int | float):
            text = f'"{self.value}"' if isinstance(self.value, str) else str(self.value).lower()
            shown = f" = {text if len(text) < 80 else text[:77] + '...'}"
        key = self.key if len(self.key) < 200 else self.key[:77] + "..."
        return f"{key}{shown}: {self.message}" if key else self.message


class ModelError(InputError):
    """Every fault of a model, found in one pass."""

    def __init__(self, source: str, faults: Iterable[Fault]) -> None:
        self.source, self.faults = source, tuple(faults)
        super().__init__("\n".join(f"{source}: {fault}" for fault in self.faults))

    def __reduce__(self) -> tuple[Any, ...]:
        return ModelError, (self.source, self.faults)


def suggest(word: object, choices: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest choice, or else all of them."""
    known = list(choices)
    if nearest := difflib.get_close_matches(str(word).lower(), known, n=1):
        return f'did you mean "{nearest[0]}"?'
    return f"choose from: {', '.join(known)}" if known else "none is defined"


def spelling(name: str) -> str:
    """What is left of a name without its capitals, separators and regional spelling."""
    letters = unicodedata.normalize("NFKC", name).strip().casefold()
    joined = re.sub(r"(?<=[^\W_])[\s_-]+", "", letters)  # the minus of "-z" stays
    return joined.replace("aluminum", "aluminium")


def respelt(name: str, choices: Collection[str]) -> str:
    """The one choice that `name` spells in another way, or else `name` itself."""
    if name in choices:
        return name
    alike = [choice for choice in choices if spelling(choice) == spelling(name)]
    return alike[0] if len(alike) == 1 else name


def faults_of(error: ValidationError) -> list[Fault]:
    faults = []
    for detail in error.errors():
        message = detail["msg"].removeprefix("Value error, ").replace("Input should", "must")
        key = ".".join(str(step) for step in detail["loc"] if step != "[key]")
        if detail["type"] == "too_short" and detail["input"]:
            continue  # its entries failed, and each has said why
        faults.append(Fault(key, _PLAIN_WORDS.get(detail["type"], message), detail["input"]))
    return faults


def refusal(faults: Iterable[Fault]) -> ValidationError:
    """Faults in the form that pydantic passes upward, prefixing each key on the way."""
    details = [
        InitErrorDetails(
            type=PydanticCustomError("fault", "{message}", {"message": fault.message}),
            loc=(fault.key,) if fault.key else (),
            input=fault.value,
        )
        for fault in faults
    ]
    return ValidationError.from_exception_data("model", details)


def _typed_value(data: Any, key: str) -> object:
    """The value at a dotted key, whose names may themselves hold dots."""
    if not key:
        return data
    for step in key_prefixes(key):
        inner = data.get(step) if isinstance(data, Mapping) else None
        if isinstance(data, list | tuple) and step.isdecimal() and int(step) < len(data):
            inner = data[int(step)]
        if inner is not None and (value := _typed_value(inner, key[len(step) + 1 :])) is not None:
            return value
    return None


def key_prefixes(key: str) -> Iterator[str]:
    """Of "a.b.c": "a", "a.b" and "a.b.c"."""
    return (key[: dot.start()] for dot in re.finditer(r"\.", f"{key}."))


def _tidy(value: Any, annotation: Any) -> object:
    """A choice in any spelling; a name however its accents are encoded; a pint array as a list."""
    if hasattr(value, "magnitude") and getattr(value, "ndim", 0) > 0:
        return list(value)
    if not isinstance(value, str):
        return value
    for option in (annotation, *get_args(annotation)):
        if option is str:
            return unicodedata.normalize("NFC", value)
        if get_origin(option) is Literal:
            value = respelt(value, [each for each in get_args(option) if isinstance(each, str)])
    return value


class Named(dict[str, T]):
    """Parts by name. Frozen, since a change in place would pass by every check."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError(_FROZEN)

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Named, (dict(self),)


class _RaisesModelError(ModelMetaclass):
    """Parts built in Python fail in the same words as parts read from a file."""

    def __call__(cls, *arguments: Any, **values: Any) -> Any:
        try:
            return super().__call__(*arguments, **values)
        except ValidationError as error:
            faults = faults_of(error)
        # Outside the handler: older pydantic's error, as a context, cannot be unpickled.
        raise ModelError(cls.__name__, faults)


class Part(BaseModel, metaclass=_RaisesModelError):
    """One table of a model file. Its fields are the table's keys, held in SI units."""

    model_config = ConfigDict(
        frozen=True, extra="ignore", defer_build=True, coerce_numbers_to_str=True
    )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(_FROZEN)

    def faults(self) -> Iterator[Fault]:
        """What is impossible about values that are each fine alone."""
        return iter(())

    @model_validator(mode="wrap")
    @classmethod
    def _find_all_faults(cls, data: Any, validate: Any) -> Self:
        known = cls.model_fields
        faults, tidied = [], data
        if isinstance(data, Mapping):
            faults = [
                Fault(str(key), f"unknown key; {suggest(key, known)}", value)
                for key, value in data.items()
                if key not in known
            ]
            tidied = {key: _tidy(data[key], known[key].annotation) for key in known if key in data}
        try:
            part: Self = validate(tidied)
        except ValidationError as error:
            raise refusal(faults + faults_of(error)) from None
        faults += [Fault(f.key, f.message, _typed_value(data, f.key)) for f in part.faults()]
        if faults:
            raise refusal(faults)
        return part
