"""The pad thrust bearing: ratings, the heat balance, and a rotor's thrust in time."""

import math
from pathlib import Path

import numpy as np
import pytest
from thrust_cases import run, with_rotor

import rotorsim as rs
from rotorsim.errors import InputError

EXAMPLE = Path(__file__).parents[1] / "data" / "pad_thrust.toml"
FAST = "120000 rpm"
WARM = {"grade": "ISO VG 32", "temperature": "60 degC"}
TILTING = {"profile": "tilting", "depth": None, "taper_fraction": None}


def model(oil=None, **keys):
    changes = {f"bearing.main.{key}": value for key, value in keys.items()}
    return rs.load(EXAMPLE).replace({**changes, **({"oil": oil} if oil else {})})


def rate(bearing, speed=FAST, **duty):
    return rs.rate(bearing, "main", speed=speed, **duty)


def rotor(force, speed, **keys):
    bearing = model(at="25 mm", **keys)
    return with_rotor(bearing, "30 mm", force, speed=speed, duration="0.1 s", sample_rate="50 kHz")


def test_reference_figures():
    """Computed by a separate program."""
    rating = rate(model(), film="15 um")
    assert (rating["load"], rating["loss_power"]) == pytest.approx((318.0, 959), rel=2e-3)
    assert not rating.warnings


@pytest.mark.parametrize(
    "bearing",
    [model(), model(WARM, end_play="70 um"), model(**TILTING, carries_thrust="-z")],
    ids=["plain", "heated, two faces", "tilting"],
)
def test_load_film_and_stiffness_agree(bearing):
    thin, middle, thick = (rate(bearing, film=film) for film in (11.99e-6, 12e-6, 12.01e-6))
    assert rate(bearing, axial=middle["load"])["film_min"] == pytest.approx(12e-6)
    gap = bearing.bearing["main"].starting_gap
    moved = gap * (thin["eccentricity"] - thick["eccentricity"])
    assert middle["stiffness"] == pytest.approx((thin["load"] - thick["load"]) / moved, rel=2e-3)


def test_two_faces_are_two_single_ones():
    both = rate(model(end_play="60 um"), film="20 um")
    near, far = (rate(model(), film=film) for film in ("20 um", "40 um"))
    assert both["load"] == pytest.approx(near["load"] - far["load"])
    for key in ("stiffness", "damping", "loss_power", "flow"):
        assert both[key] == pytest.approx(near[key] + far[key])
    assert rate(model(end_play="60 um"), axial=0.0)["film_min"] == pytest.approx(30e-6)


def test_the_heat_balance_closes():
    bearing = model(WARM, carry_over=0.6)
    rating, oil = rate(bearing, film="12 um"), bearing.oil
    mean, outlet = (rating[key] - 333.15 for key in ("film_temperature", "outlet_temperature"))
    side, through = rating["side_flow"], rating["flow"] - rating["side_flow"]
    drained = oil.density * oil.heat_capacity * (side * mean + 0.4 * through * outlet)
    conducted = 2000 * bearing.bearing["main"].area * mean
    # The side flow leaves at the mean temperature, and the rest at the outlet's.
    assert drained + conducted == pytest.approx(rating["loss_power"], rel=1e-3)
    thinned = {"viscosity": oil.at(rating["film_temperature"]).viscosity, "density": 850}
    assert rating["load"] == pytest.approx(rate(model(thinned), film="12 um")["load"], rel=1e-3)
    assert rate(model(WARM, heat_balance=False), film="12 um")["load"] > 1.5 * rating["load"]


def test_a_polymer_yields_and_insulates():
    def lined(name, oil=None):
        bearing = model(oil, **TILTING, lining=name, lining_thickness="0.4 mm")
        return rate(bearing, "3000 rpm" if oil else FAST, film="8 um")

    rigid, metal, soft = rate(model(**TILTING), film="8 um"), lined("white-metal"), lined("ptfe")
    assert metal["load"] == pytest.approx(rigid["load"], rel=0.02)
    assert soft["load"] < 0.9 * rigid["load"]
    modulus = 540e6 * 0.54 / (1.46 * 0.08)
    assert soft["lining_deflection"] == pytest.approx(soft["peak_pressure"] * 0.4e-3 / modulus)
    assert soft.pressure[0].pressure.max() == pytest.approx(soft["peak_pressure"], rel=0.01)
    assert lined("peek", WARM)["film_temperature"] > lined("white-metal", WARM)["film_temperature"]


