"""The `thermal` table."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import AfterValidator

from rotorsim.input.schema import Fault, Named, Part
from rotorsim.input.units import Flow, Kind, NotNegative, Positive, Power, Quantity, Temperature
from rotorsim.properties.lubricant import COLDEST, HOTTEST_SOUGHT

_Conductance = Annotated[float, Quantity(Kind("thermal conductance", "W/K")), NotNegative]
_Transfer = Annotated[float, Quantity(Kind("heat transfer coefficient", "W/(m^2*K)")), Positive]
_FROZEN = AfterValidator(lambda entries: Named(entries))


class Link(Part):
    """A conductance between two nodes. It replaces any that the geometry gives; zero cuts it."""

    between: tuple[str, str]
    conductance: _Conductance

    def faults(self) -> Iterator[Fault]:
        if self.between[0] == self.between[1]:
            yield Fault("between", "names one node twice; name two")


class Thermal(Part):
    """Turns on a heat balance. Oil is supplied at the temperature in `[oil]`."""

    ambient_temperature: Temperature = 293.15
    #: The model's sizes, clearances and preloads hold with every part at this temperature.
    reference_temperature: Temperature = 293.15
    #: No balance is sought with a bearing or damper hotter than this.
    temperature_limit: Temperature = 573.15
    #: Convection and radiation to still air together. The default is assumed.
    air_cooling: _Transfer = 15.0
    housing_material: str = "steel"
    #: By the name of a bearing or damper.
    oil_flow: Annotated[Mapping[str, Annotated[Flow, NotNegative]], _FROZEN] = Named()
    #: Makes a node "turbine" of this temperature, for links to reach.
    turbine_temperature: Temperature | None = None
    #: Known flows of heat from outside, by the node that they enter.
    heat_input: Annotated[Mapping[str, Annotated[Power, NotNegative]], _FROZEN] = Named()
    link: Annotated[Mapping[str, Link], _FROZEN] = Named()

    def faults(self) -> Iterator[Fault]:
        for key in ("ambient_temperature", "reference_temperature", "temperature_limit"):
            if not COLDEST <= getattr(self, key) <= HOTTEST_SOUGHT:
                yield Fault(key, "must lie between -60 and 390 degC")
        if self.temperature_limit <= self.ambient_temperature:
            yield Fault("temperature_limit", "must lie above ambient_temperature")
        if self.turbine_temperature is not None and not COLDEST <= self.turbine_temperature <= 2300:
            yield Fault("turbine_temperature", "must lie between -60 and 2000 degC")
        pairs: dict[frozenset[str], str] = {}
        for name, link in self.link.items():
            if (first := pairs.setdefault(frozenset(link.between), name)) != name:
                yield Fault(f"link.{name}", f"joins the same nodes as link.{first}; keep one")
