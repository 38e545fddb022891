"""The damper whose gap varies along its lands: closed forms, and a fine two-dimensional film."""

import numpy as np
import pytest
from damper_cases import MU, RHO, SETTING, THEORIES, TWO_LANDS, C, L, R, damper
from film_cases import fine_film, hole_in_a_land, product_film
from scipy.integrate import quad

import rotorsim as rs
from rotorsim.elements.element import Duty

SEALED = 12 * np.pi * MU * R**3 * L / C**3
GROOVED = {
    "theory": "finite",
    "lands": [{"at": 0.044, "length": 0.008}, {"at": 0.056, "length": 0.008}],
    "grooves": [{"at": 0.05, "length": 0.004, "depth": 4e-4}],
}
HOLES = [{"at": 0.05, "angle": f"{angle} deg", "diameter": 1e-3} for angle in (100, 220)]


def land(*ends):
    return [{"at": 0.05, "length": L, "ends": ends}]


def rate(eccentricity=1e-3, speed=1000.0, **keys):
    return damper(**keys).rate(SETTING, Duty(speed=speed, film=C * (1 - eccentricity)))


def motions(part, eccentricity, count=3):
    """Random tilted places, whose worst end has this eccentricity, and random velocities."""
    random = np.random.default_rng(0)
    span = max(abs(z - part.position) for band in part.bands for z in band.edges)
    for _ in range(count):
        place, velocity = (random.normal(size=(2, 2)) + 1j * random.normal(size=(2, 2))) / [1, span]
        worst = max(abs(place[0] + side * span * place[1]) for side in (-1, 1))
        yield place * eccentricity * C / worst, 0.05 * velocity, np.array([1, 1 / span])


@pytest.mark.parametrize("eccentricity", [0.3, 0.7])
@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"lands": TWO_LANDS},
        {"lands": land("fed", "open"), "supply_pressure": 2e5},
        {"lands": land("sealed", "open")},
        {"theory": "finite"},
        {"theory": "finite", "lands": land(1e-9, 3e-10)},
        {"theory": "finite", "lands": land("open", "fed"), "supply_pressure": 2e5},
        GROOVED,
        {**GROOVED, "holes": HOLES, "supply_pressure": 3e5, "cavitation_pressure": -5e4},
    ],
    ids=str,
)
def test_forces_moments_and_flow_match_a_fine_film(keys, eccentricity):
    part = damper(**keys)
    for place, velocity, scale in motions(part, eccentricity):
        found = product_film(part.law(SETTING), place, velocity)
        expected = fine_film(part, place, velocity, (160, 64))
        misfit, size = (np.linalg.norm(each[:2] * scale) for each in (found - expected, expected))
        assert misfit < 0.015 * size
        assert found[2] == pytest.approx(expected[2], rel=0.01)


def test_the_fine_film_has_converged():
    part = damper(**GROOVED, holes=HOLES, supply_pressure=3e5)
    place, velocity, _ = next(motions(part, 0.7))
    coarse, fine = (fine_film(part, place, velocity, cells) for cells in ((160, 64), (320, 96)))
    assert coarse == pytest.approx(fine, rel=5e-3)


@pytest.mark.parametrize("degrees", [270, 275])
def test_a_hole_under_a_land_lifts_it(degrees):
    hole = {"at": 0.051, "angle": f"{degrees} deg", "diameter": 1.5e-3}
    keys = {"theory": "finite", "supply_pressure": 3e5, "holes": [hole]}
    push, flow = hole_in_a_land(L, 0.001, 1.5e-3, 3e5)
    lift = -push * np.sin(np.radians(degrees))
    rating = rate(**keys)
    assert rating["force_steady_y"] == pytest.approx(lift, rel=0.04) and lift > 0
    assert product_film(damper(**keys).law(SETTING), (0, 0), (0, 0))[2] == pytest.approx(
        flow, rel=0.04
    )


