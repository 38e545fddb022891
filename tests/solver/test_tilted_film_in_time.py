"""The tilted film in runs: another program's run-ups, the wall, and the oil's inertia."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import trapezoid

import rotorsim as rs
from rotorsim.machine.system import System
from rotorsim.machine.warm_run import running_machine
from rotorsim.solver.recorder import state_signals

DATA = Path(__file__).parents[1] / "data"
GROOVED = {
    "theory": "finite",
    "lands": [{"at": "44 mm", "length": "8 mm"}, {"at": "56 mm", "length": "8 mm"}],
    "grooves": [{"at": "50 mm", "length": "4 mm", "depth": "0.4 mm"}],
    "holes": [{"at": "50 mm", "angle": f"{a} deg", "diameter": "1 mm"} for a in (30, 150, 270)],
    "supply_pressure": "3 bar",
}


@pytest.mark.parametrize("name", ["one_land", "two_lands"])
def test_run_ups_match_a_separate_program(name):
    result = rs.simulate(rs.load(DATA / f"tilt/{name}.toml", {"run.solver": "native"}))
    for path, expected in json.loads((DATA / f"tilt/{name}.json").read_bytes()).items():
        parts = np.array_split(result[path], 10)[1:]
        found = [part.std() if path.endswith("x") else np.sqrt(np.mean(part**2)) for part in parts]
        assert found == pytest.approx(expected, rel=0.01), path


@pytest.mark.parametrize(
    ("model", "speed", "housing", "places", "touches"),
    [
        (DATA / "machines/land_ends.toml", "40000 rpm", "cart", (40, 68), False),
        ("turbocharger", ["5000 rpm", "9000 rpm"], "cartridge", (32, 68), True),
    ],
    ids=["finite", "short"],
)
def test_the_lands_ends_are_reported_and_stay_in_the_bore(model, speed, housing, places, touches):
    """With each land at its mid-plane, these ends reach 1.5 and 1.2 clearances."""
    ends = {f"probe.{z}": {"housing": housing, "at": f"{z} mm"} for z in places}
    model = rs.load(model, {**ends, "run.duration": 0.12, "run.speed": speed})
    result = rs.simulate(model)
    farthest = np.max([np.hypot(*(result[f"probe/{z}/{a}"] for a in "xy")) for z in places], 0)
    farthest /= model.damper["film"].clearance
    assert result["damper/film/eccentricity"] == pytest.approx(farthest, abs=1e-9)
    assert 0.9 < farthest.max() < 1.0
    assert any("on its wall" in words for words in result.summary().exceeded) == touches


def test_a_pascal_of_supply_does_not_change_a_sealed_films_inertia():
    dry, supplied = (
        rs.rate(rs.load(DATA / "machines/sealed_inertia.toml", keys), "film", speed="100000 rpm")
        for keys in ({}, {"damper.film.supply_pressure": "1 Pa"})
    )
    assert supplied["force_radial"] == pytest.approx(dry["force_radial"], rel=1e-4)


def test_a_crushed_film_gives_contact():
    changes = {"unbalance.compressor.amount": "40 g*mm", "damper.film.fluid_inertia": True}
    changes |= {"run.speed": "60000 rpm", "run.duration": "10 ms", "run.sample_rate": "200 kHz"}
    result = rs.simulate(rs.load("turbocharger", {**changes, "damper.film.clearance": "250 um"}))
    overlap = (result["damper/film/eccentricity"].max() - 1) * 250e-6
    load = max(
        np.hypot(result[f"bearing/{s}_side/force_x"], result[f"bearing/{s}_side/force_y"]).max()
        for s in ("compressor", "turbine")
    )
    assert 0 < overlap < 3 * load / (9e10 * 0.006)


def sleeve(film, **changes):
    """A rigid rotor, on stiff bearings in a cartridge that is far lighter than its film."""
    bearing = {"type": "linear", "housing": "cartridge", "stiffness": 3e7, "damping": 200}
    usual = {
        "housing": "cartridge",
        "diameter": "24 mm",
        "clearance": "90 um",
        "fluid_inertia": True,
    }
    usual |= {"lands": [{"at": z, "length": "12 mm"} for z in ("38 mm", "62 mm")]}
    model = rs.Model(
        gravity=0,
        oil={"viscosity": "7 mPa*s", "density": 820},
        shaft={"model": "rigid", "sections": [{"length": 0.1, "diameter": 0.015}]},
        housing={"cartridge": {"at": 0.05, "mass": 0.02, "diametral_inertia": 5e-6}},
        bearing={"a": {**bearing, "at": 0.035}, "b": {**bearing, "at": 0.065}},
        damper={"film": {**usual, "centering_stiffness": 5e5, **film}},
        unbalance={"u": {"at": 0.056, "amount": "7 g*mm"}},
        probe={"u": {"at": 0.056}, "end": {"at": 0}},
        run={"speed": "50000 rpm", "duration": "60 ms"},
    )
    return model.replace({key.replace("__", "."): value for key, value in changes.items()})


@pytest.mark.parametrize(
    ("film", "solver"),
    [({}, "lsoda"), ({}, "native"), ({"supply_pressure": 1e5}, "bdf"), (GROOVED, "native")],
    ids=["lsoda", "native", "supplied", "grooved"],
)
def test_a_settled_run_loses_what_the_unbalance_gives_and_lies_on_its_own_orbit(film, solver):
    model = sleeve(film, run__solver=solver)
    result, last = rs.simulate(model), slice(-251, None)
    orbit = (result["probe/u/x"] + 1j * result["probe/u/y"])[last]
    turning, speed = np.exp(1j * result["angle"][last]), result["speed"][0]
    given = -7e-6 * speed**3 * np.mean((orbit / turning)[1:]).imag
    time = result["time"][last]
    assert trapezoid(result["loss_power"][last], time) / np.ptp(time) == pytest.approx(
        given, rel=5e-3
    )
    response = rs.response(model, "50000 rpm", eccentricity="orbit")
    synchronous = np.mean((orbit / turning)[1:])
    assert response["probe/u/x"][0] == pytest.approx(synchronous, rel=0.02)


@pytest.mark.parametrize("film", [{}, GROOVED], ids=["short", "grooved"])
def test_the_jacobian_holds_the_films_inertia(film):
    model = sleeve(film, run__duration="2 ms")
    result, system = rs.simulate(model), System(running_machine(model), model.spin)
    state = np.array([result[path][-1] for path in state_signals(system.machine)])
    scale = system.typical_state()
    changes = [
        system.rates(2e-3, state + s) - system.rates(2e-3, state - s) for s in np.diag(scale) / 100
    ]
    expected = np.transpose(changes) * 50
    size = np.abs(expected).max(axis=1, keepdims=True, initial=1e-30)
    assert system.jacobian(2e-3, state) * scale / size == pytest.approx(expected / size, abs=0.02)


@pytest.mark.parametrize("holes", [1, 3])
def test_a_linear_analysis_warns_of_a_feed_that_pushes_an_unsprung_cartridge(holes):
    model = sleeve({**GROOVED, "holes": GROOVED["holes"][:holes], "centering_stiffness": 0})
    warnings = rs.modes(model, speed="50000 rpm").warnings
    assert any("push it aside" in words for words in warnings) == (holes == 1)


def test_two_films_with_inertia_act_as_one_with_both_lands():
    """The orbit is small, so that both take the same grid."""
    whole = sleeve({}, run__duration="5 ms", run__tolerance=1e-7, unbalance__u__amount="2 g*mm")
    film = whole.damper["film"].model_dump(exclude_unset=True) | {"centering_stiffness": 2.5e5}
    halves = {
        name: {**film, "lands": [land]} for name, land in zip("ab", film["lands"], strict=True)
    }
    one, two = (rs.simulate(m)["probe/end/x"] for m in (whole, whole.replace({"damper": halves})))
    assert two == pytest.approx(one, abs=1e-5 * np.abs(one).max())
