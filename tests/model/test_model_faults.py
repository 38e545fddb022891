"""Bad models are refused with the file, the key, the value and the cure."""

import pytest

from rotorsim.errors import InputError
from rotorsim.input.examples import examples
from rotorsim.model.reading import from_toml, load

TEXT = examples()["turbocharger"].read_text()
BALL, SECTION = "bearing.turbine_side", "shaft.sections.0"


def refusal(changes, name="turbocharger"):
    with pytest.raises(InputError) as caught:
        load(name, changes)
    return str(caught.value)


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("run.speed", "120,000 rpm", "comma"),
        ("run.speed", 120000, "unit"),
        ("run.speed", "2e7 rpm", "10 million rpm"),
        ("run.duration", "0 s", "greater than zero"),
        ("run.sample_rate", "0.1 Hz", "samples"),
        ("run.solver", "rk4", "lsoda"),
        ("run.tolerance", 0.1, "1e-3"),
        ("unbalance.turbine.angle", 90, "unit"),
        ("unbalance.turbine.amount", "-1 g*mm", "zero or more"),
        ("unbalance.turbine.on", "turbin", 'did you mean "turbine"'),
        ("damper.film.clearance", "1,500 mm", "comma"),
        ("damper.film.clearance", "90 kg", "length"),
        ("damper.film.clearence", "90 um", 'did you mean "clearance"'),
        ("damper.film.housing", "cartrige", 'did you mean "cartridge"'),
        ("wheel.turbine.mass", float("nan"), "finite"),
        ("wheel.turbine.mass", float("inf"), "finite"),
        ("wheel.turbine.mass", "-1 g", "zero or more"),
        ("wheel.turbine.mass", True, "mass"),
        ("wheel.turbine.at", "101 mm", "off the shaft"),
        (f"{BALL}.at", "-1 mm", "off the shaft"),
        (f"{BALL}.type", "bal", 'did you mean "ball"'),
        (f"{BALL}.balls", 201, "200"),
        (f"{BALL}.balls", 16, "overlap"),
        (f"{BALL}.balls", 10.5, "whole number"),
        (f"{BALL}.ball_material", "stel", 'did you mean "steel"'),
        (f"{SECTION}.bore", "10 mm", "smaller"),
        (f"{SECTION}.bore_end", "11 mm", "smaller"),
        (f"{SECTION}.diameter", "1e200 m", "exponent"),
        (f"{SECTION}.length", "1e-200 m", "exponent"),
        ("shaft.model", "flexible", "beam"),
        ("shaft.shear", "perhaps", "true or false"),
        ("material.steel.poisson_ratio", 3, "0.5"),
        ("material.steel.youngs_modulus", 210, "GPa"),
        ("oil.pressure_viscosity", 12, "1/GPa"),
        ("format", 2, "format 1"),
        ("gravty", 1, 'did you mean "gravity"'),
        ("wheel", 3, "[kind.name]"),
        ("shaft", "steel", "table"),
    ],
)
def test_a_bad_value(key, value, words):
    shown = f'"{value}"' if isinstance(value, str) else str(value).lower()
    (line,) = refusal({key: value}).splitlines()
    assert line.startswith(f"turbocharger: {key} = {shown}: ")
    assert words in line


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("turbocharger", {"damper": None}, "housing.cartridge: nothing holds it"),
        (
            "turbocharger",
            {"bearing.*.carries_thrust": "+z", "thrust": None},
            "preload pushes the rotor away",
        ),
        ("turbocharger", {"oil": None}, "oil: is missing"),
        ("turbocharger", {"run.duration": None}, "run.duration: is missing"),
        ("turbocharger", {"probe.turbine_nose.on": None}, "name its wheel"),
        ("turbocharger", {"shaft.sections": []}, "at least one"),
        ("jeffcott", {"bearing.right.at": None}, "bearing.right.at: is missing"),
        ("jeffcott", {"wheel.disc.mass": 0}, "no mass"),
        ("stodola", {"bearing.root.holds_axially": False, "thrust.force": 5}, "against +z"),
        ("stodola", {"wheel.disc.diametral_inertia": 0}, "is needed on a massless shaft"),
        ("stodola", {f"{SECTION}.elements": 2001}, "limit of 2,000"),
        ("stodola", {f"{SECTION}.elements": 10**12}, "limit of 2,000"),
    ],
)
def test_an_impossible_machine(name, changes, words):
    assert words in refusal(changes, name)


