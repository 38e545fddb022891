"""A rotor that touches its casing, against closed forms and the balance of energy."""

import numpy as np
import pytest
from rub_cases import (
    CLEARANCE,
    COMPRESSOR,
    CONTACT,
    FRICTION,
    MASS,
    RUB,
    SPRING,
    annular_rub,
    backward_whirl,
    coast_down,
    jeffcott,
    rubbing,
    settled_rub,
)
from scipy.integrate import trapezoid

import rotorsim as rs
from rotorsim.cli.text_sketch import text_sketch
from rotorsim.elements.element import Setting
from rotorsim.parts import Rub

SOLVERS = ["lsoda", "bdf", "radau", "native"]
OIL = {"grade": "ISO VG 32", "temperature": "90 degC"}
FORCE, GAP = "rub/seal/contact_force", "rub/seal/gap"


def pushed(amount, **changes):
    """Without a spin, a sudden force carries the rotor twice as far as it would bend it."""
    push = {"force.push": {"at": 0.05, "direction": "x", "amount": amount}}
    hard = {"bearing.spring.damping": 0, "rub.seal.stiffness": 1e10, "rub.seal.damping": 0}
    return rubbing(0, 0.02, **push | hard | changes)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("speed", [900, -1200])
def test_full_annular_rub_has_its_closed_form(speed, solver):
    ramp = [["0 s", f"{900 * np.sign(speed)} rad/s"], ["0.1 s", f"{speed} rad/s"]]
    result = rs.simulate(rubbing(speed, **{"run.solver": solver, "run.speed": ramp}))
    assert settled_rub(result) == pytest.approx(annular_rub(abs(speed)), rel=1e-3)
    assert result.summary().verdict == "exceeded"
    assert "rub.seal: the rotor touches its casing" in result.summary().exceeded[0]


def test_steady_finds_that_circle():
    (orbit,), (radius, force, _) = rs.steady(rubbing(900)).orbits, annular_rub(900)
    found = orbit.peaks["probe/disc/amplitude"], orbit.peaks[FORCE]
    assert orbit.stable and found == pytest.approx((radius, force), rel=1e-3)


@pytest.mark.parametrize(("speed", "solver"), [(12, "lsoda"), (-14, "native")])
def test_a_rough_casing_makes_the_rotor_roll_backward(speed, solver):
    found, rolling = backward_whirl(speed, **{"run.solver": solver})
    assert found == pytest.approx(rolling, rel=2e-3)


def test_the_contact_never_pulls_and_loses_what_it_does_not_store():
    law, random = Rub(**RUB, diameter=0.02, offset_x=2e-5).law(Setting()), np.random.default_rng(1)
    outrun = 0
    for _ in range(300):
        place, velocity = random.normal(0, CLEARANCE, 2), random.normal(0, 0.2, 2)
        port = law.evaluate(place, velocity, speed=(speed := random.normal(0, 30)))
        outward = place - (2e-5, 0)
        depth, outward = np.hypot(*outward) - CLEARANCE, outward / np.hypot(*outward)
        stored = CONTACT * max(depth, 0) * (outward @ velocity)
        taken = -(port.force[:2] @ velocity + port.shaft_torque * speed)
        assert port.force[:2] @ outward <= 1e-9 and port.signal[3] >= 0
        assert port.signal[3] == pytest.approx(taken - stored, abs=1e-9)
        outrun += depth > 0 and not port.signal[0]
    assert outrun


def test_a_forward_whirl_drives_a_resting_shaft_backward():
    law = Rub(**RUB, diameter=0.02, friction=0.2).law(Setting())
    assert law.evaluate([CLEARANCE + 1e-5, 0], [0, 1]).shaft_torque == pytest.approx(-0.2)


