"""Results that rest on too little are not given in silence."""

from pathlib import Path

import numpy as np
import pytest

import rotorsim as rs

MACHINES = Path(__file__).parents[1] / "data/machines"


def says(words, warnings):
    return any(words in warning for warning in warnings)


def test_speeds_below_a_table_are_warned_of_in_every_analysis():
    model, words = rs.load(MACHINES / "below_table.toml"), "its table starts at 8000 rpm"
    analyses = rs.campbell(model), rs.modes(model, "100 rpm"), rs.response(model)
    assert all(says(words, each.warnings) for each in analyses)
    assert says(words, model.warnings())
    assert not rs.modes(model, "9000 rpm").warnings
    assert not model.replace({"run.speed": ["-8000 rpm", "-9000 rpm"]}).warnings()


def test_a_coarse_mesh_is_warned_of_with_the_right_frequency():
    model = rs.load(MACHINES / "coarse_taper.toml")
    (warning,) = rs.modes(model, "0 rpm").warnings
    assert "bending mode at 166.3 Hz" in warning and "8.9 % off" in warning
    driven = model.replace({"run": {"speed": "100 rpm", "duration": "10 ms"}})
    assert says("too coarse", rs.simulate(driven).summary().notes)
    assert says("too coarse", rs.campbell(driven).warnings)
    cured = rs.modes(model.replace({"shaft.sections.0.elements": None}), "0 rpm")
    assert cured[0].frequency == pytest.approx(166.27, rel=1e-3) and not cured.warnings


def test_the_automatic_mesh_says_where_its_modes_end():
    model = rs.Model(
        shaft={"sections": [{"length": 1, "diameter": 0.05}]},
        bearing={"a": {"type": "pinned", "at": 0}, "b": {"type": "pinned", "at": 1}},
    )
    assert not rs.modes(model, "0 rpm").warnings
    assert says("too coarse", rs.modes(model, "0 rpm", count=60).warnings)


def test_cross_coupled_mass_matches_its_closed_form():
    """With mxy = -myx = b, a forward circle sees the mass m - i b."""
    seal = {"type": "linear", "at": "200 mm", "mxy": 2.0, "myx": -2.0}
    changes = {"bearing.seal": seal, "probe.disc.at": "200 mm", "run.speed": "9000 rpm"}
    model = rs.load(MACHINES / "below_table.toml", changes)
    speed, mass = 300 * np.pi, model.mass_properties().mass
    exact = 1e-4 * speed**2 / (2.25e6 + 600j * speed - (mass - 2j) * speed**2)
    assert rs.response(model, "9000 rpm")["probe/disc/x"][0] == pytest.approx(exact, rel=1e-6)
