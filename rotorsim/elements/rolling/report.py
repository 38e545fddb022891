"""The signals that every rolling bearing gives, worked out from its most loaded contacts."""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout, record
from rotorsim.elements.port import turning
from rotorsim.elements.rolling.friction_kernel import FRICTION, friction_torque
from rotorsim.outputs.signals import LOSS_POWER, Signal
from rotorsim.tribology.rolling.ehl import FilmLaw, inlet_heating, starvation

SIGNALS = (
    LOSS_POWER,
    Signal("friction_torque", "N*m", "friction torque"),
    Signal("ball_load_max", "N", "highest ball load on the inner race", "highest"),
    Signal("hertz_pressure_inner", "Pa", "Hertz pressure, inner race", "highest"),
    Signal("film_min_inner", "m", "minimum film, inner race", "lowest"),
    Signal("film_central_inner", "m", "central film, inner race"),
    Signal("hertz_pressure_outer", "Pa", "Hertz pressure, outer race", "highest"),
    Signal("film_min_outer", "m", "minimum film, outer race", "lowest"),
    Signal("film_central_outer", "m", "central film, outer race"),
)
LOSS, TORQUE, _LOAD, _INNER, _OUTER = 0, 1, 2, 3, 6
SIGNAL_COUNT = len(SIGNALS)

# The film formulas grow without bound as the load vanishes, so an idle race is read at this load.
_LOG_LEAST_LOAD = math.log(1e-3)

_POWER_LAW = layout(*FilmLaw._fields)
RACE = layout(pressure=_POWER_LAW, film_min=_POWER_LAW, film_central=_POWER_LAW)
REPORT = layout(
    "rolling_radius",
    "thermal_loading",  # of the film's inlet, at a shaft speed of 1 rad/s; 0 keeps it isothermal
    "oil_layer",  # that enters a contact; 0 floods it
    inner=RACE,
    outer=RACE,
    friction=FRICTION,
)


def race_data(pressure: float, load_exponent: float, films: tuple[FilmLaw, FilmLaw]) -> Record:
    """One race, from its pressure under 1 N and its minimum and central film laws."""
    return record(
        RACE,
        pressure=record(_POWER_LAW, factor=pressure, load_exponent=load_exponent),
        film_min=record(_POWER_LAW, **films[0]._asdict()),
        film_central=record(_POWER_LAW, **films[1]._asdict()),
    )


@inline
def brake(report: Record, port: Record, of_contacts: float) -> None:
    """Put the friction torque on the shaft."""
    port.shaft_torque = -(friction_torque(report.friction, port) + of_contacts) * turning(
        port.speed
    )


@subroutine
def write_signals(
    report: Record, port: Record, inner_load: float, outer_load: float, damping_power: float
) -> None:
    """All of them, with both races at the nominal rolling speed."""
    write_totals(report, port, inner_load, damping_power)
    rolling = report.rolling_radius * abs(port.speed)
    write_races(report, port, inner_load, outer_load, rolling, rolling)


@subroutine
def write_totals(report: Record, port: Record, inner_load: float, damping_power: float) -> None:
    """The loss, the friction torque and the highest load."""
    torque = friction_torque(report.friction, port)
    port.signal[LOSS] = torque * abs(port.speed) + damping_power
    port.signal[TORQUE] = torque
    port.signal[_LOAD] = inner_load


@subroutine
def write_races(
    report: Record, port: Record, inner_load: float, outer_load: float, inner: float, outer: float
) -> None:
    """Their pressures and films, at the rolling speeds `inner` and `outer`."""
    _write_race(report, report.inner, inner_load, inner, port, _INNER)
    _write_race(report, report.outer, outer_load, outer, port, _OUTER)


@inline
def _write_race(
    report: Record, race: Record, load: float, speed: float, port: Record, first: int
) -> None:
    log_speed, log_load = math.log(speed), math.log(load)
    port.signal[first] = race.pressure.factor * math.exp(race.pressure.load_exponent * log_load)
    log_load = max(log_load, _LOG_LEAST_LOAD)
    heating = report.thermal_loading / report.rolling_radius**2
    central, thinned = central_film(report, race, log_speed, log_load, heating)
    port.signal[first + 1] = thinned * _film(race.film_min, log_speed, log_load)
    port.signal[first + 2] = central


@inline
def central_film(
    report: Record, race: Record, log_speed: float, log_load: float, heating: float
) -> tuple[float, float]:
    """With its share of the isothermal, flooded film. `heating` is the inlet's loading at 1 m/s."""
    film = _film(race.film_central, log_speed, log_load)
    thinned = inlet_heating(heating * math.exp(2 * log_speed)) if heating else 1.0
    if report.oil_layer:
        thinned *= starvation(report.oil_layer / (thinned * film + 1e-30))
    return thinned * film, thinned


@inline
def _film(law: Record, log_speed: float, log_load: float) -> float:
    return law.factor * math.exp(law.speed_exponent * log_speed + law.load_exponent * log_load)
