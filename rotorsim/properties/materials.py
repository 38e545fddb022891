"""What the parts are made of."""

from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Any, NamedTuple

from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Named, Part, respelt, spelling
from rotorsim.input.units import Conductivity, Density, Number, Positive, Pressure
from rotorsim.input.units.fields import Quantity
from rotorsim.input.units.kinds import Kind

Expansion = Annotated[float, Quantity(Kind("thermal expansion", "1/K", ("1/K",)))]


class ThermalProperties(NamedTuple):
    expansion: float
    conductivity: float


class Material(Part):
    """An isotropic elastic solid. Only a heat balance needs its thermal properties."""

    youngs_modulus: Annotated[Pressure, Positive]
    poisson_ratio: Number
    density: Annotated[Density, Positive]
    #: Linear, in 1/K.
    thermal_expansion: Expansion | None = None
    conductivity: Annotated[Conductivity, Positive] | None = None

    def faults(self) -> Iterator[Fault]:
        if self.youngs_modulus < 1e6:
            yield Fault("youngs_modulus", 'is softer than rubber; write it like "210 GPa"')
        if not 0 <= self.poisson_ratio <= 0.5:
            yield Fault("poisson_ratio", "must lie between 0 and 0.5; steel has 0.3")
        if abs(self.thermal_expansion or 0.0) > 1e-3:
            yield Fault("thermal_expansion", 'is beyond any solid; write it like "11.5e-6 1/K"')

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson_ratio))

    @property
    def thermal(self) -> ThermalProperties:
        """For a heat balance, which needs both."""
        if self.thermal_expansion is None or self.conductivity is None:
            raise InputError("a heat balance needs a material's thermal_expansion and conductivity")
        return ThermalProperties(self.thermal_expansion, self.conductivity)


# In the order of the fields, in SI units. The elastic constants of steel and silicon nitride are
# from M. Sarovec, "Turbocharger rotors using rolling bearings" (2017). All else is assumed:
# typical values from 20 to 100 degC.
_PROPERTIES = {
    "steel": (210e9, 0.3, 7850.0, 11.5e-6, 45.0),
    "silicon_nitride": (320e9, 0.29, 3200.0, 3.2e-6, 30.0),
    "stainless_440c": (200e9, 0.28, 7750.0, 10.2e-6, 24.0),
    "m50": (203e9, 0.29, 7850.0, 11.2e-6, 25.0),
    "cast_iron": (110e9, 0.26, 7200.0, 10.5e-6, 50.0),
    "aluminium": (70e9, 0.33, 2700.0, 23e-6, 160.0),
    "bronze": (100e9, 0.34, 8800.0, 18e-6, 60.0),
}
# At room temperature. docs/model-file.md gives each origin, and says which values are assumed.
WHEEL_ALLOYS = {
    "titanium": (114e9, 0.31, 4420.0, 8.6e-6, 7.2),
    "inconel": (200e9, 0.29, 8190.0, 12.8e-6, 11.4),
    "inconel_713c": (206e9, 0.3, 8000.0, 10.6e-6, 11.0),
    "titanium_aluminide": (165e9, 0.24, 4000.0, 10e-6, 15.0),
}
WHEEL_ALLOYS["inconel_718"] = WHEEL_ALLOYS["inconel"]
_TRADE_NAMES = {
    "titanium": ("Ti-6Al-4V", "TiAl6V4", "Ti64", "titanium grade 5"),
    "inconel_713c": ("Inconel 713", "IN713C", "IN713", "alloy 713C"),
    "inconel_718": ("IN718", "alloy 718"),
    "titanium_aluminide": ("TiAl", "gamma-TiAl"),
}
_ALLOY_SPELT = {
    spelling(name): alloy
    for alloy in WHEEL_ALLOYS
    for name in (alloy, *_TRADE_NAMES.get(alloy, ()))
}
BUNDLED_MATERIALS = {
    name: Material(**dict(zip(Material.model_fields, values, strict=True)))
    for name, values in (_PROPERTIES | WHEEL_ALLOYS).items()
}
BUNDLED_MATERIALS["ceramic"] = BUNDLED_MATERIALS["silicon_nitride"]


def material_named(name: str, own: Collection[str]) -> str:
    """The material that a name such as "Cast Iron" stands for. A model's own come first."""
    if name in BUNDLED_MATERIALS and name not in WHEEL_ALLOYS:
        return name
    if (found := respelt(name, own)) in own:
        return found
    if alloy := _ALLOY_SPELT.get(spelling(name)):
        return next((each for each in own if _ALLOY_SPELT.get(spelling(each)) == alloy), alloy)
    return respelt(name, BUNDLED_MATERIALS)


def with_material_names(value: Any, own: Collection[str]) -> Any:
    """Parts, with each material that they refer to spelt as it is defined."""
    if isinstance(value, tuple) and any(isinstance(inner, Part) for inner in value):
        return tuple(with_material_names(inner, own) for inner in value)
    if isinstance(value, Named):
        return Named({name: with_material_names(part, own) for name, part in value.items()})
    if not isinstance(value, Part):
        return value
    changes = {}
    for key, old in value:
        is_reference = key.endswith("material") and isinstance(old, str)
        new = material_named(old, own) if is_reference else with_material_names(old, own)
        if new is not old and new != old:
            changes[key] = new
    return value.model_copy(update=changes) if changes else value


def with_bundled(own: Mapping[str, Material]) -> dict[str, Material]:
    """The bundled materials and a model's own, which keep what they leave out of a namesake."""
    materials = dict(BUNDLED_MATERIALS)
    for name, material in own.items():
        given = {key: value for key, value in material if value is not None}
        materials[name] = materials.get(name, material).model_copy(update=given)
    return materials
