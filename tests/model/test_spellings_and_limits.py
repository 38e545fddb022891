"""Names are read as people spell them, and sizes have limits below which the work is linear."""

import cProfile
import pstats

import pint
import pytest

from rotorsim.errors import InputError
from rotorsim.model.model import Model
from rotorsim.model.overrides import parse_settings
from rotorsim.model.reading import from_toml, load
from rotorsim.parts import Section, Shaft

BALL = "bearing.turbine_side"
LONG_KEY = ".".join(["a"] * 3000)


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        (f"{BALL}.type", "Ball", "ball"),
        (f"{BALL}.type", " BALL ", "ball"),
        (f"{BALL}.ball_material", "Silicon Nitride", "silicon_nitride"),
        (f"{BALL}.friction.model", "Coulomb_Viscous", "coulomb-viscous"),
        ("shaft.material", "aluminum", "aluminium"),
        ("shaft.material", "Stainless 440C", "stainless_440c"),
        ("shaft.sections.0.material", "Cast-Iron", "cast_iron"),
        ("shaft.material", "\uff4d\uff15\uff10", "m50"),
        ("run.solver", "LSODA", "lsoda"),
    ],
)
def test_another_spelling_gives_the_same_model(key, typed, meant):
    model = load("turbocharger", {key: typed})
    assert model == load("turbocharger", {key: meant}) == from_toml(model.to_toml())


def test_a_sign_is_no_separator():
    with pytest.raises(InputError, match="carries_thrust"):
        load("turbocharger", {f"{BALL}.carries_thrust": "z"})


def test_a_models_own_material_wins_over_a_bundled_one_of_like_name():
    own = {"youngs_modulus": "72 GPa", "poisson_ratio": 0.33, "density": 2810}
    model = load("jeffcott", {"material.Aluminum": own, "shaft.material": "aluminum"})
    assert model.materials[model.shaft.material].density == 2810
    model = load("jeffcott", {"material.aluminum.density": 2810, "shaft.material": "aluminum"})
    assert model.materials[model.shaft.material].youngs_modulus == 70e9


def test_parts_built_in_python_are_spelt_alike():
    shaft = Shaft(sections=[Section(length=0.2, diameter=0.01)], material="Aluminum")
    model = Model(shaft=shaft, bearing={"root": {"type": "Clamped", "at": 0}})
    assert (model.shaft.material, model.bearing["root"].type) == ("aluminium", "clamped")


def test_a_pint_array_is_a_list():
    speeds = pint.UnitRegistry().Quantity([1000.0, 6000.0], "rpm")
    expected = load("jeffcott", {"run.speed": ["1000 rpm", "6000 rpm"]})
    assert load("jeffcott", {"run.speed": speeds}) == expected
    with pytest.raises(InputError, match="pint takes a hertz"):
        load("jeffcott", {"run.speed": speeds.to("Hz")})


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: load("jeffcott", {LONG_KEY: 1}),
        lambda: from_toml(f"{LONG_KEY} = 1"),
        lambda: from_toml(f"[{LONG_KEY}]"),
        lambda: from_toml(".".join(['"a b"'] * 3000) + " = 1"),
        lambda: from_toml("a = " + "{a.a.a.a = " * 40 + "1" + "}" * 40),
        lambda: parse_settings([f"probe={{{LONG_KEY} = 1}}"]),
    ],
)
def test_a_key_of_too_many_parts(attempt):
    with pytest.raises(InputError, match="over 100 parts") as caught:
        attempt()
    assert len(str(caught.value)) < 300


def test_dots_in_text_and_comments_make_no_key():
    assert from_toml(f'name = "{LONG_KEY}"  # {LONG_KEY}').name == LONG_KEY


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"shaft.modes": 1_000_000}, "limit of 4,?000"),
        ({"bearing": {f"b{i}": {} for i in range(1001)}}, "limit of 1,000"),
        ({"housing": {f"h{i}": {} for i in range(201)}}, "limit of 200"),
    ],
)
def test_a_limit_is_stated_before_any_part_is_read(changes, words):
    with pytest.raises(InputError, match=words) as caught:
        load("jeffcott", changes)
    assert len(caught.value.faults) == 1


def calls_to_check(count, at):
    """Of Python functions, for a rotor with so many sections, wheels and bearings."""
    places = {f"p{i}": i / count for i in range(count)}
    changes = {
        "shaft.sections": [{"length": 1 / count, "diameter": 0.05}] * count,
        "wheel": {name: {"at": z, "mass": 1} for name, z in places.items()},
        "bearing": {
            n: {"type": "linear", "at": z + at, "stiffness": 1e6} for n, z in places.items()
        },
    }
    with cProfile.Profile() as profile:
        try:
            load("jeffcott", {**changes, "unbalance": {}, "probe": {}}).warnings()
        except InputError:
            assert at
    return pstats.Stats(profile).total_calls


@pytest.mark.parametrize("at", [0, 5], ids=["valid", "all off the shaft"])
def test_the_work_of_a_check_is_linear_in_the_parts(at):
    calls_to_check(4, at)  # builds the validators
    assert calls_to_check(400, at) < 4.2 * calls_to_check(100, at)