def test_the_work_of_a_blow_is_lost_in_bounces():
    blow = [["0 s", 300], ["2 ms", 300], ["2.1 ms", 0]]
    changes = {"rub.seal.stiffness": 1e8, "rub.seal.damping": 5e3, "rub.seal.offset_y": 4e-5}
    result = rs.simulate(pushed(blow, **changes, **{"run.sample_rate": "2 MHz"}))
    time, x, y = result["time"], result["probe/disc/x"], result["probe/disc/y"]
    work = trapezoid(np.interp(time, [0, 2e-3, 2.1e-3], [300, 300, 0]), x)
    speeds = np.array([np.gradient(each, time, edge_order=2)[-1] for each in (x, y)])
    left = (MASS * speeds @ speeds + SPRING * (x[-1] ** 2 + y[-1] ** 2)) / 2
    assert result[GAP][-1] > 0 and left < work / 2
    assert trapezoid(result["loss_power"], time) == pytest.approx(work - left, rel=2e-3)


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_solver_strides_over_a_graze(solver):
    result = rs.simulate(pushed(50.5, **{"run.solver": solver, "run.sample_rate": "2 MHz"}))
    # At the deepest point the springs hold all of the force's work.
    spare = 50.5 * CLEARANCE - SPRING * CLEARANCE**2 / 2
    depth = np.roots([(1e10 + SPRING) / 2, SPRING * CLEARANCE - 50.5, -spare]).max()
    first = result[FORCE][result["time"] < 5e-3]
    assert first.max() == pytest.approx(1e10 * depth, rel=0.01)
    assert np.sum(np.diff(result[FORCE] > 0)) == 2 * 3
    assert not result.summary().notes


def test_a_touch_between_samples_is_warned_of():
    summary = rs.simulate(pushed(50.5, **{"run.sample_rate": "3 kHz"})).summary()
    assert summary[FORCE].value == 0 and summary.verdict == "doubtful"
    assert "too low for the impacts of rub.seal, so it may touch" in summary.notes[-1]


def test_a_casing_that_is_not_reached_changes_nothing():
    clear, bare = rubbing(500, 0.05), jeffcott(500, 0.05)
    summary = rs.simulate(clear).summary()
    widest = rs.simulate(bare).summary()["probe/disc/displacement"].value
    assert summary.verdict == "kept"
    assert summary[GAP].value == pytest.approx(CLEARANCE - widest, rel=1e-3)
    frequencies = [[mode.frequency for mode in rs.modes(m, "500 rad/s")] for m in (clear, bare)]
    assert frequencies[0] == pytest.approx(frequencies[1])
    assert "rub/seal moves too far" in rs.response(clear, ("500 rad/s", "1500 rad/s")).warnings[0]


def test_a_beam_bears_a_rub_between_its_nodes():
    """An offset casing pushes a pinned shaft aside, at a third of its length."""
    model = rs.Model(
        gravity=0,
        shaft={"sections": [{"length": 0.5, "diameter": 0.01}], "shear": False},
        bearing={name: {"type": "pinned", "at": z} for name, z in (("left", 0), ("right", 0.5))},
        rub={"seal": RUB | {"at": 0.17, "offset_y": 3 * CLEARANCE, "friction": 0}},
        run={"speed": "100 rad/s", "duration": 0.002, "start": "equilibrium"},
    )
    give = 0.17**2 * 0.33**2 / (3 * 210e9 * np.pi * 0.01**4 / 64 * 0.5) + 1 / CONTACT
    assert np.isclose(model.rotor().nodes, 0.17).any()
    assert rs.simulate(model)["rub/seal/force_y"] == pytest.approx(2 * CLEARANCE / give, rel=3e-3)


def test_a_housing_takes_the_reaction_and_its_pin_the_torque():
    mount = {"housing": "ring", "at": 0.05}
    ring = {
        "housing.ring": {"at": 0.05, "mass": 0.2},
        "support.spring": mount | {"stiffness": 1e7, "damping": 2e3},
        "pin.top": mount | {"radius": 0.02, "polar_inertia": 5e-5, "play": 0},
    }
    result = rs.simulate(rubbing(900, 0.1, **ring, **{"rub.seal.housing": "ring"}))
    torque = FRICTION * result[FORCE] * 0.01
    assert result["pin/top/friction_torque"] == pytest.approx(torque, rel=1e-4)
    reaching = -result["support/spring/force_x"] - result["pin/top/force_x"]
    assert torque.max() and result["ground/force_x"] == pytest.approx(
        reaching - result["bearing/spring/force_x"], abs=1e-6
    )


