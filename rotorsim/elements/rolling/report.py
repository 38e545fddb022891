"""The signals that every rolling bearing gives, worked out from its most loaded contacts."""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout, record
from rotorsim.elements.rolling.friction_kernel import FRICTION, friction_torque
from rotorsim.outputs.signals import LOSS_POWER, Signal
from rotorsim.tribology.rolling.ehl import FilmLaw, inlet_heating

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
_LOSS, _TORQUE, _LOAD, _INNER, _OUTER = 0, 1, 2, 3, 6
SIGNAL_COUNT = len(SIGNALS)

# The film formulas grow without bound as the load vanishes, so an idle race is read at this load.
_LEAST_LOAD = 1e-3

_POWER_LAW = layout(*FilmLaw._fields)
RACE = layout(pressure=_POWER_LAW, film_min=_POWER_LAW, film_central=_POWER_LAW)
REPORT = layout(
    "rolling_radius",
    "thermal_loading",  # of the film's inlet, at a shaft speed of 1 rad/s; 0 keeps it isothermal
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


@subroutine
def write_signals(
    report: Record, port: Record, inner_load: float, outer_load: float, damping_power: float
) -> None:
    torque = friction_torque(report.friction, port)
    port.signal[_LOSS] = torque * abs(port.speed) + damping_power
    port.signal[_TORQUE] = torque
    port.signal[_LOAD] = inner_load
    log_speed = math.log(report.rolling_radius * abs(port.speed))
    _write_race(report.inner, inner_load, log_speed, port, _INNER)
    _write_race(report.outer, outer_load, log_speed, port, _OUTER)
    if report.thermal_loading:
        factor = inlet_heating(report.thermal_loading * port.speed * port.speed)
        for film in (_INNER + 1, _INNER + 2, _OUTER + 1, _OUTER + 2):
            port.signal[film] *= factor


@inline
def scale_films(report: Record, port: Record, inner: float, outer: float) -> None:
    """Correct the films to these rolling speeds for each rad/s of the shaft."""
    for race, first, speed in ((report.inner, _INNER, inner), (report.outer, _OUTER, outer)):
        log_gain = math.log(speed / report.rolling_radius)
        port.signal[first + 1] *= math.exp(race.film_min.speed_exponent * log_gain)
        port.signal[first + 2] *= math.exp(race.film_central.speed_exponent * log_gain)


@inline
def _write_race(race: Record, load: float, log_speed: float, port: Record, first: int) -> None:
    log_load = math.log(max(load, _LEAST_LOAD))
    port.signal[first] = race.pressure.factor * load**race.pressure.load_exponent
    port.signal[first + 1] = _film(race.film_min, log_speed, log_load)
    port.signal[first + 2] = _film(race.film_central, log_speed, log_load)


@inline
def _film(law: Record, log_speed: float, log_load: float) -> float:
    return law.factor * math.exp(law.speed_exponent * log_speed + law.load_exponent * log_load)
