"""Which class a bearing table's `type` stands for."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BeforeValidator, PlainSerializer, SerializationInfo

from rotorsim.elements.element import Bearing
from rotorsim.input.schema import Fault, refusal, respelt, suggest

B = TypeVar("B", bound=Bearing)

_TYPES: dict[str, type[Bearing]] = {}


def register(kind: type[B]) -> type[B]:
    """Let model files use a bearing class, by the name in its `type` field."""
    for name in get_args(kind.model_fields["type"].annotation):
        _TYPES[name] = kind
    return kind


def _by_type(table: Any) -> Any:
    if not isinstance(table, Mapping):
        return table
    name = table.get("type")
    if not isinstance(name, str) or respelt(name, _TYPES) not in _TYPES:
        cause = "is missing" if name is None else "unknown type of bearing"
        raise refusal([Fault("type", f"{cause}; {suggest(name or '', _TYPES)}", name)])
    return _TYPES[respelt(name, _TYPES)].model_validate(table)


def _with_type(bearing: Bearing, info: SerializationInfo) -> Any:
    table = bearing.model_dump(exclude_none=info.exclude_none, exclude_unset=info.exclude_unset)
    return {"type": bearing.type, **table}


AnyBearing = Annotated[Bearing, BeforeValidator(_by_type), PlainSerializer(_with_type)]
