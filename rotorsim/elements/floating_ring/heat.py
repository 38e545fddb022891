"""A floating ring in the heat balance: two films, and the ring between them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from rotorsim.elements.element import Setting
from rotorsim.elements.heat import (
    INNER,
    OUTER,
    HeatPaths,
    ThermalState,
    dragged_flow,
    film_links,
    warm_clearance,
)

if TYPE_CHECKING:
    from rotorsim.elements.floating_ring.bearing import FloatingRing, RingFilm

RING = "ring"


def centred_speed_ratio(ring: FloatingRing) -> float:
    """The ring's speed over the shaft's, with one viscosity in both films."""
    drags = [film.length * film.diameter**3 / film.gap for film in (ring.inner, ring.outer)]
    return 0.0 if ring.semi_floating else drags[0] / sum(drags)


def ring_paths(ring: FloatingRing, setting: Setting, speed: float) -> HeatPaths:
    """The assumed flows are those of a centred ring with one viscosity in both films."""
    inner, outer = ring.inner, ring.outer
    conductivity = setting.materials[ring.ring_material].thermal.conductivity
    width = max(inner.length, outer.length)
    half_wall = math.log(outer.diameter / inner.diameter) / (4 * math.pi * conductivity * width)
    ring_speed = speed * centred_speed_ratio(ring)
    links, sources, flows = {}, {}, {}
    for name, seat, dragging in (
        ("inner", INNER, speed + ring_speed),
        ("outer", OUTER, ring_speed),
    ):
        film, node = ring.films[name], f"{name}_film"
        size = film.diameter, film.length, film.gap
        links.update(film_links(setting.lubricant, size, (seat, node, RING), half_wall))
        sources[f"loss_power_{name}"] = {node: 1.0}
        flows[node] = dragged_flow(dragging, *size)
    return HeatPaths(links, sources, flows, outer.diameter, width)


def warm_films(ring: FloatingRing, setting: Setting, thermal: ThermalState) -> dict[str, RingFilm]:
    """A warm ring opens its inner clearance and narrows its outer one."""
    strain = setting.materials[ring.ring_material].thermal.expansion * thermal.rise(RING)
    closing = {"inner": thermal.inner_strain - strain, "outer": strain - thermal.outer_strain}
    films = {}
    for name, film in ring.films.items():
        growth = film.diameter / 2 * closing[name]
        changes = {
            "clearance": warm_clearance(film.gap, growth, f"{name} clearance"),
            "diametral_clearance": None,
            "viscosity": setting.lubricant.viscosity_at(thermal.temperatures[f"{name}_film"]),
        }
        films[name] = film.model_copy(update=changes)
    return films
