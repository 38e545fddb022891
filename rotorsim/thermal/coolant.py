"""The liquid in a cooling channel, and its properties against temperature."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, BeforeValidator

from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part, suggest
from rotorsim.input.units import (
    Conductivity,
    Density,
    HeatCapacity,
    KinematicViscosity,
    Number,
    Positive,
    Viscosity,
    show,
)
from rotorsim.properties import water
from rotorsim.properties.grades import GRADES, fluid_named
from rotorsim.properties.lubricant import COLDEST, HOTTEST_SOUGHT
from rotorsim.properties.oil import Oil

# CoolProp's name for the mixture, and the glycol's molar mass over that of water.
_GLYCOLS = {"ethylene-glycol": ("MEG", 62.07 / 18.015), "propylene-glycol": ("MPG", 76.09 / 18.015)}
_FLUIDS = ("water", *_GLYCOLS, "oil", *GRADES)
_GLYCOL_HOTTEST, _MOST_GLYCOL = 373.15, 0.6
_OIL_RANGE = (COLDEST, HOTTEST_SOUGHT)
_OIL_STEP = 10.0  # K
_BOILING_MARGIN, _FREEZING_MARGIN = 10.0, 3.0  # K; assumed
# Wide enough for any liquid and for air, yet a slip of a thousand in the unit falls outside.
_PLAUSIBLE = {
    "density": (0.1, 2e4, "998 kg/m^3"),
    "viscosity": (1e-6, 1e2, "1 mPa*s"),
    "kinematic_viscosity": (1e-8, 0.1, "1 mm^2/s"),
    "heat_capacity": (100.0, 2e4, "4.18 kJ/(kg*K)"),
    "conductivity": (5e-3, 100.0, "0.6 W/(m*K)"),
}


class Properties(NamedTuple):
    density: float
    viscosity: float
    heat_capacity: float
    conductivity: float

    @property
    def prandtl(self) -> float:
        return self.viscosity * self.heat_capacity / self.conductivity


def _known_fluid(name: str) -> str:
    if known := fluid_named(name, _FLUIDS):
        return known
    raise InputError(f"is no known coolant; {suggest('', _FLUIDS)}; or give its properties")


class Coolant(Part):
    """A named `fluid`, whose properties follow the temperature, or else constant properties."""

    #: "water", a glycol in water, an oil grade, or "oil" for the model's own.
    fluid: Annotated[str, AfterValidator(_known_fluid)] | None = None
    #: The glycol's share of the mass.
    concentration: Number | None = None
    density: Annotated[Density, Positive] | None = None
    viscosity: Annotated[Viscosity, Positive] | None = None
    kinematic_viscosity: Annotated[KinematicViscosity, Positive] | None = None
    heat_capacity: Annotated[HeatCapacity, Positive] | None = None
    conductivity: Annotated[Conductivity, Positive] | None = None

    def faults(self) -> Iterator[Fault]:
        for key, (least, most, example) in _PLAUSIBLE.items():
            if (value := getattr(self, key)) is None:
                if not self.fluid and not key.endswith("viscosity"):
                    yield Fault(key, 'is missing; add it, or name a fluid, such as "water"')
            elif self.fluid:
                yield Fault(key, "follows from the fluid; remove one of the two")
            elif not least <= value <= most:
                yield Fault(key, f'is beyond any coolant; write it like "{example}"')
        if not self.fluid and (self.viscosity is None) == (self.kinematic_viscosity is None):
            yield Fault("viscosity", "give either this or kinematic_viscosity")
        if self.fluid not in _GLYCOLS:
            if self.concentration is not None:
                yield Fault("concentration", "is for a glycol only; remove it")
        elif self.concentration is None or not 0 <= self.concentration <= _MOST_GLYCOL:
            example = f'{{ fluid = "{self.fluid}", concentration = 0.3 }}'
            yield Fault("concentration", f"must be a share of the mass from 0 to 0.6: {example}")

    def at(self, temperature: float, oil: Oil | None = None) -> Properties:
        """The properties at a temperature in K. Beyond the data, those at the data's end."""
        coldest, hottest = self._known_range()
        temperature = min(max(temperature, coldest), hottest)
        if self.fluid == "water":
            return Properties(*water.properties(temperature))
        if self.fluid in _GLYCOLS:
            return _glycol_at(self._mixture(), temperature)
        if self.fluid:
            return oil_properties(self._oil(oil), temperature)
        assert self.density and self.heat_capacity and self.conductivity
        viscosity = self.viscosity or self.density * (self.kinematic_viscosity or 0.0)
        return Properties(self.density, viscosity, self.heat_capacity, self.conductivity)

    def warnings(
        self, coldest: float, hottest: float, pressure: float, oil: Oil | None = None
    ) -> Iterator[str]:
        """Warnings about meeting these temperatures at an absolute `pressure`."""
        least, most = self._known_range()
        watery = self.fluid == "water" or self.fluid in _GLYCOLS
        if watery and hottest > (boiling := self._boiling_point(pressure)) - _BOILING_MARGIN:
            yield (
                f"the coolant meets {show(hottest, 'K')} and boils at {show(boiling, 'K')}; "
                "boiling is not modelled. Raise the flow or the pressure"
            )
        if watery and coldest < least + _FREEZING_MARGIN:
            yield (
                f"the coolant meets {show(coldest, 'K')} and freezes at {show(least, 'K')}; "
                "freezing is not modelled. Warm it, or use more glycol"
            )
        if hottest > most or (coldest < least and not watery):
            yield (
                f"the coolant's properties are known from {show(least, 'K')} to {show(most, 'K')} "
                "only, and are held constant beyond"
            )
        if self.fluid == "oil" and not self._oil(oil).has_curve:
            yield "[oil] has one viscosity, which is used at every temperature; give it a grade"

    def _oil(self, own: Oil | None) -> Oil:
        if self.fluid != "oil":
            return _graded_oil(self.fluid)
        if own is None:
            raise InputError('the coolant "oil" needs the [oil] table; add it, or name a grade')
        return own

    def _mixture(self) -> Any:
        return _glycol_mixture(_GLYCOLS[self.fluid or ""][0], self.concentration)

    def _known_range(self) -> tuple[float, float]:
        if self.fluid == "water":
            return water.FREEZING, water.HOTTEST
        if self.fluid in _GLYCOLS:
            return self._mixture().keyed_output(_coolprop().iT_freeze) + 1e-6, _GLYCOL_HOTTEST
        return _OIL_RANGE if self.fluid else (0.0, float("inf"))

    def _boiling_point(self, pressure: float) -> float:
        """Raoult's law, with the glycol's own vapour neglected."""
        glycol_moles = 0.0
        if self.fluid in _GLYCOLS and self.concentration:
            glycol_moles = self.concentration / (1 - self.concentration) / _GLYCOLS[self.fluid][1]
        return water.boiling_point(pressure * (1 + glycol_moles))


