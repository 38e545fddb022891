"""The oil films of a ball bearing's contacts, as springs and dashpots in series with Hertz's.

A film hardly changes with its load. So each contact stays Hertzian, with the constant and the
reach that give the right approach and stiffness under a typical load.
"""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.rolling.report import central_film

_CRAWL = 0.1  # m/s

#: The dry contact: K, its reach, and its half width under 1 N.
DRY_CONTACT = layout("constant", "reach", "along")
CONTACT_FILMS = layout(
    "load",  # the typical inner load; 0 leaves the films out
    "radial_share",  # the bearing's stiffness over one ball's
    "axial_share",
    inner=DRY_CONTACT,
    outer=DRY_CONTACT,
    # Scratch.
    radial_damping=float,
    axial_damping=float,
)


@subroutine
def set_films(bearing: Record, speed: float) -> None:
    films, grooves, report = bearing.films, bearing.grooves, bearing.report
    outer_load = films.load + bearing.mass_radius * (bearing.cage_ratio * speed) ** 2
    rolling = report.rolling_radius * abs(speed)
    inner = _wetted(report, report.inner, films.inner, films.load, rolling)
    outer = _wetted(report, report.outer, films.outer, outer_load, rolling)
    grooves.inner_constant, grooves.inner_reach = inner[:2]
    grooves.outer_constant, grooves.outer_reach = outer[:2]
    damping = (inner[2] * inner[3] + outer[2] * outer[3]) / (inner[2] + outer[2]) ** 2
    films.radial_damping = films.radial_share * damping
    films.axial_damping = films.axial_share * damping


@inline
def _wetted(
    report: Record, race: Record, dry: Record, load: float, rolling: float
) -> tuple[float, float, float, float]:
    """The constant, the reach, the compliance, and the damping over the stiffness.

    As the bodies approach, the contact's edge runs into the oil and thickens the film.
    """
    heating = report.thermal_loading / report.rolling_radius**2
    film, _ = central_film(report, race, math.log(rolling + 1e-30), math.log(load), heating)
    overlap = (load / dry.constant) ** (2 / 3)
    wider = overlap - 1.5 * race.film_central.load_exponent * film
    edge = dry.along * load ** (1 / 3) / (2 * overlap)
    lag = race.film_central.speed_exponent * film * edge / (rolling + _CRAWL)
    return load / wider**1.5, dry.reach - film - wider + overlap, wider / (1.5 * load), lag
