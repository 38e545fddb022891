"""A foil's damping is viscous, which is said wherever its loss factor misses the whirl."""

from pathlib import Path

import pytest

import rotorsim as rs

COMPRESSOR = Path(__file__).parents[1] / "data" / "machines" / "foil.toml"


def loss_warnings(warnings):
    return [text for text in warnings if "loss_frequency" in text]


@pytest.mark.parametrize(
    ("frequency", "verdict"), [(None, "too large"), ("390 Hz", None), ("50 Hz", "too small")]
)
def test_a_loss_factor_far_from_the_whirl_is_named(frequency, verdict):
    """This rotor whirls near 390 Hz."""
    model = rs.load(COMPRESSOR, {f"bearing.{name}.loss_frequency": frequency for name in "fr"})
    found = loss_warnings(rs.modes(model, "150000 rpm", count=4).warnings)
    assert [verdict in text for text in found] == ([True, True] if verdict else [])


def test_a_run_says_so_too(tmp_path):
    result = rs.simulate(rs.load(COMPRESSOR, {"run.duration": "1 ms"}), tmp_path / "foil.h5")
    assert len(loss_warnings(result.summary().warnings)) == 2


def test_the_bundled_turbocharger_has_its_loss_near_its_whirl():
    model = rs.load("turbocharger_air")
    bearing = model.bearing["turbine_side"]
    assert not loss_warnings(bearing.notes(model.setting(bearing)))
