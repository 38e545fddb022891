"""The ball bearing at speed: race control, the life from its balls, its rings and its films."""

import math

import numpy as np
import pytest
from ball_cases import BALL, PITCH, SPINDLE, alone, law_of, rated, rotor

import rotorsim as rs


@pytest.mark.parametrize(
    ("thrust", "rpm", "angles", "loads", "shift", "cage"),
    [
        (60, 1, (17.38, 17.38), (18.26, 18.26), 8.30, 0.4054),
        (60, 60000, (21.02, 12.82), (15.21, 21.85), 6.66, 0.4096),
        (60, 120000, (24.83, 5.86), (12.99, 41.68), 1.01, 0.4215),
        (200, 60000, (21.14, 17.78), (50.41, 56.91), 15.71, 0.4079),
        (200, 120000, (24.71, 12.88), (43.49, 70.40), 13.26, 0.4143),
    ],
)
def test_race_control_matches_a_jones_harris_program(thrust, rpm, angles, loads, shift, cage):
    """The figures are from S. Sudhof's OpenJones."""
    found, races = rated(rpm, thrust), ("inner", "outer")
    degrees = [math.degrees(found[f"contact_angle_{race}"]) for race in races]
    assert degrees == pytest.approx(angles, abs=0.02)
    assert [found[f"ball_load_{race}_001"] for race in races] == pytest.approx(loads, rel=1e-3)
    assert found["displacement_axial"] * 1e6 == pytest.approx(shift, abs=0.03)
    assert found["ftf"] * 60 / rpm == pytest.approx(cage, abs=2e-4)


def test_each_ball_obeys_harris_equations_under_a_combined_load():
    found = rated(30000, 900, 500, **SPINDLE)
    size, mass = 0.009 / 0.07, rs.Model().materials["steel"].density * math.pi * 0.009**3 / 6
    speeds = []
    for ball in range(1, 20):
        qi, qo, ai, ao = (
            found[f"{kind}_{race}_{ball:03}"]
            for kind in ("ball_load", "contact_angle")
            for race in ("inner", "outer")
        )
        orbit = 1000 * math.pi * (1 - size * math.cos(ai)) / (1 + math.cos(ai - ao))
        pitch = math.atan2(math.sin(ao), math.cos(ao) + size)
        spin = orbit * (1 + size * math.cos(ao)) / (size * math.cos(ao - pitch))
        friction = 2 * (mass * 0.009**2 / 10) * spin * orbit * math.sin(pitch) / 0.009
        outward = qi * math.cos(ai) + mass * 0.035 * orbit**2 + friction * math.sin(ao)
        assert outward == pytest.approx(qo * math.cos(ao), rel=1e-5)
        assert qi * math.sin(ai) == pytest.approx(
            qo * math.sin(ao) + friction * math.cos(ao), rel=1e-5
        )
        speeds.append(orbit)
    # The lightest balls count for a little less.
    assert found["cage_speed"] == pytest.approx(np.mean(speeds), rel=5e-4)


@pytest.mark.parametrize("keys", [{}, {"elastic_film": True}], ids=str)
def test_the_stiffness_is_the_slope_of_the_force(keys):
    law, place = law_of(preload=60, **keys), np.array([2e-6, -1e-6, 1e-6, 2e-4, -1e-4])
    steps = np.array([1, 1, 1, 100, 100]) * 1e-9
    slopes = [
        (
            law.evaluate(place - step, speed=12e3).force
            - law.evaluate(place + step, speed=12e3).force
        )
        / (2 * step.sum())
        for step in np.diag(steps)
    ]
    stiffness = law.evaluate(place, speed=12e3).stiffness
    scale = np.sqrt(np.outer(*[np.diag(stiffness)] * 2))
    assert stiffness / scale == pytest.approx(np.transpose(slopes) / scale, abs=1e-4)


