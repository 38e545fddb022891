"""Tilting-pad journal bearings, in oil and in gas."""

import math

import numpy as np
import pytest
import tilting_pad_cases as cases
from tilting_pad_cases import MASSLESS, SETTING, impedance, in_gas, in_oil, law_at_rest, rate, rotor

import rotorsim as rs
from rotorsim.elements.tilting_pad.gas_film import GasFilm
from rotorsim.model.reading import from_toml


def test_a_wide_flat_pad_is_reynolds_slider():
    exact, found = cases.plane_slider()
    assert found == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize("position", ["between-pads", "on-pad"])
def test_someyas_tables(position):
    tabulated, rated = cases.someya(position, every=4)
    assert rated[:, 0] == pytest.approx(tabulated[:, 0], abs=0.015)
    assert rated == pytest.approx(tabulated, rel=0.07)


def test_the_grids_converge():
    assert cases.oil_order() == pytest.approx(2, abs=0.2)
    pads = in_gas().geometry(SETTING)
    *forces, finest = (
        GasFilm(pads, SETTING.gas, 1e4, points).force(0, 22e-6 + 5e-6j)
        for points in (8, 16, 28, 48)
    )
    errors = np.abs(np.array(forces) / finest - 1)
    assert errors[0] > 30 * errors[1] > 900 * errors[2]  # faster than the fifth order


def test_slow_gas_is_incompressible():
    liquid, gas = cases.slow_gas()
    assert gas == pytest.approx(liquid, rel=1e-3)


@pytest.mark.parametrize(
    ("bearing", "speed", "load"),
    [(in_oil(pads=5, pad_angle="60 deg", **MASSLESS), 300.0, 4e3), (in_gas(**MASSLESS), 6e3, 10.0)],
)
def test_massless_pads_have_no_cross_coupling_and_no_whirl(bearing, speed, load):
    rating = rate(bearing, speed, load)
    found = impedance(rating, speed)
    assert abs(rating["attitude_angle"]) < 1e-4
    assert np.abs(found[[0, 1], [1, 0]]).max() < 1e-4 * np.abs(found).max()
    light = bearing.model_copy(update={"pad_mass": 1e-4})
    assert rs.modes(rotor(light, load / 5), f"{2 * speed} rad/s").stable


@pytest.mark.parametrize("speed", [300.0, -300.0])
def test_the_plotted_pressure_carries_the_load_and_balances_each_flexure(speed):
    bearing = in_oil(flexure_stiffness=3e3, pivot_offset=0.55, pivot_angle="10 deg")
    rating, total = rate(bearing, speed, 3e3), 0j
    for field, pivot, tilt in zip(
        rating.pressure, bearing.pivot_angles, rating["pad_tilt"], strict=True
    ):
        line = 0.05 * np.trapezoid(field.pressure, field.across)
        on_pad = np.trapezoid(line * np.exp(1j * field.angle), field.angle)
        moment = -0.065 * (on_pad * np.exp(-1j * pivot)).imag
        assert moment == pytest.approx(3e3 * tilt, rel=0.02, abs=0.01)
        total += on_pad
    assert total == pytest.approx(-3e3j, rel=5e-3)


@pytest.mark.parametrize(
    ("bearing", "speed", "load"),
    [
        (in_oil(pivot_stiffness=3e8, pivot_damping=1e4, flexure_stiffness=2e3), 600.0, 5e3),
        (in_oil(preload=0, pads=3, pivot_offset=0.6), 300.0, 1e4),
        # The upper pads of this one could rest loose as well.
        (in_oil(preload=0, pad_angle="81 deg", pivot_offset=0.65), 300.0, 3e3),
        # Newton's method alone ends on a tilt that these two would topple from.
        (in_gas(pads=4, pad_angle="81 deg", pivot_offset=0.6), 1e3, 20.0),
        (in_gas(preload=0.3, pivot_offset=0.5), -1e3, 1.0),
    ],
)
def test_the_law_of_a_run_agrees_with_the_rating(bearing, speed, load):
    rating = rate(bearing.model_copy(update={"whirl_frequency": 40.0}), speed, load)
    readings, of_law = law_at_rest(bearing, speed, load)
    for name in ("eccentricity", "film_min", "loss_power"):
        assert readings[name] == pytest.approx(rating[name], rel=0.02)
    assert readings["pad_tilt_1"] == pytest.approx(rating["pad_tilt"][0], rel=0.02)
    for whirl, suffix in ((abs(speed), ""), (40 * math.tau, "_whirl")):
        expected = impedance(rating, whirl, suffix)
        assert of_law(whirl)[1] == pytest.approx(expected[1], abs=0.02 * abs(expected[1, 1]))


@pytest.mark.parametrize("sunk", [6e-5, 0.992e-4])
def test_work_goes_into_loss_and_stored_energy(sunk):
    keys = {"pivot_stiffness": 3e8, "pivot_damping": 1e4, "flexure_stiffness": 2e3}
    bearing = in_oil(load_position="on-pad", **keys)
    law, pads = bearing.law(SETTING), bearing.geometry(SETTING)
    state, velocity = np.tile([2e-4, 0.02, 1e-7, 1e-4], (4, 1)), np.array([1e-3, -2e-3])
    port = law.evaluate([0, -sunk], velocity, speed=200.0, state=state.ravel())
    (tilt, tilting, give, giving), rates = state.T, port.state_rate[:16].reshape(4, 4)
    stored = tilting @ (pads.inertia * rates[:, 1] + 2e3 * tilt)
    stored += giving @ (pads.mass * rates[:, 3] + 3e8 * give)
    # The first pad's contact is a spring, along the line from its centre to the journal's.
    seen = np.array([sunk + pads.pad_clearance - 1e-4 - 1e-7, 2e-4 * pads.lever])
    closing = np.array([2e-3 - 1e-4, 1e-3 + 0.02 * pads.lever])
    stored += port.signal[3] * closing @ seen / np.linalg.norm(seen)
    work = -200.0 * port.shaft_torque - port.force[:2] @ velocity
    assert work == pytest.approx(port.signal[2] + stored, rel=1e-6)
    assert (port.signal[3] > 0) == (sunk > 9e-5)


