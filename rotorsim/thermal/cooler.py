"""The oil flow that carries a loss away, and the cooler that takes it from the oil."""

from typing import Any

from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, ModelError
from rotorsim.input.units import FLOW, POWER, TEMPERATURE, Kind, parse, show
from rotorsim.outputs.signals import Rating, Signal
from rotorsim.properties import water
from rotorsim.properties.gas import ATMOSPHERE
from rotorsim.properties.lubricant import COLDEST, HOTTEST_SOUGHT, USUAL_TEMPERATURE
from rotorsim.properties.oil import Oil
from rotorsim.thermal.coolant import oil_properties

_DIFFERENCE = Kind("temperature difference", "K")
_KINDS = {
    "loss": POWER,
    "rise": _DIFFERENCE,
    "flow": FLOW,
    "supply_temperature": TEMPERATURE,
    "water_temperature": TEMPERATURE,
    "water_rise": _DIFFERENCE,
}
AGEING_OIL = 423.15  # K; assumed


def size_cooler(
    oil: Oil | None,
    loss: str | float,
    *,
    rise: str | float | None = None,
    flow: str | float | None = None,
    supply_temperature: str | None = None,
    water_temperature: str | None = None,
    water_rise: str | float = "5 K",
) -> Rating:
    """Size the oil flow and the cooler that carry a loss away.

    It solves loss = flow * density * heat capacity * rise.

    Parameters
    ----------
    oil : Oil
        The oil, usually `model.oil`.
    loss : str or float
        The power that the oil takes up.
    rise : str or float, optional
        How much the oil warms, such as "20 K". Give this or `flow`.
    flow : str or float, optional
        The oil's volume flow, such as "1 l/min".
    supply_temperature : str, optional
        The temperature at which the oil is supplied. The default is the oil's own.
    water_temperature : str, optional
        The temperature of the cooling water. With it, the water flow and the conductance of a
        counterflow cooler are found too.
    water_rise : str or float
        How much the water warms.

    Returns
    -------
    Rating
        It reads like a dictionary of SI values: `cooler_duty`, `oil_flow` and `temperature_rise`,
        and, as far as they are known, `supply_temperature`, `return_temperature`, `water_flow` and
        `cooler_conductance`. It also has `warnings`.

    Examples
    --------
    >>> cooler = rs.size_cooler(model.oil, "500 W", rise="20 K")
    >>> cooler["cooler_duty"], cooler["temperature_rise"]
    (500.0, 20.0)
    """
    if oil is None:
        raise InputError("a cooler is sized for an oil; add the [oil] table")
    if (rise is None) == (flow is None):
        raise InputError('give either the rise of the oil, such as "20 K", or its flow')
    given = _read(
        loss=loss,
        rise=rise,
        flow=flow,
        supply_temperature=supply_temperature,
        water_temperature=water_temperature,
        water_rise=water_rise,
    )
    duty, supply = given["loss"], given.get("supply_temperature", oil.temperature)
    known = supply is not None
    if supply is None:
        if oil.has_curve or water_temperature:
            raise InputError('[oil] has no temperature; give a supply temperature, like "80 degC"')
        supply = USUAL_TEMPERATURE  # this oil's properties are constant: only the limits feel it
    if not COLDEST <= supply < HOTTEST_SOUGHT:
        raise InputError("the supply temperature must lie between -60 and 390 degC")
    density = oil_properties(oil, supply).density

    def heat_per_volume(warming: float) -> float:
        return density * oil_properties(oil, supply + warming / 2).heat_capacity

    warming = given.get("rise", 0.0)
    if "flow" in given:
        for _ in range(30):  # the heat capacity changes little, so each pass gains a digit
            warming = duty / (given["flow"] * heat_per_volume(warming))
    returned = supply + warming
    if returned > HOTTEST_SOUGHT:
        raise InputError("the oil would return above 390 degC; raise its flow, or lower its rise")
    readings = {
        Signal("cooler_duty", "W", "cooler duty"): duty,
        Signal("oil_flow", "m^3/s", "oil flow"): duty / (heat_per_volume(warming) * warming),
        Signal("temperature_rise", "kelvin", "rise of the oil"): warming,  # "K" would show as degC
    }
    if known:
        readings[Signal("supply_temperature", "K", "oil to the bearings")] = supply
        readings[Signal("return_temperature", "K", "oil to the cooler")] = returned
    warnings = []
    if returned > AGEING_OIL:
        start = "" if known else f"supplied at {show(supply, 'K')}, "
        warnings.append(
            f"{start}the oil returns at {show(returned, 'K')} and ages fast; raise its flow"
        )
    if "water_temperature" in given:
        cold = given["water_temperature"]
        readings |= _water_side(duty, returned, supply, cold, cold + given["water_rise"])
    return Rating(readings, tuple(warnings))


def _water_side(
    duty: float, oil_in: float, oil_out: float, cold: float, warm: float
) -> dict[Signal, float]:
    from ht import LMTD

    if cold < water.FREEZING or warm > water.boiling_point(ATMOSPHERE):
        raise InputError("the water would freeze or boil; keep it between 0 and 100 degC")
    if cold >= oil_out or warm >= oil_in:
        raise InputError(
            f"water from {show(cold, 'K')} to {show(warm, 'K')} cannot cool oil from "
            f"{show(oil_in, 'K')} to {show(oil_out, 'K')}; use colder water, or less water rise"
        )
    hot_end, cold_end = oil_in - warm, oil_out - cold
    # Equal ends make the logarithmic mean 0 / 0, and nearly equal ones lose its digits.
    equal = abs(hot_end - cold_end) < 1e-6 * cold_end
    difference = cold_end if equal else LMTD(oil_in, oil_out, cold, warm)
    per_volume = water.properties(cold)[0] * water.properties((cold + warm) / 2)[2]
    return {
        Signal("water_flow", "m^3/s", "water flow"): duty / (per_volume * (warm - cold)),
        Signal("cooler_conductance", "W/K", "cooler conductance, U A"): duty / difference,
    }


def _read(**given: Any) -> dict[str, float]:
    values, faults = {}, []
    for name, value in given.items():
        if value is None:
            continue
        try:
            values[name] = parse(value, _KINDS[name])
            least = 1e-3 if _KINDS[name] is _DIFFERENCE else 1e-15
            if not least <= values[name] <= 1e15:
                raise InputError("must be above zero, and of a size that a machine can have")
        except InputError as error:
            faults.append(Fault(name, str(error), value))
    if faults:
        raise ModelError("cooler", faults)
    return values
