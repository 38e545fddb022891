"""A model at a glance: one row for each of its parts."""

from collections.abc import Iterator

from rotorsim.input.units import show
from rotorsim.model.description import Description
from rotorsim.outputs.display import Block, Table, Title


def blocks(model: Description) -> list[Block]:
    others = [table for table in ("oil", "gas", "thermal", "thrust") if getattr(model, table)]
    return [
        Title(model.name or "Model"),
        Table(("part", "is", "at z"), list(_rows(model))),
        *([f"Other tables: {', '.join(others)}."] if others else []),
        "print(model.to_toml()) lists every value.",
    ]


def _rows(model: Description) -> Iterator[tuple[str, str, str]]:
    if model.shaft:
        mass = show(model.mass_properties().mass, "kg")
        yield "shaft", f"{show(model.shaft.ends[-1], 'm')} long, {mass} with its wheels", ""
    for name, wheel in model.wheel.items():
        yield f"wheel.{name}", show(wheel.mass, "kg"), _at(wheel.centre)
    for name, unbalance in model.unbalance.items():
        yield f"unbalance.{name}", f"{show(unbalance.amount * 1e6, '1')} g*mm", _at(unbalance.at)
    for name, housing in model.housing.items():
        yield f"housing.{name}", show(housing.mass, "kg"), ""
    for name, bearing in model.bearing.items():
        yield f"bearing.{name}", bearing.type, _at(bearing.position) if model.shaft else ""
    for name, damper in model.damper.items():
        yield f"damper.{name}", f"squeeze film, {show(damper.radial_clearance, 'm')} radial gap", ""
    yield from ((f"support.{name}", "linear", "") for name in model.support)
    yield from ((f"cooling.{name}", "channel", "") for name in model.cooling)
    for name, probe in model.probe.items():
        yield f"probe.{name}", "", _at(probe.at)
    if model.run:
        yield "run", str(model.spin), ""


def _at(position: float) -> str:
    return f"{position * 1e3:.5g} mm"
