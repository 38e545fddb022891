"""Housings within housings, applied forces, and what reaches the ground."""

import numpy as np
import pytest
from scipy.integrate import trapezoid

import rotorsim as rs
from rotorsim.machine.system import System
from rotorsim.machine.warm_run import running_machine
from rotorsim.model.heat_layout import HeatLayout
from rotorsim.solver.recorder import state_signals

MASSES, SPRINGS, DASHPOTS = (2.0, 0.7, 5.0), (4e5, 9e5, 3e5), (150.0, 250.0, 600.0)
G = 9.81


def chain(**changes):
    """A rotor in a cartridge, in a casing, on mounts."""

    def spring(index, share=1.0):
        return {"stiffness": share * SPRINGS[index], "damping": share * DASHPOTS[index]}

    bearing = {"type": "linear", "housing": "cartridge", **spring(0, 0.5)}
    return rs.Model(
        shaft={"model": "rigid", "sections": [{"length": 0.2, "diameter": 0.002}]},
        wheel={
            "disc": {"at": 0.1, "mass": MASSES[0] - 7850 * np.pi * 2e-7, "diametral_inertia": 4e-3}
        },
        housing={
            "cartridge": {"at": 0.1, "mass": MASSES[1]},
            "casing": {"at": 0.1, "mass": MASSES[2]},
        },
        bearing={"a": {**bearing, "at": 0.0}, "b": {**bearing, "at": 0.2}},
        support={
            "ring": {"housing": "cartridge", "outer": "casing", "at": 0.1, **spring(1)},
            "mounts": {"housing": "casing", "at": 0.1, **spring(2)},
        },
        probe={
            "rotor": {"at": 0.1},
            "casing": {"at": 0.1, "housing": "casing"},
            "gap": {"at": 0.1, "relative_to": "cartridge"},
            "slant": {"at": 0.1, "housing": "cartridge", "angle": "30 deg"},
        },
        run={"speed": "1500 rpm", "duration": 0.8},
    ).replace({key.replace("__", "."): value for key, value in changes.items()})


def exact_chain(forces, frequency):
    a, b, c = np.array(SPRINGS) + 1j * frequency * np.array(DASHPOTS)
    stiffness = np.array([[a, -a, 0], [-a, a + b, -b], [0, -b, b + c]])
    x = np.linalg.solve(stiffness - frequency**2 * np.diag(MASSES), forces)
    return {
        "probe/rotor/x": x[0],
        "probe/casing/x": x[2],
        "probe/gap/x": x[0] - x[1],
        "probe/slant/x": x[1] * np.cos(np.pi / 6),
        "probe/slant/y": -x[1] * np.sin(np.pi / 6),
        "support/ring/force_x": -b * (x[1] - x[2]),
        "ground/force_x": c * x[2],
    }


@pytest.mark.parametrize("solver", ["lsoda", "native"])
@pytest.mark.parametrize(
    ("keys", "hertz", "body"),
    [
        ({"frequency": "60 Hz"}, 60, 0),
        ({"order": 4.4, "housing": "cartridge"}, 110, 1),
        ({"frequency": "35 Hz", "housing": "casing"}, 35, 2),
    ],
)
def test_three_masses_under_a_harmonic_force_match_their_closed_form(keys, hertz, body, solver):
    force = {"at": 0.1, "direction": "x", "amount": "20 N", "phase": "40 deg", **keys}
    model = chain(force__shaker=force, run__solver=solver)
    result, response = rs.simulate(model), rs.response(model, "1500 rpm")
    assert response.frequencies == pytest.approx([hertz])
    turning = np.exp(2j * np.pi * hertz * result["time"][-200:])
    exact = exact_chain(20 * np.exp(1j * np.radians(40)) * np.eye(3)[body], 2 * np.pi * hertz)
    sag = -G * (sum(MASSES[:2]) / SPRINGS[1] + sum(MASSES) / SPRINGS[2])
    steady = {"probe/slant/x": sag / 2, "probe/slant/y": sag * np.cos(np.pi / 6)}
    for path, amplitude in exact.items():
        assert response[path][0] == pytest.approx(amplitude, rel=1e-9), path
        expected = pytest.approx((amplitude * turning).real, abs=1e-3 * abs(amplitude))
        assert result[path][-200:] - steady.get(path, 0) == expected, path
    transmitted = np.hypot(abs(exact["ground/force_x"]), G * sum(MASSES))
    peak = result.summary(after=0.7)["ground/force_radial"]
    assert peak.value == pytest.approx(transmitted, rel=5e-3)


