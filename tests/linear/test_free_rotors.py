"""A rotor that nothing holds has modes, and cannot be run."""

import numpy as np
import pytest

import rotorsim as rs

BAR = {"shear": False, "rotary_inertia": False, "sections": [{"length": 1, "diameter": 0.02}]}
BEAM = np.sqrt(210e9 / 7850) * 0.005 / (2 * np.pi)


def lateral(modes):
    return [mode.frequency for mode in modes if mode.kind == "lateral"]


@pytest.mark.parametrize(
    ("bearings", "roots"),
    [
        ({}, [4.730041, 7.853205, 10.995608]),
        ({"pin": {"type": "pinned", "at": 0}}, [3.926602, 7.068583]),
    ],
)
def test_a_free_beam_has_euler_and_bernoullis_modes(bearings, roots):
    modes = rs.modes(rs.Model(shaft=BAR, bearing=bearings), "0 rpm")
    assert modes.stable
    assert lateral(modes)[: 2 * len(roots) : 2] == pytest.approx(BEAM * np.square(roots), rel=1e-4)


def test_a_free_rigid_rotor_nutates():
    model = rs.load("turbocharger", {"bearing": None, "shaft.model": "rigid"})
    body, modes = model.mass_properties(), rs.modes(model, "60000 rpm")
    assert lateral(modes)[0] == pytest.approx(1000 * body.polar_inertia / body.diametral_inertia)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("turbocharger", {"bearing": None}),
        ("turbocharger", {"bearing": None, "shaft.model": "massless"}),
        ("nelson_mcvaugh", {"bearing": None}),
        ("jeffcott", {"bearing.right": None}),
        ("jeffcott", {"bearing.right.at": 0}),
        ("stodola", {"bearing.root.type": "pinned"}),
    ],
)
def test_a_free_rotor_loads_with_a_note_is_stable_and_is_not_run(name, changes):
    model = rs.load(name, changes)
    assert any("nothing holds the rotor" in warning for warning in model.warnings())
    assert rs.campbell(model).onset is None
    with pytest.raises(rs.InputError, match="nothing holds the rotor"):
        rs.simulate(model)
