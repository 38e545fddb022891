"""Gas bearings in the heat balance."""

import math

import pytest

import rotorsim as rs
from rotorsim.machine.assembly import Machine
from rotorsim.machine.heat_balance import HeatBalance
from rotorsim.properties.gas import Gas

COOLED = {"link": {"jacket": {"between": ["casing", "ambient"], "conductance": "10 W/K"}}}


def test_air_thickens_and_conducts_as_coolprop_says():
    props = pytest.importorskip("CoolProp.CoolProp").PropsSI
    hot = Gas(viscosity=props("V", "T", 293.15, "P", 1e5, "Air")).at(500.0)
    assert hot.viscosity == pytest.approx(props("V", "T", 500.0, "P", 1e5, "Air"), rel=0.02)
    assert hot.conductivity == pytest.approx(props("L", "T", 500.0, "P", 1e5, "Air"), rel=0.1)


def test_a_warm_gas_journal_loses_petrovs_power_at_its_own_viscosity_and_clearance():
    bore = {
        f"bearing.{name}.{key}": value
        for name in ("compressor_side", "turbine_side")
        for key, value in {"lobes": None, "preload": 0, "clearance": "15 um"}.items()
    }
    model = rs.load("turbocharger_air", {**bore, "gravity": 0, "thermal": COOLED})
    point = rs.heat(model, "9000 rad/s")
    film, shaft = (point.temperatures[f"bearing/turbine_side/{n}"] for n in ("film", "shaft"))
    clearance = 15e-6 - 0.015 * 11.5e-6 * (shaft - point.temperatures["casing"])
    clearance -= 7850 * 9000.0**2 * 0.015**3 * 0.7 / (4 * 210e9)  # a solid cylinder's spin
    viscosity = 22.6e-6 * (film / 393.15) ** 1.5 * 503.55 / (film + 110.4)
    petrov = math.tau * viscosity * 9000.0**2 * 0.015**3 * 0.024 / clearance
    assert point.parts["bearing/turbine_side"]["loss_power"] == pytest.approx(petrov, rel=1e-3)
    assert point.heat_removed == pytest.approx(point.loss_power, rel=1e-3)


def test_a_grooves_gas_takes_its_films_temperature():
    model = rs.load("turbocharger_air", {"thermal": COOLED})
    state = HeatBalance(Machine(model, 1e3)).at(6000.0)
    gas = state.warm["bearing/thrust"][1].gas
    assert gas.temperature == state.temperatures["bearing/thrust/film"] != model.gas.temperature


def test_uncooled_gas_bearings_run_away():
    with pytest.raises(rs.SolverError, match="thermal runaway"):
        rs.heat(rs.load("turbocharger_air", {"thermal": {}}), "180000 rpm")