def test_a_lining_beyond_the_models_range_warns():
    keys = {**TILTING, "lining": "ptfe", "lining_thickness": "0.4 mm"}
    rating = rate(model(**keys), film="2 um")
    assert any("as far as the model reaches" in warning for warning in rating.warnings)


def test_the_pressure_field_sums_to_the_load():
    from scipy.integrate import trapezoid

    rating = rate(model(WARM), axial="300 N")
    loads = [
        trapezoid(trapezoid(p.pressure * p.across, p.across), p.angle) for p in rating.pressure
    ]
    assert sum(loads) == pytest.approx(300, rel=0.01)


def test_sense_of_rotation():
    forward = rate(model(), film="15 um")
    assert rate(model(rotation="negative"), "-" + FAST, film="15 um")["load"] == forward["load"]
    backward = rate(model(), "-" + FAST, film="15 um")
    assert backward["load"] == 0
    assert "no wedge" in backward.warnings[0]
    central = model(**TILTING, pivot=0.5, crown="5 um")
    one, other = (rate(central, speed, film="10 um")["load"] for speed in (FAST, "-" + FAST))
    assert one == other > 100


def test_limits_warn():
    hot = {"grade": "ISO VG 32", "temperature": "110 degC"}
    warnings = " ".join(rate(model(hot, lining="white-metal"), film="1.5 um").warnings)
    film = 1.25 * math.sqrt(17e-3 * 2e-6 / 12000)
    for words in (f"limit of {film * 1e6:.4g} um", "limit of 5 MPa", "limit of 120 degC"):
        assert words in warnings


@pytest.mark.parametrize(
    ("speed", "duty", "words"),
    [
        ("1000 rpm", {"axial": "5 kN"}, "cannot carry 5000 N .* at most"),
        ("0 rpm", {"axial": "5 N"}, "carries nothing"),
        ("-1000 rpm", {"axial": "5 N"}, "working direction"),
        (FAST, {}, "either `axial` or `film`"),
        (FAST, {"axial": 0.0}, "so light a load"),
        (FAST, {"film": "1 m"}, "at most"),
        (FAST, {"film": "9 um", "radial": "1 N"}, "no radial load"),
    ],
)
def test_duties_that_are_refused(speed, duty, words):
    with pytest.raises(InputError, match=words):
        rate(model(), speed, **duty)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pads": 8}, "overlap"),
        ({"inner_diameter": "30 mm"}, "of outer_diameter"),
        ({"depth": 20}, "check the unit"),
        ({"carries_thrust": "both"}, "end_play: is missing"),
        ({"pivot": 0.6}, "belongs to"),
        ({**TILTING, "pivot": 0.5}, "no wedge"),
        ({"lining": "ptfe"}, "lining_thickness"),
        ({"heat_balance": True}, "with a temperature"),
    ],
)
def test_model_faults(keys, words):
    with pytest.raises(InputError, match=words):
        model(**keys)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_run_settles_on_the_rated_film_on_either_side(sign, tmp_path):
    machine = rotor(sign * 200.0, ["0 rpm", "60000 rpm"], end_play="80 um")
    signal = run(machine, tmp_path)[1]
    rating = rate(machine, "60000 rpm", axial="200 N")
    assert signal("force_z")[-1] == pytest.approx(-sign * 200, rel=1e-3)
    for name in ("film_min", "loss_power"):
        assert signal(name)[-1] == pytest.approx(rating[name], rel=5e-3)


@pytest.mark.parametrize("speed", [0.0, -300.0])
def test_contact_carries_what_the_film_cannot(speed, tmp_path):
    machine = rotor("400 N", f"{speed} rad/s", depth="20 um", gap="5 um", roughness="1 um")
    result, signal = run(machine, tmp_path)
    assert signal("contact_force")[-1] == pytest.approx(400, rel=0.02)
    arm = 2 / 3 * (11**3 - 6**3) / (11**2 - 6**2) * 1e-3
    assert signal("loss_power")[-1] >= 0.98 * 0.1 * 400 * arm * abs(speed)
    assert np.isfinite(signal("force_z")).all()
    assert any("cannot carry the load" in warning for warning in result.summary().warnings)


def test_the_axial_mode_is_the_rotor_on_the_films():
    machine = rotor(0.0, FAST, end_play="80 um").replace({"shaft.sections.0.diameter": "60 mm"})
    rating, mass = rate(machine, axial=0.0), machine.mass_properties().mass
    damped = math.sqrt(rating["stiffness"] / mass - (rating["damping"] / mass / 2) ** 2)
    axial = [mode for mode in rs.modes(machine, FAST) if mode.kind == "axial"]
    assert axial[0].frequency == pytest.approx(damped / math.tau, rel=1e-3)
