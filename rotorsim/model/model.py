"""The model: every table of a model file as one frozen object."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import (
    ValidationInfo,
    field_validator,
    model_validator,
)

from rotorsim.elements.element import Element, Setting
from rotorsim.input.schema import Fault, Named
from rotorsim.model import checks, clocks, derived, overrides, overview, warnings, writing
from rotorsim.model.description import Description
from rotorsim.model.settings import settings
from rotorsim.outputs.display import Block, Displayed, Warnings
from rotorsim.properties.materials import with_material_names


class Model(Displayed, Description):
    """A machine and its run. Fields are the file's tables; values are floats in SI units.

    Build one from `rotorsim.parts`, or read one with `rotorsim.load`.
    """

    @field_validator("shaft", "wheel", "bearing", "damper", "support", "thermal")
    @classmethod
    def _spell_materials(cls, parts: Any, info: ValidationInfo) -> Any:
        return with_material_names(parts, info.data.get("material", ()))

    _share_clock = model_validator(mode="after")(clocks.share_clock)

    def model_post_init(self, _: Any) -> None:
        derived.fill_in(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._meaning() == other._meaning()

    def __hash__(self) -> int:
        return hash(self._meaning())

    def _blocks(self) -> list[Block]:
        return [*overview.blocks(self), Warnings(self.warnings())]

    def _meaning(self) -> Named[Any]:
        """A bundled material is the same whether or not the file spells it out."""
        return Named({**dict(self), "material": Named(self.materials)})

    def replace(self, changes: Mapping[str, Any]) -> "Model":
        """A copy with values changed by dotted key, as `--set` does.

        `*` stands for every name, and None removes a key or a part:
        `model.replace({"bearing.*.preload": "80 N", "thrust": None})`.
        """
        tables = self.model_dump(exclude_none=True, exclude_unset=True)
        return overrides.build(type(self), tables, changes, self.name or "model", Path())

    def to_toml(self) -> str:
        """The model file, with every default and table written out. It reads back equal."""
        used = {name for _, name in checks.material_references(self)}
        materials = {k: v for k, v in self.materials.items() if k in used or k in self.material}
        resolved = self.model_copy(update={"material": materials})
        return writing.to_toml(resolved.model_dump(exclude_none=True))

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the model file. An existing file is replaced only with `force`."""
        writing.write_text(path, self.to_toml(), force)

    def faults(self) -> Iterator[Fault]:
        yield from checks.faults(self)
        yield from derived.faults(self)

    def warnings(self) -> list[str]:
        """What is possible but doubtful, known without running."""
        return [*clocks.table_notes(self), *warnings.warnings(self)]

    def setting(self, element: Element) -> Setting:
        """What one of this model's elements may know of the machine."""
        return settings(self, [element])[0]
