"""Warnings of values so far from any machine's that a unit or a separator has probably slipped.

Every bound is assumed. They are wide: a slip is usually a factor of 1,000.
"""

import math
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from rotorsim.input import units
from rotorsim.input.schema import Part, spelling
from rotorsim.input.units import show
from rotorsim.model.base_motion import STANDARD_GRAVITY
from rotorsim.model.checks import material_references, walk
from rotorsim.model.description import Description

_FASTEST_SURFACE = 700.0  # m/s, at which a solid steel shaft nears bursting


class Usual(NamedTuple):
    """The sizes that a value other than zero usually has, in its SI unit."""

    low: float
    high: float
    unit: str


# By a key's last name, or by its table and last name, which wins.
_RANGES = {
    "youngs_modulus": Usual(1e9, 1.3e12, "Pa"),
    "material.density": Usual(500, 23e3, "kg/m^3"),
    "material.conductivity": Usual(0.1, 2500, "W/(m*K)"),
    "thermal_expansion": Usual(1e-8, 3e-4, "1/K"),
    "cooling.density": Usual(0.05, 14e3, "kg/m^3"),
    "oil.conductivity": Usual(0.02, 2, "W/(m*K)"),
    "cooling.conductivity": Usual(0.01, 100, "W/(m*K)"),
    "heat_capacity": Usual(100, 15e3, "J/(kg*K)"),
    "viscosity": Usual(5e-6, 2, "Pa*s"),
    "oil.viscosity": Usual(1e-4, 2, "Pa*s"),
    "kinematic_viscosity": Usual(5e-8, 2e-3, "m^2/s"),
    "pressure_viscosity": Usual(1e-9, 1e-7, "1/Pa"),
    # No upper bound, since people write 1e20 N/m for "rigid".
    "stiffness kxx kyy axial_stiffness centering_stiffness wall_stiffness preload_spring": Usual(
        1e3, math.inf, "N/m"
    ),
    "tilt_stiffness": Usual(1e-2, math.inf, "N*m/rad"),
    "damping cxx cyy axial_damping": Usual(1e-3, math.inf, "N*s/m"),
    "foil_stiffness": Usual(1e7, math.inf, "N/m^3"),
    "radial_constant axial_constant": Usual(1e7, 1e13, "N/m^1.5"),
    "stiffness_damping": Usual(0, 1e-2, "s"),
    "damping_ratio loss_factor friction dry_friction": Usual(0, 1.5, "1"),
    "dynamic_rating static_rating": Usual(50, 1e8, "N"),
    "clearance diametral_clearance end_play gap groove_depth pocket_depth bump_travel": Usual(
        1e-7, 5e-3, "m"
    ),
    "depth step_depth crown amplitude film_limit": Usual(1e-9, 5e-3, "m"),
    "dam_depth": Usual(1e-9, 2e-2, "m"),
    "dam_width relief_width": Usual(2e-4, 2, "m"),
    "drive.amplitude": Usual(0, 2, "1"),
    "roughness": Usual(1e-9, 5e-5, "m"),
    "bump_thickness orifice_diameter": Usual(5e-6, 1e-2, "m"),
    "bump_pitch bump_half_length lining_thickness wall_thickness": Usual(1e-5, 0.1, "m"),
    "diameter diameter_end inner_diameter outer_diameter pitch_diameter coil_diameter": Usual(
        2e-4, 5, "m"
    ),
    "ball_diameter roller_diameter roller_length": Usual(2e-4, 0.5, "m"),
    "cooling.width cooling.height cooling.diameter cooling.pitch": Usual(5e-5, 0.5, "m"),
    "bearing.length damper.length": Usual(2e-4, 2, "m"),
    "wheel.width": Usual(2e-4, 2, "m"),
    "shaft.length": Usual(0, 30, "m"),
    "pin.radius": Usual(1e-3, 2.5, "m"),
    "pin.play": Usual(1e-7, 5e-3, "m"),
    "gas_force.blade_height": Usual(2e-4, 2, "m"),
    "alford": Usual(0, 20, "1"),
    "side_coefficient": Usual(0, 1, "1"),
    "permeability": Usual(1e-18, 1e-10, "m^2"),
    "supply_pressure pressure": Usual(2e3, 1e8, "Pa"),
    "pressure_limit": Usual(1e5, 1e9, "Pa"),
    "flow oil_flow": Usual(1e-9, 0.05, "m^3/s"),
    "gas.temperature ambient_temperature reference_temperature inlet_temperature "
    "wall_temperature turbine_temperature temperature_limit": Usual(200, 1600, "K"),
    "angle groove_angle arc_angle force.phase": Usual(0, 2 * math.tau, "rad"),
    "air_cooling pad_cooling": Usual(0.5, 1e5, "W/(m^2*K)"),
    "loss_frequency whirl_frequency": Usual(1, 5e4, "Hz"),
}
_USUAL = {name: usual for names, usual in _RANGES.items() for name in names.split()}