@pytest.mark.parametrize("eccentricity", [0.01, 0.4, 0.7, 0.9, 0.97])
@pytest.mark.parametrize("cavitation", ["half", "none"])
@pytest.mark.parametrize("theory", THEORIES)
def test_a_parallel_orbit_has_the_mid_plane_laws_force(theory, cavitation, eccentricity):
    tilted, plain = (
        rate(eccentricity, theory=theory, cavitation=cavitation, tilt=tilt)
        for tilt in (True, False)
    )
    size = np.hypot(plain["force_radial"], plain["force_tangential"])
    for name in ("force_radial", "force_tangential"):
        assert tilted[name] == pytest.approx(plain[name], abs=0.015 * size)


@pytest.mark.parametrize(("cavitation", "share"), [("none", 1.0), ("half", 0.5)])
def test_one_land_resists_rocking(cavitation, share):
    exact = share * np.pi * MU * R * L**5 / (60 * C**3)
    assert rate(cavitation=cavitation)["damping_tilt"] == pytest.approx(exact, rel=2e-3)


@pytest.mark.parametrize("theory", ["short", "finite"])
@pytest.mark.parametrize("conductance", [0, 1e-11, 3e-10, 1e-8, 1e-5])
def test_seals_have_their_closed_form(conductance, theory):
    ratio = L / (2 * R)
    leak = 12 * MU * R * conductance
    exact = SEALED * (1 - np.tanh(ratio) / ratio * leak / (leak + C**3 * np.tanh(ratio)))
    rating = rate(theory=theory, cavitation="none", lands=land(conductance, conductance))
    assert rating["damping_tangential"] == pytest.approx(exact, rel=2e-3)


def profile(reynolds):
    half = np.sqrt(1j * reynolds) / 2
    return 3 / half**2 * (1 - np.tanh(half) / half)


@pytest.mark.parametrize("reynolds", [0.1, 12, 150])
@pytest.mark.parametrize(
    ("theory", "seal"), [("short", None), ("long", None), ("finite", None), ("finite", 1e-9)]
)
def test_inertia_has_the_impedance_of_an_oscillating_film(theory, seal, reynolds):
    """The film behaves as one whose viscosity is divided by f, within its seals too."""
    whirl, ratio, viscosity = reynolds * MU / (RHO * C**2), L / (2 * R), MU / profile(reynolds)
    escape = 1 / (1 + C**3 * np.tanh(ratio) / (12 * viscosity * R * seal)) if seal else 1.0
    share = {"short": ratio**2 / 3, "long": 1.0}.get(theory, 1 - np.tanh(ratio) / ratio * escape)
    exact = SEALED * viscosity / MU * share
    keys = {"lands": land(seal, seal)} if seal else {}
    rating = rate(speed=whirl, theory=theory, cavitation="none", fluid_inertia=True, **keys)
    assert rating["damping_tangential"] == pytest.approx(exact.real, rel=5e-3)
    assert -rating["stiffness"] / whirl == pytest.approx(exact.imag, rel=5e-3)


def test_a_grooves_oil_adds_mass_and_raises_the_lands_pressure():
    """Each band's pressure is a constant plus cosh and sinh, joined in pressure and flow."""
    whirl, width, length, depth = 12000.0, 0.002, 0.008, C + 4e-4
    ease_groove, ease_land = (
        h**3 * profile(RHO * whirl * h**2 / MU) / (12 * MU) for h in (depth, C)
    )
    sealed_groove, sealed_land = R**2 / ease_groove, R**2 / ease_land
    g, a = width / R, length / R
    joins = [
        [0, np.cosh(a), np.sinh(a)],
        [np.cosh(g), -1, 0],
        [ease_groove * np.sinh(g), 0, -ease_land],
    ]
    inner, even, odd = np.linalg.solve(joins, [-sealed_land, sealed_land - sealed_groove, 0])
    area = sealed_groove * width + sealed_land * length
    area += R * (inner * np.sinh(g) + even * np.sinh(a) + odd * (np.cosh(a) - 1))
    exact = 2 * np.pi * R * area
    rating = rate(speed=whirl, cavitation="none", fluid_inertia=True, **GROOVED)
    assert rating["damping_tangential"] == pytest.approx(exact.real, rel=0.01)
    assert rating["added_mass"] * whirl == pytest.approx(exact.imag, rel=0.01)
    plain = rate(speed=whirl, cavitation="none", fluid_inertia=True, **{**GROOVED, "grooves": ()})
    assert rating["added_mass"] > 2 * plain["added_mass"]


