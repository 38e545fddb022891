"""The commands that need no kernel: example and check."""

import math
from pathlib import Path

import pytest

from rotorsim.input.examples import examples
from rotorsim.version import __version__


def test_version_and_usage(cli):
    assert cli("--version") == (0, f"rotorsim {__version__}\n", "")
    assert cli("--help").status == 0
    assert cli("chek").status == cli("check").status == 2


def test_examples_are_listed_printed_and_copied(cli):
    text = examples()["turbocharger"].read_text("utf-8")
    assert list(cli("example", "--json").json["examples"]) == list(examples())
    assert "Jeffcott rotor" in cli("example").out
    assert cli("example", "turbocharger").out == text
    assert cli("example", "turbocharger", "-o", "new/mine.toml").status == 0
    assert Path("new/mine.toml").read_text("utf-8") == text


def test_only_force_replaces_a_file(cli):
    Path("mine.toml").write_text("precious")
    refused = cli("example", "jeffcott", "-o", "mine.toml")
    assert refused.status == 2 and "--force" in refused.err
    assert Path("mine.toml").read_text() == "precious"
    assert cli("example", "jeffcott", "-o", "mine.toml", "--force").status == 0
    assert cli("check", "mine.toml").status == 0


@pytest.mark.parametrize("name", examples())
def test_every_example_checks(cli, name):
    outcome = cli("check", name)
    assert outcome.status == 0 and "rotor mass" in outcome.out and outcome.out.isascii()


def test_check_gives_the_mass_of_a_changed_model(cli):
    changes = "--set", "wheel.turbine.mass=500 g", "--set", "damper.film.fluid_inertia=false"
    outcome = cli("check", "turbocharger", "--json", *changes)
    shaft = 7850 * math.pi * 0.005**2 * 0.1
    mass = shaft + 0.18 + 0.5
    assert outcome.json["mass"] == pytest.approx(mass)
    moment = shaft * 0.05 - 0.18 * 0.02 + 0.5 * 0.103
    assert outcome.json["center_of_mass"] == pytest.approx(moment / mass)
    assert "Reynolds" in outcome.json["warnings"][0] and "Reynolds" in outcome.err


def test_the_text_sketch_is_to_scale(cli):
    rows = {line.split()[-1]: line for line in cli("check", "turbocharger").out.split("\n") if line}
    left, right = (rows[f"probe.{end}_nose"].index("v") for end in ("compressor", "turbine"))
    bearing = rows["bearing.turbine_side"].index("A")
    assert bearing - left == pytest.approx((right - left) * (65 + 50) / (123 + 50), abs=0.5)


def test_names_stay_text(cli):
    name = "[bold]$x^$[/red] :smile: <b>"
    outcome = cli("check", "jeffcott", "--set", f"name=A {name}\x1b[2J", "-o", "sketch.svg")
    assert outcome.status == 0 and name in outcome.out and "\x1b" not in outcome.out
    assert "<svg" in Path("sketch.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["example", "jefcott"], 'did you mean "jeffcott"'),
        (["example", "-o", "mine.toml"], "name the model"),
        (["check", "absent.toml"], "absent.toml"),
        (["check", "turbocharger", "--set", "clearance"], "KEY=VALUE"),
        (["check", "turbocharger", "--set", "damper.film.clearence=9 um"], '"clearance"'),
        (["check", "jeffcott", "-o", "sketch.doc"], ".png"),
        (["run", "jeffcott", "--solver", "euler"], "lsoda"),
        (["run", "jeffcott", "--set", "run=null"], "run: is missing"),
        (["run", "jeffcott", "--figure", "overview"], ".png"),
        (["run", "jeffcott", "-o", "same.png", "--figure", "./same.png"], "named twice"),
        (["rate", "turbocharger", "turbine_sid"], "bearing.turbine_side"),
        (["rate", "turbocharger", "film", "--speed", "60000"], "speed"),
        (["rate", "turbocharger", "film", "--speed", "1e200 rpm"], "10 million rpm"),
        (["rate", "turbocharger", "film", "--film", "0 um"], "above zero"),
    ],
)
def test_bad_input_gets_status_2_and_writes_nothing(cli, arguments, words):
    outcome = cli(*arguments, "--json")
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.err
    assert not list(Path().iterdir())
