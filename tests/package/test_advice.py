"""Advice names flags on the command line, and arguments in Python."""

import ast
import pickle
import re
from pathlib import Path

import pytest

import rotorsim as rs
from rotorsim.cli import main
from rotorsim.errors import worded

PACKAGE = Path(rs.__file__).parent


def messages(node):
    """Every string but the docstrings, with a word in place of each value filled in."""
    if isinstance(node, ast.JoinedStr):
        yield "".join(p.value if isinstance(p, ast.Constant) else "x" for p in node.values)
    elif isinstance(node, ast.Constant):
        yield str(node.value)
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for child in ast.iter_child_nodes(node):
            yield from messages(child)


def test_no_message_of_the_library_keeps_a_flag():
    paths = [p for p in PACKAGE.rglob("*.py") if not {"cli", "errors"} & {p.parent.name, p.stem}]
    texts = [text for path in paths for text in messages(ast.parse(path.read_bytes()))]
    advice = [text for text in texts if re.search("--[a-z]", text)]
    assert len(advice) > 20
    assert not [text for text in advice if "--" in worded(text)]


@pytest.mark.parametrize(
    "name", ["a.toml", "--force.toml", "made with --force.toml", "try --speed 2/or --set.toml"]
)
def test_a_files_name_stays_as_it_is(name, tmp_path, capsys):
    path = tmp_path / name
    rs.load("jeffcott").save(path)
    with pytest.raises(rs.InputError) as refusal:
        rs.load("jeffcott").save(path)
    cure = f"{path} exists; choose another name, or replace it with "
    assert (
        str(refusal.value) == str(pickle.loads(pickle.dumps(refusal.value))) == f"{cure}force=True"
    )
    assert main(["example", "jeffcott", "-o", str(path)]) == 2
    assert f"{cure}--force" in capsys.readouterr().err


def test_a_users_value_and_name_stay_as_they_are():
    with pytest.raises(rs.InputError) as refusal:
        rs.load("jeffcott").replace({"name": "rig --force 2"}).replace({"gravity": "use --force"})
    assert str(refusal.value).startswith('rig --force 2: gravity = "use --force"')


def test_an_error_that_is_passed_on_is_worded_for_each_caller(capsys):
    assert main(["rate", "turbocharger", "film"]) == 2
    assert "give a speed with --speed" in capsys.readouterr().err
    with pytest.raises(rs.InputError, match=r"^damper\.film: .* give a speed with `speed`$"):
        rs.rate(rs.load("turbocharger"), "film")


def test_the_advised_replacement_works():
    model = rs.load("jeffcott").replace({"unbalance": None})
    with pytest.raises(rs.InputError) as refusal:
        rs.response(model)
    changes = ast.literal_eval(str(refusal.value).partition("model.replace")[2])
    assert rs.response(model.replace(changes), "1000 rpm").signals


def test_notes_and_warnings_are_worded_too():
    error = rs.SolverError("stopped")
    error.add_note("carry on with --resume")
    assert error.__notes__ == ["carry on with resume=True"]
    warnings = rs.response(rs.load("turbocharger"), points=20, eccentricity=0.6).warnings
    assert 'Set `eccentricity` to "orbit"' in " ".join(warnings)
