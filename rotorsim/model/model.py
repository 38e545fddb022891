"""The model: every table of a model file as one frozen object."""

import os
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ValidationInfo,
    field_validator,
    model_validator,
)

from rotorsim.elements.damper import Damper
from rotorsim.elements.element import Element, Setting
from rotorsim.elements.linear import Support
from rotorsim.elements.registry import AnyBearing
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, ModelError, Named, Part
from rotorsim.input.units import Acceleration, NotNegative
from rotorsim.model import checks, clocks, overrides, overview, warnings, writing
from rotorsim.model.housing import Housing
from rotorsim.model.operation import Run, Thrust
from rotorsim.model.settings import settings
from rotorsim.outputs.display import Block, Displayed
from rotorsim.properties.gas import Gas
from rotorsim.properties.materials import Material, with_bundled, with_material_names
from rotorsim.properties.oil import Oil
from rotorsim.rotor.inertia import MassProperties, mass_properties
from rotorsim.rotor.rotor import Rotor
from rotorsim.rotor.shaft import Shaft
from rotorsim.rotor.wheel import Probe, Unbalance, Wheel
from rotorsim.thermal.channel import Channel
from rotorsim.thermal.table import Thermal

FORMAT = 1
MAX_PARTS = 1000  # of each kind
MAX_HOUSINGS = 200  # finding a loose one costs the cube of their number


def _usable_name(name: str) -> str:
    """A name becomes an HDF5 group and a step of a dotted key."""
    if not name.strip(". ") or name != name.strip():
        raise InputError("a name cannot be blank, all dots, or have a space at an end; rename it")
    if any(letter in "/*=" or unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise InputError('a name cannot hold "/", "*", "=" or a control character; rename it')
    return unicodedata.normalize("NFC", name)


def _known_format(number: object) -> object:
    if isinstance(number, bool) or number not in (FORMAT, str(FORMAT)):
        raise InputError(f"this rotorsim reads format {FORMAT}; a later format needs an upgrade")
    return FORMAT


def _at_most(limit: int) -> BeforeValidator:
    def counted(parts: object) -> object:
        if isinstance(parts, Mapping) and len(parts) > limit:
            raise InputError(f"{len(parts):,} parts are over the limit of {limit:,}; use fewer")
        return parts

    return BeforeValidator(counted)


T = TypeVar("T")
Name = Annotated[str, AfterValidator(_usable_name)]
ByName = Annotated[
    Mapping[Name, T], AfterValidator(lambda parts: Named(parts)), _at_most(MAX_PARTS)
]


class Model(Displayed, Part):
    """A machine and its run. Fields are the file's tables; values are floats in SI units.

    Build one from `rotorsim.parts`, or read one with `rotorsim.load`.
    """

    format: Annotated[int, BeforeValidator(_known_format)] = FORMAT
    name: str = ""
    gravity: Annotated[Acceleration, NotNegative] = 9.81
    oil: Oil | None = None
    gas: Gas | None = None
    material: ByName[Material] = Named()
    shaft: Shaft | None = None
    wheel: ByName[Wheel] = Named()
    unbalance: ByName[Unbalance] = Named()
    housing: Annotated[ByName[Housing], _at_most(MAX_HOUSINGS)] = Named()
    bearing: ByName[AnyBearing] = Named()
    damper: ByName[Damper] = Named()
    support: ByName[Support] = Named()
    thermal: Thermal | None = None
    cooling: ByName[Channel] = Named()
    thrust: Thrust | None = None
    probe: ByName[Probe] = Named()
    run: Run | None = None

    @field_validator("shaft", "bearing", "damper", "support", "thermal")
    @classmethod
    def _spell_materials(cls, parts: Any, info: ValidationInfo) -> Any:
        return with_material_names(parts, info.data.get("material", ()))

    _share_clock = model_validator(mode="after")(clocks.share_clock)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._meaning() == other._meaning()

    def __hash__(self) -> int:
        return hash(self._meaning())

    def _blocks(self) -> list[Block]:
        return overview.blocks(self)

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
        return checks.faults(self)

    def warnings(self) -> list[str]:
        """What is possible but doubtful, known without running."""
        return [*clocks.table_notes(self), *warnings.warnings(self)]

    def require(self, *tables: str, to: str) -> None:
        """Refuse a job for which the model lacks a table."""
        missing = [table for table in tables if not getattr(self, table)]
        if missing:
            faults = (Fault(table, f"is missing; add this table to {to}") for table in missing)
            raise ModelError(self.name or "model", faults)

    @property
    def materials(self) -> dict[str, Material]:
        """The model's own materials, and the bundled ones that it does not redefine."""
        return with_bundled(self.material)

    @property
    def elements(self) -> dict[str, Element]:
        """Every force element, by its dotted key."""
        kinds = ("bearing", "damper", "support")
        return {
            f"{kind}.{name}": element
            for kind in kinds
            for name, element in getattr(self, kind).items()
        }

    def rotor(self) -> Rotor:
        """The shaft and wheels as finite elements, with a node wherever a force acts."""
        self.require("shaft", to="describe a rotor")
        assert self.shaft
        return Rotor(self.shaft, self.wheel, self.materials, checks.stations(self))

    def mass_properties(self) -> MassProperties:
        """Mass, centre of mass and inertias of the shaft with its wheels."""
        self.require("shaft", to="describe a rotor")
        assert self.shaft
        return mass_properties(self.shaft, self.wheel.values(), self.materials)

    def setting(self, element: Element) -> Setting:
        """What one of this model's elements may know of the machine."""
        return settings(self, [element])[0]
