import cmath
import math

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.foil.rating import FullFoil
from rotorsim.machine import equilibrium
from rotorsim.parts import FoilBearing
from rotorsim.properties.gas import Gas
from rotorsim.tribology import reynolds
from rotorsim.tribology.gas import gas_journal
from rotorsim.tribology.gas.gas_journal import GasJournal, eccentricity

AIR = {"viscosity": "18.5 uPa*s", "pressure": "100 kPa"}
SETTING = Setting(gas=Gas(**AIR))
SIZE = {"diameter": "30 mm", "length": "30 mm", "clearance": "25 um"}
SPEED = 3000.0
FOIL = FoilBearing(**SIZE, foil_stiffness="5 N/mm^3")
LOBED = FoilBearing(**SIZE, foil_stiffness="5 N/mm^3", lobes=3, preload=0.3)


def rigid_film(number, at, ratio=1.0):
    journal = GasJournal(ratio, 0.0, True, np.zeros(128))
    return journal, journal.reach(journal.start(number), eccentricity, at)


def perturbation(number, ratio=1.0):
    """A rigid bore's force for a unit of eccentricity along x: P = 1 + Re(f(z) exp(i angle))."""
    root = cmath.sqrt(1 + 1j * number)
    mean = 1j * number / root**2 * (1 - cmath.tanh(root * ratio) / (root * ratio))
    return -math.pi * mean.conjugate()


def model(bearing, **tables):
    return rs.Model(gas=AIR, bearing={"main": {"type": "foil", **SIZE, **bearing}}, **tables)


@pytest.fixture(scope="module")
def rated():
    return FOIL.rate(SETTING, Duty(SPEED, 20.0))


@pytest.mark.parametrize("ratio", [0.5, 2.0])
def test_a_slow_gas_film_is_the_incompressible_full_film(ratio):
    number, at = 1e-4, 0.7
    journal, state = rigid_film(number, at, ratio)
    grid = reynolds.Grid(np.linspace(0, math.tau, 241), np.linspace(0, ratio, 41), periodic=True)

    def film(angle, _):
        return 1 - at * np.cos(angle)

    pressure = reynolds.solve(
        grid, lambda *x: film(*x) ** 3, carried=lambda *x: number * film(*x), sides=(None, 0.0)
    )
    force = np.sum(pressure * grid.areas * np.sin(grid.centers[0])) / ratio
    assert abs(journal.force(state)) == pytest.approx(abs(force), rel=2e-3)
    assert cmath.phase(state.position) == pytest.approx(math.pi / 2, abs=1e-3)


@pytest.mark.parametrize(("number", "ratio"), [(1, 1), (10, 0.5), (10, 2), (100, 1)])
def test_small_eccentricities_match_the_perturbation_solution(number, ratio):
    journal, state = rigid_film(number, 1e-3, ratio)
    assert journal.force(state) / state.position == pytest.approx(
        perturbation(number, ratio), rel=1e-3
    )


@pytest.mark.parametrize("whirl", [0.2, 0.5, 1.0, 3.0])
def test_film_and_damped_foil_act_as_springs_in_series(whirl):
    number, compliance, loss = 4.0, 0.7, 0.3
    journal = GasJournal(1.0, compliance, True, np.zeros(96))
    impedance = journal.impedance(journal.start(number), whirl, loss)
    # A forward circle meets the film of a bearing number that is less by twice the whirl's.
    film = -perturbation(number * (1 - 2 * whirl))
    expected = film / (1 + film * compliance / (math.pi * (1 + 1j * loss)))
    assert (impedance @ [1, -1j])[0] == pytest.approx(expected, rel=1e-3, abs=1e-4)


def test_an_unloaded_bearing_loses_petrovs_power():
    rating = FOIL.rate(SETTING, Duty(SPEED))
    petrov = math.tau * 18.5e-6 * SPEED**2 * 0.015**3 * 0.03 / 25e-6
    assert rating["loss_power"] == pytest.approx(petrov, rel=1e-4)
    assert (rating["eccentricity"], rating["lift_off_speed"]) == (0, 0)


def test_the_pressure_field_carries_the_load(rated):
    (field,) = rated.pressure
    line = np.trapezoid(field.pressure, field.across)
    force = -0.015 * np.trapezoid(line * np.exp(1j * field.angle), field.angle)
    assert force == pytest.approx(20j, rel=0.03)  # the trapezoids cut the parabola short


def test_at_the_lift_off_speed_the_peaks_just_clear(rated):
    slow = FullFoil(FOIL, SETTING, rated["lift_off_speed"])
    assert slow.film(slow.under(20)) == pytest.approx(math.sqrt(6) * 0.5e-6, rel=1e-3)


def settled(law, position, speed):
    count = len(law.states)
    state = np.zeros(count)
    for share in np.minimum(np.arange(150) / 50, 1):
        port = law.evaluate(position * share, speed=speed, state=state)
        inertia = np.eye(count) * abs(speed) - port.rate_by_state[:count, :count]
        state += np.linalg.solve(inertia, port.state_rate[:count])
    return port, count


