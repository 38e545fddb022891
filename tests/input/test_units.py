import math
import subprocess
import sys
from decimal import Decimal
from typing import Annotated

import numpy as np
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import BaseModel, ValidationError

from rotorsim.errors import InputError
from rotorsim.input import units as u
from rotorsim.input.units.kinds import KINDS
from rotorsim.input.units.symbols import SYMBOLS, from_pint

RPM = math.pi / 30
POUND_FORCE = 4.4482216152605
repeatable = settings(derandomize=True, deadline=None, database=None, max_examples=400)

SPELLINGS = [
    (u.LENGTH, 9e-5, "90 um|90um|0,09 mm|.09mm|90 \u00b5m|90 \u03bcm|9e-5|9E-5 m|90 microns|90 UM"),
    (u.LENGTH, 9e-5, "9 x 10^-5 m|9\u00d710⁻⁵ m|9,0e-2 mm| +90\u00a0um |0.09 millimetre|0.09 MM"),
    (u.LENGTH, 3.175e-3, '3.175 mm|3,1750 mm|1/8 in|⅛"|125 mil|125 thou|0,125 in'),
    (u.LENGTH, 0.0381, "1 1/2 in|1-1/2 in|1½ in"),
    (u.LENGTH, -1.2345, "\u22121 234,5 mm|-1.234,5 mm|-1,234.5 mm|-1'234.5 mm"),
    (u.LENGTH, 1e6, "1 Mm|1000 km|1,000,000 m|1.000.000 m|10^6 m"),
    (u.SPEED, 120000 * RPM, "120000 rpm|120 000 rpm|120\u202f000 RPM|120 krpm|120.000 krpm"),
    (u.SPEED, 120000 * RPM, "120000 1/min|120000/min|120000 min^-1|120000 min⁻¹|120000 min-1"),
    (u.SPEED, 120000 * RPM, "2000 Hz|2 kHz|2000 rev/s|120000 r/min|120000 U/min|120000 ot./min"),
    (u.SPEED, 120000 * RPM, "120000 Rpm|120000 rev per min|720000 deg/s"),
    (u.FREQUENCY, 50, "50 Hz|50 hz|3000 rpm|3000 1/min|50 1/s|314.1592653589793 rad/s|50"),
    (u.ANGLE, math.pi / 2, "90 deg|90°|90º|0.25 rev|5400 arcmin"),
    (u.TEMPERATURE, 393.15, "120 degC|120 °C|120° C|120 ℃|120 C|120 deg C|120 °c|248 °F|393,15 °K"),
    (u.INERTIA, 2e-6, "2 kg mm2|2 kgmm^2|2 kg·mm²|2 kg*mm**2|20 g cm2|2e-6 kgm2|2 kg-mm^2"),
    (u.UNBALANCE, 1e-6, "1 gmm|1 g.mm|1 g mm|1 g-mm|1 kg um|0.1 gcm|1000 mg mm"),
    (u.UNBALANCE, 0.028349523125 * 0.0254, "1 oz in|1 oz-in|1 ozin"),
    (u.DAMPING, 2000, "2000 N s/m|2000 Ns/m|2 Ns/mm|2 kN/(m/s)|2000 kg/s|2000 N s m-1"),
    (u.TILT_STIFFNESS, 5, "5 Nm/rad|5000 Nmm/rad|5 N m|0.005 Nm/mrad"),
    (u.TILT_STIFFNESS, 180 / math.pi, "1 Nm/deg|1 Nm/°"),
    (u.TILT_DAMPING, 5, "5 Nms/rad|5 N m s/rad|5 Nm/(rad/s)"),
    (u.STIFFNESS, POUND_FORCE / 0.0254, "1 lbf/in|1 lb/in"),
    (u.TORQUE, 0.014, "14 Nmm|14 mNm|1.4 Ncm"),
    (u.VISCOSITY, 0.01, "10 mPas|10 mPa.s|10 cP|0.01 Ns/m²|0.1 poise|0.01 kg/m s"),
    (u.KINEMATIC_VISCOSITY, 68e-6, "68 cSt|68 mm²/s|68 mm2/s|68 cst"),
    (u.PRESSURE_VISCOSITY, 23e-9, "23 1/GPa|23/GPa|23 GPa^-1|2.3e-8 m2/N"),
    (u.PRESSURE, 2e6, "2 MPa|2 N/mm2|20 bar|2 Mpa|0.002 Gpa|2e9 mPa"),
    (u.ACCELERATION, 9.80665, "1 g|1 G|9,80665 m/s²|9.80665 m/s/s"),
    (u.HEAT_CAPACITY, 2000, "2 kJ/kgK|2000 J/kg K|2000 J/kg/K|2000 J/(kg °C)"),
    (u.CONDUCTIVITY, 0.13, "0.13 W/mK|0.13 W/m·K|0.13 W m-1 K-1"),
    (u.HERTZ_CONSTANT, 1000**1.5, "1 N/mm^1.5|1 N/mm^(3/2)|1 N/mm^1,5"),
    (u.FLOW, 4e-5, "2.4 l/min|2,4 L/min|0.144 m³/h|40 ml/s"),
    (u.MASS, 2, "2 Kg|2 KG|2 Kilograms|2000 Grams|2000 GM"),
    (u.FORCE, 2000, "2 KN|2 kn|2 Kn|2000 n|2000 Newtons"),
    (u.FORCE, 9.80665, "1 Kgf|1 KGF"),
    (u.INERTIA, 2, "2 Kg-m2|2 Kgm2|2 KG-M2|2 KGM^2|2 Kg.m²|2e6 Kgmm2|2e6 KGMM2|2e4 Kg-cm2"),
    (u.DENSITY, 7850, "7850 Kg/m3|7850 KG/M3|7.85 Kg/dm3|7.85 G/CC|7.85 Kg/L"),
    (u.STIFFNESS, 2e6, "2000 KN/m|2 KN/mm|2 KN/MM|2e6 N/M|2 MN/M|2000 n/mm|2000 N Per mm"),
    (u.DAMPING, 2000, "2 KNs/m|2 KN-s/m|2000 NS/M|2 NS/MM|2000 N-Sec/m|2000 Kg/s"),
    (u.TORQUE, 2000, "2 KNm|2 KN-m|2 KNM|2000 NM|2e6 NMM"),
    (u.PRESSURE, 2e6, "2000 KPa|2000 Kpa|2000 KPA|2 MPA|20 Bar|2000 KN/m2"),
    (u.HEAT_CAPACITY, 2000, "2 KJ/KgK|2000 J/Kg-K|2 KJ/Kg/K|2000 J/(Kg*K)|2000 J/KGK"),
    (u.CONDUCTIVITY, 45, "45 W/Km|45 W/MK|45 w/m-k"),
    (
        u.TEMPERATURE,
        393.15,
        "120 Deg C|120 DEG C|120 DegC|120 deg. C|120 Degrees Celsius|248 DEG F",
    ),
    (u.LENGTH, 0.09, "90 Millimeters|0.09 Metres|0.09 M|9 CM"),
    (u.NUMBER, 0.05, "0,05|5 %|5%|1/20"),
]


