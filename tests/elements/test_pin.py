"""The anti-rotation pin, against closed forms."""

import numpy as np
import pytest
from scipy.integrate import trapezoid

import rotorsim as rs
from rotorsim.cli.text_sketch import text_sketch
from rotorsim.elements.element import Setting
from rotorsim.machine.assembly import Machine
from rotorsim.machine.system import System
from rotorsim.parts import Pin

RADIUS, INERTIA, PLAY, STIFFNESS = 0.015, 9e-5, 4e-5, 5e7
PIN = {"housing": "cartridge", "at": 0.05, "radius": RADIUS, "polar_inertia": INERTIA, "play": PLAY}
TIGHT = Pin(**PIN | {"play": 0})
MASS, SPRING = 1.0 + 7850 * np.pi * 0.01**2 * 0.1, 1e6
VISCOSITY, CLEARANCE = 0.01, 2e-5
JOURNAL = {"type": "journal", "diameter": 0.02, "length": 0.01, "clearance": CLEARANCE}
PETROV = 2 * np.pi * VISCOSITY * 0.01**3 * 0.01 / CLEARANCE  # N m for each rad/s


def rig(bearing, speed=1000, duration=0.1, **changes):
    """A rigid shaft on two bearings, in a cartridge on a spring. The pin is at the top."""
    return rs.Model(
        gravity=0,
        oil={"viscosity": VISCOSITY, "density": 850},
        shaft={"model": "rigid", "sections": [{"length": 0.1, "diameter": 0.02}]},
        housing={"cartridge": {"at": 0.05, "mass": 1.0, "diametral_inertia": 1e-3}},
        bearing={f"b{z}": {**bearing, "at": z / 100, "housing": "cartridge"} for z in (2, 8)},
        support={
            "spring": {"housing": "cartridge", "at": 0.05, "stiffness": SPRING, "damping": 1500}
            | {"tilt_stiffness": 1e3, "tilt_damping": 1}
        },
        pin={"top": PIN},
        probe={"cartridge": {"housing": "cartridge", "at": 0.05}},
        run={"speed": f"{speed} rad/s", "duration": duration, "sample_rate": "50 kHz"},
    ).replace(changes)


def turbocharger(speed=5000, **changes):
    steady = {"run.speed": f"{speed} rad/s", "run.duration": 0.03, "thrust": None}
    pin = {"pin.top": {**PIN, "polar_inertia": 5e-6}}
    return rs.load("turbocharger", steady | pin).replace(changes)