@pytest.mark.parametrize("eccentricity", [0.3, 0.6])
@pytest.mark.parametrize("theory", ["short", "long", "finite"])
def test_inertia_follows_the_eccentricity(theory, eccentricity):
    """On a circular orbit, by the averaged momentum equation of a one-dimensional flow."""
    e, length = eccentricity, L / 8 if theory == "finite" else L

    def pull(angle):
        h, cos, sin = 1 - e * np.cos(angle), np.cos(angle), np.sin(angle)
        if theory != "long":
            return R * length**3 / 12 * (cos / h - 17 / 7 * e * sin**2 / h**2) * cos
        flow = 1 - 2 * (1 - e * e) / (2 + e * e) / h
        return R**3 * length * sin**2 / h * (1 - 17 / 7 * flow + 9 / 7 * flow**2)

    exact = 1.2 * RHO / C * quad(pull, 0, 2 * np.pi)[0]
    rating = rate(e, 100.0, length=length, theory=theory, cavitation="none", fluid_inertia=True)
    assert rating["added_mass"] == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize(
    ("keys", "nudged"),
    [
        ({"theory": "long"}, {"supply_pressure": 1.0}),
        ({}, {"supply_pressure": 1.0}),
        ({"theory": "finite"}, {"cavitation_pressure": -1.0}),
        ({"lands": land("sealed", "sealed")}, {"lands": land(1e-18, 1e-18)}),
        ({"theory": "finite"}, {"lands": land(1.0, 1.0)}),
        (
            {"theory": "finite", "lands": [{"at": 0.05, "length": 0.02}]},
            {**GROOVED, "grooves": [{"at": 0.05, "length": 0.004, "depth": 1e-12}]},
        ),
    ],
    ids=str,
)
def test_the_force_is_continuous_in_every_key(keys, nudged):
    plain, near = (rate(0.3, 1e4, fluid_inertia=True, **{**keys, **more}) for more in ({}, nudged))
    for name in ("force_radial", "force_tangential"):
        assert near[name] == pytest.approx(plain[name], rel=5e-3)


def test_a_fed_land_takes_poiseuilles_flow_and_says_when_it_draws_air():
    keys = {"lands": land("fed", "open"), "supply_pressure": 2e5}
    flow = 2 * np.pi * R * C**3 * 2e5 / (12 * MU * L)
    slow, fast = rate(0.4, 100.0, **keys), rate(0.4, 5000.0, **keys)
    assert slow["flow"] == pytest.approx(flow * (1 + 1.5 * 0.4**2))
    assert fast["squeeze_over_feed"] == pytest.approx(2 * R * L * 0.4 * C * 5000 / flow)
    assert [any("draw air" in w for w in each.warnings) for each in (slow, fast)] == [False, True]


def test_a_rating_does_not_depend_on_where_its_one_hole_stands():
    keys = {**GROOVED, "supply_pressure": 3e5, "fluid_inertia": True}
    angles = "57 deg", "190 deg"
    top, side = (rate(0.4, 4000.0, **keys, holes=[{**HOLES[0], "angle": a}]) for a in angles)
    assert side["flow"] == pytest.approx(top["flow"], rel=0.03)
    assert top["loss_power"] == pytest.approx(top["force_tangential"] * 0.4 * C * 4000)


