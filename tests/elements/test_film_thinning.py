"""A film warns when its own loss would thin its oil. The heat balances say when that is."""

from pathlib import Path

import pytest

import rotorsim as rs

RINGS = Path(__file__).parents[1] / "data" / "machines" / "rings.toml"
JOURNAL = {"type": "journal", "diameter": "7 mm", "length": "3.6 mm", "clearance": "11 um"}
PADS = {
    "type": "pad-thrust",
    "inner_diameter": "10 mm",
    "outer_diameter": "20 mm",
    "pads": 6,
    "pad_angle": "50 deg",
    "depth": "15 um",
    "carries_thrust": "+z",
}


def warns(warnings):
    return any("thin its oil" in text for text in warnings)


def machine(kind, celsius, balanced=False):
    changes = {"oil.temperature": f"{celsius} degC", "run.duration": "5 ms"}
    if kind == "journal":
        changes |= {f"bearing.{n}": {**JOURNAL, "at": at} for n, at in (("c", 0.042), ("t", 0.068))}
    if balanced:
        changes["thermal"] = dict.fromkeys(
            ("ambient_temperature", "reference_temperature"), f"{celsius} degC"
        )
    return rs.load(RINGS, changes)


@pytest.mark.parametrize("kind", ["ring", "journal"])
@pytest.mark.parametrize(
    ("celsius", "rpm"), [(30, 3e3), (30, 6e4), (90, 3e4), (90, 2.5e5), (140, 1e5)]
)
def test_a_rating_warns_where_the_heat_balance_loses_much_less(kind, celsius, rpm):
    rating = rs.rate(machine(kind, celsius), "c", speed=f"{rpm} rpm", radial=0.3)
    warm = rs.heat(machine(kind, celsius, balanced=True), f"{rpm} rpm")
    assert warns(rating.warnings) == (
        warm.parts["bearing/c"]["loss_power"] < 0.7 * rating["loss_power"]
    )
    assert not warns(warm.warnings)


@pytest.mark.parametrize("kind", ["ring", "journal"])
@pytest.mark.parametrize("balanced", [False, True])
def test_runs_and_modes_warn_unless_there_is_a_heat_balance(kind, balanced, tmp_path):
    model = machine(kind, 30, balanced)
    assert warns(rs.simulate(model, tmp_path / "run.h5").summary().warnings) != balanced
    assert warns(rs.modes(model, "200000 rpm", count=2).warnings) != balanced
    assert warns(rs.rate(model, "c", speed="200000 rpm", radial=1).warnings)


@pytest.mark.parametrize(
    ("rpm", "load", "thins"),
    [(5e3, 10, False), (1e5, 30, False), (1e5, 600, True), (3e4, 600, False), (6e4, 1200, True)],
)
def test_pads_warn_where_their_own_balance_thins_the_oil(rpm, load, thins):
    oil = {"grade": "SAE 5W-30", "temperature": "100 degC"}
    warm, cold = (
        rs.Model(oil=oil, bearing={"main": {**PADS, "heat_balance": on}}) for on in (True, False)
    )
    balanced, plain = (rs.rate(m, "main", speed=f"{rpm} rpm", axial=load) for m in (warm, cold))
    left = warm.oil.viscosity_at(balanced["film_temperature"]) / warm.oil.viscosity
    assert (left < 0.7) == warns(plain.warnings) == thins
    assert not warns(balanced.warnings)


def test_a_damper_warns_on_a_large_fast_orbit_only():
    model = rs.load("turbocharger")
    clearance = model.damper["film"].radial_clearance
    small, large = (
        rs.rate(model, "film", speed="120000 rpm", film=share * clearance) for share in (0.95, 0.2)
    )
    assert not warns(small.warnings)
    assert warns(large.warnings)
