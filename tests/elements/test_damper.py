"""The damper's wall, spring, inertia, rating, advice and refusals."""

from dataclasses import replace

import numpy as np
import pytest
from damper_cases import MU, RHO, SETTING, THEORIES, TWO_LANDS, C, L, R, damper, law, midplane_law
from scipy.integrate import quad, solve_ivp

from rotorsim.elements.damper import Damper
from rotorsim.elements.element import Duty, Setting
from rotorsim.errors import InputError

UNIT = MU * R * L**3 / C**3
SPRUNG_AND_FED = {"lands": TWO_LANDS, "centering_stiffness": 1e5, "supply_pressure": 1e4}
WALL_GAPS = np.array([4, np.sqrt(6), 0, -np.sqrt(6)]) * 0.5e-6  # where the wall's law changes form


@pytest.mark.parametrize("theory", THEORIES)
def test_force_has_no_step_or_kink_at_the_wall(theory):
    film = midplane_law(theory=theory)
    for gap in WALL_GAPS:
        before, after = (film.evaluate([C - gap + s], [0.01, 0.02]) for s in (-1e-13, 1e-13))
        assert after.force == pytest.approx(before.force, rel=1e-5)
        assert after.stiffness == pytest.approx(before.stiffness, rel=1e-4)
    assert np.isfinite(film.evaluate([1e3 * C], [1, 1]).stiffness).all()


@pytest.mark.parametrize("theory", THEORIES)
def test_a_tilted_lands_end_meets_the_wall_without_a_step_or_kink(theory):
    film, lever = law(theory=theory), np.array([1, 1, 1, L / 2, L / 2])
    for gap in WALL_GAPS:
        before, after = (
            film.evaluate([0.8 * C - gap + s, 0, 0, 0.4 * C / L], [0.01, 0.02])
            for s in (-1e-13, 1e-13)
        )
        for name, scale, allowed in (
            ("force", lever, 1e-5),
            ("stiffness", np.outer(lever, lever), 1e-4),
        ):
            first, second = (getattr(port, name) / scale for port in (before, after))
            assert second == pytest.approx(first, abs=allowed * np.abs(first).max())
    assert np.isfinite(film.evaluate([1e3 * C], [1, 1]).stiffness).all()


def test_wall_is_a_spring_once_every_peak_touches():
    film = law(wall_stiffness=2e8, lands=TWO_LANDS)
    assert film.evaluate([0.98 * C]).force[0] == 0
    pressed = film.evaluate([C + 5e-6])
    assert pressed.force[0] == pytest.approx(-2e8 * 5e-6)
    assert pressed.signal[1] == 0


def test_a_mass_thrown_at_the_wall_settles_and_its_energy_is_accounted_for():
    film, mass, load = law(0.002), 0.3, 200.0

    def rates(_, state):
        port = film.evaluate(state[:2], state[2:4])
        return [*state[2:4], *(port.force[:2] + np.array([load, 0])) / mass, port.signal[2]]

    tolerance = np.array([1e-11, 1e-11, 1e-6, 1e-6, 1e-8])
    run = solve_ivp(rates, (0, 0.01), [0, 0, 1, 0.2, 0], "LSODA", rtol=1e-6, atol=tolerance)
    x, y, vx, vy, lost = run.y[:, -1]
    stored = quad(lambda r: -film.evaluate([r]).force[0], 0.98 * C, np.hypot(x, y))[0]
    put_in = load * x + mass * (1.04 - vx**2 - vy**2) / 2
    assert lost + stored == pytest.approx(put_in, rel=1e-4)
    assert np.hypot(x, y) - C == pytest.approx(load / (9e10 * 0.002), rel=0.01)
    assert run.nfev < 4000


def test_centering_spring_is_shared_by_the_lands():
    stiffness = law(lands=TWO_LANDS, centering_stiffness="2 N/um").evaluate().stiffness
    assert stiffness == pytest.approx(2e6 * np.diag([1, 1, 0, 0.012**2, 0.012**2]), abs=1e-8)