@pytest.mark.parametrize(("kind", "expected", "texts"), SPELLINGS)
def test_spellings(kind, expected, texts):
    for text in texts.split("|"):
        assert u.parse(text, kind) == pytest.approx(expected, rel=1e-14, abs=0), text


@pytest.mark.parametrize(
    ("value", "kind", "words"),
    [
        ("120,000 rpm", u.SPEED, "comma.*ambiguous.*120000 or 120"),
        ("120.000 rpm", u.SPEED, "dot.*ambiguous"),
        ("120.000 1/min", u.SPEED, "dot.*ambiguous"),
        ("3,175 mm", u.LENGTH, "3175 or 3.175"),
        ("2000 1/s", u.SPEED, "turns or radians"),
        (120000, u.SPEED, '"120000 rpm" or "120000 rad/s"'),
        ("15", u.ANGLE, "without a unit"),
        (120.0, u.TEMPERATURE, "degC"),
        ("-300 degC", u.TEMPERATURE, "absolute zero"),
        ("5 delta_degC", u.TEMPERATURE, "not a temperature scale"),
        ("15 rpm", u.ANGLE, "measures a speed, not an angle"),
        ("15 %", u.ANGLE, "not an angle"),
        ("15 deg", u.NUMBER, "leave the unit out"),
        ("5 kg", u.FORCE, "measures a mass"),
        ("5 Nm", u.LENGTH, "measures a torque"),
        ("5 mm", u.AREA, "measures a length"),
        ("5 mm^2/s", u.VISCOSITY, "kinematic"),
        ("5 mpa", u.PRESSURE, "capitals"),
        ("5 ton", u.MASS, "ambiguous"),
        ("5 Tons", u.MASS, "ambiguous"),
        ("5 MPAS", u.VISCOSITY, "capitals"),
        ("2 kJ/Kg", u.HEAT_CAPACITY, "does not measure"),
        ("5 dB", u.NUMBER, "unknown unit"),
        ("5 blorp", u.LENGTH, "unknown unit.*mm"),
        ("1,2,3 mm", u.LENGTH, "not a number"),
        ("1.2.3 mm", u.LENGTH, "not a number"),
        ("12 34 mm", u.LENGTH, "cannot read"),
        ("5-10 mm", u.LENGTH, "cannot read"),
        ("5 mm + 3 mm", u.LENGTH, "cannot read"),
        ("12 1", u.NUMBER, "not a plain number"),
        ("5-", u.NUMBER, "not a plain number"),
        ("5 mm/", u.LENGTH, "cannot read"),
        ("1/0 in", u.LENGTH, "zero"),
        ("1 m^9^9^9^9", u.LENGTH, "cannot read"),
        ("1 km^999999999", u.LENGTH, "power"),
        ("1 ((((km^6)^6)^6)^6)^6", u.LENGTH, "power"),
        ("1e999999999 m", u.LENGTH, "out of range"),
        pytest.param("9" * 5000, u.LENGTH, "out of range", id="many digits"),
        ("1e308 km", u.LENGTH, "too large"),
        ("1e-399 m", u.LENGTH, "too small"),
        *[(bad, u.NUMBER, "finite") for bad in (math.nan, math.inf, "nan", "-inf", "", None, [1])],
        *[(bad, u.NUMBER, "not a plain number") for bad in (True, np.True_, 1j, np.ones(2))],
    ],
)
def test_refusals_name_the_cause(value, kind, words):
    with pytest.raises(InputError, match=words):
        u.parse(value, kind)


