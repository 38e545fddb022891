"""Liquid water from 0 to 200 degC, without the seconds that importing CoolProp takes.

Least-squares polynomials through CoolProp 8.1's saturated liquid (the IAPWS formulations),
highest power first, in hundreds of degC.
"""

import math

FREEZING, HOTTEST = 273.15, 473.15

_DENSITY = (1.7023215, -12.282785, 34.516316, -69.114014, 3.5904983, 999.91219)
_LOG_VISCOSITY = (
    0.062110455,
    -0.46262426,
    1.4304496,
    -2.4883862,
    3.0217778,
    -3.4120216,
    -6.3265325,
)
_HEAT_CAPACITY = (39.239147, -270.34352, 749.83333, -1019.5744, 790.54076, -292.58505, 4218.4695)
_CONDUCTIVITY = (0.0048172448, -0.030031591, 0.081369844, -0.17494412, 0.23965753, 0.55620639)
# 1000 K over the boiling point, against the logarithm of the pressure in bar.
_BOILING = (-6.4056977e-05, -0.0021384122, -0.20114454, 2.6826623)


def properties(temperature: float) -> tuple[float, float, float, float]:
    """Density, dynamic viscosity, heat capacity and conductivity."""
    hundreds = (temperature - FREEZING) / 100
    return (
        _polynomial(_DENSITY, hundreds),
        math.exp(_polynomial(_LOG_VISCOSITY, hundreds)),
        _polynomial(_HEAT_CAPACITY, hundreds),
        _polynomial(_CONDUCTIVITY, hundreds),
    )


def boiling_point(pressure: float) -> float:
    """In K, at an absolute pressure in Pa."""
    return 1e3 / _polynomial(_BOILING, math.log(pressure / 1e5))


def _polynomial(coefficients: tuple[float, ...], argument: float) -> float:
    total = 0.0
    for coefficient in coefficients:
        total = total * argument + coefficient
    return total
