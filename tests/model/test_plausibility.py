"""A slip of a unit or a separator is warned of, and a sound model is not."""

import pytest

import rotorsim as rs
from rotorsim.input.examples import examples
from rotorsim.model.reading import load
from rotorsim.model.warnings import input_warnings

BALL = "bearing.turbine_side"


def spring(**keys):
    return {"type": "linear", "at": "70 mm", "stiffness": "10 N/um", "axial_stiffness": 1e7, **keys}


@pytest.mark.parametrize("name", examples())
def test_bundled_models_are_plausible(name):
    assert not list(input_warnings(load(name)))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("material.steel.youngs_modulus", "210.000 N/mm2"),
        ("material.steel.youngs_modulus", 30e6),
        ("material.steel.youngs_modulus", "210000 GPa"),
        ("material.steel.density", "7.850 kg/m3"),
        ("material.steel.density", 490),
        ("material.steel.density", "7850 g/cm3"),
        *[("gravity", value) for value in (1, 32.2, 386.4, 981, 9810, 9806.65, "9.81 g")],
        ("wheel.turbine.mass", 150),
        ("wheel.turbine.diametral_inertia", 20),
        ("wheel.turbine.polar_inertia", "2e-5 kg*mm^2"),
        ("housing.cartridge.mass", 250),
        ("unbalance.turbine.amount", 0.5),
        ("unbalance.turbine.amount", "5e-7 g*mm"),
        ("unbalance.turbine.angle", "90 rad"),
        ("damper.film.clearance", "0.09 um"),
        (f"{BALL}.roughness", "0.1 mm"),
        ("oil.viscosity", 10),
        ("oil.viscosity", "0.01 mPa*s"),
        ("oil.pressure_viscosity", "1.2e-8 1/GPa"),
        (f"{BALL}.dynamic_rating", "2.900 N"),
        (f"{BALL}.preload_spring", 200),
        ("shaft.stiffness_damping", 0.02),
        ("run.speed", "200000 rad/s"),
    ],
)
def test_a_slip_is_warned_of_by_its_key(key, value):
    warnings = load("turbocharger", {key: value}).warnings()
    assert [warning for warning in warnings if warning.startswith(f"{key}: ")]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("stiffness", "10 N/Mm"),
        ("stiffness", "150.000 N/m"),
        ("kyy", "10 mN/m"),
        ("damping", "2 N*s/Mm"),
    ],
)
def test_a_slip_in_a_linear_bearing(key, value):
    (warning,) = input_warnings(load("turbocharger", {BALL: spring(**{key: value})}))
    assert warning.startswith(f"{BALL}.{key}: ") and "implausibly low" in warning


@pytest.mark.parametrize(
    "changes",
    [
        *[{"gravity": value} for value in (0, 1.62, "6 g", "0.5 g", "386.4 in/s^2")],
        {BALL: spring(stiffness=1e20, kxy=3.0, damping=0)},
        {BALL: spring(speeds=["0 rpm", "200000 rpm"], stiffness=[1.0, 1e7])},
    ],
)
def test_what_is_meant_is_not_warned_of(changes):
    assert not list(input_warnings(load("turbocharger", changes)))


@pytest.mark.parametrize(
    ("name", "analyse"),
    [
        ("jeffcott", lambda model: rs.modes(model, "0 rpm")),
        ("jeffcott", lambda model: rs.campbell(model, ["0 rpm", "900 rpm"], points=3)),
        ("jeffcott", lambda model: rs.response(model, "900 rpm")),
        ("turbocharger", lambda model: rs.rate(model, "turbine_side", speed="900 rpm")),
        ("turbocharger_thermal", lambda model: rs.heat(model, "60000 rpm")),
    ],
    ids=["modes", "campbell", "response", "rate", "heat"],
)
def test_every_analysis_passes_a_slip_on(name, analyse):
    assert "gravity: 386.4" in " ".join(analyse(load(name, {"gravity": 386.4})).warnings)


def test_a_material_that_only_looks_like_the_one_in_use():
    (warning,) = input_warnings(load("turbocharger", {"material.Steel.density": 8000}))
    assert 'they use "steel"' in warning
