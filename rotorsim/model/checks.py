"""What only shows when a model's parts are put together. Nothing here compiles."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.element import Element, Grip
from rotorsim.input.schema import Fault, Part, suggest
from rotorsim.input.units import show
from rotorsim.model import heat_checks
from rotorsim.model.description import Description
from rotorsim.model.settings import elements_with_settings
from rotorsim.rotor.bodies import SHAFT, Body, Connection
from rotorsim.rotor.mesh import cut
from rotorsim.rotor.shaft import MAX_ELEMENTS
from rotorsim.thermal.cooled_parts import bore_faults

NOTHING_HOLDS = "nothing holds the rotor; it needs two radial bearings, or a clamp"


def faults(model: Description) -> Iterator[Fault]:
    references = list(_reference_faults(model))
    places = list(_place_faults(model))
    yield from references + places
    yield from _pin_faults(model)
    yield from _pair_faults(model)
    oily = [key for key, element in model.elements.items() if element.needs_oil]
    if oily and model.oil is None:
        yield Fault("oil", f"is missing, and {oily[0]} needs it; add viscosity and density")
    gassy = [key for key, element in model.elements.items() if element.needs_gas]
    if gassy and model.gas is None:
        cure = 'for air at 20 degC, add viscosity = "18.2 uPa*s"'
        yield Fault("gas", f"is missing, and {gassy[0]} needs it; {cure}")
    if not references and (model.oil or not oily) and (model.gas or not gassy):
        for key, element, setting in elements_with_settings(model):
            for fault in element.faults_in(setting):
                yield Fault(f"{key}.{fault.key}" if fault.key else key, fault.message)
    if model.shaft and not references and not places:
        yield from _mesh_faults(model)
        yield from _mass_faults(model)
        yield from _drive_faults(model)
        yield from _lateral_faults(model)
        yield from () if is_free(model) else _axial_faults(model)
        if model.thermal and (model.oil or not oily):
            used = {name for _, name in material_references(model)}
            yield from list(heat_checks.missing_data(model, used)) or heat_checks.faults(model)


def walk(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    """`value` and every part, table and value below it, each with its dotted key."""
    yield key, value
    if isinstance(value, Part | dict | tuple):
        for step, inner in enumerate(value) if isinstance(value, tuple) else dict(value).items():
            yield from walk(f"{key}.{step}", inner)


def material_references(model: Description) -> Iterator[tuple[str, str]]:
    parts = {"shaft": model.shaft, "thermal": model.thermal, "housing": model.housing}
    for top, part in {**parts, "wheel": model.wheel, **model.elements}.items():
        for key, value in walk(top, part):
            if key.endswith("material") and isinstance(value, str):
                yield key, value


def _reference_faults(model: Description) -> Iterator[Fault]:
    materials = model.materials
    for key, name in material_references(model):
        if name not in materials:
            yield Fault(key, f"no such material; {suggest(name, materials)}")
    kinds = {"on": "wheel", "housing": "housing", "outer": "housing", "relative_to": "housing"}
    for top, part in {**model.elements, **model.points}.items():
        for key, kind in kinds.items():
            named, known = getattr(part, key, None), getattr(model, kind)
            if isinstance(named, str) and named not in known:
                yield Fault(f"{top}.{key}", f"no such {kind}; {suggest(named, known)}")
    for key, element in model.elements.items():
        if element.connection.inner == element.connection.outer:
            yield Fault(f"{key}.outer", "is its own housing; name another, or leave it out")
    for name, channel in model.cooling.items():
        faults = list(channel.faults_in(model.housing, model.oil))
        if channel.type == "shaft" and model.shaft:
            others = {key: each for key, each in model.cooling.items() if key < name}
            faults += bore_faults(channel, model.shaft, others)
        for fault in faults:
            yield Fault(f"cooling.{name}.{fault.key}", fault.message)


def _pin_faults(model: Description) -> Iterator[Fault]:
    first = {pin.housing: name for name, pin in reversed(list(model.pin.items()))}
    for name, pin in model.pin.items():
        if (other := first[pin.housing]) != name:
            yield Fault(f"pin.{name}.housing", f"has pin.{other} already; a housing takes one pin")
        if pin.outer in first and pin.outer != pin.housing:
            yield Fault(
                f"pin.{name}.outer",
                f"turns against pin.{first[pin.outer]}, and a pin must stand in a body that does "
                "not turn; remove one of the two pins",
            )


def _pair_faults(model: Description) -> Iterator[Fault]:
    row = ("type", "balls", "ball_diameter", "pitch_diameter", "contact_angle")
    for name, bearing in model.bearing.items():
        if (other := getattr(bearing, "paired_with", None)) is None:
            continue
        key, others = (
            f"bearing.{name}.paired_with",
            [each for each in model.bearing if each != name],
        )
        if other not in others:
            yield Fault(key, f"names no other bearing; {suggest(other, others)}")
        elif any(getattr(bearing, k) != getattr(model.bearing[other], k, None) for k in row):
            yield Fault(key, f"needs two rows of the same {', '.join(row)}")


def _place_faults(model: Description) -> Iterator[Fault]:
    if model.shaft is None:
        return
    length = model.shaft.length
    places = {f"wheel.{name}": (wheel.at, "") for name, wheel in model.wheel.items()}
    for key, point in model.points.items():
        if point.body == SHAFT:
            places[key] = point.at, ', or name its wheel with on = "..."'
    for name, bearing in model.bearing.items():
        if bearing.at is None:
            yield Fault(f"bearing.{name}.at", "is missing; say where on the shaft it sits")
    for key, element in model.elements.items():
        if element.connection.inner == SHAFT:
            places[key] = element.position, ', or name its wheel with on = "..."'
    for key, (at, other_cure) in places.items():
        if not -1e-9 <= at / length <= 1 + 1e-9:
            span = f"0 to {show(length, 'm')}"
            yield Fault(f"{key}.at", f"is off the shaft; move it within {span}{other_cure}")


def _mesh_faults(model: Description) -> Iterator[Fault]:
    assert model.shaft
    if (count := len(cut(model.shaft, model.stations))) > MAX_ELEMENTS:
        yield Fault(
            "shaft.sections",
            f"the mesh, with its nodes for tapers, wheels and bearings, has {count:,} elements, "
            f"over the limit of {MAX_ELEMENTS:,}; merge sections, or give them fewer elements",
        )


def _mass_faults(model: Description) -> Iterator[Fault]:
    if model.shaft is None or model.shaft.model != "massless":
        return
    if not model.mass_properties().mass:
        yield Fault("shaft.model", "the rotor has no mass at all; add a wheel")
    for name, wheel in model.wheel.items():
        if wheel.polar_inertia and not wheel.diametral_inertia:
            cure = "a disc has at least half its polar_inertia"
            yield Fault(f"wheel.{name}.diametral_inertia", f"is needed on a massless shaft; {cure}")


def _drive_faults(model: Description) -> Iterator[Fault]:
    if not model.drive:
        return
    if not model.polar_inertia:
        yield Fault("drive.inertia", "is missing, and the rotor has no polar inertia of its own")
    if (most := model.drive.max_speed) and model.run and abs(model.run.knots()[1][0]) > most:
        yield Fault("drive.max_speed", "is below the speed at which the run starts; raise it")


def sides_of(model: Description, connection: Connection) -> Array:
    """For the rotor and then each housing: 1 for the inner body, and -1 for the outer."""
    inner, outer = (
        np.array([body.turns, *(body == Body("housing", name) for name in model.housing)], float)
        for body in connection[:2]
    )
    return inner - outer


def loose_motions(
    model: Description, elements: Iterable[Element], in_place: Iterable[Grip] = ()
) -> Array:
    """The rigid motions in one plane that strain none of these elements.

    The grips `in_place`, one for each element, stand for their own.

    Axes: the rotor and then each housing; its shift at z = 0, and its rise over the shaft's
    length; the motions.
    """
    assert model.shaft
    bodies, length = 1 + len(model.housing), model.shaft.length
    grips = [np.zeros((bodies, 2))]
    given = iter(in_place)
    for element in elements:
        grip, sides = next(given, None) or element.grip(), sides_of(model, element.connection)
        grips += [np.outer(sides, (1.0, z / length)) for z in grip.radial]
        grips += [np.outer(sides, (0.0, 1.0))] if grip.tilt else []
    for index, housing in enumerate(model.housing.values(), start=1):
        if housing.diametral_inertia is None:
            grips.append(np.outer(np.eye(bodies)[index], (0.0, 1.0)))

    rows = np.reshape(grips, (len(grips), -1))
    strains, motions = np.linalg.eigh(rows.T @ rows)
    return np.asarray(motions.reshape(bodies, 2, -1)[..., strains < 1e-12])


def _lateral_faults(model: Description) -> Iterator[Fault]:
    loose = np.abs(loose_motions(model, model.elements.values())).sum(axis=(1, 2)) > 1e-6
    for name in (name for name, free in zip(model.housing, loose[1:], strict=True) if free):
        yield Fault(
            f"housing.{name}",
            "nothing holds it against shifting or tilting; give it a damper or supports at two "
            "places, or at one place and no diametral_inertia",
        )


def is_free(model: Description) -> bool:
    """Whether the rotor can shift or tilt without straining anything."""
    return bool(model.shaft and loose_motions(model, model.elements.values()).size)


def _axial_faults(model: Description) -> Iterator[Fault]:
    grips = [bearing.grip() for bearing in model.bearing.values()]
    held = {direction for grip in grips for direction in grip.thrust}
    push = sum(grip.push for grip in grips)
    loads = {"thrust.force": model.thrust.table.y} if model.thrust else {}
    for name, force in model.force.items():
        if force.direction == "z" and force.body.turns and not force.oscillates:
            loads[f"force.{name}.amount"] = force.table.y
    for name, wheel in model.gas_force.items():
        if thrust := wheel.loads.get("thrust"):
            loads[f"gas_force.{name}"] = thrust.amount.y
    for name, motion in model.base_motion.items():
        if motion.direction == "z":
            forces = -model.mass_properties().mass * np.array(motion.table.y)
            both_ways = -forces if motion.angular_frequency else ()
            loads[f"base_motion.{name}.acceleration"] = (*forces, *both_ways)
    if sinking := float(model.gravity_vector[2]):
        loads["gravity_direction"] = (sinking * model.mass_properties().mass,)
    for direction, sign in (("+z", 1), ("-z", -1)):
        cure = f'add a bearing with carries_thrust = "{direction}", or axial_stiffness'
        most = {key: max(sign * force for force in forces) for key, forces in loads.items()}
        if direction in held:
            continue
        if sum(most.values()) > max(-sign * push, 0.0):
            yield Fault(
                max(most, key=most.__getitem__),
                f"nothing holds the rotor against {direction}; {cure}",
            )
        elif sign * push > 1e-9 and -sum(most.values()) < sign * push:
            yield Fault("bearing", f"the preload pushes the rotor away toward {direction}; {cure}")
