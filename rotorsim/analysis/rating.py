"""One bearing, damper or cooling channel at a steady duty, by the same law that a run uses."""

import unicodedata
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from rotorsim.elements.element import Duty
from rotorsim.elements.protocols import Rated
from rotorsim.errors import InputError, SolverError, blaming
from rotorsim.input.schema import Fault, ModelError, suggest
from rotorsim.input.units import FORCE, LENGTH, SPEED, parse
from rotorsim.model.model import Model
from rotorsim.model.operation import FASTEST
from rotorsim.model.warnings import input_warnings
from rotorsim.outputs.signals import Rating
from rotorsim.thermal.channel_rating import rate_channel

_KINDS = {"speed": SPEED, "radial": FORCE, "axial": FORCE, "film": LENGTH}


def rate(
    model: Model,
    name: str,
    *,
    speed: str | None = None,
    radial: str | float | None = None,
    axial: str | float | None = None,
    film: str | float | None = None,
) -> Rating:
    """Rate one bearing, damper or cooling channel at a steady duty.

    Quantities are text with a unit. The loads and the film may also be bare SI numbers. A part
    refuses a quantity that it cannot use.

    Parameters
    ----------
    model : Model
        It needs no shaft.
    name : str
        The part, such as "front" or "bearing.front".
    speed : str, optional
        The shaft's speed. Without it the part stands still.
    radial : str or float, optional
        The radial load.
    axial : str or float, optional
        The axial load.
    film : str or float, optional
        The thinnest film, which a film bearing or a damper takes in place of a load.

    Returns
    -------
    Rating
        It reads like a dictionary of SI values, whose keys are on the part's page of the manual. It
        prints as a table, and has `warnings` and, for a film, the `pressure` field.

    Examples
    --------
    >>> rating = rs.rate(model, "turbine_side", speed="60000 rpm", axial="100 N")
    >>> "hertz_pressure_inner" in rating
    True
    """
    key = _key_of(model, name)
    given = {"speed": speed, "radial": radial, "axial": axial, "film": film}
    if key not in model.elements:
        rating = _rate_channel(model, key, given)
        return replace(rating, warnings=(*input_warnings(model), *rating.warnings))
    duty = _duty(key, **given)
    element = model.elements[key]
    if not isinstance(element, Rated):
        raise InputError(f"{key}: this kind of part has no rating")
    setting = replace(model.setting(element), top_speed=abs(duty.speed), rated=True)
    try:
        with blaming(key):
            rating = element.rate(setting, duty)
    except SolverError as error:
        raise SolverError(f"{key}: {error}") from None
    if not all(np.isfinite(value).all() for value in rating.values()):
        raise SolverError(f"{key}: its law has no finite answer at this duty; check the units")
    warnings = (*input_warnings(model), *rating.warnings, *element.notes(setting))
    return replace(rating, warnings=warnings)


def _rate_channel(model: Model, key: str, given: Mapping[str, object]) -> Rating:
    channel = model.cooling[key.partition(".")[2]]
    turning = {"speed": given["speed"]} if channel.type == "shaft" else {}
    cure = f"means nothing to a channel; leave it out. Its duty is set by {key}.flow"
    unused = {name: value for name, value in given.items() if name not in turning}
    if faults := [Fault(name, cure, value) for name, value in unused.items() if value is not None]:
        raise ModelError(key, faults)
    speed = _duty(key, **turning).speed
    with blaming(key):
        return rate_channel(channel, model.oil, speed)


def _key_of(model: Model, name: str) -> str:
    keys = [*model.elements, *(f"cooling.{channel}" for channel in model.cooling)]
    wanted = unicodedata.normalize("NFC", name).replace("/", ".")
    if wanted in keys:
        return wanted
    matches = [key for key in keys if key.partition(".")[2] == wanted]
    if len(matches) > 1:
        raise InputError(f'several parts are named "{name}"; say {" or ".join(matches)}')
    if not matches:
        raise InputError(f'no bearing, damper or channel is named "{name}"; {suggest(name, keys)}')
    return matches[0]


def _duty(key: str, **given: object) -> Duty:
    values, faults = {}, []
    for name, value in given.items():
        try:
            if value is not None:
                values[name] = parse(value, _KINDS[name])
        except InputError as error:
            faults.append(Fault(name, str(error), value))
    if values.get("film", 1.0) <= 0:
        faults.append(Fault("film", 'must be above zero, such as "20 um"', given["film"]))
    if abs(values.get("speed", 0.0)) > FASTEST:
        faults.append(Fault("speed", "is over 10 million rpm; check its unit", given["speed"]))
    if faults:
        raise ModelError(key, faults)
    return Duty(**values)