def test_numbers_and_pint_quantities():
    quantity = pint.UnitRegistry().Quantity
    for value in (2, np.int32(2), np.float32(2), np.array(2.0), Decimal(2), quantity(200, "cm")):
        assert u.parse(value, u.LENGTH) == 2.0
    assert u.parse(quantity(120, "degC"), u.TEMPERATURE) == 393.15
    assert u.parse(quantity(2, "N*s/mm"), u.DAMPING) == 2000
    for unit in ("rpm", "rad/s", "rps", "deg/s", "turn/min"):
        speed = quantity(120000, "rpm").to(unit)
        assert u.parse(speed, u.SPEED) == pytest.approx(120000 * RPM, rel=1e-14)
    for unit in ("Hz", "kHz", "1/s", "1/min"):
        assert u.parse(quantity(50, "Hz").to(unit), u.FREQUENCY) == pytest.approx(50, rel=1e-14)


def test_what_pint_converts_between_turns_and_radians_is_refused():
    quantity = pint.UnitRegistry().Quantity
    for unit in ("Hz", "kHz", "1/s", "1/min"):
        with pytest.raises(InputError, match="pint takes a hertz for a radian a second"):
            u.parse(quantity(6000, "rpm").to(unit), u.SPEED)
    for unit in ("rpm", "rad/s", "rps"):
        with pytest.raises(InputError, match="pint takes a hertz for a radian a second"):
            u.parse(quantity(100, "Hz").to(unit), u.FREQUENCY)


def test_an_array_of_another_library_does_not_lose_its_unit():
    class WithUnits(np.ndarray):
        units = "mm"

    with pytest.raises(InputError, match="not a length"):
        u.parse(np.array(5.0).view(WithUnits), u.LENGTH)


