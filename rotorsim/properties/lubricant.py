"""How an oil's viscosity changes with pressure and temperature, and how it holds heat."""

import math

_ICE = 273.15
AT_40, AT_100 = _ICE + 40, _ICE + 100
#: The range of these laws in K, and the top of that in which a temperature may be sought.
COLDEST, HOTTEST, HOTTEST_SOUGHT = 213.15, 673.15, 663.15
#: Assumed for an oil that states no temperature.
USUAL_TEMPERATURE = 353.15
_EXPANSION = 7e-4  # 1/K, of the volume; assumed


def roelands_pressure_viscosity(viscosity: float, at_40: float, at_100: float) -> float:
    """Barus coefficient in 1/Pa, from the working viscosity and those at 40 and 100 degC, in Pa s.

    Roelands' correlation for mineral oils, as in Sarovec (2017), (2.49) to (2.53).
    """
    h_40, h_100 = (math.log10(math.log10(1e3 * value) + 1.2) for value in (at_40, at_100))
    index = (7.81 * (h_40 - h_100)) ** 1.5 * (0.885 - 0.864 * h_40)
    return 5.1e-9 * index * (math.log(viscosity) + 9.67)


def walther_viscosity(temperature: float, at_40: float, at_100: float) -> float:
    """Kinematic viscosity in m^2/s at a temperature in K, from those at 40 and 100 degC.

    ASTM D341: log log (nu + 0.7), with nu in mm^2/s, is linear in log T. It holds above 2 mm^2/s.
    """
    cold, hot = (math.log(math.log(1e6 * value + 0.7)) for value in (at_40, at_100))
    share = math.log(temperature / AT_40) / math.log(AT_100 / AT_40)
    return 1e-6 * (math.exp(min(math.exp(cold + share * (hot - cold)), 50.0)) - 0.7)


def expanded_density(at_15: float, temperature: float) -> float:
    return at_15 / (1 + _EXPANSION * (temperature - _ICE - 15))


def petroleum_heat_capacity(density: float, temperature: float) -> float:
    """Cragoe's correlation in J/(kg K), from the density at 15 degC."""
    return (1684 + 3.39 * (temperature - _ICE)) / math.sqrt(density / 1e3)


def petroleum_conductivity(density: float, temperature: float) -> float:
    """Cragoe's correlation in W/(m K), from the density at 15 degC."""
    return 0.1172 * (1 - 5.4e-4 * (temperature - _ICE)) / (density / 1e3)
