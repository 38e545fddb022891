"""The laws that made a stored result.

A result holds its model with every key written out. So a key that it lacks did not exist when it
was run, and takes the value that gives the law of that time.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Collection

from rotorsim.input.schema import Named, Part
from rotorsim.model.model import Model

#: By the key of the shaft or of any element that has it. docs/upgrading.md lists them for users.
RELEASED_LAWS = {
    "tilt": False,
    "kinematics": "nominal",
    "damping_in_gap": True,
    "rigid_if_stiff": False,
    "moves_with_housing": False,
    "streamers": False,
    "flow_along_wall": False,
    "damp_fast_modes": False,
}
_ROW = re.compile(r'^    \[".*"\],\n', re.MULTILINE)  # of a long table, which is slow to parse


def with_laws_of(stored: str, model: Model) -> Model:
    """`model` with the released law wherever neither it nor the `stored` text chooses one."""
    earlier = tomllib.loads(_ROW.sub("", stored))
    tables = defaultdict[str, dict[str, object]](dict)
    for key, element in model.elements.items():
        kind, _, name = key.partition(".")
        laws = _unchosen(element, earlier.get(kind, {}).get(name))
        if "rigid_if_stiff" in laws and not element.law(model.setting(element)).held:
            del laws["rigid_if_stiff"]  # it makes no difference here
        if element.housing is None:
            laws.pop("moves_with_housing", None)
        tables[kind][name] = element.model_copy(update=laws)
    changes: dict[str, object] = {kind: Named(parts) for kind, parts in tables.items()}
    if shaft := model.shaft:
        changes["shaft"] = shaft.model_copy(update=_unchosen(shaft, earlier.get("shaft")))
    return model.model_copy(update=changes)


def _unchosen(part: Part, stored: Collection[str] | None) -> dict[str, object]:
    """The released laws for which it sets no key, now or among those `stored`.

    A part that was not stored at all has none.
    """
    if stored is None:
        return {}
    unset = type(part).model_fields.keys() - {*part.model_fields_set, *stored}
    return {key: law for key, law in RELEASED_LAWS.items() if key in unset}