def test_the_table_of_symbols_agrees_with_pint():
    read_otherwise = {"mil", "mils", "U", "r", "gm", "PS", "cps", "cpm", "Msi", "ccm", "mins"}
    read_otherwise |= {"gpm", "lpm", "lbm", "kp"}
    compared = 0
    for name in SYMBOLS.keys() - read_otherwise:
        if theirs := from_pint(name):
            assert theirs.powers == SYMBOLS[name].powers, name
            assert float(theirs.size / SYMBOLS[name].size) == pytest.approx(1, rel=1e-14), name
            compared += 1
    assert compared > 70


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_listed_units_agree_with_pint(kind, registry=pint.UnitRegistry()):  # noqa: B008
    for unit in (*kind.units, kind.si_unit):
        expected = registry.Quantity(2.5, unit).to_base_units().magnitude
        text = "2.5" if kind == u.NUMBER else f"2.5 {unit}"
        assert u.parse(text, kind) == pytest.approx(expected, rel=1e-14, abs=0)


def test_usual_units_do_not_load_pint():
    script = """
import sys
from rotorsim.input.units import NUMBER, parse, write
from rotorsim.input.units.kinds import KINDS
for kind in set(KINDS) - {NUMBER}:
    for unit in (*kind.units, kind.si_unit):
        write(parse("2.5 " + unit, kind), kind)
print("pint" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


@repeatable
@given(st.integers(-(10**12), 10**12))
def test_decimal_units_round_once(digits):
    assert u.parse(f"{digits} um", u.LENGTH) == float(f"{digits}e-6")
    assert u.parse(f"{digits},5 mm", u.LENGTH) == float(f"{digits}.5e-3")


@repeatable
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(KINDS))
def test_any_float_is_written_exactly(value, kind):
    value = abs(value) if kind.absolute else value
    assert u.parse(u.write(value, kind), kind) == value


@repeatable
@given(st.text("0123456789.,-+e^*/() mgkNsPa°%µ²", max_size=14) | st.text(), st.sampled_from(KINDS))
def test_any_text_is_a_finite_number_or_an_input_error(text, kind):
    for typed in (text, "1 " + text):
        try:
            assert math.isfinite(u.parse(typed, kind))
        except InputError as error:
            assert ";" in str(error)  # the cause, then the cure


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        (u.LENGTH, "90 um|3.175 mm|0 mm|-12 mm|2 m"),
        (u.SPEED, "120000 rpm|100 rad/s|1.2340 rpm|0 rpm"),
        (u.TEMPERATURE, "120 degC|300 K|0.01 degC"),
        (u.PRESSURE, "207.8 GPa"),
        (u.HERTZ_CONSTANT, "2.433e10 N/m^1.5"),
    ],
)
def test_write_gives_back_what_people_type(kind, texts):
    for text in texts.split("|"):
        assert u.write(u.parse(text, kind), kind) == text


def test_show():
    assert u.show(120000 * RPM, "rad/s") == "120000 rpm"
    assert u.show(1.51104e-5, "m") == "15.11 um"
    assert u.show(-0.99999e-3, "m") == "-1 mm"
    assert u.show(3.0249e9, "Pa") == "3.025 GPa"
    assert u.show(393.15, "K") == "120 degC"
    assert u.show(math.pi, "rad") == "180 deg"
    assert u.show(-0.0, "1") == "0"
    assert u.show(2.67149e7, "N/m") == "2.671e7 N/m"
    assert u.show(math.inf, "N") == "inf N"
    label, convert = u.display_unit("m", 4e-5)
    assert label == "um"
    assert convert(np.array([1e-6, 2e-3])) == pytest.approx([1, 2000])


class Part(BaseModel):
    gap: Annotated[u.Length, u.Positive] = 1.0
    mass: Annotated[u.Mass | None, u.NotNegative] = None
    ratio: u.Number = 0.0
    balls: Annotated[u.Count, u.Positive] = 1
    rise: Annotated[float, u.Quantity(u.Kind("temperature rise", "K"))] = 0.0


def test_fields_read_and_write_units():
    part = Part(gap="0,09 mm", mass=None, ratio="5 %", balls="11", rise="9 degF")
    written = {"gap": "90 um", "mass": None, "ratio": 0.05, "balls": 11, "rise": "5 K"}
    assert part.model_dump() == written
    assert Part(**written) == part
    assert [Part(balls=n).balls for n in (11, 11.0, np.int64(11))] == [11, 11, 11]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"gap": "0 mm"}, "greater than zero"),
        ({"mass": "-1 g"}, "zero or more"),
        ({"balls": 11.5}, "whole number"),
        ({"balls": True}, "whole number"),
    ],
)
def test_fields_refuse(values, words):
    with pytest.raises(ValidationError, match=words):
        Part(**values)
