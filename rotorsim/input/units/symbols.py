"""The size and dimension of single unit names: a table of the usual ones, pint for the rest."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

_BASES = ("meter", "gram", "second", "kelvin", "radian")


@dataclass(frozen=True)
class Unit:
    """An exact size in SI, and powers of length, mass, time, temperature and angle.

    Angle is a dimension here, which is what keeps rad/s and Hz apart.
    """

    size: Fraction
    powers: tuple[float, ...] = (0, 0, 0, 0, 0)

    def __mul__(self, other: "Unit") -> "Unit":
        powers = tuple(a + b for a, b in zip(self.powers, other.powers, strict=True))
        return Unit(self.size * other.size, powers)

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __pow__(self, power: float) -> "Unit":
        whole = math.floor(power)
        size = self.size**whole
        if power != whole:
            size *= Fraction(float(self.size) ** (power - whole))
        return Unit(size, tuple(own * power for own in self.powers))

    def times(self, factor: str | float) -> "Unit":
        return Unit(self.size * Fraction(factor), self.powers)


ONE = Unit(Fraction(1))
_M, _KG, _S, _K, _RAD = (Unit(Fraction(1), tuple(int(i == j) for j in range(5))) for i in range(5))
TURN = _RAD.times(math.tau)
_N = _KG * _M / _S**2
_PA = _N / _M**2
_W = _N * _M / _S
_MINUTE = _S.times(60)
_INCH = _M.times("0.0254")
_POUND = _KG.times("0.45359237")
_GRAVITY = (_M / _S**2).times("9.80665")
_PSI = _POUND * _GRAVITY / _INCH**2
_PREFIXES = {"n": "1e-9", "u": "1e-6", "m": "1e-3", "c": "1e-2", "k": "1e3", "M": "1e6", "G": "1e9"}

CELSIUS = ("degC", "C", "celsius", "Celsius", "degree_Celsius")
FAHRENHEIT = ("degF", "F", "fahrenheit", "Fahrenheit", "degree_Fahrenheit")
ZEROS = dict.fromkeys(CELSIUS, Fraction("273.15")) | dict.fromkeys(
    FAHRENHEIT, Fraction("459.67") * 5 / 9
)


def _prefixed(symbol: str, unit: Unit, prefixes: str) -> dict[str, Unit]:
    return {symbol: unit} | {p + symbol: unit.times(_PREFIXES[p]) for p in prefixes}


def _named(names: str, unit: Unit) -> dict[str, Unit]:
    return dict.fromkeys(names.split(), unit)


# These may be run together, as in "Nm", "gmm" or "mPas".
JOINABLE = (
    _prefixed("m", _M, "umc")
    | _prefixed("g", _KG.times("1e-3"), "mk")
    | _prefixed("N", _N, "mkM")
    | _prefixed("Pa", _PA, "umkMG")
    | {"s": _S, "K": _K, "in": _INCH, "ft": _INCH.times(12), "lbf": _POUND * _GRAVITY}
    | {"lb": _POUND, "oz": _POUND.times("1/16")}
)
SYMBOLS = (
    JOINABLE
    | _prefixed("s", _S, "num")
    | _prefixed("Hz", _S**-1, "mkM")
    | _prefixed("W", _W, "mkM")
    | _prefixed("J", _N * _M, "k")
    | _prefixed("rad", _RAD, "um")
    | _prefixed("bar", _PA.times("1e5"), "m")
    | _prefixed("l", (_M**3).times("1e-3"), "m")
    | _named("L", (_M**3).times("1e-3"))
    | _named("cc ccm", (_M**3).times("1e-6"))
    | _named("lpm", (_M**3).times("1e-3") / _MINUTE)
    | _named("gpm", (_INCH**3).times(231) / _MINUTE)
    | _named("nm", _M.times("1e-9"))
    | _named("micron microns", _M.times("1e-6"))
    | _named("inch inches", _INCH)
    | _named("mil mils thou", _INCH.times("1e-3"))
    | _named("gm", _KG.times("1e-3"))
    | _named("lbs lbm", _POUND)
    | _named("sec secs second seconds", _S)
    | _named("msec millisecond milliseconds", _S.times("1e-3"))
    | _named("min mins minute minutes", _MINUTE)
    | _named("h hr hour hours", _S.times(3600))
    | _named("deg degree degrees", TURN.times("1/360"))
    | _named("rev revs r U ot tr", TURN)
    | _named("rpm RPM cpm revolutions_per_minute", TURN / _MINUTE)
    | _named("krpm kRPM", TURN.times(1000) / _MINUTE)
    | _named("rps cps", TURN / _S)
    | _named("newton newtons", _N)
    | _named("kgf kp", _KG * _GRAVITY)
    | _named("psi", _PSI)
    | _named("ksi", _PSI.times(1000))
    | _named("Mpsi Msi", _PSI.times("1e6"))
    | _named("PS", _W.times("735.49875"))
    | _named("cP", (_PA * _S).times("1e-3"))
    | _named("cSt", (_M**2 / _S).times("1e-6"))
    | _named("reyn", _PSI * _S)
    | _named("ureyn", (_PSI * _S).times("1e-6"))
    | _named("% percent", ONE.times("1e-2"))
    | dict.fromkeys(CELSIUS, _K)
    | dict.fromkeys(FAHRENHEIT, _K.times("5/9"))
)
# What engineers also mean by a name. The dimension that is wanted decides.
SECOND_MEANINGS = {
    "g": _GRAVITY,
    "lb": _POUND * _GRAVITY,
    "lbs": _POUND * _GRAVITY,
    "oz": _POUND.times("1/16") * _GRAVITY,
    "cps": SYMBOLS["cP"],
}
# pint would pick one meaning of these without a word.
AMBIGUOUS = {
    **dict.fromkeys(("ton", "tons"), "a metric, short or long ton; write kg or kN"),
    "grad": "a degree or a gon; write deg",
    **dict.fromkeys(("gr", "grs"), "a gram or a grain; write g"),
}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=1024)
def from_pint(name: str) -> Unit | None:
    """One name as pint defines it. pint never sees an expression, so none can make it hang."""
    import pint

    registry = _registry()
    try:
        unit = registry.Unit(registry.get_name(name))
        zero, one = (registry.Quantity(x, unit).to_root_units() for x in (0.0, 1.0))
    except (pint.PintError, ValueError, KeyError):
        return None
    powers = dict(one.unit_items())
    if zero.magnitude != 0 or one.magnitude <= 0 or not powers.keys() <= set(_BASES):
        return None  # a shifted, logarithmic or electrical unit
    size = Fraction(f"{one.magnitude / 1000.0 ** powers.get('gram', 0):.15g}")
    return Unit(size, tuple(powers.get(base, 0) for base in _BASES))