def test_added_mass_of_the_mid_plane_law():
    short = np.pi * RHO * R * L**3 / (10 * C)
    full = {"fluid_inertia": True, "cavitation": "none"}
    assert not midplane_law().mass.any()
    assert midplane_law(**full).mass[0, 0] == pytest.approx(short)
    assert midplane_law(fluid_inertia=True).mass[1, 1] == pytest.approx(short / 2)
    for theory in THEORIES:
        film = midplane_law(theory=theory, lands=TWO_LANDS, **full)
        expected = film.evaluate().damping * RHO * C**2 / (10 * MU)
        assert film.mass == pytest.approx(expected, rel=4e-3)


def test_rating_by_film_and_by_load():
    part, whirl = damper(centering_stiffness=1e5, tilt=False), 2000.0
    rating = part.rate(SETTING, Duty(speed=whirl, film=C / 2))
    ct, cr = UNIT * np.pi / (2 * 0.75**1.5), UNIT / 0.75**2
    speed = whirl * C / 2
    assert dict(rating) == pytest.approx(
        {
            "eccentricity": 0.5,
            "film_min": C / 2,
            "force_radial": cr * speed + 1e5 * C / 2,
            "force_tangential": ct * speed,
            "damping_tangential": ct,
            "damping_radial": cr,
            "damping_tilt": 0,
            "added_mass": 0,
            "stiffness": cr * whirl + 1e5,
            "loss_power": ct * speed**2,
            "reynolds_number": RHO * whirl * C**2 / MU,
        }
    )
    assert not rating.warnings
    load = np.hypot(rating["force_radial"], rating["force_tangential"])
    assert part.rate(SETTING, Duty(speed=-whirl, radial=load))["eccentricity"] == pytest.approx(0.5)
    assert part.rate(SETTING, Duty(speed=whirl, radial=0.0))["eccentricity"] == 0
    assert part.rate(SETTING, Duty(speed=whirl))["eccentricity"] == pytest.approx(0.1)
    assert "on its wall" in part.rate(SETTING, Duty(speed=whirl, film=1e-6)).warnings[0]


def test_fluid_inertia_pulls_an_orbit_outward():
    part = damper(fluid_inertia=True, cavitation="none", tilt=False)
    mass = np.pi * RHO * R * L**3 / (10 * C)
    assert part.rate(SETTING, Duty(speed=1e4))["stiffness"] == pytest.approx(-mass * 1e8)


@pytest.mark.parametrize(
    ("duty", "words"),
    [
        (Duty(), "`speed`"),
        (Duty(1e3, axial=5.0), "`axial`"),
        (Duty(1e3, radial=5.0, film=1e-5), "not both"),
        (Duty(1e3, film=2 * C), "at most the clearance"),
        (Duty(1e3, film=0.0), "above zero"),
        (Duty(1e3, radial=1e9), "crush"),
    ],
)
def test_impossible_duties(duty, words):
    with pytest.raises(InputError, match=words):
        damper().rate(SETTING, duty)


@pytest.mark.parametrize("theory", THEORIES)
def test_orbit_coefficients_give_the_force_on_round_and_conical_orbits(theory):
    part = damper(theory=theory, tilt=False, **SPRUNG_AND_FED)
    stiffness, damping, _ = part.orbit_coefficients(SETTING, 0.6, 3000.0)
    for shape in ([1, 0, 0, 0, 0], [0, 0, 0, 1 / 0.012, 0]):
        moved = 0.6 * C * np.array(shape)
        moving = 3000 * np.roll(moved, 1)
        force = part.law(SETTING).evaluate(moved, moving).force
        assert -stiffness @ moved - damping @ moving == pytest.approx(force)


