"""What each element may know of the machine around it."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from rotorsim.elements.clearance import RadialFilm
from rotorsim.elements.element import AroundRotor, Element, Setting
from rotorsim.model.description import Description
from rotorsim.model.gas_force import GasForce
from rotorsim.model.gas_torque import driven_torque

_OVER_THE_SHAFT, _OVER_THE_INERTIA = 100.0, 1e4
_LEAST_FREQUENCY = 1000.0  # rad/s


def settings(model: Description, elements: Collection[Element]) -> list[Setting]:
    """A setting for each of `elements`. What they share is worked out once."""
    spin = model.spin
    shared = Setting(
        model.materials,
        model.oil,
        float(np.hypot(*model.gravity_vector[:2])),
        spin.fastest,
        gas=model.gas,
        heat_balanced=model.thermal is not None,
        least_speed=spin.slowest,
        sense=float(np.sign(spin.speeds[np.argmax(spin.speeds != 0)])),
        driven=model.drive is not None,
    )
    if model.shaft and any(element.is_linear for element in elements):
        shared = replace(shared, rigid_above=_rigid_above(model, model.top_frequency))
    has_rotor = model.shaft and model.bearing and any(e.connection.inner.turns for e in elements)
    mass = model.mass_properties().mass if has_rotor else 0.0
    bearings = model.bearing.values() if has_rotor else ()
    radial_in = Counter(bearing.housing for bearing in bearings if bearing.grip().radial)
    share = mass / max(radial_in.total(), 1)
    found = []
    for element in elements:
        carried = vibrating = 0.0
        if mass and element.connection.inner.turns:
            housing = model.housing.get(element.housing or "")
            reduced = mass * housing.mass / (mass + housing.mass) if housing else mass
            carried, vibrating = share, reduced / max(radial_in[element.housing], 1)
        found.append(replace(shared, carried_mass=carried, vibrating_mass=vibrating))
        if model.shaft and isinstance(element, RadialFilm):
            _, bore, material = model.shaft.tube_at(element.position)
            found[-1] = replace(found[-1], shaft_bore=bore, shaft_material=material)
        if isinstance(element, AroundRotor):
            diameter, guessed = rotor_diameter(model, element)
            found[-1] = replace(found[-1], rotor_diameter=diameter, diameter_is_guessed=guessed)
        if isinstance(element, GasForce) and element.alford and model.drive:
            torque = driven_torque(element.type == "turbine", model.drive, spin)
            found[-1] = replace(found[-1], driven_torque=torque)
    return found


def rotor_diameter(model: Description, part: AroundRotor) -> tuple[float, bool]:
    """That of its wheel, or else of the disc or shaft at its station; and whether it is a guess."""
    of_shaft = model.shaft.diameter_at(part.at) if model.shaft else 0.0
    if wheel := model.wheel.get(part.on or ""):
        of_disc = (8 * wheel.polar_inertia / wheel.mass) ** 0.5 if wheel.mass else 0.0
        return wheel.diameter or max(of_disc, of_shaft), not wheel.diameter
    discs = (w for w in model.wheel.values() if abs(part.at - w.centre) < (w.width or 0.0) / 2)
    return max([of_shaft, *(disc.diameter or 0.0 for disc in discs)]), False


def _rigid_above(model: Description, top_speed: float) -> tuple[float, ...]:
    """A spring is as good as rigid if both the shaft and the machine's inertia yield far more."""
    assert model.shaft
    rotor, housings = model.mass_properties(), model.housing.values()
    mass = rotor.mass + sum(housing.mass for housing in housings)
    inertia = mass * model.shaft.length**2 / 4 + rotor.diametral_inertia
    inertia += sum(housing.diametral_inertia or 0.0 for housing in housings)
    tubes = [tube for section in model.shaft.sections for tube in section.tubes]
    diameter = max(max(tube.diameter, tube.diameter_end or 0.0) for tube in tubes)
    materials = model.materials
    modulus = max(materials[t.material or model.shaft.material].youngs_modulus for t in tubes)
    # A piece of shaft as long as it is wide has about these stiffnesses.
    shift, tilt = modulus * diameter, modulus * diameter**3 / 20
    squared = max(top_speed, _LEAST_FREQUENCY) ** 2
    shift = max(_OVER_THE_SHAFT * shift, _OVER_THE_INERTIA * mass * squared)
    tilt = max(_OVER_THE_SHAFT * tilt, _OVER_THE_INERTIA * inertia * squared)
    return shift, shift, shift, tilt, tilt


def elements_with_settings(model: Description) -> list[tuple[str, Element, Setting]]:
    """Every element, between its dotted key and its setting."""
    elements = model.elements
    return list(zip(elements, elements.values(), settings(model, elements.values()), strict=True))
