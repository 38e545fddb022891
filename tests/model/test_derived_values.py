"""Discs, balance grades, and the bundled alloys and engine oils."""

import math
import pickle

import pytest

import rotorsim as rs
from rotorsim.parts import Oil, Wheel
from rotorsim.properties.grades import GRADES

DISC = {"at": "100 mm", "diameter": "280 mm", "width": "70 mm", "bore": "50 mm"}
PLANES = {"a": {"at": 0.0, "grade": "G2.5"}, "b": {"at": 0.25, "grade": "G2.5"}}


def rotor(wheel=DISC, **tables):
    pins = {f"at_{z}": {"type": "pinned", "at": f"{z} mm"} for z in (0, 400)}
    return rs.Model(
        shaft={"model": "massless", "sections": [{"length": 0.4, "diameter": 0.05}]},
        wheel={"disc": wheel},
        bearing=pins,
        **{"run": {"speed": ["0 rpm", "3000 rpm"], "duration": 1}, **tables},
    )


def test_a_disc_is_a_hollow_cylinder():
    disc = rotor().wheel["disc"]
    mass = 7850 * math.pi * (0.14**2 - 0.025**2) * 0.07
    assert disc.mass == pytest.approx(mass)
    assert disc.polar_inertia == pytest.approx(mass * (0.14**2 + 0.025**2) / 2)
    assert disc.diametral_inertia == pytest.approx(mass * (3 * (0.14**2 + 0.025**2) + 0.07**2) / 12)
    keys = ("at", "mass", "polar_inertia", "diametral_inertia")
    plain = rotor({key: getattr(disc, key) for key in keys})
    found, known = ([m.frequency for m in rs.modes(x, "3000 rpm")] for x in (rotor(), plain))
    assert found == pytest.approx(known)


def test_a_weighed_mass_holds():
    disc = rotor({**DISC, "mass": "8 kg"}).wheel["disc"]
    assert (disc.mass, disc.polar_inertia) == pytest.approx((8, 0.28**2 + 0.05**2))


@pytest.mark.parametrize("name", ["titanium", "Ti-6Al-4V", "Ti64"])
def test_derived_values_follow_changes_after_writing_and_reading(name, tmp_path):
    model = rotor(Wheel(**DISC, material=name), unbalance=PLANES)
    model.save(tmp_path / "model.toml")
    again = rs.load(tmp_path / "model.toml")
    assert again == model == pickle.loads(pickle.dumps(model))
    for start in (model, again):
        for change, gain in (
            ({f"material.{name}.density": 8840}, 2),
            ({"wheel.disc.diameter": 0.1}, (0.1**2 - 0.05**2) / (0.28**2 - 0.05**2)),
            ({"wheel.disc.material": "IN 718"}, 8190 / 4420),
        ):
            new = start.replace(change)
            assert new.wheel["disc"].mass == pytest.approx(gain * model.wheel["disc"].mass)
            assert new.unbalance["a"].amount == pytest.approx(gain * model.unbalance["a"].amount)


def test_a_disc_taken_into_another_model_takes_its_materials():
    light = {"steel": {"youngs_modulus": 2e11, "poisson_ratio": 0.3, "density": 3925}}
    disc = rotor().wheel["disc"]
    assert rotor(disc, material=light).wheel["disc"].mass == pytest.approx(disc.mass / 2)


def test_mass_that_is_counted_twice_is_named():
    beam = rotor().replace({"shaft.model": "beam"})
    assert not any("twice" in note for note in beam.warnings())
    assert any("fills 3 %" in note for note in beam.replace({"wheel.disc.bore": None}).warnings())


@pytest.mark.parametrize("grade", ["G2.5", "g 2,5", 2.5, "2.5 mm/s"])
def test_a_grade_is_the_speed_of_the_centre_of_mass(grade):
    """The shop's rule: 9549 G m / n in g mm, with m in kg and n in rpm."""
    model = rotor({"at": 0.1, "mass": 100}, unbalance={"u": {"at": 0.1, "grade": grade}})
    assert 1e6 * model.unbalance["u"].amount == pytest.approx(9549.3 * 2.5 * 100 / 3000, rel=1e-5)
    for change in ({"run.speed": "-6000 rpm"}, {"unbalance.u.speed": "6000 rpm", "run": None}):
        halved = model.replace(change).unbalance["u"].amount
        assert halved == pytest.approx(model.unbalance["u"].amount / 2)


@pytest.mark.parametrize(
    ("changes", "shares"),
    [
        ({}, [0.6, 0.4]),
        ({"unbalance.a.at": 0.09}, [0.7, 0.3]),
        ({"unbalance.a.share": "20 %"}, [0.2, 0.8]),
        ({"unbalance.c": {"at": 0.3, "grade": "G2.5"}}, [1 / 3] * 3),
        ({"unbalance.a.share": 0.5, "unbalance.a.amount": 0}, [0, 1]),
    ],
)
def test_planes_share_the_permitted_unbalance(changes, shares):
    model = rotor(unbalance=PLANES).replace(changes)
    whole = model.wheel["disc"].mass * 2.5e-3 / (100 * math.pi)
    assert [each.amount / whole for each in model.unbalance.values()] == pytest.approx(shares)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wheel.disc.width": None}, "width: is missing"),
        ({"wheel.disc.bore": 0.3}, "less than the diameter"),
        ({"wheel.disc.polar_inertia": 1}, "follows from the diameter"),
        ({"wheel.disc.mass": 1, "wheel.disc.material": "steel"}, "follows from the disc"),
        ({"wheel.disc.material": "titanum"}, 'did you mean "titanium"'),
        ({"unbalance.a.grade": "fine"}, "no balance grade"),
        ({"unbalance.a.grade": None}, "amount: is missing"),
        ({"unbalance.a.share": 1}, "leave none"),
        ({"run": None}, "service speed"),
    ],
)
def test_faults_name_their_cause(changes, words):
    with pytest.raises(rs.InputError, match=words):
        rotor(unbalance=PLANES).replace(changes)


def test_a_models_own_alloy_comes_before_the_bundled_one():
    own = {"Titanium": {"youngs_modulus": 105e9, "poisson_ratio": 0.37, "density": 4510}}
    model = rotor({**DISC, "material": "titanium"}, material=own)
    assert model.wheel["disc"].mass == pytest.approx(rotor().wheel["disc"].mass * 4510 / 7850)


# SAE J300 (2015): mm^2/s at 100 degC.
J300 = {8: (4, 6.1), 12: (5, 7.1), 16: (6.1, 8.2), 20: (6.9, 9.3), 30: (9.3, 12.5)}
J300 |= {40: (12.5, 16.3), 50: (16.3, 21.9), 60: (21.9, 26.1)}


@pytest.mark.parametrize("grade", [grade for grade in GRADES if grade.startswith("SAE")])
def test_engine_oils_lie_in_their_grade(grade):
    oil = Oil(grade=grade[4:].replace("-", "").lower(), temperature="100 degC")
    low, high = J300[int(grade.replace("-", " ").split()[-1])]
    assert low <= 1e6 * oil.viscosity / oil.density < high
