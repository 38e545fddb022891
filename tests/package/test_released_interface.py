"""A program written against a release keeps working: nothing that it could see may go."""

import json
import re
from pathlib import Path

import interface
import pytest

import rotorsim as rs
from rotorsim.cli import main

RELEASED = json.loads((Path(__file__).parents[1] / "data/released_interface.json").read_bytes())


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_released_calls_still_bind(name):
    then, now = RELEASED["arguments"][name], interface.public_callables()[name]
    positional = [argument for argument, by_position, _ in then if by_position]
    assert [a for a, by_position, _ in now if by_position][: len(positional)] == positional
    assert {a for a, *_ in then} <= {a for a, *_ in now}
    assert {a for a, _, required in now if required} <= {a for a, _, required in then if required}


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_released_flags_stay(command, capsys):
    assert main([command, "--help"]) == 0
    assert set(RELEASED["flags"][command]) <= set(re.findall(r"[\w-]+", capsys.readouterr().out))


def test_released_json_keys_stay(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, keys in RELEASED["json"].items():
        assert main([*interface.JSON_COMMANDS[name], "--json"]) == 0, name
        assert set(keys) <= interface.json_keys(json.loads(capsys.readouterr().out)), name


def test_released_attributes_stay():
    result = rs.simulate(rs.load("jeffcott", {"run.duration": "1 s"}))
    for kind, thing in interface.returned_objects(result).items():
        assert set(RELEASED["attributes"][kind]) <= set(interface.attributes(thing)), kind
