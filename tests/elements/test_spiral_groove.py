"""The spiral-groove bearing: Dolnicek's figures, its warnings, and a rotor's thrust in time."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import trapezoid
from thrust_cases import run, with_rotor

import rotorsim as rs
from rotorsim.cli.text_sketch import text_sketch
from rotorsim.elements.port import Z
from rotorsim.elements.thrust.groove_rating import port_damping
from rotorsim.errors import InputError
from rotorsim.tribology.gas.groove_tables import film_at

EXAMPLE = Path(__file__).parents[1] / "data" / "spiral_groove.toml"
FAST = "60000 rpm"


def model(**keys):
    return rs.load(EXAMPLE).replace({f"bearing.main.{key}": value for key, value in keys.items()})


def rate(bearing, speed=FAST, **duty):
    return rs.rate(bearing, "main", speed=speed, **duty)


def rotor(force, speed, **keys):
    bearing = model(at="25 mm", theory="annular", **keys)
    return with_rotor(bearing, "20 mm", force, speed=speed, duration="0.3 s", sample_rate="20 kHz")


def test_reference_figures():
    """Dolnicek's; the stiffness and the load at 4 um were computed by a separate program."""
    rating = rate(model(), film="8 um")
    expected = {"load": 91.04, "loss_power": 30.75, "pressure_rise": 115.0e3, "stiffness": 2.671e7}
    expected |= {"groove_depth_min": 20.8e-6, "groove_depth_max": 29.6e-6, "film_min": 8e-6}
    assert {name: rating[name] for name in expected} == pytest.approx(expected, rel=3e-4)
    assert rate(model(), film="4 um")["load"] == pytest.approx(312.8, rel=3e-4)
    assert rate(model(), axial="312.8 N")["film_min"] == pytest.approx(4e-6, rel=3e-4)


@pytest.mark.parametrize("film", ["2 um", "8 um", "100 um"])
def test_the_compressible_theory_tends_to_the_closed_form(film):
    gas, liquid = (
        rate(model(theory=t), "20 rpm", film=film) for t in ("compressible", "incompressible")
    )
    for name in ("load", "stiffness", "loss_power", "pressure_rise", "mass_flow"):
        assert gas[name] == pytest.approx(liquid[name], rel=2e-3)
    assert gas["damping"] == pytest.approx(liquid["damping"], rel=0.02)


def test_shallow_grooves_damp_like_a_plain_ring():
    rating = rate(model(theory="annular", groove_depth="0.2 um"), "0 rpm", film="25 um")
    outer, inner = 25e-3, 11e-3
    moment = outer**4 - inner**4 - (outer**2 - inner**2) ** 2 / math.log(outer / inner)
    assert rating["damping"] == pytest.approx(1.5 * math.pi * 18.5e-6 * moment / 25e-6**3, rel=0.02)


@pytest.mark.parametrize("rpm", [1e3, 6e4, 3e5])
@pytest.mark.parametrize("film", [2e-6, 4e-6, 8e-6, 16e-6, 40e-6])
def test_the_law_follows_a_finely_solved_film(rpm, film):
    machine = model(theory="annular")
    bearing = machine.bearing["main"]
    law = bearing.law(machine.setting(bearing))
    port = law.evaluate([0, 0, 50e-6 - film], speed=rpm * math.pi / 30)
    exact = film_at(bearing.shape, film / 20e-6, law.rating(port, {})["pumping_number"], 96)
    force, time = 101.3e3 * 25e-3**2, 12 * 18.5e-6 * (25e-3 / 20e-6) ** 2 / 101.3e3
    assert -port.force[Z] == pytest.approx(force * exact.load[0], rel=1e-3)
    frequencies = math.tau * np.geomspace(1, 1e4, 25)
    found = [port.stiffness[Z, Z] + 1j * w * port_damping(port, w) for w in frequencies]
    assert found == pytest.approx(force / 20e-6 * exact.impedance(frequencies * time)[0], rel=0.03)


def test_the_derivatives_are_those_of_the_lagging_force():
    machine = model(theory="annular", end_play="40 um")
    law = machine.bearing["main"].law(machine.setting(machine.bearing["main"]))

    def at(z=11e-6, velocity=0.01):
        return law.evaluate([0, 0, z], [0, 0, velocity], speed=6000.0, state=[1.0, -2.0])

    port, above, below = at(), at(11.001e-6), at(10.999e-6)
    slopes = (above.state_rate - below.state_rate) / 2e-9
    assert port.rate_by_displacement[:, Z] == pytest.approx(slopes, rel=1e-4)
    assert port.stiffness[Z, Z] == pytest.approx((below.force - above.force)[Z] / 2e-9, rel=1e-4)
    faster = at(velocity=1.01).state_rate - port.state_rate
    assert port.rate_by_velocity[:, Z] == pytest.approx(faster)


def test_a_run_warns_of_a_hammer_and_shows_it(tmp_path):
    machine = rotor("80 N", FAST, end_play="40 um").replace({"run.duration": "50 ms"})
    result, signal = run(machine, tmp_path)
    assert np.ptp(signal("force_z")[-200:]) > 40
    assert "pneumatic hammer" in " ".join(result.summary().warnings)