NamedOrGiven = Annotated[
    Coolant, BeforeValidator(lambda value: {"fluid": value} if isinstance(value, str) else value)
]


def oil_properties(oil: Oil, temperature: float) -> Properties:
    """As `Oil.at`, but quick: all but the viscosity is linear between remembered steps."""
    if not oil.has_curve:
        return Properties(oil.density, oil.viscosity, oil.heat_capacity, oil.conductivity)
    temperature = min(max(temperature, _OIL_RANGE[0]), _OIL_RANGE[1])
    step, share = divmod((temperature - _OIL_RANGE[0]) / _OIL_STEP, 1.0)
    density, heat_capacity, conductivity = (
        below + share * (above - below)
        for below, above in zip(_oil_step(oil, step), _oil_step(oil, step + 1), strict=True)
    )
    return Properties(density, oil.viscosity_at(temperature), heat_capacity, conductivity)


@lru_cache(maxsize=1024)
def _oil_step(oil: Oil, step: float) -> tuple[float, float, float]:
    warm = oil.at(round(_OIL_RANGE[0] + step * _OIL_STEP, 2))
    return warm.density, warm.heat_capacity, warm.conductivity


@cache
def _graded_oil(grade: str) -> Oil:
    return Oil.model_validate({"grade": grade, "temperature": "40 degC"})


def _coolprop() -> Any:
    try:
        from CoolProp import CoolProp
    except ImportError:
        raise InputError(
            "a glycol's properties need CoolProp: pip install 'rotorsim[coolprop]', or give the "
            "coolant's density, viscosity, heat_capacity and conductivity"
        ) from None
    return CoolProp


@lru_cache(maxsize=64)
def _glycol_mixture(name: str, concentration: float) -> Any:
    mixture = _coolprop().AbstractState("INCOMP", name)
    mixture.set_mass_fractions([concentration])
    _glycol_at(mixture, 293.15)
    return mixture


def _glycol_at(mixture: Any, temperature: float) -> Properties:
    mixture.update(_coolprop().PT_INPUTS, 1e6, temperature)  # none of the four feels the pressure
    return Properties(
        mixture.rhomass(), mixture.viscosity(), mixture.cpmass(), mixture.conductivity()
    )