def test_the_limit_counts_the_automatic_mesh():
    cones = [{"length": "1 mm", "diameter": "5 mm", "diameter_end": "10 mm"}] * 200
    assert "limit of 2,000" in refusal({"shaft.sections": cones}, "stodola")


def test_a_sliver_that_would_spoil_the_matrices():
    sections = [{"length": length, "diameter": "10 mm"} for length in ("200 mm", "1 um")]
    assert 'sections.1.length = "1 um"' in refusal({"shaft.sections": sections}, "stodola")


def test_every_fault_of_a_file_comes_in_one_pass(tmp_path):
    path, text = tmp_path / "rotor.toml", TEXT
    slips = {
        'clearance = "90 um"': ('clearence = "90 um"', "damper.film.clearence"),
        '"120000 rpm"': ('"120,000 rpm"', "run.speed"),
        '"400 g"': ('"-400 g"', 'wheel.turbine.mass = "-400 g"'),
        '"65 mm"': ('"165 mm"', f'{BALL}.at = "165 mm"'),
        'on = "compressor"': ('on = "fan"', 'unbalance.compressor.on = "fan"'),
    }
    for good, (bad, _) in slips.items():
        text = text.replace(good, bad, 1)
    path.write_text(text)
    message = refusal({}, path)
    assert all(f"{path}: {key}" in message for _, key in slips.values())
    assert "no such wheel" not in message.replace('"fan": no such wheel', "")


@pytest.mark.parametrize("name", ["a/b", "", " a", "*", "a=b", "a\n", "."])
def test_an_unusable_name(name):
    assert "rename it" in refusal({"probe": {name: {"at": 0}}})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# nothing\n", "empty"),
        ("[oil]\nviscosity = 7 mPa*s\n", "viscosity = 7 mPa*s\ntext and quantities go in"),
        ('[run]\nspeed = "C:\\data\\up.csv"', "write a path with /"),
        ("[oil]\n[oil]\n", "only once"),
        ("a = " + "[" * 5000, "nested"),
        ("[[wheel]]\nat = 0\n", "[kind.name]"),
        ("[wheel]\nat = 0\n", "[wheel.name]"),
        ("#" * 5_000_001, "5 MB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_file(tmp_path, text, words):
    (tmp_path / "bad.toml").write_text(text)
    message = refusal({}, tmp_path / "bad.toml")
    assert "bad.toml" in message and words in message


def test_a_misspelt_bundled_model():
    assert 'did you mean "jeffcott"' in refusal({}, "jefcott")


def test_a_job_names_the_table_that_it_lacks():
    with pytest.raises(InputError, match="shaft: is missing"):
        from_toml("format = 1").rotor()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"run.sample_rate": "150 Hz"}, "too low for the shaft frequency"),
        ({"wheel.disc.polar_inertia": 1}, "over twice"),
        ({"probe.disc.at": 200}, "a bare number means metres"),
        ({f"{SECTION}.diameter": 10}, "a bare number means metres"),
        ({f"{SECTION}.sleeves": [{"diameter": "20 mm"}]}, "count twice"),
        ({"material.steel.density": 7.85}, "kg/m^3"),
        ({"run.speed": [["0 s", "0 rpm"], ["1 s", "9 rpm"]]}, "the last row holds"),
        ({"thrust.force": [["0 rpm", "0 N"], ["9 rpm", "1 N"]]}, "the last row holds"),
    ],
)
def test_a_doubtful_value_is_warned_of(changes, words):
    (warning,) = load("stodola", changes).warnings()
    assert words in warning


def test_a_name_of_dots_alone_is_refused_as_such():
    with pytest.raises(InputError, match="all dots"):
        load("jeffcott", {"probe": {"..": {"at": 0}}})


def test_unequal_preloads_are_warned_of_unless_a_pin_takes_the_difference():
    model = load("turbocharger", {"bearing.turbine_side.preload": 0})
    pinned = model.replace({"bearing.turbine_side": {"type": "pinned", "at": "70 mm"}})
    assert "differ by 60 N" in " ".join(model.warnings())
    assert "preloads" not in " ".join(pinned.warnings())
