"""Oils by grade or by two viscosities."""

import pytest

import rotorsim as rs
from rotorsim.errors import InputError
from rotorsim.properties.grades import GRADES
from rotorsim.properties.oil import Oil

PAIR = {"viscosity_40": "68 cSt", "viscosity_100": "8.6 mm^2/s", "density": 880}


def test_vg_68_meets_prochazkas_table():
    oil = Oil(grade="vg68", temperature="20 degC")
    assert oil.viscosity / oil.density == pytest.approx(223e-6, rel=0.03)
    assert (oil.density, oil.heat_capacity, oil.conductivity) == pytest.approx(
        (880, 1870, 0.132), rel=0.01
    )


@pytest.mark.parametrize("name", GRADES)
def test_a_grade_passes_through_its_two_points(name):
    oil = Oil(grade=name, temperature="70 degC")
    for temperature, kinematic in zip((313.15, "100 degC"), GRADES[name], strict=False):
        other = oil.at(temperature)
        assert other.viscosity / other.density == pytest.approx(kinematic * 1e-6)
    assert 10e-9 < oil.barus_coefficient < 25e-9


def test_kinematic_and_dynamic_pairs_agree():
    dynamic = {"viscosity_40": "59.84 mPa*s", "viscosity_100": 0.007568, "density": 880}
    one, other = (Oil(**keys, temperature="60 degC") for keys in (PAIR, dynamic))
    assert one.viscosity == pytest.approx(other.viscosity)


@pytest.mark.parametrize("keys", [PAIR, {"grade": "SAE 5W-30"}])
def test_temperature_moves_the_viscosity_after_writing_and_reading(keys, tmp_path):
    model = rs.Model(oil={**keys, "temperature": "60 degC"})
    model.save(tmp_path / "oil.toml")
    again = rs.load(tmp_path / "oil.toml")
    assert again == model
    hot = again.replace({"oil.temperature": "110 degC"}).oil
    assert hot == model.oil.at("110 degC") == Oil(**keys, temperature="110 degC")
    assert hot.viscosity < model.oil.viscosity / 2


def test_a_plain_oil_is_written_as_given_and_has_no_curve():
    keys = {"viscosity": "7 mPa*s", "density": "820 kg/m^3"}
    assert Oil(**keys).model_dump(exclude_none=True) == keys
    with pytest.raises(InputError, match="one temperature only"):
        Oil(**keys).at(350.0)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"grade": "VG 33", "temperature": "50 degC"}, "ISO VG 32"),
        ({"grade": "VG 32"}, "temperature: is missing"),
        ({"grade": "VG 32", "temperature": "50 K"}, "between -60 and 400"),
        ({"viscosity": 0.01, "density": 850, "temperature": "50 degC"}, "cannot set"),
        ({**PAIR, "viscosity": 0.01, "temperature": "50 degC"}, "follows from the temperature"),
        ({**PAIR, "viscosity_100": "90 cSt", "temperature": "50 degC"}, "must lie between"),
        ({**PAIR, "viscosity_40": "3 kg", "temperature": "50 degC"}, "viscosity_40"),
        ({"density": 850}, "viscosity: is missing"),
        ({"viscosity": 0.01}, "density: is missing"),
    ],
)
def test_faults(keys, words):
    with pytest.raises(InputError, match=words):
        Oil(**keys)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"grade": "ISO VG 32", "density": 0.87}, "860 kg/m"),
        ({"viscosity_40": "32 cSt", "viscosity_100": "5.4 cSt", "density": 0.87}, "860 kg/m"),
        ({"viscosity_40": 32, "viscosity_100": 5.4, "density": 870}, "5.4 cSt"),
    ],
)
def test_a_data_sheets_figure_without_its_unit_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        Oil(**keys, temperature="60 degC")
