"""Laws that the whole nonlinear machine must keep."""

from functools import cache

import numpy as np
import pytest
from scipy.integrate import simpson

import rotorsim as rs
from rotorsim.machine.assembly import Machine
from rotorsim.machine.system import System

SHORT = {"run.speed": "60000 rpm", "run.duration": "20 ms", "thrust.rise_time": "10 ms"}
VARIANTS = {
    "reference": {},
    "spring preload": {"bearing.turbine_side.preload_spring": "1e5 N/m"},
    "lumped": {"bearing.*.type": "hertz"},
    "centring spring": {"damper.*.centering_stiffness": 1e6},
}
NOMINAL = {"bearing.*.kinematics": "nominal"}


def equations_of(model):
    return System(Machine(model, model.run.top_speed), model.spin)


def states_of(result):
    paths = [path for path in result.attributes_below("state") if path != "state"]
    ordered = sorted(paths, key=lambda path: ("qvs".index(path[6]), path))
    return np.column_stack([result[path] for path in ordered])


@pytest.mark.parametrize("changes", [*VARIANTS.values(), NOMINAL], ids=[*VARIANTS, "nominal"])
@pytest.mark.parametrize("inertia", [False, True])
@pytest.mark.parametrize("tilt", [False, True])
def test_the_jacobian_matches_finite_differences(changes, tilt, inertia):
    """A tilted film's mass is that of its wet cells: it only nears the slope of the force."""
    allowed = 5e-3 if tilt and inertia else 1e-4
    laws = {"damper.film.tilt": tilt, "damper.film.fluid_inertia": inertia}
    model = rs.load("turbocharger", SHORT | changes | laws)
    equations, state = equations_of(model), states_of(rs.simulate(model))[-1]
    scale = equations.typical_state()
    differences = np.column_stack(
        [
            equations.rates(0.02, state + step) - equations.rates(0.02, state - step)
            for step in np.diag(1e-4 * scale)
        ]
    )
    analytic = equations.jacobian(0.02, state) * 2e-4 * scale
    # It leaves out a cage's lead, which is too weakly coupled to matter to the iteration.
    own = [state.settles for state in equations.own_states]
    kept = np.array([True] * (len(scale) - len(own)) + own)
    analytic, differences = analytic[kept][:, kept], differences[kept][:, kept]
    assert (allowed * np.abs(analytic).max(axis=1) >= np.abs(analytic - differences).T).all()


def test_work_put_in_is_stored_or_lost():
    no_friction = {"coefficient": 0, "lubrication_factor": 0}
    changes = {"bearing.*.type": "hertz", "bearing.*.friction": no_friction, "thrust": None}
    changes |= {"bearing.*.radial_constant": 2e10, "run.sample_rate": "1 MHz"}
    model = rs.load("turbocharger", SHORT | {"run.tolerance": 1e-8}).replace(changes)
    result, machine = rs.simulate(model), equations_of(model).machine
    q, v = np.split(states_of(result), 2, axis=1)
    turning = (result["speed"] ** 2 * np.exp(1j * result["angle"]))[:, None]
    loads = (machine.loads[0].column + turning * machine.loads[1].column).real
    work = simpson((loads * v).sum(axis=1), x=result["time"])
    overlaps = np.hypot(*(machine.ports[:2, :2] @ q[-1]).T)
    stored = (v[-1] @ machine.mass @ v[-1] + q[-1] @ machine.stiffness @ q[-1]) / 2
    stored += np.sum(2e10 * overlaps**2.5 / 2.5)
    lost = simpson(result["loss_power"], x=result["time"])
    assert min(stored, lost) > 0.01 * work
    assert stored + lost == pytest.approx(work, rel=1e-4)


def test_ball_bearings_in_a_settled_run_lose_what_the_unbalance_puts_in():
    changes = {"bearing.*.friction": {"coefficient": 0, "lubrication_factor": 0}, "gravity": 0}
    model = rs.load("turbocharger", SHORT | changes | {"run.duration": 0.6})
    result = rs.simulate(model)
    speed, angle = result["speed"][-1], result["angle"][-5000:]
    work = 0.0
    for probe in ("compressor_nose", "turbine_nose"):  # where the unbalances sit
        motion = (result[f"probe/{probe}/x"] + 1j * result[f"probe/{probe}/y"])[-5000:]
        work -= 1e-6 * speed**3 * np.mean(motion * np.exp(-1j * angle)).imag
    assert result["loss_power"][-5000:].mean() == pytest.approx(work, rel=2e-3)


def test_reversed_spin_mirrors_the_orbit():
    tight = SHORT | {"run.tolerance": 1e-8}
    ahead = rs.simulate(rs.load("turbocharger", tight))
    mirror = {"run.speed": "-60000 rpm", "unbalance.*.angle": "180 deg"}
    back = rs.simulate(rs.load("turbocharger", tight | mirror))
    for path in set(ahead) - {"speed", "angle"}:
        sign = -1 if path.endswith(("/x", "force_x", "cage_speed")) else 1
        error = np.abs(sign * back[path] - ahead[path]).max()
        assert error <= 1e-3 * np.abs(ahead[path]).max(), path


