"""Writing a model's tables as TOML that people can read."""

import os
import re
from collections.abc import Mapping
from typing import Any

from rotorsim.outputs.files import replacing

_LINE = 100
_PLAIN = re.compile(r"[ !#-\[\]-~]*")  # needs no escapes, and tomlkit is slow
_BARE_KEY = re.compile(r"[\w-]+", re.ASCII)


def to_toml(tables: Mapping[str, Any]) -> str:
    def text(value: Any) -> str:
        if isinstance(value, str) and _PLAIN.fullmatch(value):
            return f'"{value}"'
        if isinstance(value, Mapping):
            return f"{{ {', '.join(entries(value))} }}"
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(text, value))}]"
        if type(value) in (float, int, bool):
            return repr(value).lower()
        import tomlkit

        # tomlkit escapes ESC in a way that TOML 1.0 readers reject.
        return "\\\\".join(
            piece.replace("\\e", "\\u001b")
            for piece in tomlkit.item(value).as_string().split("\\\\")
        )

    def key(name: str) -> str:
        return name if _BARE_KEY.fullmatch(name) else text(name)

    def entries(table: Mapping[str, Any]) -> list[str]:
        return [f"{key(name)} = {text(value)}" for name, value in table.items() if value != ()]

    def block(heading: str, table: Mapping[str, Any]) -> str:
        lines = [heading] if heading else []
        for name, value in table.items():
            is_list = isinstance(value, list | tuple)
            line = "".join(entries({name: value[:_LINE] if is_list else value}))
            if len(line) > _LINE and is_list:
                line = f"{key(name)} = [\n" + "".join(f"    {text(row)},\n" for row in value) + "]"
            lines += [line] if line else []
        return "\n".join(lines) + "\n"

    blocks = [block("", {k: v for k, v in tables.items() if not isinstance(v, Mapping)})]
    for kind, table in tables.items():
        if not isinstance(table, Mapping):
            continue
        if all(isinstance(part, Mapping) for part in table.values()):
            blocks += [block(f"[{kind}.{key(name)}]", part) for name, part in table.items()]
        else:
            blocks.append(block(f"[{kind}]", table))
    return "\n".join(blocks)


def write_text(path: str | os.PathLike[str], text: str, force: bool) -> None:
    with replacing(path, force) as draft:
        draft.write_text(text, encoding="utf-8")