@pytest.mark.parametrize(
    ("changes", "diameter"),
    [
        ({}, 0.02),
        ({"rub.seal.diameter": 0.03}, 0.03),
        ({"wheel.disc": {"at": 0.052, "diameter": 0.08, "width": 0.01}}, 0.08),
        ({"wheel.disc": {"at": 0.0, "diameter": 0.08, "width": 0.01}}, 0.02),
        ({"wheel.disc": {"at": 0, "diameter": 0.08, "width": 0.01}, "rub.seal.on": "disc"}, 0.08),
        ({"wheel.disc.polar_inertia": 2e-4, "rub.seal.on": "disc"}, 0.04),
    ],
)
def test_the_diameter_is_that_of_what_touches(changes, diameter):
    model = rubbing(900, **changes)
    rub = model.rub["seal"]
    assert rub.law(model.setting(rub)).data.radius == pytest.approx(diameter / 2)
    assert ("Give the rub a diameter" in str(model.warnings())) == (diameter == 0.04)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"rub.seal.at": 0.2}, "off the shaft"),
        ({"rub.seal.on": "disk"}, "no such wheel"),
        ({"rub.seal.housing": "casing"}, "no such housing"),
        ({"rub.seal.clearance": 0.3}, "check the unit"),
    ],
)
def test_faults_are_named(changes, words):
    with pytest.raises(rs.InputError, match=words):
        rubbing(900, **changes)


def test_a_rub_does_not_hold_the_rotor():
    with pytest.raises(rs.InputError, match="nothing holds the rotor"):
        rs.simulate(rubbing(900, bearing={}, **{"rub.other": RUB | {"at": 0.0}}))


def test_a_run_resumes_in_contact(tmp_path):
    def interrupt(time, _):
        if time > 0.02:
            raise KeyboardInterrupt

    model, path = rubbing(900, 0.3, **{"gas_force.wheel": COMPRESSOR}), tmp_path / "r.h5"
    with pytest.raises(KeyboardInterrupt):
        rs.simulate(model, path, progress=interrupt)
    assert rs.open_result(path)["time"][-1] < 0.3 and rs.open_result(path)[FORCE][-1] > 0
    resumed, whole = rs.simulate(model, path, resume=True), rs.simulate(model)
    assert resumed[FORCE] == pytest.approx(whole[FORCE], abs=0.05)


def test_it_is_listed_and_drawn():
    model = rubbing(900)
    assert "rub.seal" in str(model) and "rub.seal" in str(text_sketch(model))
    assert any("rub, 100" in text.get_text() for text in rs.plot.sketch(model).texts)


def test_a_clear_rub_changes_no_temperature():
    heated = {"thermal": {"ambient_temperature": "40 degC"}, "oil": OIL}
    bare = rs.load("turbocharger", heated)
    clear = bare.replace({"rub.tip": RUB | {"at": 0.0, "clearance": 3e-4}})
    before, after = (rs.heat(model, "60000 rpm").temperatures for model in (bare, clear))
    assert {node: after[node] for node in before} == pytest.approx(before, rel=1e-5)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_rub_brakes_a_coasting_rotor(solver):
    lost, integral, result = coast_down(**{"run.solver": solver})
    assert lost == pytest.approx(integral, rel=2e-3)
    assert trapezoid(result["rub/seal/loss_power"], result["time"]) > 0.9 * integral
    assert result["speed"][-1] < 0.8 * result["speed"][0]


def test_a_rub_that_a_load_presses_stops_the_shaft_in_coulombs_time():
    press = {"force.push": {"at": 0.05, "direction": "x", "amount": 400}, "unbalance": {}}
    result = rs.simulate(rubbing(200, 0.2, drive={}, **press, **{"run.start": "equilibrium"}))
    normal = (400 - SPRING * CLEARANCE) * CONTACT / (CONTACT + SPRING)
    inertia = result.model.mass_properties().polar_inertia
    stopped = result["time"][np.argmax(result["speed"] < 0.1)]
    assert stopped == pytest.approx(inertia * 200 / (FRICTION * normal * 0.01), rel=0.01)
    assert abs(result["speed"][-1]) < 0.01


@pytest.mark.parametrize(("amount", "stiffness"), [(50.01, 1e11), (50.05, 1e9)])
def test_a_graze_within_the_solvers_error_is_warned_of(amount, stiffness):
    spare = amount * CLEARANCE - SPRING * CLEARANCE**2 / 2
    depth = np.roots([(stiffness + SPRING) / 2, SPRING * CLEARANCE - amount, -spare]).max()
    keys = {"run.solver": "bdf", "run.sample_rate": "2 MHz", "rub.seal.stiffness": stiffness}
    for tolerance, right in ((1e-5, False), (1e-9, True)):
        summary = rs.simulate(pushed(amount, **keys, **{"run.tolerance": tolerance})).summary()
        assert (summary[FORCE].value == pytest.approx(stiffness * depth, rel=0.03)) == right
        assert any("only grazed" in note for note in summary.notes) != right
