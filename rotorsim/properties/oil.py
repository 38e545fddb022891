"""The oil that the parts run in."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, PlainSerializer, WrapValidator, model_serializer

from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part, suggest
from rotorsim.input.units import (
    KINEMATIC_VISCOSITY,
    VISCOSITY,
    Conductivity,
    Density,
    HeatCapacity,
    Number,
    Positive,
    PressureViscosity,
    Temperature,
    Viscosity,
    parse,
    show,
    write,
)
from rotorsim.properties import lubricant
from rotorsim.properties.grades import GRADES, fluid_named
from rotorsim.properties.lubricant import AT_40, AT_100, COLDEST, HOTTEST, USUAL_TEMPERATURE

# The high-temperature, high-shear (HTHS) test: K and 1/s.
_HTHS_TEMPERATURE, _HTHS_SHEAR_RATE = 423.15, 1e6
_THINNEST = 0.5  # assumed
_DERIVED = ("viscosity", "density", "heat_capacity", "conductivity")


def _known_grade(name: str) -> str:
    if known := fluid_named(name, GRADES):
        return known
    raise InputError(f"is not bundled; {suggest('', GRADES)}; or give viscosity_40 and _100")


class _Kinematic(float):
    """A viscosity that was given in m^2/s, not in Pa s."""


def _either_viscosity(value: Any, as_dynamic: Any) -> Any:
    with suppress(InputError):
        parse(value, VISCOSITY)
        return as_dynamic(value)
    with suppress(InputError):
        return _Kinematic(parse(value, KINEMATIC_VISCOSITY))
    return as_dynamic(value)


def _written(value: float) -> str:
    return write(float(value), KINEMATIC_VISCOSITY if isinstance(value, _Kinematic) else VISCOSITY)


_EitherViscosity = Annotated[
    Viscosity, WrapValidator(_either_viscosity), Positive, PlainSerializer(_written)
]


class Oil(Part):
    """The lubricant: a plain `viscosity`, or a grade or two viscosities with a `temperature`.

    `viscosity` (dynamic), `density`, `heat_capacity` and `conductivity` always hold the working
    values. Those that were not given follow the temperature, and are never written to a file.
    """

    grade: Annotated[str, AfterValidator(_known_grade)] | None = None
    temperature: Temperature | None = None
    viscosity: Annotated[Viscosity, Positive] = 0.0
    density: Annotated[Density, Positive] = 0.0
    pressure_viscosity: Annotated[PressureViscosity, Positive] | None = None
    viscosity_40: _EitherViscosity | None = None
    viscosity_100: _EitherViscosity | None = None
    #: How the viscosity runs through its values at 40 and 100 degC. Walther's law, if left out.
    viscosity_law: Literal["walther", "exponential"] | None = None
    heat_capacity: Annotated[HeatCapacity, Positive] = 0.0
    conductivity: Annotated[Conductivity, Positive] = 0.0
    #: At 150 degC and 1e6 1/s. With it, the films of journals and rings thin under shear.
    hths_viscosity: Annotated[Viscosity, Positive] | None = None
    #: The share of the viscosity that is left at the highest shear.
    high_shear_ratio: Annotated[Number, Positive] | None = None

    def model_post_init(self, _: Any) -> None:
        if any(self.faults()):
            return
        temperature = self.temperature or USUAL_TEMPERATURE
        standard = GRADES[self.grade].density if self.grade else self.density
        derived = {
            "viscosity": self.viscosity or self.viscosity_at(temperature),
            "density": self._density_at(temperature),
            "heat_capacity": lubricant.petroleum_heat_capacity(standard, temperature),
            "conductivity": lubricant.petroleum_conductivity(standard, temperature),
        }
        vars(self).update({key: derived[key] for key in _DERIVED if not self._has(key)})

    @model_serializer(mode="wrap")
    def _as_given(self, dump: Any) -> Any:
        return {k: v for k, v in dump(self).items() if k not in _DERIVED or self._has(k)}

    def faults(self) -> Iterator[Fault]:
        found = list(self._newtonian_faults())
        yield from found or self._shear_faults()

    def _shear_faults(self) -> Iterator[Fault]:
        if not self.hths_viscosity:
            if self.high_shear_ratio:
                yield Fault("high_shear_ratio", "needs hths_viscosity; add it")
        elif not self.has_curve:
            yield Fault("hths_viscosity", "needs a grade, or viscosity_40 and viscosity_100")
        elif (left := self._left_in_the_test) >= 1:
            most = show(self.viscosity_at(_HTHS_TEMPERATURE), "Pa*s")
            yield Fault("hths_viscosity", f"must be under {most}, the unsheared oil's at 150 degC")
        elif left <= (self.high_shear_ratio or _THINNEST):
            cure = f"leaves {left:.2f} of the unsheared viscosity; high_shear_ratio must be less"
            yield Fault("hths_viscosity", cure)

    def _newtonian_faults(self) -> Iterator[Fault]:
        if not self.grade and not self._has("density"):
            yield Fault("density", "is missing; add it")
        elif self._has("density") and not 300 <= self.density <= 3000:
            yield Fault("density", 'is that of no lubricant; write it like "860 kg/m^3"')
            return
        if self.grade and (self.viscosity_40 or self.viscosity_100):
            yield Fault("grade", "says the same as viscosity_40 and viscosity_100; remove one")
        elif (self.viscosity_40 is None) != (self.viscosity_100 is None):
            yield Fault("viscosity_40", "goes with viscosity_100; give both or neither")
        elif self.viscosity_100 and self.density:
            cold, hot = self._dynamic_pair
            if not max(1e-3, 4e-7 * self.density) < hot < cold:
                yield Fault("viscosity_100", "must lie between 1 mPa*s and viscosity_40")
            elif hot > 2:
                yield Fault("viscosity_100", 'is beyond any oil; write it like "5.4 cSt"')
        if self.viscosity_law and not self.has_curve:
            yield Fault("viscosity_law", "needs a grade, or viscosity_40 and viscosity_100")
        yield from self._temperature_faults()
        if self.pressure_viscosity and self.pressure_viscosity > 1e-6:
            yield Fault("pressure_viscosity", 'is beyond any oil; write it like "12 1/GPa"')
        if self._has("heat_capacity") and self.heat_capacity < 100:
            yield Fault("heat_capacity", 'is below any liquid; write it like "2 kJ/(kg*K)"')

    def _temperature_faults(self) -> Iterator[Fault]:
        plain = self._has("viscosity")
        if plain and self.grade:
            yield Fault("viscosity", "follows from the grade and temperature; remove it")
        elif self.temperature is None:
            if not plain and self.has_curve:
                yield Fault("temperature", 'is missing; add it, such as "90 degC"')
            elif not plain:
                yield Fault("viscosity", "is missing; add it, or a grade and a temperature")
        elif not self.has_curve:
            cure = "give a grade, or viscosity_40 and viscosity_100, in place of viscosity"
            yield Fault("temperature", f"cannot set the viscosity alone; {cure}")
        elif plain:
            yield Fault("viscosity", "follows from the temperature; remove one of the two")
        elif not COLDEST <= self.temperature <= HOTTEST:
            yield Fault("temperature", "must lie between -60 and 400 degC")

    @property
    def has_curve(self) -> bool:
        """Whether the viscosity is known at other temperatures."""
        return bool(self.grade or self.viscosity_40 or self.viscosity_100)

    def at(self, temperature: float | str) -> "Oil":
        """The same oil at another temperature: kelvins, or text with a unit."""
        self._need_curve()
        kept = self.model_fields_set - {"viscosity", "temperature"}
        given = self.model_dump(include=kept, exclude_none=True)
        text = temperature if isinstance(temperature, str) else f"{float(temperature)!r} K"
        return Oil(**{**given, "temperature": text})

    def viscosity_at(self, temperature: float) -> float:
        """The dynamic viscosity at a temperature in K."""
        self._need_curve()
        cold, hot = self._dynamic_pair
        if self.viscosity_law == "exponential":
            return float(cold * (hot / cold) ** ((temperature - AT_40) / (AT_100 - AT_40)))
        kinematic = cold / self._density_at(AT_40), hot / self._density_at(AT_100)
        return lubricant.walther_viscosity(temperature, *kinematic) * self._density_at(temperature)

    @property
    def walther_curve(self) -> tuple[float, float, float, float]:
        """For kernels: log log (nu + 0.7) is a + b log T, and 1 / density is c + d T."""
        ends = (AT_40, AT_100)
        volumes = [1 / self._density_at(at) for at in ends]
        cold, hot = (
            math.log(math.log(1e6 * viscosity * volume + 0.7))
            for viscosity, volume in zip(self._dynamic_pair, volumes, strict=True)
        )
        slope, swelling = (hot - cold) / math.log(AT_100 / AT_40), (volumes[1] - volumes[0]) / 60
        return cold - slope * math.log(AT_40), slope, volumes[0] - swelling * AT_40, swelling

    @property
    def cross_law(self) -> tuple[float, float]:
        """r and s in Cross's share of the viscosity, r + (1 - r) / (1 + mu rate / s), or 1 and 0.

        The exponent of 1 is assumed, and so is one stress s for all temperatures.
        """
        if not self.hths_viscosity:
            return 1.0, 0.0
        least, left = self.high_shear_ratio or _THINNEST, self._left_in_the_test
        stress = self.viscosity_at(_HTHS_TEMPERATURE) * _HTHS_SHEAR_RATE
        return least, stress * (left - least) / (1 - left)

    @property
    def _left_in_the_test(self) -> float:
        return (self.hths_viscosity or 0.0) / self.viscosity_at(_HTHS_TEMPERATURE)

    @property
    def barus_coefficient(self) -> float | None:
        """The pressure-viscosity coefficient: as given, or else estimated, or else unknown."""
        if self.pressure_viscosity or not self.has_curve:
            return self.pressure_viscosity
        return lubricant.roelands_pressure_viscosity(self.viscosity, *self._dynamic_pair)

    @property
    def thinning(self) -> float:
        """How much dynamic viscosity a kelvin takes away, at the working viscosity."""
        from scipy.optimize import brentq

        working = min(max(self.viscosity, self.viscosity_at(HOTTEST)), self.viscosity_at(COLDEST))
        at = self.temperature or brentq(lambda t: self.viscosity_at(t) - working, COLDEST, HOTTEST)
        return (self.viscosity_at(at - 0.01) - self.viscosity_at(at + 0.01)) / 0.02

    def _need_curve(self) -> None:
        if not self.has_curve:
            raise InputError(
                "the oil's viscosity is known at one temperature only; "
                "give [oil] a grade, or viscosity_40 and viscosity_100"
            )

    def _has(self, key: str) -> bool:
        return key in self.model_fields_set

    def _density_at(self, temperature: float) -> float:
        if self.grade and not self._has("density"):
            return lubricant.expanded_density(GRADES[self.grade].density, temperature)
        return self.density

    @property
    def _dynamic_pair(self) -> tuple[float, float]:
        """At 40 and 100 degC."""
        pair = [self.viscosity_40 or 0.0, self.viscosity_100 or 0.0]
        if self.grade:
            pair = [_Kinematic(1e-6 * value) for value in GRADES[self.grade][:2]]
        cold, hot = (
            value * self._density_at(temperature) if isinstance(value, _Kinematic) else value
            for value, temperature in zip(pair, (AT_40, AT_100), strict=True)
        )
        return cold, hot