def warnings(model: Description) -> Iterator[str]:
    meant = {f"material.{name}.youngs_modulus" for name in _adding_mass_alone(model)}
    for table, parts in model:
        for key, part in walk(table, parts):
            if isinstance(part, Part):
                yield from _unusual_values(table, key, part, meant)
    yield from _gravity_warnings(model.gravity)
    yield from _unused_materials(model)
    if model.shaft:
        yield from _out_of_proportion(model)
        yield from _discs_in_the_shaft(model)


def _adding_mass_alone(model: Description) -> set[str]:
    """The materials of sleeves alone that are as soft as a model allows."""
    uses = list(material_references(model))
    softest = {name for name, each in model.material.items() if each.youngs_modulus == 1e6}
    return softest - {name for key, name in uses if ".sleeves." not in key}


def _unusual_values(table: str, key: str, part: Part, meant: Collection[str]) -> Iterator[str]:
    """Of the part at `key`, less those whose whole keys are known to be `meant`."""
    if not type(part).__module__.startswith("rotorsim."):
        return  # a user's own part may mean something else by the same names
    for name, value in part:
        if f"{key}.{name}" in meant:
            continue
        usual = _USUAL.get(f"{table}.{name}") or _USUAL.get(name)
        if isinstance(value, tuple) and usual:  # a table against speed may pass through zero
            value = max(value, key=abs, default=0.0)
        is_given = name in part.model_fields_set and isinstance(value, float) and value
        if usual and is_given and not usual.low <= abs(value) <= usual.high:
            too_low = abs(value) < usual.low
            bound = show(usual.low if too_low else usual.high, usual.unit)
            side = f"low, under {bound}" if too_low else f"high, over {bound}"
            yield _slip(f"{key}.{name}", value, usual.unit, f"is implausibly {side}")
    diameter = getattr(part, "diameter", None) or getattr(part, "pitch_diameter", None)
    for name in ("clearance", "diametral_clearance") if table != "rub" else ():
        clearance = getattr(part, name, None)
        if diameter and clearance and 0.05 * diameter < clearance <= _USUAL[name].high:
            yield _slip(f"{key}.{name}", clearance, "m", "is over a twentieth of the diameter")


def _slip(key: str, value: float, unit: str, finding: str) -> str:
    cure = "check its unit, and note that a dot marks decimals"
    if unit == "1":
        cure = 'write a percentage with its sign, as in "2 %"'
    elif unit in (units.ANGLE.si_unit, units.SPEED.si_unit, units.TEMPERATURE.si_unit):
        cure = "check its unit"
    else:
        cure += f" and a bare number means {'metres' if unit == 'm' else unit}"
    return f"{key}: {show(value, unit)} {finding}; {cure}"


def _gravity_warnings(gravity: float) -> Iterator[str]:
    """A manoeuvre's "4.5 g" is meant. A bare 1, 32.2, 386.4, 981 or 9810 is not."""
    half_gs = 2 * gravity / STANDARD_GRAVITY
    if not 1.5 <= gravity <= 30 and not (half_gs <= 200 and abs(half_gs - round(half_gs)) < 1e-9):
        finding = f"is {gravity / STANDARD_GRAVITY:.3g} times the Earth's"
        yield _slip("gravity", gravity, "m/s^2", finding)


def _unused_materials(model: Description) -> Iterator[str]:
    used = {name for _, name in material_references(model)}
    by_spelling = {spelling(name): name for name in sorted(used)}
    for name in model.material:
        if name not in used and (namesake := by_spelling.get(spelling(name))):
            yield f'material.{name}: no part uses it; they use "{namesake}". Rename it'