@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize(
    "orbit", [(0.6 * C, 0.0), (0.0, 0.6 * C / 0.018)], ids=["round", "conical"]
)
def test_a_tilted_films_coefficients_take_the_power_of_their_own_orbit(theory, orbit):
    part = damper(theory=theory, **SPRUNG_AND_FED)
    stiffness, damping, _ = part.orbit_coefficients(SETTING, orbit, 3000.0)
    moved = np.array([orbit[0], 0, 0, orbit[1], 0])
    moving = 3000 * np.roll(moved, 1)
    force = part.law(SETTING).evaluate(moved, moving, speed=3000.0).force
    assert moving @ damping @ moving == pytest.approx(-force @ moving)
    assert moved @ stiffness @ moved == pytest.approx(-force @ moved)


def test_orbit_coefficients_at_their_limits():
    stiffness, damping, _ = damper().orbit_coefficients(SETTING, 0, 0)
    assert (stiffness[0, 0], damping[0, 0]) == pytest.approx((0, UNIT * np.pi / 2), abs=1e-6)
    with pytest.raises(InputError, match="eccentricity"):
        damper().orbit_coefficients(SETTING, 1.0, 100.0)


@pytest.mark.parametrize(
    ("keys", "speed", "words"),
    [
        ({}, 500, None),
        ({}, 12566, "Reynolds number reaches 11.9"),
        ({"fluid_inertia": True}, 12566, None),
        ({"length": 2 * R}, 0, "overstates the damping by 40%"),
        ({"length": 2 * R, "theory": "finite"}, 0, None),
        ({"theory": "long"}, 0, "sealed ends"),
        ({"supply_pressure": "3 bar"}, 0, None),
        ({"supply_pressure": "3 bar", "cavitation": "half"}, 0, "in place of"),
        ({"supply_pressure": "3 bar", "cavitation": "none"}, 0, "no effect"),
    ],
)
def test_notes(keys, speed, words):
    notes = damper(**keys).notes(replace(SETTING, top_speed=speed))
    assert [words in note for note in notes] == ([True] if words else [])


def test_a_supply_pressure_acts_even_where_the_table_says_half():
    said_half, said_supply, unfed = (
        law(**keys).evaluate([C / 2], [0, 0.1]).force[1]
        for keys in (
            {"cavitation": "half", "supply_pressure": 3e5},
            {"cavitation": "supply", "supply_pressure": 3e5},
            {},
        )
    )
    assert said_half == said_supply < 1.2 * unfed


def test_a_damper_reads_back_from_its_own_table():
    part = damper(clearance=None, diametral_clearance="180 um", lands=TWO_LANDS)
    assert Damper(**part.model_dump(exclude_none=True)) == part
    assert part.radial_clearance == pytest.approx(C)
    assert part.grip().radial == pytest.approx((0.032, 0.044, 0.058, 0.066))
    assert damper(lands=TWO_LANDS, tilt=False).grip().radial == (0.038, 0.062)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"clearance": None}, "clearance: is missing"),
        ({"diametral_clearance": 2 * C}, "only one"),
        ({"clearance": 90}, "check the unit"),
        ({"clearance": "-1 um"}, "greater than zero"),
        ({"lands": []}, "at least one"),
        ({"lands": [{"at": 0.01, "length": L}, {"at": 0, "length": L}]}, "overlap"),
        ({"lands": [{"at": i, "length": L} for i in range(17)]}, "at most 16"),
        ({"theory": "medium"}, "'short', 'long' or 'finite'"),
        ({"cavitation": "supply"}, "supply_pressure: is missing"),
        ({"supply_pressure": "-1 bar"}, "zero or more"),
        ({"cavitation_pressure": "0.1 bar"}, "gauge"),
        ({"cavitation_pressure": "-2 bar"}, "gauge"),
        ({"roughness": "20 um"}, "tenth of the clearance"),
        ({"centring_stiffness": 1}, "centering_stiffness"),
    ],
)
def test_bad_tables(keys, words):
    with pytest.raises(InputError, match=words):
        damper(**keys)


def test_a_damper_needs_oil():
    with pytest.raises(InputError, match="oil"):
        damper().law(Setting())
