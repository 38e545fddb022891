"""The bundled `turbocharger_car`, and the damper laws of the bundled ball turbochargers."""

import math

import pytest

import rotorsim as rs


@pytest.mark.parametrize("name", ["", "_hybrid", "_thermal", "_car"])
def test_ball_turbochargers_have_tilt_and_inertia(name):
    film = rs.load(f"turbocharger{name}").damper["film"]
    assert film.tilt and film.fluid_inertia


def test_the_car_reaches_top_speed_on_its_fed_film():
    model = rs.load("turbocharger_car", {"run.duration": "20 ms", "thrust.rise_time": "10 ms"})
    result = rs.simulate(model)
    assert result["speed"][-1] == pytest.approx(240_000 * math.pi / 30)
    assert result["damper/film/eccentricity"].max() < 0.9
    # The holes below lift the cartridge against the rotor's weight.
    assert result["probe/compressor_nose/y"].mean() > 0
    # Four centred lands pass pi D c^3 p / (12 mu L) each, if the holes and grooves lose nothing.
    lands = 4 * math.pi * 0.018 * 40e-6**3 * 4e5 / (12 * model.oil.viscosity * 0.004)
    assert 0.7 * lands < result["damper/film/flow"][0] < lands
