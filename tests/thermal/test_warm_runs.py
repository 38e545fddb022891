"""Runs that take their temperatures from the balance, and the table and command around them."""

import json

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.cli import main
from rotorsim.machine.assembly import Machine
from rotorsim.machine.heat_balance import HeatBalance
from rotorsim.machine.warm_run import running_machine
from rotorsim.signal_analysis.ball_loads import ball_loads

STEADY = {"run.speed": "30000 rpm"}


@pytest.mark.parametrize(
    ("name", "speeds"),
    [("turbocharger_thermal", ["5000 rpm", "120000 rpm"]), ("test_rig", ["3000 rpm", "-1000 rpm"])],
)
def test_scheduled_laws_match_the_balance_between_their_speeds(name, speeds):
    model = rs.load(name, {"run.speed": speeds})
    machine, balance = running_machine(model), HeatBalance(Machine(model, 1e3))
    assert not machine.warnings
    for speed in np.linspace(*model.run.speed, 12):
        state = balance.at(speed)
        for fitted in machine.elements:
            part, setting = state.warm[fitted.path]
            motion = {"displacement": (1e-6, -2e-6), "velocity": (1e-3, 0), "speed": speed}
            exact, found = (law.evaluate(**motion) for law in (part.law(setting), fitted.law))
            assert found.force == pytest.approx(exact.force, abs=5e-3 * np.abs(exact.force).max())
            readings = {signal.name: value for signal, value in fitted.law.readings(found).items()}
            if film := state.temperatures.get(f"{fitted.path}/film"):
                assert readings["temperature_film"] == pytest.approx(film, abs=0.1)


def test_a_steady_run_has_the_preload_and_loss_of_the_balance():
    model = rs.load("test_rig", {"run.speed": "6000 rpm", "run.duration": "0.1 s"})
    result, steady = rs.simulate(model), rs.heat(model, "6000 rpm")
    for signal in ("force_z", "loss_power"):
        late = result[f"bearing/left_inner/{signal}"][-300:].mean()
        assert late == pytest.approx(steady.parts["bearing/left_inner"][signal], rel=2e-3)
    stator = result["bearing/left_inner/temperature_housing"]
    assert stator == pytest.approx(steady.temperatures["housing/stator"], abs=0.02)
    assert ball_loads(result, "left_inner").inner.max() == pytest.approx(
        result["bearing/left_inner/ball_load_max"].max()
    )


def test_without_the_table_a_run_has_its_plain_laws():
    model = rs.load("turbocharger")
    for plain, running in zip(
        Machine(model, 1e3).elements, running_machine(model).elements, strict=True
    ):
        assert (running.law.kernel, running.law.signals) == (plain.law.kernel, plain.law.signals)


def test_the_table_reads_back(tmp_path):
    model = rs.load("turbocharger_thermal", {"thermal.oil_flow.film": "0.5 l/min"})
    model.save(tmp_path / "saved.toml")
    assert rs.load(tmp_path / "saved.toml") == model


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"thermal.oil_flow.flim": "1 l/min"}, 'did you mean "film"'),
        ({"thermal.link.heat_shield.between": ["turbine", "casng"]}, 'did you mean "casing"'),
        ({"thermal.link.heat_shield.between": ["turbine", "oil"]}, "two given temperatures"),
        ({"thermal.link.heat_shield.between": ["turbine", "wheel/turbine"]}, "the same nodes"),
        ({"thermal.turbine_temperature": None}, "add turbine_temperature"),
        ({"thermal.link": None}, "reaches nothing"),
        ({"thermal.heat_input": {"oil": "1 W"}}, "no node that can be heated"),
        ({"thermal.housing_material": "stel"}, 'did you mean "steel"'),
        ({"thermal.ambient_temperature": "20 K"}, "between -60 and 390"),
        (
            {"oil": {"viscosity": 0.007, "density": 820, "pressure_viscosity": 1e-8}},
            "a temperature",
        ),
        (
            {
                "material.nimonic": {"youngs_modulus": 2e11, "poisson_ratio": 0.3, "density": 7800},
                "shaft.material": "nimonic",
            },
            "material.nimonic.thermal_expansion: is needed",
        ),
    ],
)
def test_a_bad_table_is_refused_with_its_cure(changes, words):
    with pytest.raises(rs.InputError, match=words):
        rs.load("turbocharger_thermal").replace(changes)


def test_a_material_keeps_the_thermal_properties_of_its_bundled_namesake():
    steel = {"youngs_modulus": 2e11, "poisson_ratio": 0.3, "density": 7800, "conductivity": 15}
    material = rs.load("turbocharger_thermal", {"material": {"steel": steel}}).materials["steel"]
    assert (material.youngs_modulus, *material.thermal) == (2e11, 11.5e-6, 15)


def test_oil_that_runs_too_hot_is_named():
    starved = rs.load("turbocharger_thermal", {"thermal.oil_flow": None, "cooling": None})
    starved = starved.replace({"thermal.link.heat_shield.conductance": "0.1 W/K"})
    assert any("oil ages" in warning for warning in rs.heat(starved, "30000 rpm").warnings)
    assert any("oil ages" in w for w in running_machine(starved.replace(STEADY)).warnings)


def test_the_command(capsys, tmp_path):
    assert main(["heat", "turbocharger_thermal", "--speed", "90000 rpm", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["heat_removed"] == pytest.approx(found["loss_power"], rel=1e-3)
    assert found["heat_input"] > 0
    assert 363.15 < found["temperatures"]["bearing/turbine_side/film"] < 400
    assert main(["heat", "test_rig", "--points", "3", "-o", str(tmp_path / "heat.png")]) == 0
    assert "6000 rpm" in capsys.readouterr().out
    assert (tmp_path / "heat.png").stat().st_size
    assert main(["heat", "turbocharger", "--speed", "1000 rpm"]) == 2
    assert "thermal: is missing" in capsys.readouterr().err
