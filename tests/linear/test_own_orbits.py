"""Linear analyses about each damper's own orbit, against closed forms and settled runs."""

import json
import math
import re

import numpy as np
import pytest
from rotor_cases import rotor_model
from scipy.optimize import brentq

import rotorsim as rs
from rotorsim.analysis.linear.forced import Forced
from rotorsim.analysis.linear.scope import refined
from rotorsim.analysis.linear.system import LinearSystem
from rotorsim.cli.linear import response as response_command
from rotorsim.errors import InputError

MASS, SPRING, CLEARANCE, UNBALANCE = 10.0, 0.9e6, 100e-6, 170e-6
FILM = 5e-3 * 0.04 * 0.008**3 / CLEARANCE**3  # mu R L^3 / c^3
RPM = math.pi / 30


def bistable(unbalance=UNBALANCE, films=1, **keys):
    """A rigid rotor of 10 kg on short half films, each with an equal share of everything."""
    places = {"f": 0.05} if films == 1 else {"f": 0.0, "g": 0.1}
    film = {"housing": "h", "diameter": 0.08 / films, "clearance": CLEARANCE, **keys}
    film["centering_stiffness"] = SPRING / films
    bearing = {"type": "linear", "housing": "h", "stiffness": 5e10, "damping": 2000}
    shaft = rotor_model([{"length": 0.1, "diameter": 0.02}], {}).rotor().body.mass
    tilting = {"diametral_inertia": 1e-3} if films > 1 else {}
    return rotor_model(
        [{"length": 0.1, "diameter": 0.02}],
        {"l": {**bearing, "at": 0.0}, "r": {**bearing, "at": 0.1}},
        {"model": "rigid"},
        wheel={"d": {"at": 0.05, "mass": 9, "diametral_inertia": 1e-3}},
        housing={"h": {"at": 0.05, "mass": MASS - 9 - shaft, **tilting}},
        damper={n: {**film, "lands": [{"at": z, "length": 0.008}]} for n, z in places.items()},
        unbalance={"u": {"at": 0.05, "amount": unbalance}},
        probe={"p": {"at": 0.05}},
        oil={"viscosity": 5e-3, "density": 850},
        gravity=0,
    )


def coefficients(e, speed):
    stiffness = SPRING + speed * 2 * FILM * e / (1 - e**2) ** 2
    return stiffness, math.pi * FILM / (2 * (1 - e**2) ** 1.5)


def closed_form(rpm):
    """Every eccentricity at which the film and the rotor's inertia balance the unbalance."""
    speed = rpm * RPM

    def surplus(e):
        stiffness, damping = coefficients(e, speed)
        force = e * CLEARANCE * np.hypot(stiffness - MASS * speed**2, damping * speed)
        return force - UNBALANCE * speed**2

    grid = np.linspace(0, 0.99, 2000)
    return [brentq(surplus, *grid[[i, i + 1]]) for i in np.flatnonzero(np.diff(surplus(grid) > 0))]


def response(model, *rpms, **keys):
    return rs.response(model, [f"{n} rpm" for n in rpms], eccentricity="orbit", **keys)


def several(result):
    return [note for note in result.warnings if "several orbits" in note]


@pytest.mark.parametrize("films", [1, 2])
@pytest.mark.parametrize("way", [1, -1])
def test_the_orbit_is_the_closed_forms(films, way):
    found = response(bistable(films=films), *(way * n for n in (3000, 4500, 7500)))
    expected = [closed_form(abs(speed) / RPM)[0] for speed in found.speeds]
    assert sorted(expected) == pytest.approx([0.2003, 0.2927, 0.7427], abs=1e-4)
    assert len(found.eccentricities) == films
    for sizes in found.eccentricities.values():
        assert sizes == pytest.approx(expected, rel=1e-3)
    assert found.orbit("p") / CLEARANCE == pytest.approx(expected, rel=1e-3)
    named = re.findall(r"(\d+) rpm", " ".join(several(found)))  # met in the search for the peak
    assert all(3552 < int(rpm) < 3755 for rpm in named)


@pytest.mark.parametrize("rpm", [3545, 3560, 3650, 3748, 3762])
def test_between_the_folds_the_run_ups_branch_is_followed_and_named(rpm):
    found, expected = rs.modes(bistable(), f"{rpm} rpm", eccentricity="orbit"), closed_form(rpm)
    assert (len(expected) == 3) == (3552 < rpm < 3755)
    assert found.eccentricities == {"damper/f": pytest.approx(expected[-1], rel=3e-3)}
    said = [bool(re.match("damper/f.*The largest is followed", n)) for n in several(found)]
    assert said == [True] * (len(expected) == 3)


def test_modes_and_the_diagram_have_the_orbits_stiffness_and_damping():
    stiffness, damping = coefficients(closed_form(3000)[0], 3000 * RPM)
    root = np.roots([MASS, damping, stiffness]).max()
    mode = rs.modes(bistable(), "3000 rpm", eccentricity="orbit")[0]
    assert mode.eigenvalue == pytest.approx(root, rel=2e-3)
    diagram = rs.campbell(bistable(), ("0 rpm", "3000 rpm"), points=4, eccentricity="orbit")
    assert diagram.branches[0].modes[-1].eigenvalue == pytest.approx(root, rel=2e-3)
    expected = [0, *(closed_form(rpm)[0] for rpm in (1000, 2000, 3000))]
    assert diagram.to_dict()["eccentricities"] == {"damper/f": pytest.approx(expected, rel=2e-3)}