@pytest.mark.parametrize(
    ("bearing", "speed", "load"),
    [(FOIL, SPEED, 20), (LOBED, -SPEED, -10), (FoilBearing(**SIZE, compliance=0), -SPEED, 40)],
)
def test_the_law_in_time_agrees_with_the_rating(bearing, speed, load):
    rating = bearing.rate(SETTING, Duty(speed, load))
    angle = math.copysign(rating["attitude_angle"], speed) - math.copysign(math.pi / 2, load)
    position = 25e-6 * rating["eccentricity"] * np.array([math.cos(angle), math.sin(angle)])
    port, count = settled(bearing.law(SETTING), position, speed)
    assert port.force[:2] == pytest.approx([0, load], abs=0.01 * abs(load))
    assert port.signal[2] == pytest.approx(rating["loss_power"], rel=0.01)
    # Each lobe has only seven cells.
    assert port.signal[1] == pytest.approx(rating["film_min"], rel=0.03 if bearing.lobes else 0.01)
    for suffix, whirl in (("", SPEED), ("_half_speed", SPEED / 2)):
        lag = 1j * whirl * np.eye(count) - port.rate_by_state[:count, :count]
        states = np.linalg.solve(lag, port.rate_by_displacement[:count, :2])
        found = port.stiffness[:2, :2] - port.force_by_state[:2, :count] @ states
        full = rating[f"stiffness{suffix}"] + 1j * whirl * np.array(rating[f"damping{suffix}"])
        assert np.linalg.norm(found - full) < 0.03 * np.linalg.norm(full)


def test_below_lift_off_the_journal_rubs_with_coulombs_loss():
    ends = {name: {"type": "foil", "at": at, **SIZE, "compliance": 0.5} for name, at in ENDS}
    result = rs.simulate(
        rs.Model(
            gas=AIR,
            gravity=9.81,
            material={"steel": STEEL},
            shaft={"model": "rigid", "material": "steel", "sections": [ROD]},
            bearing=ends,
            run={"speed": "20 rpm", "duration": "0.3 s"},
        )
    )
    weight = 7850 * math.pi * 0.015**2 * 0.4 * 9.81 / 2
    contact = result["bearing/left/contact_force"][-1]
    assert result["bearing/left/force_y"][-1] == pytest.approx(weight, rel=1e-3)
    assert 0.7 * weight < contact < 1.1 * weight
    slide = 20 * math.pi / 30 * 0.015
    coulomb = 0.1 * contact * slide**2 / math.hypot(slide, 0.01)
    assert result["bearing/left/loss_power"][-1] == pytest.approx(coulomb, rel=0.02)
    assert "rubs on its bore" in str(result.summary())


ENDS = (("left", "50 mm"), ("right", "350 mm"))
STEEL = {"youngs_modulus": "214 GPa", "poisson_ratio": 0.29, "density": 7850}
ROD = {"length": "400 mm", "diameter": "30 mm"}


def test_a_bump_is_heshmats_spring():
    bumps = {"bump_pitch": "4 mm", "bump_half_length": "2 mm", "bump_thickness": "0.1 mm"}
    built = model({**bumps, "bump_material": "inconel"}, material={"inconel": STEEL})
    bearing = built.bearing["main"]
    expected = 2 * 1e5 * 4e-3 / (25e-6 * 214e9) * 20**3 * (1 - 0.29**2)
    assert bearing.yielding(built.setting(bearing)) == pytest.approx(expected)


def test_a_thin_film_warns_of_slip():
    rating = rs.rate(model({"compliance": 0}), "main", speed="30000 rpm", film="4 um")
    assert rating["film_min"] == pytest.approx(4e-6)
    assert "Knudsen" in rating.warnings[0]


@pytest.mark.parametrize(
    ("compliance", "speed", "load", "words"),
    [(0, "1000 rpm", 50, "rubs.*lifts off at"), (1, "60000 rpm", 5000, "out of travel")],
)
def test_an_overload_says_so(compliance, speed, load, words):
    with pytest.raises(rs.InputError, match=f"overload.*{words}"):
        rs.rate(model({"compliance": compliance}), "main", speed=speed, radial=load)


def test_an_unconverged_film_gives_no_number(monkeypatch):
    monkeypatch.setattr(gas_journal, "_ITERATIONS", 1)
    with pytest.raises(rs.SolverError, match="did not converge"):
        rigid_film(10, 0.9)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "foil_stiffness.*missing"),
        ({"compliance": 1, "foil_stiffness": 5e9}, "only one"),
        ({"bump_pitch": "4 mm"}, "bump_thickness.*missing"),
        ({"foil_stiffness": 5e6}, "give way"),
        ({"compliance": 1, "cells": 30}, "from 12 to 21"),
        ({"compliance": 1, "preload": 0.5}, "needs lobes"),
        ({"compliance": 1, "loss_factor": 0}, "loss_factor"),
    ],
)
def test_faults_name_their_cure(keys, words):
    with pytest.raises(rs.InputError, match=words):
        model(keys)


@pytest.mark.parametrize(("speed", "rubs"), [("0 rpm", True), ("30000 rpm", False)])
def test_the_air_turbocharger_is_stable_at_rest_and_afloat(speed, rubs, monkeypatch):
    monkeypatch.setattr(equilibrium, "_STEPS", 40)  # it must not creep up to the real limit
    found = rs.modes(rs.load("turbocharger_air"), speed)
    warnings = " ".join(found.warnings)
    assert found.stable
    assert f"at {speed}: The film thins" in warnings and "Knudsen" in warnings
    assert ("rubs" in warnings) == rubs and "touch" not in warnings
