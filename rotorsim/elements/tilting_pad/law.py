"""The law of tilting pads: their kernel's data, their states and their signals."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rotorsim.compiled.memory import Record, record
from rotorsim.elements.journal.kernel import ECCENTRICITY, FILM_MIN
from rotorsim.elements.law import Kernel, Law, State
from rotorsim.elements.port import MAX_STATES
from rotorsim.elements.tilting_pad.gas_film import squeeze_time
from rotorsim.elements.tilting_pad.gas_kernel import MAX_POINTS, STRIPS, gas_pads
from rotorsim.elements.tilting_pad.geometry import Pads
from rotorsim.elements.tilting_pad.kernel import PADS, oil_pads
from rotorsim.outputs.signals import LOSS_POWER, Limit, Signal
from rotorsim.properties.gas import Gas
from rotorsim.tribology.gas.gas_cells import strips
from rotorsim.tribology.gas.gas_pad import lobatto
from rotorsim.tribology.oil import arc_film
from rotorsim.tribology.wall import ONSET, WALL_MODULUS

CONTACT = Signal("contact_force", "N", "force of the pads' rubbing contact", "highest")

_CELLS = 32
_PACE = 1000.0  # rad/s; a usual frequency, for the states' typical rates
# An unloaded pad has no tilt of its own. So each has these shares of its film's damping, and of
# its stiffness at `_PACE`.
_IDLE_DAMPING, _IDLE_STIFFNESS = 1e-4, 1e-6
_PECLET = 3.0  # of a pad, over its squared number of gaps; forces err by a few percent there
_LEAST_FLOOR = 1e-3  # of the pad's clearance


def oil_law(pads: Pads, viscosity: float, roughness: float, sense: float) -> Law:
    modes = arc_film.axial_modes("finite", pads.length / (2 * pads.radius))
    arc = record(arc_film.ARC, cells=_CELLS, cavitation=arc_film.REYNOLDS, **modes)
    drag, shared = _drag(pads, viscosity), _pad_data(pads, viscosity, roughness)
    data = oil_pads.data(scale=drag / pads.pad_clearance, drag=drag, pads=shared, arc=arc)
    return _law(pads, oil_pads, data, sense)


def loose_limits(pads: Pads, viscosity: float) -> Iterator[Limit]:
    """Without a flexure, what an unloaded pad does in oil depends on what the law leaves out."""
    least = _idle_stiffness(pads, viscosity) * pads.clearance
    for k in () if pads.flexure_stiffness else range(1, len(pads.angles) + 1):
        message = (
            f"Pad {k} comes loose. Its weight, which is left out, may then make it flutter or "
            "take up load again. More preload keeps every pad loaded."
        )
        yield Limit(f"pad_load_{k}", "below", least, message, share=0.05, about="law")


def gas_points(pads: Pads) -> int:
    """Around each pad: as many as an element's states allow."""
    return min((MAX_STATES // len(pads.angles) - (4 if pads.gives else 2)) // STRIPS, MAX_POINTS)


def coarse_limit(pads: Pads, gas: Gas, speed: float) -> Limit:
    """A thin film's pressure peaks between two points, and a fast one's drops after the last."""
    count, number = gas_points(pads), squeeze_time(pads, gas) * speed / 2
    fast = math.sqrt(number * pads.span / _PECLET) / (count + 1)
    resolved = pads.pad_clearance * max(fast, 2 * (pads.span / count) ** 2)
    message = (
        f"The film thins to {{value}}. The {count} points around a pad resolve that "
        "only roughly. A rating at the same load and speed gives it in full."
    )
    return Limit(FILM_MIN.name, "below", resolved, message, about="law")


def gas_law(pads: Pads, gas: Gas, roughness: float, sense: float) -> Law:
    count, along = gas_points(pads), strips(STRIPS, pads.length / (2 * pads.radius))
    points = lobatto(count, pads.first_edge, pads.last_edge)
    data = gas_pads.data(
        squeeze_time=squeeze_time(pads, gas),
        scale=gas.pressure * pads.radius * pads.length,
        drag=_drag(pads, gas.viscosity),
        pads=_pad_data(pads, gas.viscosity, roughness),
        points=count,
        weights=points.weights,
        cos=np.cos(points.angles),
        sin=np.sin(points.angles),
        slope=np.pad(points.slope, (0, MAX_POINTS - count)),
        strip_weights=along.weights,
        curvature=along.curvature,
    )
    law = _law(pads, gas_pads, data, sense)
    seen = complex(pads.pad_clearance - pads.clearance, pads.lever * law.states[0].initial)
    at_ambient = pads.film(seen, points.angles[1:-1]) / pads.pad_clearance - 1
    held = [
        State(f"gas_{pad + 1}_{strip}_{point}", 1.0, initial, "1")
        for pad in range(len(pads.angles))
        for strip in range(STRIPS)
        for point, initial in enumerate(at_ambient.tolist())
    ]
    return replace(law, states=(*law.states, *held))


def _law(pads: Pads, kernel: Kernel, data: Record, sense: float) -> Law:
    numbers = range(1, len(pads.angles) + 1)
    signals = (
        *(ECCENTRICITY, FILM_MIN, LOSS_POWER, CONTACT),
        *(Signal(f"pad_tilt_{k}", "rad", f"tilt of pad {k}") for k in numbers),
        *(Signal(f"pad_load_{k}", "N", f"load on pad {k}") for k in numbers),
    )
    states = tuple(
        state for k in numbers for state in _pad_states(pads, k, sense, kernel is oil_pads)
    )
    return Law(
        kernel,
        data,
        signals,
        (),
        states,
        pads.clearance,
        moments=False,
        gives_torque=True,
        topples=True,
    )


def _drag(pads: Pads, viscosity: float) -> float:
    return viscosity * pads.radius**3 * pads.length / pads.pad_clearance


def _idle_stiffness(pads: Pads, viscosity: float) -> float:
    return _IDLE_STIFFNESS * pads.squeeze_damping(viscosity) * _PACE


def _pad_data(pads: Pads, viscosity: float, roughness: float) -> Record:
    damping, peaks = pads.squeeze_damping(viscosity) * pads.lever**2, roughness / pads.pad_clearance
    same = ("radius", "clearance", "pad_clearance", "first_edge", "last_edge", "lever")
    return record(
        PADS,
        **{name: getattr(pads, name) for name in (*same, "mass", "inertia", "pivot_damping")},
        flexure=pads.flexure_stiffness,
        idle=_idle_stiffness(pads, viscosity),
        tilt_damping=_IDLE_DAMPING * damping,
        pivot_stiffness=pads.pivot_stiffness if pads.gives else 0.0,
        wall=WALL_MODULUS * pads.length * pads.pad_clearance,
        roughness=peaks,
        floor=max(math.sqrt(6) * peaks / ONSET, _LEAST_FLOOR),
        count=len(pads.angles),
        states_each=4 if pads.gives else 2,
        pivot=[(pivot.real, pivot.imag) for pivot in pads.pivots],
        edge=[(math.cos(edge), math.sin(edge)) for edge in (pads.first_edge, pads.last_edge)],
    )


def _pad_states(pads: Pads, number: int, sense: float, in_oil: bool) -> Iterator[State]:
    """A pad starts with a wedge that suits the spin, or else one that opens toward its longer end.

    In oil, a long leading end gets a steep wedge, since from a flat one the pad may fall loose.
    """
    sense = sense or math.copysign(1, 1e-9 - pads.first_edge - pads.last_edge)
    tilt, trailing = pads.clearance / pads.lever, pads.last_edge if sense > 0 else -pads.first_edge
    steep = in_oil and trailing < 0.49 * pads.span
    initial = sense * tilt * (0.6 / math.sin(trailing) if steep else 0.4)
    yield State(f"tilt_{number}", tilt, initial, "rad")
    yield State(f"tilt_rate_{number}", tilt * _PACE, units="rad/s")
    if pads.gives:
        yield State(f"give_{number}", pads.clearance)
        yield State(f"give_rate_{number}", pads.clearance * _PACE, units="m/s")
