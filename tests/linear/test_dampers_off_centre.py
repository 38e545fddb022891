"""Linear analyses take a damper as centred: what its load does to it, and when they say so."""

import re

import numpy as np
import pytest
from rotor_cases import rotor_model

import rotorsim as rs
from rotorsim.analysis.linear.system import LinearSystem
from rotorsim.machine.assembly import Machine

CLEARANCE, SPEED = 100e-6, "9000 rpm"
OIL = {"viscosity": 0.01, "density": 850, "pressure_viscosity": "15 1/GPa"}


def damper(housing, at, **keys):
    lands = [{"at": at, "length": 0.008}]
    return {"housing": housing, "diameter": 0.05, "clearance": CLEARANCE, "lands": lands, **keys}


def on_two_dampers(unbalance=2e-6, **keys):
    ends = {"a": 0.0, "b": 0.2}
    return rotor_model(
        [{"length": 0.2, "diameter": 0.02}],
        {n: {"type": "linear", "at": z, "housing": n, "stiffness": 1e8} for n, z in ends.items()},
        {"model": "rigid"},
        housing={name: {"at": z, "mass": 0.2} for name, z in ends.items()},
        damper={name: damper(name, z, **keys) for name, z in ends.items()},
        unbalance={"u": {"at": 0.1, "amount": unbalance}},
        oil=OIL,
        gravity=9.81,
    )


@pytest.mark.parametrize("sag", [0.1, 0.5, 3.0])
def test_a_sag_on_the_centring_spring_is_warned_of(sag):
    load = 9.81 * (on_two_dampers().rotor().body.mass / 2 + 0.2)
    model = on_two_dampers(centering_stiffness=load / (sag * CLEARANCE))
    said = re.findall(r"sags by (\S+)", " ".join(rs.modes(model, SPEED).warnings))
    expected = [min(sag, 0.99)] * 2 if sag > 0.2 else []  # the roughness meets the wall first
    assert list(map(float, said)) == expected


def test_a_held_ring_sags_on_its_spring_and_keeps_its_centred_coefficients():
    model = rs.load("turbocharger_semi_floating", {"run": None})
    model = model.replace({"bearing.compressor_side.centering_stiffness": 2e5})
    system = LinearSystem(model, 1e4, 0.1)
    ring, (position, *_) = system.elements[0], system.at(5000.0).positions
    weight = ring.at(5000.0, position).value[1] + 9.81 * ring.mounted.law.data.mass
    assert -ring.offset(position)[1] == pytest.approx(weight / 2e5, rel=1e-4)
    centred = ring.dynamic(5000.0, position - ring.offset(position), 5000.0)
    assert ring.dynamic(5000.0, position, 5000.0).by_position == pytest.approx(centred.by_position)


@pytest.mark.parametrize("spring", ["its own", "a support", "none"])
def test_a_dampers_spring_takes_its_share_of_the_weight_among_three_bearings(spring):
    """The outer bearings stiffen with their load, so the share shows in the frequencies."""
    balls = {"type": "hertz", "balls": 9, "ball_diameter": 0.006, "pitch_diameter": 0.032}
    balls |= {"inner_conformity": 0.52, "outer_conformity": 0.53}
    middle = {"type": "linear", "at": 0.2, "stiffness": 1e8, "housing": "h"}
    base = rotor_model(
        [{"length": 0.4, "diameter": 0.03}],
        {"a": {**balls, "at": 0.0}, "b": middle, "c": {**balls, "at": 0.4}},
        wheel={"w": {"at": 0.17, "mass": 10}},
        housing={"h": {"at": 0.2, "mass": 0.3}},
        support={"h": {"housing": "h", "at": 0.2, "stiffness": 1e-3 if spring == "none" else 1e6}},
        oil={**OIL, "viscosity": 1e-4},
        gravity=9.81,
    )
    own = damper("h", 0.2, centering_stiffness=1e6 * (spring == "its own"))
    sprung = base.replace({"damper.h": own} | ({} if spring == "a support" else {"support": {}}))
    expected, found = ([m.frequency for m in rs.modes(each, SPEED)][:4] for each in (base, sprung))
    assert found == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("unbalance", "sinks"), [(3e-6, True), (30e-6, False)])
def test_the_response_knows_when_whirl_lifts_a_damper_in_a_run(unbalance, sinks):
    model = on_two_dampers(unbalance).replace({"run": {"speed": "20000 rpm", "duration": 1.0}})
    result, machine = rs.simulate(model), Machine(model, 1e4)
    mean = [result[f"state/q{i + 1:03}"][-2000:].mean() for i in range(machine.size)]
    assert (np.hypot(*(machine.ports[-1] @ mean)[:2]) > 0.2 * CLEARANCE) == sinks
    assert ("too small to lift" in " ".join(rs.response(model, "20000 rpm").warnings)) == sinks


def test_a_cage_under_one_end_sags_while_the_other_end_is_held():
    load = 9.81 * (on_two_dampers().rotor().body.mass / 2 + 0.2)
    cage = {"housing": "a", "at": 0.0, "stiffness": load / (0.5 * CLEARANCE)}
    said = rs.response(on_two_dampers().replace({"support.cage": cage}), SPEED).warnings
    assert [note[:8] for note in said if "sags by 0.5 " in note] == ["damper/a"]
    assert [note[:8] for note in said if "too small to lift" in note] == ["damper/b"]