def test_the_oils_inertia_moves_a_small_orbit_as_its_added_mass_does():
    added, speed = math.pi * 850 * 0.04 * 0.008**3 / (10 * CLEARANCE), 2800 * RPM
    model = bistable(1e-6, cavitation="none", fluid_inertia=True)
    film = SPRING - added * speed**2 + 1j * speed * math.pi * FILM
    moved = 1e-6 * speed**2 / (film - MASS * speed**2)
    found = response(model, 2800)
    assert found["probe/p/x"][0] == pytest.approx(moved, rel=5e-3)
    assert found["damper/f/force_x"][0] == pytest.approx(-film * moved, rel=5e-3)


def test_an_orbit_that_the_film_cannot_carry_is_named():
    found = response(bistable(0.03).replace({"oil.viscosity": 5e-4}), 6000)
    assert any(re.match("damper/f, at 6000 rpm: no orbit inside", n) for n in found.warnings)
    assert 0.9 < found.eccentricities["damper/f"][0] <= 1


def test_an_ellipse_counts_by_its_major_axis():
    model = bistable().replace({"support.s": {"housing": "h", "at": 0.05, "kxx": 3e6}})
    found = response(model, 3000)
    assert found.eccentricities["damper/f"] == pytest.approx(found.orbit("p") / CLEARANCE, 1e-3)
    assert any("flat ellipse" in note for note in found.warnings)


@pytest.mark.parametrize("more", [1, 5])
def test_a_turbocharger_settles_on_the_orbit_found(more):
    """Its balls become springs, so that the film is all that is not linear."""
    model = rs.load("turbocharger", {"gravity": 0, "run": None, "thrust": None})
    spring = {"type": "linear", "stiffness": 3e7, "damping": 300}
    model = model.replace(
        {
            f"bearing.{n}": {**spring, "at": b.at, "housing": b.housing}
            for n, b in model.bearing.items()
        }
        | {f"unbalance.{n}.amount": more * u.amount for n, u in model.unbalance.items()}
        | {"run": {"speed": "90000 rpm", "duration": 0.15}}
    )
    found, run = response(model, 90000), rs.simulate(model)
    last = slice(-len(run["time"]) // 10, None)
    ((path, sizes),) = found.eccentricities.items()
    assert sizes[0] == pytest.approx(run[f"{path}/eccentricity"][last].mean(), rel=0.01)
    for probe in model.probe:  # the start leaves a slow whirl that takes far longer to fade
        place = (run[f"probe/{probe}/x"] + 1j * run[f"probe/{probe}/y"])[last]
        turning = place * np.exp(-1j * 90000 * RPM * run["time"][last])
        radius = abs(np.average(turning, weights=np.hanning(place.size)))
        assert found.orbit(probe)[0] == pytest.approx(radius, rel=0.01)


def test_a_held_rings_orbit_gives_the_same_response_when_stated():
    model = rs.load("turbocharger_semi_floating", {"gravity": 0})
    model = model.replace({"bearing.turbine_side.semi_floating": False})
    found = response(model, 60000)
    ((size,),) = found.eccentricities.values()
    stated = rs.response(model, "60000 rpm", eccentricity=float(size))
    for path, values in found.signals.items():
        assert values == pytest.approx(stated[path], rel=1e-6)
    system = LinearSystem(refined(model, 16), 180000 * RPM, float(size))
    steady = Forced(system, [x for x in system.machine.loads if x.oscillates]).at(60000 * RPM)
    around = np.outer(np.exp(1j * np.linspace(0, math.pi, 60)), system.rows[0] @ steady.motion)
    widest = max(system.elements[0].eccentricity(steady.speed, at) for at in around.real)
    assert widest == pytest.approx(size, rel=1e-3)


def test_another_load_meets_the_film_of_the_unbalances_orbit():
    shake = {"at": 0.05, "direction": "x", "amount": 200, "frequency": "50 Hz"}
    found = response(bistable().replace({"force.shake": shake}), 1500, to="shake")
    assert found.eccentricities["damper/f"] == pytest.approx(closed_form(1500), rel=1e-3)
    assert any("this load moves it farther" in note for note in found.warnings)


def test_a_stated_orbit_stays_the_default_and_names_the_option():
    found = rs.response(bistable(), "4000 rpm")
    assert (found.eccentricity, found.to_dict()["eccentricities"]) == (0.1, {})
    assert 'to "orbit"' in " ".join(found.warnings)


def test_the_command_reports_the_orbits(capsys):
    response_command("turbocharger", speed=["60000 rpm"], eccentricity="orbit", json=True)
    found = json.loads(capsys.readouterr().out)
    assert found["eccentricity"] == "orbit"
    assert [0 < size < 1 for (size,) in found["eccentricities"].values()] == [True]


def test_what_has_no_orbit_is_refused_or_needs_none():
    with pytest.raises(InputError, match="no unbalance"):
        rs.modes(bistable().replace({"unbalance": {}}), "3000 rpm", eccentricity="orbit")
    with pytest.raises(InputError, match='or "orbit"'):
        rs.modes(bistable(), "3000 rpm", eccentricity="own")
    assert rs.modes(rs.load("stodola"), "3000 rpm", eccentricity="orbit").eccentricity is None