def test_a_response_takes_one_frequency_and_names_the_rest():
    force = {"at": 0.1, "direction": "x", "amount": 20}
    model = chain(
        unbalance__u={"at": 0.1, "amount": 1e-4},
        force__same={**force, "order": 1},
        force__other={**force, "frequency": 60},
    )
    speed = 50 * np.pi
    both = rs.response(model, "1500 rpm")
    exact = exact_chain([20 + 1e-4 * speed**2, 0, 0], speed)["ground/force_x"]
    assert both["ground/force_x"][0] == pytest.approx(exact)
    assert any("left out: force.other" in warning for warning in both.warnings)
    alone = rs.response(model, "0 rpm", to="other")
    assert alone["probe/rotor/x"][0] == pytest.approx(
        exact_chain([20, 0, 0], 120 * np.pi)["probe/rotor/x"]
    )
    with pytest.raises(rs.InputError, match=r"force\.other"):
        rs.response(model, to="force.othr")


@pytest.mark.parametrize("direction", ["-y", "+x", "z", [1, -2, 2]])
def test_the_whole_weight_reaches_the_ground(direction):
    model = chain(
        gravity_direction=direction,
        bearing__a__axial_stiffness=1e6,
        force__push={"at": 0.1, "housing": "casing", "direction": "z", "amount": 7},
        run__start="equilibrium",
        run__duration=0.01,
    )
    unit = {"-y": [0, -1, 0], "+x": [1, 0, 0], "z": [0, 0, 1]}.get(str(direction))
    expected = G * sum(MASSES) * np.array(unit or np.divide(direction, 3)) + [0, 0, 7]
    result = rs.simulate(model)
    for axis, force in zip("xyz", expected, strict=True):
        assert result[f"ground/force_{axis}"] == pytest.approx(force, abs=1e-4)
    assert result.model == model


def test_the_work_of_every_kind_of_load_is_stored_or_lost():
    """It starts and ends at rest, so only the springs store energy."""
    pulse = [
        ["0 s", "0 N"],
        ["0.05 s", "30 N"],
        ["0.2 s", "30 N"],
        ["0.25 s", "0 N"],
        ["2 s", "0 N"],
    ]
    model = chain(
        gravity_direction=[3, -4, 0],
        force__steady={"at": 0.1, "direction": "x", "amount": 15, "rise_time": 0.02},
        force__table={"at": 0.1, "housing": "casing", "direction": "y", "amount": pulse},
        force__hum={
            "at": 0.1,
            "housing": "casing",
            "direction": "x",
            "amount": pulse,
            "frequency": 45,
        },
        force__vane={"at": 0.1, "on": "disc", "direction": "y", "amount": pulse, "order": 3},
        probe__slant__angle=None,
        run__duration=1.2,
        run__sample_rate=2e4,
        run__tolerance=1e-7,
    )
    result = rs.simulate(model)
    time = result["time"]
    rotor, cartridge, casing = (
        result[f"probe/{name}/x"] + 1j * result[f"probe/{name}/y"]
        for name in ("rotor", "slant", "casing")
    )
    amount, risen = np.interp(time, [0, 0.05, 0.2, 0.25], [0, 30, 30, 0]), (time / 0.02).clip(0, 1)
    on_rotor = 15 * risen**2 * (3 - 2 * risen) + 1j * amount * np.cos(3 * result["angle"])
    on_casing = amount * (np.cos(90 * np.pi * time) + 1j)
    weights = G * (0.6 - 0.8j) * np.array(MASSES)
    forces = on_rotor + weights[0], 0 * time + weights[1], on_casing + weights[2]
    motions = rotor, cartridge, casing
    work = sum(trapezoid(f.conj(), x).real for f, x in zip(forces, motions, strict=True))
    strains = np.array([rotor - cartridge, cartridge - casing, casing])[:, -1]
    stored = SPRINGS @ np.abs(strains) ** 2 / 2
    assert work - stored == pytest.approx(trapezoid(result["loss_power"], time), rel=1e-3)