def test_o_rings_and_an_off_centre_spring():
    rings = [{"at": z, "stiffness": 1e6, "loss_factor": 0.2, "damping": 5} for z in (0.04, 0.06)]
    bare, ringed = rate(), rate(o_rings=rings, centering_stiffness=5e5, centering_offset=(0, 2e-5))
    assert ringed["stiffness"] - bare["stiffness"] == pytest.approx(2.5e6)
    assert ringed["damping_tangential"] - bare["damping_tangential"] == pytest.approx(410)
    assert ringed["damping_tilt"] - bare["damping_tilt"] == pytest.approx(410 * 0.01**2)
    assert ringed["force_steady_y"] == pytest.approx(10)


def test_a_ratings_pressure_gives_its_force():
    for keys in ({}, GROOVED):
        rating = rate(0.5, **keys)
        (field,) = rating.pressure
        along = np.trapezoid(field.pressure, field.across)
        force = R * np.trapezoid(along * np.sin(field.angle), field.angle)
        assert force == pytest.approx(rating["force_tangential"], rel=0.13)


@pytest.mark.parametrize(
    "keys", [{}, {"theory": "long"}, {**GROOVED, "fluid_inertia": True}], ids=str
)
def test_an_end_meets_the_wall_while_the_middle_is_centred(keys):
    part = damper(**keys)
    half = part.bands[-1].edges[1] - part.position
    moments = []
    for eccentricity in (0.9, 1.0, 1.1, 3.0):
        port = part.law(SETTING).evaluate([0, 0, 0, eccentricity * C / half], [0.1, 0, 0, 0, 1.0])
        assert port.signal[:2] == pytest.approx(
            [eccentricity, C * max(1 - eccentricity, 0)], abs=1e-12
        )
        assert np.isfinite(port.stiffness).all() and np.isfinite(port.damping).all()
        moments.append(part.law(SETTING).evaluate([0, 0, 0, eccentricity * C / half]).force[3])
    assert moments[0] == 0 > moments[1] > moments[2]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"lands": land("opne", "open")}, 'must be "open"'),
        ({"lands": land(-1e-9, "open")}, "conductance"),
        ({"lands": land("fed", "open"), "theory": "long"}, "only sealed lands"),
        ({"lands": land("fed", "open"), "tilt": False}, "mid-plane law has no"),
        ({"grooves": [{"at": 0.07, "length": 0.002, "depth": 1e-3}]}, "touches no land"),
        ({"grooves": [{"at": 0.055, "length": 0.004, "depth": 1e-3}]}, "overlap"),
        ({"grooves": [{"at": 0.057, "length": 0.002, "depth": 0.5}]}, "too deep"),
        (
            {
                "grooves": [{"at": 0.057, "length": 0.002, "depth": 1e-3}],
                "lands": land("open", 0.0),
            },
            "a seal stands",
        ),
        ({"holes": HOLES}, "feed holes need it"),
        ({"holes": HOLES[:1] * 2, "supply_pressure": 1e5}, "overlaps another hole"),
        ({"holes": [{**HOLES[0], "at": 0.0559}], "supply_pressure": 1e5}, "does not fit"),
        ({"centering_offset": (0, 1e-5)}, "needs a spring"),
    ],
)
def test_impossible_geometry_is_refused_by_name(keys, words):
    with pytest.raises(rs.InputError, match=words):
        damper(**keys)


def test_lands_that_touch_are_warned_of():
    abutting = [{"at": z, "length": 0.008} for z in (0.046, 0.054)]
    assert "Two lands touch at 50 mm" in next(damper(lands=abutting).notes(SETTING))


@pytest.mark.parametrize(("theory", "warns"), [("short", False), ("finite", True)])
def test_a_grid_that_is_too_coarse_near_the_wall_is_named(theory, warns):
    limits = damper(theory=theory).law(SETTING).limits
    passed = [each for each in limits if each.signal == "eccentricity" and each.excess(0.9) > 0]
    assert ["strongly tilted" in each.message for each in passed] == [True] * warns