def test_pressure_flow_and_heat_agree_with_the_load_and_loss():
    rating = rate(model(theory="annular", heat_share=0.5), film="10 um")
    (field,) = rating.pressure
    load = trapezoid(math.tau * field.across * field.pressure[0], field.across)
    assert load == pytest.approx(rating["load"], rel=2e-3)
    squares = (101.3e3 + rating["pressure_rise"]) ** 2 - 101.3e3**2
    seal = math.pi * 1e-15 * squares / (12 * 18.5e-6 * 287.05 * 293.15 * math.log(29.56 / 22))
    assert rating["mass_flow"] == pytest.approx(seal, rel=1e-3)
    carried = rating["mass_flow"] * 1004.7 * rating["temperature_rise"]
    assert carried == pytest.approx(0.5 * rating["loss_power"], rel=1e-3)


def test_two_faces_oppose_each_other():
    both = rate(model(end_play="30 um"), film="10 um")
    near, far = (rate(model(), film=film) for film in ("10 um", "20 um"))
    assert both["load"] == pytest.approx(near["load"] - far["load"])
    for name in ("stiffness", "loss_power", "mass_flow"):
        assert both[name] == pytest.approx(near[name] + far[name])


def test_sense_of_rotation():
    forward = rate(model(), film="12 um")["load"]
    assert rate(model(rotation="negative"), "-" + FAST, film="12 um")["load"] == forward
    backward = rate(model(), "-" + FAST, film="12 um")
    assert backward["load"] == pytest.approx(-forward)
    assert "pump outward" in backward.warnings[0]
    vacuum = 101.3e3 * math.pi * (25e-3**2 - 11e-3**2)
    assert -vacuum < rate(model(theory="annular"), "-" + FAST, film="2 um")["load"] < 0


@pytest.mark.parametrize(
    ("keys", "film", "words"),
    [
        ({}, "6 um", "Knudsen"),
        ({}, "8 um", "closed form is incompressible"),
        ({}, "20 um", "straight strip"),
        ({}, "4 um", "compressed within each land"),
        ({}, "0.5 um", "collar rubs"),
        ({"grooves": 8}, "20 um", "needs 15 or more"),
        ({"heat_share": 1}, "20 um", "gas warms"),
        ({"theory": "annular"}, "8 um", "pneumatic hammer"),
    ],
)
def test_warnings(keys, film, words):
    assert words in " ".join(rate(model(**keys), film=film).warnings)
    assert not rate(model(theory="annular"), film="20 um").warnings


@pytest.mark.parametrize(
    ("speed", "words"),
    [(FAST, "cannot carry 5000 N .* at most"), ("0 rpm", "faces touch"), ("-1 rpm", "suck")],
)
def test_loads_that_are_refused(speed, words):
    with pytest.raises(InputError, match=words):
        rate(model(), speed, axial="5 kN")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"gas": None}, "gas: is missing"),
        ({"gas.viscosity": "18 mPa*s"}, "no gas"),
        ({"gas.heat_capacity_ratio": 1}, "above 1"),
        ({"bearing.main.groove_depth": 20}, "check the unit"),
        ({"bearing.main.groove_angle": "90 deg"}, "from the radius"),
        ({"bearing.main.grooved_fraction": 1}, "0.05 to 0.95"),
    ],
)
def test_model_faults(changes, words):
    with pytest.raises(InputError, match=words):
        model().replace(changes)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_run_lifts_off_and_settles_on_the_rated_film(sign, tmp_path):
    speed = [["0 s", "0 rpm"], ["0.15 s", "0 rpm"], ["0.2 s", FAST], ["0.3 s", FAST]]
    machine = rotor(sign * 20.0, speed, end_play="50 um")
    signal = run(machine, tmp_path)[1]
    rating = rate(machine, axial="20 N")
    assert signal("film_min").min() < 8e-6
    assert signal("force_z")[-1] == pytest.approx(-sign * 20, rel=1e-3)
    for name in ("film_min", "loss_power", "mass_flow"):
        assert signal(name)[-1] == pytest.approx(rating[name], rel=1e-3)


@pytest.mark.parametrize("speed", [0.0, -300.0])
def test_contact_carries_the_load_at_standstill_and_the_suction_too(speed, tmp_path):
    machine = rotor("400 N", f"{speed} rad/s", gap="10 um", roughness="2 um")
    result, signal = run(machine, tmp_path)
    contact, warnings = signal("contact_force")[-1], " ".join(result.summary().warnings)
    assert contact > 410 if speed else contact == pytest.approx(400, rel=0.01)
    assert "collar rubs" in warnings
    assert ("turn backward" in warnings) == bool(speed)


@pytest.mark.parametrize("share", [0.8, 1.25])
def test_the_axial_mode_turns_unstable_at_the_critical_mass(share):
    machine = rotor("60 N", FAST)
    extra = share * rate(machine, axial="60 N")["critical_mass"] / machine.mass_properties().mass
    steel = {"youngs_modulus": "210 GPa", "poisson_ratio": 0.3, "density": 7850 * extra}
    modes = rs.modes(machine.replace({"material.steel": steel}), FAST)
    assert (min(m.log_decrement for m in modes if m.kind == "axial") < 0) == (share > 1)


def test_sketches_show_a_collar():
    machine = rotor("1 N", FAST, end_play="50 um")
    (row,) = (line for line in text_sketch(machine).splitlines() if "bearing.main" in line)
    assert "I" in row and "A" not in row
    outlines = [patch.get_xy() for patch in rs.plot.sketch(machine).patches]
    at_rim = sorted(xy[:4, 0].mean() for xy in outlines if np.isclose(xy[:, 1].max(), 25))
    assert at_rim == pytest.approx([23.4, 25, 26.6])