def _discs_in_the_shaft(model: Description) -> Iterator[str]:
    """A disc whose bore is narrower than the shaft has some of its mass counted twice."""
    assert model.shaft
    if model.shaft.model == "massless":
        return
    for name, wheel in model.wheel.items():
        if not (wheel.diameter and wheel.width) or "mass" in wheel.model_fields_set:
            continue
        bore, shared = wheel.bore or 0.0, 0.0
        for section, start in zip(model.shaft.sections, model.shaft.ends, strict=False):
            low = max(start, wheel.centre - wheel.width / 2)
            length = max(min(start + section.length, wheel.centre + wheel.width / 2) - low, 0.0)
            for outer, inner in (tube.diameters(0.5) for tube in section.tubes):
                shared += length * max(min(outer, wheel.diameter) ** 2 - max(inner, bore) ** 2, 0.0)
        if (share := shared / (wheel.width * (wheel.diameter**2 - bore**2))) > 0.01:
            yield (
                f"wheel.{name}.bore: the shaft fills {100 * share:.0f} % of this disc, and that "
                "part is counted twice; give the shaft's diameter as the bore"
            )


def _out_of_proportion(model: Description) -> Iterator[str]:
    """Masses, inertias, unbalances and speeds suit machines of any size, but not this one."""
    assert model.shaft
    length, sections = model.shaft.length, model.shaft.sections
    diameter = max(section.diameter for section in sections)
    if diameter > _USUAL["diameter"].high:
        return  # said already, and no measure for the other parts
    if not diameter / 2 <= length <= 1000 * diameter:
        yield _slip("shaft.sections", length, "m", f"long is {length / diameter:.3g} diameters")
        return
    # Of solid steel, so that this holds for a massless shaft too.
    shaft_mass = 7850 * math.pi / 4 * sum(s.diameter**2 * s.length for s in sections)
    rotor_mass = model.mass_properties().mass
    for name, wheel in model.wheel.items():
        if wheel.mass > 200 * shaft_mass:
            finding = "is over 200 times the mass of a steel shaft of this size"
            yield _slip(f"wheel.{name}.mass", wheel.mass, "kg", finding)
        else:
            yield from _inertia_warnings(f"wheel.{name}", wheel, length)
    for name, housing in model.housing.items():
        if housing.mass > 200 * rotor_mass:
            yield _slip(f"housing.{name}.mass", housing.mass, "kg", "is over 200 times the rotor's")
        else:
            yield from _inertia_warnings(f"housing.{name}", housing, length)
    for name, pin in model.pin.items():
        gyration = math.sqrt(pin.polar_inertia / model.housing[pin.housing].mass)
        if not pin.radius / 10 <= gyration <= 10 * pin.radius:
            finding = f"gives its housing a radius of gyration of {show(gyration, 'm')}"
            yield _slip(f"pin.{name}.polar_inertia", pin.polar_inertia, "kg*m^2", finding)
    for name, bearing in model.bearing.items():
        if (mass := getattr(bearing, "ring_mass", None) or 0.0) > rotor_mass:
            yield _slip(f"bearing.{name}.ring_mass", mass, "kg", "is more than the rotor's")
    for name, unbalance in model.unbalance.items():
        offset = unbalance.amount / rotor_mass
        if offset and not 1e-10 <= offset <= diameter / 4:
            finding = f"puts the rotor's centre of mass {show(offset, 'm')} off its axis"
            yield _slip(f"unbalance.{name}.amount", unbalance.amount, "kg*m", finding)
    top_speed = model.spin.fastest
    if (surface := top_speed * diameter / 2) > _FASTEST_SURFACE:
        finding = f"moves the shaft's surface at {show(surface, 'm/s')}"
        yield _slip("run.speed", top_speed, "rad/s", finding)


def _inertia_warnings(key: str, body: Any, length: float) -> Iterator[str]:
    for name in ("diametral_inertia", "polar_inertia"):
        inertia = getattr(body, name, None)
        radius = math.sqrt(inertia / body.mass) if inertia and body.mass else None
        if radius and not 5e-4 * length <= radius <= 5 * length:
            finding = f"gives a radius of gyration of {show(radius, 'm')}"
            yield _slip(f"{key}.{name}", inertia or 0.0, "kg*m^2", finding)