def test_a_defects_line_moves_with_the_cage():
    model = rotor("120000 rpm", "30 ms", waviness=[{"on": "outer", "waves": 11, "amplitude": 1e-7}])
    result = rs.simulate(model.replace({"bearing.b.waviness": []}))
    force = result["bearing/a/force_z"][1000:]
    spectrum = np.abs(np.fft.rfft((force - force.mean()) * np.hanning(len(force)), 1 << 18))
    line = spectrum.argmax() * 200e3 / (1 << 18)
    assert line == pytest.approx(rs.rate(model, "a", speed="120000 rpm")["bpfo"], rel=1e-3)
    assert line > 1.02 * model.bearing["a"].orders["bpfo"] * 2000


def test_a_worn_pocket_pushes_at_the_cages_speed():
    defect = {"cage_defects": [{"element": 1, "shift": "5 deg"}], "preload": 60}
    ball = rated(1, 60)
    pressing = ball["ball_load_max"] * math.cos(ball["contact_angle_inner"])
    law = law_of(**defect, kinematics="nominal")
    first, later = (complex(*law.evaluate(angle=a).force[:2]) for a in (0.0, 1.0))
    assert abs(first) == pytest.approx(2 * pressing * math.sin(math.radians(2.5)), rel=1e-4)
    assert np.angle(later / first) == pytest.approx(alone().bearing["b"].orders["ftf"])


@pytest.mark.parametrize(
    ("axial", "radial", "keys", "within"),
    [(None, 300, {"contact_angle": "0 deg"}, 0.01), (60, None, {}, 0.03), (200, None, {}, 0.03)],
)
def test_the_two_lives_agree_when_slow(axial, radial, keys, within):
    found = rated(100, axial, radial, **keys)
    assert found["reference_load"] == pytest.approx(found["equivalent_load"], rel=within)
    ratio = found["dynamic_rating"] / found["reference_load"]
    assert found["reference_life"] == pytest.approx(1e6 * ratio**3 * 60 / 100)


def test_centrifugal_load_shortens_only_the_reference_life_and_a_run_agrees():
    light = rated(120000, 20)
    assert light["reference_life"] < 0.2 * light["rating_life"]
    model = rotor("120000 rpm", "10 ms", preload=10)
    life = rs.simulate(model).summary(after="5 ms").life["a"]
    expected = rs.rate(model, "a", speed="120000 rpm")["reference_life"]
    assert life.reference_life == pytest.approx(expected, rel=2e-3)


def ring_growth(bore, race, interference, speed):
    """Of the race, from the disc's equation: u = A r + B / r - k r^3 in the ring and the shaft."""
    steel, (a, b) = rs.Model().materials["steel"], (bore / 2, race / 2)
    nu = steel.poisson_ratio
    k = (1 - nu**2) * steel.density * speed**2 / (8 * steel.youngs_modulus)
    free = [[1 + nu, -(1 - nu) / r**2, 0] for r in (b, a)]
    stress = [(3 + nu) * k * r**2 for r in (b, a)]
    joined = [free[0], [*free[1][:2], -1 - nu], [a, 1 / a, -a]], [stress[0], 0, interference / 2]
    solutions = np.linalg.solve(*joined), np.linalg.lstsq(free, stress)[0]
    return max(each[0] * b + each[1] / b - k * b**3 for each in solutions)


@pytest.mark.parametrize(("interference", "rpm"), [(4e-6, 1), (4e-6, 120000), (1e-7, 120000)])
def test_the_inner_ring_grows_as_lame_found(interference, rpm):
    deep = {"contact_angle": "0 deg", "bore": "10 mm"}
    growth = ring_growth(0.01, PITCH - BALL, interference, rpm * math.pi / 30)
    keys = {"shaft_interference": interference, "centrifugal_growth": True, "clearance": 5e-6}
    grown, tight = (
        rated(rpm, 0, 50, **deep, **keys),
        rated(rpm, 0, 50, **deep, clearance=5e-6 - growth),
    )
    assert grown["displacement_radial"] == pytest.approx(tight["displacement_radial"], rel=1e-6)
    assert any("comes loose" in words for words in grown.warnings) == (interference < 1e-6)


