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
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, ModelError, Named
from rotorsim.model import checks, clocks, derived, overrides, overview, warnings, writing
from rotorsim.model.description import Description
from rotorsim.model.settings import settings
from rotorsim.outputs.display import Block, Displayed, Warnings
from rotorsim.properties.materials import with_material_names


class Model(Displayed, Description):
    """A machine and its run. Fields are the file's tables; values are floats in SI units.

    Build one from `rotorsim.parts`, or read one with `rotorsim.load`.
    """

    @field_validator("shaft", "wheel", "housing", "bearing", "damper", "support", "thermal")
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
        """Make a copy with values changed, as `--set` does.

        Parameters
        ----------
        changes
            New values by their dotted keys. `*` stands for every name, and None removes a key
            or a part.

        Returns
        -------
        Model
            The changed copy, checked again.

        Examples
        --------
        >>> import rotorsim as rs
        >>> model = rs.load("turbocharger").replace({"bearing.*.preload": "80 N", "thrust": None})
        >>> model.bearing["turbine_side"].preload
        80.0
        """
        tables = self.model_dump(exclude_none=True, exclude_unset=True)
        return overrides.build(type(self), tables, changes, self.name or "model", Path())

    def to_toml(self) -> str:
        """Write the model as text, with every default and table spelt out. It reads back equal.

        Returns
        -------
        str
            The contents of a model file.

        Examples
        --------
        >>> import rotorsim as rs
        >>> rs.load("jeffcott").to_toml().splitlines()[0]
        'format = 1'
        """
        used = {name for _, name in checks.material_references(self)}
        materials = {k: v for k, v in self.materials.items() if k in used or k in self.material}
        resolved = self.model_copy(update={"material": materials})
        return writing.to_toml(resolved.model_dump(exclude_none=True))

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the model file.

        Parameters
        ----------
        path
            Where to write it. Missing folders are made.
        force
            Replace a file that exists.

        Examples
        --------
        >>> import rotorsim as rs
        >>> rs.load("jeffcott").save("mine.toml")
        """
        writing.write_text(path, self.to_toml(), force)

    def faults(self) -> Iterator[Fault]:
        yield from checks.faults(self)
        yield from derived.faults(self)

    def warnings(self) -> list[str]:
        """List what is possible but doubtful, as far as that is known without a run.

        Returns
        -------
        list of str
            A sentence for each warning, which starts with the key of its part.

        Examples
        --------
        >>> import rotorsim as rs
        >>> rs.load("jeffcott").warnings()
        []
        """
        return [*clocks.table_notes(self), *warnings.warnings(self)]

    def require(self, *tables: str, to: str) -> None:
        """Refuse a job for which the model lacks a table, and a run of a free rotor.

        Parameters
        ----------
        tables
            Their names, such as "shaft".
        to
            The job, for the message.
        """
        super().require(*tables, to=to)
        if "run" in tables and checks.is_free(self):
            raise ModelError(self.name or "model", [Fault("bearing", checks.NOTHING_HOLDS)])

    def setting(self, element: Element) -> Setting:
        """What one of this model's elements may know of the machine."""
        return settings(self, [element])[0]


def require_a_model(given: object, function: str) -> None:
    """For the public functions, to which users sometimes pass a file's name."""
    if not isinstance(given, Model):
        raise InputError(f"{function} takes a model; read one with rotorsim.load")
