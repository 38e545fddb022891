import math

import pytest
from damper_cases import TEXTBOOK

from rotorsim.analysis.rating import rate
from rotorsim.errors import InputError
from rotorsim.model.reading import load


def test_a_bearing_is_rated_without_a_shaft(cli):
    duty = ["--speed", "60000 rpm", "--axial", "0,2 kN", "--set", "shaft=null"]
    nominal = "--set", "bearing.*.kinematics=nominal"
    rated = cli("rate", "turbocharger", "compressor_side", *duty, *nominal, "--json").json
    assert rated["ftf"] == pytest.approx(500 * (1 - 3.175 * math.cos(math.radians(15)) / 16.014))
    assert rated["load_axial"] == pytest.approx(200)
    assert "GPa" in cli("rate", "turbocharger", "bearing.compressor_side", *duty).out
    assert "can be rated" in cli("check", "turbocharger", "--set", "shaft=null").out


def test_a_damper_has_the_short_half_films_damping():
    rated = rate(load("turbocharger", TEXTBOOK), "film", speed="1000 rad/s", film=45e-6)
    one_land = math.pi * 6.986e-3 * 0.012**4 / (2 * 90e-6**3 * (1 - 0.5**2) ** 1.5)
    assert rated["damping_tangential"] == pytest.approx(2 * one_land)


def test_notes_follow_the_dutys_speed_and_not_the_runs(cli):
    without_inertia = "--set", "damper.film.fluid_inertia=false"
    slow, fast = (
        cli("rate", "turbocharger", "film", "--speed", speed, "--json", *without_inertia)
        for speed in ("1000 rpm", "-60000 rpm")
    )
    assert slow.json["warnings"] == []
    assert "Reynolds number reaches 5.97" in fast.json["warnings"][0]
    assert fast.json["warnings"][0] in fast.err


def test_a_shared_name_needs_its_table():
    model = load("turbocharger")
    model = model.replace({"damper.turbine_side": model.damper["film"]})
    with pytest.raises(InputError, match=r"bearing\.turbine_side or damper\.turbine_side"):
        rate(model, "turbine_side")
    assert rate(model, "damper.turbine_side", speed="1 krpm")["eccentricity"] == pytest.approx(0.1)


def test_every_bad_quantity_is_named_at_once():
    with pytest.raises(InputError, match=r'(?s)speed = 100.*radial = "3 mm"'):
        rate(load("turbocharger"), "turbine_side", speed=100, radial="3 mm")


def test_a_heavy_thrust_alone_moves_nothing_sideways():
    rating = rate(load("turbocharger"), "compressor_side", axial="20 kN")
    assert rating["displacement_radial"] == 0
    assert rating["load_axial"] == pytest.approx(20e3)
