"""One oil film between a journal and a bore, either of which may turn.

Put `FILM` in a kernel's layout, fill it with `film_data`, and call `film_action` and `film_gap`.
Each theory is compiled apart and called by address, so every kind of bearing shares its code.
"""

import math
from typing import Any

from rotorsim.compiled.jit import inline
from rotorsim.compiled.memory import Record, call, record
from rotorsim.elements.journal.action import FILM
from rotorsim.elements.journal.bore import CIRCLE, Bore
from rotorsim.elements.journal.pressure_force import film_kernel
from rotorsim.outputs.signals import Limit
from rotorsim.tribology.oil import arc_film, dam_film
from rotorsim.tribology.oil.squeeze_finite import TOP_ECCENTRICITY
from rotorsim.tribology.wall import CREEP_SPEED, ONSET, WALL_MODULUS

#: A film's x, y, vx and vy, then the speeds of its journal and its bore.
Motion = tuple[float, float, float, float, float, float]
#: Force along x and y, torque on the journal and on the bore, and power lost.
Action = tuple[float, float, float, float, float]

# Assumed: the r.m.s. roughness of both surfaces together, of which contact counts at most this
# share of the clearance.
_ROUGHNESS, _ROUGHNESS_SHARE = 0.5e-6, 0.01
_FULL_FILM_RATIO = 3.0  # of film to roughness


def film_data(
    diameter: float,
    length: float,
    clearance: float,
    viscosity: float,
    theory: str = "short",
    cavitation: str = "half",
    roughness: float | None = None,
    bore: Bore = CIRCLE,
    streamers: bool = True,
) -> Record:
    """A `FILM`. `theory` is short, long or finite; `cavitation` is half, none or reynolds."""
    radius, ratio = diameter / 2, length / diameter
    peaks = contact_roughness(clearance, roughness) / (clearance * bore.arc_clearance)
    clearance *= bore.arc_clearance
    if theory == "short" and cavitation == "reynolds":
        cavitation = "half"  # with no flow around the bore, the two are one
    form = "solved" if bore.arcs or cavitation == "reynolds" else theory
    table: Any = 0.0
    if form == "finite":
        from rotorsim.tribology.oil.squeeze_tables import finite_film_table

        table = finite_film_table(ratio)
    extents = {"half": arc_film.HALF, "none": arc_film.FULL, "reynolds": arc_film.REYNOLDS}
    # A relief track leaves two bearings side by side.
    modes = arc_film.axial_modes(theory, ratio * (1 - bore.relief) / 2 if bore.relief else ratio)
    dam: dict[str, Any] = {}
    if bore.pocket:
        pocket = bore.pocket._replace(depth=bore.pocket.depth / bore.arc_clearance)
        shape = pocket, bore.span, ratio, theory == "long", extents[cavitation]
        dam = {"dam": dam_film.dam_data(*shape), "dam_kernel": film_kernel("dam").address}
    arc = record(
        arc_film.ARC,
        cells=max(arc_film.MAX_CELLS - 8 * bore.arcs, 32),
        cavitation=extents[cavitation],
        open_ended=bore.open_ended,
        **modes,
    )
    flow_path = length if form == "short" else radius
    return record(
        FILM,
        radius=radius,
        clearance=clearance,
        creep=CREEP_SPEED,
        scale=viscosity * radius * length * (flow_path / clearance) ** 2,
        drag=viscosity * radius**3 * length / clearance,
        wall=WALL_MODULUS * length * clearance,
        roughness=peaks,
        # The film is exact until the tallest peaks touch.
        floor=max(math.sqrt(6) * peaks / ONSET, 1 - TOP_ECCENTRICITY),
        span=bore.span,
        kernel=film_kernel(form).address,
        grooved=bool(bore.arcs),
        streamers=streamers and cavitation != "none",
        arcs=bore.arcs or 1,
        walls=bore.arcs if bore.preload else 1,
        start=bore.starts,
        shift=[(s.real / bore.arc_clearance, s.imag / bore.arc_clearance) for s in bore.shifts],
        arc=arc,
        arc_kernel=film_kernel("arc").address if form == "solved" else 0,
        table=table,
        unrelieved=1 - bore.relief,
        **dam,
    )


def contact_roughness(clearance: float, roughness: float | None) -> float:
    return roughness or min(_ROUGHNESS, _ROUGHNESS_SHARE * clearance)


def mixed_lubrication(signal: str, clearance: float, roughness: float | None) -> Limit:
    """The warning for a thinnest film, named `signal`, that no longer parts the surfaces."""
    message = (
        "The film thins to {value}, under three times the roughness: lubrication is mixed, and the "
        "surfaces wear. Try thicker oil, a larger bearing or less load."
    )
    peaks = roughness or min(_ROUGHNESS, clearance / 30)
    return Limit(signal, "below", _FULL_FILM_RATIO * peaks, message)


@inline
def film_gap(film: Record, x: float, y: float) -> float:
    """The thinnest film, in metres, with the journal at (x, y) from the bore's centre."""
    farthest = -math.inf
    for k in range(film.walls):
        shift_x, shift_y = film.shift[k, 0] * film.clearance, film.shift[k, 1] * film.clearance
        seen = complex(x + shift_x, y + shift_y)
        if film.arc.open_ended:
            normal = arc_film.nearest_normal(seen, film.start[k], film.span)
            farthest = max(farthest, (seen * normal.conjugate()).real)
        else:
            farthest = max(farthest, abs(seen))
    return float(max(film.clearance - farthest, 0.0))


@inline
def film_action(film: Record, motion: Motion, slope_by: int) -> Action:
    """The film's action, contact included; or its slope by the part of the motion at an index.

    All is SI. The motion is the journal's relative to the bore, and the force acts on the journal.
    Each torque is about that body's own centre. Only a circular bore may turn.
    """
    inputs, action = film.motion, film.action
    inputs[0], inputs[1], inputs[2], inputs[3], inputs[4], inputs[5] = motion
    film.slope_by = slope_by
    call(film.kernel, 0, film)
    return action[0], action[1], action[2], action[3], action[4]