def late(result, path):
    return result[path][-result.samples // 5 :].mean()


@pytest.mark.parametrize("solver", ["lsoda", "bdf", "radau", "native"])
@pytest.mark.parametrize("speed", [2000, -2000])
def test_petrovs_torque_pushes_the_cartridge_sideways(speed, solver):
    model = rig(JOURNAL, speed, gravity=1.0, **{"run.solver": solver, "pin.top.friction": 0})
    result, side = rs.simulate(model), 2 * PETROV * speed / RADIUS
    # The top of the cartridge is dragged toward -x by a positive spin, and the pin pushes back.
    assert late(result, "pin/top/force_x") == pytest.approx(side, rel=5e-3)
    assert late(result, "probe/cartridge/x") == pytest.approx(side / SPRING, rel=5e-3)
    turned = np.sign(speed) * PLAY / 2 + side / STIFFNESS + side / SPRING
    assert late(result, "pin/top/rotation") == pytest.approx(turned / RADIUS, rel=5e-3)
    assert late(result, "ground/force_x") == pytest.approx(0, abs=1e-3 * abs(side))


def test_a_loaded_journal_drags_its_bore_less_than_the_shaft_is_braked():
    """Sommerfeld's long full film: 1 + 2 e^2 on the shaft, and 1 - e^2 on the bore."""
    long = JOURNAL | {"theory": "long", "cavitation": "none"}
    system = System(Machine(model := rig(long)), model.spin)
    ports, free, e = system.machine.ports, system.machine.free, 0.6
    moved = np.linalg.lstsq(ports[:2, :2].reshape(4, -1) @ free, [e * CLEARANCE, 0] * 2)[0]
    state = np.pad(moved, (0, system.size - len(moved)))
    on_bore = PETROV * 1000 * 2 * np.sqrt(1 - e**2) / (2 + e**2)
    assert system.rates(0.0, state)[-1] * INERTIA == pytest.approx(2 * on_bore, rel=1e-3)


@pytest.mark.parametrize("speed", [5000, -5000])
def test_it_carries_the_torque_of_ball_bearings(speed):
    model = turbocharger(speed, unbalance={}, gravity=0, **{"pin.top.angle": "0 deg"})
    result = rs.simulate(model.replace({"damper.film.centering_stiffness": 1e6}))
    each = rs.rate(model, "turbine_side", speed=f"{abs(speed)} rad/s")  # speed raises its preload
    side = -np.sign(speed) * 2 * each["friction_torque"] / RADIUS
    assert late(result, "pin/top/force_y") == pytest.approx(side, rel=0.01)
    assert late(result, "pin/top/contact_force") == pytest.approx(abs(side), rel=0.01)


def test_the_cartridge_flies_freely_across_the_play():
    result, gain = rs.simulate(rig(JOURNAL, 300, 0.006)), 2 * PETROV * 300 / INERTIA
    time, arrival = result["time"], np.sqrt(PLAY / RADIUS / gain)
    flying = time < 0.99 * arrival
    assert result["pin/top/rotation"][flying] == pytest.approx(gain * time[flying] ** 2 / 2, 1e-3)
    assert time[result["pin/top/contact_force"] > 0][0] == pytest.approx(arrival, rel=0.01)


@pytest.mark.parametrize(("play", "added"), [(0, INERTIA / RADIUS**2), (PLAY, 0)])
def test_a_pin_that_holds_adds_the_inertia_of_rolling(play, added):
    stiff = {"pin.top.play": play, "pin.top.stiffness": 1e10, "support.spring.damping": 0}
    modes = rs.modes(rig({"type": "linear", "stiffness": 1e10}, **stiff), "0 rpm")
    found = np.array([abs(mode.eigenvalue) for mode in modes])
    for mass in (MASS, MASS + added):
        assert np.abs(found / np.sqrt(SPRING / mass) - 1).min() < 1e-3
    assert found.min() > 500 and modes.stable
    assert any("pin/top" in warning and "side force" in warning for warning in modes.warnings)


def test_a_loose_pin_changes_no_mode_even_if_the_sag_exceeds_its_play():
    sagging = {"support.spring.stiffness": 1e5, "support.spring.damping": 10, "gravity": 9.81}
    model = rig(JOURNAL, **sagging, **{"pin.top.angle": "0 deg"})
    found, bare = (rs.modes(each, "500 rad/s") for each in (model, model.replace({"pin": {}})))
    assert [m.eigenvalue for m in found] == pytest.approx([m.eigenvalue for m in bare], rel=1e-4)


def test_a_run_feels_the_same_added_mass():
    shaken = {"housing": "cartridge", "at": 0.05, "direction": "x", "amount": 10, "order": 1}
    changes = {"force.shaker": shaken, "pin.top.play": 0, "pin.top.stiffness": 1e9}
    result = rs.simulate(rig({"type": "linear", "stiffness": 1e9}, **changes))
    amplitude = 10 / abs(SPRING - (MASS + INERTIA / RADIUS**2) * 1e6 + 1.5e6j)
    assert result["probe/cartridge/x"][-1000:].max() == pytest.approx(amplitude, rel=2e-3)


@pytest.mark.parametrize(("motion", "lever"), [(1, 1.0), (4, RADIUS)])
def test_friction_takes_four_mu_n_a_from_each_cycle(motion, lever):
    law, normal, stroke, rate = TIGHT.law(Setting()), 100.0, 1e-4, 1e4
    state, phases = [normal / STIFFNESS / RADIUS, 0], np.arange(400) * np.pi / 200
    velocities = np.outer(stroke * rate / lever * np.cos(phases), np.eye(5)[motion])
    ports = [law.evaluate(velocity=velocity, state=state) for velocity in velocities]
    work = -np.mean([port.force @ port.velocity for port in ports]) * 2 * np.pi / rate
    assert work == pytest.approx(4 * 0.1 * normal * stroke, rel=1e-3)
    assert np.mean([p.signal[3] for p in ports]) * 2 * np.pi / rate == pytest.approx(work)


@pytest.mark.parametrize("flank", [1, -1])
def test_a_flank_never_pulls(flank):
    law = TIGHT.law(Setting())
    for rate in (-1e4, -1, 0, 1, 1e4):
        port = law.evaluate(state=[flank * PLAY / RADIUS, rate])
        assert flank * port.force[0] > 0 and port.signal[3] >= 0


def test_a_rattling_pin_loses_the_work_that_is_done_on_it():
    sweep = {"run.sample_rate": "5 MHz", "run.duration": 0.01, "pin.top.play": 2e-6}
    shaken = {"housing": "cartridge", "at": 0.05, "direction": "x", "amount": 100, "order": 1}
    changes = {"force.shaker": shaken, "pin.top.angle": "50 deg", **sweep}
    result = rs.simulate(rig(JOURNAL, 3000, **changes))
    time, turn = result["time"], result["pin/top/rotation"]
    x, y = (result[f"probe/cartridge/{axis}"] for axis in "xy")
    work = trapezoid(result["pin/top/friction_torque"], turn)
    work -= trapezoid(result["pin/top/force_x"], x) + trapezoid(result["pin/top/force_y"], y)
    across = np.cos(np.radians(50)) * y - np.sin(np.radians(50)) * x + RADIUS * turn
    assert across.min() < -1e-6 and across.max() > 1e-6
    stored = INERTIA * np.gradient(turn, time, edge_order=2)[-1] ** 2 / 2
    stored += STIFFNESS * max(abs(across[-1]) - 1e-6, 0) ** 2 / 2
    assert trapezoid(result["pin/top/loss_power"], time) == pytest.approx(work - stored, rel=2e-3)


def test_the_jacobian_is_that_of_the_rates():
    model = rig({"type": "linear", "stiffness": 1e7}, **{"pin.top.angle": "50 deg"})
    system = System(Machine(model), model.spin)
    sizes = system.typical_state()
    state = sizes * np.random.default_rng(1).normal(size=system.size)
    state[-2] = PLAY / RADIUS
    steps = np.diag(1e-3 * sizes)
    slopes = np.transpose([system.rates(0, state + s) - system.rates(0, state - s) for s in steps])
    found = 2 * system.jacobian(0, state) @ steps
    assert np.all(np.abs(found - slopes) <= 1e-4 * np.abs(slopes).max(axis=1, keepdims=True) + 1e-9)


def test_a_run_starts_in_equilibrium_and_another_carries_it_on(tmp_path):
    model = rig(JOURNAL, 2000, gravity=1.0, **{"run.start": "equilibrium"})
    assert any("takes it up with a knock" in warning for warning in model.warnings())
    first = rs.simulate(model, tmp_path / "first.h5")
    second = rs.simulate(model.replace({"run.start": str(first.path), "run.duration": 0.01}))
    assert second["pin/top/contact_force"] == pytest.approx(4000 * PETROV / RADIUS, rel=0.01)


def test_an_interrupted_run_resumes(tmp_path):
    model, path = rig(JOURNAL, 1, 1.0), tmp_path / "run.h5"

    def interrupt(time, _):
        if time > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rs.simulate(model, path, progress=interrupt)
    assert 0 < rs.open_result(path)["time"][-1] < 1.0
    resumed, whole = rs.simulate(model, path, resume=True), rs.simulate(model)
    assert resumed["pin/top/rotation"] == pytest.approx(whole["pin/top/rotation"], abs=1e-5)


def test_a_warm_run_carries_the_warm_torque():
    oil = {"grade": "ISO VG 32", "temperature": "60 degC"}
    model = rig(JOURNAL, 2000, gravity=1.0, oil=oil, thermal={})
    heat = rs.heat(model, "2000 rad/s")
    assert any("pin/top: the heat balance leaves out" in warning for warning in heat.warnings)
    side = heat.loss_power / 2000 / RADIUS
    assert late(rs.simulate(model), "pin/top/contact_force") == pytest.approx(side, rel=0.01)


CASING = {
    "housing.casing": {"at": 0.05, "mass": 2},
    "support.foot": {"housing": "casing", "at": 0.05, "stiffness": 1e7},
    "pin.outer": PIN | {"housing": "casing"},
}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pin.second": PIN}, r"pin\.second\.housing.*one pin"),
        ({"pin.top.housing": "cartrige"}, r"pin\.top\.housing.*no such housing"),
        ({"pin.top.play": "10 mm"}, r"pin\.top\.play"),
        ({"pin.top.radius": 0}, r"pin\.top\.radius"),
        (CASING | {"pin.top.outer": "casing"}, r"pin\.top\.outer.*does not turn"),
        ({"support": {}}, r"housing\.cartridge.*nothing holds"),
    ],
)
def test_what_is_impossible_is_refused_by_name(changes, message):
    with pytest.raises(rs.InputError, match=message):
        rig(JOURNAL, **changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (CASING, "pin.outer: no bearing in its housing has friction"),
        (CASING | {"support.spring.outer": "casing"}, "housing.cartridge is not passed on"),
        ({"pin.top.polar_inertia": 90}, "pin.top.polar_inertia: 90"),
        ({"pin.top.radius": 15}, "pin.top.radius: 15"),
    ],
)
def test_what_is_doubtful_is_warned_of(changes, message):
    assert any(message in warning for warning in rig(JOURNAL, **changes).warnings())


def test_it_is_listed_drawn_and_saved(tmp_path):
    model = turbocharger()
    assert "pin.top" in str(model) and "pin.top (at 90 deg)" in text_sketch(model)
    assert any("pin at 90°" in text.get_text() for text in rs.plot.sketch(model).texts)
    model.save(tmp_path / "pinned.toml")
    assert rs.load(tmp_path / "pinned.toml") == model
