"""What each element may know of the machine around it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from typing import TYPE_CHECKING

from rotorsim.elements.element import Bearing, Element, Setting

if TYPE_CHECKING:
    from rotorsim.model.model import Model


def settings(model: Model, elements: Collection[Element]) -> list[Setting]:
    """A setting for each of `elements`. What they share is worked out once."""
    materials, top_speed = model.materials, model.run.top_speed if model.run else 0.0
    has_rotor = model.shaft and model.bearing and any(isinstance(e, Bearing) for e in elements)
    mass = model.mass_properties().mass if has_rotor else 0.0
    bearings = model.bearing.values() if has_rotor else ()
    radial_in = Counter(bearing.housing for bearing in bearings if bearing.grip().radial)
    share = mass / max(radial_in.total(), 1)
    found = []
    for element in elements:
        carried = vibrating = 0.0
        if mass and isinstance(element, Bearing):
            housing = model.housing.get(element.housing or "")
            reduced = mass * housing.mass / (mass + housing.mass) if housing else mass
            carried, vibrating = share, reduced / max(radial_in[element.housing], 1)
        found.append(
            Setting(
                materials, model.oil, model.gravity, top_speed, carried, vibrating, gas=model.gas
            )
        )
    return found


def elements_with_settings(model: Model) -> list[tuple[str, Element, Setting]]:
    """Every element, between its dotted key and its setting."""
    elements = model.elements
    return list(zip(elements, elements.values(), settings(model, elements.values()), strict=True))