def test_a_journal_on_one_pad_alone_rests_on_its_pivot_and_is_warned_of():
    bearing = in_oil(
        preload=0, pads=3, pad_angle="84 deg", load_position="on-pad", pivot_offset=0.6
    )
    rating = rate(bearing, 300.0, 1e4)
    assert "cannot hold the journal sideways" in rating.warnings[-1]
    assert rating["pad_load"] == pytest.approx([1e4, 0, 0], rel=1e-3)
    readings, _ = law_at_rest(bearing, 300.0, 1e4)
    for name in ("eccentricity", "film_min", "loss_power"):
        assert readings[name] == pytest.approx(rating[name], rel=0.01)
    warnings = " ".join(rs.modes(rotor(bearing, 2e3), "300 rad/s").warnings)
    assert [f"Pad {k} comes loose" in warnings for k in (1, 2, 3)] == [False, True, True]


def test_pads_that_could_rest_either_way_are_named():
    (warning,) = rate(in_oil(preload=0, pivot_offset=0.65), 300.0, 3e3).warnings
    assert "left pads 2, 3 by" in warning


@pytest.mark.parametrize(("pads", "warns"), [(4, False), (5, True)])
def test_five_gas_pads_have_too_few_points(pads, warns):
    notes = in_gas(pads=pads, pad_angle="60 deg").notes(SETTING)
    assert any("few points" in note for note in notes) == warns


def test_a_rotor_lifts_off_its_gas_pads_and_settles_as_rated(tmp_path):
    run = {"speed": ["0 rpm", "40000 rpm"], "duration": "0.06 s", "start": "equilibrium"}
    result = rs.simulate(rotor(in_gas(), 1.0, run), tmp_path / "run.h5")
    contact, film = (result[f"bearing/left/{name}"] for name in ("contact_force", "film_min"))
    assert contact[0] == pytest.approx(10, rel=0.02)  # two pads, each 60 degrees from the load
    assert contact[-1] == 0
    assert film[-1] == pytest.approx(
        rate(in_gas(), 40000 * math.pi / 30, 5.0)["film_min"], rel=0.02
    )


def test_heavy_gas_pads_flutter():
    light, heavy = (rotor(in_gas(pad_inertia=inertia), 0.5) for inertia in (1e-7, 3e-5))
    assert rs.modes(light, "60000 rpm").stable
    assert not rs.modes(heavy, "60000 rpm").stable


def test_a_film_in_place_of_the_load_and_either_clearance():
    rating = rate(in_gas(), 6e3, 20.0)
    machined = in_gas(clearance=None, pad_clearance=30e-6)
    both = in_gas(pad_clearance=30e-6, preload=None)
    assert rate(machined, 6e3, film=rating["film_min"])["load"] == pytest.approx(20, rel=1e-3)
    assert both.geometry(SETTING) == in_gas().geometry(SETTING)
    assert from_toml(rotor(both, 1.0).to_toml()) == rotor(both, 1.0)


def test_failures_have_names():
    assert "Pads 2, 3 carry no load" in rate(in_oil(preload=0), 300.0, 3e3).warnings[0]
    with pytest.raises(rs.InputError, match="overload"):
        rate(in_gas(preload=0.8), 100.0, 100.0)
    with pytest.raises(rs.InputError, match="tips until its edge"):
        rate(in_gas(preload=0.05, pivot_offset=0.5, load_position="on-pad"), 1e3, 20.0)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pads": 2}, "from 3 to 12"),
        ({"pads": 5}, "5 pads fill the bore"),
        ({"preload": None}, "preload: is missing"),
        ({"pad_clearance": 2e-4}, "only two of the three"),
        ({"pad_clearance": 5e-5, "preload": None}, "from 1 to 10 times"),
        ({"clearance": None}, "clearance: is missing"),
        ({"pivot_offset": 60}, "from 0.3 to 0.7"),
        ({"pivot_angle": "0 deg", "load_position": "on-pad"}, "give only one"),
        ({"pivot_damping": 10}, "add pivot_stiffness"),
    ],
)
def test_impossible_keys(keys, message):
    with pytest.raises(rs.InputError, match=message):
        in_oil(**keys)


def test_a_thin_slow_gas_film_is_named():
    """The law's film is 7 % thinner than the rating's."""
    bearing = in_gas(preload=0.7, pivot_offset=0.5, load_position="on-pad")
    assert "only roughly" in " ".join(rs.modes(rotor(bearing, 4.0), "1000 rad/s").warnings)


def test_pads_start_with_the_wedge_of_a_backward_run():
    run = {"speed": "-300 rad/s", "duration": 0.05, "sample_rate": "2 kHz"}
    result = rs.simulate(rotor(in_oil(preload=0.3), 400, run))
    loads = [result[f"bearing/left/pad_load_{k}"][-1] for k in (1, 2, 3, 4)]
    assert loads == pytest.approx(rate(in_oil(preload=0.3), -300.0, 2e3)["pad_load"], rel=0.03)


def test_a_light_load_on_one_pad_without_preload_is_rated():
    keys = {"pads": 3, "pad_angle": "108 deg", "load_position": "on-pad", "pivot_stiffness": 5e8}
    rating = rate(in_oil(preload=0, **keys), 1000.0, 300.0)
    assert rating["pad_load"] == pytest.approx([300, 0, 0], rel=2e-3)