@cache
def converged_run(variant):
    model = rs.load("turbocharger", SHORT | VARIANTS[variant] | {"run.duration": "10 ms"})
    return model, rs.simulate(model.replace({"run.tolerance": 1e-9}))


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("solver", ["lsoda", "bdf", "radau", "native"])
def test_each_solver_meets_a_converged_run(solver, variant):
    model, converged = converged_run(variant)
    result = rs.simulate(model.replace({"run.solver": solver}))
    for path in ("probe/compressor_nose/x", "bearing/turbine_side/force_y", "loss_power"):
        assert np.std(result[path] - converged[path]) < 3e-3 * np.std(converged[path]), path
    assert result.attributes["solver"] == solver
    assert result.attributes["jacobians"] < result.attributes["steps"] < 10_000


def test_any_point_can_be_probed_afterwards():
    result = rs.simulate(rs.load("turbocharger", SHORT | {"probe.middle": {"at": "47.3 mm"}}))
    for probe, place in (("middle", ("47.3 mm",)), ("compressor_nose", ("-50 mm", "compressor"))):
        x, y = result.probe(*place)
        assert x == pytest.approx(result[f"probe/{probe}/x"], abs=1e-9)
        assert y == pytest.approx(result[f"probe/{probe}/y"], abs=1e-9)
    with pytest.raises(rs.InputError, match="off the shaft"):
        result.probe("-50 mm")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"thrust.force": "3000 N"}, "over 4.2 GPa"),
        ({"run.speed": "500 rpm"}, "thinner than the roughness"),
        ({"run.speed": "0 rpm", "gravity": 2000, "run.duration": "0.1 s"}, "on its wall"),
        ({"thrust.force": "600 N", "run.speed": "10000 rpm"}, "turbine_side: the bearing is unl"),
        ({"run.sample_rate": "5 kHz"}, "too low for the ball-pass"),
    ],
)
def test_the_summary_warns_in_plain_words(changes, words):
    assert words in str(rs.simulate(rs.load("turbocharger", SHORT | changes)).summary())
    assert words not in str(rs.simulate(rs.load("turbocharger", SHORT)).summary())


@pytest.mark.parametrize("kind", ["hertz", "ball"])
def test_a_massless_shaft_on_rolling_bearings_runs_with_the_default_solver(kind):
    changes = {"shaft.model": "massless", "bearing.*.type": kind, "run.duration": "30 ms"}
    model = rs.load("turbocharger", changes)
    foam = {"youngs_modulus": "210 GPa", "poisson_ratio": 0.3, "density": "100 kg/m^3"}
    light = model.replace({"shaft.model": "beam", "material.foam": foam, "shaft.material": "foam"})
    massless, beam = rs.simulate(model), rs.simulate(light)
    assert (massless.attributes["solver"], beam.attributes["solver"]) == ("bdf", "lsoda")
    nose = "probe/compressor_nose/x"
    assert massless[nose] == pytest.approx(beam[nose], abs=0.02 * np.abs(beam[nose]).max())


def test_a_run_down_ends_at_exactly_zero():
    model = rs.load("turbocharger", {"run.speed": ["60000 rpm", "0 rpm"], "run.duration": "75 ms"})
    result = rs.simulate(model)
    assert result["speed"][-1] == result["bearing/turbine_side/film_min_inner"][-1] == 0


def test_peaks_between_samples_are_warned_of():
    """Dropped from the centre line, the disc swings to twice its sag, at whatever speed."""
    model = rs.load("jeffcott", {"run.speed": "0 rpm", "run.duration": "0.1 s", "gravity": 9.81})
    fine, coarse = (
        rs.simulate(model.replace({"run.sample_rate": rate})).summary()
        for rate in ("10 kHz", "150 Hz")
    )
    assert coarse.peaks[0].value < 0.98 * fine.peaks[0].value
    assert "too low for the peaks" in " ".join(coarse.warnings)
    assert not fine.warnings


def test_an_axial_peak_between_samples_is_warned_of():
    """A sudden thrust on an undamped spring swings its force to twice the thrust."""
    axial = {"type": "linear", "stiffness": 1e6, "axial_stiffness": 1e6}
    model = rs.Model(
        shaft={"sections": [{"length": 0.1, "diameter": 0.04}], "model": "rigid"},
        bearing={"a": {**axial, "at": 0.0}, "b": {**axial, "at": 0.1}},
        thrust={"force": 100.0},
        gravity=0.0,
        run={"speed": "0 rpm", "duration": "4 ms"},
    )
    fine, coarse = (
        rs.simulate(model.replace({"run.sample_rate": rate})).summary()
        for rate in ("50 kHz", "750 Hz")
    )
    assert fine["bearing/a/force_axial"].value == pytest.approx(100, rel=1e-3)
    assert coarse["bearing/a/force_axial"].value < 98
    assert "too low for the peaks of bearing.a" in " ".join(coarse.warnings)
    assert not fine.warnings