def test_a_side_load_sets_a_journals_equilibrium_as_its_weight_would():
    journal = {"type": "journal", "diameter": 0.02, "length": 0.01, "clearance": 4e-5}
    changes = {"oil": {"viscosity": 0.01, "density": 850}, "shaft.model": "rigid"}
    changes |= {"bearing.left": {**journal, "at": 0}, "bearing.right": {**journal, "at": 0.4}}
    heavy = rs.load("jeffcott", {**changes, "gravity": 100, "wheel.disc.diametral_inertia": 0.01})
    load = {"at": 0.2, "direction": "x", "amount": 100 * heavy.mass_properties().mass}
    pushed = heavy.replace({"gravity": 0, "force.side": load})
    found, expected = ([m.eigenvalue for m in rs.modes(x, "3000 rpm")] for x in (pushed, heavy))
    assert found == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("shaft", ["beam", "massless"])
def test_a_spring_and_a_force_on_an_overhung_wheel_act_through_its_lever(shaft):
    length, lever, spring, rigidity = 0.2, 0.05, 2e4, 210e9 * np.pi * 0.01**4 / 64
    tip = {"on": "wheel", "at": length + lever}
    model = rs.Model(
        gravity=0,
        shaft={"model": shaft, "shear": False, "sections": [{"length": length, "diameter": 0.01}]},
        wheel={"wheel": {"at": length, "mass": 1, "diametral_inertia": 1e-3}},
        bearing={
            "root": {"type": "clamped", "at": 0},
            "seal": {"type": "linear", "stiffness": spring, **tip},
        },
        force={"side": {"direction": "y", "amount": 10, **tip}},
        probe={"tip": tip},
        run={"speed": "0 rpm", "duration": 1e-3, "start": "equilibrium"},
    )
    compliance = ((length + lever) ** 3 - lever**3) / (3 * rigidity)
    assert rs.simulate(model)["probe/tip/y"] == pytest.approx(
        10 / (1 / compliance + spring), rel=1e-5
    )


def test_a_shaft_that_stretches_rings_like_a_rod():
    model = rs.load(
        "stodola",
        {
            "gravity": 0,
            "unbalance": None,
            "shaft": {"sections": [{"length": 0.2, "diameter": 0.01}], "stretch": True},
            "wheel": {"tip": {"at": 0.2, "mass": 30}},
            "probe": {"tip": {"at": 0.2}},
            "force.pull": {"at": 0.2, "direction": "z", "amount": 100},
            "run": {"speed": "0 rpm", "duration": 0.004},
        },
    )
    stiffness = 210e9 * np.pi * 0.005**2 / 0.2
    natural = np.sqrt(stiffness / (30 + (model.mass_properties().mass - 30) / 3))
    result = rs.simulate(model)
    exact = 100 / stiffness * (1 - np.cos(natural * result["time"]))
    assert result["probe/tip/z"] == pytest.approx(exact, abs=2e-3 * exact.max())
    assert result["ground/force_z"] == pytest.approx(stiffness * exact, abs=1.0)


@pytest.fixture(scope="module")
def heavy_rings():
    """Each ring weighs as much as the housing that it floats in."""
    model = rs.load("jeffcott_floating_ring")
    mount = {"housing": "block", "at": 0.0, "stiffness": 2e5, "damping": 40}
    changes = {"housing.block": {"at": 0.0, "mass": 0.2}, "support.mount": mount}
    changes |= {"bearing.left.housing": "block", "bearing.left.ring_mass": 0.2}
    changes |= {"probe.block": {"at": 0, "housing": "block"}, "gravity_direction": [0.6, -0.8, 0]}
    changes |= {"unbalance.disc.amount": 3e-6, "run": {"speed": "2500 rpm", "duration": 0.5}}
    return model.replace({**changes, "run.start": "equilibrium", "run.tolerance": 1e-7})


def test_a_ring_in_a_moving_housing_keeps_the_machines_momentum(heavy_rings):
    result = rs.simulate(heavy_rings.replace({"run.duration": 0.05, "run.sample_rate": 1e5}))
    rest = rs.simulate(heavy_rings.replace({"unbalance": None, "run.duration": 0.01}))
    rings = 0.2 + heavy_rings.bearing["right"].ring_mass
    whole = heavy_rings.mass_properties().mass + 0.2 + rings
    assert rest["ground/force_x"] == pytest.approx(0.6 * G * whole, rel=1e-5)

    block, ring = result["probe/block/x"], result["state/s001"]
    momentum = np.gradient(0.2 * block + 0.2 * (block + ring), result.interval)
    force = result["support/mount/force_x"] - result["bearing/left/force_x"] + 0.4 * 0.6 * G
    inertia = np.gradient(momentum, result.interval)
    assert inertia[50:-2] == pytest.approx(force[50:-2], abs=0.01 * np.ptp(force))