def test_fits_raise_a_fixed_preload():
    free, fitted = (rated(1, preload=60, housing_interference=i)["load_axial"] for i in (0, 3e-6))
    assert free == pytest.approx(60, rel=1e-4)
    assert fitted > 1.5 * free


def test_an_elastic_film_takes_up_its_own_thickness():
    keys = {"preload": 60, "kinematics": "nominal"}
    dry, wet = (rated(30000, 60, **keys, elastic_film=on) for on in (False, True))
    films = wet["film_central_inner"] + wet["film_central_outer"]
    closer = dry["displacement_axial"] - wet["displacement_axial"]
    assert closer * math.sin(wet["contact_angle_inner"]) == pytest.approx(films, rel=0.08)
    assert 0.9 < wet["stiffness_radial"] / dry["stiffness_radial"] < 1
    damping = [
        law_of(**keys, elastic_film=True).evaluate(speed=s).damping[0, 0] for s in (1e3, 8e3)
    ]
    assert damping[1] / damping[0] == pytest.approx(8 ** (0.67 - 1), rel=0.2)


def test_a_starved_film_is_no_thicker_than_its_supply():
    flooded, rich, poor = (
        rated(60000, 60, **keys)["film_central_inner"]
        for keys in ({}, {"oil_layer": "10 um"}, {"oil_layer": "0.03 um"})
    )
    assert rich == pytest.approx(flooded, rel=1e-4)
    assert poor == pytest.approx(0.03e-6, rel=2e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"kinematics": "nominal", "friction": {"model": "contacts"}}, "friction.model"),
        ({"shaft_interference": "6 mm"}, "burst"),
        ({"cage_defects": [{"element": 12, "shift": "1 deg"}]}, "from 1 to 11"),
        ({"cage_defects": [{"element": 2, "shift": "-15 deg"}]}, "overlap"),
        ({"slip_limit": 5}, "under 1"),
    ],
)
def test_impossible_keys_are_refused(keys, words):
    with pytest.raises(rs.InputError, match=words):
        alone(**keys)


@pytest.mark.parametrize(("weight", "thrust"), [(400, 100), (100, 400)])
def test_a_pair_is_rated_as_a_double_row(weight, thrust):
    """ISO 281 at 25 deg has Y = 0.92 up to Fa / Fr = 0.68, and then X = 0.67 and Y = 1.41."""
    forces = {
        name: {"at": 0.03, "direction": name, "amount": amount}
        for name, amount in (("y", weight), ("z", thrust))
    }
    changes = {
        "force": forces,
        "gravity": 0,
        "bearing.a.paired_with": "b",
        "run.start": "equilibrium",
    }
    model = rotor("600 rpm", "5 ms", contact_angle="25 deg").replace(changes)
    life = rs.simulate(model).summary().life
    pair, single = life["a + b"], life["a"]
    expected = weight + 0.92 * thrust if thrust < weight else 0.67 * weight + 1.41 * thrust
    assert pair.equivalent_load == pytest.approx(expected, rel=5e-3)
    assert pair.dynamic_rating == pytest.approx(2**0.7 * single.dynamic_rating)
    assert pair.static_safety == pytest.approx(
        2 * single.static_rating / (weight + 0.76 * thrust), rel=5e-3
    )
    both = sum(life[row].reference_life ** (-10 / 9) for row in "ab") ** -0.9
    assert pair.reference_life == pytest.approx(both, rel=1e-3)
    for wrong in ({"bearing.a.paired_with": "c"}, {"bearing.b.balls": 10}):
        with pytest.raises(rs.InputError, match="paired_with"):
            model.replace(wrong)
