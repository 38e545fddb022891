import numpy as np
import pytest
from scipy.optimize import brentq

import rotorsim as rs
from rotorsim.input.examples import examples
from rotorsim.storage.reader import Reader

RUNNABLE = [name for name in examples() if rs.load(name).run and rs.load(name).probe]


def test_the_order_is_five_on_a_nonlinear_orbit():
    """A mass between two springs K r^1.5 whirls on a circle that one equation gives."""
    spring, damping, unbalance, speed = 1e8, 600.0, 2e-5, 1000.0
    row = {"balls": 9, "ball_diameter": 0.004, "pitch_diameter": 0.02, "damping": damping / 2}
    row |= {"type": "hertz", "inner_conformity": 0.53, "outer_conformity": 0.53}
    row |= {"radial_constant": spring / 2, "damping_in_gap": True}  # keeps the dashpot linear
    changes = {"bearing.left": row | {"at": 0}, "bearing.right": row | {"at": 0.4}}
    changes |= {"shaft.model": "rigid", "material.steel.density": 1e-3, "bearing.dashpot": None}
    changes |= {"wheel.disc.diametral_inertia": 0.04, "oil": rs.load("turbocharger").oil}
    changes["run"] = {"speed": "1000 rad/s", "duration": 0.2, "solver": "native", "tolerance": 1e-3}
    model = rs.load("jeffcott", changes)
    mass = model.mass_properties().mass

    def stiffness(radius):
        return spring * np.sqrt(radius) - mass * speed**2 + 1j * damping * speed

    force = unbalance * speed**2
    radius = brentq(lambda r: r * abs(stiffness(r)) - force, 0, 1e-3, xtol=1e-20)
    errors = []
    for rate in (5e3, 1e4, 2e4):
        result = rs.simulate(model.replace({"run.sample_rate": rate}))
        end = result["probe/disc/x"][-1] + 1j * result["probe/disc/y"][-1]
        errors.append(abs(end * np.exp(-0.2j * speed) - force / stiffness(radius)) / radius)
    assert -np.diff(np.log2(errors)) == pytest.approx(5, abs=0.2)


@pytest.mark.parametrize("name", RUNNABLE)
def test_every_bundled_model_agrees_with_scipy(name):
    model = rs.load(name)
    speed = 0.5 * model.run.top_speed
    angle = 25 if name == "bearing_defect" else 100  # rad; its dozen blows each take many steps
    turns = {"run.speed": [f"{speed} rad/s", f"{1.1 * speed} rad/s"], "run.duration": angle / speed}
    model = model.replace(turns)
    converged = rs.simulate(model.replace({"run.tolerance": 1e-8}))
    native = rs.simulate(model.replace({"run.solver": "native"}))
    for path in (path for path in native if path.endswith(("/x", "force_y", "loss_power"))):
        size = np.abs(converged[path]).max()
        assert np.sqrt(np.mean((native[path] - converged[path]) ** 2)) <= 2e-3 * size, path


@pytest.mark.parametrize("gravity", [1985, 2000])
def test_a_damper_that_strikes_its_wall_agrees_with_scipy(gravity, caplog):
    model = rs.load(
        "turbocharger", {"run.speed": "0 rpm", "gravity": gravity, "run.duration": 0.07}
    )
    native, scipy = (rs.simulate(model.replace({"run.solver": s})) for s in ("native", "lsoda"))
    assert native["damper/film/eccentricity"].max() > 0.98
    assert "stuck" not in caplog.text
    assert native["damper/film/film_min"] == pytest.approx(scipy["damper/film/film_min"], abs=2e-8)


def test_whirling_rings_are_followed_in_few_steps():
    """Their films' damping turns with the whirl, which an old Newton matrix takes for error."""
    run = {"run.speed": "110000 rpm", "run.duration": "30 ms", "run.solver": "native"}
    result = rs.simulate(rs.load("turbocharger_floating_ring", run))
    assert Reader(result.path).attributes["steps"] < 4 * len(result["time"])


def test_it_resumes(tmp_path):
    model = rs.load("turbocharger", {"run.solver": "native", "run.duration": 0.2})

    def stop(time, _):
        if time > 0.1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rs.simulate(model, tmp_path / "r.h5", progress=stop)
    resumed, unbroken = rs.simulate(model, tmp_path / "r.h5", resume=True), rs.simulate(model)
    nose = "probe/compressor_nose/x"
    assert resumed[nose] == pytest.approx(unbroken[nose], abs=1e-3 * np.abs(unbroken[nose]).max())