def test_that_rings_response_is_that_of_its_run(heavy_rings):
    result, response = rs.simulate(heavy_rings), rs.response(heavy_rings, "2500 rpm")
    turning = np.exp(-1j * result["angle"][-250:])
    for path in ("probe/block/x", "probe/disc/y", "ground/force_x"):
        signal = result[path][-250:]
        basis = np.column_stack([turning.real, turning.imag, np.ones(250)])
        real, imaginary, _ = np.linalg.lstsq(basis, signal)[0]
        assert real + 1j * imaginary == pytest.approx(response[path][0], rel=0.01), path


def test_that_rings_jacobian_matches_differences(heavy_rings):
    result = rs.simulate(heavy_rings.replace({"run.duration": 0.01}))
    system = System(running_machine(heavy_rings), heavy_rings.spin)
    state = np.array([result[path][-1] for path in state_signals(system.machine)])
    scale = system.typical_state()
    steps = 1e-4 * np.diag(scale)
    changes = [system.rates(0.01, state + s) - system.rates(0.01, state - s) for s in steps]
    expected = np.transpose(changes) / 2e-4
    size = np.abs(expected).max(axis=1, keepdims=True, initial=1e-30)
    assert system.jacobian(0.01, state) * scale / size == pytest.approx(expected / size, abs=1e-4)


def test_each_housing_expands_by_its_own_material():
    changes = {
        "housing.casing": {"at": "50 mm", "mass": 2, "diametral_inertia": 2e-3},
        "support.mounts": {
            "housing": "casing",
            "at": "50 mm",
            "stiffness": 1e8,
            "tilt_stiffness": 1e5,
        },
        "damper.film.outer": "casing",
    }

    def clearance(**materials):
        chosen = {f"housing.{name}.material": material for name, material in materials.items()}
        model = rs.load("turbocharger_thermal", changes | chosen)
        layout = HeatLayout(model)
        nodes = layout.network(0.0, layout.heat_paths(0.0))
        hot = dict.fromkeys(
            [*nodes.nodes, *nodes.boundaries], model.thermal.reference_temperature + 100
        )
        return layout.warmed(0.0, hot)["damper/film"][0].clearance, model.materials

    (alike, materials), (wider, _) = clearance(), clearance(casing="aluminium")
    gain = materials["aluminium"].thermal_expansion - materials["steel"].thermal_expansion
    assert wider - alike == pytest.approx(0.012 * 100 * gain)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"support__ring__outer": "cartridge"}, "its own housing"),
        ({"support__ring__outer": "casng"}, 'did you mean "casing"'),
        ({"support__mounts__outer": "cartridge"}, "nothing holds it"),
        ({"probe__casing__on": "disc"}, "give only one"),
        ({"probe__casing__relative_to": "casing"}, "would read nothing"),
        ({"probe__gap__relative_to": "x"}, "no such housing"),
        ({"bearing__a__on": "x"}, "no such wheel"),
        ({"housing__casing__material": "stel"}, "no such material"),
        ({"gravity_direction": "down"}, "must be an axis"),
        ({"gravity_direction": [0, 0, 0]}, "must be an axis"),
        ({"gravity_direction": "-z"}, "nothing holds the rotor against -z"),
        ({"force__f": {"at": 1, "direction": "x", "amount": 1}}, "off the shaft"),
        ({"force__f": {"at": 0, "direction": "z", "amount": 1}}, "against \\+z"),
        (
            {"force__f": {"at": 0, "direction": "x", "amount": 1, "order": 1, "frequency": 1}},
            "only one",
        ),
        ({"shaft__stretch": True}, "beam"),
        ({"run__start": "equilibirum"}, 'did you mean "equilibrium"'),
    ],
)
def test_what_cannot_be_is_refused_by_name(changes, words):
    with pytest.raises(rs.InputError, match=words):
        chain(**changes)
